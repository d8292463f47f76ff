"""NULL, FIRST and FOLLOW, each as a least fixed point that remembers how it was reached."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Set
from typing import NamedTuple

from cstar.grammar.model import Grammar, Rule
from cstar.grammar.symbols import END, Word


class Addition(NamedTuple):
    """Members that a rule brought to a non-terminal's set, in some round."""

    round: int
    symbol: str
    members: Set[str]
    rule: Rule | None  # None for the `$` that follows the start symbol
    source: str | None  # the non-terminal whose set they come from, if any


class Sets:
    """The three sets of a grammar. FIRST holds terminals only; FOLLOW may hold `$`."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self.null_additions = derivers(grammar, ())
        self.nullable = frozenset(self.null_additions)
        self.first, self.first_additions = _solve(grammar, *self._first_equations())
        self.follow, self.follow_additions = _solve(grammar, *self._follow_equations())

    def is_nullable(self, word: Word) -> bool:
        """Whether the symbols can derive the empty word."""
        return self.nullable.issuperset(word)

    def leading(self, word: Word) -> Iterator[str]:
        """The symbols up to the first that cannot vanish, that one included."""
        for symbol in word:
            yield symbol
            if symbol not in self.nullable:
                return

    def first_of(self, word: Word) -> set[str]:
        """FIRST of a sequence of symbols."""
        return set().union(*(self.first.get(symbol, (symbol,)) for symbol in self.leading(word)))

    def _first_equations(self) -> "_Equations":
        seeds, flows = [], defaultdict(list)
        for rule in self.grammar.rules:
            for symbol in self.leading(rule.body):
                if symbol in self.grammar.alternatives:
                    flows[symbol].append((rule.head, rule))
                else:
                    seeds.append(Addition(1, rule.head, {symbol}, rule, None))
        return seeds, flows

    def _follow_equations(self) -> "_Equations":
        seeds, flows = [Addition(1, self.grammar.start, {END}, None, None)], defaultdict(list)
        for rule in self.grammar.rules:
            after: set[str] = set()
            at_end = True
            for symbol in reversed(rule.body):
                if symbol in self.grammar.alternatives:
                    seeds.append(Addition(1, symbol, after, rule, None))
                    if at_end:
                        flows[rule.head].append((symbol, rule))
                if symbol in self.nullable:
                    after = after | self.first[symbol]
                else:
                    after, at_end = self.first.get(symbol, {symbol}), False
        return seeds, flows


# What each set holds from the start, and for each set the ones that include it.
_Equations = tuple[list[Addition], dict[str, list[tuple[str, Rule]]]]


def _solve(
    grammar: Grammar, offers: list[Addition], flows: dict[str, list[tuple[str, Rule]]]
) -> tuple[dict[str, set[str]], list[Addition]]:
    """The least sets that meet the equations. A round passes on only what the last one added."""
    sets: dict[str, set[str]] = {symbol: set() for symbol in grammar.nonterminals}
    additions = []
    while offers:
        gained: dict[str, set[str]] = defaultdict(set)
        for number, symbol, members, rule, source in offers:
            if new := members - sets[symbol]:
                sets[symbol] |= new
                gained[symbol] |= new
                additions.append(Addition(number, symbol, new, rule, source))
        offers = [
            Addition(number + 1, target, members, rule, source)
            for source, members in gained.items()
            for target, rule in flows.get(source, ())
        ]
    return sets, additions


def derivers(grammar: Grammar, alphabet: Iterable[str]) -> dict[str, tuple[int, Rule]]:
    """The non-terminals that derive a word over the alphabet, each with its round and rule.

    With no alphabet these are the nullable ones; with all the terminals, the productive ones.
    """
    known = set(alphabet)
    missing = {rule.number: set(rule.body) - known for rule in grammar.rules}
    waiting = defaultdict(list)
    for rule in grammar.rules:
        for symbol in missing[rule.number]:
            waiting[symbol].append(rule)
    found: dict[str, tuple[int, Rule]] = {}
    ready = [(1, rule) for rule in grammar.rules if not missing[rule.number]]
    for number, rule in ready:  # the list grows as it is read
        if rule.head not in found:
            found[rule.head] = (number, rule)
            for user in waiting[rule.head]:
                missing[user.number].remove(rule.head)
                if not missing[user.number]:
                    ready.append((number + 1, user))
    return found
