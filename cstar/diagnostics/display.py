"""Users' text made safe to show: in a message, on a terminal, in a graph."""

import unicodedata
from collections.abc import Iterable, Sequence

from cstar.language import tr, tr_later, tr_plural

# Unicode's categories of controls, formats, non-characters and line breaks.
_INVISIBLE = frozenset({"Cc", "Cf", "Cs", "Co", "Cn", "Zl", "Zp"})
_COMBINING = ("Mn", "Me")  # marks, such as accents, that are drawn over the character before
_WIDE = ("W", "F")
_MAX_LINES = 30
# What the C library says of the commonest failures. Python has it in English on any system.
_SYSTEM_ERRORS = (
    tr_later("No such file or directory"),
    tr_later("Permission denied"),
    tr_later("Operation not permitted"),
    tr_later("Is a directory"),
    tr_later("Not a directory"),
    tr_later("File exists"),
    tr_later("File name too long"),
    tr_later("File too large"),
    tr_later("Read-only file system"),
    tr_later("No space left on device"),
    tr_later("Disk quota exceeded"),
    tr_later("Too many levels of symbolic links"),
    tr_later("Exec format error"),
    tr_later("Invalid argument"),
    tr_later("Input/output error"),
)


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


def one_of(words: Sequence[str]) -> str:
    """Words listed as a choice: `a, b or c`."""
    if len(words) == 1:
        return words[0]
    return tr("{others} or {last}", others=", ".join(words[:-1]), last=words[-1])


def all_of(words: Sequence[str]) -> str:
    """Words listed together: `a, b and c`."""
    if len(words) == 1:
        return words[0]
    return tr("{others} and {last}", others=", ".join(words[:-1]), last=words[-1])


def at_most(limit: int, words: Sequence[str]) -> Sequence[str]:
    """A list of words cut to a length. If it is cut, its last item counts the rest: `3 others`."""
    if len(words) <= limit:
        return words
    shown = words[: limit - 1]
    return [*shown, tr_plural("{n:,} other", "{n:,} others", len(words) - len(shown))]


def reason_for(error: OSError) -> str:
    """Why the system refused, as in `Permission denied`."""
    reason = error.strerror or str(error)
    return tr(reason) if reason in _SYSTEM_ERRORS else reason


def dot_string(text: str) -> str:
    """A Graphviz string that shows the text as it is."""
    special = str.maketrans({"\\": "\\\\", '"': '\\"', "&": "&amp;"})
    return f'"{printable(shorten(text, 200)).translate(special)}"'


def on_lines(numbers: Iterable[int]) -> str:
    """Line numbers in words: `line 3`, or `lines 3, 5 and 8`. A long list is cut short."""
    lines = at_most(_MAX_LINES, [str(number) for number in dict.fromkeys(numbers)])
    return tr_plural("line {numbers}", "lines {numbers}", len(lines), numbers=all_of(lines))
