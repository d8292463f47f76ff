"""The part of `check` on LL(*): each decision's automaton, or what prevents one."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any

from cstar.diagnostics.display import dot_string, one_of
from cstar.diagnostics.record import CStarError
from cstar.grammar.analysis.lookahead_automata import Automata, Decision, Obstacle
from cstar.grammar.commands.answer import Block, Heading, Paragraph, Table, code, command
from cstar.grammar.model import Grammar
from cstar.grammar.symbols import spell

_MAX_OPERATIONS = 100_000


class Star:
    """`is_ll_star` is None if it was not tried, or took too much work."""

    def __init__(self, grammar: Grammar, heads: Iterable[str]) -> None:
        self._heads = list(dict.fromkeys(heads))
        found: list[Decision | Obstacle] = []
        automata = Automata(grammar, _MAX_OPERATIONS)
        with suppress(CStarError):
            found += map(automata.decide, self._heads)
        self._loops = sorted(rule for rule in automata.loops if rule.head not in grammar.unfolded)
        self.decisions = [one for one in found if isinstance(one, Decision)]
        self.obstacles = [one for one in found if isinstance(one, Obstacle)]
        is_whole = bool(found) and len(found) == len(self._heads)
        self.is_ll_star = False if self.obstacles else is_whole or None

    def facts(self) -> dict[str, Any]:
        """The members that it adds to the JSON."""
        automata = {
            head: {"moves": moves, "choices": {s: rule.number for s, rule in choices.items()}}
            for head, moves, choices in self.decisions
        }
        obstacles = {
            head: {
                "rules": [r.number for r in rules],
                "ahead": ahead,
                "recursion": nest and nest.number,
            }
            for head, rules, ahead, nest in self.obstacles
        }
        return {"ll_star": self.is_ll_star, "automata": automata, "obstacles": obstacles}

    def blocks(self) -> Iterator[Block]:
        """Nothing, if it was not tried."""
        if self.is_ll_star:
            use = command("cstar grammar trace --method star")
            yield Paragraph(
                f"It is LL(*): an automaton can read ahead to choose each rule, as in {use}."
            )
            for rule in self._loops[:1]:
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
            rows = [
                (str(state) * (not index), code(labels), _target(decision, to))
                for state, row in enumerate(decision.moves)
                for index, (to, labels) in enumerate(_arrows(row))
            ]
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
                    for to, labels in _arrows(row)
                ]
            lines.append("  }")
        return "\n".join([*lines, "}"]) + "\n"


def _arrows(row: dict[str, int]) -> list[tuple[int, str]]:
    terminals = defaultdict(list)
    for terminal, to in row.items():
        terminals[to].append(terminal)
    return [(to, spell(listed)) for to, listed in terminals.items()]


def _target(decision: Decision, state: int) -> str:
    rule = decision.choices.get(state)
    return f"rule {rule.number}: {code(rule)}" if rule else f"state {state}"
