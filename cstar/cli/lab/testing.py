"""`cstar lab test`."""

import os
import signal
import sys
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from cstar.cli import console
from cstar.cli.options import FORMAT
from cstar.cli.progress import Progress
from cstar.diagnostics.display import count, printable
from cstar.lab.testing import suite
from cstar.lab.testing.results import Results
from cstar.lab.testing.running import Command


class TestFormat(StrEnum):
    text = "text"
    json = "json"
    junit = "junit"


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
