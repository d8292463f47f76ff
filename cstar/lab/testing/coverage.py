"""Which parts of the grammar of C★ a sentence tests, found by running the table-driven parser."""

from functools import cache
from typing import NamedTuple

from cstar.grammar.analysis.verdict import Verdict
from cstar.grammar.loading import builtin
from cstar.grammar.model import Rule
from cstar.grammar.symbols import END, Word, spell


class GrammarPoint(NamedTuple):
    """A part of the grammar that a program can test: a rule, which other fields may narrow."""

    rule: Rule
    dot: int | None = None  # a position in the rule's body, as in an LR item
    expansion: Rule | None = None  # the rule that is taken for the symbol after the dot
    lookahead: str | None = None

    @property
    def symbol(self) -> str:
        """The symbol after the dot."""
        assert self.dot is not None
        return self.rule.body[self.dot]

    def __str__(self) -> str:
        number, head, body = self.rule
        if self.dot is not None:
            body = (*body[: self.dot], "•", *body[self.dot :])
        text = f"rule {number}, {head} -> {spell(body)}"
        if self.expansion is not None:
            return f"{text}, with rule {self.expansion.number} there, {self.expansion}"
        if self.lookahead is None:
            return text
        if self.dot is None:
            return f"{text}, in the cell [{head}, {self.lookahead}]"
        if self.symbol in ll1_table().cells:
            return f"{text}, on {self.lookahead}: the cell [{self.symbol}, {self.lookahead}]"
        return f"{text}, on {self.lookahead}"


class Coverage(NamedTuple):
    """The table's verdict on a sentence."""

    is_accepted: bool
    points: frozenset[GrammarPoint]  # all that the parser used if it accepts; else where it stops


@cache
def ll1_table() -> Verdict:
    """The LL(1) table of C★."""
    return Verdict(builtin("tp"))


def coverage_of(sentence: Word) -> Coverage:
    """Run the predictive parser. Its stack holds dotted rules, so each symbol has its origin."""
    table = ll1_table()
    start_rule = table.grammar.rules[0]
    used = {GrammarPoint(start_rule)}
    stack = _dotted(start_rule)
    terminals = iter(sentence)
    lookahead = next(terminals, END)
    tried: list[GrammarPoint] = []  # what was popped since the last terminal was matched
    while stack:
        top = stack.pop()
        tried.append(top)
        symbol = top.symbol
        if symbol == lookahead:
            lookahead, tried = next(terminals, END), []
        elif symbol in table.cells and (rule := table.choice(symbol, lookahead)):
            used.add(GrammarPoint(rule))
            used.add(GrammarPoint(rule, lookahead=lookahead))
            used.add(GrammarPoint(top.rule, top.dot, expansion=rule))
            stack += _dotted(rule)
        else:
            # Had a nullable symbol vanished, the parser would have stopped at the one below it.
            while tried[-1].symbol in table.sets.nullable:
                tried.append(stack.pop())
            with_lookahead = [point._replace(lookahead=lookahead) for point in tried]
            return Coverage(is_accepted=False, points=frozenset(tried + with_lookahead))
    return Coverage(is_accepted=True, points=frozenset(used))


def _dotted(rule: Rule) -> list[GrammarPoint]:
    """A point before each symbol of a rule, in the order in which to push them."""
    return [GrammarPoint(rule, dot) for dot in reversed(range(len(rule.body)))]
