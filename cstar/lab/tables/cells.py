"""Reading what a student typed in a cell.

A sign such as `,` or `{` may be a terminal, so one text can have several interpretations.
"""

import difflib
import re
import unicodedata
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from cstar.grammar.commands.handout import token_named
from cstar.grammar.model import Grammar, Rule
from cstar.grammar.symbols import EMPTY, EMPTY_WORDS, END, OTHER_EMPTIES, Word, spell, text_of

YES = "yes"
_TRUE = {YES, "y", "true", "t", "vrai", "v", "oui", "o", "1", "✓", "=true()"}
_FALSE = {"no", "n", "false", "f", "faux", "non", "0", "✗", "=false()"}
# Windows-1252 has no `∅` or `ε`, and a file saved in it has `?` for both.
_NOTHING = {"∅", "ø", "{}", "-", "–", "—", "/", "?", "vide", "empty", "none", "aucun", "rien"}
_ERRORS = _NOTHING | {"erreur", "error", "err", "x"}
_EPSILONS = {*EMPTY_WORDS, *OTHER_EMPTIES, "?"} - {"∅", "#"}
_QUOTED = r"""'[^'\s]+'|"[^"\s]+\""""
_END_NAMES = ("#", "eof", "fin", "⊣")
_BETWEEN_RULES = re.compile(r"\n| [/|] |[;,] (?=\S+ ?(?:->|→))")
_ARROW = re.compile(r"->|→|::=|\s\?\s(?=\S)")  # `?` is what Windows-1252 makes of `→`
# Digits, with the signs and the words that students put around them, as in `(r3 et 4)`.
_RULE_NUMBERS = re.compile(r"(?:[\s,;./&|()\[\]{}*+°-]|\d|r(?:ule|egle)?s?|et|ou|and|or|n)*")


class Interpretation(NamedTuple):
    """One way to understand the text of a cell."""

    members: frozenset[str]  # terminals, numbers of rules, or YES
    unknown: tuple[str, ...] = ()  # the words that are none of those


def _folded(text: str) -> str:
    """A text without its capitals, accents and spaces, so that it can be compared loosely."""
    plain = unicodedata.normalize("NFKD", re.sub("[’′´]", "'", text)).casefold()
    return "".join(c for c in plain if not (c.isspace() or unicodedata.combining(c)))


def _by_spelling(symbols: Iterable[tuple[str | None, str]]) -> dict[str, str]:
    """A table from spellings to symbols, without the spellings that several symbols share."""
    owners: dict[str, set[str]] = {}
    for spelling, symbol in symbols:
        if spelling:
            owners.setdefault(spelling, set()).add(symbol)
    return {spelling: found.pop() for spelling, found in owners.items() if len(found) == 1}


def _unquoted(text: str) -> str:
    is_quoted = len(text) > 2 and text[0] in "'\"‘“«`" and text[-1] in "'\"’”»`"
    return text[1:-1] if is_quoted else text


class CellReader:
    """Reads the cells of one grammar's sheet. It knows each symbol by any of its spellings."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        terminals = grammar.terminals
        self._exact = {text_of(t): t for t in terminals} | {t: t for t in (*terminals, END)}
        self._terminals = _by_spelling((_folded(text_of(t)), t) for t in terminals)
        self._tokens = _by_spelling((token_named(text_of(t)), t) for t in terminals)
        self._heads = _by_spelling((_folded(head), head) for head in grammar.nonterminals)

    def terminal(self, word: str) -> str | None:
        """The terminal, or the end of input, that a word names."""
        text = _unquoted(word)
        found = (
            self._exact.get(word)
            or self._exact.get(text)
            or self._terminals.get(_folded(text))
            or self._tokens.get(token_named(text) or "")
        )
        if found is None and _folded(text) in _END_NAMES:
            return END
        return found

    def nonterminal(self, word: str) -> str | None:
        """The non-terminal that a word names.

        A long name may be misspelt, as `deferencement` is in the handout.
        """
        text = _unquoted(word)
        if text in self.grammar.alternatives:
            return text
        key = _folded(text)
        if key not in self._heads and 12 < len(key) < 60:
            close = difflib.get_close_matches(key, self._heads, cutoff=0.92)
            if len(close) == 1:
                key = close[0]
        return self._heads.get(key)

    def truth(self, text: str) -> Iterator[Interpretation]:
        """The interpretation of a cell of NULL."""
        word = _folded(text).rstrip(".")
        if word in _TRUE:
            yield Interpretation(frozenset({YES}))
        elif word in _FALSE:
            yield Interpretation(frozenset())
        else:
            yield Interpretation(frozenset(), unknown=(text,))

    def terminals(self, text: str) -> Iterator[Interpretation]:
        """The interpretations of a cell of FIRST or FOLLOW."""
        if _folded(text).strip("{}") in _NOTHING or _folded(text) == "{}":
            yield Interpretation(frozenset())
        if re.fullmatch(r"\d+\.\d+", text):  # the spreadsheet took `0,1` for a number
            text = text.replace(".", ",")
        is_bracketed = text[0] + text[-1] in ("{}", "[]")
        lists = [text[1:-1], text] if is_bracketed else [text]
        for listed in lists:
            for words in (_separated(listed, ","), listed.split(), _separated(listed, ";")):
                # A sign that comes twice is a separator, and not a member of the set.
                if words.count(",") <= 1 and words.count(";") <= 1:
                    yield self._set_of(words)

    def _set_of(self, words: list[str]) -> Interpretation:
        members, unknown = set(), []
        for word in words:
            if terminal := self.terminal(word):
                members.add(terminal)
            elif word in _EPSILONS:
                members.add(EMPTY)
            else:
                unknown.append(word)
        return Interpretation(frozenset(members), tuple(unknown))

    def rules(self, text: str, head: str) -> Iterator[Interpretation]:
        """The interpretations of a cell of the table, which holds rules or their numbers."""
        for parts in ([text], _BETWEEN_RULES.split(text)):
            found = [self._rule(part.strip(), head) for part in parts]
            if all(found):
                yield Interpretation(frozenset(str(rule.number) for rule in found if rule))
        if _folded(text) in _ERRORS:
            yield Interpretation(frozenset())
        if _RULE_NUMBERS.fullmatch(_folded(text)):
            yield from _rule_numbers(text)
        yield Interpretation(frozenset(), unknown=(text,))

    def _rule(self, text: str, row_head: str) -> Rule | None:
        """The rule that a text spells out. With no arrow, its head is that of the row."""
        sides = _ARROW.split(text, maxsplit=1)
        head = self.nonterminal(sides[0].strip()) if len(sides) == 2 else row_head
        if head is None:
            return None
        words = re.sub(r"(?<=\w) \?", "?", sides[-1]).split()  # the handout writes `else ?`
        if len(words) == 1 and words[0] in _EPSILONS and not self.terminal(words[0]):
            words = []
        for rule in self.grammar.alternatives[head]:
            if self._spells(words, rule.body):
                return rule
        return None

    def _spells(self, words: list[str], body: Word) -> bool:
        """Whether some words are a body's symbols: one word each, or run together as in `aAb`."""
        if "".join(words) == spell(body).replace(" ", ""):
            return True
        return len(words) == len(body) and all(
            symbol in (self.terminal(word), self.nonterminal(word))
            for word, symbol in zip(words, body, strict=True)
        )


def _rule_numbers(text: str) -> Iterator[Interpretation]:
    written = re.findall(r"\d+", text.removesuffix(".0"))
    numbers = [number.lstrip("0") or "0" for number in written]
    if numbers:
        yield Interpretation(frozenset(numbers))
    # A spreadsheet that takes `9,10` for a number drops its last zero.
    if len(numbers) == 2 and re.fullmatch(r"\d+[.,]\d+", text):
        yield Interpretation(frozenset({numbers[0], numbers[1] + "0"}))


def _separated(text: str, sign: str) -> list[str]:
    """The words of a list that a sign separates. Where a word should stand, that sign is one."""
    words, expects_word = [], True
    for word in re.findall(rf"{_QUOTED}|{sign}|[^\s{sign}]+", text):
        is_separator = word == sign and not expects_word
        if not is_separator:
            words.append(word)
        expects_word = is_separator
    return words
