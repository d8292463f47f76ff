"""`trees`: every parse tree of a sentence, under any grammar."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

from cstar.diagnostics.display import count, printable
from cstar.grammar.analysis.first_follow import Sets
from cstar.grammar.commands.answer import Answer, Block, Heading, Paragraph, Verbatim
from cstar.grammar.loading import builtin
from cstar.grammar.model import Grammar
from cstar.grammar.parsing.derivation import Tree
from cstar.grammar.parsing.earley import Earley
from cstar.grammar.parsing.sentence import Sentence, tokenize
from cstar.grammar.symbols import spell

DEFAULT_LIMIT = 10


class TreesAnswer(Answer):
    """The `trees` of a sentence: `capped` if there are more, and `endless` through a cycle."""

    def __init__(self, grammar: Grammar, sentence: Sentence, limit: int) -> None:
        tokens = tokenize(grammar, sentence)
        self._terminals = [token.terminal for token in tokens]
        lexemes = [token.lexeme for token in tokens]
        chart = Earley(Sets(grammar)).parse(self._terminals)
        derivations = list(islice(chart.derivations(), limit + 1))
        self.trees = [Tree(grammar, rules, lexemes) for rules in derivations[:limit]]
        self.endless = chart.has_cycle
        self.capped = len(derivations) > limit or self.endless
        self._read = chart.read
        self.warnings = grammar.warnings

    def facts(self) -> dict[str, Any]:
        trees = [tree.data() for tree in self.trees]
        return {"count": len(trees), "capped": self.capped, "endless": self.endless, "trees": trees}

    def render(self, format: str = "text") -> str:
        """As `text`, `markdown`, `json` or `dot`."""
        return Tree.as_dot(self.trees) if format == "dot" else super().render(format)

    def blocks(self, narrow: bool) -> Iterator[Block]:
        yield Paragraph(self.summary)
        shared = Tree.shared(self.trees) if len(self.trees) > 1 else None
        for number, tree in enumerate(self.trees, 1):
            yield from (Heading(f"Tree {number}"), Verbatim(tree.as_text(shared)))

    @property
    def summary(self) -> str:
        """How many trees there are, or why there is none."""
        number = count(len(self.trees), "tree")
        if self.endless:
            return f"A cycle gives the sentence endless trees. Shown: {number} without one."
        if self.trees:
            return f"The sentence has {'more than ' if self.capped else ''}{number}."
        if self._read == len(self._terminals):
            return "The sentence has no tree: it ends too early."
        culprit = printable(spell([self._terminals[self._read]]))
        return (
            f"The sentence has no tree: terminal {self._read + 1}, {culprit}, cannot stand there."
        )


def trees(
    grammar: Grammar | None, sentence: Sentence, *, limit: int = DEFAULT_LIMIT
) -> TreesAnswer:
    """The parse trees of a sentence, up to a limit. The sentence is given as to `trace`."""
    if limit < 1:
        raise ValueError("the limit must be at least 1")
    return TreesAnswer(grammar or builtin(), sentence, limit)
