"""Running a parser on the whole suite."""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from typing import NamedTuple

from cstar.grammar.model import Grammar
from cstar.lab.testing import causes, own_tree
from cstar.lab.testing.case import Case
from cstar.lab.testing.coverage import Coverage, coverage_of_builtin
from cstar.lab.testing.results import Report, Results
from cstar.lab.testing.running import Command, Fault
from cstar.lab.testing.shrinking import shrink
from cstar.lab.testing.trials import Trial, judge

_MAX_RUNAWAYS = 5  # runs that hang or flood, after which the rest would take too long
_MAX_FIRST_FAILURES = 100  # a parser that fails on all of these first programs does not work


class Settings(NamedTuple):
    """How a parser is tested."""

    ast: bool = False  # it prints our JSON
    own_tree: bool = False  # it prints a tree in a format of its own
    strict: bool = False  # our decisions count
    jobs: int = 1
    grammar: Grammar | None = None  # the one whose rules are blamed, if not ours


def run_suite(
    command: Command,
    suite: list[Case],
    settings: Settings,
    advance: Callable[[], None] = lambda: None,
) -> Results:
    """The results of a command on a suite. Raises OSError if it cannot be run."""

    def attempt(case: Case) -> Trial:
        return judge(case, command(case.text), with_tree=settings.ast)

    trials: list[Trial] = []
    with _threads(command, settings.jobs) as pool:
        for trial in pool.map(attempt, suite):
            trials.append(trial)
            advance()
            if trial.fault and _is_hopeless(trials, settings):
                break
    not_run = len(suite) - len(trials)
    unanswered: list[own_tree.Unanswered] = []
    if settings.own_tree and not not_run:
        with _threads(command, settings.jobs) as pool:
            for answer in pool.map(partial(own_tree.ask, parser=command), own_tree.questions()):
                if isinstance(answer, Trial):
                    trials.append(answer)
                else:
                    unanswered.append(answer)
    coverage = Coverage(settings.grammar) if settings.grammar else coverage_of_builtin("tp")
    reports = _reports(causes.bugs(trials, coverage), attempt)
    return Results(trials, reports, unanswered, not_run=not_run, strict=settings.strict)


def _reports(bugs: list[causes.Bug], attempt: Callable[[Case], Trial]) -> list[Report]:
    """Each bug with its smallest failure. Two bugs that shrink to the same program are one."""
    by_program: dict[str, Report] = {}
    for bug in bugs:
        example = shrink(bug, attempt)
        if example.case.text in by_program:
            by_program[example.case.text].bug.trials.extend(bug.trials)
        else:
            by_program[example.case.text] = Report(bug, example)
    return list(by_program.values())


@contextmanager
def _threads(command: Command, jobs: int) -> Iterator[ThreadPoolExecutor]:
    """A pool that drops its queue, and ends the runs under way, when the block is left."""
    pool = ThreadPoolExecutor(jobs)
    try:
        yield pool
    finally:
        command.stopped.set()
        pool.shutdown(cancel_futures=True)
        command.stopped.clear()


def _is_hopeless(trials: list[Trial], settings: Settings) -> bool:
    """Whether to run the rest would only take time."""
    if len(trials) == _MAX_FIRST_FAILURES:
        gives_no_verdict = (Fault.REFUSES, Fault.CRASHES)
        if all(trial.fault in gives_no_verdict for trial in trials):
            return True
    if trials[-1].fault not in (Fault.HANGS, Fault.FLOODS):
        return False
    runaways = [trial for trial in trials if trial.fault in (Fault.HANGS, Fault.FLOODS)]
    return len([trial for trial in runaways if trial.counts(settings.strict)]) >= _MAX_RUNAWAYS
