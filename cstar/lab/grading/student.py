"""Grading the folder of one student."""

from contextlib import chdir
from pathlib import Path
from typing import NamedTuple

from cstar.diagnostics.display import printable, shorten
from cstar.grammar.commands import handout
from cstar.grammar.commands.answer import Heading
from cstar.grammar.loading import builtin
from cstar.grammar.model import Grammar
from cstar.grammar.symbols import Production
from cstar.lab.grading.grades import (
    FigureScore,
    Grade,
    GrammarVerdicts,
    ParserScore,
    Problem,
    Remarks,
)
from cstar.lab.grading.grammars import find_grammar, judge_grammar
from cstar.lab.tables import folders, listings
from cstar.lab.tables.grammar_choice import MarkOptions
from cstar.lab.tables.marked_sheet import MarkedSheet, mark_sheet
from cstar.lab.tables.scores import Scores
from cstar.lab.tables.titles import FIGURES
from cstar.lab.testing.case import Case
from cstar.lab.testing.results import Results
from cstar.lab.testing.running import Command, why_not_run
from cstar.lab.testing.session import Settings, run_suite
from cstar.language import tr, tr_plural

_MAX_SAID = 100  # characters of a parser's message, or of files' names, in a note
_UNOPENED_SUFFIXES = ".zip .tar .gz .tgz .7z .rar .pdf .doc .docx .odt .tex .png .jpg .jpeg".split()


class ParserTest(NamedTuple):
    """How each student's parser is tested."""

    words: list[str]
    timeout: float
    refuses_with: str | None
    suite: list[Case]
    settings: Settings


class Assignment(NamedTuple):
    """What is asked of each student, and what each is told."""

    marking: MarkOptions
    parser: ParserTest | None
    hints: bool = False  # the feedback on a sheet gives no answer away


def grade_student(folder: Path, assignment: Assignment) -> Grade:
    """The results of a folder. It is the current one meanwhile, so files have short names."""
    on_folder, on_grammar, on_sheets, on_parser = Remarks(), Remarks(), Remarks(), Remarks()
    with chdir(folder):
        found = find_grammar(Path(), on_grammar)
        sheets = _marked_sheets(found, assignment.marking)
        own, verdicts = _judge_own_grammar(found, sheets, on_grammar)
        _remark_on_sheets(sheets, own, on_sheets, hints=assignment.hints)
        figures = {figure: _figure_score(figure, sheets, on_sheets) for figure in FIGURES}
        if Problem.MISSING in (verdicts, *figures.values()):
            on_folder.notes += _unopened_files()
        parser = None
        if assignment.parser:
            to_blame = own if own and handout.is_of_c_star(own) else None
            parser = _test_parser(assignment.parser, to_blame, on_parser)
    remarks = {"folder": on_folder, "grammar": on_grammar, "sheets": on_sheets, "parser": on_parser}
    return Grade(folder.name, verdicts, figures, parser, remarks)


def _judge_own_grammar(
    found: Grammar | Problem, sheets: list[MarkedSheet], remarks: Remarks
) -> tuple[Grammar | None, GrammarVerdicts | Problem]:
    """The student's grammar, from its file or else from a sheet, and the verdicts on it."""
    if isinstance(found, Grammar):
        return found, judge_grammar(found, remarks)
    listed = _own_rules_in(sheets) if found is Problem.MISSING else None
    if listed is None:
        return None, found
    verdicts = judge_grammar(listed, remarks)
    if isinstance(verdicts, GrammarVerdicts):
        verdicts = verdicts._replace(file=listings.NAME)  # for JSON, so not translated
    return listed, verdicts


def ungraded(folder: Path, assignment: Assignment, why: str) -> Grade:
    """The row of a student whose folder could not be graded at all."""
    figures: dict[str, FigureScore | Problem] = dict.fromkeys(FIGURES, Problem.UNREAD)
    parser = Problem.UNREAD if assignment.parser else None
    return Grade(folder.name, Problem.UNREAD, figures, parser, {"folder": Remarks(notes=[why])})


def _unopened_files() -> list[str]:
    """A note on the files of the current folder in which a missing piece may lie."""
    names = [
        str(path) for path in folders.entries(Path()) if path.suffix.lower() in _UNOPENED_SUFFIXES
    ]
    return [tr("not opened: {files}", files=shorten(", ".join(names), _MAX_SAID))] if names else []


def _marked_sheets(own: Grammar | Problem, options: MarkOptions) -> list[MarkedSheet]:
    """The marks of each sheet in the current folder, by default with the student's grammar."""
    if isinstance(own, Grammar):
        options = options._replace(fallback=own)
    return [mark_sheet(str(file), options) for file in folders.sheet_files(Path())]


def _own_rules_in(sheets: list[MarkedSheet]) -> Grammar | None:
    """The rules that a sheet lists, unless they are ours, which `lab sheet` hands out."""
    for sheet in sheets:
        if sheet.choice and sheet.choice.origin == "sheet":
            grammar = sheet.choice.grammar
            if _productions(grammar) != _productions(builtin("tp")):
                return grammar
    return None


def _productions(grammar: Grammar) -> set[Production]:
    return {(rule.head, rule.body) for rule in grammar.rules}


def _remark_on_sheets(
    sheets: list[MarkedSheet], own: Grammar | None, remarks: Remarks, *, hints: bool
) -> None:
    for sheet in sheets:
        if sheet.error or sheet.choice is None:
            remarks.note_at(sheet.path, str(sheet.error_message))
            continue
        is_with_own = own is not None and _productions(sheet.choice.grammar) == _productions(own)
        if not is_with_own and sheet.choice.origin != "given":
            note = tr("{file} is marked with {grammar}", file=sheet.path, grammar=sheet.choice)
            remarks.notes.append(note)
        for warning in sheet.skipped:
            remarks.note_at(sheet.path, warning)
        remarks.feedback.append(Heading(printable(sheet.path)))
        scores = Scores([sheet], hints=hints, is_class=False)
        remarks.feedback += scores.blocks(narrow=False)


def _figure_score(
    figure: str, sheets: list[MarkedSheet], remarks: Remarks
) -> FigureScore | Problem:
    """A figure's marks, from the sheet that has most of it: each may have a file of its own."""
    scores = [
        FigureScore(sheet.path, sheet.choice.fixed_name, sheet.tally(figure))
        for sheet in sheets
        if sheet.choice and any(mark.typed for mark in sheet.marks if mark.cell.figure == figure)
    ]
    if not scores:
        may_be_in_unread_rows = any(sheet.tally(figure)["not read"] for sheet in sheets)
        may_be_in_unread_file = any(sheet.error and not sheet.is_no_sheet for sheet in sheets)
        return Problem.UNREAD if may_be_in_unread_rows or may_be_in_unread_file else Problem.MISSING
    least = min(map(_unmarked, scores))
    best, *as_complete = (score for score in scores if _unmarked(score) == least)
    if rivals := [score.file for score in as_complete if score.tally != best.tally]:
        note = tr(
            "{figure} differs in {file} and {other}: keep only one",
            figure=figure,
            file=best.file,
            other=rivals[0],
        )
        remarks.notes.append(note)
        return Problem.SEVERAL
    if any(score.tally != best.tally for score in scores):
        note = tr(
            "{figure} is in {several} files, of which {file} counts",
            figure=figure,
            several=len(scores),
            file=best.file,
        )
        remarks.notes.append(note)
    if unread := best.tally["not read"]:
        note = tr_plural(
            "{figure} has {n:,} cell to mark by hand",
            "{figure} has {n:,} cells to mark by hand",
            unread,
            figure=figure,
        )
        remarks.notes.append(note)
    return best


def _unmarked(score: FigureScore) -> int:
    return score.tally["not done"] + score.tally["not read"]


def _test_parser(
    test: ParserTest, grammar: Grammar | None, remarks: Remarks
) -> ParserScore | Problem:
    """The result of the command in the current folder, with causes in the student's grammar."""
    try:
        with Command(test.words, test.timeout, test.refuses_with) as command:
            results = run_suite(command, test.suite, test.settings._replace(grammar=grammar))
    except OSError as error:
        remarks.notes.append(why_not_run(test.words[0], error))
        return Problem.MISSING if isinstance(error, FileNotFoundError) else Problem.BROKEN
    remarks.feedback += results.blocks(narrow=False)
    remarks.notes += _notes_on(results)
    if results.not_run or results.refuses_nothing:
        return Problem.BROKEN
    reports = results.facts()["reports"]
    return ParserScore(
        programs=len(results.trials),
        failures=results.failures,
        bugs=len(results.counted),
        reports=reports,
    )


def _notes_on(results: Results) -> list[str]:
    """What a teacher must know before trusting the number of failures."""
    notes = []
    if results.why_stopped:
        note = tr_plural(
            "stopped after {n:,} program: {reason}",
            "stopped after {n:,} programs: {reason}",
            len(results.trials),
            reason=results.why_stopped,
        )
        notes.append(note)
        if said := results.trials[-1].detail:
            notes.append(shorten(said, _MAX_SAID))
    if results.refuses_nothing:
        notes.append(tr("it exits with 0 on a syntax error: see --refuses-with"))
    if results.unanswered:
        note = tr_plural(
            "its output cannot show {n:,} grouping",
            "its output cannot show {n:,} groupings",
            len(results.unanswered),
        )
        notes.append(note)
    return notes
