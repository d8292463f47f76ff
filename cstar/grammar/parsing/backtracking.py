"""Top-down parsing that tries the rules in order, and goes back at a dead end."""

from bisect import bisect_left
from collections import defaultdict
from typing import NamedTuple

from cstar.grammar.analysis.first_follow import Sets
from cstar.grammar.analysis.shortest import Shortest
from cstar.grammar.model import Rule
from cstar.grammar.parsing.recording import Action, Run
from cstar.grammar.symbols import END, Word, spell
from cstar.language import tr, tr_in


class _Expansion(NamedTuple):
    """A rule that is in force: the stack and the position before it, and its rank."""

    stack: Word
    position: int
    rank: int


class Pruner:
    """Finds reasons to give up a stack early.

    Unless it is thorough, it only checks that enough input is left, which tames left recursion.
    """

    def __init__(self, run: Run, *, is_thorough: bool) -> None:
        self.run, self.is_thorough = run, is_thorough
        self.shortest, self.sets = Shortest(run.grammar), Sets(run.grammar)
        self.failed: set[tuple[Word, int]] = set()
        self._places = defaultdict(list)
        for position, terminal in enumerate(run.input):
            self._places[terminal].append(position)
        self._inside = self._terminals_inside() if is_thorough else {}

    def _terminals_inside(self) -> dict[str, set[str]]:
        """For each non-terminal, the terminals that can stand anywhere in what it derives."""
        inside: dict[str, set[str]] = {head: set() for head in self.run.grammar.nonterminals}
        while True:
            size = sum(map(len, inside.values()))
            for _, head, body in self.run.grammar.rules:
                inside[head].update(*(inside.get(symbol, (symbol,)) for symbol in body))
            if size == sum(map(len, inside.values())):
                return inside

    def failure(self, stack: Word, position: int) -> str | None:
        """Why a stack, which has `$` first, cannot account for the rest of the input."""
        symbols, left = stack[1:], len(self.run.input) - 1 - position
        if not self.shortest.is_productive(symbols) or self.shortest.length(symbols) > left:
            return tr("too little input is left")
        if not self.is_thorough:
            return None
        if (stack, position) in self.failed:
            return tr("this has been tried")
        if self.run.input[position] not in self.sets.first_of(stack[::-1]):
            return tr("{terminal} cannot come next", terminal=spell([self.run.input[position]]))
        return self._missing(stack, position)

    def _missing(self, stack: Word, position: int) -> str | None:
        """Why some terminal of the stack has no place in the input, if one has none.

        The non-terminals above a terminal take at least their shortest words, and at most as much
        input as is made of their own terminals. The terminal must come between those two bounds.
        """
        earliest = latest = position
        for symbol in reversed(stack):
            if symbol in self._inside:
                earliest += self.shortest.lengths[symbol]
                while self.run.input[latest] in self._inside[symbol]:
                    latest += 1
                continue
            places = self._places[symbol]
            fitting = places[bisect_left(places, earliest) : bisect_left(places, latest + 1)]
            if not fitting:
                return tr("no {terminal} comes where one is needed", terminal=spell([symbol]))
            earliest, latest = fitting[0] + 1, min(fitting[-1] + 1, len(self.run.input) - 1)
        return None


def parse(run: Run, pruner: Pruner) -> list[Rule] | None:
    """The first leftmost derivation in the order of the rules, or None."""
    grammar = run.grammar

    def rules_of(expansion: _Expansion) -> list[Rule]:
        return grammar.alternatives[expansion.stack[-1]]

    trail: list[_Expansion] = []
    stack: Word = (END, grammar.start)
    position = rank = 0
    while (stack, position) != ((END,), len(run.input) - 1):
        top = stack[-1]
        run.budget.spend(len(stack) // 50)
        failure = pruner.failure(stack, position)
        if not failure and top in grammar.alternatives:
            rule = grammar.alternatives[top][rank]
            run.record(stack, position, Action.APPLY, str(rule))
            trail.append(_Expansion(stack, position, rank))
            stack, rank = stack[:-1] + rule.body[::-1], 0
            continue
        if not failure and top == run.input[position] and top != END:
            run.record(stack, position, Action.MATCH, spell([top]))
            stack, position = stack[:-1], position + 1
            continue
        while trail and trail[-1].rank + 1 == len(rules_of(trail[-1])):
            exhausted = trail.pop()
            pruner.failed.add((exhausted.stack, exhausted.position))
        reason = failure or tr_in("trace", "expected {input}", input=spell([top]))
        run.record(stack, position, Action.GO_BACK if trail else Action.ERROR, reason)
        if not trail:
            return None
        stack, position, rank = trail.pop()
        rank += 1
    run.record(stack, position, Action.ACCEPT)
    return [rules_of(expansion)[expansion.rank] for expansion in trail]
