"""From the tokens of the rules to productions, with a new non-terminal for each EBNF operator."""

import re
from collections.abc import Collection
from typing import NamedTuple

from cstar.diagnostics.display import printable, quote
from cstar.diagnostics.record import CStarError
from cstar.grammar.formats.grammar_file import GrammarFile, Token, TokenizedRule
from cstar.grammar.formats.notations import CLOSER_OF, QUOTED, QUOTED_WITH_ESCAPES, SUFFIXES
from cstar.grammar.formats.numbering import Label, RulePlace, own_numbers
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
from cstar.language import tr

_GROUP = "()"  # the operator of a group that has no suffix
_NAME_ENDINGS = {"?": "_opt", "*": "_list", "+": "_list1", _GROUP: "_group"}
_SUFFIX_OF_BRACKET = {"[": "?", "{": "*"}
_QUOTED_TERMINAL = re.compile(rf'{QUOTED}|"""|{QUOTED_WITH_ESCAPES}')
_MAX_GROUP_DEPTH = 100


class Contents(NamedTuple):
    """What a grammar file says."""

    file: GrammarFile
    productions: dict[int, Production]  # by number, with those of the start symbol first
    preferred: list[Production]
    unfolded: list[str]  # the non-terminals that stand for EBNF operators
    places: dict[str, Token]  # each non-terminal's first rule, and each bare terminal's first use


class _Alternative(NamedTuple):
    """The symbols between two bars, and where they stand."""

    body: Word
    place: RulePlace


class _WrittenRule(NamedTuple):
    """A production, and its number if the file numbers its rules."""

    number: int | None
    head: str
    body: Word


class Unfolder:
    """A recursive-descent parser of right sides, which gives plain productions.

    alternatives -> item* ( '|' item* )*
    item         -> ( symbol | opener alternatives closer ) suffix*
    """

    def __init__(
        self, file: GrammarFile, rules: list[TokenizedRule], empties: Collection[str]
    ) -> None:
        self.file = file
        self.rules = rules
        self.empties = {*EMPTY_WORDS, "%empty", "''", '""', *empties}
        self.places = {rule.head.text: rule.head for rule in reversed(rules)}
        self.heads = set(self.places)
        used = {token.text.strip("'\"") for rule in rules for token in rule.right}
        self.taken = self.heads | used
        self.helpers: dict[tuple[str, tuple[Word, ...]], str] = {}
        self.helper_rules: list[Production] = []
        self.pending: list[Token] = []  # the right side being read, last token first

    def unfold(self, preferences: list[TokenizedRule], labels: list[Label]) -> Contents:
        """The productions that are written, then those that stand for their EBNF operators."""
        productions = self._written_productions(labels)
        productions.update(enumerate(self.helper_rules, start=max(productions) + 1))
        preferred = self._preferred(preferences, set(productions.values()))
        helpers = list(self.helpers.values())
        return Contents(self.file, productions, preferred, helpers, self.places)

    def _written_productions(self, labels: list[Label]) -> dict[int, Production]:
        """The file's productions by number, with those of the start symbol first."""
        written = [
            (rule.head.text, alternative)
            for rule in self.rules
            for alternative in self._alternatives_of(rule)
        ]
        numbers = own_numbers(self.file, labels, [alternative.place for _, alternative in written])
        rules = [
            _WrittenRule(numbers[index] if numbers else None, head, alternative.body)
            for index, (head, alternative) in enumerate(written)
        ]
        if start := self.file.start:
            if start.text not in self.heads:
                message = tr("the start symbol {name} has no rule", name=quote(start.text))
                raise self.file.refuse(start, message)
            rules.sort(key=lambda rule: rule.head != start.text)
        return {
            rank if number is None else number: (head, body)
            for rank, (number, head, body) in enumerate(rules, start=1)
        }

    def _preferred(
        self, preferences: list[TokenizedRule], known: set[Production]
    ) -> list[Production]:
        preferred = []
        for preference in preferences:
            named = [(preference.head.text, body) for body, _ in self._alternatives_of(preference)]
            if len(named) != 1 or named[0] not in known:
                message = tr("`%prefer` must repeat one rule of the grammar")
                raise self.file.refuse(preference.head, message)
            preferred += named
        return preferred

    def _alternatives_of(self, rule: TokenizedRule) -> list[_Alternative]:
        """The alternatives of a rule's right side."""
        head, right = rule
        for token in (head, *right):
            if printable(token.text) != token.text:
                message = tr("{symbol} holds an invisible character", symbol=quote(token.text))
                raise self.file.refuse(token, message)
        if head.is_meta or head.text.startswith(QUOTES) or head.text in (*EMPTY_WORDS, END):
            message = tr("{text} cannot be a non-terminal", text=quote(head.text))
            raise self.file.refuse(head, message)
        self.pending = right[::-1]
        alternatives = self._alternatives(head, head.text, 0)
        if self.pending:
            closer = self.pending[-1]
            raise self._misplaced(closer, tr("this `{sign}` closes nothing", sign=closer.text))
        return alternatives

    def _misplaced(self, sign: Token, message: str) -> CStarError:
        """The error for a metasymbol that may have been meant as a terminal."""
        return self.file.refuse(sign, message, tr("a terminal is `'{sign}'`", sign=sign.text))

    def _next_metasymbol(self) -> str | None:
        return self.pending[-1].metasymbol if self.pending else None

    def _alternatives(self, opener: Token, head: str, depth: int) -> list[_Alternative]:
        alternatives = [self._alternative(opener, head, depth)]
        while self._next_metasymbol() == "|":
            alternatives.append(self._alternative(self.pending.pop(), head, depth))
        return _with_ranges(alternatives)

    def _alternative(self, opener: Token, head: str, depth: int) -> _Alternative:
        """The items after an `opener`, which is a head, a bar or a bracket."""
        first = opener if self._is_at_end_of_alternative() else self.pending[-1]
        body: list[str] = []
        while not self._is_at_end_of_alternative():
            body += self._item(self.pending.pop(), head, depth)
        return _Alternative(tuple(body), RulePlace(first, opener.metasymbol == "|"))

    def _is_at_end_of_alternative(self) -> bool:
        return not self.pending or self._next_metasymbol() in ("|", *CLOSER_OF.values())

    def _item(self, token: Token, head: str, depth: int) -> Word:
        """A symbol or a group, with the operators that follow it."""
        bodies = self._group(token, head, depth) if token.is_meta else [self._symbol(token)]
        while self._next_metasymbol() in SUFFIXES:
            suffix = self.pending.pop().text
            bodies = [(self._helper(suffix, bodies, head),)]
        return bodies[0] if len(bodies) == 1 else (self._helper(_GROUP, bodies, head),)

    def _group(self, opener: Token, head: str, depth: int) -> list[Word]:
        """The alternatives that a pair of parentheses or of brackets stands for."""
        sign = opener.text
        if sign not in CLOSER_OF:
            raise self._misplaced(opener, tr("`{sign}` must follow a symbol or a group", sign=sign))
        if depth == _MAX_GROUP_DEPTH:
            message = tr("groups nest more than {limit} deep", limit=_MAX_GROUP_DEPTH)
            raise self.file.refuse(opener, message)
        bodies = [body for body, _ in self._alternatives(opener, head, depth + 1)]
        if self._next_metasymbol() != CLOSER_OF[sign]:
            raise self._misplaced(opener, tr("this `{sign}` is never closed", sign=sign))
        self.pending.pop()
        if sign in _SUFFIX_OF_BRACKET:
            return [(self._helper(_SUFFIX_OF_BRACKET[sign], bodies, head),)]
        return bodies

    def _helper(self, operator: str, bodies: list[Word], head: str) -> str:
        """The non-terminal that stands for a group under an operator."""
        key = (operator, tuple(bodies))
        if key not in self.helpers:
            name = fresh(_stem(bodies, head) + _NAME_ENDINGS[operator], self.taken)
            self.helpers[key] = name
            self.taken.add(name)
            if operator in ("*", "+"):
                tail = self._helper("*", bodies, head)
                bodies = [(*body, tail) for body in bodies]
            if operator in ("*", "?"):
                bodies = [*bodies, ()]
            self.helper_rules += [(name, body) for body in bodies]
        return self.helpers[key]

    def _symbol(self, token: Token) -> Word:
        """The one symbol that a token stands for, or none for the empty word."""
        text, refuse = self.file.aliases.get(token.text, token.text), self.file.refuse
        if text in self.empties and text not in self.heads:
            return ()
        if text in GARBLED_EMPTY:
            message = tr("`{text}` looks like an `ε` in another encoding", text=text)
            advice = tr(
                "save the file as UTF-8, or write `eps`; a terminal is `'{text}'`", text=text
            )
            raise refuse(token, message, advice)
        if text in ARROWS:
            advice = tr("start each rule on its own line; a terminal is `'{text}'`", text=text)
            raise refuse(token, tr("a rule has only one arrow"), advice)
        if text == END:
            advice = tr(
                "it may end the rules of a start symbol that no rule uses; a terminal is `'$'`"
            )
            raise refuse(token, tr("`$` is the end of input, which follows every sentence"), advice)
        if not text.startswith(QUOTES):
            self.places.setdefault(text, token)
            return (text,)
        if not _QUOTED_TERMINAL.fullmatch(text):
            advice = tr("close the quote and put a space after it; the empty word is `ε`")
            raise refuse(token, tr("{text} is not a quoted terminal", text=quote(text)), advice)
        text = text[1:-1].replace("\\" + text[0], text[0])
        clashes = text in self.heads or text in (*EMPTY_WORDS, END) or text.startswith(QUOTES)
        return (quoted(text) if clashes else text,)


def _stem(bodies: list[Word], head: str) -> str:
    """What a group is named after: its only symbol if that is a short name, or else its rule."""
    match bodies:
        case [(symbol,)] if symbol.isidentifier() and len(symbol) < 40:
            return symbol
    return head


def _with_ranges(alternatives: list[_Alternative]) -> list[_Alternative]:
    """The alternatives, with `a | ... | z` spelt out, and likewise for digits."""
    spelt_out: list[_Alternative] = []
    padded = [(), *(body for body, _ in alternatives), ()]
    for index, (body, place) in enumerate(alternatives, 1):
        before, after = padded[index - 1], padded[index + 1]
        ends = "".join((*before, *after))
        if body in (("...",), ("…",)) and before and _is_range(ends):
            between = range(ord(ends[0]) + 1, ord(ends[1]))
            spelt_out += [_Alternative((chr(code),), place) for code in between]
        else:
            spelt_out.append(_Alternative(body, place))
    return spelt_out


def _is_range(ends: str) -> bool:
    return re.fullmatch(r"[a-z]{2}|[A-Z]{2}|[0-9]{2}", ends) is not None and ends[0] < ends[1]
