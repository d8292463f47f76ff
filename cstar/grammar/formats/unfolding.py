"""From the pieces of the rules to a grammar, with a new non-terminal for each EBNF operator."""

import re
from collections.abc import Collection
from typing import NamedTuple

from cstar.diagnostics.display import printable, quote
from cstar.grammar.formats.notations import File, Piece
from cstar.grammar.formats.rule_splitter import PREFER
from cstar.grammar.formats.tokenizer import PAIRS
from cstar.grammar.symbols import (
    ARROWS,
    EMPTY_WORDS,
    END,
    GARBLED_EMPTY,
    QUOTES,
    Production,
    Word,
    fresh,
    quoted,
)

Written = tuple[Piece, list[Piece]]  # a head, and the pieces of its right side

_SUFFIXES = {"?": "_opt", "*": "_list", "+": "_list1"}
_BRACKETS = {"(": "", "[": "?", "{": "*"}
_MAX_GROUP_DEPTH = 100


class Contents(NamedTuple):
    """What a grammar file says."""

    file: File
    productions: list[Production]
    preferred: list[Production]
    unfolded: list[str]  # the non-terminals that stand for EBNF operators
    places: dict[str, Piece]  # each non-terminal's first rule, and each bare terminal's first use


class Unfolder:
    """`places` gets each non-terminal's first rule, and the first use of each bare terminal."""

    def __init__(self, file: File, rules: list[Written], empties: Collection[str]) -> None:
        self.file = file
        self.rules = rules
        self.empties = {*EMPTY_WORDS, "%empty", "''", '""', *empties}
        self.places = {head.text: head for head, _ in reversed(rules)}
        self.heads = set(self.places)
        self.taken = self.heads | {p.text.strip("'\"") for _, right in rules for p in right}
        self.helpers: dict[tuple[str, tuple[Word, ...]], str] = {}
        self.helper_rules: list[Production] = []
        self.pending: list[Piece] = []  # the right side being read, last piece first

    def unfold(self, preferences: list[Written]) -> Contents:
        """The productions, with those of the start symbol first."""
        productions = [found for rule in self.rules for found in self.productions(*rule)]
        if start := self.file.start:
            if start.text not in self.heads:
                raise self.file.refuse(start, f"the start symbol {quote(start.text)} has no rule")
            productions.sort(key=lambda production: production[0] != start.text)
        known, preferred = set(productions), []
        for head, right in preferences:
            named = self.productions(head, right)
            if len(named) != 1 or named[0] not in known:
                raise self.file.refuse(head, f"`{PREFER}` must repeat one rule of the grammar")
            preferred += named
        helpers = list(self.helpers.values())
        return Contents(self.file, productions + self.helper_rules, preferred, helpers, self.places)

    def productions(self, head: Piece, right: list[Piece]) -> list[Production]:
        for piece in (head, *right):
            if printable(piece.text) != piece.text:
                raise self.file.refuse(piece, f"{quote(piece.text)} holds an invisible character")
        if head.is_sign or head.text.startswith(QUOTES) or head.text in (*EMPTY_WORDS, END):
            raise self.file.refuse(head, f"{quote(head.text)} cannot be a non-terminal")
        self.pending = right[::-1]
        bodies = self.alternatives(head.text, 0)
        if self.pending:
            sign = self.pending[-1]
            raise self.file.refuse(
                sign, f"this `{sign.text}` closes nothing", f"a terminal is `'{sign.text}'`"
            )
        return [(head.text, body) for body in bodies]

    def next_sign(self) -> str:
        return self.pending[-1].text if self.pending and self.pending[-1].is_sign else ""

    def alternatives(self, head: str, depth: int) -> list[Word]:
        bodies: list[list[str]] = [[]]
        while self.pending and self.next_sign() not in PAIRS.values():
            piece = self.pending.pop()
            if piece.is_sign and piece.text == "|":
                bodies.append([])
            else:
                bodies[-1] += self.item(piece, head, depth)
        return _with_ranges([tuple(body) for body in bodies])

    def item(self, piece: Piece, head: str, depth: int) -> Word:
        """A symbol or a group, with the operators that follow it."""
        advice = f"a terminal is `'{piece.text}'`"
        if not piece.is_sign:
            bodies = [self.symbol(piece)]
        elif piece.text not in PAIRS:
            raise self.file.refuse(piece, f"`{piece.text}` must follow a symbol or a group", advice)
        elif depth == _MAX_GROUP_DEPTH:
            raise self.file.refuse(piece, f"groups nest more than {_MAX_GROUP_DEPTH} deep")
        else:
            bodies = self.alternatives(head, depth + 1)
            if self.next_sign() != PAIRS[piece.text]:
                raise self.file.refuse(piece, f"this `{piece.text}` is never closed", advice)
            self.pending.pop()
            if _BRACKETS[piece.text]:
                bodies = [(self.helper(_BRACKETS[piece.text], bodies, head),)]
        while self.next_sign() in _SUFFIXES:
            bodies = [(self.helper(self.pending.pop().text, bodies, head),)]
        return bodies[0] if len(bodies) == 1 else (self.helper("", bodies, head),)

    def helper(self, operator: str, bodies: list[Word], head: str) -> str:
        """The non-terminal that stands for a group under an operator."""
        key = (operator, tuple(bodies))
        if key not in self.helpers:
            alone = bodies[0][0] if len(bodies) == len(bodies[0]) == 1 else ""
            stem = alone if alone.isidentifier() and len(alone) < 40 else head
            name = self.helpers[key] = fresh(stem + _SUFFIXES.get(operator, "_group"), self.taken)
            self.taken.add(name)
            if operator in ("*", "+"):
                tail = self.helper("*", bodies, head)
                bodies = [(*body, tail) for body in bodies]
            if operator in ("*", "?"):
                bodies = [*bodies, ()]
            self.helper_rules += [(name, body) for body in bodies]
        return self.helpers[key]

    def symbol(self, piece: Piece) -> Word:
        text, refuse = self.file.aliases.get(piece.text, piece.text), self.file.refuse
        if text in self.empties and text not in self.heads:
            return ()
        if text in GARBLED_EMPTY:
            advice = f"save the file as UTF-8, or write `eps`; a terminal is `'{text}'`"
            raise refuse(piece, f"`{text}` looks like an `ε` in another encoding", advice)
        if text in ARROWS:
            advice = f"start each rule on its own line; a terminal is `'{text}'`"
            raise refuse(piece, "a rule has only one arrow", advice)
        if text == END:
            advice = "it may end the rules of a start symbol that no rule uses; a terminal is `'$'`"
            raise refuse(piece, "`$` is the end of input, which follows every sentence", advice)
        if not text.startswith(QUOTES):
            self.places.setdefault(text, piece)
            return (text,)
        if not re.fullmatch(
            r"""'[^']+'|"[^"]+"|\"\"\"|'(?:[^'\\]|\\.)+'|"(?:[^"\\]|\\.)+\"""", text
        ):
            advice = "close the quote and put a space after it; the empty word is `ε`"
            raise refuse(piece, f"{quote(text)} is not a quoted terminal", advice)
        text = text[1:-1].replace("\\" + text[0], text[0])
        clashes = text in self.heads or text in (*EMPTY_WORDS, END) or text.startswith(QUOTES)
        return (quoted(text) if clashes else text,)


def _with_ranges(bodies: list[Word]) -> list[Word]:
    """`a | ... | z` stands for all the letters between, and likewise for digits."""
    found: list[Word] = []
    for before, body, after in zip([(), *bodies], bodies, [*bodies[1:], ()], strict=False):
        ends = "".join((*before, *after))
        if (
            body in (("...",), ("…",))
            and re.fullmatch(r"[a-z]{2}|[A-Z]{2}|[0-9]{2}", ends)
            and before
            and ends[0] < ends[1]
        ):
            found += [(chr(code),) for code in range(ord(ends[0]) + 1, ord(ends[1]))]
        else:
            found.append(body)
    return found
