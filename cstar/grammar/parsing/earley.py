"""Earley's parser, which takes any grammar, and the enumeration of its trees."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from cstar.grammar.analysis.first_follow import Sets
from cstar.grammar.model import Budget, Rule
from cstar.grammar.symbols import Word
from cstar.language import tr

MAX_STEPS = 3_000_000

# A rule's number, how many of its symbols are read, and where it started.
_Item = tuple[int, int, int]


class _Goal(NamedTuple):
    """Some input to account for: by a symbol or, if `rule` is set, by that rule's first symbols."""

    symbol: str
    start: int
    end: int
    above: frozenset[tuple[str, int, int]]  # ancestors that a cycle would repeat
    rule: Rule | None = None
    length: int = 0


# Linked lists, so that the branches of the search share their tails.
_Goals = tuple[_Goal, "_Goals"] | None
_Rules = tuple[Rule, "_Rules"] | None


class Earley:
    """A parser for one grammar."""

    def __init__(self, sets: Sets) -> None:
        self.sets = sets
        self._rules: dict[tuple[str, str | None], list[int]] = {}

    def predict(self, head: str, terminal: str | None) -> list[int]:
        """The rules of a non-terminal that are worth trying before a terminal."""
        if (head, terminal) not in self._rules:
            rules = self.sets.grammar.alternatives[head]
            fitting = [rule.number for rule in rules if self._may_start(rule.body, terminal)]
            self._rules[head, terminal] = fitting
        return self._rules[head, terminal]

    def _may_start(self, body: Word, terminal: str | None) -> bool:
        firsts = (self.sets.first.get(symbol, (symbol,)) for symbol in self.sets.leading(body))
        return self.sets.is_nullable(body) or any(terminal in first for first in firsts)

    def parse(self, sentence: Sequence[str], limit: int = MAX_STEPS) -> "Chart":
        """All the ways to read a sentence. Raises CStarError past the limit on steps."""
        return Chart(self, sentence, limit)


class Chart:
    """For each position of a sentence, the rules in progress there."""

    def __init__(self, parser: Earley, sentence: Sequence[str], limit: int) -> None:
        self.grammar = grammar = parser.sets.grammar
        self.size = len(sentence)
        self.has_cycle = False  # set when the enumeration meets a symbol that derives itself
        self._parser = parser
        too_much = tr("parsing this sentence takes more than {limit:,} steps", limit=limit)
        self._budget = Budget(grammar, limit, too_much)
        self._items: list[set[_Item]] = []
        self._waiting: list[dict[str, list[_Item]]] = []
        self._complete: list[dict[str, dict[int, list[Rule]]]] = []
        terminals: list[str | None] = [*sentence, None]
        items = [(number, 0, 0) for number in parser.predict(grammar.start, terminals[0])]
        for terminal in terminals:
            self._close(items, terminal)
            scanned = self._waiting[-1].get(terminal or "", ())
            if not scanned or terminal in grammar.alternatives:
                break
            items = [(number, dot + 1, origin) for number, dot, origin in scanned]
        self.read = len(self._items) - 1  # how many terminals some sentence starts with
        self.accepted = self.read == self.size and 0 in self._complete[-1][grammar.start]

    def _close(self, pending: list[_Item], terminal: str | None) -> None:
        """Predict and complete at one position."""
        position, rules = len(self._items), self.grammar.by_number
        items: set[_Item] = set()
        waiting: dict[str, list[_Item]] = defaultdict(list)
        complete: dict[str, dict[int, list[Rule]]] = defaultdict(lambda: defaultdict(list))
        self._items.append(items)
        self._waiting.append(waiting)
        self._complete.append(complete)
        while pending:
            self._budget.spend()
            if (item := pending.pop()) in items:
                continue
            items.add(item)
            number, dot, origin = item
            rule = rules[number]
            if dot == len(rule.body):
                complete[rule.head][origin].append(rule)
                for user, user_dot, user_origin in self._waiting[origin][rule.head]:
                    pending.append((user, user_dot + 1, user_origin))
                continue
            symbol = rule.body[dot]
            if symbol in self.grammar.alternatives and not waiting[symbol]:
                predicted = self._parser.predict(symbol, terminal)
                pending += [(inner, 0, position) for inner in predicted]
            waiting[symbol].append(item)
            if symbol in self._parser.sets.nullable:
                pending.append((number, dot + 1, origin))

    def started_rules(self, position: int) -> list[tuple[Rule, int, int]]:
        """The rules that have read a symbol at a position, the innermost first.

        Each comes with how many symbols it has read, and where it started.
        """
        items = sorted(self._items[position], key=lambda item: (position - item[2], item))
        rules = self.grammar.by_number
        return [(rules[number], dot, origin) for number, dot, origin in items if dot > 0]

    def in_force(self, position: int) -> tuple[Rule, int, set[str]]:
        """The innermost rule that is under way at a position, how far it is, and what may come."""
        grammar, sets = self.grammar, self._parser.sets
        under_way = []
        expected: set[str] = set()
        # A rule that could start here has not been predicted if it does not fit the input.
        for rule, dot, _ in self.started_rules(position):
            if dot < len(rule.body):
                under_way.append((rule, dot))
                expected |= sets.first_of(rule.body[dot:])
        rule, dot = under_way[0] if under_way else (grammar.rules[0], 0)
        return rule, dot, expected or sets.first[grammar.start]

    def scanning_rule(self, position: int) -> tuple[Rule, int]:
        """A rule that takes the terminal at a position, and how many symbols it has before it."""
        scanning = []
        for number, dot, _ in self._items[position + 1]:
            rule = self.grammar.by_number[number]
            if dot > 0 and rule.body[dot - 1] not in self.grammar.alternatives:
                scanning.append((rule, dot - 1))
        return min(scanning)

    def derivations(self) -> Iterator[list[Rule]]:
        """The leftmost derivation of each tree. Those that go round a cycle are left out."""
        root = _Goal(self.grammar.start, 0, self.size, frozenset())
        pending: list[tuple[_Goals, _Rules]] = [((root, None), None)] if self.accepted else []
        while pending:
            self._budget.spend()
            goals, rules = pending.pop()
            if goals is not None:
                pending += reversed(list(self._choices(*goals, rules)))
                continue
            derivation = []
            while rules:
                rule, rules = rules
                derivation.append(rule)
            yield derivation[::-1]

    def _choices(self, goal: _Goal, rest: _Goals, rules: _Rules) -> Iterator[tuple[_Goals, _Rules]]:
        """Each way to take a goal one step further. A rule is split from its last symbol back."""
        symbol, start, end, above, rule, length = goal
        if rule is None and (symbol, start, end) in above:
            self.has_cycle = True
        elif rule is None:
            same_span = [ancestor for ancestor in above if ancestor[1:] == (start, end)]
            above = frozenset([*same_span, (symbol, start, end)])
            for rule in sorted(self._complete[end][symbol][start]):
                yield (_Goal(symbol, start, end, above, rule, len(rule.body)), rest), (rule, rules)
        elif length == 0:
            yield rest, rules
        elif (last := rule.body[length - 1]) not in self.grammar.alternatives:
            yield (goal._replace(end=end - 1, length=length - 1), rest), rules
        else:
            for middle in sorted(self._complete[end][last], reverse=True):
                if (rule.number, length - 1, start) in self._items[middle]:
                    following = (_Goal(last, middle, end, above), rest)
                    yield (goal._replace(end=middle, length=length - 1), following), rules
