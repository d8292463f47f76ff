"""`cstar lab sheet` and `cstar lab mark`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from cstar.cli import console, files
from cstar.cli.grammar import GrammarFile, Notation, load_grammar
from cstar.cli.options import FORMAT, Dialect, DialectName, Output
from cstar.diagnostics.display import printable
from cstar.lab.tables import folders, scores
from cstar.lab.tables.sheet import blank

# Spreadsheets that cstar cannot read. In a folder they are reported, and not passed over.
_UNREAD_SUFFIXES = (".ods", ".xls")


class MarkFormat(StrEnum):
    text = "text"
    json = "json"
    csv = "csv"


def sheet(
    grammar: GrammarFile = None,
    dialect: Dialect = DialectName.tp,
    notation: Notation = None,
    output: Output = None,
) -> None:
    """Write blank Figures 2 to 5, as CSV or xlsx."""
    if output and Path(output).suffix.lower() in _UNREAD_SUFFIXES:
        console.fail("a sheet's name ends with .csv or .xlsx")
    if output and Path(output).is_file():
        console.fail(
            f"{output} exists, and may hold your answers: remove it, or choose another name"
        )
    with console.exit_on_error():
        files.write_output(blank(load_grammar(grammar, notation, dialect), output or ""), output)


def _sheets_in(path: str) -> list[str]:
    """The path itself, or the sheets under it if it is a folder."""
    if not Path(path).is_dir():
        return [path]
    found = [str(file) for file in folders.sheet_files(Path(path))]
    if not found:
        console.fail(f"{path} holds no .csv or .xlsx file")
    return sorted(found)


def mark(
    sheets: Annotated[list[str], typer.Argument(metavar="SHEET...", help="Files or folders.")],
    grammar: Annotated[
        str | None, typer.Option(metavar="FILE", help="The sheets' grammar, if not the dialect's.")
    ] = None,
    hints: Annotated[
        bool, typer.Option("--hints", help="Say where and what to reread, without the answer.")
    ] = False,
    dialect: Dialect = DialectName.tp,
    notation: Notation = None,
    form: Annotated[MarkFormat, FORMAT] = MarkFormat.text,
) -> None:
    """Check filled sheets cell by cell. Exits with 1 unless all is right."""
    given = load_grammar(grammar, notation) if grammar else None
    options = scores.MarkOptions(given, dialect=str(dialect), notation=notation)
    marked = [scores.mark_sheet(path, options) for name in sheets for path in _sheets_in(name)]
    is_class = len(marked) > 1 or Path(sheets[0]).is_dir()
    status = 0
    for one in marked:
        if one.error:
            status = max(status, console.show_diagnostics(one.error.diagnostics, source=None))
        elif any(mark.status != "right" for mark in one.marks):
            status = max(status, console.BAD_INPUT)
        for skipped in one.skipped:
            console.print_message(printable(f"{one.path}: warning: {skipped}"))
    answer = scores.Scores(marked, hints=hints, is_class=is_class)
    if is_class or form != MarkFormat.text or not marked[0].error:
        text = answer.as_csv() if form == MarkFormat.csv else answer.render(form)
        console.print_result(text, form)
    raise SystemExit(status)
