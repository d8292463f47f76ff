"""The LL(1) prediction table."""

from typing import NamedTuple

from cstar.grammar.analysis.first_follow import Sets
from cstar.grammar.model import Grammar, Rule


class Entry(NamedTuple):
    """A rule in a cell, and whether it took FOLLOW to put it there."""

    rule: Rule
    from_follow: bool


# For each non-terminal and each lookahead, the rules that apply.
Cells = dict[str, dict[str, list[Entry]]]


def ll1_cells(sets: Sets) -> Cells:
    """A rule goes under FIRST of its body and, if that can vanish, under FOLLOW of its head."""
    cells: Cells = {head: {} for head in sets.grammar.nonterminals}
    for rule in sets.grammar.rules:
        row = cells[rule.head]
        first = sets.first_of(rule.body)
        follow = sets.follow[rule.head] - first if sets.is_nullable(rule.body) else set()
        by_first, by_follow = Entry(rule, from_follow=False), Entry(rule, from_follow=True)
        for terminal in first:
            row.setdefault(terminal, []).append(by_first)
        for terminal in follow:
            row.setdefault(terminal, []).append(by_follow)
    return cells


def choose(grammar: Grammar, cell: list[Entry]) -> Rule | None:
    """The cell's one rule, or its one preferred rule. None for a conflict that nothing settles."""
    rules = [entry.rule for entry in cell]
    if len(rules) > 1:
        rules = [rule for rule in rules if rule in grammar.preferred]
    return rules[0] if len(rules) == 1 else None


def choices(grammar: Grammar) -> dict[str, dict[str, Rule | None]]:
    """The table as a predictive parser uses it: what `choose` gives for each cell."""
    return {
        head: {terminal: choose(grammar, cell) for terminal, cell in row.items()}
        for head, row in ll1_cells(Sets(grammar)).items()
    }
