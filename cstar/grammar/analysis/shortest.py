"""Shortest words, and the shortest way for the parser to get to a non-terminal."""

import heapq
from collections import defaultdict
from collections.abc import Iterable
from itertools import count
from typing import NamedTuple

from cstar.grammar.analysis.first_follow import Sets
from cstar.grammar.model import Grammar, Rule
from cstar.grammar.symbols import END, Word

# A small grammar can have a shortest sentence of exponential length.
MAX_LENGTH = 1_000


def shortest_first(words: Iterable[Word]) -> list[Word]:
    """Words in the order of their length, and then of the alphabet."""
    return sorted(words, key=lambda word: (len(word), word))


class Context(NamedTuple):
    """The symbols that stand before and after a non-terminal in a derivation."""

    before: Word
    after: Word


class Shortest:
    """For each productive symbol, the length of its shortest word and the rule that gives it."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self.lengths = dict.fromkeys(grammar.terminals, 1)
        self.rules: dict[str, Rule] = {}
        # Knuth's form of Dijkstra's algorithm: a rule is ready once its symbols are all settled.
        users = defaultdict(list)
        missing = {rule.number: set(rule.body) - self.lengths.keys() for rule in grammar.rules}
        for rule in grammar.rules:
            for symbol in missing[rule.number]:
                users[symbol].append(rule)
        ready = sorted((len(rule.body), rule) for rule in grammar.rules if not missing[rule.number])
        while ready:
            length, rule = heapq.heappop(ready)
            if rule.head not in self.rules:
                self.lengths[rule.head], self.rules[rule.head] = length, rule
                for user in users[rule.head]:
                    missing[user.number].remove(rule.head)
                    if not missing[user.number]:
                        heapq.heappush(ready, (self.length(user.body), user))

    def is_productive(self, symbols: Iterable[str]) -> bool:
        """Whether the symbols derive any word."""
        return all(symbol in self.lengths for symbol in symbols)

    def length(self, symbols: Iterable[str]) -> int:
        """The length of the shortest word of some productive symbols."""
        return sum(map(self.lengths.__getitem__, symbols))

    def word(self, symbols: Word) -> Word | None:
        """A shortest word of the symbols. None if there is none of a readable length."""
        if not self.is_productive(symbols) or self.length(symbols) > MAX_LENGTH:
            return None
        word, pending = [], list(reversed(symbols))
        while pending:
            symbol = pending.pop()
            if symbol not in self.rules:
                word.append(symbol)
            elif self.lengths[symbol]:
                pending += reversed(self.rules[symbol].body)
        return tuple(word)

    def words(self, forms: Iterable[Word]) -> set[Word]:
        """A shortest word of each sentential form that has one."""
        return {word for word in map(self.word, forms) if word is not None}


# A non-terminal, and whether the wanted terminal can come right after it.
_Place = tuple[str, bool]
# How a place is reached: from another, by the symbol at some index of a rule.
_Edge = tuple[_Place, Rule, int]


class ShortestContexts:
    """The contexts in which the least input comes before each non-terminal."""

    def __init__(
        self, sets: Sets, shortest: Shortest, follower: str | None = None, start: str | None = None
    ) -> None:
        """With a `follower`, only the contexts in which that terminal can come next count.

        The derivations are from `start`, which is by default the grammar's.
        """
        self._came_from: dict[_Place, _Edge | None] = {}
        grammar = sets.grammar
        root = (start or grammar.start, follower in (END, None))
        # Dijkstra's algorithm. Of two entries at the same distance, the older comes first.
        queue: list[tuple[int, int, _Place, _Edge | None]] = [(0, 0, root, None)]
        ages = count(1)
        while queue:
            distance, _, place, edge = heapq.heappop(queue)
            if place in self._came_from:
                continue
            self._came_from[place] = edge
            head, follows_head = place
            for rule in grammar.alternatives[head]:
                if not shortest.is_productive(rule.body):
                    continue
                cost, follows = distance + shortest.length(rule.body), follows_head
                for index, symbol in reversed(list(enumerate(rule.body))):
                    cost -= shortest.lengths[symbol]
                    inner = (symbol, follows)
                    if symbol in grammar.alternatives and inner not in self._came_from:
                        heapq.heappush(queue, (cost, next(ages), inner, (place, rule, index)))
                    starts = follower is None or follower in sets.first.get(symbol, (symbol,))
                    follows = starts or (follows and symbol in sets.nullable)

    def to(self, symbol: str) -> Context | None:
        """The context of a non-terminal. None if no sentence uses it that way."""
        place = (symbol, True)
        if place not in self._came_from:
            return None
        before: list[str] = []
        after: list[str] = []
        while edge := self._came_from[place]:
            place, rule, index = edge
            before += reversed(rule.body[:index])
            after += rule.body[index + 1 :]
        return Context(tuple(reversed(before)), tuple(after))


class ShortestStarts:
    """For each symbol, a shortest way to derive a word that starts with one terminal."""

    def __init__(self, sets: Sets, shortest: Shortest, terminal: str) -> None:
        self._sets, self._shortest = sets, shortest
        self._lengths: dict[str, int] = {}
        # What a symbol turns into: the rest of a rule, from the symbol that gives the terminal.
        self._expansions: dict[str, Word] = {}
        users = defaultdict(list)
        for _, head, body in sets.grammar.rules:
            if shortest.is_productive(body):
                for index, symbol in enumerate(sets.leading(body)):
                    users[symbol].append((head, body[index:]))
        queue: list[tuple[int, str, Word]] = [(1, terminal, ())]
        while queue:
            length, symbol, expansion = heapq.heappop(queue)
            if symbol not in self._lengths:
                self._lengths[symbol], self._expansions[symbol] = length, expansion
                for head, body in users[symbol]:
                    heapq.heappush(queue, (length + shortest.length(body[1:]), head, body))

    def form(self, symbols: Word) -> Word | None:
        """What some symbols derive, by a shortest way that puts the terminal first. Or None."""
        if not self._shortest.is_productive(symbols):
            return None
        leading = enumerate(self._sets.leading(symbols))
        options = [symbols[index:] for index, symbol in leading if symbol in self._lengths]
        if not options:
            return None
        form = min(options, key=self._length)
        while expansion := self._expansions[form[0]]:
            form = expansion + form[1:]
        return form

    def _length(self, form: Word) -> int:
        return self._lengths[form[0]] + self._shortest.length(form[1:])
