"""Making the program that shows a bug as short as it can be."""

from collections.abc import Callable, Iterator

from cstar.grammar.symbols import Word
from cstar.lab.testing.bug import Bug
from cstar.lab.testing.case import Case
from cstar.lab.testing.reference import case_of
from cstar.lab.testing.running import RUNAWAYS
from cstar.lab.testing.trials import Trial
from cstar.syntax import tokens

_MAX_TRIES = 25  # runs of the parser that shrinking one program may take


def shrink(bug: Bug, attempt: Callable[[Case], Trial]) -> Trial:
    """A bug's example, with tokens taken out for as long as it fails in the same way."""
    best = bug.example
    if best.fault in RUNAWAYS:
        return best  # each try would take long
    candidates = _smaller(best.case, bug)
    for _ in range(_MAX_TRIES):
        case = next(candidates, None)
        if case is None:
            break
        trial = attempt(case)
        if (trial.fault, trial.cause) == (best.fault, best.cause):
            best, candidates = trial, _smaller(case, bug)
    return best


def _smaller(case: Case, bug: Bug) -> Iterator[Case]:
    """The programs that lack one run of tokens and may still show a bug, the shortest first."""
    sentence = case.sentence
    for size in range(len(sentence) - 1, 0, -1):
        for start in range(len(sentence) - size):
            rest = sentence[:start] + sentence[start + size :]
            smaller = None if _loses_its_braces(sentence, rest) else case_of(rest)
            if smaller and smaller.is_valid == case.is_valid and bug.shows(rest):
                yield smaller


def _loses_its_braces(sentence: Word, rest: Word) -> bool:
    """Whether a function is left without braces, which would look like the cause."""
    has_function = tokens.RPAREN in rest
    return has_function and tokens.LBRACE in sentence and tokens.LBRACE not in rest
