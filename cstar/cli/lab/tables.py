"""`cstar lab sheet` and `cstar lab mark`."""

import os
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from cstar.cli import console, files, wildcards
from cstar.cli.grammar import GrammarFile, Notation, load_grammar
from cstar.cli.options import FORMAT, Dialect, DialectName, Output
from cstar.diagnostics.display import printable
from cstar.lab.tables import folders
from cstar.lab.tables.blank import blank
from cstar.lab.tables.grammar_choice import MarkOptions
from cstar.lab.tables.marked_sheet import MarkedSheet, mark_sheet
from cstar.lab.tables.scores import Scores
from cstar.language import tr

UNWRITTEN_SUFFIXES = (".ods", ".xls")  # spreadsheets that cstar cannot write

Hints = Annotated[
    bool, typer.Option("--hints", help="Say where and what to reread, without the answer.")
]
OptionalFollow = Annotated[
    bool, typer.Option("--optional-follow", help="Ask for FOLLOW only of what is NULL.")
]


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
    if output and Path(output).suffix.lower() in UNWRITTEN_SUFFIXES:
        console.fail(tr("a sheet's name ends with .csv or .xlsx"))
    if output and Path(output).is_file():
        message = tr(
            "{file} exists, and may hold your answers: remove it, or choose another name",
            file=output,
        )
        console.fail(message)
    with console.exit_on_error():
        files.write_output(blank(load_grammar(grammar, notation, dialect), output or ""), output)


def _sheets_in(path: str) -> list[str]:
    """The path itself, or the sheets under it if it is a folder."""
    if not os.path.isdir(path):  # noqa: PTH112 (Path raises on a name that is too long)
        return [path]
    found = sorted(str(file) for file in folders.sheet_files(Path(path)))
    if not found:
        show_skipped(_skipped_files([path], []))
        message = tr(
            "{folder} holds no sheet: .csv, .xlsx, .ods, or a table in a .md or .txt file",
            folder=path,
        )
        console.fail(message)
    return found


def _skipped_files(paths: list[str], marked: list[MarkedSheet]) -> dict[str, str]:
    """Why each file of the folders is not marked, but for the grammars that are used."""
    used = {Path(one.path).absolute() for one in marked}
    used |= {Path(one.choice.grammar.name).absolute() for one in marked if one.choice}
    found = [entry for path in paths for entry in folders.entries(Path(path))]
    return {str(file): folders.why_skipped(file) for file in found if file.absolute() not in used}


def show_skipped(skipped: dict[str, str]) -> None:
    """Name each file that is passed over, with the reason."""
    for file, why in skipped.items():
        console.print_message(printable(tr("{file}: skipped: {why}", file=file, why=why)))


def _show_problems(marked: MarkedSheet) -> int:
    """Show a sheet's error or its warnings, and give the exit status that it calls for."""
    if marked.choice and marked.choice.origin == "beside":
        console.show_diagnostics(marked.grammar_warnings, source=None)
    for warning in marked.skipped:
        message = f"{marked.path}: " + tr("warning: {warning}", warning=warning)
        console.print_message(printable(message))
    if marked.error:
        return console.show_diagnostics(marked.error.diagnostics, source=None)
    return 0 if all(mark.status == "right" for mark in marked.marks) else console.BAD_INPUT


def mark(
    sheets: Annotated[list[str], typer.Argument(metavar="SHEET...", help="Files or folders.")],
    grammar: Annotated[
        str | None,
        typer.Option(
            metavar="FILE",
            callback=wildcards.expand_if_given,
            help="The sheets' grammar. By default: the rules in each sheet, "
            "else the grammar file beside it, else the dialect's.",
        ),
    ] = None,
    hints: Hints = False,
    optional_follow: OptionalFollow = False,
    dialect: Dialect = DialectName.tp,
    notation: Notation = None,
    form: Annotated[MarkFormat, FORMAT] = MarkFormat.text,
) -> None:
    """Check filled sheets cell by cell. Exits with 1 unless all is right."""
    options = MarkOptions(
        grammar=load_grammar(grammar, notation) if grammar is not None else None,
        optional_follow=optional_follow,
        dialect=str(dialect),
        notation=notation,
    )
    sheets = wildcards.expand_all(sheets)
    paths = [path for given in sheets for path in _sheets_in(given)]
    marked = [mark_sheet(path, options) for path in paths]
    is_class = len(marked) > 1 or paths != sheets
    skipped = _skipped_files(sheets, marked)
    show_skipped(skipped)
    status = max(_show_problems(one) for one in marked)
    answer = Scores(marked, hints=hints, is_class=is_class, skipped_files=skipped)
    if form == MarkFormat.csv:
        console.print_bytes(answer.as_csv())
    elif is_class or form == MarkFormat.json or not marked[0].error:
        console.print_answer(answer, form)
    raise SystemExit(status)
