"""A whole run of the suite, and its forms: text, JSON and JUnit XML."""

import textwrap
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any
from xml.etree import ElementTree

from cstar.diagnostics.display import count, printable, shorten
from cstar.grammar.commands.answer import Answer, Block, Heading, Paragraph, Verbatim
from cstar.lab.testing import causes
from cstar.lab.testing.running import Command, Fault
from cstar.lab.testing.suite import Case
from cstar.lab.testing.trials import Trial, judge

_MAX_RUNAWAYS = 5  # runs that hang or flood, after which the rest would take too long


class Results(Answer):
    """The results of a command on the suite. Making them raises OSError if it cannot be run.

    A failure that rests on one of our decisions counts only if `strict`.
    """

    def __init__(
        self,
        command: Command,
        suite: list[Case],
        *,
        with_tree: bool,
        strict: bool,
        jobs: int,
        advance: Callable[[], None],
    ) -> None:
        def attempt(case: Case) -> Trial:
            return judge(case, command(case.text), with_tree=with_tree)

        self.size, self._strict = len(suite), strict
        self.trials: list[Trial] = []
        pool, runaways = ThreadPoolExecutor(jobs), 0
        try:
            for trial in pool.map(attempt, suite):
                self.trials.append(trial)
                advance()
                if trial.fault in (Fault.HANGS, Fault.FLOODS) and self._is_failure(trial):
                    runaways += 1
                if runaways == _MAX_RUNAWAYS:
                    break
        finally:
            command.stopped.set()
            pool.shutdown(cancel_futures=True)
            command.stopped.clear()
        # Each bug, with the smallest failure that shows it.
        self.bugs = [(bug, causes.shrink(bug, attempt)) for bug in causes.bugs(self.trials)]
        self.failures = self._failures_in(self.trials)
        self.ok = self.failures == 0

    def _is_failure(self, trial: Trial) -> bool:
        return bool(trial.fault) and (self._strict or not trial.case.decision)

    def _failures_in(self, trials: list[Trial]) -> int:
        return len([trial for trial in trials if self._is_failure(trial)])

    def facts(self) -> dict[str, Any]:
        reports = [
            {
                "fault": example.fault,
                "cause": bug.cause,
                "rule": bug.point.rule.number if bug.point else None,
                "failures": len(bug.trials),
                "program": example.case.text,
                "detail": example.detail,
                "decision": bug.decision,
            }
            for bug, example in self.bugs
        ]
        totals = {"programs": self.size, "run": len(self.trials), "failures": self.failures}
        return {"ok": self.ok, **totals, "reports": reports}

    def blocks(self, narrow: bool) -> Iterator[Block]:
        for bug, example in self.bugs:
            if self._is_failure(example):
                failures = count(self._failures_in(bug.trials), "failure")
                yield Heading(f"Your parser {example.fault} ({failures})")
                text = printable(example.case.text, keep="\n\t") or "(an empty file)"
                yield Verbatim(textwrap.indent(text, "    "))
                yield Paragraph(f"Likely cause: {bug.cause}.")
                if example.detail:
                    lead = "It says: " if example.fault == Fault.REFUSES else ""
                    yield Paragraph(lead + printable(shorten(example.detail, 300)))
        aside = [bug.trials[0].case for bug, example in self.bugs if not self._is_failure(example)]
        if aside:
            subjects = "; ".join(dict.fromkeys(case.subject or "" for case in aside))
            yield Paragraph(
                "It differs from cstar where the handout is wrong or silent, which counts only "
                f"with --strict: {subjects}."
            )
        totals = f"{count(len(self.trials), 'program')}, {count(self.failures, 'failure')}."
        if len(self.trials) < self.size:
            totals += " The rest were not run."
        yield Paragraph(totals)

    def as_junit(self) -> str:
        """JUnit XML, with a test case for each program. A fault that does not count is skipped."""
        cause_of = {trial.case.text: bug.cause for bug, _ in self.bugs for trial in bug.trials}
        faults = len([trial for trial in self.trials if trial.fault])
        root = ElementTree.Element(
            "testsuite",
            tests=str(len(self.trials)),
            failures=str(self.failures),
            skipped=str(faults - self.failures),
            name="cstar",
        )
        for number, trial in enumerate(self.trials, 1):
            kind = "valid" if trial.case.is_valid else "invalid"
            case = ElementTree.SubElement(root, "testcase", classname=kind, name=f"{number:04}.c")
            if trial.fault:
                tag = "failure" if self._is_failure(trial) else "skipped"
                message = f"it {trial.fault}: {trial.case.decision or cause_of[trial.case.text]}"
                text = printable(trial.case.text + trial.detail[:300], keep="\n\t")
                ElementTree.SubElement(case, tag, message=message).text = text
        ElementTree.indent(root)
        data: bytes = ElementTree.tostring(root, "us-ascii", xml_declaration=True)
        return data.decode() + "\n"
