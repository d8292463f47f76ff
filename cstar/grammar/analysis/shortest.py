"""Shortest words, and the shortest way for the parser to get to a non-terminal."""

import heapq
from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from cstar.grammar.analysis.first_follow import Sets
from cstar.grammar.model import Grammar, Rule
from cstar.grammar.symbols import END, Word

# A small grammar can have a shortest sentence of exponential length.
MAX_LENGTH = 1_000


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
        """That of the shortest word of some productive symbols."""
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


# A non-terminal, and whether the wanted terminal can come right after it.
_Place = tuple[str, bool]


class Approaches:
    """The contexts in which the least input comes before each non-terminal."""

    def __init__(self, sets: Sets, shortest: Shortest, follower: str | None = None) -> None:
        """With a `follower`, only the contexts in which that terminal can come next count."""
        self._came_from: dict[_Place, tuple[_Place, Rule, int] | None] = {}
        grammar = sets.grammar
        start = (grammar.start, follower in (END, None))
        queue: list[tuple[int, int, _Place, tuple[_Place, Rule, int] | None]] = [
            (0, 0, start, None)
        ]
        pushed = 0
        while queue:
            distance, _, place, step = heapq.heappop(queue)
            if place in self._came_from:
                continue
            self._came_from[place] = step
            for rule in grammar.alternatives[place[0]]:
                if not shortest.is_productive(rule.body):
                    continue
                cost, follows = distance + shortest.length(rule.body), place[1]
                for index, symbol in reversed(list(enumerate(rule.body))):
                    cost -= shortest.lengths[symbol]
                    if symbol in grammar.alternatives and (symbol, follows) not in self._came_from:
                        pushed += 1
                        heapq.heappush(
                            queue, (cost, pushed, (symbol, follows), (place, rule, index))
                        )
                    starts = follower is None or follower in sets.first.get(symbol, (symbol,))
                    follows = starts or (follows and symbol in sets.nullable)

    def to(self, symbol: str) -> Context | None:
        """The context of a non-terminal. None if no sentence uses it that way."""
        place = (symbol, True)
        if place not in self._came_from:
            return None
        before: list[str] = []
        after: list[str] = []
        while step := self._came_from[place]:
            place, rule, index = step
            before += reversed(rule.body[:index])
            after += rule.body[index + 1 :]
        return Context(tuple(reversed(before)), tuple(after))


class Starting:
    """For each symbol, a shortest way to derive a word that starts with one terminal."""

    def __init__(self, sets: Sets, shortest: Shortest, terminal: str) -> None:
        self._sets, self._shortest = sets, shortest
        # What a symbol turns into: the rest of a rule, from the symbol that gives the terminal.
        self._ways: dict[str, tuple[int, Word]] = {}
        users = defaultdict(list)
        for _, head, body in sets.grammar.rules:
            for index, symbol in enumerate(
                sets.leading(body) if shortest.is_productive(body) else ()
            ):
                users[symbol].append((head, body[index:]))
        queue: list[tuple[int, str, Word]] = [(1, terminal, ())]
        while queue:
            length, symbol, rest = heapq.heappop(queue)
            if symbol not in self._ways:
                self._ways[symbol] = length, rest
                for head, body in users[symbol]:
                    heapq.heappush(queue, (length + shortest.length(body[1:]), head, body))

    def form(self, symbols: Word) -> Word | None:
        """What some symbols derive, by a shortest way that puts the terminal first. Or None."""
        leading = self._sets.leading(symbols) if self._shortest.is_productive(symbols) else ()
        options = [symbols[i:] for i, symbol in enumerate(leading) if symbol in self._ways]
        if not options:
            return None
        form = min(
            options, key=lambda rest: self._ways[rest[0]][0] + self._shortest.length(rest[1:])
        )
        while inner := self._ways[form[0]][1]:
            form = inner + form[1:]
        return form
