"""A header's include guard. A header is read once anyway, so its guard can be passed over."""

import re

from cstar.syntax.comments import COMMENT

_GAP = rf"(?:\s|{COMMENT})*+"
# `--fix` may put an `#include` before the guard.
_START = rf"""(?:\s|{COMMENT}|#[ \t]*include[ \t]*[<"][^>"\r\n]*+[>"])*+"""
_LINE_END = rf"(?=[ \t]*+(?:{COMMENT}|[\r\n]|\Z))"
_PRAGMA_ONCE = re.compile(rf"{_START}(#[ \t]*pragma[ \t]+once){_LINE_END}")
_IFNDEF = re.compile(
    rf"{_START}(#[ \t]*ifndef[ \t]+(\w++)){_GAP}(#[ \t]*define[ \t]+\2){_LINE_END}"
)
_ENDIF = re.compile(r"(?m)^[ \t]*(#[ \t]*endif)\b")


def without_guard(text: str) -> str:
    """The text with spaces for its `#pragma once`, and its `#ifndef`, `#define` and `#endif`."""
    if pragma := _PRAGMA_ONCE.match(text):
        text = _blank(text, pragma.span(1))
    if (start := _IFNDEF.match(text)) and (ends := list(_ENDIF.finditer(text))):
        text = _blank(text, start.span(1), start.span(3), ends[-1].span(1))
    return text


def _blank(text: str, *spans: tuple[int, int]) -> str:
    for start, end in spans:
        text = text[:start] + " " * (end - start) + text[end:]
    return text
