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
from cstar.including import main_text
from cstar.limits import MAX_ERRORS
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
    with_headers: Annotated[
        bool,
        typer.Option(
            "--with-headers", help="Add the code of your headers and preludes. Implies --typed."
        ),
    ] = False,
    include_dirs: IncludeDirs = None,
    preludes: Preludes = None,
    output: Output = None,
) -> None:
    """Print a file's syntax tree."""
    from cstar.ast import draw
    from cstar.semantics import whole_dump

    project = files.project_for(file, dialect, include_dirs, preludes)
    source = files.read_source(file)
    code = main_text(source, project.dialect)
    with console.exit_on_error(source):
        program = cstar.parse(code, dialect=project.dialect, filename=source.name)
    analysis, status = None, 0
    if typed or with_headers:
        options = _analysis_options(source, project)
        result = cstar.analyze(program, text=code, **options)
        program = result.program
        analysis, status = _analysis_and_status(result, source)
    shown = program
    if analysis and with_headers:
        shown = analysis._included.joined_to(program)
        status = max(status, _show_errors_of_headers(analysis))

    def remark(node: Node) -> str:
        """What a drawing shows after a node's label: its type and its position."""
        parts = []
        if analysis and isinstance(node, Expression) and (type_ := analysis.type_of(node)):
            parts.append(f": {type_}")
        if not no_positions:
            parts.append(f"@{node.line}:{node.column}")
        return " ".join(parts)

    if form == TreeFormat.source:
        text = cstar.to_source(shown)
    elif form == TreeFormat.tree:
        text = draw.as_text(shown, remark)
    elif form == TreeFormat.dot:
        text = draw.as_dot(shown, remark)
    elif analysis and with_headers:
        text = whole_dump.write(program, analysis, positions=not no_positions, indent=True) + "\n"
    else:
        dump = cstar.to_json(program, positions=not no_positions, indent=True, analysis=analysis)
        text = dump + "\n"
    files.write_output(text, output, made_from=file, form=form)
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

    project = files.project_for(file, dialect, include_dirs, preludes)
    source = files.read_source(file)
    options = _analysis_options(source, project)
    result = cstar.check(source.text, dialect=project.dialect, **options)
    analysis, status = _analysis_and_status(result, source)
    if form == TextOrJson.json:
        console.print_result(_json_lines([symbol.data() for symbol in analysis.symbols]), "json")
    else:
        console.print_result(listing.as_text(analysis))
    raise SystemExit(status)


def _analysis_options(source: Source, project: Project) -> dict[str, Any]:
    files.check_preludes(project.preludes, project.dialect)
    return {
        "filename": source.name,
        "include_dirs": project.include_dirs,
        "prelude": project.preludes,
    }


def _analysis_and_status(result: cstar.Result, source: Source) -> tuple[Analysis, int]:
    """Show a result's errors, but not its warnings; give its analysis and the exit status."""
    assert result.analysis is not None
    errors = [found for found in result.diagnostics if found.severity == "error"]
    return result.analysis, console.show_diagnostics(errors, source)


def _show_errors_of_headers(analysis: Analysis) -> int:
    """Show why some code is left out or wrong, each error with its own file; give the status."""
    errors = analysis.header_errors[:MAX_ERRORS]
    for error in errors:
        console.show_diagnostics([error], analysis._sources[error.file])
    return console.exit_status(errors)


def _json_lines(items: list[dict[str, Any]]) -> str:
    """A JSON array with a line for each item."""
    return "[" + ",".join(f"\n  {json.dumps(item)}" for item in items) + "\n]\n"


def tokens(
    file: File,
    dialect: FileDialect = None,
    form: Annotated[TextOrJson, FORMAT] = TextOrJson.text,
) -> None:
    """Print a file's tokens."""
    project = files.project_for(file, dialect)
    source = files.read_source(file)
    with console.exit_on_error(source):
        found = cstar.tokenize(source.text, dialect=project.dialect, filename=source.name)
    if form == TextOrJson.json:
        console.print_result(_json_lines([token._asdict() for token in found]), "json")
    else:
        console.print_result("".join(map(_token_line, found)))


def _token_line(token: cstar.Token) -> str:
    position = f"{token.line}:{token.column}"
    return f"{position:<8} {token.kind:<17} {printable(token.text)}".rstrip() + "\n"


def schema() -> None:
    """Print the JSON Schema of the syntax tree."""
    from cstar.ast.schema import json_schema

    console.print_result(json.dumps(json_schema(), indent=2) + "\n", "json")
