"""Applying fixes to a text, in rounds, under one guard."""

from bisect import bisect_left, insort
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from cstar.diagnostics.record import Diagnostic, Edit, Fix, SharedEdit, Stage

# One fix can uncover or overlap another, so fixing takes several rounds.
_MAX_ROUNDS = 30

Diagnose = Callable[[str], Sequence[Diagnostic]]


class Mended(NamedTuple):
    """A text after its fixes, and what is still wrong with it."""

    text: str
    left: Sequence[Diagnostic]
    refused: Diagnostic | None = None  # the error that some more fixes would have brought
    stages: frozenset[Stage] = frozenset()  # those in which a fix was made


def apply(text: str, fixes: Iterable[Fix], gap: int = 0) -> str:
    """The text after the fixes. One that comes within `gap` of an earlier one is left out."""
    taken: list[tuple[int, int]] = []
    chosen: list[Edit] = []
    shared: set[Edit] = set()
    for fix in dict.fromkeys(fixes):
        edits = [
            edit for edit in fix.edits if not (isinstance(edit, SharedEdit) and edit in shared)
        ]
        if not any(_overlaps(taken, edit.span.start - gap, edit.span.end + gap) for edit in edits):
            chosen += edits
            shared.update(edits)
            for edit in edits:
                insort(taken, (edit.span.start, edit.span.end))
    pieces, done = [], 0
    for span, new in sorted(chosen, key=lambda edit: (edit.span.start, edit.span.end)):
        pieces += [text[done : span.start], new]
        done = span.end
    return "".join(pieces) + text[done:]


def _overlaps(taken: list[tuple[int, int]], start: int, end: int) -> bool:
    at = bisect_left(taken, (start, end))
    return any(start < stop and first < end for first, stop in taken[max(at - 1, 0) : at + 1])


def _by_stage(found: Iterable[Diagnostic], unsafe: bool) -> dict[Stage, list[Fix]]:
    """The fixes that may be applied, in the order in which to try them."""
    stages: dict[Stage, list[Fix]] = {stage: [] for stage in Stage}
    for one in found:
        fix = next((fix for fix in one.fixes if fix.certain or (unsafe and fix.unsafe)), None)
        if fix is not None:
            stage = Stage.WARNINGS if one.severity == "warning" else one.stage
            # Fixes that make the same edits are one, whatever their errors say.
            stages[stage].append(Fix("", fix.edits, True))
    return stages


def _mistakes(found: Iterable[Diagnostic]) -> list[Diagnostic]:
    return [one for one in found if one.severity == "error" and one.category != "subset"]


def _new_mistake(before: Iterable[Diagnostic], after: Iterable[Diagnostic]) -> Diagnostic | None:
    """Lines move, and a message may name a type, so errors are compared by their codes."""
    old, new = _mistakes(before), _mistakes(after)
    extra = Counter(one.code for one in new) - Counter(one.code for one in old)
    known = {one.message for one in old}
    fresh = sorted((one for one in new if one.code in extra), key=lambda one: one.message in known)
    return fresh[0] if fresh else None


def mend(text: str, found: Sequence[Diagnostic], diagnose: Diagnose, *, unsafe: bool) -> Mended:
    """Apply every certain fix, and the unsafe ones if asked, to a text with these diagnostics.

    A round that brings a mistake is dropped, whatever its fixes claim.
    """
    refused, done = None, set()
    for _ in range(_MAX_ROUNDS):
        refused = None
        for stage, fixes in _by_stage(found, unsafe).items():
            # The fix of a slip has looked at its neighbours, so those must not change with it.
            new = apply(text, fixes, gap=1 if stage is Stage.SLIPS else 0)
            left = diagnose(new) if new != text else found
            mistake = _new_mistake(found, left)
            refused = refused or mistake
            if new != text and mistake is None:
                text, found = new, left
                done.add(stage)
                break
        else:
            break
    return Mended(text, found, refused, frozenset(done))
