"""Users' text made safe to show: in a message, on a terminal, in a graph."""

import unicodedata
from collections.abc import Iterable

# Unicode's categories of controls, formats, non-characters and line breaks.
_INVISIBLE = frozenset({"Cc", "Cf", "Cs", "Co", "Cn", "Zl", "Zp"})
_COMBINING = ("Mn", "Me")  # marks, such as accents, that are drawn over the character before
_WIDE = ("W", "F")
_MAX_LINES = 30


def escape(character: str) -> str:
    """A character as the escape that C and Python both read."""
    code = ord(character)
    if code < 0x80:
        return f"\\x{code:02x}"
    return f"\\u{code:04x}" if code <= 0xFFFF else f"\\U{code:08x}"


def printable(text: str, keep: str = "") -> str:
    """The text with control and invisible characters escaped, but for those in `keep`."""
    if text.isprintable():
        return text
    hidden = {c for c in set(text) if c not in keep and unicodedata.category(c) in _INVISIBLE}
    return text.translate({ord(c): escape(c) for c in hidden})


def width(text: str) -> int:
    """How many terminal cells a printable text takes."""
    if text.isascii():
        return len(text)
    return sum(map(_character_width, text))


def _character_width(character: str) -> int:
    if unicodedata.category(character) in _COMBINING:
        return 0
    return 2 if unicodedata.east_asian_width(character) in _WIDE else 1


def shorten(text: str, limit: int = 40) -> str:
    """The text, cut with an ellipsis if it is longer than the limit."""
    return text if len(text) <= limit else text[: limit - 3] + "..."


def quote(text: str) -> str:
    """A piece of a user's file, as a message quotes it."""
    return f"`{printable(shorten(text))}`"


def one_of(words: list[str], conjunction: str = "or") -> str:
    """Words listed as in a sentence: `a, b or c`."""
    if len(words) == 1:
        return words[0]
    return f"{', '.join(words[:-1])} {conjunction} {words[-1]}"


def count(number: int, noun: str) -> str:
    """A number with its noun: `1 file`, `2 files`."""
    return f"{number:,} {noun}" + ("" if number == 1 else "s")


def dot_string(text: str) -> str:
    """A Graphviz string that shows the text as it is."""
    special = str.maketrans({"\\": "\\\\", '"': '\\"', "&": "&amp;"})
    return f'"{printable(shorten(text, 200)).translate(special)}"'


def on_lines(numbers: Iterable[int]) -> str:
    """Line numbers in words: `line 3`, or `lines 3, 5 and 8`. A long list is cut short."""
    lines = [str(number) for number in dict.fromkeys(numbers)]
    if len(lines) > _MAX_LINES:
        lines[_MAX_LINES - 1 :] = [f"{len(lines) - _MAX_LINES + 1:,} others"]
    return f"line {lines[0]}" if len(lines) == 1 else f"lines {one_of(lines, 'and')}"
