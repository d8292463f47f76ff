"""The formats of `printf`, `scanf` and their kin."""

import re
from typing import NamedTuple

from cstar.c.syntax import tree

_RANK_OF_FORMAT = {
    **dict.fromkeys(("printf", "scanf"), 0),
    **dict.fromkeys(("fprintf", "sprintf", "dprintf", "fscanf", "sscanf"), 1),
    "snprintf": 2,
}
_LENGTH = r"(?P<length>hh|ll|[hljztL]?)"
_PRINTED = re.compile(rf"%[-+ #0']*[\d*]*(?:\.[\d*]*)?{_LENGTH}(?P<letter>[diouxXcspnfFeEgGaA%])?")
_SCANNED = re.compile(rf"%\*?\d*{_LENGTH}(?P<letter>[diouxXcspnfFeEgGaA%]|\[\^?.[^]]*])?")


class Conversion(NamedTuple):
    """What takes one argument, such as `%hd`. Its `length`, the `h`, is at an offset `at`."""

    letter: str  # `*` for a width that is given as an argument
    length: str = ""
    at: int = 0

    @property
    def is_integer(self) -> bool:
        """Whether its length says how wide an integer is."""
        return self.letter in "diouxXn"

    @property
    def is_long(self) -> bool:
        """Whether it is for 64 bits."""
        return self.length in ("l", "ll", "j", "z", "t")


def format_argument(call: tree.Call) -> tree.Expression | None:
    """The format, if this calls a function that takes one."""
    rank = _RANK_OF_FORMAT.get(call.callee.text) if isinstance(call.callee, tree.Name) else None
    return call.arguments[rank] if rank is not None and rank < len(call.arguments) else None


def formatted_arguments(call: tree.Call) -> list[tree.Expression]:
    """The arguments that follow the format."""
    format_ = format_argument(call)
    return call.arguments[call.arguments.index(format_) + 1 :] if format_ else []


def is_scanning(call: tree.Node | None) -> bool:
    """Whether this is a call of `scanf`, `fscanf` or `sscanf`."""
    if not isinstance(call, tree.Call) or not isinstance(call.callee, tree.Name):
        return False
    return call.callee.text in ("scanf", "fscanf", "sscanf")


def conversions(literal: str, *, is_scanned: bool) -> list[Conversion] | None:
    """A conversion for each argument that a string asks for. None if one is not of C17."""
    found = []
    for match in (_SCANNED if is_scanned else _PRINTED).finditer(literal):
        letter = match["letter"]
        if letter is None:
            return None
        if letter == "%" or (is_scanned and match[0].startswith("%*")):
            continue
        if not is_scanned:
            found += [Conversion("*")] * match[0].count("*")
        found.append(Conversion(letter[0], match["length"], match.start("length")))
    return found
