"""`cstar lab` and its subcommands."""

import os
import signal
import sys
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from cstar.cli import console, files
from cstar.cli.grammar import GrammarFile, Notation, load_grammar
from cstar.cli.options import FORMAT, Dialect, DialectName, Output, example
from cstar.cli.progress import Progress
from cstar.diagnostics.display import count, printable
from cstar.lab.tables import file_formats, scores
from cstar.lab.tables.marking import AnswerKey
from cstar.lab.tables.sheet import blank
from cstar.lab.testing import suite
from cstar.lab.testing.results import Results
from cstar.lab.testing.running import Command

# Spreadsheets that cstar cannot read. In a folder they are reported, and not passed over.
_UNREAD_SUFFIXES = (".ods", ".xls")

app = typer.Typer(
    help="Check a student's own tables and parser.",
    epilog=example("lab sheet -o tables.csv", "lab mark tables.csv", "lab test -- ./parser {}"),
    no_args_is_help=True,
)


class MarkFormat(StrEnum):
    text = "text"
    json = "json"
    csv = "csv"


class TestFormat(StrEnum):
    text = "text"
    json = "json"
    junit = "junit"


@app.command(epilog=example("lab sheet -o tables.csv", "lab sheet mine.grammar -o tables.xlsx"))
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
    suffixes = (*file_formats.SUFFIXES, *_UNREAD_SUFFIXES)
    found = []
    for file in Path(path).rglob("*"):
        # Excel keeps a `~$` file beside each workbook that is open.
        is_hidden = any(part.startswith((".", "~$")) for part in file.relative_to(path).parts)
        if file.suffix.lower() in suffixes and not is_hidden:
            found.append(str(file))
    if not found:
        console.fail(f"{path} holds no .csv or .xlsx file")
    return sorted(found)


@app.command(epilog=example("lab mark tables.csv --hints", "lab mark class/ --format csv"))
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
    key = AnswerKey(load_grammar(grammar, notation, dialect))
    marked = [scores.mark_sheet(key, path) for given in sheets for path in _sheets_in(given)]
    is_class = len(marked) > 1 or Path(sheets[0]).is_dir()
    status = 0
    for one in marked:
        if one.error:
            status = max(status, console.show_diagnostics(one.error.diagnostics, source=None))
        elif any(mark.status != "right" for mark in one.marks):
            status = max(status, console.BAD_INPUT)
        for skipped in one.skipped:
            console.print_message(printable(f"{one.path}: warning: {skipped}"))
    answer = scores.Scores(key, marked, hints=hints, is_class=is_class)
    if is_class or form != MarkFormat.text or not marked[0].error:
        text = answer.as_csv() if form == MarkFormat.csv else answer.render(form)
        console.print_result(text, form)
    raise SystemExit(status)


def _write_suite(folder: Path, cases: list[suite.Case]) -> None:
    contents = {folder / name: text.encode() for name, text in suite.files(cases).items()}
    try:
        for path, data in contents.items():
            if path.exists() and path.read_bytes() != data:
                console.fail(f"{path} exists, and differs: choose an empty folder")
        for path, data in contents.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(data)
    except OSError as error:
        console.fail(f"cannot write {error.filename}: {error.strerror}")
    console.print_message(printable(f"{folder}: {count(len(cases), 'program')}"))


@app.command(epilog=example("lab test -- ./parser {}", "lab test --write suite"))
def test(
    command: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="-- COMMAND {}",
            help="It exits with 0 to accept the file {}. Without {}, it reads standard input.",
        ),
    ] = None,
    ast: Annotated[
        bool, typer.Option("--ast", help="It prints the tree as JSON: compare that too.")
    ] = False,
    strict: Annotated[
        bool, typer.Option("--strict", help="Count what the handout does not settle.")
    ] = False,
    seed: Annotated[int, typer.Option(help="That of the suite.")] = 0,
    timeout: Annotated[float, typer.Option(min=0.01, help="Seconds for each program.")] = 5,
    jobs: Annotated[int | None, typer.Option(min=1, max=256, help="Runs at once.")] = None,
    write: Annotated[
        str | None, typer.Option(metavar="FOLDER", help="Save the suite, with the trees.")
    ] = None,
    form: Annotated[TestFormat, FORMAT] = TestFormat.text,
) -> None:
    """Try a parser of C*, in any language. Exits with 1 if it is wrong."""
    if not command and write is None:
        console.fail("give the parser's command, as in `cstar lab test -- ./parser {}`, or --write")
    cases = suite.cases(seed)
    if write is not None:
        _write_suite(Path(write), cases)
    if not command:
        return
    # The runs are in sessions of their own, which only this process can end.
    for name in ("SIGTERM", "SIGHUP"):
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), lambda number, _: sys.exit(128 + number))
    progress = Progress(len(cases))
    try:
        results = Results(
            Command(command, timeout),
            cases,
            with_tree=ast,
            strict=strict,
            jobs=jobs or os.cpu_count() or 1,
            advance=progress.advance,
        )
    except OSError as error:
        console.fail(f"cannot run {command[0]}: {error.strerror}")
    finally:
        progress.clear()
    text = results.as_junit() if form == TestFormat.junit else results.render(form)
    console.print_result(text, form)
    raise SystemExit(0 if results.ok else console.BAD_INPUT)
