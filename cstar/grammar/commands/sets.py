"""`sets`: NULL, FIRST and FOLLOW, and why each member is there."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any, overload

from cstar.diagnostics.display import one_of
from cstar.grammar.analysis.first_follow import Addition, Sets
from cstar.grammar.analysis.lookahead import MAX_K, MAX_OPERATIONS, Lookahead
from cstar.grammar.commands.answer import Answer, Block, Heading, Paragraph, Table
from cstar.grammar.loading import builtin
from cstar.grammar.model import Grammar
from cstar.grammar.symbols import EMPTY, Word, spell


class SetsAnswer(Answer):
    """`nullable` is a set of non-terminals; `first` and `follow` map each to a set of terminals."""

    def __init__(
        self, grammar: Grammar, steps: bool, epsilon: bool = False, known: Sets | None = None
    ) -> None:
        self.grammar, self.warnings = grammar, grammar.warnings
        self._sets = found = known or Sets(grammar)
        self._steps, self._epsilon = steps, epsilon
        self._additions = {"FIRST": found.first_additions, "FOLLOW": found.follow_additions}
        self.nullable, self.first, self.follow = found.nullable, found.first, found.follow
        if epsilon:
            self.first = {
                s: first | ({EMPTY} if s in self.nullable else set())
                for s, first in self.first.items()
            }

    def facts(self) -> dict[str, Any]:
        def order(members: set[str]) -> list[str]:
            return self.grammar.in_order(members - {EMPTY}) + [EMPTY] * (EMPTY in members)

        found: dict[str, Any] = {
            "nullable": [symbol for symbol in self.grammar.nonterminals if symbol in self.nullable],
            "first": {symbol: order(members) for symbol, members in self.first.items()},
            "follow": {symbol: order(members) for symbol, members in self.follow.items()},
        }
        if self._steps:
            found["steps"] = [
                dict(zip(("set", "round", "symbol", "adds", "why"), (name, *step), strict=True))
                for name in ("NULL", "FIRST", "FOLLOW")
                for step in self._rounds(name)
            ]
        return found

    def blocks(self, narrow: bool) -> Iterator[Block]:
        yield from numbered_rules(self.grammar)
        yield from self.tables()

    def tables(self) -> Iterator[Block]:
        """The handout's three tables, each after its rounds if they were asked for."""
        for name in ("NULL", "FIRST", "FOLLOW"):
            yield Heading(name)
            if self._steps:
                steps = list(self._rounds(name))
                rows = [
                    (str(n), symbol, spell(adds) if adds else "NULL", why)
                    for n, symbol, adds, why in steps
                ]
                yield Table(("round", "non-terminal", "gains", "explanation"), rows)
                last = steps[-1][0] if steps else 0
                yield Paragraph(f"Round {last + 1} adds nothing: this is the fixed point.")
            values = self._null_rows() if name == "NULL" else self._rows(name)
            yield Table(("non-terminal", name, "explanation"), list(values))

    def _rounds(self, name: str) -> Iterator[tuple[int, str, list[str], str]]:
        if name == "NULL":
            for symbol, (number, _) in self._sets.null_additions.items():
                yield number, symbol, [], self._why_null(symbol)
        for added in self._additions.get(name, ()):
            yield added.round, added.symbol, self.grammar.in_order(added.members), _why(name, added)

    def _null_rows(self) -> Iterator[tuple[str, str, str]]:
        for symbol in self.grammar.nonterminals:
            yield symbol, "yes" if symbol in self.nullable else "no", self._why_null(symbol)

    def _why_null(self, symbol: str) -> str:
        if symbol in self.nullable:
            _, rule = self._sets.null_additions[symbol]
            return f"rule {rule.number} " + ("has only NULL symbols" if rule.body else "is empty")
        terminals = set(self.grammar.terminals)
        blockers = dict.fromkeys(
            "a terminal"
            if not terminals.isdisjoint(body)
            else next(s for s in body if s not in self.nullable)
            for _, _, body in self.grammar.alternatives[symbol]
        )
        return f"every rule holds {one_of(list(blockers))}"

    def _rows(self, name: str) -> Iterator[tuple[str, str, str]]:
        reasons: dict[str, dict[str, set[str]]] = defaultdict(lambda: defaultdict(set))
        for added in self._additions[name]:
            reasons[added.symbol][_why(name, added)] |= added.members
        for symbol in self.grammar.nonterminals:
            rows = [(self._spell(members), why) for why, members in reasons[symbol].items()]
            if name == "FIRST" and self._epsilon and symbol in self.nullable:
                rows.append((EMPTY, self._why_null(symbol)))
            for index, row in enumerate(rows or [("", "no rule adds anything")]):
                yield "" if index else symbol, *row

    def _spell(self, members: Iterable[str]) -> str:
        return spell(self.grammar.in_order(members))


def _why(name: str, added: Addition) -> str:
    if added.rule is None:
        return "it is the start symbol"
    if added.source is not None:
        return f"{name}({added.source}), by rule {added.rule.number}"
    return f"{'can start' if name == 'FIRST' else 'can come next in'} rule {added.rule.number}"


def numbered_rules(grammar: Grammar) -> Iterator[Block]:
    """The rules, under the numbers by which the tables cite them."""
    yield Heading("Rules")
    yield Table(("n", "rule"), [(str(rule.number), str(rule)) for rule in grammar.rules], "rules")


class WordsAnswer(Answer):
    """The same for k > 1: a member is a word of up to k terminals, with spaces between them."""

    def __init__(self, grammar: Grammar, k: int, epsilon: bool) -> None:
        self.grammar, self.k, self.warnings = grammar, k, grammar.warnings
        found = Lookahead(grammar, k, MAX_OPERATIONS)
        self.nullable = frozenset(symbol for symbol, words in found.first.items() if () in words)

        def spelt(sets: dict[str, set[Word]]) -> dict[str, set[str]]:
            return {
                s: {spell(word) for word in words if word or epsilon} for s, words in sets.items()
            }

        self.first, self.follow = spelt(found.first), spelt(found.follow())

    def facts(self) -> dict[str, Any]:
        return {
            "k": self.k,
            "nullable": [symbol for symbol in self.grammar.nonterminals if symbol in self.nullable],
            "first": {symbol: sorted(words) for symbol, words in self.first.items()},
            "follow": {symbol: sorted(words) for symbol, words in self.follow.items()},
        }

    def blocks(self, narrow: bool) -> Iterator[Block]:
        yield from numbered_rules(self.grammar)
        yield Heading(f"FIRST and FOLLOW for k = {self.k}")
        separator = " ; " if "," in self.grammar.terminals else ", "
        rows = [
            (
                s,
                "yes" if s in self.nullable else "no",
                *(separator.join(sorted(sets[s])) for sets in (self.first, self.follow)),
            )
            for s in self.grammar.nonterminals
        ]
        yield Table(("non-terminal", "NULL", "FIRST", "FOLLOW"), rows)


@overload
def sets(
    grammar: Grammar | None = None, *, steps: bool = False, epsilon: bool = False
) -> SetsAnswer: ...
@overload
def sets(
    grammar: Grammar | None = None, *, steps: bool = False, epsilon: bool = False, k: int
) -> SetsAnswer | WordsAnswer: ...
def sets(
    grammar: Grammar | None = None, *, steps: bool = False, epsilon: bool = False, k: int = 1
) -> SetsAnswer | WordsAnswer:
    """NULL, FIRST and FOLLOW. `steps` adds the fixed-point rounds; `epsilon` puts ε in FIRST."""
    if not 1 <= k <= MAX_K or (steps and k > 1):
        raise ValueError(f"k must be between 1 and {MAX_K}, and the steps are only shown for 1")
    grammar = grammar or builtin()
    return SetsAnswer(grammar, steps, epsilon) if k == 1 else WordsAnswer(grammar, k, epsilon)
