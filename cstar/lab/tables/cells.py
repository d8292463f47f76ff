"""Reading what a student typed in a cell.

A sign such as `,` or `{` may be a terminal, so one text can have several interpretations.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from cstar.grammar.symbols import EMPTY
from cstar.lab.tables.spellings import ARROW, EPSILONS, Spellings, folded
from cstar.lab.tables.titles import TABLE

YES = "yes"
_TRUE = {YES, "y", "true", "t", "vrai", "v", "oui", "o", "1", "✓", "✔", "=true()"}
_TRUE |= {"null", "nullable", "annulable"}
_FALSE = {"no", "n", "false", "f", "faux", "non", "0", "✗", "✘", "=false()"}
_FALSE |= {"nonnull", "nonnullable", "nonannulable"}
# Windows-1252 has no `∅`, and a file saved in it has `?` instead.
_NOTHING = {"∅", "ø", "{}", "-", "–", "—", "/", "?", "vide", "empty", "none", "aucun", "rien"}
_ERRORS = _NOTHING | {"erreur", "error", "err", "x", "."}
_NOT_NEEDED = _ERRORS | {"inutile", "n/a", "na", "sansobjet", "pasbesoin", "notneeded"}
_SEPARATORS = ("/", "|", "-", "+")  # beside `,` and `;`
_UNION = re.compile(r"\} ?∪ ?\{| (?:∪|et) ")
_MAX_LENGTH = 2_000
_QUOTED = r"""'[^'\s]+'|"[^"\s]+"|[‘’][^’\s]+’|«[^»\s]+»"""
_BETWEEN_RULES = re.compile(rf"\n| (?:[/|]|et|ou) |[;,] (?=\S+ ?(?:\? )?(?:{ARROW}))")
_ARROW = re.compile(ARROW)
_LOST_ARROW = re.compile(r"(?<=\s)\?(?=\s)")  # what Windows-1252 makes of `→`
_NUMBER_BESIDE_RULE = re.compile(r"^\(?[rR]?\d+ ?[).:]? ?| ?\([rR]?\d+\)$")
# Digits, with the signs and the words that students put around them, as in `(r3 et 4)`.
# `n` and `no` stand for `numéro`, but `non` does not.
_RULE_NUMBERS = re.compile(
    r"(?:[\s,;:!./&|()\[\]{}*+°-]|\d|r(?:ule|egle)?s?|et|ou|and|or|no?(?![a-z]))*"
)
# The handout asks for another colour where a rule comes from FOLLOW, and plain text has none.
_TAG = re.compile(
    r"(?<![^\W\d])(?:(?:first|follow|premiers?|suivants?)(?: ?\([^()]*\))?"
    r"|fi|fo|f|null|ε|eps|rouge|bleu|vert|noir|red|blue|confli[ct]+|par|via)(?![^\W\d])",
    re.IGNORECASE,
)
# The quote that keeps a spreadsheet from seeing a formula, as in `'+,'-`.
# Unlike the first quote of `'+'`, it has no closing quote.
_FORMULA_GUARD = re.compile(r"(?:^|(?<=[,;\s]))'(?=[=+@-][^\s,;']*(?:[\s,;]|$))")
_DATE = re.compile(r"(\d\d)/(\d\d)/\d\d(?:\d\d)?")


class Interpretation(NamedTuple):
    """One way to understand the text of a cell."""

    members: frozenset[str] = frozenset()  # terminals, numbers of rules, or YES
    unknown: tuple[str, ...] = ()  # the words that are not understood
    # What is understood and has no place there: a non-terminal, or a rule that the grammar lacks.
    misplaced: tuple[str, ...] = ()
    is_guess: bool = False  # it drops a sign that may well be a member


def means_not_needed(text: str) -> bool:
    """Whether a text is how a student strikes out a cell."""
    return folded(text) in _NOT_NEEDED


class CellReader:
    """Reads the cells of one grammar's sheet."""

    def __init__(self, spellings: Spellings) -> None:
        self._spellings = spellings

    def interpretations(self, figure: str, head: str, text: str) -> Iterator[Interpretation]:
        """The interpretations of a cell in the row of `head`."""
        if len(text) > _MAX_LENGTH:
            return
        text = _FORMULA_GUARD.sub("", text)
        if figure == "NULL":
            yield from _truth(text)
        elif figure == TABLE:
            yield from self._rules(text, head)
        else:
            yield from self._terminals(text)

    def can_read(self, figure: str, head: str, text: str) -> bool:
        """Whether a text could be an answer, right or wrong."""
        readings = self.interpretations(figure, head, text)
        return not means_not_needed(text) and any(not reading.unknown for reading in readings)

    def may_mean_unsure(self, figure: str, text: str) -> bool:
        """Whether a text may say "I don't know", as well as stand for a lost `ε` or `∅`."""
        is_terminal = figure != TABLE and self._spellings.terminal("?") is not None
        return text.strip("{ }") == "?" and not is_terminal

    def _terminals(self, text: str) -> Iterator[Interpretation]:
        """The interpretations of a cell of FIRST or FOLLOW."""
        if folded(text).strip("{}") in _NOTHING or folded(text) == "{}":
            yield Interpretation()
        if re.fullmatch(r"\d+\.\d+", text):  # the spreadsheet took `0,1` for a number
            text = text.replace(".", ",")
        text = " ".join(self._spellings.words(text))
        if not self._spellings.terminal("et") and not self._spellings.terminal("∪"):
            text = _UNION.sub(" ", text)
        is_bracketed = len(text) > 1 and text[0] + text[-1] in ("{}", "[]")
        lists = [text[1:-1], text] if is_bracketed else [text]
        for listed in lists:
            yield from self._listed_terminals(listed)

    def _listed_terminals(self, text: str) -> Iterator[Interpretation]:
        """The interpretations of a set without its braces, one for each possible separator."""
        spaced = text.split()
        items, between = spaced[::2], spaced[1::2]
        if len(items) > 1 and len(set(between)) == 1 and between[0] in _SEPARATORS:
            # `* / %` may have three members, but who writes SYM_MOD would write SYM_DIV.
            has_token_names = all(item.upper().startswith("SYM_") for item in items)
            is_lone_terminal = len(between) == 1 and bool(self._spellings.terminal(between[0]))
            may_be_member = is_lone_terminal and not has_token_names
            yield self._set_of(items)._replace(is_guess=may_be_member)
            if not may_be_member:
                return
        for words in (_separated(text, ","), spaced, _separated(text, ";")):
            # A sign that comes twice is a separator, and not a member of the set.
            if words.count(",") <= 1 and words.count(";") <= 1:
                yield self._set_of(words)

    def _set_of(self, words: list[str]) -> Interpretation:
        members, unknown, nonterminals = set(), [], []
        for word in words:
            if terminal := self._spellings.terminal(word):
                members.add(terminal)
            elif word in EPSILONS:
                members.add(EMPTY)
            elif self._spellings.nonterminal(word):
                nonterminals.append(word)
            else:
                unknown.append(word)
        return Interpretation(frozenset(members), tuple(unknown), tuple(nonterminals))

    def _rules(self, text: str, head: str) -> Iterator[Interpretation]:
        """The interpretations of a cell of the table, which holds rules or their numbers."""
        for parts in ([text], _BETWEEN_RULES.split(text)):
            found = [self._rule(part.strip(), head) for part in parts]
            if not any(reading.unknown for reading in found):
                yield union(found)
        if folded(text) in _ERRORS:
            yield Interpretation()
        untagged = _TAG.sub(" ", text)
        if _RULE_NUMBERS.fullmatch(folded(untagged)):
            yield from _rule_numbers(untagged.strip())

    def _rule(self, text: str, row_head: str) -> Interpretation:
        """The rule that a text spells out, with or without its number."""
        spellings = self._spellings
        is_made_of_symbols = False
        for written in (text, _NUMBER_BESIDE_RULE.sub("", text)):
            for head, right in self._sides(written, row_head):
                words = spellings.words(right)
                if rules := spellings.rules(head, words):
                    return Interpretation(frozenset({str(rules[0].number)}))
                if _ARROW.search(written) and right != written:
                    is_made_of_symbols |= all(map(self._is_symbol, words))
        if is_made_of_symbols:
            return Interpretation(misplaced=(text,))
        return Interpretation(unknown=(text,))

    def _sides(self, text: str, row_head: str) -> Iterator[tuple[str, str]]:
        """Each way to cut a rule into its head and its right side. The head may be left out."""
        arrow = _ARROW.search(text)
        for cut in [arrow] if arrow else _LOST_ARROW.finditer(text):
            left = text[: cut.start()].strip()
            if head := self._spellings.nonterminal(left) if left else row_head:
                yield head, text[cut.end() :]
        if text:
            yield row_head, text

    def _is_symbol(self, word: str) -> bool:
        spellings = self._spellings
        return bool(word in EPSILONS or spellings.terminal(word) or spellings.nonterminal(word))


def union(parts: list[Interpretation]) -> Interpretation:
    """What several pieces of one answer say together."""
    return Interpretation(
        frozenset(member for part in parts for member in part.members),
        tuple(word for part in parts for word in part.unknown),
        tuple(word for part in parts for word in part.misplaced),
    )


def _truth(text: str) -> Iterator[Interpretation]:
    """The interpretation of a cell of NULL, in which a reason may follow the answer."""
    answer = re.split(r" \(|,? (?:car|because|par|by) ", text, maxsplit=1)[0]
    word = folded(answer).rstrip(".")
    if word in _TRUE:
        yield Interpretation(frozenset({YES}))
    elif word in _FALSE:
        yield Interpretation()


def _rule_numbers(text: str) -> Iterator[Interpretation]:
    written = re.findall(r"\d+", text)
    numbers = [number.lstrip("0") or "0" for number in written]
    if re.fullmatch(r"\d+[.,]0+", text):  # one number, shown with decimals
        yield Interpretation(frozenset(numbers[:1]))
    if _DATE.fullmatch(text):  # the spreadsheet took `9/10` for a date
        yield Interpretation(frozenset(numbers[:2]))
    if numbers:
        yield Interpretation(frozenset(numbers))
    # A spreadsheet that takes `9,10` for a number drops its last zero.
    if re.fullmatch(r"\d+[.,]\d+", text):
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
