"""The difference between two texts, as `git apply` and `patch -p0` read it."""

import os
import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

_CONTEXT = 3  # unchanged lines that are shown around a change
_MAX_PAIRS = 250_000  # of lines that difflib may compare, since its search is quadratic
_LINE = re.compile(rb"[^\n]*\n|[^\n]+")
_NEEDS_ESCAPE = re.compile(rb'[\x00-\x1f"\\\x7f]')


class _Change(NamedTuple):
    """A slice of the old lines, and the slice of the new ones that takes its place."""

    old_start: int
    old_end: int
    new_start: int
    new_end: int


def unified(name: str, old: bytes, new: bytes) -> bytes:
    """A unified diff of a file's bytes. It is empty if they are the same."""
    before, after = _LINE.findall(old), _LINE.findall(new)
    hunks: list[list[_Change]] = []
    last_end = 0
    for change in _changes(before, after):
        if not hunks or change.old_start - last_end > 2 * _CONTEXT:
            hunks.append([])
        hunks[-1].append(change)
        last_end = change.old_end
    if not hunks:
        return b""
    path = _path_in_header(name)
    lines = [b"--- %b\n" % path, b"+++ %b\n" % path]
    for hunk in hunks:
        for line in _hunk_lines(hunk, before, after):
            lines.append(line)
            if not line.endswith(b"\n"):
                lines.append(b"\n\\ No newline at end of file\n")
    return b"".join(lines)


def _path_in_header(name: str) -> bytes:
    """A file's name, as both tools read it: in C's quotes if need be, and with no `./` for git."""
    path = os.fsencode(re.sub(r"^(\./+)+", "", name.replace(os.sep, "/")))
    if _NEEDS_ESCAPE.search(path) or path.strip(b" ") != path:
        return b'"%b"' % _NEEDS_ESCAPE.sub(lambda match: b"\\%03o" % ord(match[0]), path)
    # A name may hold spaces if a tab shows where it ends.
    return path + b"\t" if b" " in path else path


def _hunk_lines(changes: list[_Change], before: list[bytes], after: list[bytes]) -> Iterator[bytes]:
    first, last = changes[0], changes[-1]
    above = min(_CONTEXT, first.old_start)
    below = min(_CONTEXT, len(before) - last.old_end)
    old_range = _line_range(first.old_start - above, last.old_end + below)
    new_range = _line_range(first.new_start - above, last.new_end + below)
    yield b"@@ -%b +%b @@\n" % (old_range, new_range)
    done = first.old_start - above
    for change in changes:
        yield from (b" " + line for line in before[done : change.old_start])
        yield from (b"-" + line for line in before[change.old_start : change.old_end])
        yield from (b"+" + line for line in after[change.new_start : change.new_end])
        done = change.old_end
    yield from (b" " + line for line in before[done : done + below])


def _line_range(start: int, end: int) -> bytes:
    """A slice as `first line,length`. Lines count from 1; an empty slice names the line before."""
    first_line = start + 1 if end > start else start
    return b"%d,%d" % (first_line, end - start)


def _changes(before: Sequence[bytes], after: Sequence[bytes]) -> Iterator[_Change]:
    """The changes, in order. To save time, difflib sees only the stretches between anchors."""
    old_start = new_start = 0
    for old_end, new_end in [*_anchors(before, after), (len(before), len(after))]:
        old, new = before[old_start:old_end], after[new_start:new_end]
        if old != new and len(old) * len(new) > _MAX_PAIRS:
            yield _Change(old_start, old_end, new_start, new_end)
        elif old != new:
            matcher = SequenceMatcher(None, old, new, autojunk=False)
            for tag, i1, i2, j1, j2 in matcher.get_opcodes():
                if tag != "equal":
                    yield _Change(old_start + i1, old_start + i2, new_start + j1, new_start + j2)
        old_start, new_start = old_end + 1, new_end + 1


def _anchors(before: Sequence[bytes], after: Sequence[bytes]) -> list[tuple[int, int]]:
    """The old and new indices of lines that occur once on each side, and in the same order."""
    old_counts, new_counts = Counter(before), Counter(after)
    new_index = {line: index for index, line in enumerate(after)}
    old_index = {
        new_index[line]: index
        for index, line in enumerate(before)
        if old_counts[line] == new_counts[line] == 1
    }
    return [(old_index[index], index) for index in _longest_increasing(list(old_index))]


def _longest_increasing(numbers: list[int]) -> list[int]:
    """A longest increasing subsequence of distinct numbers, found by patience sorting."""
    ends: list[int] = []  # `ends[n]` is the least number that ends a subsequence of length n + 1
    previous: dict[int, int] = {}
    for number in numbers:
        length = bisect_left(ends, number)
        if length > 0:
            previous[number] = ends[length - 1]
        if length == len(ends):
            ends.append(number)
        else:
            ends[length] = number
    backwards = ends[-1:]
    while backwards and backwards[-1] in previous:
        backwards.append(previous[backwards[-1]])
    return backwards[::-1]
