"""A header's include guard. A header is read once anyway, so its guard can be passed over."""

import re

from cstar.syntax.comments import COMMENT

_GAP = rf"(?:\s|{COMMENT})*+"
_LINE_END = rf"(?=[ \t]*+(?:{COMMENT}|[\r\n]|\Z))"
_PRAGMA_ONCE = re.compile(rf"{_GAP}(#[ \t]*pragma[ \t]+once){_LINE_END}")
_IFNDEF = re.compile(rf"{_GAP}(#[ \t]*ifndef[ \t]+(\w++)){_GAP}(#[ \t]*define[ \t]+\2){_LINE_END}")
_ENDIF = re.compile(r"(?m)^[ \t]*(#[ \t]*endif)\b")


def without_guard(text: str) -> str:
    """The text with spaces for its `#pragma once`, or its `#ifndef`, `#define` and `#endif`."""
    directives = []
    if pragma := _PRAGMA_ONCE.match(text):
        directives = [pragma.span(1)]
    elif (start := _IFNDEF.match(text)) and (ends := list(_ENDIF.finditer(text))):
        directives = [start.span(1), start.span(3), ends[-1].span(1)]
    for first, last in directives:
        text = text[:first] + " " * (last - first) + text[last:]
    return text
