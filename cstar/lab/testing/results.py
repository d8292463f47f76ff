"""What a run of the suite found, as text or JSON."""

import textwrap
from collections.abc import Iterator
from typing import Any

from cstar.diagnostics.display import printable, shorten
from cstar.grammar.commands.answer import COLUMNS, Answer, Block, Heading, Paragraph, Verbatim
from cstar.lab.testing.bug import Bug
from cstar.lab.testing.case import Case
from cstar.lab.testing.own_tree import Unanswered, tidied
from cstar.lab.testing.running import Fault
from cstar.lab.testing.trials import Trial
from cstar.language import tr, tr_later, tr_plural

MAX_DETAIL = 300  # characters of what the parser says
_MAX_LINES = 12  # of a program that is shown
_INDENT = "    "
HEADINGS = {
    Fault.HANGS: tr_later("Your parser hangs"),
    Fault.CRASHES: tr_later("Your parser crashes"),
    Fault.FLOODS: tr_later("Your parser floods"),
    Fault.REFUSES: tr_later("Your parser refuses a valid program"),
    Fault.ACCEPTS: tr_later("Your parser accepts an invalid program"),
    Fault.MISREADS: tr_later("Your parser has another tree"),
}


class Results(Answer):
    """The results of a parser. A failure that rests on one of our decisions counts if `strict`."""

    def __init__(
        self,
        trials: list[Trial],
        bugs: list[Bug],
        unanswered: list[Unanswered],
        *,
        not_run: int,
        why_stopped: str | None,
        strict: bool,
    ) -> None:
        self.trials, self.bugs, self.unanswered = trials, bugs, unanswered
        self.not_run, self.why_stopped, self.strict = not_run, why_stopped, strict
        self.counted = [bug for bug in bugs if bug.example.counts(strict)]
        self.failures = self._failures_in(trials)
        self.aborts = len([trial for trial in trials if trial.is_aborted])
        near_misses = [trial for trial in trials if trial.case.edit]
        self.refuses_nothing = {trial.fault for trial in near_misses} == {Fault.ACCEPTS}
        self.ok = self.failures == 0 and not_run == 0

    def _failures_in(self, trials: list[Trial]) -> int:
        return len([trial for trial in trials if trial.counts(self.strict)])

    def facts(self) -> dict[str, Any]:
        reports = [
            {
                "fault": bug.example.fault,
                "cause": bug.cause,
                "rule": bug.point.rule.number if bug.point else None,
                "failures": len(bug.trials),
                "program": bug.example.case.text,
                "detail": shorten(bug.example.detail, MAX_DETAIL),
                "decision": tr(bug.decision) if bug.decision else None,
            }
            for bug in self.bugs
        ]
        untested = [
            {
                "statement": tidied(question.bare),
                "subject": tr(question.cause),
                "reason": tr(reason),
            }
            for question, reason in self.unanswered
        ]
        return {
            "ok": self.ok,
            "programs": len(self.trials) + self.not_run,
            "run": len(self.trials),
            "failures": self.failures,
            "reports": reports,
            "aborts": self.aborts,
            "untested": untested,
        }

    def blocks(self, narrow: bool) -> Iterator[Block]:
        for bug in self.counted:
            example = bug.example
            failures = _failures(self._failures_in(bug.trials))
            assert example.fault is not None
            yield Heading(f"{tr(HEADINGS[example.fault])} ({failures})")
            yield from _program(example.case)
            yield Paragraph(tr("Likely cause: {cause}.", cause=printable(bug.cause)))
            if example.detail:
                detail = printable(shorten(example.detail, MAX_DETAIL))
                is_verdict = example.fault in (Fault.REFUSES, Fault.ACCEPTS)
                yield Paragraph(tr("It says: {words}", words=detail) if is_verdict else detail)
        yield from map(Paragraph, self._remarks())
        yield Paragraph(totals(len(self.trials), self.failures, self.why_stopped))

    def _remarks(self) -> Iterator[str]:
        """What is worth knowing, and is no failure."""
        if self.aborts:
            yield tr(
                "Your parser refuses by `assert` or `abort`. That counts as a refusal here, but it "
                "looks like a crash, and -DNDEBUG removes an `assert`: print a message and exit "
                "with 1."
            )
        by_subject: dict[tuple[str, str], list[str]] = {}
        for question, reason in self.unanswered:
            by_subject.setdefault((question.cause, reason), []).append(tidied(question.bare))
        for (subject, reason), statements in by_subject.items():
            why = tr("Your parser's output cannot show it: {reason}.", reason=tr(reason))
            yield f"{_not_tested(tr(subject), statements)} {why}"
        aside = [bug.example.case for bug in self.bugs if not bug.example.counts(self.strict)]
        if aside:
            subjects = dict.fromkeys(tr(case.subject) for case in aside if case.subject)
            yield tr(
                "It differs from cstar where the handout is wrong or silent, which counts only "
                "with --strict: {subjects}.",
                subjects=tr("; ").join(subjects),
            )


def totals(programs: int, failures: int, why_stopped: str | None) -> str:
    """The last line of a report: how many programs were run, and why the rest were not."""
    run = tr_plural("{n:,} program", "{n:,} programs", programs)
    text = f"{run}, {_failures(failures)}."
    if why_stopped:
        text += " " + tr("The rest were not run: {reason}.", reason=why_stopped)
    return text


def _failures(number: int) -> str:
    return tr_plural("{n:,} failure", "{n:,} failures", number)


def _not_tested(subject: str, statements: list[str]) -> str:
    first, *others = statements
    if not others:
        return tr("Not tested: {subject}, in `{statement}`.", subject=subject, statement=first)
    return tr_plural(
        "Not tested: {subject}, in `{statement}` and {n} more.",
        "Not tested: {subject}, in `{statement}` and {n} more.",
        len(others),
        subject=subject,
        statement=first,
    )


def _program(case: Case) -> Iterator[Block]:
    """A program, or the start of a long one and where to find the rest."""
    lines = printable(case.text, keep="\n\t").splitlines() or [tr("(an empty file)")]
    shown = lines
    if case.path and not case.is_generated:
        shown = [shorten(line, COLUMNS - len(_INDENT)) for line in lines[:_MAX_LINES]]
    yield Verbatim(textwrap.indent("\n".join(shown), _INDENT))
    if shown != lines:
        rest = tr_plural(
            "The whole program has {n:,} byte. --write saves it as {path}.",
            "The whole program has {n:,} bytes. --write saves it as {path}.",
            len(case.text.encode()),
            path=case.path,
        )
        yield Paragraph(rest)
