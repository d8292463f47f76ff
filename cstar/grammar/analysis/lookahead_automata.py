"""LL(*): an automaton that reads ahead as far as it must to choose a non-terminal's rule.

A state is a set of configurations, each a rule with a stack. A rule's last symbol takes the rule's
place on the stack, so a right recursion is a loop. Any other recursion makes the stack grow, and if
two rules are still alike by then, no finite automaton is found.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from cstar.grammar.model import Budget, Grammar, Rule
from cstar.grammar.symbols import END, Word
from cstar.language import tr

MAX_STATES = 300
_MAX_REPEATS = 3  # of one place of one rule on a stack

_Frame = tuple[int, int]  # a rule's number, and how many of its symbols are done
# The rule at stake; a stack, with its top first; and the non-terminal whose FOLLOW lies below it.
_Configuration = tuple[Rule, tuple[_Frame, ...], str]
_State = frozenset[_Configuration]


class Decision(NamedTuple):
    """The automaton of one non-terminal. State 0 starts; a state that chooses has no move."""

    head: str
    moves: list[dict[str, int]]
    choices: dict[int, Rule]

    def choose(self, ahead: Iterable[str]) -> tuple[Rule | None, int]:
        """The rule for some input, which ends with `$`, and how many terminals it took."""
        state = 0
        for length, terminal in enumerate(ahead, 1):
            if terminal not in self.moves[state]:
                return None, length
            state = self.moves[state][terminal]
            if state in self.choices:
                return self.choices[state], length
        return None, 0


class Obstacle(NamedTuple):
    """Why a non-terminal has no automaton: two rules are alike after some input."""

    head: str
    rules: tuple[Rule, ...]
    ahead: Word
    recursion: Rule | None  # the rule that nests; None if nothing would ever part them


class _NestingError(Exception):
    """The stack keeps growing with a rule, which is the argument."""


class AutomatonBuilder:
    """Builds the automata of a grammar that has no left recursion."""

    def __init__(self, grammar: Grammar, limit: int) -> None:
        self.grammar = grammar
        too_much = tr("LL(*) takes more than {limit:,} operations", limit=limit)
        self._budget = Budget(grammar, limit, too_much)
        self.loops: set[Rule] = set()  # the right recursions that were read as loops
        self._uses: dict[str, list[tuple[Rule, int]]] = defaultdict(list)
        for rule in grammar.rules:
            for index, symbol in enumerate(rule.body):
                self._uses[symbol].append((rule, index + 1))

    def _push(self, rule: Rule, done: int, below: tuple[_Frame, ...]) -> tuple[_Frame, ...]:
        if done == len(rule.body):
            return below
        if below.count((rule.number, done)) >= _MAX_REPEATS:
            raise _NestingError(rule)
        return ((rule.number, done), *below)

    def _successors(self, state: _State) -> dict[str, set[_Configuration]]:
        """For each terminal that can come next, the configurations after it."""
        successors: dict[str, set[_Configuration]] = defaultdict(set)
        pending = list(state)
        seen = set(pending)
        while pending:
            self._budget.spend()
            candidate, stack, context = pending.pop()
            closure: list[_Configuration] = []
            if stack:
                (number, done), below = stack[0], stack[1:]
                rule = self.grammar.by_number[number]
                symbol, rest = rule.body[done], self._push(rule, done + 1, below)
                if symbol == rule.head and done + 1 == len(rule.body):
                    self.loops.add(rule)
                if symbol not in self.grammar.alternatives:
                    successors[symbol].add((candidate, rest, context))
                for inner in self.grammar.alternatives.get(symbol, ()):
                    closure.append((candidate, self._push(inner, 0, rest), context))
            else:
                if context == self.grammar.start:
                    successors[END].add((candidate, (), END))
                for outer, done in self._uses[context]:
                    closure.append((candidate, self._push(outer, done, ()), outer.head))
            for configuration in closure:
                if configuration not in seen:
                    seen.add(configuration)
                    pending.append(configuration)
        return successors

    def decide(self, head: str) -> Decision | Obstacle:
        """The automaton of a non-terminal, or what prevents one. Raises CStarError."""
        first = frozenset(
            (rule, self._push(rule, 0, ()), head) for rule in self.grammar.alternatives[head]
        )
        states: list[tuple[_State, Word]] = [(first, ())]  # each with an input that leads to it
        numbers: dict[_State | Rule, int] = {first: 0}
        moves: list[dict[str, int]] = []
        choices = {}
        for number, (state, ahead) in enumerate(states):  # the list grows as it is read
            moves.append({})
            rules = _candidates(state)
            if number and len(rules) == 1:
                choices[number] = rules[0]
                continue
            futures = {(stack, context) for _, stack, context in state}
            if len(futures) < len(state):
                return Obstacle(head, rules, ahead, None)
            try:
                successors = self._successors(state)
            except _NestingError as error:
                return Obstacle(head, rules, ahead, error.args[0])
            for terminal in self.grammar.in_order(successors):
                target = frozenset(successors[terminal])
                left = _candidates(target)
                key = left[0] if len(left) == 1 else target  # one state for each choice
                if key not in numbers:
                    numbers[key] = len(states)
                    states.append((target, (*ahead, terminal)))
                moves[number][terminal] = numbers[key]
            if len(states) > MAX_STATES:
                raise self._budget.exceeded()
        return _minimized(Decision(head, moves, choices))


def _candidates(state: _State) -> tuple[Rule, ...]:
    """The rules that may still be chosen."""
    return tuple(sorted({candidate for candidate, _, _ in state}))


def _minimized(decision: Decision) -> Decision:
    """The same automaton with the fewest states, by Moore's refinement."""
    head, moves, choices = decision
    classes = _numbered([choices.get(state) for state in range(len(moves))])
    while True:
        rows = [{terminal: classes[to] for terminal, to in row.items()} for row in moves]
        refined = _numbered([(classes[state], *row.items()) for state, row in enumerate(rows)])
        if refined == classes:
            break
        classes = refined
    row_of_class = dict(zip(classes, rows, strict=True))
    class_choices = {classes[state]: rule for state, rule in choices.items()}
    return Decision(head, list(row_of_class.values()), class_choices)


def _numbered(keys: Sequence[object]) -> list[int]:
    """A number for each key, the same for equal keys, in the order of their first use."""
    numbers = {key: number for number, key in enumerate(dict.fromkeys(keys))}
    return [numbers[key] for key in keys]
