"""Finding the rule, or the check on the end of the file, that some failures come from."""

from collections import Counter
from collections.abc import Callable

from cstar.grammar.symbols import Word
from cstar.lab.testing import leniency
from cstar.lab.testing.bug import Bug, suspiciousness
from cstar.lab.testing.case import Case
from cstar.lab.testing.coverage import Coverage, GrammarPoint
from cstar.lab.testing.reference import ll1_table, table_accepts
from cstar.lab.testing.running import Fault
from cstar.lab.testing.trials import Trial
from cstar.language import tr, tr_later
from cstar.syntax import tokens

_MAX_BUGS = 10
# A wrong rule fails all the valid programs that use it, so one that passes nearly clears it.
_WEIGHT_OF_A_PASS = 10
# But it lets only some near misses by, so one that is refused says little.
_WEIGHT_OF_A_REFUSAL = 0.02
_OTHERS = tr_later("several more: mend the others first")
_END_NOT_CHECKED = tr_later(
    "it does not check the end of the file. After the last declaration, the next token must be "
    "SYM_EOF"
)
_END_NOT_EXPECTED = tr_later("the file ends too soon, and a loop or an index goes past SYM_EOF")
_THE_GRAMMAR = tr_later("your grammar, which gives the same verdict: see `cstar grammar compare`")


def blame_grammar(failed: list[Trial], peers: list[Case], coverage: Coverage) -> list[Bug]:
    """Bugs that explain some failures, which have one fault: each is the likeliest for those left.

    `peers` are the programs of the same sort, valid or invalid, that the parser got right.
    """
    found: list[Bug] = []
    while failed and len(found) < _MAX_BUGS:
        bug = (
            _wrong_grammar(failed, coverage)
            or _end_of_file(failed, peers)
            or _lenient_rule(failed, peers, coverage)
            or _most_suspect_point(failed, peers, coverage)
        )
        found.append(bug)
        explained = {trial.case.text for trial in bug.trials}
        failed = [trial for trial in failed if trial.case.text not in explained]
    if failed:
        found.append(Bug(tr(_OTHERS), failed, shows=lambda sentence: False))
    return found


def _showing(shows: Callable[[Word], bool], failed: list[Trial]) -> list[Trial]:
    return [trial for trial in failed if shows(trial.case.sentence)]


def _wrong_grammar(failed: list[Trial], coverage: Coverage) -> Bug | None:
    """The bug of a parser that is true to its grammar, where that grammar is not C★."""

    def differs(sentence: Word) -> bool:
        return coverage.accepts(sentence) != table_accepts(sentence)

    first = failed[0]
    if first.fault not in (Fault.ACCEPTS, Fault.REFUSES) or not differs(first.case.sentence):
        return None
    return Bug(tr(_THE_GRAMMAR), _showing(differs, failed), shows=differs)


def _end_of_file(failed: list[Trial], peers: list[Case]) -> Bug | None:
    """The bug of a parser that stops before the end of the file, or that does not stop there."""
    if failed[0].fault == Fault.ACCEPTS:
        accepted = _showing(_goes_on_after_a_declaration, failed)
        refused = [case for case in peers if _goes_on_after_a_declaration(case.sentence)]
        if len(accepted) > len(refused):
            trials = accepted + _showing(_fails_at_once, failed)
            return Bug(tr(_END_NOT_CHECKED), trials, shows=_goes_on_after_a_program)
    elif len(failed) > 1 and _showing(_ends_too_soon, failed) == failed:
        return Bug(tr(_END_NOT_EXPECTED), failed, shows=_ends_too_soon)
    return None


def _goes_on_after_a_program(sentence: Word) -> bool:
    """Whether all that comes before the error is a whole program, be it the empty one."""
    stop = ll1_table().reach(sentence)
    return stop < len(sentence) and table_accepts((*sentence[:stop], tokens.EOF))


def _goes_on_after_a_declaration(sentence: Word) -> bool:
    return _goes_on_after_a_program(sentence) and not _fails_at_once(sentence)


def _fails_at_once(sentence: Word) -> bool:
    return ll1_table().reach(sentence) == 0


def _ends_too_soon(sentence: Word) -> bool:
    return ll1_table().reach(sentence) == len(sentence) - 1


def _lenient_rule(failed: list[Trial], peers: list[Case], coverage: Coverage) -> Bug | None:
    """For a parser that accepts too much, the change to a rule that would do the same."""
    if failed[0].fault != Fault.ACCEPTS:
        return None
    changes = leniency.likeliest(
        coverage,
        accepted=[trial.case.edit for trial in failed if trial.case.edit],
        refused=[case.edit for case in peers if case.edit],
    )
    if not changes:
        return None
    return Bug(
        cause=str(changes[0]),
        trials=_showing(changes[0].accepts, failed),
        point=changes[0].point,
        suspects=frozenset(change.point.rule.head for change in changes),
        shows=changes[0].accepts,
    )


def _most_suspect_point(failed: list[Trial], peers: list[Case], coverage: Coverage) -> Bug:
    """The point of the grammar that best tells the failures from the passes."""
    failures = Counter(point for trial in failed for point in coverage.points(trial.case.sentence))
    passes = Counter(point for case in peers for point in coverage.points(case.sentence))
    weight = _WEIGHT_OF_A_REFUSAL if failed[0].fault == Fault.ACCEPTS else _WEIGHT_OF_A_PASS
    scores = {point: suspiciousness(failures[point], passes[point], weight) for point in failures}

    def rank(point: GrammarPoint) -> tuple[float, bool, tuple[str, ...]]:
        is_general = not (point.expansion or point.lookahead or point.follower)
        return scores[point], is_general, point.sort_key()

    best = max(scores, key=rank)

    def shows(sentence: Word) -> bool:
        return best in coverage.points(sentence)

    return Bug(
        cause=str(best),
        trials=_showing(shows, failed),
        point=best,
        suspects=frozenset(point.rule.head for point in scores if scores[point] == scores[best]),
        shows=shows,
    )
