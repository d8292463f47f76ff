"""`trees`: every parse tree of a sentence, under any grammar."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

from cstar.diagnostics.display import printable
from cstar.grammar.analysis.first_follow import Sets
from cstar.grammar.commands.answer import Answer, Block, Heading, Paragraph, Verbatim
from cstar.grammar.loading import builtin
from cstar.grammar.model import Grammar
from cstar.grammar.parsing.derivation import Tree
from cstar.grammar.parsing.earley import Earley
from cstar.grammar.parsing.sentence import Sentence, tokenize
from cstar.grammar.symbols import spell
from cstar.language import tr, tr_plural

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
            yield Heading(tr("Tree {number}", number=number))
            yield Verbatim(tree.as_text(shared))

    @property
    def summary(self) -> str:
        """How many trees there are, or why there is none."""
        shown = len(self.trees)
        if self.endless:
            return tr_plural(
                "A cycle gives the sentence endless trees. Shown: {n:,} tree without one.",
                "A cycle gives the sentence endless trees. Shown: {n:,} trees without one.",
                shown,
            )
        if self.capped:
            return tr_plural(
                "The sentence has more than {n:,} tree.",
                "The sentence has more than {n:,} trees.",
                shown,
            )
        if self.trees:
            return tr_plural("The sentence has {n:,} tree.", "The sentence has {n:,} trees.", shown)
        if self._read == len(self._terminals):
            return tr("The sentence has no tree: it ends too early.")
        return tr(
            "The sentence has no tree: terminal {number}, {terminal}, cannot stand there.",
            number=self._read + 1,
            terminal=printable(spell([self._terminals[self._read]])),
        )


def trees(
    grammar: Grammar | None, sentence: Sentence, *, limit: int = DEFAULT_LIMIT
) -> TreesAnswer:
    """The parse trees of a sentence, up to a limit. The sentence is given as to `trace`."""
    if limit < 1:
        raise ValueError("the limit must be at least 1")
    return TreesAnswer(grammar or builtin(), sentence, limit)
