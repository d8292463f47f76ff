"""The standard headers of C17, known by their names alone. The names are in headers.txt."""

import re
from collections.abc import Iterable, Mapping
from functools import cache
from itertools import product
from pathlib import Path
from typing import NamedTuple

# Where several headers have a name, these are the ones to advise.
_COMMONEST = ("stdlib.h", "stdio.h", "stdint.h", "string.h", "math.h", "time.h", "wchar.h")


class Standard(NamedTuple):
    """What a name is, as one of the labels of headers.txt, and where it comes from."""

    kind: str
    header: str


@cache
def _sections() -> dict[str, str]:
    text = Path(__file__).with_name("headers.txt").read_text("ascii")
    _, *parts = re.split(r"\n\[(.+)\]", text)
    return dict(zip(parts[::2], parts[1::2], strict=True))


def is_standard(header: str) -> bool:
    """Whether C17 has this header."""
    return header in _sections()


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
