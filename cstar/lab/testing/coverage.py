"""A sentence of C★ as a program to read, and what the table-driven parser does with it."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from cstar.grammar.analysis.verdict import Verdict
from cstar.grammar.model import END, Rule, Word, spell
from cstar.grammar.reading.loading import builtin


class Site(NamedTuple):
    """A part of the grammar that a program tries: a rule, a place in it, or a cell."""

    rule: Rule
    at: int | None = None  # the place, if any
    then: Rule | str | None = None  # the rule that is taken there, or the next terminal

    def __str__(self) -> str:
        (number, head, body), index = self.rule, self.at
        symbols = body if index is None else (*body[:index], "•", *body[index:])
        text = f"rule {number}, {head} -> {spell(symbols)}"
        if isinstance(self.then, Rule):
            return f"{text}, with rule {self.then.number} there, {self.then}"
        if self.then is None or index is None:
            return text + (f", in the cell [{head}, {self.then}]" if self.then else "")
        is_row = body[index] in table().cells
        return f"{text}, on {self.then}" + f": the cell [{body[index]}, {self.then}]" * is_row


@cache
def table() -> Verdict:
    """That of C★."""
    return Verdict(builtin("tp"))


def sites(sentence: Word) -> tuple[bool, frozenset[Site]]:
    """Whether the table accepts a sentence; all that it uses if so, and else where it stops."""
    verdict, used = table(), set()
    stack = [*_places(verdict.grammar.rules[0])]
    for terminal in (*sentence, END):
        tried = []
        while stack:
            place = stack.pop()
            tried.append(place)
            symbol = place.rule.body[place.at or 0]
            if symbol not in verdict.cells or not (rule := verdict.choice(symbol, terminal)):
                break
            used |= {Site(rule), Site(rule, None, terminal), place._replace(then=rule)}
            stack += _places(rule)
        else:
            return True, frozenset({Site(verdict.grammar.rules[0]), *used})
        if symbol != terminal:
            break
    # What could have vanished leaves the parser at the places below it too.
    while symbol in verdict.sets.nullable:
        tried.append(place := stack.pop())
        symbol = place.rule.body[place.at or 0]
    return False, frozenset(s for place in tried for s in (place, place._replace(then=terminal)))


def _places(rule: Rule) -> Iterator[Site]:
    return (Site(rule, index) for index in reversed(range(len(rule.body))))
