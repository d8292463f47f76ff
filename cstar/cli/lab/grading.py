"""`cstar lab grade`."""

import os
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from cstar.checking.saving import refuse_locked_file
from cstar.cli import console, files, wildcards
from cstar.cli.grammar import load_grammar
from cstar.cli.lab.tables import UNWRITTEN_SUFFIXES, Hints, OptionalFollow, show_skipped
from cstar.cli.lab.testing import (
    Ast,
    OwnTree,
    ParserCommand,
    Quick,
    RefusesWith,
    Seed,
    Strict,
    Timeout,
    check_command,
    check_options,
)
from cstar.cli.options import Output
from cstar.cli.progress import Progress
from cstar.diagnostics.display import reason_for
from cstar.lab.grading.classroom import entries_of, grade_class
from cstar.lab.grading.feedback import feedback_page
from cstar.lab.grading.gradebook import Gradebook
from cstar.lab.grading.student import Assignment, ParserTest
from cstar.lab.tables import writers
from cstar.lab.tables.grammar_choice import MarkOptions
from cstar.lab.testing import running, suite
from cstar.lab.testing.session import Settings
from cstar.language import tr, tr_in
from cstar.source import refuse_reserved_name

_MAX_JOBS = 60  # Windows can wait on little more than 60 processes at once


class GradeFormat(StrEnum):
    text = "text"
    json = "json"
    csv = "csv"
    xlsx = "xlsx"


def grade(
    folder: Annotated[
        str, typer.Argument(metavar="CLASS", help="It has a folder for each student.")
    ],
    command: ParserCommand = None,
    output: Output = None,
    form: Annotated[
        GradeFormat | None,
        typer.Option("--format", help="By default, that of OUT's name, or else text."),
    ] = None,
    feedback: Annotated[
        str | None, typer.Option(metavar="FOLDER", help="Write a page for each student there.")
    ] = None,
    hints: Hints = False,
    grammar: Annotated[
        str | None,
        typer.Option(
            metavar="FILE",
            callback=wildcards.expand_if_given,
            help="Mark every sheet with this grammar.",
        ),
    ] = None,
    optional_follow: OptionalFollow = False,
    refuses_with: RefusesWith = None,
    ast: Ast = False,
    own_tree: OwnTree = False,
    strict: Strict = False,
    quick: Quick = False,
    seed: Seed = 0,
    timeout: Timeout = 5,
    time_limit: Annotated[
        float, typer.Option(min=1, help="Seconds for all the programs of one student.")
    ] = 1800,
    jobs: Annotated[
        int | None, typer.Option(min=1, max=_MAX_JOBS, help="Students at once.")
    ] = None,
) -> None:
    """Grade each student's grammar, sheets and parser.

    COMMAND runs in each student's folder, and so runs their code with your rights: use a container.
    """
    check_command(command)
    check_options(refuses_with, ast, own_tree)
    form = form or _format_of(output)
    students, skipped = _students_in(Path(wildcards.expand_one(folder)), feedback)
    _check_destinations(form, output, feedback)
    given = load_grammar(grammar, notation=None) if grammar else None
    parser = None
    if command:
        settings = Settings(ast=ast, own_tree=own_tree, strict=strict, time_limit=time_limit)
        cases = suite.cases(seed, quick=quick)
        parser = ParserTest(command, timeout, refuses_with, cases, settings)
    assignment = Assignment(MarkOptions(given, optional_follow=optional_follow), parser, hints)
    running.prepare_process()
    progress = Progress(len(students), tr_in("progress", "students"))
    try:
        jobs = jobs or min(os.cpu_count() or 1, _MAX_JOBS)
        grades = grade_class(students, assignment, jobs, progress.advance)
    finally:
        progress.clear()
    files.write_output(_rendered(Gradebook(grades, skipped), form, output), output, form=form)
    if feedback is not None:
        for one in grades:
            files.write_output(feedback_page(one), str(Path(feedback, f"{one.student}.html")))


def _format_of(output: str | None) -> GradeFormat:
    suffix = Path(output or "").suffix.lower()
    if suffix in UNWRITTEN_SUFFIXES:
        console.fail(tr("a spreadsheet's name ends with .csv or .xlsx"))
    return GradeFormat.__members__.get(suffix.removeprefix("."), GradeFormat.text)


def _students_in(folder: Path, feedback: str | None) -> tuple[list[Path], list[str]]:
    """The students' folders, and the names of the other entries, which are reported at once."""
    if feedback is not None and Path(feedback).resolve().is_relative_to(folder.resolve()):
        message = tr(
            "{feedback} would pass for a student's work: put it outside {folder}",
            feedback=feedback,
            folder=folder,
        )
        console.fail(message)
    try:
        entries = entries_of(folder)
        students = [path.absolute() for path in entries if path.is_dir()]
        skipped = [path.name for path in entries if not path.is_dir()]
    except OSError as error:
        reason = reason_for(error)
        console.fail(tr("cannot read the folder {folder}: {reason}", folder=folder, reason=reason))
    if not students:
        console.fail(
            tr("{folder} holds no folder: a class has one for each student", folder=folder)
        )
    show_skipped({str(folder / name): tr("it is not a folder") for name in skipped})
    return students, skipped


def _check_destinations(form: GradeFormat, output: str | None, feedback: str | None) -> None:
    """End the command now, and not after the whole class, if its results cannot be written."""
    is_to_file = output not in (None, files.STDIN)
    if form == GradeFormat.xlsx:
        if not is_to_file:
            console.fail(tr("give the workbook a name, as in `-o grades.xlsx`"))
        with console.exit_on_error():
            writers.require_openpyxl(output or "")
    try:
        if feedback is not None:
            Path(feedback).mkdir(parents=True, exist_ok=True)
        if output and is_to_file:
            refuse_reserved_name(output)
            if Path(output).is_file():
                refuse_locked_file(output)
            is_new = not os.path.lexists(output)
            Path(output).open("ab").close()
            if is_new:
                Path(output).unlink()
    except OSError as error:
        console.fail(
            tr("cannot write {file}: {reason}", file=error.filename, reason=reason_for(error))
        )


def _rendered(book: Gradebook, form: GradeFormat, output: str | None) -> str | bytes:
    if form == GradeFormat.csv:
        return writers.as_csv_file(book.rows())
    if form == GradeFormat.xlsx:
        with console.exit_on_error():
            return writers.as_xlsx(book.workbook_pages(), output or "")
    if form == GradeFormat.text and output is None:
        return book.as_text(console.as_printed)
    return book.render(form)
