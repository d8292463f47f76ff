"""What the top-down methods share: the input, and the record of their steps."""

from collections.abc import Sequence
from typing import NamedTuple

from cstar.grammar.model import Budget, Grammar
from cstar.grammar.parsing.derivation import CUT, WINDOW, last_few
from cstar.grammar.symbols import END, Word

MAX_STEPS = 200_000


class Step(NamedTuple):
    """A row of the trace. The stack has its top last; both it and the input are cut to a window."""

    stack: Word
    input: Word
    action: str


class Run:
    """One parse of one sentence. `found` has the second stack of each step, if there is one."""

    def __init__(self, grammar: Grammar, terminals: Sequence[str], limit: int = MAX_STEPS) -> None:
        self.grammar = grammar
        self.input = (*terminals, END)
        self.steps: list[Step] = []
        self.found: list[Word] = []
        work = (
            "the trace takes more than {} steps: `cstar grammar trees` parses with any grammar, "
            "and `cstar grammar rewrite` removes the left recursion that makes backtracking slow"
        )
        self.budget = Budget(grammar, limit, work)

    def record(self, stack: Sequence[str], position: int, action: str) -> None:
        """Add a row."""
        self.budget.spend()
        ahead = self.input[position : position + WINDOW + 1]
        shown = (*ahead[:-1], CUT) if len(ahead) > WINDOW else ahead
        self.steps.append(Step(last_few(stack), shown, action))
