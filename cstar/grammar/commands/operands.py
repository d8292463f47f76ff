"""The slip of Figure 1's rules 53 and 54: a minus or a cast whose operand is a whole expression.

It shows as conflicts on the binary operators, which no factoring removes, and which a `%prefer`
settles with the wrong grouping.
"""

from typing import NamedTuple

from cstar.diagnostics.display import one_of
from cstar.grammar.analysis import structure
from cstar.grammar.analysis.first_follow import Sets
from cstar.grammar.analysis.shortest import Shortest
from cstar.grammar.commands import handout
from cstar.grammar.commands.answer import code
from cstar.grammar.graphs import reachable
from cstar.grammar.model import Grammar, Rule
from cstar.syntax import tokens

_STARTS_OF_A_FACTOR = {tokens.IDENTIFIER, tokens.INTEGER, tokens.LPAREN, tokens.MINUS}
_ENDS_OF_A_PREFIX = (tokens.MINUS, tokens.RPAREN)


class WideOperand(NamedTuple):
    """A rule whose last symbol takes binary operators, and the `factor` that should be there."""

    rule: Rule
    factor: str
    tails: set[str]  # the non-terminals between the operand and the factor, where conflicts arise


def advice(operands: list[WideOperand]) -> str:
    """What to write in place of some wide operands, and why."""
    rules = [f"rule {rule.number} ({code(rule)})" for rule, _, _ in operands]
    return (
        f"The operand should be {code(operands[0].factor)} at the end of {one_of(rules, 'and')}. "
        "As it stands, it also takes the operators that follow."
    )


def wide_operands(written: Grammar) -> list[WideOperand]:
    """The rules of a grammar of C★ that give a minus or a cast more than a factor."""
    grammar = handout.as_in_the_handout(written)
    first, shortest = Sets(grammar).first, Shortest(grammar)
    # The levels of priority, such as `expression`, `terme` and `facteur`, all start alike.
    # What comes after a `(` starts so too, but also with the type of a cast.
    levels = {
        head
        for head in grammar.nonterminals
        if first[head] >= _STARTS_OF_A_FACTOR and tokens.UINT64 not in first[head]
    }
    corners, uses = structure.left_corners(grammar), structure.uses(grammar)

    def between_levels(level: str) -> set[str]:
        """What a level's rules lead to, without going through the rules of another."""
        graph = {head: used for head, used in uses.items() if head == level or head not in levels}
        return set(reachable(graph, level))

    found = []
    for number, head, body in grammar.rules:
        prefix = shortest.word(body[:-1])
        if not prefix or prefix[-1] not in _ENDS_OF_A_PREFIX or body[-1] not in levels:
            continue
        *wider, factor = [symbol for symbol in reachable(corners, body[-1]) if symbol in levels]
        tails = {symbol for level in wider for symbol in between_levels(level)} - {factor}
        has_operators = not tails.isdisjoint(tokens.ADDITIVE | tokens.MULTIPLICATIVE)
        is_of_factor = head == factor or head in between_levels(factor) - levels - tails
        if has_operators and is_of_factor:
            found.append(WideOperand(written.by_number[number], factor, tails))
    return found
