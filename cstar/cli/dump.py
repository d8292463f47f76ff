"""The commands that print what the front end makes of one file."""

import json
from enum import StrEnum
from typing import Annotated, Any

import typer

import cstar
from cstar.ast import Expression, Node
from cstar.cli import console, files
from cstar.cli.options import (
    FORMAT,
    File,
    FileDialect,
    IncludeDirs,
    Output,
    Preludes,
    TextOrJson,
)
from cstar.diagnostics.display import printable
from cstar.project import Project
from cstar.semantics import Analysis
from cstar.source import Source


class TreeFormat(StrEnum):
    json = "json"
    tree = "tree"
    dot = "dot"
    source = "source"


def ast(
    file: File,
    dialect: FileDialect = None,
    form: Annotated[TreeFormat, FORMAT] = TreeFormat.json,
    no_positions: Annotated[
        bool, typer.Option("--no-positions", help="Leave out lines, columns and offsets.")
    ] = False,
    typed: Annotated[bool, typer.Option("--typed", help="Add types and symbols.")] = False,
    include_dirs: IncludeDirs = None,
    preludes: Preludes = None,
    output: Output = None,
) -> None:
    """Print a file's syntax tree."""
    from cstar.ast import draw

    project = files.settings_for(file, dialect, include_dirs, preludes)
    source = files.load(file)
    with console.reporting(source):
        program = cstar.parse(source.text, dialect=project.dialect, filename=source.name)
    analysis, status = None, 0
    if typed:
        options = _options(source, project)
        analysis, status = _shown(cstar.analyze(program, text=source.text, **options), source)

    def remark(node: Node) -> str:
        type_ = analysis and isinstance(node, Expression) and analysis.type_of(node)
        place = "" if no_positions else f" @{node.line}:{node.column}"
        return (f": {type_}{place}" if type_ else place).strip()

    if form == TreeFormat.json:
        text = (
            cstar.to_json(program, positions=not no_positions, indent=True, analysis=analysis)
            + "\n"
        )
    elif form == TreeFormat.source:
        text = cstar.to_source(program)
    else:
        text = (draw.as_text if form == TreeFormat.tree else draw.as_dot)(program, remark)
    files.deliver(text, output, made_from=file, form=form)
    raise SystemExit(status)


def symbols(
    file: File,
    dialect: FileDialect = None,
    form: Annotated[TextOrJson, FORMAT] = TextOrJson.text,
    include_dirs: IncludeDirs = None,
    preludes: Preludes = None,
) -> None:
    """Print a file's symbol table."""
    from cstar.semantics import listing

    project = files.settings_for(file, dialect, include_dirs, preludes)
    source = files.load(file)
    options = _options(source, project)
    analysis, status = _shown(cstar.check(source.text, dialect=project.dialect, **options), source)
    if form == TextOrJson.json:
        console.out(_json_lines([symbol.data() for symbol in analysis.symbols]), "json")
    else:
        console.out(listing.as_text(analysis))
    raise SystemExit(status)


def _options(source: Source, project: Project) -> dict[str, Any]:
    prelude = files.usable_preludes(project.preludes, project.dialect)
    return {"filename": source.name, "include_dirs": project.include_dirs, "prelude": prelude}


def _shown(result: cstar.Result, source: Source) -> tuple[Analysis, int]:
    """The analysis and the exit status. Errors are shown, but not warnings."""
    assert result.analysis is not None
    errors = [found for found in result.diagnostics if found.severity == "error"]
    return result.analysis, console.show(errors, source)


def _json_lines(items: list[dict[str, Any]]) -> str:
    """A JSON array with a line for each item."""
    return "[" + ",".join(f"\n  {json.dumps(item)}" for item in items) + "\n]\n"


def tokens(
    file: File,
    dialect: FileDialect = None,
    form: Annotated[TextOrJson, FORMAT] = TextOrJson.text,
) -> None:
    """Print a file's tokens."""
    project = files.settings_for(file, dialect)
    source = files.load(file)
    with console.reporting(source):
        found = cstar.tokenize(source.text, dialect=project.dialect, filename=source.name)
    if form == TextOrJson.json:
        console.out(_json_lines([token._asdict() for token in found]), "json")
    else:
        rows = (f"{f'{t.line}:{t.column}':<8} {t.kind:<17} {printable(t.text)}" for t in found)
        console.out("".join(row.rstrip() + "\n" for row in rows))


def schema() -> None:
    """Print the JSON Schema of the syntax tree."""
    from cstar.ast.schema import json_schema

    console.out(json.dumps(json_schema(), indent=2) + "\n", "json")
