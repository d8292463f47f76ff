"""Finding the comments in a piece of C."""

import re
from collections.abc import Iterator

from cstar.syntax.comments import COMMENT

_QUOTED_OR_COMMENT = rf"""(?s)"(?:[^"\\\r\n]|\\.)*"|'(?:[^'\\\r\n]|\\.)*'|[ ]?({COMMENT})"""


def comment_spans(text: str, start: int, end: int) -> Iterator[tuple[int, int]]:
    """The offsets of the comments in a part of a text."""
    matches = re.compile(_QUOTED_OR_COMMENT).finditer(text, start, end)
    return (found.span(1) for found in matches if found[1])


def comments_in(text: str) -> list[str]:
    """The comments in a text."""
    return [text[start:end] for start, end in comment_spans(text, 0, len(text))]


def without_comments(text: str, replacement: str = " ") -> str:
    """A text without its comments, or the space before each."""
    return re.sub(_QUOTED_OR_COMMENT, lambda found: replacement if found[1] else found[0], text)
