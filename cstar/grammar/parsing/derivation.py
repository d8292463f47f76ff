"""A parse tree, kept as its leftmost derivation."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from cstar.diagnostics import outline
from cstar.grammar.model import EMPTY, Grammar, Rule, Word, spell, text_of

# A row that showed all of a long sentence would make the output quadratic.
WINDOW = 16
CUT = "..."


class _Vertex(NamedTuple):
    symbol: str
    lexeme: str
    depth: int
    below: list["_Vertex"]


class Tree:
    """`rules` are those of the leftmost derivation, in order."""

    def __init__(
        self, grammar: Grammar, rules: Sequence[Rule], lexemes: Sequence[str] = ()
    ) -> None:
        self.rules = tuple(rules)
        self._grammar = grammar
        self._vertices: list[_Vertex] = []
        unused, words = iter(rules), iter(lexemes)
        pending: list[tuple[str, _Vertex | None]] = [(grammar.start, None)]
        while pending:
            symbol, parent = pending.pop()
            lexeme = "" if symbol in grammar.alternatives else next(words, "")
            vertex = _Vertex(symbol, lexeme, parent.depth + 1 if parent else 0, [])
            self._vertices.append(vertex)
            if parent:
                parent.below.append(vertex)
            if symbol in grammar.alternatives:
                pending += [(child, vertex) for child in reversed(next(unused).body)]

    def forms(self) -> Iterator[Word]:
        """The sentential forms, each cut to a window around its first non-terminal."""
        done: list[str] = []
        stack = [self._grammar.start]
        yield (self._grammar.start,)
        for rule in self.rules:
            stack[-1:] = reversed(rule.body)
            while stack and stack[-1] not in self._grammar.alternatives:
                done.append(stack.pop())
            yield (*last_few(done), *reversed(last_few(stack)))

    def as_text(self) -> str:
        """The tree, drawn for a terminal."""
        return outline.as_text(self._vertices[0], self._describe)

    @staticmethod
    def as_dot(trees: Sequence["Tree"]) -> str:
        """Some trees of one grammar, side by side in a Graphviz graph."""
        describe = trees[0]._describe if trees else lambda _: ("", ())
        return outline.as_dot([tree._vertices[0] for tree in trees], describe)

    def data(self) -> dict[str, Any]:
        """The rules' numbers, and the nodes in prefix order: a flat list has no limit of depth."""
        nodes = [{"symbol": vertex.symbol, "depth": vertex.depth} for vertex in self._vertices]
        return {"derivation": [rule.number for rule in self.rules], "nodes": nodes}

    def _describe(self, vertex: _Vertex) -> tuple[str, list[tuple[str, _Vertex]]]:
        if not vertex.symbol:
            return EMPTY, []
        below = vertex.below
        if vertex.symbol in self._grammar.alternatives and not below:
            below = [_Vertex("", "", vertex.depth + 1, [])]
        told = vertex.lexeme in ("", text_of(vertex.symbol))
        label = spell([vertex.symbol]) + ("" if told else f" {vertex.lexeme}")
        return label, [("", child) for child in below]


def last_few(symbols: Sequence[str]) -> Word:
    """The end of a sequence, after a mark if some is left out."""
    return (CUT, *symbols[-WINDOW:]) if len(symbols) > WINDOW else tuple(symbols)
