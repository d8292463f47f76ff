"""`cstar check`."""

import json
from enum import StrEnum
from typing import Annotated

import typer

import cstar
from cstar.cli import console
from cstar.cli.options import FORMAT, Dialect, DialectName
from cstar.diagnostics import render


class Format(StrEnum):
    human = "human"
    short = "short"
    json = "json"


def check(
    files: Annotated[list[str], typer.Argument(metavar="FILE...", help="C★ files.")],
    dialect: Dialect = DialectName.tp,
    syntax_only: Annotated[bool, typer.Option("--syntax-only", help="Only parse.")] = False,
    form: Annotated[Format, FORMAT] = Format.human,
) -> None:
    """Report what is wrong with each file."""
    found: list[cstar.Diagnostic] = []
    for source in map(console.load, files):
        result = cstar.check(source.text, dialect=dialect, filename=source.name)
        found += result.diagnostics
        for diagnostic in result.diagnostics:
            if form == Format.human:
                console.tell(render.human(diagnostic, source, console.style()))
            elif form == Format.short:
                console.tell(render.headline(diagnostic, console.style()))
    if form == Format.json:
        console.out(json.dumps(list(map(render.as_json, found)), indent=2) + "\n")
    raise SystemExit(console.status(found))
