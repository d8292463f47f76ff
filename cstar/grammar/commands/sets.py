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
from cstar.language import tr, tr_in

_SET_NAMES = ("NULL", "FIRST", "FOLLOW")


class SetsAnswer(Answer):
    """The set of `nullable` non-terminals, and each one's terminals in `first` and `follow`."""

    def __init__(
        self, grammar: Grammar, steps: bool, epsilon: bool = False, known: Sets | None = None
    ) -> None:
        self.grammar, self.warnings = grammar, grammar.warnings
        self._sets = found = known or Sets(grammar)
        self._steps, self._epsilon = steps, epsilon
        self._additions = {"FIRST": found.first_additions, "FOLLOW": found.follow_additions}
        self.nullable, self.first, self.follow = found.nullable, found.first, found.follow
        if epsilon:
            self.first = {symbol: set(members) for symbol, members in found.first.items()}
            for symbol in self.nullable:
                self.first[symbol].add(EMPTY)

    def facts(self) -> dict[str, Any]:
        def order(members: set[str]) -> list[str]:
            terminals = self.grammar.in_order(members - {EMPTY})
            return [*terminals, EMPTY] if EMPTY in members else terminals

        found: dict[str, Any] = {
            "nullable": [symbol for symbol in self.grammar.nonterminals if symbol in self.nullable],
            "first": {symbol: order(members) for symbol, members in self.first.items()},
            "follow": {symbol: order(members) for symbol, members in self.follow.items()},
        }
        if self._steps:
            found["steps"] = [
                {"set": name, "round": number, "symbol": symbol, "adds": adds, "why": why}
                for name in _SET_NAMES
                for number, symbol, adds, why in self._rounds(name)
            ]
        return found

    def blocks(self, narrow: bool) -> Iterator[Block]:
        yield from numbered_rules(self.grammar)
        yield from self.tables()

    def tables(self) -> Iterator[Block]:
        """The handout's three tables, each after its rounds if they were asked for."""
        for name in _SET_NAMES:
            yield Heading(name)
            if self._steps:
                yield from self._table_of_rounds(name)
            values = self._null_rows() if name == "NULL" else self._rows(name)
            yield Table(_header(name), list(values))

    def _table_of_rounds(self, name: str) -> Iterator[Block]:
        steps = list(self._rounds(name))
        header = (
            tr_in("grammar", "round"),
            tr_in("grammar", "non-terminal"),
            tr_in("grammar", "gains"),
            tr_in("grammar", "explanation"),
        )
        rows = [
            (str(number), symbol, spell(adds) if adds else "NULL", why)
            for number, symbol, adds, why in steps
        ]
        yield Table(header, rows)
        last = steps[-1][0] if steps else 0
        yield Paragraph(
            tr("Round {number} adds nothing: this is the fixed point.", number=last + 1)
        )

    def _rounds(self, name: str) -> Iterator[tuple[int, str, list[str], str]]:
        """Each addition to a set: its round, its non-terminal, its terminals and its reason."""
        if name == "NULL":
            for symbol, (number, _) in self._sets.null_additions.items():
                yield number, symbol, [], self._why_null(symbol)
        for added in self._additions.get(name, ()):
            yield added.round, added.symbol, self.grammar.in_order(added.members), _why(name, added)

    def _null_rows(self) -> Iterator[tuple[str, str, str]]:
        for symbol in self.grammar.nonterminals:
            yield symbol, _truth(symbol in self.nullable), self._why_null(symbol)

    def _why_null(self, symbol: str) -> str:
        if symbol in self.nullable:
            _, rule = self._sets.null_additions[symbol]
            if rule.body:
                return tr("rule {number} has only NULL symbols", number=rule.number)
            return tr("rule {number} is empty", number=rule.number)
        rules = self.grammar.alternatives[symbol]
        blockers = dict.fromkeys(self._non_nullable_in(rule.body) for rule in rules)
        return tr("every rule holds {symbols}", symbols=one_of(list(blockers)))

    def _non_nullable_in(self, body: Word) -> str:
        if any(symbol not in self.grammar.alternatives for symbol in body):
            return tr("a terminal")
        return next(symbol for symbol in body if symbol not in self.nullable)

    def _rows(self, name: str) -> Iterator[tuple[str, str, str]]:
        reasons: dict[str, dict[str, set[str]]] = defaultdict(lambda: defaultdict(set))
        for added in self._additions[name]:
            reasons[added.symbol][_why(name, added)] |= added.members
        for symbol in self.grammar.nonterminals:
            rows = [(self._spell(members), why) for why, members in reasons[symbol].items()]
            if name == "FIRST" and self._epsilon and symbol in self.nullable:
                rows.append((EMPTY, self._why_null(symbol)))
            for index, (members, why) in enumerate(rows or [("", tr("no rule adds anything"))]):
                yield (symbol if index == 0 else ""), members, why

    def _spell(self, members: Iterable[str]) -> str:
        return spell(self.grammar.in_order(members))


def _why(name: str, added: Addition) -> str:
    if added.rule is None:
        return tr("it is the start symbol")
    number = added.rule.number
    if added.source is not None:
        return tr("{set}, by rule {number}", set=f"{name}({added.source})", number=number)
    if name == "FIRST":
        return tr("can start rule {number}", number=number)
    return tr("can come next in rule {number}", number=number)


def _header(name: str) -> tuple[str, str, str]:
    """The columns of a set's table. In French they have the handout's titles."""
    titles = {
        "NULL": tr_in("grammar", "NULL"),
        "FIRST": tr_in("grammar", "FIRST"),
        "FOLLOW": tr_in("grammar", "FOLLOW"),
    }
    return tr_in("grammar", "non-terminal"), titles[name], tr_in("grammar", "explanation")


def _truth(is_nullable: bool) -> str:
    return tr_in("NULL", "yes") if is_nullable else tr_in("NULL", "no")


def numbered_rules(grammar: Grammar) -> Iterator[Block]:
    """The rules, under the numbers by which the tables cite them."""
    yield Heading(tr("Rules"))
    header = (tr_in("grammar", "n"), tr_in("grammar", "rule"))
    yield Table(header, [(str(rule.number), str(rule)) for rule in grammar.rules], "rules")


class WordsAnswer(Answer):
    """The sets for k > 1. A member is a word of up to k terminals, with spaces between them."""

    def __init__(self, grammar: Grammar, k: int, epsilon: bool) -> None:
        self.grammar, self.k, self.warnings = grammar, k, grammar.warnings
        found = Lookahead(grammar, k, MAX_OPERATIONS)
        self.nullable = frozenset(symbol for symbol, words in found.first.items() if () in words)

        def spelt(words: set[Word]) -> set[str]:
            return {spell(word) for word in words if word or epsilon}

        self.first = {symbol: spelt(words) for symbol, words in found.first.items()}
        self.follow = {symbol: spelt(words) for symbol, words in found.follow().items()}

    def facts(self) -> dict[str, Any]:
        return {
            "k": self.k,
            "nullable": [symbol for symbol in self.grammar.nonterminals if symbol in self.nullable],
            "first": {symbol: sorted(words) for symbol, words in self.first.items()},
            "follow": {symbol: sorted(words) for symbol, words in self.follow.items()},
        }

    def blocks(self, narrow: bool) -> Iterator[Block]:
        yield from numbered_rules(self.grammar)
        yield Heading(tr("FIRST and FOLLOW for k = {k}", k=self.k))
        separator = " ; " if "," in self.grammar.terminals else ", "
        rows = []
        for symbol in self.grammar.nonterminals:
            first = separator.join(sorted(self.first[symbol]))
            follow = separator.join(sorted(self.follow[symbol]))
            rows.append((symbol, _truth(symbol in self.nullable), first, follow))
        yield Table((tr_in("grammar", "non-terminal"), *_SET_NAMES), rows)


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
