"""What the server may ask of a document, whether it is a program or a grammar."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from lsprotocol import types

from cstar.diagnostics.record import Diagnostic
from cstar.source import Source


class Entry(NamedTuple):
    """Something that a text declares. `name` is the span of its name, and `whole` holds that."""

    title: str
    detail: str
    kind: types.SymbolKind
    name: tuple[int, int]
    whole: tuple[int, int]
    source: Source
    inside: Sequence["Entry"] = ()


class View(ABC):
    """What is known of one version of a document."""

    diagnostics: Sequence[Diagnostic] = ()

    @abstractmethod
    def outline(self) -> Iterator[Entry]:
        """What it declares."""

    @abstractmethod
    def describe(self, offset: int) -> str | None:
        """Some lines on the name at an offset."""

    @abstractmethod
    def definition(self, offset: int) -> Entry | None:
        """Where the name at an offset is declared."""
