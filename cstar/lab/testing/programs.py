"""A sentence of C★ as a program to read, and what the table-driven parser does with it."""

from collections.abc import Iterator
from functools import cache
from itertools import cycle
from typing import NamedTuple

from cstar.grammar.analysis.verdict import Verdict
from cstar.grammar.commands.handout import tidy
from cstar.grammar.loading import builtin
from cstar.grammar.model import Rule
from cstar.grammar.symbols import END, Word, spell
from cstar.syntax import tokens as t

_SAMPLES = {t.CHAR: "'c'", t.STRING: '"s"', t.EOF: ""}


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


def layout(sentence: Word) -> str:
    """A statement on each line, and a name or a number of its own for each."""
    fresh = {t.IDENTIFIER: cycle("fabcdeghijkmnpqrstuvwxyz"), t.INTEGER: cycle("123456789")}
    lines: list[str] = []
    words: list[str] = []
    depth = 0
    for kind in sentence:
        word = next(fresh[kind]) if kind in fresh else _SAMPLES.get(kind, t.SPELLING.get(kind, ""))
        if words and kind in (t.RBRACE, t.INCLUDE, t.EOF):
            lines.append("  " * depth + tidy(words))
            words = []
        depth = max(depth - (kind == t.RBRACE), 0)
        words += ['"lib.h"'] if words == ["#include"] and kind == t.STRING else [word]
        if kind in (t.SEMICOLON, t.LBRACE, t.RBRACE) or words[-1] == '"lib.h"':
            lines.append("  " * depth + tidy(words))
            words = []
        depth += kind == t.LBRACE
    return "".join(f"{line}\n" for line in lines)
