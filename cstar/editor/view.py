"""What the server may ask of a document, whether it is a program or a grammar."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from lsprotocol import types

from cstar.diagnostics.record import Diagnostic
from cstar.source import Source


class Declaration(NamedTuple):
    """Something that a text declares: a variable, a function or a non-terminal."""

    name: str
    detail: str
    kind: types.SymbolKind
    name_span: tuple[int, int]
    span: tuple[int, int]
    source: Source
    children: Sequence["Declaration"] = ()


class View(ABC):
    """What is known of one version of a document."""

    diagnostics: Sequence[Diagnostic] = ()

    @abstractmethod
    def outline(self) -> Iterator[Declaration]:
        """The declarations at the top level of the document."""

    @abstractmethod
    def describe(self, offset: int) -> str | None:
        """Some lines on the name at an offset."""

    @abstractmethod
    def definition(self, offset: int) -> Declaration | None:
        """Where the name at an offset is declared."""
