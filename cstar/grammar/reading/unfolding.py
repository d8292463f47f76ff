"""Reading a grammar file, plain or EBNF."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from cstar.diagnostics.display import printable, quote
from cstar.diagnostics.record import CStarError, Diagnostic, Span
from cstar.grammar.model import (
    ARROWS,
    EMPTY_WORDS,
    END,
    QUOTES,
    Grammar,
    Production,
    Word,
    fresh,
    quoted,
)
from cstar.source import Source

_QUOTED = r"""'[^']+'|"[^"]+" """.strip()
_PLAIN_PIECE = re.compile(rf"(?:{_QUOTED})(?!\S)|\S+")
_EBNF_PIECE = re.compile(rf"(?:{_QUOTED})(?![^\s?*+()|])|[?*+()|]|[^\s?*+()|]+")
_SUFFIXES = {"?": "_opt", "*": "_list", "+": "_list1"}
# What `ε` becomes when a file in a Greek, Chinese, Korean or Japanese code page, or in UTF-8, is
# read as Windows-1252. Taking it for a terminal would give wrong sets without a word.
_GARBLED_EMPTY = ("å", "¦Å", "¥å", "ƒÃ", "Îµ")
_PREFER = "%prefer"
_MAX_GROUP_DEPTH = 100


class _Piece(NamedTuple):
    text: str
    start: int


def read(source: Source, *, ebnf: bool) -> Grammar:
    """The grammar in a text, with any EBNF operators unfolded. Raises CStarError."""
    return _Reader(source, ebnf).grammar()


class _Reader:
    def __init__(self, source: Source, ebnf: bool) -> None:
        self.source = source
        self.ebnf = ebnf
        self.heads: set[str] = set()
        self.taken: set[str] = set()
        self.helpers: dict[tuple[str, tuple[Word, ...]], str] = {}
        self.helper_rules: list[Production] = []
        # The right side being read, last piece first.
        self.pending: list[_Piece] = []

    def refuse(self, piece: _Piece, message: str, advice: str | None = None) -> CStarError:
        span = Span.of(self.source, piece.start, piece.start + len(piece.text))
        return CStarError([Diagnostic.at(span, "invalid-grammar", message, advice)])

    def grammar(self) -> Grammar:
        rules, preferences = self.statements()
        if not rules:
            raise self.refuse(
                _Piece("", 0), "the grammar has no rule", "write one as `S -> a S | b`"
            )
        self.heads = {head.text for head, _ in rules}
        self.taken = self.heads | {p.text.strip("'\"") for _, right in rules for p in right}
        productions = [found for rule in rules for found in self.productions(*rule)]
        known = set(productions)
        preferred = []
        for head, right in preferences:
            named = self.productions(head, right)
            if len(named) != 1 or named[0] not in known:
                raise self.refuse(head, f"`{_PREFER}` must repeat one rule of the grammar")
            preferred += named
        return Grammar(
            productions + self.helper_rules,
            name=self.source.name,
            preferred=preferred,
            unfolded=self.helpers.values(),
        )

    def lines(self) -> Iterator[list[_Piece]]:
        """The pieces of each line that has any, up to its comment."""
        pattern = _EBNF_PIECE if self.ebnf else _PLAIN_PIECE
        for line in re.finditer(r"[^\r\n]+", self.source.code):
            pieces = []
            for match in pattern.finditer(line[0]):
                piece = _Piece(match[0], line.start() + match.start())
                if piece.text.startswith("#"):
                    break
                if printable(piece.text) != piece.text:
                    raise self.refuse(piece, f"{quote(piece.text)} holds an invisible character")
                pieces.append(piece)
            if pieces:
                yield pieces

    def statements(self) -> tuple[list[tuple[_Piece, list[_Piece]]], ...]:
        """The rules and the preferences, each as its head and its right side."""
        rules: list[tuple[_Piece, list[_Piece]]] = []
        preferences = []
        for first, *rest in self.lines():
            if first.text == _PREFER and rest:
                preferences.append(self.rule(rest[0], rest[1:]))
            elif first.text not in (*ARROWS, "|"):
                rules.append(self.rule(first, rest))
            elif rules:
                rules[-1][1].extend([_Piece("|", first.start), *rest])
            else:
                raise self.refuse(first, f"{quote(first.text)} has no rule to continue")
        return rules, preferences

    def rule(self, head: _Piece, rest: list[_Piece]) -> tuple[_Piece, list[_Piece]]:
        if not rest or rest[0].text not in ARROWS:
            glued = any(arrow in piece.text for piece in [head, *rest[:1]] for arrow in ARROWS)
            advice = "put spaces around the arrow" if glued else "a rule is written `A -> b C | d`"
            place = head if glued or not rest else rest[0]
            raise self.refuse(place, f"expected `->` after {quote(head.text)}", advice)
        is_operator = self.ebnf and head.text in "?*+()"
        if head.text.startswith(QUOTES) or head.text in (*EMPTY_WORDS, END) or is_operator:
            raise self.refuse(head, f"{quote(head.text)} cannot be a non-terminal")
        return head, rest[1:]

    def productions(self, head: _Piece, right: list[_Piece]) -> list[Production]:
        self.pending = right[::-1]
        bodies = self.alternatives(head.text, 0)
        if self.pending:
            raise self.refuse(self.pending[-1], "this `)` closes nothing", "a terminal is `')'`")
        return [(head.text, body) for body in bodies]

    def alternatives(self, head: str, depth: int) -> list[Word]:
        bodies: list[list[str]] = [[]]
        while self.pending and not (self.ebnf and self.pending[-1].text == ")"):
            piece = self.pending.pop()
            if piece.text == "|":
                bodies.append([])
            else:
                bodies[-1] += self.item(piece, head, depth) if self.ebnf else self.symbol(piece)
        return [tuple(body) for body in bodies]

    def item(self, piece: _Piece, head: str, depth: int) -> Word:
        """A symbol or a group, with the operators that follow it."""
        if piece.text in _SUFFIXES:
            message = f"`{piece.text}` must follow a symbol or a group"
            raise self.refuse(piece, message, f"a terminal is `'{piece.text}'`")
        if piece.text != "(":
            bodies = [self.symbol(piece)]
        elif depth == _MAX_GROUP_DEPTH:
            raise self.refuse(piece, f"groups nest more than {_MAX_GROUP_DEPTH} deep")
        else:
            bodies = self.alternatives(head, depth + 1)
            if not self.pending:
                raise self.refuse(piece, "this `(` is never closed", "a terminal is `'('`")
            self.pending.pop()
        while self.pending and self.pending[-1].text in _SUFFIXES:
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

    def symbol(self, piece: _Piece) -> Word:
        text = piece.text
        if text in EMPTY_WORDS:
            return ()
        if text in _GARBLED_EMPTY:
            advice = f"save the file as UTF-8, or write `eps`; a terminal is `'{text}'`"
            raise self.refuse(piece, f"`{text}` looks like an `ε` in another encoding", advice)
        if text in ARROWS:
            advice = f"start each rule on its own line; a terminal is `'{text}'`"
            raise self.refuse(piece, "a rule has only one arrow", advice)
        if text == END:
            advice = "leave it out, or write `'$'` for a terminal of yours"
            raise self.refuse(
                piece, "`$` is the end of input, which follows every sentence", advice
            )
        if not text.startswith(QUOTES):
            return (text,)
        if not re.fullmatch(_QUOTED, text):
            advice = "close the quote and put a space after it; the empty word is `ε`"
            raise self.refuse(piece, f"{quote(text)} is not a quoted terminal", advice)
        text = text[1:-1]
        clashes = text in self.heads or text in (*EMPTY_WORDS, END) or text.startswith(QUOTES)
        return (quoted(text) if clashes else text,)
