"""What a back end did on the suite, as text, JSON or JUnit XML."""

import textwrap
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import groupby
from typing import Any, NamedTuple
from xml.etree import ElementTree

from cstar.diagnostics.display import all_of, printable, shorten
from cstar.grammar.commands.answer import (
    Answer,
    Block,
    Heading,
    Paragraph,
    Table,
    Verbatim,
    as_text,
)
from cstar.lab.back_end.features import features
from cstar.lab.back_end.hints import hint
from cstar.lab.back_end.outcome import Outcome
from cstar.lab.back_end.suite import Level, Program
from cstar.lab.testing.junit import junit_document
from cstar.lab.testing.results import totals
from cstar.lab.testing.running import Ending, too_many_runaways
from cstar.language import tr, tr_in, tr_later

_INDENT = "    "
_MAX_OUTPUT = 100  # characters of an output that are shown
_MAX_ERROR_LINES, _MAX_ERROR_WIDTH = 8, 200  # of the command's standard error
_COLLISION = tr_later(
    "A program failed beside others and passed alone, so all were run again, one at a time. Your "
    "command may always write the same file, such as a.out: name it after the program's, as in "
    '"$1.exe", or give --jobs 1. If not, its results vary from run to run.'
)


class Tally(NamedTuple):
    """How a back end does on one level."""

    level: Level
    programs: int
    passed: int
    first_failure: str | None


class Report(Answer):
    """The outcomes of the first programs of a suite: of all, unless the run was stopped."""

    def __init__(
        self, suite: Sequence[Program], outcomes: list[Outcome], *, runs_collide: bool = False
    ) -> None:
        self.suite, self.outcomes, self.runs_collide = suite, outcomes, runs_collide
        self.failed = [outcome for outcome in outcomes if outcome.failure]
        self.passed = [outcome.program for outcome in outcomes if not outcome.failure]
        self.ok = len(self.passed) == len(suite)

    @cached_property
    def _proven(self) -> set[str]:
        """The features that some passing program has."""
        return {feature for program in self.passed for feature in features(program)}

    def _unproven(self, program: Program) -> list[str]:
        """The features of a program that no passing one has."""
        return [feature for feature in features(program) if feature not in self._proven]

    def _tallies(self) -> Iterator[Tally]:
        for level, programs in groupby(self.suite, key=lambda program: program.level):
            passed = [program for program in self.passed if program.level == level]
            failed = [one.program.name for one in self.failed if one.program.level == level]
            yield Tally(level, len(list(programs)), len(passed), failed[0] if failed else None)

    def facts(self) -> dict[str, Any]:
        return {
            "ok": self.ok,
            "programs": len(self.suite),
            "run": len(self.outcomes),
            "failures": len(self.failed),
            "runs_collide": self.runs_collide,
            "levels": [
                {**tally.level._asdict(), "programs": tally.programs, "passed": tally.passed}
                for tally in self._tallies()
            ],
            "reports": [self._facts_of(outcome) for outcome in self.failed],
        }

    def _facts_of(self, failed: Outcome) -> dict[str, Any]:
        program, ending = failed
        advice = hint(failed, self.outcomes)
        return {
            "name": program.name,
            "level": program.level.number,
            "subject": tr(program.subject),
            "fault": failed.failure,
            "expected": {"output": program.output, "status": program.status},
            "output": shorten(ending.output, 10 * _MAX_OUTPUT),
            "status": None if ending.runaway else ending.status,
            "errors": _excerpt(ending.errors),
            "features": features(program),
            "unproven": self._unproven(program),
            "hint": f"{advice.text}\n{advice.code}".strip() if advice else None,
        }

    def blocks(self, narrow: bool) -> Iterator[Block]:
        if self.failed:
            simplest = self.failed[0]
            file, failure = f"{simplest.program.name}.c", _failure_of(simplest)
            yield Heading(tr("The simplest failure: {file}, {failure}", file=file, failure=failure))
            yield from self._explanation(simplest)
            yield self._table_of_levels()
        if self.runs_collide:
            yield Paragraph(tr(_COLLISION))
        why_stopped = too_many_runaways() if len(self.outcomes) < len(self.suite) else None
        summary = totals(len(self.outcomes), len(self.failed), why_stopped)
        if self.failed:
            summary += " " + tr("`--run --write FOLDER` saves them all.")
        yield Paragraph(summary)

    def _table_of_levels(self) -> Table:
        header = [tr("level"), tr_in("programs", "passed"), tr("first failure")]
        rows = []
        for level, programs, passed, first_failure in self._tallies():
            score = tr("{passed} of {programs}", passed=passed, programs=programs)
            rows.append([str(level), score, first_failure or ""])
        return Table(header, rows)

    def _explanation(self, failed: Outcome) -> Iterator[Block]:
        """The program, what it should do and what it did, and where to look."""
        yield Verbatim(textwrap.indent(failed.program.outline, _INDENT))
        yield Verbatim(_comparison(failed))
        if errors := _excerpt(failed.ending.errors):
            shown = textwrap.indent(printable(errors, keep="\n\t"), _INDENT)
            yield Verbatim(tr("Its standard error:") + "\n" + shown)
        if advice := hint(failed, self.outcomes):
            yield Paragraph(advice.text)
            if advice.code:
                yield Verbatim(textwrap.indent(advice.code, _INDENT))
        yield Paragraph(self._needs(failed.program))

    def _needs(self, program: Program) -> str:
        unproven = [tr(feature) for feature in self._unproven(program)]
        proven = [tr(feature) for feature in features(program) if feature in self._proven]
        if not proven:
            return tr("It needs {features}.", features=all_of(unproven))
        if not unproven:
            return tr(
                "It uses {features}. Each of these is in a program that passes, so "
                "look at what its first line says.",
                features=all_of(proven),
            )
        return tr(
            "It needs what no passing program has: {unproven}. It also uses {proven}.",
            unproven=all_of(unproven),
            proven=all_of(proven),
        )

    def as_junit(self) -> str:
        """A test case for each program, in a class for each level."""
        root = ElementTree.Element("testsuite", name="cstar")
        outcome_of = {outcome.program: outcome for outcome in self.outcomes}
        for program in self.suite:
            names = {"classname": program.level.title, "name": f"{program.name}.c"}
            element = ElementTree.SubElement(root, "testcase", names)
            outcome = outcome_of.get(program)
            if outcome is None:
                ElementTree.SubElement(element, "skipped", message=tr("too many hangs or floods"))
            elif outcome.failure:
                failure, subject = _failure_of(outcome), tr(program.subject)
                message = tr("{failure}: {subject}", failure=failure, subject=subject)
                text = "\n\n".join(map(as_text, self._explanation(outcome)))
                ElementTree.SubElement(element, "failure", message=message).text = text
        return junit_document(root)


def _failure_of(failed: Outcome) -> str:
    assert failed.failure is not None
    return tr(failed.failure.value)


def _comparison(failed: Outcome) -> str:
    """What was expected and what came, one above the other."""
    program, ending = failed
    rows = {tr("Input:"): _quoted(program.input)} if program.input else {}
    rows[tr("Expected:")] = f"{_status(program.status)}, {_output(program.output)}"
    rows[tr("Got:")] = f"{_end_of(ending)}, {_output(ending.output)}"
    longest = max(map(len, rows))
    return "\n".join(f"{label:{longest}} {text}" for label, text in rows.items())


def _end_of(ending: Ending) -> str:
    if ending.runaway:
        return ending.detail
    if ending.crash and 0 < ending.status < 256:
        return tr(
            "status {status}, which a shell gives for: {crash}",
            status=ending.status,
            crash=ending.crash,
        )
    return ending.crash or _status(ending.status)


def _status(status: int) -> str:
    return tr("status {status}", status=status)


def _output(text: str) -> str:
    return tr("output {text}", text=_quoted(text)) if text else tr("no output")


def _quoted(text: str) -> str:
    """A text on one line, as a string of C."""
    escapes = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n", "\t": "\\t"})
    return f'"{printable(shorten(text, _MAX_OUTPUT).translate(escapes))}"'


def _excerpt(errors: str) -> str:
    """The first and the last lines: a compiler's message is at the start, Python's at the end."""
    lines = errors.rstrip().split("\n")
    if len(lines) > _MAX_ERROR_LINES + 1:
        half = _MAX_ERROR_LINES // 2
        lines[half:-half] = ["..."]
    return "\n".join(shorten(line, _MAX_ERROR_WIDTH) for line in lines)
