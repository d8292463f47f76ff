"""A context-free grammar and its rules."""

from collections.abc import Iterable
from typing import NamedTuple

from cstar.diagnostics.record import CStarError, Diagnostic
from cstar.grammar.formats.reader import read_without_guessing
from cstar.grammar.symbols import END, Production, Word, spell

_COLUMNS = 78
_MAX_MARGIN = 24  # the arrows are lined up, unless a name is longer than this


class Rule(NamedTuple):
    """One alternative of a non-terminal. Its number is its name, and not its place in a list."""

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
        numbers: Iterable[int] | None = None,
    ) -> None:
        """`numbers` has one for each production. By default they are 1, 2, 3..."""
        self.name = name
        self.rules = _numbered(list(productions), numbers)
        self.by_number = {rule.number: rule for rule in self.rules}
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
        """The grammar, as a file that reads back the same, with the same numbers."""
        margin = min(max(map(len, self.nonterminals)), _MAX_MARGIN)
        grouped = [rule.number for rules in self.alternatives.values() for rule in rules]
        if grouped == list(range(1, len(grouped) + 1)):
            lines = self._lines_by_head(margin)
        else:
            lines = [
                f"({number}) {head:<{margin}} -> {spell(body)}" for number, head, body in self.rules
            ]
        lines += [f"%prefer {rule}" for rule in self.preferred]
        text = "\n".join(lines) + "\n"
        productions = {number: (head, body) for number, head, body in self.rules}
        return text if read_without_guessing(text) == productions else f"%notation plain\n{text}"

    def _lines_by_head(self, margin: int) -> list[str]:
        """The rules without their numbers, and with bars between those of one head."""
        lines = []
        for head, rules in self.alternatives.items():
            lead = f"{head:<{margin}} -> "
            bodies = [spell(rule.body) for rule in rules]
            if len(lead + " | ".join(bodies)) <= _COLUMNS:
                separator = " | "
            else:
                separator = "\n" + "| ".rjust(len(lead))
            lines.append(lead + separator.join(bodies))
        return lines

    def in_order(self, terminals: Iterable[str]) -> list[str]:
        """Terminals in the order in which the rules first use them, with `$` last."""
        return sorted(terminals, key=self._ranks.__getitem__)

    def refuse(self, code: str, message: str) -> CStarError:
        """An error about the grammar as a whole."""
        return CStarError([Diagnostic.about_file(self.name, code, message)])


def _numbered(productions: list[Production], given: Iterable[int] | None) -> tuple[Rule, ...]:
    numbers = list(range(1, len(productions) + 1) if given is None else given)
    is_one_each = len(productions) == len(numbers) == len(set(numbers))
    if not is_one_each or any(number < 0 for number in numbers):
        raise ValueError("`numbers` must give each production a number of its own, from 0 up")
    return tuple(Rule(n, head, body) for n, (head, body) in zip(numbers, productions, strict=True))


class Budget:
    """A bound on work that can explode."""

    def __init__(self, grammar: Grammar, limit: int, message: str) -> None:
        """The message is that of the error for too much work."""
        self._grammar = grammar
        self._message = message
        self._left = limit

    def spend(self, amount: int = 1) -> None:
        """Count some work. Raises CStarError once there has been too much."""
        self._left -= amount
        if self._left < 0:
            raise self.exceeded()

    def exceeded(self) -> CStarError:
        """The error which says that there is too much work."""
        return self._grammar.refuse("too-much-work", self._message)
