"""The difference between two texts, as `git apply` and `patch -p0` read it."""

import os
import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher

_CONTEXT = 3
_MAX_PAIRS = 250_000  # of lines that difflib may compare, since its search is quadratic

_Change = tuple[int, int, int, int]  # the old lines from one index to another, and the new


def unified(name: str, old: bytes, new: bytes) -> bytes:
    """A unified diff of a file's bytes. It is empty if they are the same."""
    before, after = (re.findall(rb"[^\n]*\n|[^\n]+", data) for data in (old, new))
    hunks: list[list[_Change]] = []
    for change in _changes(before, after):
        if hunks and change[0] - hunks[-1][-1][1] <= 2 * _CONTEXT:
            hunks[-1].append(change)
        else:
            hunks.append([change])
    lines = [line for hunk in hunks for line in _hunk(hunk, before, after)]
    whole = (x if x.endswith(b"\n") else x + b"\n\\ No newline at end of file\n" for x in lines)
    return b"--- %b\n+++ %b\n" % ((_header(name),) * 2) + b"".join(whole) if lines else b""


def _header(name: str) -> bytes:
    """Both tools end a name at a tab, and read one in quotes as C does. git takes no `./`."""
    path = os.fsencode(re.sub(r"^(\./+)+", "", name.replace(os.sep, "/")))
    if re.search(rb'[\x00-\x1f"\\\x7f]|^ | $', path):
        return b'"%b"' % re.sub(rb'[\x00-\x1f"\\\x7f]', lambda m: b"\\%03o" % m[0][0], path)
    return path + b"\t" * (b" " in path)


def _hunk(changes: list[_Change], before: list[bytes], after: list[bytes]) -> Iterator[bytes]:
    lead = min(_CONTEXT, changes[0][0])
    tail = min(_CONTEXT, len(before) - changes[-1][1])
    starts = changes[0][0] - lead, changes[0][2] - lead
    sizes = changes[-1][1] + tail - starts[0], changes[-1][3] + tail - starts[1]
    old, new = (
        b"%d,%d" % (start + bool(size), size) for start, size in zip(starts, sizes, strict=True)
    )
    yield b"@@ -%b +%b @@\n" % (old, new)
    done = starts[0]
    for first, stop, new_first, new_stop in changes:
        yield from (b" " + line for line in before[done:first])
        yield from (b"-" + line for line in before[first:stop])
        yield from (b"+" + line for line in after[new_first:new_stop])
        done = stop
    yield from (b" " + line for line in before[done : done + tail])


def _changes(before: Sequence[bytes], after: Sequence[bytes]) -> Iterator[_Change]:
    """difflib compares the stretches between lines that are unique on both sides."""
    i = j = 0
    for stop, new_stop in [*_anchors(before, after), (len(before), len(after))]:
        old, new = before[i:stop], after[j:new_stop]
        if old != new and len(old) * len(new) > _MAX_PAIRS:
            yield i, stop, j, new_stop
        elif old != new:
            for tag, a, b, c, d in SequenceMatcher(None, old, new, autojunk=False).get_opcodes():
                if tag != "equal":
                    yield i + a, i + b, j + c, j + d
        i, j = stop + 1, new_stop + 1


def _anchors(before: Sequence[bytes], after: Sequence[bytes]) -> list[tuple[int, int]]:
    """The longest run of such lines that is in order on both sides."""
    counts = Counter(before), Counter(after)
    places = {line: j for j, line in enumerate(after) if counts[0][line] == counts[1][line] == 1}
    ends: list[int] = []
    chains: list[tuple[int, int, int]] = []  # each line's two indices, and the entry before it
    lasts: list[int] = []
    for i, line in enumerate(before):
        if line in places:
            length = bisect_left(ends, places[line])
            chains.append((i, places[line], lasts[length - 1] if length else -1))
            ends[length : length + 1], lasts[length : length + 1] = (
                [places[line]],
                [len(chains) - 1],
            )
    found, at = [], lasts[-1] if lasts else -1
    while at >= 0:
        i, j, at = chains[at]
        found.append((i, j))
    return found[::-1]
