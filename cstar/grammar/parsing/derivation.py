"""A parse tree, kept as its leftmost derivation."""

from collections.abc import Collection, Iterator, Sequence
from typing import Any

from cstar.diagnostics import outline
from cstar.grammar.model import Grammar, Rule
from cstar.grammar.parsing.pictures import side_by_side
from cstar.grammar.parsing.vertex import Vertex, shared_keys
from cstar.grammar.symbols import EMPTY, Word, text_of
from cstar.language import tr_in

# A row that showed all of a long sentence would make the output quadratic.
WINDOW = 16
CUT = "..."


class Tree:
    """A parse tree: the `rules` of its leftmost derivation, and its `vertices` in prefix order."""

    def __init__(
        self, grammar: Grammar, rules: Sequence[Rule], lexemes: Sequence[str] = ()
    ) -> None:
        self.rules = tuple(rules)
        self.vertices: list[Vertex] = []
        self._grammar = grammar
        self._words: list[str] = []
        unused, spellings = iter(rules), iter(lexemes)
        pending: list[tuple[str, Vertex | None]] = [(grammar.start, None)]
        while pending:
            symbol, parent = pending.pop()
            vertex = Vertex(symbol, parent, start=len(self._words), end=len(self._words))
            self.vertices.append(vertex)
            if parent:
                vertex.depth = parent.depth + 1
                parent.below.append(vertex)
            if symbol in grammar.alternatives:
                vertex.rule = next(unused)
                pending += [(child, vertex) for child in reversed(vertex.rule.body)]
            else:
                vertex.lexeme = next(spellings, "") or text_of(symbol)
                vertex.end += 1
                self._words.append(vertex.lexeme)
        for vertex in reversed(self.vertices):
            if vertex.below:
                vertex.end = vertex.below[-1].end

    def text(self, start: int, end: int) -> str:
        """Some of the sentence, as it was spelt."""
        return " ".join(self._words[start:end]) or EMPTY

    def rightmost(self) -> list[Rule]:
        """The rules of the rightmost derivation, in order."""
        rules, pending = [], [self.vertices[0]]
        while pending:
            vertex = pending.pop()
            if vertex.rule:
                rules.append(vertex.rule)
            pending += vertex.below
        return rules

    def forms(self, *, rightmost: bool = False) -> Iterator[Word]:
        """The sentential forms, each cut to a window around the non-terminal that goes next."""
        done: list[str] = []
        stack = [self._grammar.start]
        yield (self._grammar.start,)
        for rule in self.rightmost() if rightmost else self.rules:
            stack[-1:] = rule.body if rightmost else reversed(rule.body)
            while stack and stack[-1] not in self._grammar.alternatives:
                done.append(stack.pop())
            form = (*last_few(done), *reversed(last_few(stack)))
            yield form[::-1] if rightmost else form

    @staticmethod
    def shared(trees: Sequence["Tree"]) -> set[object]:
        """The keys of the nodes that some trees of one sentence all have."""
        return shared_keys([tree.vertices for tree in trees])

    def as_text(self, shared: Collection[object] | None = None) -> str:
        """The tree, drawn for a terminal. Given the shared nodes, the others are marked."""

        def marked(vertex: Vertex) -> tuple[str, list[tuple[str, Vertex]]]:
            label, children = vertex.describe()
            if shared is not None and vertex.differs(shared):
                label += "  <- " + tr_in("tree", "differs")
            return label, children

        return outline.as_text(self.vertices[0], marked)

    @staticmethod
    def as_dot(trees: Sequence["Tree"]) -> str:
        """Some trees of one sentence, side by side in a Graphviz graph."""
        if len(trees) > 1:
            return side_by_side([tree.vertices for tree in trees])
        return outline.as_dot([tree.vertices[0] for tree in trees], Vertex.describe)

    def data(self) -> dict[str, Any]:
        """The rules' numbers, and the nodes in prefix order: a flat list has no limit of depth."""
        return {
            "derivation": [rule.number for rule in self.rules],
            "nodes": [{"symbol": vertex.symbol, "depth": vertex.depth} for vertex in self.vertices],
            "rightmost": [rule.number for rule in self.rightmost()],
        }

    def describe(self, vertex: Vertex) -> tuple[str, list[tuple[str, Vertex]]]:
        """A node's label and its children, among which an empty rule has an `ε`."""
        return vertex.describe()


def last_few(symbols: Sequence[str]) -> Word:
    """The end of a sequence, after a mark if some is left out."""
    return (CUT, *symbols[-WINDOW:]) if len(symbols) > WINDOW else tuple(symbols)
