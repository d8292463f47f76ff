"""From a parser's verdicts to its likely bugs: one for each cause."""

from collections import defaultdict
from collections.abc import Iterator

import cstar
from cstar.grammar.symbols import Word
from cstar.lab.testing.blaming import blame_grammar
from cstar.lab.testing.bug import Bug
from cstar.lab.testing.case import Case
from cstar.lab.testing.coverage import Coverage
from cstar.lab.testing.running import Fault
from cstar.lab.testing.trials import Trial
from cstar.language import tr, tr_later
from cstar.syntax import tokens

_THE_COMMAND = tr_later("the command itself, or its exit status: it does so on every such program")
_ALWAYS_ZERO = tr_later(
    "it exits with 0 on a syntax error. Make it exit with 1, or give some words of its error "
    "message to --refuses-with"
)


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
            failed = _attach_near_misses(failed, found)
        if not failed:
            continue
        for bug in _explain(failed, passed, coverage):
            if same := next((known for known in found if _are_one(known, bug)), None):
                same.absorb(bug.trials)
            else:
                found.append(bug)
    return sorted(found, key=lambda bug: (bool(bug.decision), -len(bug.trials)))


def _attach_near_misses(accepted: list[Trial], known: list[Bug]) -> list[Trial]:
    """Give each accepted near miss to the bug that refuses its original. Returns the others.

    A rule with a wrong symbol refuses a valid program, and accepts a near miss made from it.
    """
    bug_of = {trial.case.sentence: bug for bug in known for trial in bug.trials}
    others = []
    for trial in accepted:
        bug = bug_of.get(trial.case.edit.original) if trial.case.edit else None
        if bug and bug.example.fault == Fault.REFUSES:
            bug.absorb([trial])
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
    peers = [case for case in passed if case.is_generated and case.is_valid in sorts]
    fault = failed[0].fault
    # One pass is allowed, since a parser that does not work may still get the empty file right.
    fails_on_everything = len(peers) <= 1 and len(failed) > 2
    if fails_on_everything and fault != Fault.MISREADS:
        cause = _ALWAYS_ZERO if fault == Fault.ACCEPTS else _THE_COMMAND
        yield Bug(tr(cause), sorted(failed, key=lambda trial: bool(trial.case.decision)))
        return
    unexplained = [trial for trial in failed if trial.case.is_generated and not trial.cause]
    in_grammar = blame_grammar(unexplained, peers, coverage)
    for trial in failed:
        if trial.cause:
            yield Bug(trial.cause, [trial])
        elif trial.case.subject:
            if known := _bug_behind(trial.case, in_grammar):
                known.absorb([trial])
            else:
                yield Bug(tr(trial.case.subject), [trial])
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
