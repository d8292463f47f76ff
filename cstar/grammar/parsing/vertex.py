"""A node of a parse tree."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from cstar.grammar.model import Rule
from cstar.grammar.symbols import EMPTY, spell, text_of


@dataclass(eq=False, slots=True)
class Vertex:
    """A node, which spans the terminals from `start` up to `end`."""

    symbol: str  # empty for the `ε` that is drawn under an empty rule
    parent: "Vertex | None"
    depth: int = 0
    start: int = 0
    end: int = 0
    rule: Rule | None = None  # None for a terminal
    below: list["Vertex"] = field(default_factory=list)
    lexeme: str = field(default="", repr=False)  # how the sentence spells a terminal

    @property
    def key(self) -> object:
        """What another tree of the same sentence must have, to have this node."""
        return self.symbol, self.rule, self.start, self.end, *(child.end for child in self.below)

    def differs(self, shared: Collection[object]) -> bool:
        """Whether some tree lacks this node, given the keys that all the trees have."""
        return bool(self.symbol) and self.key not in shared

    def describe(self) -> tuple[str, list[tuple[str, "Vertex"]]]:
        """The node's label and its children, in the form that an outline takes."""
        if not self.symbol:
            return EMPTY, []
        label = spell([self.symbol])
        if self.rule is not None:
            children = self.below or [Vertex("", self)]
            return label, [("", child) for child in children]
        if self.lexeme != text_of(self.symbol):
            label += f" {self.lexeme}"
        return label, []


def shared_keys(trees: Sequence[Sequence[Vertex]]) -> set[object]:
    """The keys of the nodes that some trees of one sentence all have."""
    first, *others = ({vertex.key for vertex in vertices} for vertices in trees)
    return first.intersection(*others)
