"""The part of `check` on LL(*): each decision'state automaton, or what prevents one."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any

from cstar.diagnostics.display import dot_string, one_of
from cstar.diagnostics.record import CStarError
from cstar.grammar.analysis.lookahead_automata import AutomatonBuilder, Decision, Obstacle
from cstar.grammar.commands.answer import Block, Heading, Paragraph, Table, code, command
from cstar.grammar.model import Grammar
from cstar.grammar.symbols import spell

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
        if self.is_ll_star:
            use = command("cstar grammar trace --method star")
            yield Paragraph(
                f"It is LL(*): an automaton can read ahead to choose each rule, as in {use}."
            )
            if self._loops:
                rule = min(self._loops)
                yield Paragraph(
                    f"This reads the recursion of {code(rule)} as a loop. ANTLR 3 does not, and "
                    f"calls the grammar not LL(*) until the rule is written with {command('*')}."
                )
        elif self._heads:
            yield Paragraph(
                "It is not LL(*)." if self.obstacles else "LL(*) takes too much work to try."
            )
        for head, rules, ahead, recursion in self.obstacles:
            numbers = one_of([str(rule.number) for rule in rules], "and")
            alike = f"Rules {numbers} of {code(head)} are still alike after {code(spell(ahead))}"
            if recursion is None:
                yield Paragraph(f"{alike}, and the same input can follow both.")
            else:
                yield Paragraph(
                    f"{alike}: {code(recursion)} is recursive, and an automaton cannot count."
                )
        for decision in self.decisions:
            yield Heading(f"Lookahead of {code(decision.head)}")
            rows = []
            for state, row in enumerate(decision.moves):
                for index, (to, labels) in enumerate(_edges(row)):
                    rows.append(
                        (str(state) if index == 0 else "", code(labels), _target(decision, to))
                    )
            yield Table(("state", "on", "then"), rows)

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


def _edges(row: dict[str, int]) -> list[tuple[int, str]]:
    """Each state that a row leads to, with all the terminals that lead there."""
    terminals = defaultdict(list)
    for terminal, to in row.items():
        terminals[to].append(terminal)
    return [(to, spell(listed)) for to, listed in terminals.items()]


def _target(decision: Decision, state: int) -> str:
    rule = decision.choices.get(state)
    return f"rule {rule.number}: {code(rule)}" if rule else f"state {state}"
