"""The shape of the code, which is the same in both languages."""

import textwrap
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator

from cstar.grammar.generating.recognizer import Branch, Call, Choice, Match, Plan, Step
from cstar.language import tr

COLUMNS = 88
INDENT = "    "


class Writer(ABC):
    """Writes a recognizer. A subclass spells a test, a statement and the end of a block."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan

    @abstractmethod
    def program(self) -> str:
        """The whole file."""

    @abstractmethod
    def opening(self, keyword: str, terminals: list[str], margin: str) -> Iterable[str]:
        """The start of a block. The keyword is `while`, `if`, `unless`, `elif` or `else`."""

    @abstractmethod
    def closing(self, margin: str) -> Iterable[str]:
        """The end of a loop, or of a chain of tests."""

    @abstractmethod
    def statement(self, step: Match | Call | None, margin: str) -> Iterable[str]:
        """One step; None is the empty word."""

    def block(self, steps: list[Step], margin: str) -> Iterator[str]:
        """The lines of some steps."""
        if not steps:
            yield from self.statement(None, margin)
        for step in steps:
            if isinstance(step, Choice):
                yield from self._choice(step, margin)
            else:
                yield from self.statement(step, margin)

    def _choice(self, choice: Choice, margin: str) -> Iterator[str]:
        loops, exits = choice
        fail: list[Step] = [Call("fail")]
        if loops:
            terminals = [terminal for loop in loops for terminal in loop.terminals]
            yield from self.opening("while", terminals, margin)
            if len(loops) == 1:
                yield from self.block(loops[0].steps, margin + INDENT)
            else:
                yield from self._chain(loops[:-1], loops[-1].steps, margin + INDENT)
            yield from self.closing(margin)
        if not exits:
            yield from self.block(fail, margin)
        elif len(exits) == 1:
            yield from self.opening("unless", exits[0].terminals, margin)
            yield from self.block(fail, margin + INDENT)
            yield from self.closing(margin)
            if exits[0].steps:
                yield from self.block(exits[0].steps, margin)
        else:
            yield from self._chain(exits, fail, margin)

    def _chain(self, branches: list[Branch], otherwise: list[Step], margin: str) -> Iterator[str]:
        for index, (terminals, steps) in enumerate(branches):
            yield from self.opening("elif" if index else "if", terminals, margin)
            yield from self.block(steps, margin + INDENT)
        yield from self.opening("else", [], margin)
        yield from self.block(otherwise, margin + INDENT)
        yield from self.closing(margin)


def introduction() -> list[str]:
    """The lines of the comment that starts a recognizer. They leave room for the comment's mark."""
    what = tr(
        "A recursive-descent recognizer, written from an LL(1) table by `cstar grammar code`."
    )
    usage = tr(
        "It reads terminals, apart by white space, on standard input. The exit status is 0 if they "
        "are a sentence of the grammar, and 1 if not."
    )
    columns = COLUMNS - len("// ")
    return [*textwrap.wrap(what, columns), "", *textwrap.wrap(usage, columns)]


def comment(rules: list[str], lead: str) -> Iterator[str]:
    """Rules as a comment, with long ones folded."""
    for rule in rules:
        yield from textwrap.wrap(
            rule,
            COLUMNS,
            initial_indent=lead,
            subsequent_indent=lead + " " * 8,
            break_on_hyphens=False,
        )
