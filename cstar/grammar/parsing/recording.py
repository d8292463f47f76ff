"""What the top-down methods share: the input, and the record of their steps."""

from collections.abc import Sequence
from enum import Enum
from typing import NamedTuple

from cstar.grammar.model import Budget, Grammar
from cstar.grammar.parsing.derivation import CUT, WINDOW, last_few
from cstar.grammar.symbols import END, Word
from cstar.language import tr, tr_later

MAX_STEPS = 200_000


class Action(Enum):
    """What a step does. Its detail is a rule, a symbol or a reason."""

    APPLY = "{detail}"
    MATCH = tr_later("match {detail}")
    NO_MATCH = tr_later("no {detail} here")
    SEEK = tr_later("seek {detail}")
    FOUND = tr_later("found {detail}")
    GO_BACK = tr_later("go back: {detail}")
    ERROR = tr_later("error: {detail}")
    ACCEPT = tr_later("accept")


class Step(NamedTuple):
    """A row of the trace. The stack has its top last; both it and the input are cut to a window."""

    stack: Word
    input: Word
    action: str  # programs test its first words, so those of its Action are never translated


class Run:
    """One parse of one sentence. `found` has the second stack of each step, if there is one."""

    def __init__(self, grammar: Grammar, terminals: Sequence[str], limit: int = MAX_STEPS) -> None:
        self.grammar = grammar
        self.input = (*terminals, END)
        self.steps: list[Step] = []
        self.found: list[Word] = []
        self.outputs: list[str] = []  # each step's action, in the language in use
        too_much = tr(
            "the trace takes more than {limit:,} steps: `cstar grammar trees` parses with any "
            "grammar, and `cstar grammar rewrite` removes the left recursion that makes "
            "backtracking slow",
            limit=limit,
        )
        self.budget = Budget(grammar, limit, too_much)

    def record(self, stack: Sequence[str], position: int, action: Action, detail: str = "") -> None:
        """Add a row."""
        self.budget.spend()
        ahead = self.input[position : position + WINDOW + 1]
        shown = (*ahead[:-1], CUT) if len(ahead) > WINDOW else ahead
        self.steps.append(Step(last_few(stack), shown, action.value.format(detail=detail)))
        self.outputs.append(tr(action.value, detail=detail))
