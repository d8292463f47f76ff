"""The part of `check` on LL(*): each decision's automaton, or what prevents one."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any

from cstar.diagnostics.display import all_of, dot_string
from cstar.diagnostics.record import CStarError
from cstar.grammar.analysis.lookahead_automata import AutomatonBuilder, Decision, Obstacle
from cstar.grammar.commands.answer import Block, Heading, Paragraph, Table, code, command
from cstar.grammar.model import Grammar
from cstar.grammar.symbols import spell
from cstar.language import tr, tr_in

_MAX_OPERATIONS = 100_000


class LLStar:
    """The automata of some non-terminals, and the obstacles of those that have none."""

    def __init__(self, grammar: Grammar, heads: Iterable[str]) -> None:
        self._heads = list(dict.fromkeys(heads))
        self.decisions: list[Decision] = []
        self.obstacles: list[Obstacle] = []
        builder = AutomatonBuilder(grammar, _MAX_OPERATIONS)
        with suppress(CStarError):  # too much work: what was found until then is kept
            for outcome in map(builder.decide, self._heads):
                if isinstance(outcome, Decision):
                    self.decisions.append(outcome)
                else:
                    self.obstacles.append(outcome)
        self._loops = [rule for rule in builder.loops if rule.head not in grammar.unfolded]
        # As in the JSON, None says that it was not tried, or took too much work.
        self.is_ll_star: bool | None = None
        if self.obstacles:
            self.is_ll_star = False
        elif self._heads and len(self.decisions) == len(self._heads):
            self.is_ll_star = True

    def facts(self) -> dict[str, Any]:
        """The members that LL(*) adds to the JSON of `check`."""
        automata = {
            head: {
                "moves": moves,
                "choices": {state: rule.number for state, rule in choices.items()},
            }
            for head, moves, choices in self.decisions
        }
        obstacles = {
            head: {
                "rules": [rule.number for rule in rules],
                "ahead": ahead,
                "recursion": recursion and recursion.number,
            }
            for head, rules, ahead, recursion in self.obstacles
        }
        return {"ll_star": self.is_ll_star, "automata": automata, "obstacles": obstacles}

    def blocks(self) -> Iterator[Block]:
        """What `check` says of LL(*), which is nothing if it was not tried."""
        yield from map(Paragraph, self._verdict())
        yield from map(Paragraph, map(_explanation, self.obstacles))
        for decision in self.decisions:
            yield Heading(tr("Lookahead of {head}", head=code(decision.head)))
            yield _moves(decision)

    def _verdict(self) -> Iterator[str]:
        if self.is_ll_star:
            yield tr(
                "It is LL(*): an automaton can read ahead to choose each rule, as in {command}.",
                command=command("cstar grammar trace --method star"),
            )
            if self._loops:
                yield tr(
                    "This reads the recursion of {rule} as a loop. ANTLR 3 does not, and calls "
                    "the grammar not LL(*) until the rule is written with {star}.",
                    rule=code(min(self._loops)),
                    star=command("*"),
                )
        elif self.obstacles:
            yield tr("It is not LL(*).")
        elif self._heads:
            yield tr("LL(*) takes too much work to try.")

    def as_dot(self) -> str:
        """The automata, each under the name of its non-terminal."""
        lines = [
            "digraph lookahead {",
            "  rankdir=LR;",
            '  node [shape=circle, fontname="monospace"];',
        ]
        for number, decision in enumerate(self.decisions):
            lines += [f"  subgraph cluster_{number} {{", f"    label={dot_string(decision.head)};"]
            for state, row in enumerate(decision.moves):
                rule = decision.choices.get(state)
                look = f"{dot_string(str(rule))}, shape=box, peripheries=2" if rule else state
                lines.append(f"    d{number}_{state} [label={look}];")
                lines += [
                    f"    d{number}_{state} -> d{number}_{to} [label={dot_string(labels)}];"
                    for to, labels in _edges(row)
                ]
            lines.append("  }")
        return "\n".join([*lines, "}"]) + "\n"


def _explanation(obstacle: Obstacle) -> str:
    numbers = all_of([str(rule.number) for rule in obstacle.rules])
    head, ahead = code(obstacle.head), code(spell(obstacle.ahead))
    if obstacle.recursion is None:
        return tr(
            "Rules {numbers} of {head} are still alike after {ahead}, and the same input can "
            "follow both.",
            numbers=numbers,
            head=head,
            ahead=ahead,
        )
    return tr(
        "Rules {numbers} of {head} are still alike after {ahead}: {rule} is recursive, and an "
        "automaton cannot count.",
        numbers=numbers,
        head=head,
        ahead=ahead,
        rule=code(obstacle.recursion),
    )


def _moves(decision: Decision) -> Table:
    rows = []
    for state, row in enumerate(decision.moves):
        for index, (to, labels) in enumerate(_edges(row)):
            rows.append((str(state) if index == 0 else "", code(labels), _target(decision, to)))
    header = (tr_in("grammar", "state"), tr_in("grammar", "on"), tr_in("grammar", "then"))
    return Table(header, rows)


def _edges(row: dict[str, int]) -> list[tuple[int, str]]:
    """Each state that a row leads to, with all the terminals that lead there."""
    terminals = defaultdict(list)
    for terminal, to in row.items():
        terminals[to].append(terminal)
    return [(to, spell(listed)) for to, listed in terminals.items()]


def _target(decision: Decision, state: int) -> str:
    if rule := decision.choices.get(state):
        return tr("rule {number}: {rule}", number=rule.number, rule=code(rule))
    return tr("state {number}", number=state)
