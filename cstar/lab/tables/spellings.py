"""The ways in which a student may spell the symbols and the rules of a grammar."""

import difflib
import re
import unicodedata
from collections.abc import Iterable
from functools import cache

from cstar.grammar.commands.handout import token_named
from cstar.grammar.model import Grammar, Rule
from cstar.grammar.symbols import EMPTY_WORDS, END, OTHER_EMPTIES, Word, spell, text_of

# Windows-1252 has no `ε`, and a file saved in it has `?` instead.
EPSILONS = {*EMPTY_WORDS, *OTHER_EMPTIES, "?"} - {"∅", "#"}
ARROW = r"-->|->|→|⟶|::=|=>"
_END_NAMES = ("$", "#", "eof", "fin", "⊣")
_NO_BREAK_SPACE = "[\u00a0\u202f]"  # the second is narrow


def without_accents(text: str) -> str:
    """A text with `e` for `é`, and so on."""
    return "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))


def with_plain_spaces(text: str) -> str:
    """A text without the no-break spaces that French autocorrection puts in `else ?` or `« + »`."""
    text = re.sub(f"(?<=«){_NO_BREAK_SPACE}|{_NO_BREAK_SPACE}(?=»)", "", text)
    return re.sub(_NO_BREAK_SPACE, " ", text)


def folded(text: str) -> str:
    """A text without its capitals, accents and spaces, so that it can be compared loosely."""
    return "".join(without_accents(re.sub("[’′´]", "'", text)).casefold().split())


def _name_key(name: str) -> str:
    """What `autres_vars`, `Autres vars` and `<autres-vars>` have in common."""
    return re.sub(r"[_<>-]", "", folded(name))


def unquoted(text: str) -> str:
    """A text without the quotes around it, of any kind."""
    is_quoted = len(text) > 2 and text[0] in "'\"‘’“«`" and text[-1] in "'\"’”»`"
    return text[1:-1] if is_quoted else text


def _by_spelling(symbols: Iterable[tuple[str | None, str]]) -> dict[str, str]:
    """A table from spellings to symbols, without the spellings that several symbols share."""
    owners: dict[str, set[str]] = {}
    for spelling, symbol in symbols:
        if spelling:
            owners.setdefault(spelling, set()).add(symbol)
    return {spelling: found.pop() for spelling, found in owners.items() if len(found) == 1}


class Spellings:
    """Knows each symbol and rule of one grammar by any of its spellings."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        terminals = grammar.terminals
        self._exact = {text_of(t): t for t in terminals} | {t: t for t in (*terminals, END)}
        self._terminals = _by_spelling((folded(text_of(t)), t) for t in terminals)
        self._tokens = _by_spelling((token_named(text_of(t)), t) for t in terminals)
        self._heads = _by_spelling((_name_key(head), head) for head in grammar.nonterminals)
        # A sheet asks for the same few words many times.
        self.terminal = cache(self._terminal)
        self.nonterminal = cache(self._nonterminal)

    def _terminal(self, word: str) -> str | None:
        """The terminal, or the end of input, that a word names."""
        text = unquoted(word)
        if found := self._exact.get(word) or self._exact.get(text):
            return found
        token = self._tokens.get(token_named(text.strip()) or "")
        if word in self.grammar.alternatives:
            # `A` is not `a`, but the handout's non-terminal `while` is also how C spells a token.
            return token if word.islower() else None
        if found := self._terminals.get(folded(text)) or token:
            return found
        if folded(text) in _END_NAMES:
            return END
        # A spreadsheet hides the first quote of `'+'`, and `'+` keeps it from seeing a formula.
        if re.fullmatch(r"'[^\w']+|[^\w']+'", word):
            return self._terminal(word.strip("'"))
        return None

    def _nonterminal(self, word: str) -> str | None:
        """The non-terminal that a word names.

        A long name may be misspelt, as `deferencement` is in the handout.
        """
        text = unquoted(word)
        if text in self.grammar.alternatives:
            return text
        key = _name_key(text)
        if key not in self._heads and 12 < len(key) < 60:
            close = difflib.get_close_matches(key, self._heads, cutoff=0.92)
            if len(close) == 1 and not _is_derived_name(key, close[0]):
                key = close[0]
        return self._heads.get(key)

    def words(self, text: str) -> list[str]:
        """The words of a rule's right side, or of a set. The handout writes `else ?`."""
        words: list[str] = []
        for word in text.split():
            if word == "?" and words and self.nonterminal(words[-1] + "?"):
                words[-1] += "?"
            else:
                words.append(word)
        return words

    def rules(self, head: str, words: list[str]) -> list[Rule]:
        """The rules of a non-terminal whose right side some words spell."""
        if len(words) == 1 and words[0] in EPSILONS and not self.terminal(words[0]):
            words = []
        alternatives = self.grammar.alternatives[head]
        exact = [rule for rule in alternatives if rule.body == tuple(words)]
        return exact or [rule for rule in alternatives if self._spells(words, rule.body)]

    def _spells(self, words: list[str], body: Word) -> bool:
        """Whether some words are a body's symbols: one word each, or run together as in `aAb`."""
        if "".join(words) == spell(body).replace(" ", ""):
            return True
        return len(words) == len(body) and all(map(self._names, words, body))

    def _names(self, word: str, symbol: str) -> bool:
        if word in self.grammar.terminals:
            return word == symbol
        return symbol in (self.terminal(word), self.nonterminal(word))


def _is_derived_name(one: str, other: str) -> bool:
    """Whether two names differ as `terme` and `terme'` or `terme2` do, which is no slip."""
    return one.rstrip("'?0123456789") == other.rstrip("'?0123456789")
