"""The commands that print what the front end makes of one file."""

import json
from enum import StrEnum
from typing import Annotated

import typer

import cstar
from cstar.cli import console
from cstar.cli.options import FORMAT, Dialect, DialectName, File, Output, TextOrJson
from cstar.diagnostics.display import printable


class TreeFormat(StrEnum):
    json = "json"
    tree = "tree"
    dot = "dot"
    source = "source"


def ast(
    file: File,
    dialect: Dialect = DialectName.tp,
    form: Annotated[TreeFormat, FORMAT] = TreeFormat.json,
    no_positions: Annotated[
        bool, typer.Option("--no-positions", help="Leave out lines, columns and offsets.")
    ] = False,
    output: Output = None,
) -> None:
    """Print a file's syntax tree."""
    from cstar.ast import draw

    source = console.load(file)
    with console.reporting(source):
        program = cstar.parse(source.text, dialect=dialect, filename=source.name)
    if form == TreeFormat.json:
        text = cstar.to_json(program, positions=not no_positions, indent=True) + "\n"
    elif form == TreeFormat.source:
        text = cstar.to_source(program)
    else:
        picture = draw.as_text if form == TreeFormat.tree else draw.as_dot
        text = picture(program, lambda node: "" if no_positions else f"@{node.line}:{node.column}")
    console.deliver(text, output, made_from=file)


def tokens(
    file: File,
    dialect: Dialect = DialectName.tp,
    form: Annotated[TextOrJson, FORMAT] = TextOrJson.text,
) -> None:
    """Print a file's tokens."""
    source = console.load(file)
    with console.reporting(source):
        found = cstar.tokenize(source.text, dialect=dialect, filename=source.name)
    if form == TextOrJson.json:
        console.out("[\n" + ",\n".join(f"  {json.dumps(t._asdict())}" for t in found) + "\n]\n")
    else:
        rows = (f"{f'{t.line}:{t.column}':<8} {t.kind:<17} {printable(t.text)}" for t in found)
        console.out("".join(row.rstrip() + "\n" for row in rows))


def schema() -> None:
    """Print the JSON Schema of the syntax tree."""
    from cstar.ast.schema import json_schema

    console.out(json.dumps(json_schema(), indent=2) + "\n")
