"""From a parser's verdicts to its likely bugs: one report for each."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from typing import NamedTuple

import cstar
from cstar.grammar.symbols import Word
from cstar.lab.testing import leniency
from cstar.lab.testing.case import Case, ll1_table, table_accepts
from cstar.lab.testing.coverage import Coverage, GrammarPoint
from cstar.lab.testing.running import Fault
from cstar.lab.testing.trials import Trial
from cstar.syntax import tokens

_MAX_REPORTS = 10
_OTHERS = "several more: mend the others first"
_THE_COMMAND = "the command itself, or its exit status: it does so on every such program"
ALWAYS_ZERO = (
    "it exits with 0 on a syntax error. Make it exit with 1, or give some words of its error "
    "message to --refuses-with"
)
_END_NOT_CHECKED = (
    "it does not check the end of the file. After the last declaration, the next token must be "
    "SYM_EOF"
)
_END_NOT_EXPECTED = "the file ends too soon, and a loop or an index goes past SYM_EOF"
_THE_GRAMMAR = "your grammar, which gives the same verdict: see `cstar grammar compare`"


class Bug(NamedTuple):
    """Failures that seem to have one cause. The first is the smallest."""

    cause: str
    trials: list[Trial]
    point: GrammarPoint | None = None
    suspects: frozenset[str] = frozenset()  # the non-terminals that are as likely as the point's
    shows: Callable[[Word], bool] = lambda sentence: True  # whether a sentence could show this bug

    @property
    def decision(self) -> str | None:
        """Why the bug counts only under `--strict`, if it rests on one of our decisions."""
        return self.trials[0].case.decision


def bugs(trials: list[Trial], coverage: Coverage) -> list[Bug]:
    """The failures, grouped by cause in a grammar. Those that rest on our decisions come last."""
    passed = [trial.case for trial in trials if trial.fault is None]
    by_fault: dict[Fault, list[Trial]] = defaultdict(list)
    for trial in trials:
        if trial.fault is not None:
            by_fault[trial.fault].append(trial)
    found: list[Bug] = []
    for fault in sorted(by_fault, key=lambda fault: (fault == Fault.ACCEPTS, fault)):
        failed = by_fault[fault]
        if fault == Fault.ACCEPTS:
            failed = _not_mirroring(found, failed)
        for bug in _explain(failed, passed, coverage) if failed else ():
            if same := next((known for known in found if _are_one(known, bug)), None):
                same.trials.extend(bug.trials)
            else:
                found.append(bug)
    return sorted(found, key=lambda bug: (bool(bug.decision), -len(bug.trials)))


def _not_mirroring(known: list[Bug], accepted: list[Trial]) -> list[Trial]:
    """The accepted near misses that remain once the known bugs have taken their own.

    A wrong rule often refuses a valid program, and accepts the near miss that is made from it.
    """
    bug_of = {trial.case.sentence: bug for bug in known for trial in bug.trials}
    others = []
    for trial in accepted:
        bug = bug_of.get(trial.case.edit.original) if trial.case.edit else None
        if bug and bug.trials[0].fault == Fault.REFUSES:
            bug.trials.append(trial)
        else:
            others.append(trial)
    return others


def _are_one(bug: Bug, other: Bug) -> bool:
    share_a_cause = bug.cause == other.cause or not bug.suspects.isdisjoint(other.suspects)
    return share_a_cause and bug.decision == other.decision


def _explain(failed: list[Trial], passed: list[Case], coverage: Coverage) -> Iterator[Bug]:
    """The bugs behind some failures, which all have the same fault."""
    # They are compared with the passes of their own sort: valid programs, or invalid ones.
    sorts = {trial.case.is_valid for trial in failed}
    peers = [case for case in passed if case.sentence and case.is_valid in sorts]
    fault = failed[0].fault
    if len(peers) < 2 and len(failed) > 2 and fault != Fault.MISREADS:
        cause = ALWAYS_ZERO if fault == Fault.ACCEPTS else _THE_COMMAND
        yield Bug(cause, sorted(failed, key=lambda trial: bool(trial.case.decision)))
        return
    unexplained = [trial for trial in failed if trial.case.sentence and not trial.cause]
    in_grammar = _blame_grammar(unexplained, peers, coverage)
    for trial in failed:
        if trial.cause:
            yield Bug(trial.cause, [trial])
        elif not trial.case.sentence:
            # A corner case may fail only because it uses a rule that is wrong.
            if known := _bug_behind(trial.case, in_grammar):
                known.trials.append(trial)
            else:
                yield Bug(str(trial.case.subject), [trial])
    yield from in_grammar


def _bug_behind(corner_case: Case, in_grammar: list[Bug]) -> Bug | None:
    """The bug in a rule that is enough to explain why a corner case fails."""
    if corner_case.decision:
        return None
    try:
        sentence = _sentence_in(corner_case.text)
        return next((bug for bug in in_grammar if bug.shows(sentence)), None)
    except cstar.CStarError:  # too long a program for an ambiguous grammar
        return None


def _sentence_in(text: str) -> Word:
    """The kinds of a text's tokens. A lexical error is one token, and the last but SYM_EOF."""
    try:
        return tuple(token.kind for token in cstar.tokenize(text))
    except cstar.CStarError as error:
        *before, end = _sentence_in(text[: error.diagnostics[0].start])
        return (*before, tokens.INVALID, end)


def _blame_grammar(failed: list[Trial], peers: list[Case], coverage: Coverage) -> list[Bug]:
    """Bugs in the rules that explain some failures: each is the likeliest for those left."""
    found: list[Bug] = []
    while failed and len(found) < _MAX_REPORTS:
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
        found.append(Bug(_OTHERS, failed, shows=lambda sentence: False))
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
    return Bug(_THE_GRAMMAR, _showing(differs, failed), shows=differs)


def _end_of_file(failed: list[Trial], peers: list[Case]) -> Bug | None:
    """The bug of a parser that stops before the end of the file, or that does not stop there."""
    if failed[0].fault == Fault.ACCEPTS:
        accepted = _showing(_goes_on_after_a_program, failed)
        refused = [case for case in peers if _goes_on_after_a_program(case.sentence)]
        if len(accepted) > len(refused):
            return Bug(_END_NOT_CHECKED, accepted, shows=_goes_on_after_a_program)
    elif len(failed) > 1 and _showing(_ends_too_soon, failed) == failed:
        return Bug(_END_NOT_EXPECTED, failed, shows=_ends_too_soon)
    return None


def _goes_on_after_a_program(sentence: Word) -> bool:
    """Whether the parser stops just after one or more whole declarations."""
    stop = ll1_table().reach(sentence)
    return 0 < stop < len(sentence) and table_accepts((*sentence[:stop], tokens.EOF))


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
    # A wrong rule fails all the valid programs that use it, but lets only some near misses by.
    weight = 0.02 if failed[0].fault == Fault.ACCEPTS else 10
    scores = {point: n * n / (n + weight * passes[point]) for point, n in failures.items()}

    def rank(point: GrammarPoint) -> tuple[float, bool, str]:
        is_general = not (point.expansion or point.lookahead or point.follower)
        return scores[point], is_general, str(point)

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
