"""A whole run of the suite, and its forms: text, JSON and JUnit XML."""

import textwrap
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any
from xml.etree import ElementTree

from cstar.diagnostics.display import count, printable, shorten
from cstar.grammar.commands.answer import Answer, Block, Heading, Paragraph, Verbatim
from cstar.lab.testing import causes
from cstar.lab.testing.causes import Trial
from cstar.lab.testing.running import Command
from cstar.lab.testing.suite import Case

_MAX_RUNAWAYS = 5  # runs that hang or flood, after which the rest would take too long


class Results(Answer):
    """`ok` leaves our decisions aside, unless `strict`. Raises OSError if nothing can run."""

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
            return causes.judge(case, command(case.text), with_tree=with_tree)

        self.size, self._strict = len(suite), strict
        self.trials: list[Trial] = []
        pool, runaways = ThreadPoolExecutor(jobs), 0
        try:
            for trial in pool.map(attempt, suite):
                self.trials.append(trial)
                advance()
                runaways += trial.fault in ("hangs", "floods") and self._counts(trial)
                if runaways == _MAX_RUNAWAYS:
                    break
        finally:
            command.stopped.set()
            pool.shutdown(cancel_futures=True)
            command.stopped.clear()
        self.bugs = [(bug, causes.shrink(bug, attempt)) for bug in causes.bugs(self.trials)]
        self.failures = sum(map(self._counts, self.trials))
        self.ok = not self.failures

    def _counts(self, trial: Trial) -> bool:
        return bool(trial.fault) and (self._strict or not trial.case.decision)

    def facts(self) -> dict[str, Any]:
        reports = [
            {
                "fault": example.fault,
                "cause": bug.cause,
                "rule": bug.site and bug.site.rule.number,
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
            if self._counts(example):
                failures = count(sum(map(self._counts, bug.trials)), "failure")
                yield Heading(f"Your parser {example.fault} ({failures})")
                text = printable(example.case.text, keep="\n\t") or "(an empty file)"
                yield Verbatim(textwrap.indent(text, "    "))
                yield Paragraph(f"Likely cause: {bug.cause}.")
                if example.detail:
                    lead = "It says: " * (example.fault == causes.REFUSES)
                    yield Paragraph(lead + printable(shorten(example.detail, 300)))
        aside = [bug.trials[0].case for bug, one in self.bugs if not self._counts(one)]
        if aside:
            subjects = "; ".join(dict.fromkeys(case.subject or "" for case in aside))
            yield Paragraph(
                "It differs from cstar where the handout is wrong or silent, which counts only "
                f"with --strict: {subjects}."
            )
        done = f"{count(len(self.trials), 'program')}, {count(self.failures, 'failure')}."
        yield Paragraph(done + " The rest were not run." * (len(self.trials) < self.size))

    def as_junit(self) -> str:
        """A test case for each program. A failure that does not count is skipped."""
        causes_of = {id(trial): bug.cause for bug, _ in self.bugs for trial in bug.trials}
        skipped = sum(bool(trial.fault) for trial in self.trials) - self.failures
        totals = {"tests": len(self.trials), "failures": self.failures, "skipped": skipped}
        root = ElementTree.Element(
            "testsuite", {k: str(n) for k, n in totals.items()}, name="cstar"
        )
        for number, trial in enumerate(self.trials, 1):
            kind = "valid" if trial.case.tree else "invalid"
            case = ElementTree.SubElement(root, "testcase", classname=kind, name=f"{number:04}.c")
            if trial.fault:
                tag = "failure" if self._counts(trial) else "skipped"
                message = f"it {trial.fault}: {trial.case.decision or causes_of[id(trial)]}"
                text = printable(trial.case.text + trial.detail[:300], keep="\n\t")
                ElementTree.SubElement(case, tag, message=message).text = text
        ElementTree.indent(root)
        data: bytes = ElementTree.tostring(root, "us-ascii", xml_declaration=True)
        return data.decode() + "\n"
