"""Applying fixes to a text, in rounds. A round that would bring a new error is dropped."""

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
    stages: frozenset[Stage] = frozenset()  # the stages in which a fix was made


def apply(text: str, fixes: Iterable[Fix], gap: int = 0) -> str:
    """The text after the fixes. A fix within `gap` characters of an earlier one is left out."""
    edits = sorted(_compatible_edits(fixes, gap), key=lambda edit: (edit.span.start, edit.span.end))
    pieces, done = [], 0
    for span, replacement in edits:
        pieces += [text[done : span.start], replacement]
        done = span.end
    return "".join(pieces) + text[done:]


def _compatible_edits(fixes: Iterable[Fix], gap: int) -> list[Edit]:
    """The edits of each fix that keeps clear of the earlier ones. A fix is taken whole, or not."""
    chosen: list[Edit] = []
    taken: list[tuple[int, int]] = []  # the spans of the chosen edits, sorted
    made: set[Edit] = set()
    for fix in dict.fromkeys(fixes):
        edits = [edit for edit in fix.edits if not (isinstance(edit, SharedEdit) and edit in made)]
        if any(_overlaps(taken, span.start - gap, span.end + gap) for span, _ in edits):
            continue
        chosen += edits
        made.update(edits)
        for span, _ in edits:
            insort(taken, (span.start, span.end))
    return chosen


def _overlaps(taken: list[tuple[int, int]], start: int, end: int) -> bool:
    index = bisect_left(taken, (start, end))
    neighbours = taken[max(index - 1, 0) : index + 1]
    return any(start < other_end and other_start < end for other_start, other_end in neighbours)


def _by_stage(found: Iterable[Diagnostic], unsafe: bool) -> dict[Stage, list[Fix]]:
    """The fixes that may be applied, in the order in which to try them."""
    stages: dict[Stage, list[Fix]] = {stage: [] for stage in Stage}
    for one in found:
        fix = next((fix for fix in one.fixes if fix.certain or (unsafe and fix.unsafe)), None)
        if fix is not None:
            stage = Stage.WARNINGS if one.severity == "warning" else one.stage
            # Fixes that make the same edits are one, whatever their errors say.
            stages[stage].append(Fix("", fix.edits, certain=True))
    return stages


def _errors_in_c(found: Iterable[Diagnostic]) -> list[Diagnostic]:
    """The errors that are errors in C too, and not just outside the dialect."""
    return [one for one in found if one.severity == "error" and one.category != "subset"]


def _new_error(before: Iterable[Diagnostic], after: Iterable[Diagnostic]) -> Diagnostic | None:
    """An error in C that a round has brought, if there is one."""
    old, new = _errors_in_c(before), _errors_in_c(after)
    # Lines move, and a message may name a type, so errors are compared by their codes.
    added_codes = Counter(error.code for error in new) - Counter(error.code for error in old)
    candidates = [error for error in new if error.code in added_codes]
    if not candidates:
        return None
    old_messages = {error.message for error in old}
    unheard = [error for error in candidates if error.message not in old_messages]
    return (unheard or candidates)[0]


def mend(text: str, found: Sequence[Diagnostic], diagnose: Diagnose, *, unsafe: bool) -> Mended:
    """Apply every certain fix, and the unsafe ones if asked, to a text with these diagnostics.

    Each round applies the fixes of one stage: the first that changes the text without bringing
    an error in C, whatever its fixes claim.
    """
    stages: set[Stage] = set()
    for _ in range(_MAX_ROUNDS):
        refused = None
        for stage, fixes in _by_stage(found, unsafe).items():
            # The fix of a syntax error depends on its neighbours, so those must not change with it.
            new_text = apply(text, fixes, gap=1 if stage is Stage.SLIPS else 0)
            if new_text == text:
                continue
            left = diagnose(new_text)
            error = _new_error(found, left)
            if error is None:
                text, found = new_text, left
                stages.add(stage)
                break
            refused = refused or error
        else:
            break  # no stage has anything more to do
    return Mended(text, found, refused, frozenset(stages))
