"""The slip of Figure 1's rules 53 and 54: a minus or a cast whose operand is a whole expression.

It shows as conflicts on the binary operators, which no factoring removes, and which a `%prefer`
settles with the wrong grouping.

Take `facteur -> - expression`, in a grammar with the handout's other rules:

1. The rule ends with a minus, then a level of priority: its operand is `expression`.
2. The levels that can start this operand are `expression`, `terme` and `facteur`. The last is the
   factor, and the others are wider.
3. The wider levels are made of `autres_termes`, `autres_facteurs`, `+`, `*` and so on. There are
   binary operators among these, so `- a + b` can be read as `- (a + b)`.
4. The rule is the factor's, so its minus is unary. That of `expression -> terme - expression`,
   which passes the first three steps too, is not.
"""

from typing import NamedTuple

from cstar.diagnostics.display import all_of
from cstar.grammar.analysis import structure
from cstar.grammar.analysis.first_follow import Sets
from cstar.grammar.analysis.shortest import Shortest
from cstar.grammar.commands import handout
from cstar.grammar.commands.answer import code
from cstar.grammar.graphs import reachable
from cstar.grammar.model import Grammar, Rule
from cstar.language import tr
from cstar.syntax import tokens

_STARTS_OF_A_FACTOR = {tokens.IDENTIFIER, tokens.INTEGER, tokens.LPAREN, tokens.MINUS}
_ENDS_OF_A_PREFIX = (tokens.MINUS, tokens.RPAREN)
_BINARY_OPERATORS = tokens.ADDITIVE | tokens.MULTIPLICATIVE


class WideOperand(NamedTuple):
    """A rule whose last symbol takes binary operators, and the `factor` that should be there."""

    rule: Rule
    factor: str
    wider_symbols: set[str]  # what the wider levels are made of: the conflicts are among these


def advice(operands: list[WideOperand]) -> str:
    """What to write in place of some wide operands, and why."""
    rules = [
        tr("rule {number} ({rule})", number=rule.number, rule=code(rule)) for rule, _, _ in operands
    ]
    return tr(
        "The operand should be {factor} at the end of {rules}. As it stands, it also takes the "
        "operators that follow.",
        factor=code(operands[0].factor),
        rules=all_of(rules),
    )


def wide_operands(written: Grammar) -> list[WideOperand]:
    """The rules of a grammar of C★ that give a minus or a cast more than a factor."""
    grammar = handout.as_in_the_handout(written)
    levels, shortest = _Levels(grammar), Shortest(grammar)
    found = []
    for number, head, body in grammar.rules:
        prefix = shortest.word(body[:-1])
        if not prefix or prefix[-1] not in _ENDS_OF_A_PREFIX or body[-1] not in levels.names:
            continue
        *wider, factor = levels.widest_first(body[-1])
        wider_symbols = {symbol for level in wider for symbol in levels.parts(level)} - {factor}
        has_operators = not wider_symbols.isdisjoint(_BINARY_OPERATORS)
        # A cast is often in a part of the factor, such as `parenthese_ou_cast`.
        is_in_factor = head in levels.parts(factor) and head not in levels.names
        is_unary = head == factor or (is_in_factor and head not in wider_symbols)
        if has_operators and is_unary:
            found.append(WideOperand(written.by_number[number], factor, wider_symbols))
    return found


class _Levels:
    """A grammar's levels of priority, such as `expression`, `terme` and `facteur`."""

    def __init__(self, grammar: Grammar) -> None:
        first = Sets(grammar).first
        # They all start alike. What comes after a `(` starts so too, but also with a cast's type.
        self.names = {
            head
            for head in grammar.nonterminals
            if first[head] >= _STARTS_OF_A_FACTOR and tokens.UINT64 not in first[head]
        }
        self._corners = structure.left_corners(grammar)
        self._uses = structure.uses(grammar)

    def widest_first(self, level: str) -> list[str]:
        """A level and those that can start it, down to the factor."""
        # Each level starts with the next, and `reachable` gives the nearest symbols first.
        return [symbol for symbol in reachable(self._corners, level) if symbol in self.names]

    def parts(self, level: str) -> set[str]:
        """A level and the symbols that it is made of, without looking inside another level."""
        others = self.names - {level}
        graph = {head: used for head, used in self._uses.items() if head not in others}
        return set(reachable(graph, level))
