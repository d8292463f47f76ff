"""A file as its top-level declarations: an error or an edit costs only those that it touches."""

from typing import NamedTuple

from cstar.ast import Declaration
from cstar.syntax.incremental import IncrementalParser
from cstar.syntax.parser import Parser
from cstar.syntax.tokens import Tokens


class Parsed(NamedTuple):
    """The declarations that the parser made of the tokens from `first` up to `stop`."""

    first: int
    stop: int
    nodes: list[Declaration]


class TopLevel:
    """What the parser has taken of a file so far, in order."""

    def __init__(self, tokens: Tokens, incremental: IncrementalParser | None = None) -> None:
        self.tokens = tokens
        self.incremental = incremental
        self.parsed: list[Parsed] = []
        self.last_tried = 0  # the first token of the last declaration that was tried

    def declaration(self, parser: Parser) -> list[Declaration]:
        """Parse the next declaration, and keep it."""
        first = self.last_tried = parser.position
        nodes = self.incremental.declaration(parser) if self.incremental else parser.declaration()
        self.parsed.append(Parsed(first, parser.position, nodes))
        return nodes
