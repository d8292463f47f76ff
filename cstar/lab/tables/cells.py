"""What a student typed in a cell. Signs may be terminals, so a text can have several readings."""

import difflib
import re
import unicodedata
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from cstar.grammar.commands.handout import token_named
from cstar.grammar.model import Grammar, Rule
from cstar.grammar.symbols import EMPTY, EMPTY_WORDS, END, OTHER_EMPTIES, spell, text_of

YES = "yes"
_TRUE = {YES, "y", "true", "t", "vrai", "v", "oui", "o", "1", "✓", "=true()"}
_FALSE = {"no", "n", "false", "f", "faux", "non", "0", "✗", "=false()"}
# Windows-1252 has no `∅` or `ε`, and a file saved in it has `?` for both.
_NOTHING = {"∅", "ø", "{}", "-", "–", "—", "/", "?", "vide", "empty", "none", "aucun", "rien"}
_ERRORS = _NOTHING | {"erreur", "error", "err", "x"}
_EPSILONS = {*EMPTY_WORDS, *OTHER_EMPTIES, "?"} - {"∅", "#"}
_QUOTED = r"""'[^'\s]+'|"[^"\s]+\""""


class Reading(NamedTuple):
    """The members of a cell: terminals, rules' numbers, or YES. `unknown` words are neither."""

    members: frozenset[str]
    unknown: tuple[str, ...] = ()


def _folded(text: str) -> str:
    plain = unicodedata.normalize("NFKD", re.sub("[’′´]", "'", text)).casefold()
    return "".join(c for c in plain if not (c.isspace() or unicodedata.combining(c)))


def _by_spelling(symbols: Iterable[tuple[str | None, str]]) -> dict[str, str]:
    """Each spelling that only one symbol has."""
    found: dict[str, set[str]] = {}
    for spelling, symbol in symbols:
        found.setdefault(spelling or "", set()).add(symbol)
    return {text: owners.pop() for text, owners in found.items() if text and len(owners) == 1}


def _unquoted(text: str) -> str:
    return text[1:-1] if len(text) > 2 and text[0] in "'\"‘“«`" and text[-1] in "'\"’”»`" else text


class Names:
    """The symbols of a grammar, by any of their spellings."""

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
        found = self._exact.get(word) or self._exact.get(text) or self._terminals.get(_folded(text))
        found = found or self._tokens.get(token_named(text) or "")
        return found or (END if _folded(text) in ("#", "eof", "fin", "⊣") else None)

    def nonterminal(self, word: str) -> str | None:
        """A long name may have a slip, as `deferencement` has in the handout."""
        text = _unquoted(word)
        if text in self.grammar.alternatives:
            return text
        key = _folded(text)
        if key not in self._heads and 12 < len(key) < 60:
            close = difflib.get_close_matches(key, self._heads, cutoff=0.92)
            key = close[0] if len(close) == 1 else key
        return self._heads.get(key)

    def truth(self, text: str) -> Iterator[Reading]:
        """A cell of NULL."""
        word = _folded(text).rstrip(".")
        unknown = () if word in _TRUE | _FALSE else (text,)
        yield Reading(frozenset({YES} if word in _TRUE else ()), unknown)

    def terminals(self, text: str) -> Iterator[Reading]:
        """A cell of FIRST or FOLLOW."""
        if _folded(text).strip("{}") in _NOTHING or _folded(text) == "{}":
            yield Reading(frozenset())
        if re.fullmatch(r"\d+\.\d+", text):  # `0,1`, which became a number
            text = text.replace(".", ",")
        insides = [text[1:-1]] if text[0] + text[-1] in ("{}", "[]") else []
        for inside in (*insides, text):
            for words in (_separated(inside, ","), inside.split(), _separated(inside, ";")):
                found = [self.terminal(w) or (EMPTY if w in _EPSILONS else None) for w in words]
                signs = [word for word in words if word in (",", ";")]
                if len(signs) == len(set(signs)):
                    unknown = (w for w, one in zip(words, found, strict=True) if one is None)
                    yield Reading(frozenset(filter(None, found)), tuple(unknown))

    def rules(self, text: str, head: str) -> Iterator[Reading]:
        """A cell of the table: numbers, or the rules themselves."""
        for parts in ([text], re.split(r"\n| [/|] |[;,] (?=\S+ ?(?:->|→))", text)):
            found = [self._rule(part.strip(), head) for part in parts]
            if all(found):
                yield Reading(frozenset(str(rule.number) for rule in found if rule))
        if _folded(text) in _ERRORS:
            yield Reading(frozenset())
        if re.fullmatch(
            r"(?:[\s,;./&|()\[\]{}*+°-]|\d|r(?:ule|egle)?s?|et|ou|and|or|n)*", _folded(text)
        ):
            numbers = [
                number.lstrip("0") or "0" for number in re.findall(r"\d+", text.removesuffix(".0"))
            ]
            if numbers:
                yield Reading(frozenset(numbers))
            if len(numbers) == 2 and re.fullmatch(
                r"\d+[.,]\d+", text
            ):  # as a number, `9,10` lost its last zero
                yield Reading(frozenset({numbers[0], numbers[1] + "0"}))
        yield Reading(frozenset(), (text,))

    def _rule(self, text: str, head: str) -> Rule | None:
        left, *right = re.split(r"->|→|::=|\s\?\s(?=\S)", text, maxsplit=1)
        if right and not (head := self.nonterminal(left.strip()) or ""):
            return None
        words = re.sub(r"(?<=\w) \?", "?", (right or [left])[0]).split()
        if len(words) == 1 and words[0] in _EPSILONS and not self.terminal(words[0]):
            words = []
        for rule in self.grammar.alternatives[head]:
            is_spelt = len(words) == len(rule.body) and all(
                symbol in (self.terminal(word), self.nonterminal(word))
                for word, symbol in zip(words, rule.body, strict=True)
            )
            if is_spelt or "".join(words) == spell(rule.body).replace(" ", ""):
                return rule
        return None


def _separated(text: str, sign: str) -> list[str]:
    """The words between some signs. A sign where a word should stand is one."""
    words, wants_word = [], True
    for word in re.findall(rf"{_QUOTED}|{sign}|[^\s{sign}]+", text):
        if word != sign or wants_word:
            words.append(word)
        wants_word = word == sign and not wants_word
    return words
