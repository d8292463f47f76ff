"""A table-driven recognizer, whose states can be kept and gone back to.

A state is the predictive parser's stack. Equal stacks are one object, so comparing two states
costs nothing, and a step that was taken once is a dictionary lookup ever after.
"""

from collections.abc import Iterable

from cstar.c.recovery.tables import table_of

_MAX_KEPT = 20_000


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
    """The states met so far."""

    def __init__(self, language: str, goal: tuple[str, ...] = ()) -> None:
        """The language is C or a dialect. The goal, by default a file, is what the text is."""
        start, self.terminals, self._predictions = table_of(language)
        self._states: dict[tuple[str, int], State] = {}
        self.start = State(self, "$", None)
        for symbol in reversed(goal or (start,)):
            self.start = self._push(symbol, self.start)

    @property
    def size(self) -> int:
        """How many states there are."""
        return len(self._states)

    def _push(self, symbol: str, below: State) -> State:
        key = (symbol, id(below))
        return self._states.get(key) or self._states.setdefault(key, State(self, symbol, below))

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


_kept: dict[str, Automaton] = {}


def start_of(language: str) -> State:
    """The state before a whole file. Texts share their states, until there are too many."""
    automaton = _kept.get(language)
    if automaton is None or automaton.size > _MAX_KEPT:
        automaton = _kept[language] = Automaton(language)
    return automaton.start
