"""Applying fixes to a text, and showing the change."""

import difflib
import re
from collections.abc import Callable, Iterable, Iterator

from cstar.diagnostics.record import Diagnostic, Fix

# One fix can uncover or overlap another, so fixing takes several passes.
_MAX_PASSES = 10
_CONTEXT = 3


def apply(text: str, fixes: Iterable[Fix]) -> tuple[str, int]:
    """The text after the fixes, and their number. One that touches another is left out."""
    chosen = []
    covered = -1
    for fix in sorted(fixes, key=lambda fix: fix.edits[0].span.start):
        if fix.edits[0].span.start > covered:
            chosen.append(fix)
            covered = fix.edits[-1].span.end
    pieces, done = [], 0
    for span, new in (edit for fix in chosen for edit in fix.edits):
        pieces += [text[done : span.start], new]
        done = span.end
    return "".join(pieces) + text[done:], len(chosen)


def mend(text: str, diagnose: Callable[[str], Iterable[Diagnostic]]) -> tuple[str, int]:
    """The text after every certain fix, and their number."""
    total = 0
    for _ in range(_MAX_PASSES):
        text, applied = apply(
            text, (f for found in diagnose(text) for f in found.fixes if f.certain)
        )
        total += applied
        if not applied:
            break
    return text, total


def diff(name: str, old: str, new: str) -> str:
    """A unified diff, as `patch -p0` reads it."""
    before, after = (re.findall(r"[^\n]*\n|[^\n]+", text) for text in (old, new))
    if before == after:
        return ""
    if len(before) == len(after):
        lines = [f"--- {name}\n", f"+++ {name}\n", *_hunks(before, after)]
    else:
        lines = list(difflib.unified_diff(before, after, name, name))
    return "".join(x if x.endswith("\n") else x + "\n\\ No newline at end of file\n" for x in lines)


def _hunks(before: list[str], after: list[str]) -> Iterator[str]:
    """Fixes seldom add or remove a line, and then need none of difflib's quadratic search."""
    ranges: list[list[int]] = []
    for index, (old, new) in enumerate(zip(before, after, strict=True)):
        if old != new:
            if not ranges or index - _CONTEXT > ranges[-1][1]:
                ranges.append([max(index - _CONTEXT, 0), 0])
            ranges[-1][1] = min(index + _CONTEXT + 1, len(before))
    for first, stop in ranges:
        yield f"@@ -{first + 1},{stop - first} +{first + 1},{stop - first} @@\n"
        for old, new in zip(before[first:stop], after[first:stop], strict=True):
            yield from [" " + old] if old == new else ["-" + old, "+" + new]
