"""Top-down parsing that tries the rules in order, and goes back at a dead end."""

from bisect import bisect_left
from collections import defaultdict

from cstar.grammar.analysis.first_follow import Sets
from cstar.grammar.analysis.shortest import Shortest
from cstar.grammar.model import Rule
from cstar.grammar.parsing.recording import Run
from cstar.grammar.symbols import END, Word, spell


class Bounds:
    """Reasons to give up a stack early. The first, which tames left recursion, always applies."""

    def __init__(self, run: Run, *, is_wary: bool) -> None:
        self.run, self.is_wary = run, is_wary
        self.shortest, self.sets = Shortest(run.grammar), Sets(run.grammar)
        self.failed: set[tuple[Word, int]] = set()
        self._places = defaultdict(list)
        for position, terminal in enumerate(run.input):
            self._places[terminal].append(position)
        self._inside = self._contents()

    def _contents(self) -> dict[str, set[str]]:
        """For each non-terminal, the terminals that can stand anywhere in what it derives."""
        inside: dict[str, set[str]] = {head: set() for head in self.run.grammar.nonterminals}
        size = -1
        while self.is_wary and size != (size := sum(map(len, inside.values()))):
            for _, head, body in self.run.grammar.rules:
                inside[head].update(*(inside.get(symbol, (symbol,)) for symbol in body))
        return inside

    def failure(self, stack: Word, position: int) -> str | None:
        """Why a stack, which has `$` first, cannot account for the rest of the input."""
        symbols, left = stack[1:], len(self.run.input) - 1 - position
        if not self.shortest.is_productive(symbols) or self.shortest.length(symbols) > left:
            return "too little input is left"
        if not self.is_wary:
            return None
        if (stack, position) in self.failed:
            return "this has been tried"
        if self.run.input[position] not in self.sets.first_of(stack[::-1]):
            return f"{spell([self.run.input[position]])} cannot come next"
        return self._missing(stack, position)

    def _missing(self, stack: Word, position: int) -> str | None:
        """The stack's terminals must come in order, past only what lies between them can hold."""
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
                return f"no {spell([symbol])} comes where one is needed"
            earliest, latest = fitting[0] + 1, min(fitting[-1] + 1, len(self.run.input) - 1)
        return None


def parse(run: Run, bounds: Bounds) -> list[Rule] | None:
    """The first leftmost derivation in the order of the rules, or None."""
    grammar = run.grammar
    # For each expansion in force: the stack and position before it, and the rule's rank.
    trail: list[tuple[Word, int, int]] = []
    stack: Word = (END, grammar.start)
    position = rank = 0
    while (stack, position) != ((END,), len(run.input) - 1):
        top = stack[-1]
        run.budget.spend(len(stack) // 50)
        failure = bounds.failure(stack, position)
        if not failure and top in grammar.alternatives:
            rule = grammar.alternatives[top][rank]
            run.record(stack, position, str(rule))
            trail.append((stack, position, rank))
            stack, rank = stack[:-1] + rule.body[::-1], 0
            continue
        if not failure and top == run.input[position] != END:
            run.record(stack, position, f"match {spell([top])}")
            stack, position = stack[:-1], position + 1
            continue
        while trail and trail[-1][2] + 1 == len(grammar.alternatives[trail[-1][0][-1]]):
            bounds.failed.add(trail.pop()[:2])
        reason = failure or f"expected {spell([top])}"
        run.record(stack, position, f"{'go back' if trail else 'error'}: {reason}")
        if not trail:
            return None
        stack, position, rank = trail.pop()
        rank += 1
    run.record(stack, position, "accept")
    return [grammar.alternatives[before[-1]][rank] for before, _, rank in trail]
