"""What a run of the suite found, as text or JSON."""

import textwrap
from collections.abc import Iterator
from typing import Any

from cstar.diagnostics.display import count, printable, shorten
from cstar.grammar.commands.answer import COLUMNS, Answer, Block, Heading, Paragraph, Verbatim
from cstar.lab.testing.bug import Bug
from cstar.lab.testing.case import Case
from cstar.lab.testing.own_tree import Unanswered, tidied
from cstar.lab.testing.running import Fault
from cstar.lab.testing.trials import Trial

MAX_DETAIL = 300  # characters of what the parser says
_MAX_LINES = 12  # of a program that is shown
_INDENT = "    "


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
                "decision": bug.decision,
            }
            for bug in self.bugs
        ]
        untested = [
            {"statement": tidied(question.bare), "subject": question.cause, "reason": reason}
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
            failures = count(self._failures_in(bug.trials), "failure")
            yield Heading(f"Your parser {example.fault} ({failures})")
            yield from _program(example.case)
            yield Paragraph(f"Likely cause: {printable(bug.cause)}.")
            if example.detail:
                lead = "It says: " if example.fault in (Fault.REFUSES, Fault.ACCEPTS) else ""
                yield Paragraph(lead + printable(shorten(example.detail, MAX_DETAIL)))
        yield from map(Paragraph, self._remarks())
        totals = f"{count(len(self.trials), 'program')}, {count(self.failures, 'failure')}."
        if self.why_stopped:
            totals += f" The rest were not run: {self.why_stopped}."
        yield Paragraph(totals)

    def _remarks(self) -> Iterator[str]:
        """What is worth knowing, and is no failure."""
        if self.aborts:
            yield (
                "Your parser refuses by `assert` or `abort`. That counts as a refusal here, but it "
                "looks like a crash, and -DNDEBUG removes an `assert`: print a message and exit "
                "with 1."
            )
        by_subject: dict[tuple[str, str], list[str]] = {}
        for question, reason in self.unanswered:
            by_subject.setdefault((question.cause, reason), []).append(tidied(question.bare))
        for (subject, reason), statements in by_subject.items():
            others = f" and {len(statements) - 1} more" if len(statements) > 1 else ""
            yield (
                f"Not tested: {subject}, in `{statements[0]}`{others}. Your parser's output "
                f"cannot show it: {reason}."
            )
        aside = [bug.example.case for bug in self.bugs if not bug.example.counts(self.strict)]
        if aside:
            subjects = "; ".join(dict.fromkeys(case.subject or "" for case in aside))
            yield (
                "It differs from cstar where the handout is wrong or silent, which counts only "
                f"with --strict: {subjects}."
            )


def _program(case: Case) -> Iterator[Block]:
    """A program, or the start of a long one and where to find the rest."""
    lines = printable(case.text, keep="\n\t").splitlines() or ["(an empty file)"]
    shown = lines
    if case.path and not case.is_generated:
        shown = [shorten(line, COLUMNS - len(_INDENT)) for line in lines[:_MAX_LINES]]
    yield Verbatim(textwrap.indent("\n".join(shown), _INDENT))
    if shown != lines:
        size = count(len(case.text.encode()), "byte")
        yield Paragraph(f"The whole program has {size}. --write saves it as {case.path}.")
