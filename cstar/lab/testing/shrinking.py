"""Making the program that shows a bug as short as it can be."""

from collections.abc import Callable, Iterator
from itertools import islice

from cstar.lab.testing.case import Case, case_of
from cstar.lab.testing.causes import Bug
from cstar.lab.testing.running import Fault
from cstar.lab.testing.trials import Trial
from cstar.syntax import tokens

_MAX_TRIES = 25  # runs of the parser that shrinking one program may take


def shrink(bug: Bug, attempt: Callable[[Case], Trial]) -> Trial:
    """A bug's first failure, with tokens taken out for as long as it fails in the same way."""
    best = bug.trials[0]
    if best.fault in (Fault.HANGS, Fault.FLOODS):
        return best  # each try would take long
    tries = _MAX_TRIES
    while tries > 0:
        candidates = (case for case in _smaller(best.case) if bug.shows(case.sentence))
        for case in islice(candidates, tries):
            tries -= 1
            trial = attempt(case)
            if (trial.fault, trial.cause) == (best.fault, best.cause):
                best = trial
                break
        else:
            break  # no smaller program fails in that way
    return best


def _smaller(case: Case) -> Iterator[Case]:
    """The programs with the same verdict that lack one run of tokens, the shortest first."""
    sentence = case.sentence
    for size in range(len(sentence) - 1, 0, -1):
        for start in range(len(sentence) - size):
            rest = sentence[:start] + sentence[start + size :]
            if tokens.LBRACE in sentence and tokens.LBRACE not in rest and tokens.RPAREN in rest:
                continue  # a body without braces would look like the cause
            smaller = case_of(rest)
            if smaller and smaller.is_valid == case.is_valid:
                yield smaller
