"""From a parser's verdicts to its likely bugs: one report for each, with a shrunk program."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from itertools import islice
from typing import NamedTuple

import cstar
from cstar.lab.testing import leniency
from cstar.lab.testing.coverage import GrammarPoint, coverage_of
from cstar.lab.testing.running import Fault
from cstar.lab.testing.suite import Case, case_of
from cstar.lab.testing.trials import Trial

_MAX_SHRINKS = 25  # runs of the parser that shrinking one program may take
_MAX_REPORTS = 10
_OTHERS = "several more: mend the others first"


class Bug(NamedTuple):
    """Failures that seem to have one cause. The first is the smallest."""

    cause: str
    trials: list[Trial]
    point: GrammarPoint | None = None
    suspects: frozenset[str] = frozenset()  # the non-terminals that are as likely as the point's
    shows: Callable[[Case], bool] = lambda case: True  # whether a program could show this bug

    @property
    def decision(self) -> str | None:
        """Why the bug counts only under `--strict`, if it rests on one of our decisions."""
        return self.trials[0].case.decision


def bugs(trials: list[Trial]) -> list[Bug]:
    """The failures, grouped. Those that rest on our decisions come last."""
    passed = [trial.case for trial in trials if trial.fault is None]
    by_fault: dict[Fault, list[Trial]] = defaultdict(list)
    for trial in trials:
        if trial.fault is not None:
            by_fault[trial.fault].append(trial)
    found: list[Bug] = []
    for fault in sorted(by_fault, key=lambda fault: (fault == Fault.ACCEPTS, fault)):
        for bug in _explain(by_fault[fault], passed):
            # One wrong rule often refuses some programs and accepts others.
            if same := next((known for known in found if _are_one(known, bug)), None):
                same.trials.extend(bug.trials)
            else:
                found.append(bug)
    return sorted(found, key=lambda bug: (bool(bug.decision), -len(bug.trials)))


def _are_one(bug: Bug, other: Bug) -> bool:
    share_a_cause = bug.cause == other.cause or not bug.suspects.isdisjoint(other.suspects)
    return share_a_cause and bug.decision == other.decision


def _explain(failed: list[Trial], passed: list[Case]) -> Iterator[Bug]:
    """The bugs behind some failures, which all have the same fault."""
    # They are compared with the passes of their own sort: valid programs, or invalid ones.
    sorts = {trial.case.is_valid for trial in failed}
    peers = [case for case in passed if case.sentence and case.is_valid in sorts]
    if len(peers) < 2 and len(failed) > 2 and failed[0].fault != Fault.MISREADS:
        cause = "the command itself, or its exit status: it does so on every such program"
        yield Bug(cause, sorted(failed, key=lambda trial: bool(trial.case.decision)))
        return
    unexplained = [trial for trial in failed if trial.case.sentence and not trial.cause]
    in_grammar = _blame_grammar(unexplained, peers)
    for trial in failed:
        if trial.cause:
            yield Bug(trial.cause, [trial])
        elif not trial.case.sentence:
            # A corner case may fail only because it uses a rule that is wrong.
            used = _points_of(trial.case.text)
            if known := next((bug for bug in in_grammar if bug.point in used), None):
                known.trials.append(trial)
            else:
                yield Bug(str(trial.case.subject), [trial])
    yield from in_grammar


def _blame_grammar(failed: list[Trial], peers: list[Case]) -> list[Bug]:
    """Bugs in the rules that explain some failures: each is the likeliest for those left."""
    found: list[Bug] = []
    while failed and len(found) < _MAX_REPORTS:
        bug = _lenient_rule(failed, peers) or _most_suspect_point(failed, peers)
        found.append(bug)
        explained = {trial.case.text for trial in bug.trials}
        failed = [trial for trial in failed if trial.case.text not in explained]
    if failed:
        found.append(Bug(_OTHERS, failed))
    return found


def _lenient_rule(failed: list[Trial], peers: list[Case]) -> Bug | None:
    """For a parser that accepts too much, the change to a rule that would do the same."""
    if failed[0].fault != Fault.ACCEPTS:
        return None
    changes = leniency.likeliest(
        accepted=[trial.case.sentence for trial in failed],
        refused=[case.sentence for case in peers],
    )
    if not changes:
        return None
    accepts = leniency.recognizer(changes[0])
    return Bug(
        cause=str(changes[0]),
        trials=[trial for trial in failed if accepts(trial.case.sentence)],
        point=changes[0].point,
        suspects=frozenset(change.point.rule.head for change in changes),
        shows=lambda case: accepts(case.sentence),
    )


def _most_suspect_point(failed: list[Trial], peers: list[Case]) -> Bug:
    """The point of the grammar that best tells the failures from the passes."""
    failures = Counter(point for trial in failed for point in trial.case.points)
    passes = Counter(point for case in peers for point in case.points)
    # A wrong rule fails all the valid programs that use it, but lets only some near misses by.
    weight = 0.02 if failed[0].fault == Fault.ACCEPTS else 10
    scores = {point: n * n / (n + weight * passes[point]) for point, n in failures.items()}

    def rank(point: GrammarPoint) -> tuple[float, bool, str]:
        is_general = point.expansion is None and point.lookahead is None
        return scores[point], is_general, str(point)

    best = max(scores, key=rank)
    return Bug(
        cause=str(best),
        trials=[trial for trial in failed if best in trial.case.points],
        point=best,
        suspects=frozenset(point.rule.head for point in scores if scores[point] == scores[best]),
        shows=lambda case: best in case.points,
    )


def _points_of(text: str) -> frozenset[GrammarPoint]:
    try:
        sentence = tuple(token.kind for token in cstar.tokenize(text))
    except cstar.CStarError:
        return frozenset()
    return coverage_of(sentence).points


def shrink(bug: Bug, attempt: Callable[[Case], Trial]) -> Trial:
    """A bug's first failure, with tokens taken out for as long as it fails in the same way."""
    best = bug.trials[0]
    if best.fault == Fault.HANGS:
        return best  # each try would take the whole timeout
    tries = _MAX_SHRINKS
    while tries > 0:
        candidates = filter(bug.shows, _smaller(best.case))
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
            smaller = case_of(sentence[:start] + sentence[start + size :])
            if smaller and smaller.is_valid == case.is_valid:
                yield smaller
