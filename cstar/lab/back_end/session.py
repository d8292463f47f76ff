"""Running a back end on the whole suite."""

from collections.abc import Callable, Sequence
from functools import partial

from cstar.lab.back_end.outcome import Outcome, attempt
from cstar.lab.back_end.report import Report
from cstar.lab.back_end.suite import Program
from cstar.lab.testing.running import MAX_RUNAWAYS, Command


def run_programs(
    command: Command,
    suite: Sequence[Program],
    jobs: int = 1,
    advance: Callable[[], None] = lambda: None,
) -> Report:
    """The report on a command. Raises OSError if it cannot be run."""
    outcomes = _outcomes(command, suite, jobs, advance)
    runs_collide = jobs > 1 and _one_passes_alone(command, outcomes)
    if runs_collide:
        outcomes = _outcomes(command, suite, 1, advance)
    return Report(suite, outcomes, runs_collide=runs_collide)


def _outcomes(
    command: Command, suite: Sequence[Program], jobs: int, advance: Callable[[], None]
) -> list[Outcome]:
    """The outcome of each program, until too many hang or flood."""
    outcomes: list[Outcome] = []
    with command.in_threads(partial(attempt, command), suite, jobs) as results:
        for outcome in results:
            outcomes.append(outcome)
            advance()
            if len([one for one in outcomes if one.ending.runaway]) == MAX_RUNAWAYS:
                break
    return outcomes


def _one_passes_alone(command: Command, outcomes: list[Outcome]) -> bool:
    """Whether some program failed only beside others, as when all the runs write one `a.out`.

    Such a mix-up cannot make a program pass, since no two have the same output and status.
    """
    failed = [one.program for one in outcomes if one.failure and not one.ending.runaway]
    return any(attempt(command, program).failure is None for program in failed)
