"""The part of a refused file that recovery must read: what failed, and what that depends on."""

from typing import NamedTuple

from cstar.c.failures import PartialParse
from cstar.syntax.tokens import Tokens
from cstar.syntax.toplevel import Parsed


class Excerpt(NamedTuple):
    """Some of a file's tokens, and the declarations that are left out of them."""

    stream: Tokens
    left_out: list[Parsed]
    # Recovery must take these as they stand, or its reading may go on past them.
    borders: list[Parsed]


def excerpt(partial: PartialParse) -> Excerpt | None:
    """None if there is nothing to leave out, or if a directive or a splice may reach further."""
    whole, parsed = partial.tokens, partial.parsed
    words = {text for first, stop, _ in partial.failures for text in whole.texts[first:stop]}
    has_splices = whole.written is not whole.texts
    if has_splices or any(word.startswith("#") for word in words):
        return None
    borders: set[int] = set()  # the declarations just before and just after each failure
    for failure in partial.failures:
        around = (failure.parsed_before - 1, failure.parsed_before)
        borders.update(index for index in around if 0 <= index < len(parsed))
    left_out = []
    for index, one in enumerate(parsed):
        is_named = any(node.name in words for node in one.nodes)
        if index > 0 and index not in borders and not is_named:
            left_out.append(one)
    if not left_out:
        return None
    return Excerpt(_without(whole, left_out), left_out, [parsed[index] for index in borders])


def _without(whole: Tokens, left_out: list[Parsed]) -> Tokens:
    stream = Tokens(whole.source, [], [], [])
    starts = [0, *(one.stop for one in left_out)]
    stops = [*(one.first for one in left_out), len(whole)]
    for start, stop in zip(starts, stops, strict=True):
        stream.kinds += whole.kinds[start:stop]
        stream.texts += whole.texts[start:stop]
        stream.ends += whole.ends[start:stop]
    return stream
