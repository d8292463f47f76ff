"""Which parts of a grammar of C★, ours or a student's, a sentence tests."""

from functools import cache
from typing import NamedTuple

from cstar.grammar.analysis.first_follow import Sets
from cstar.grammar.commands.handout import token_named
from cstar.grammar.loading import builtin
from cstar.grammar.model import Grammar, Rule
from cstar.grammar.parsing.derivation import Tree
from cstar.grammar.parsing.earley import Earley
from cstar.grammar.symbols import END, Word, dotted, spell, text_of
from cstar.language import tr
from cstar.syntax import tokens


class GrammarPoint(NamedTuple):
    """A part of the grammar that a program can test: a rule, which other fields may narrow.

    With these fields        it means that
    (none)                   the rule is used
    lookahead                it is chosen on that terminal, which is a cell of the table
    follower                 that terminal comes after all that it derives
    dot, expansion           that other rule is taken for the symbol after the dot
    dot, perhaps lookahead   the parser stops there, on that terminal
    """

    rule: Rule
    dot: int | None = None  # a position in the rule's body, as in an LR item
    expansion: Rule | None = None
    lookahead: str | None = None
    follower: str | None = None

    def __str__(self) -> str:
        rule = tr("rule {number}, {item}", number=self.rule.number, item=self._item())
        if self.expansion is not None:
            return tr(
                "{rule}, with rule {number} there, {expansion}",
                rule=rule,
                number=self.expansion.number,
                expansion=self.expansion,
            )
        if self.follower is not None:
            return tr("{rule}, when {terminal} follows it", rule=rule, terminal=self.follower)
        if self.lookahead is None:
            return rule
        if self.dot is None:
            cell = f"[{self.rule.head}, {self.lookahead}]"
            return tr("{rule}, in the cell {cell}", rule=rule, cell=cell)
        return tr("{rule}, on {terminal}", rule=rule, terminal=self.lookahead)

    def sort_key(self) -> tuple[str, ...]:
        """A key that orders the points in the same way in every language."""
        expansion = f"{self.expansion.number}, {self.expansion}" if self.expansion else ""
        terminals = (self.follower or "", self.lookahead or "")
        return str(self.rule.number), self._item(), expansion, *terminals

    def _item(self) -> str:
        """The rule, with its dot if there is one."""
        _, head, body = self.rule
        return f"{head} -> {spell(body) if self.dot is None else dotted(body, self.dot)}"


class Coverage:
    """Parses sentences of `SYM_*` tokens with a grammar, which may spell them in its own way.

    The parser is Earley's, since a student's grammar may not be LL(1).
    """

    def __init__(self, grammar: Grammar) -> None:
        self.terminal_of: dict[str, str] = {}  # the grammar's first spelling of each token
        renamed = {}
        for terminal in grammar.terminals:
            if kind := token_named(text_of(terminal)):
                renamed[terminal] = self.terminal_of.setdefault(kind, terminal)
        productions = [
            (head, tuple(renamed.get(symbol, symbol) for symbol in body))
            for _, head, body in grammar.rules
        ]
        self.grammar = Grammar(productions, numbers=[rule.number for rule in grammar.rules])
        self._parser = Earley(Sets(self.grammar))
        self.tree = cache(self._tree)
        self.points = cache(self._points)

    def spelt(self, sentence: Word) -> Word:
        """A sentence in the grammar's own terminals, without SYM_EOF if it has none."""
        if tokens.EOF not in self.terminal_of:
            sentence = tuple(kind for kind in sentence if kind != tokens.EOF)
        return tuple(self.terminal_of.get(kind, kind) for kind in sentence)

    def accepts(self, sentence: Word) -> bool:
        """Whether the grammar has a sentence."""
        return self._parser.parse(self.spelt(sentence)).accepted

    def _tree(self, sentence: Word) -> Tree | None:
        """A parse tree of a sentence. None if the grammar refuses it."""
        derivation = next(self._parser.parse(self.spelt(sentence)).derivations(), None)
        return None if derivation is None else Tree(self.grammar, derivation)

    def _points(self, sentence: Word) -> frozenset[GrammarPoint]:
        """All that the parser uses if it accepts a sentence; else where it stops."""
        lookaheads = (*self.spelt(sentence), END)
        tree = self.tree(sentence)
        if tree is None:
            stop = self._stop(sentence)
            return frozenset({stop, stop._replace(lookahead=None)})
        used = set()
        for vertex in tree.vertices:
            if vertex.rule is None:
                continue
            used.add(GrammarPoint(vertex.rule))
            used.add(GrammarPoint(vertex.rule, lookahead=lookaheads[vertex.start]))
            if vertex.end > vertex.start:
                used.add(GrammarPoint(vertex.rule, follower=lookaheads[vertex.end]))
            for dot, child in enumerate(vertex.below):
                if child.rule is not None:
                    used.add(GrammarPoint(vertex.rule, dot, expansion=child.rule))
        return frozenset(used)

    def _stop(self, sentence: Word) -> GrammarPoint:
        """Where the grammar stops in a sentence that it refuses, and on which terminal."""
        terminals = self.spelt(sentence)
        chart = self._parser.parse(terminals)
        rule, dot, _ = chart.in_force(chart.read)
        return GrammarPoint(rule, dot, lookahead=(*terminals, END)[chart.read])


@cache
def coverage_of_builtin(name: str) -> Coverage:
    """The coverage of `tp`, which is C★ in LL(1) form, or of `figure1`."""
    return Coverage(builtin(name))
