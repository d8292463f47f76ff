"""`cstar lab test`."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from cstar.cli import console, wildcards
from cstar.cli.grammar import Notation, load_grammar
from cstar.cli.options import FORMAT
from cstar.cli.progress import Progress
from cstar.diagnostics.display import one_of, printable, reason_for
from cstar.grammar.commands import handout
from cstar.grammar.model import Grammar
from cstar.lab.back_end import suite as back_end_suite
from cstar.lab.back_end.session import run_programs
from cstar.lab.testing import running, suite
from cstar.lab.testing.junit import as_junit
from cstar.lab.testing.session import Settings, run_suite
from cstar.language import tr, tr_plural

_SCRIPT = 'run.bat "{}"' if sys.platform == "win32" else "sh run.sh {}"


class TestFormat(StrEnum):
    text = "text"
    json = "json"
    junit = "junit"


# What `lab grade` takes too.
ParserCommand = Annotated[
    list[str] | None,
    typer.Argument(
        metavar="-- COMMAND {}",
        help="It exits with 0 to accept the file {}. Without {}, it reads standard input.",
    ),
]
RefusesWith = Annotated[
    str | None,
    typer.Option(metavar="TEXT", help="This text in its output is a refusal, whatever its status."),
]
Ast = Annotated[bool, typer.Option("--ast", help="It prints the tree as JSON: compare that too.")]
OwnTree = Annotated[
    bool,
    typer.Option("--own-tree", help="It prints the tree in any format: test how it groups."),
]
Strict = Annotated[bool, typer.Option("--strict", help="Count what the handout does not settle.")]
Quick = Annotated[bool, typer.Option("--quick", help="Run fewer programs, and find fewer bugs.")]
Seed = Annotated[int, typer.Option(help="That of the suite.")]
Timeout = Annotated[float, typer.Option(min=0.01, help="Seconds for each program.")]


def check_command(words: list[str] | None) -> None:
    """End the command if PowerShell read `{}` as a block of code, and passed options instead."""
    if words and {"-encodedCommand", "-inputFormat", "-outputFormat"} <= set(words):
        console.fail(
            tr('PowerShell has replaced the {} of your command: write "{}", with the quotes')
        )


def check_options(refuses_with: str | None, ast: bool, own_tree: bool) -> None:
    """End the command if the options on the parser's output make no sense."""
    if ast and own_tree:
        console.fail(tr("choose --ast, for cstar's JSON, or --own-tree, for any other format"))
    if refuses_with is not None and len(refuses_with.strip().splitlines()) != 1:
        console.fail(
            tr("--refuses-with takes some words of the parser's error message, on one line")
        )


def _grammar_of_c_star(path: str, notation: str | None) -> Grammar:
    grammar = load_grammar(path, notation)
    if not handout.is_of_c_star(grammar):
        console.fail(
            tr("{path} is no grammar of C★: its terminals are not the handout's tokens", path=path)
        )
    return grammar


def _write_suite(folder: Path, files: dict[str, str]) -> None:
    contents = {folder / name: text.encode() for name, text in files.items()}
    try:
        for path, data in contents.items():
            if path.exists() and path.read_bytes() != data:
                console.fail(tr("{path} exists, and differs: choose an empty folder", path=path))
        for path, data in contents.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(data)
    except OSError as error:
        console.fail(
            tr("cannot write {file}: {reason}", file=error.filename, reason=reason_for(error))
        )
    programs = [path for path in contents if path.suffix == ".c"]
    summary = tr_plural(
        "{folder}: {n:,} program", "{folder}: {n:,} programs", len(programs), folder=folder
    )
    console.print_message(printable(summary))


@contextmanager
def _runs_of(command: running.Command, programs: int) -> Iterator[Progress]:
    """The block in which a student's command is run. If it cannot be started, cstar fails."""
    running.prepare_process()
    progress = Progress(programs, tr("programs"))
    try:
        with command:
            yield progress
    except OSError as error:
        console.fail(running.why_not_run(command.words[0], error))
    finally:
        progress.clear()


def _test_back_end(
    command: running.Command, jobs: int, write: str | None, form: TestFormat
) -> None:
    """Do `lab test --run`: write its programs, run the command on them, or both."""
    if not command.words and write is None:
        console.fail(
            tr(
                "give your command, as in `cstar lab test --run -- {script}`, or --write",
                script=_SCRIPT,
            )
        )
    if command.words and not command.has_file:
        console.fail(
            tr(
                "with --run, the command needs {{}} for the program's file, as in `{script}`: "
                "standard input is what the program reads",
                script=_SCRIPT,
            )
        )
    programs = back_end_suite.programs()
    if write is not None:
        _write_suite(Path(write), back_end_suite.files(programs))
    if not command.words:
        return
    with _runs_of(command, len(programs)) as progress:
        report = run_programs(command, programs, jobs, progress.advance)
    if form == TestFormat.junit:
        console.print_result(report.as_junit(), form)
    else:
        console.print_answer(report, form)
    raise SystemExit(0 if report.ok else console.BAD_INPUT)


def test(
    command: ParserCommand = None,
    run: Annotated[
        bool, typer.Option("--run", help="It runs the file {}: test its output and its status.")
    ] = False,
    refuses_with: RefusesWith = None,
    grammar: Annotated[
        str | None,
        typer.Option(
            metavar="FILE",
            callback=wildcards.expand_if_given,
            help="Give the causes in this grammar's rules.",
        ),
    ] = None,
    notation: Notation = None,
    ast: Ast = False,
    own_tree: OwnTree = False,
    strict: Strict = False,
    quick: Quick = False,
    seed: Seed = 0,
    timeout: Timeout = 5,
    jobs: Annotated[int | None, typer.Option(min=1, max=256, help="Runs at once.")] = None,
    write: Annotated[
        str | None, typer.Option(metavar="FOLDER", help="Save the suite, with its answers.")
    ] = None,
    form: Annotated[TestFormat, FORMAT] = TestFormat.text,
) -> None:
    """Try a parser of C*, or with --run an interpreter or a compiler. Exits with 1 if wrong."""
    check_command(command)
    jobs = jobs or os.cpu_count() or 1
    if run:
        for_parsers = {
            "--refuses-with": refuses_with is not None,
            "--grammar": grammar is not None,
            "--notation": notation is not None,
            "--ast": ast,
            "--own-tree": own_tree,
            "--strict": strict,
            "--quick": quick,
            "--seed": seed != 0,
        }
        if given := [option for option, is_given in for_parsers.items() if is_given]:
            console.fail(
                tr("--run does not take {options}: it tests no parser", options=one_of(given))
            )
        _test_back_end(running.Command(command or [], timeout), jobs, write, form)
        return
    if not command and write is None:
        console.fail(
            tr("give the parser's command, as in `cstar lab test -- ./parser {}`, or --write")
        )
    check_options(refuses_with, ast, own_tree)
    settings = Settings(
        ast=ast,
        own_tree=own_tree,
        strict=strict,
        jobs=jobs,
        grammar=_grammar_of_c_star(grammar, notation) if grammar else None,
    )
    cases = suite.cases(seed, quick=quick)
    if write is not None:
        _write_suite(Path(write), suite.files(cases))
    if not command:
        return
    parser = running.Command(command, timeout, refuses_with)
    with _runs_of(parser, len(cases)) as progress:
        results = run_suite(parser, cases, settings, progress.advance)
    if form == TestFormat.junit:
        console.print_result(as_junit(results), form)
    else:
        console.print_answer(results, form)
    raise SystemExit(0 if results.ok else console.BAD_INPUT)
