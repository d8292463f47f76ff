"""The standard headers of C17, known by their names alone. The names are in headers.txt."""

import os
import re
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from itertools import product
from pathlib import Path
from typing import NamedTuple

# No file has this name, so it stands for text that may declare anything.
SOME_HEADER = ""

# Where several headers have a name, these are the ones to advise.
_COMMONEST = ("stdlib.h", "stdio.h", "stdint.h", "string.h", "math.h", "time.h", "wchar.h")

# Headers of other standards and systems, whose names are one letter away from one of C17.
_OTHER_HEADERS = ("strings.h", "error.h", "utime.h", "times.h", "ctypes.h", "stdfix.h", "thread.h")


class Standard(NamedTuple):
    """What a name is, as one of the labels of headers.txt, and where it comes from."""

    kind: str
    header: str


class UnreadHeaders:
    """The headers that a program includes, and whose text was not read."""

    def __init__(self, paths: Sequence[str] = ()) -> None:
        self.standard = declared_by(paths)  # the names that the standard ones declare
        self.has_unknown_header = not all(map(is_standard, paths))  # which may declare any name


@cache
def _sections() -> dict[str, str]:
    text = Path(__file__).with_name("headers.txt").read_text("ascii")
    _, *parts = re.split(r"\n\[(.+)\]", text)
    return dict(zip(parts[::2], parts[1::2], strict=True))


def is_standard(header: str) -> bool:
    """Whether C17 has this header."""
    return header in _sections()


def meant_by(path: str, is_system: bool) -> str | None:
    """The standard header that an `#include` misspells, if it names no file that can be found."""
    looks_standard = is_system or path.startswith("std")
    if is_standard(path) or path in _OTHER_HEADERS or not looks_standard:
        return None
    written = path.strip().lower()
    candidates = (*_COMMONEST, *_sections())
    exact = (header for header in candidates if header in (written, f"{written}.h"))
    near = (header for header in candidates if _is_one_slip_apart(written, header))
    return next(exact, None) or next(near, None)


def _is_one_slip_apart(one: str, other: str) -> bool:
    """Whether a letter is missing, extra or wrong, or two are swapped."""
    same = len(os.path.commonprefix([one, other]))  # noqa: RUF071 (letters are meant)
    one, other = one[same:], other[same:]
    is_swapped = one[:2] == other[:2][::-1] and one[2:] == other[2:]
    is_extra, is_missing, is_wrong = one[1:] == other, one == other[1:], one[1:] == other[1:]
    return is_swapped or is_extra or is_missing or is_wrong


@cache
def names_of(header: str) -> Mapping[str, Standard]:
    """All that a standard header declares."""
    names: dict[str, Standard] = {}
    for word in _sections()[header].split():
        if word.endswith(":"):
            entry = Standard(word[:-1], header)
        elif entry.kind == "includes":
            names |= names_of(word)
        else:
            # As in a shell, `int{8,16}_t` is `int8_t` and `int16_t`.
            choices = (part.split(",") for part in re.split("[{}]", word))
            names |= dict.fromkeys(map("".join, product(*choices)), entry)
    return names


def declared_by(headers: Iterable[str]) -> dict[str, Standard]:
    """The names of the standard headers among these. The first to have a name gets the credit."""
    names: dict[str, Standard] = {}
    for header in filter(is_standard, dict.fromkeys(headers)):
        for name, entry in names_of(header).items():
            if name not in names or names[name].kind == "usual":
                names[name] = entry
    return names


@cache
def every_name() -> Mapping[str, Standard]:
    """The names of all the standard headers."""
    return declared_by((*_COMMONEST, *_sections()))
