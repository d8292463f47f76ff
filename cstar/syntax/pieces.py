"""A file as its top-level declarations: a slip or an edit costs only those that it touches."""

from typing import NamedTuple

from cstar.ast import Declaration, Function
from cstar.syntax import tokens as t
from cstar.syntax.cursor import MismatchError
from cstar.syntax.memory import Memory
from cstar.syntax.parser import Parser
from cstar.syntax.tokens import Tokens

_STARTS = (t.UINT64, t.VOID, t.EXTERN)
_MAX_FAILURES = 50  # after which the rest of the file is one gap


class Piece(NamedTuple):
    """What the parser made of the tokens from `first` up to `stop`."""

    first: int
    stop: int
    nodes: list[Declaration]


class Pieces:
    """`found` are those that the parser has taken, in order."""

    def __init__(self, tokens: Tokens, memory: Memory | None = None) -> None:
        self.tokens, self.memory = tokens, memory
        self.found: list[Piece] = []
        # After `resume`, each stretch in no piece: its start, its stop, and the next piece's index.
        self.gaps: list[tuple[int, int, int]] = []
        self._tried = 0  # the first token of the last declaration that was tried

    def declaration(self, parser: Parser) -> list[Declaration]:
        """Parse one, and keep it."""
        first = self._tried = parser.position
        nodes = (
            self.memory.declaration(parser, self.tokens) if self.memory else parser.declaration()
        )
        self.found.append(Piece(first, parser.position, nodes))
        return nodes

    def resume(self, parser: Parser) -> None:
        """After a failure, go on from each next line that surely starts a top-level declaration."""
        kinds, gap = self.tokens.kinds, self._tried
        top = self.found[0].first if self.found else gap
        index, depth, failures = gap, 0, 0
        while kinds[index] != t.EOF and failures < _MAX_FAILURES:
            if gap < 0 or (index > gap and kinds[index] in _STARTS and self._starts_line(index)):
                parser.go_to(index)
                try:
                    node = self.declaration(parser)[0]
                    if gap < 0 or depth <= 0 or (isinstance(node, Function) and node.body):
                        index, gap, depth = parser.position, -1, 0
                        continue
                    self.found.pop()  # it may be a local variable
                except MismatchError:
                    gap, failures = index, failures + 1
            depth += (kinds[index] == t.LBRACE) - (kinds[index] == t.RBRACE)
            index += 1
        starts = [top, *(piece.stop for piece in self.found)]
        stops = [*(piece.first for piece in self.found), len(kinds) - 1]
        self.gaps = [(a, b, i) for i, (a, b) in enumerate(zip(starts, stops, strict=True)) if a < b]

    def _starts_line(self, index: int) -> bool:
        tokens = self.tokens
        return tokens.source.text[tokens.ends[index] - len(tokens.written[index]) - 1] in "\r\n"
