"""The table-driven recognizer of a dialect, whose states can be kept and gone back to.

A state is the predictive parser's stack. Equal stacks are one object, so comparing two states
costs nothing, and a step that was taken once is a dictionary lookup ever after.
"""

from collections.abc import Iterable
from functools import cache

from cstar.grammar import loading
from cstar.grammar.model import END, Grammar, Word
from cstar.grammar.prediction import choices

# C★'s two constraints on `extern`, as rules that take the place of those for `def_ou_decl`.
_CONSTRAINED = {
    "tp": """
        def_ou_decl -> SYM_EXTERN declared | defined
        declared    -> SYM_VOID SYM_IDENTIFIER signature SYM_SEMICOLON
                     | SYM_UINT64 pointeur? SYM_IDENTIFIER declared'
        declared'   -> signature SYM_SEMICOLON | autres_vars SYM_SEMICOLON
        defined     -> SYM_VOID SYM_IDENTIFIER signature instruction
                     | SYM_UINT64 pointeur? SYM_IDENTIFIER defined'
        defined'    -> signature instruction | autres_vars SYM_SEMICOLON
        signature   -> SYM_LPARENTHESIS parametres SYM_RPARENTHESIS
    """
}


@cache
def exact_grammar(dialect: str) -> Grammar:
    """The dialect's LL(1) grammar with its constraints built in."""
    grammar = loading.builtin(dialect)
    if dialect not in _CONSTRAINED:
        return grammar
    patch = loading.parse(_CONSTRAINED[dialect])
    rules = [rule for rule in grammar.rules if rule.head not in patch.alternatives]
    return Grammar(
        [(rule.head, rule.body) for rule in (*rules, *patch.rules)],
        preferred=[(rule.head, rule.body) for rule in grammar.preferred],
    )


@cache
def _predictions(dialect: str) -> dict[str, dict[str, Word]]:
    return {
        head: {kind: rule.body for kind, rule in row.items() if rule}
        for head, row in choices(exact_grammar(dialect)).items()
    }


class State(dict[str, "State | None"]):
    """A stack. `state[kind]` is the state after such a token, or None if none can come next."""

    __slots__ = ("_expected", "automaton", "below", "height", "top")

    def __init__(self, automaton: "Automaton", top: str, below: "State | None") -> None:
        self.automaton = automaton
        self.top = top
        self._expected: list[str] = []
        self.below = below
        self.height: int = 0 if below is None else below.height + 1

    def __missing__(self, kind: str) -> "State | None":
        following = self[kind] = self.automaton.step(self, kind)
        return following

    def __bool__(self) -> bool:
        return True

    def after(self, kinds: Iterable[str]) -> "State | None":
        """The state after several tokens."""
        state: State | None = self
        for kind in kinds:
            state = state and state[kind]
        return state

    def expected(self) -> list[str]:
        """The kinds of token that can come next."""
        self._expected = self._expected or [k for k in self.automaton.terminals if self[k]]
        return self._expected


class Automaton:
    """The states met while reading one text."""

    def __init__(self, dialect: str, goal: Word = ()) -> None:
        """The goal is what the text should be; by default, a whole file."""
        grammar = exact_grammar(dialect)
        self.terminals = grammar.terminals
        self._predictions = _predictions(dialect)
        self._states: dict[tuple[str, int], State] = {}
        self.start = State(self, END, None)
        for symbol in reversed(goal or (grammar.start,)):
            self.start = self._push(symbol, self.start)

    def _push(self, symbol: str, below: State) -> State:
        key = (symbol, id(below))
        if key not in self._states:
            self._states[key] = State(self, symbol, below)
        return self._states[key]

    def step(self, state: State, kind: str) -> State | None:
        """Expand the top of the stack as the table says, until it is a terminal to match."""
        while state.below and state.top in self._predictions:
            body = self._predictions[state.top].get(kind)
            if body is None:
                return None
            state = state.below
            for symbol in reversed(body):
                state = self._push(symbol, state)
        return state.below if state.top == kind else None
