"""Running a parser on the whole suite."""

import math
import time
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from cstar.grammar.model import Grammar
from cstar.lab.testing import causes, own_tree
from cstar.lab.testing.bug import Bug
from cstar.lab.testing.case import Case
from cstar.lab.testing.coverage import Coverage, coverage_of_builtin
from cstar.lab.testing.results import Results
from cstar.lab.testing.running import MAX_RUNAWAYS, RUNAWAYS, Command, Fault, too_many_runaways
from cstar.lab.testing.shrinking import shrink
from cstar.lab.testing.trials import Trial, judge
from cstar.language import tr

_MAX_FIRST_FAILURES = 100  # a parser that fails on all of these first programs does not work


class Settings(NamedTuple):
    """How a parser is tested."""

    ast: bool = False  # it prints our JSON
    own_tree: bool = False  # it prints a tree in a format of its own
    strict: bool = False  # our decisions count
    jobs: int = 1
    grammar: Grammar | None = None  # the one whose rules are blamed, if not ours
    time_limit: float = math.inf  # seconds for the whole suite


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
    why_stopped = None
    deadline = time.monotonic() + settings.time_limit
    with command.in_threads(attempt, suite, settings.jobs) as results:
        for trial in results:
            trials.append(trial)
            advance()
            if len(trials) < len(suite):
                why_stopped = _reason_to_stop(command, trials, settings, deadline)
            if why_stopped:
                break
    not_run = len(suite) - len(trials)
    unanswered: list[own_tree.Unanswered] = []
    if settings.own_tree and not why_stopped:
        answered, unanswered = _ask_about_trees(command, settings.jobs)
        trials += answered
    coverage = Coverage(settings.grammar) if settings.grammar else coverage_of_builtin("tp")
    bugs = _shrunk(causes.bugs(trials, coverage), attempt)
    return Results(
        trials,
        bugs,
        unanswered,
        not_run=not_run,
        why_stopped=why_stopped,
        strict=settings.strict,
    )


def _ask_about_trees(command: Command, jobs: int) -> tuple[list[Trial], list[own_tree.Unanswered]]:
    """The trials of `--own-tree`, and the questions that the parser's format cannot answer."""
    ask = partial(own_tree.ask, parser=command)
    with command.in_threads(ask, own_tree.questions(), jobs) as results:
        answers = list(results)
    trials = [answer for answer in answers if isinstance(answer, Trial)]
    unanswered = [answer for answer in answers if isinstance(answer, own_tree.Unanswered)]
    # A parser that groups wrongly may give a third grouping, which is not its format's fault.
    shown_wrong = {trial.cause for trial in trials if trial.fault}
    return trials, [one for one in unanswered if tr(one.question.cause) not in shown_wrong]


def _shrunk(bugs: list[Bug], attempt: Callable[[Case], Trial]) -> list[Bug]:
    """The bugs, each with its shortest example. Two that shrink to the same program are one."""
    by_program: dict[str, Bug] = {}
    for bug in bugs:
        bug.example = shrink(bug, attempt)
        if same := by_program.get(bug.example.case.text):
            same.absorb(bug.trials)
        else:
            by_program[bug.example.case.text] = bug
    return list(by_program.values())


def _reason_to_stop(
    command: Command, trials: list[Trial], settings: Settings, deadline: float
) -> str | None:
    """Why to run the rest would only take time, if so."""
    if time.monotonic() > deadline:
        return tr("it is too slow for the limit of {seconds:g} s", seconds=settings.time_limit)
    if len(trials) == _MAX_FIRST_FAILURES and all(
        trial.fault in (Fault.REFUSES, Fault.CRASHES) for trial in trials
    ):
        if command.has_file:
            return tr("it accepts none of the simplest programs")
        return tr(
            "it accepts none of the simplest programs. They were on its standard input: if it "
            "takes a file, add `{}` to the command"
        )
    if trials[-1].fault in RUNAWAYS:
        counted = [trial for trial in trials if trial.counts(settings.strict)]
        if len([trial for trial in counted if trial.fault in RUNAWAYS]) >= MAX_RUNAWAYS:
            return too_many_runaways()
    return None
