"""A context-free grammar, and how its symbols and rules are written."""

from collections.abc import Collection, Iterable
from typing import NamedTuple

from cstar.diagnostics.record import CStarError, Diagnostic

END = "$"
EMPTY = "ε"
ARROWS = ("->", "→", "::=")
EMPTY_WORDS = (EMPTY, "ϵ", "eps", "epsilon")
QUOTES = ("'", '"')
# What `ε` becomes when a file in a Greek, Chinese, Korean or Japanese code page, or in UTF-8, is
# read as Windows-1252. Taking it for a terminal would give wrong sets without a word.
GARBLED_EMPTY = ("å", "¦Å", "¥å", "ƒÃ", "Îµ")

Word = tuple[str, ...]
Production = tuple[str, Word]


class Rule(NamedTuple):
    """One alternative of a non-terminal. Rules are numbered from 1, in the file's order."""

    number: int
    head: str
    body: Word

    def __str__(self) -> str:
        return f"{self.head} -> {spell(self.body)}"


class Grammar:
    """Rules, of which the first has the start symbol on its left.

    A symbol is a string. A terminal that would pass for something else (a non-terminal, the end
    of input, the empty word) keeps its quotes in its name.
    """

    def __init__(
        self,
        productions: Iterable[Production],
        *,
        name: str = "<grammar>",
        preferred: Iterable[Production] = (),
        unfolded: Iterable[str] = (),
    ) -> None:
        self.name = name
        self.rules = tuple(Rule(n, head, body) for n, (head, body) in enumerate(productions, 1))
        self.start = self.rules[0].head
        self.alternatives: dict[str, list[Rule]] = {}
        for rule in self.rules:
            self.alternatives.setdefault(rule.head, []).append(rule)
        self.nonterminals = tuple(self.alternatives)
        symbols = dict.fromkeys(symbol for rule in self.rules for symbol in rule.body)
        self.terminals = tuple(symbol for symbol in symbols if symbol not in self.alternatives)
        self._ranks = {name: rank for rank, name in enumerate((*self.terminals, END))}
        wanted = set(preferred)
        # The rules that win their conflicts.
        self.preferred = tuple(rule for rule in self.rules if (rule.head, rule.body) in wanted)
        # The non-terminals that stand for EBNF operators.
        self.unfolded = tuple(unfolded)
        # What was guessed, or looks wrong, in the file that it was read from.
        self.warnings: tuple[Diagnostic, ...] = ()

    def __str__(self) -> str:
        """The grammar, as a file that reads back the same."""
        margin = min(max(map(len, self.nonterminals)), 24)
        lines = []
        for head, rules in self.alternatives.items():
            lead = f"{head:<{margin}} -> "
            bodies = [spell(rule.body) for rule in rules]
            fits = len(lead + " | ".join(bodies)) <= 78
            lines.append(lead + (" | " if fits else "\n" + "| ".rjust(len(lead))).join(bodies))
        lines += [f"%prefer {rule}" for rule in self.preferred]
        text = "\n".join(lines) + "\n"
        return text if self._is_read_from(text) else f"%notation plain\n{text}"

    def _is_read_from(self, text: str) -> bool:
        """Whether the rules are safe from any guess at their notation."""
        from cstar.grammar.loading import parse

        try:
            again = parse(text)
        except CStarError:
            return False
        is_sure = all(warning.code != "notation-guess" for warning in again.warnings)
        return is_sure and {rule[1:] for rule in again.rules} == {rule[1:] for rule in self.rules}

    def in_order(self, terminals: Iterable[str]) -> list[str]:
        """Terminals in the order in which the rules first use them, with `$` last."""
        return sorted(terminals, key=self._ranks.__getitem__)

    def refuse(self, code: str, message: str) -> CStarError:
        """An error about the grammar as a whole."""
        return CStarError([Diagnostic.about_file(self.name, code, message)])


def quoted(text: str) -> str:
    """The text between quotes of a kind that it does not hold."""
    return f'"{text}"' if "'" in text else f"'{text}'"


def text_of(terminal: str) -> str:
    """What a terminal looks like in a sentence."""
    return terminal[1:-1] if terminal.startswith(QUOTES) else terminal


def spell(word: Iterable[str]) -> str:
    """Symbols as a grammar file has them."""
    return " ".join(quoted(s) if _needs_quotes(s) else s for s in word) or EMPTY


def _needs_quotes(symbol: str) -> bool:
    if symbol.startswith(QUOTES):
        return False
    return (
        symbol in (*ARROWS, *GARBLED_EMPTY, "|", "%empty")
        or symbol[0] == "#"
        or symbol.split() != [symbol]
    )


def fresh(name: str, taken: Collection[str]) -> str:
    """The name or, if it is taken, the name with primes, then with a number."""
    for candidate in (name, name + "'", name + "''"):
        if candidate not in taken:
            return candidate
    # Doubling finds a free number in a few tries, however many are taken.
    low, high = 2, 3
    while f"{name}'{high}" in taken:
        low, high = high, 2 * high
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if f"{name}'{middle}" in taken else (low, middle)
    return f"{name}'{high}"


class Budget:
    """A bound on work that can explode."""

    def __init__(self, grammar: Grammar, limit: int, work: str) -> None:
        """`work` words the bound, with `{}` for the limit."""
        self._grammar = grammar
        self._message = work.format(f"{limit:,}")
        self._left = limit

    def spend(self, amount: int = 1) -> None:
        """Count some work. Raises CStarError once there has been too much."""
        self._left -= amount
        if self._left < 0:
            raise self._grammar.refuse("too-much-work", self._message)
