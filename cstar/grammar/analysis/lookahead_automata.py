"""LL(*): an automaton that reads ahead as far as it must to choose a non-terminal's rule.

A state is a set of ways to go on, each a rule with a stack. A rule's last symbol takes the rule's
place on the stack, so a right recursion is a loop. Any other recursion makes the stack grow, and if
two rules are still alike by then, no finite automaton is found.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from cstar.grammar.model import Budget, Grammar, Rule
from cstar.grammar.symbols import END, Word

MAX_STATES = 300
_MAX_REPEATS = 3  # of one place of one rule on a stack

_Frame = tuple[int, int]  # a rule's number, and how many of its symbols are done
# The rule at stake; a stack, with its top first; and the non-terminal whose FOLLOW lies below it.
_Way = tuple[Rule, tuple[_Frame, ...], str]


class Decision(NamedTuple):
    """The automaton of one non-terminal. State 0 starts; a state that chooses has no move."""

    head: str
    moves: list[dict[str, int]]
    choices: dict[int, Rule]

    def choose(self, ahead: Iterable[str]) -> tuple[Rule | None, int]:
        """The rule for some input, which ends with `$`, and how many terminals it took."""
        state: int | None = 0
        for length, terminal in enumerate(ahead, 1):
            state = self.moves[state or 0].get(terminal)
            if state is None or state in self.choices:
                return (None if state is None else self.choices[state]), length
        return None, 0


class Obstacle(NamedTuple):
    """Why a non-terminal has none: two rules are alike after some input."""

    head: str
    rules: tuple[Rule, ...]
    ahead: Word
    recursion: Rule | None  # the rule that nests; None if nothing would ever part them


class _RecursionError(Exception):
    pass


class Automata:
    """Builds them for a grammar that has no left recursion."""

    def __init__(self, grammar: Grammar, limit: int) -> None:
        self.grammar = grammar
        self._budget = Budget(grammar, limit, "LL(*) takes more than {} operations")
        self.loops: set[Rule] = set()  # the right recursions that were read as loops
        self._uses: dict[str, list[tuple[Rule, int]]] = defaultdict(list)
        for rule in grammar.rules:
            for index, symbol in enumerate(rule.body):
                self._uses[symbol].append((rule, index + 1))

    def _push(self, rule: Rule, done: int, below: tuple[_Frame, ...]) -> tuple[_Frame, ...]:
        if done == len(rule.body):
            return below
        if below.count((rule.number, done)) >= _MAX_REPEATS:
            raise _RecursionError(rule)
        return ((rule.number, done), *below)

    def _steps(self, ways: Iterable[_Way]) -> Iterator[tuple[str, _Way]]:
        """Each terminal that can come next, with the way on after it."""
        pending = list(ways)
        seen = set(pending)
        while pending:
            self._budget.spend()
            own, stack, context = pending.pop()
            if stack:
                (number, done), below = stack[0], stack[1:]
                rule = self.grammar.rules[number - 1]
                symbol, rest = rule.body[done], self._push(rule, done + 1, below)
                inner = self.grammar.alternatives.get(symbol)
                if symbol == rule.head and done + 1 == len(rule.body):
                    self.loops.add(rule)
                if inner is None:
                    yield symbol, (own, rest, context)
                new = [(own, self._push(one, 0, rest), context) for one in inner or ()]
            else:
                if context == self.grammar.start:
                    yield END, (own, (), END)
                new = [(own, self._push(*use, ()), use[0].head) for use in self._uses[context]]
            pending += [way for way in dict.fromkeys(new) if way not in seen]
            seen.update(new)

    def decide(self, head: str) -> Decision | Obstacle:
        """The automaton of a non-terminal, or what prevents one. Raises CStarError."""
        first = frozenset(
            (rule, self._push(rule, 0, ()), head) for rule in self.grammar.alternatives[head]
        )
        states: list[tuple[frozenset[_Way], Word]] = [(first, ())]
        numbers: dict[object, int] = {first: 0}
        moves: list[dict[str, int]] = []
        choices = {}
        for number, (ways, ahead) in enumerate(states):  # the list grows as it is read
            moves.append({})
            rules = tuple(sorted({way[0] for way in ways}))
            if number and len(rules) == 1:
                choices[number] = rules[0]
                continue
            if len({way[1:] for way in ways}) < len(ways):
                return Obstacle(head, rules, ahead, None)
            following = defaultdict(set)
            try:
                for terminal, way in self._steps(ways):
                    following[terminal].add(way)
            except _RecursionError as error:
                return Obstacle(head, rules, ahead, error.args[0])
            for terminal in self.grammar.in_order(following):
                new = frozenset(following[terminal])
                owners = {way[0] for way in new}
                key = owners.pop() if len(owners) == 1 else new
                if key not in numbers:
                    numbers[key] = len(states)
                    states.append((new, (*ahead, terminal)))
                moves[number][terminal] = numbers[key]
            self._budget.spend(10**9 * (len(states) > MAX_STATES))
        return _least(Decision(head, moves, choices))


def _least(decision: Decision) -> Decision:
    """The same automaton with the fewest states, by Moore's refinement."""
    _, moves, choices = decision
    classes: list[object] = [choices.get(state) for state in range(len(moves))]
    while True:
        keys = [
            (classes[s], *((t, classes[to]) for t, to in row.items()))
            for s, row in enumerate(moves)
        ]
        ranks = {key: rank for rank, key in enumerate(dict.fromkeys(keys))}
        is_stable, classes = len(ranks) == len(set(classes)), [ranks[key] for key in keys]
        if is_stable:
            break
    new = [ranks[key] for key in keys]
    rows = {new[s]: {t: new[to] for t, to in row.items()} for s, row in enumerate(moves)}
    return Decision(
        decision.head, [rows[s] for s in sorted(rows)], {new[s]: r for s, r in choices.items()}
    )
