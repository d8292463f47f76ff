"""From a parser's verdicts to its likely bugs: one report for each, with a shrunk program."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from itertools import islice
from typing import NamedTuple

import cstar
from cstar.lab.testing import leniency
from cstar.lab.testing.coverage import Site, sites
from cstar.lab.testing.suite import Case, case_of
from cstar.lab.testing.trials import ACCEPTS, MISREADS, Trial

_MAX_SHRINKS = 25
_MAX_REPORTS = 10
_OTHERS = "several more: mend the others first"


class Bug(NamedTuple):
    """Failures that seem to have one cause. The first is the smallest."""

    cause: str
    trials: list[Trial]
    site: Site | None = None
    heads: frozenset[str] = frozenset()  # the non-terminals that are as likely as that of the site
    shows: Callable[[Case], bool] = lambda case: True

    @property
    def decision(self) -> str | None:
        """Why it does not count, if it does not."""
        return self.trials[0].case.decision


def bugs(trials: list[Trial]) -> list[Bug]:
    """The failures, grouped. Those that rest on our decisions come last."""
    failed: dict[str | None, list[Trial]] = defaultdict(list)
    for trial in trials:
        failed[trial.fault].append(trial)
    passed = [trial.case for trial in failed.pop(None, [])]
    found: list[Bug] = []
    for fault in sorted(failed, key=lambda fault: (fault == ACCEPTS, fault)):
        for bug in _split(failed[fault], passed):
            # One wrong rule often refuses some programs and accepts others.
            same = (old for old in found if old.cause == bug.cause or old.heads & bug.heads)
            if old := next((old for old in same if old.decision == bug.decision), None):
                old.trials.extend(bug.trials)
            else:
                found.append(bug)
    return sorted(found, key=lambda bug: (bool(bug.decision), -len(bug.trials)))


def _split(failed: list[Trial], passed: list[Case]) -> Iterator[Bug]:
    fault, kinds = failed[0].fault, {trial.case.tree is None for trial in failed}
    peers = [case for case in passed if case.sentence and (case.tree is None) in kinds]
    if len(peers) < 2 < len(failed) and fault != MISREADS:
        cause = "the command itself, or its exit status: it does so on every such program"
        yield Bug(cause, sorted(failed, key=lambda trial: bool(trial.case.decision)))
        return
    left = [trial for trial in failed if trial.case.sentence and not trial.cause]
    blamed: list[Bug] = []
    while left:
        if len(blamed) == _MAX_REPORTS:
            blamed.append(Bug(_OTHERS, left))
            break
        lenient = _lenient_rule(left, peers) if fault == ACCEPTS else None
        blamed.append(lenient or _telling_site(left, peers))
        explained = {*map(id, blamed[-1].trials)}
        left = [trial for trial in left if id(trial) not in explained]
    for trial in failed:
        if trial.cause:
            yield Bug(trial.cause, [trial])
        elif not trial.case.sentence:
            # A corner may fail only because it uses a rule that is wrong.
            used = _used_by(trial.case)
            if home := next((bug for bug in blamed if bug.site in used), None):
                home.trials.append(trial)
            else:
                yield Bug(str(trial.case.subject), [trial])
    yield from blamed


def _lenient_rule(failed: list[Trial], peers: list[Case]) -> Bug | None:
    sentences = [trial.case.sentence for trial in failed]
    if not (changes := leniency.likeliest(sentences, [case.sentence for case in peers])):
        return None
    accepts = leniency.recognizer(changes[0])
    heads = frozenset(change.site.rule.head for change in changes)
    trials = [trial for trial in failed if accepts(trial.case.sentence)]
    return Bug(str(changes[0]), trials, changes[0].site, heads, lambda c: accepts(c.sentence))


def _telling_site(failed: list[Trial], peers: list[Case]) -> Bug:
    """The site that best tells the failures from the passes."""
    counts = Counter(site for trial in failed for site in trial.case.sites)
    cleared = Counter(site for case in peers for site in case.sites)
    # A wrong rule fails all the valid programs that use it, but lets only some near misses by.
    weight = 0.02 if failed[0].fault == ACCEPTS else 10
    scores = {site: n * n / (n + weight * cleared[site]) for site, n in counts.items()}
    site = max(scores, key=lambda site: (scores[site], site.then is None, str(site)))
    heads = frozenset(one.rule.head for one, score in scores.items() if score == scores[site])
    trials = [trial for trial in failed if site in trial.case.sites]
    return Bug(str(site), trials, site, heads, lambda case: site in case.sites)


def _used_by(case: Case) -> frozenset[Site]:
    try:
        return sites(tuple(token.kind for token in cstar.tokenize(case.text)))[1]
    except cstar.CStarError:
        return frozenset()


def shrink(bug: Bug, attempt: Callable[[Case], Trial]) -> Trial:
    """The first failure, with tokens taken out for as long as it fails in the same way."""
    best, tries = bug.trials[0], _MAX_SHRINKS * (bug.trials[0].fault != "hangs")
    while tries:
        for case in islice(filter(bug.shows, _smaller(best.case)), tries):
            tries -= 1
            trial = attempt(case)
            if (trial.fault, trial.cause) == (best.fault, best.cause):
                best = trial
                break
        else:
            break
    return best


def _smaller(case: Case) -> Iterator[Case]:
    sentence = case.sentence
    for size in range(len(sentence) - 1, 0, -1):
        for start in range(len(sentence) - size):
            found = case_of(sentence[:start] + sentence[start + size :])
            if found and (found.tree is None) == (case.tree is None):
                yield found
