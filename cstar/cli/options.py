"""The arguments and options that several commands share."""

from enum import StrEnum
from typing import Annotated

import typer

from cstar.cli.wildcards import expand_all, expand_one


class DialectName(StrEnum):
    tp = "tp"
    selfie = "selfie"


class TextOrJson(StrEnum):
    text = "text"
    json = "json"


File = Annotated[
    str,
    typer.Argument(
        metavar="FILE", callback=expand_one, help="A source file, or - for standard input."
    ),
]
Dialect = Annotated[
    DialectName,
    typer.Option(envvar="CSTAR_DIALECT", help="The lab handout's language, or selfie's."),
]
FileDialect = Annotated[
    DialectName | None,
    typer.Option(
        envvar="CSTAR_DIALECT",
        help="The lab handout's language, or selfie's. By default, that of cstar.toml, or else tp.",
    ),
]
Output = Annotated[
    str | None,
    typer.Option("--output", "-o", metavar="OUT", help="Write to this file."),
]
IncludeDirs = Annotated[
    list[str] | None,
    typer.Option(
        "-I",
        "--include-dir",
        metavar="FOLDER",
        callback=expand_all,
        help="Look for headers here too.",
    ),
]
Preludes = Annotated[
    list[str] | None,
    typer.Option(
        "--prelude",
        metavar="FILE",
        callback=expand_all,
        help="Read this file's declarations first.",
    ),
]
FORMAT = typer.Option("--format", help="The form of the output.")


def example(*commands: str) -> str:
    """The end of a help page. The `\\b` keeps the lines from being joined."""
    return "\b\nExample:\n" + "\n".join(f"  cstar {command}" for command in commands)
