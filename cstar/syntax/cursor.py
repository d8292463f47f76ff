"""What a recursive-descent parser stands on: one token of lookahead, and a way to make nodes."""

from bisect import bisect_right
from collections.abc import Callable
from functools import wraps
from typing import TypeVar, get_args

from cstar.ast import AnyNode, Node
from cstar.limits import MAX_NESTING
from cstar.syntax.tokens import Tokens

N = TypeVar("N", bound=Node)
C = TypeVar("C", bound="Cursor")
R = TypeVar("R")


class MismatchError(Exception):
    """No rule applies to the next token. Saying why is the work of recovery."""


class TooDeepError(Exception):
    """The text nests deeper than the limit, at this offset."""

    def __init__(self, offset: int) -> None:
        self.offset = offset


_new = object.__new__
_KINDS = {cls: cls.__name__ for cls in get_args(AnyNode)}  # pydantic makes `__name__` slow


class Cursor:
    """A place in the tokens. `kind` is that of the next token, whose index is `position`."""

    def __init__(self, tokens: Tokens, position: int = 0) -> None:
        self.tokens = tokens
        self._kinds = tokens.kinds
        self._texts = tokens.texts
        self._written = tokens.written
        self._ends = tokens.ends
        self._line_starts = tokens.source.line_starts
        self._line = self._line_start = self._line_stop = 0
        self.position = position
        self.kind = tokens.kinds[position]
        self.depth = 0

    def go_to(self, position: int) -> None:
        """Move to the start of a top-level declaration."""
        self.position, self.kind, self.depth = position, self._kinds[position], 0

    def take(self) -> str:
        """Pass the next token, and give its text."""
        position = self.position
        self.position = following = position + 1
        self.kind = self._kinds[following]
        return self._texts[position]

    def expect(self, kind: str) -> str:
        """Pass the next token, which must be of this kind, and give its text."""
        if self.kind != kind:
            raise MismatchError
        # `take`, written out: most tokens pass through here.
        position = self.position
        self.position = following = position + 1
        self.kind = self._kinds[following]
        return self._texts[position]

    def accept(self, kind: str) -> bool:
        """Pass the next token if it is of this kind, and say whether it was."""
        if self.kind != kind:
            return False
        self.take()
        return True

    def node(self, cls: type[N], first: int, /, **fields: object) -> N:
        """A node with all its fields, which spans from token `first` to the last one passed.

        The grammar has already checked what pydantic would, so the instance is filled directly.
        """
        start = self._ends[first] - len(self._written[first])
        if not self._line_start <= start < self._line_stop:
            self._find_line(start)
        node = _new(cls)
        own = node.__dict__
        try:
            own["kind"] = _KINDS[cls]
        except KeyError:
            raise TypeError(f"{cls.__name__} is in no union of cstar/ast/nodes.py") from None
        own["line"] = self._line
        own["column"] = start - self._line_start + 1
        own["start"] = start
        own["end"] = self._ends[self.position - 1]
        own |= fields
        return node

    def _find_line(self, offset: int) -> None:
        """Most nodes start on the line of the one before, so its bounds are kept."""
        starts = self._line_starts
        self._line = line = bisect_right(starts, offset)
        self._line_start = starts[line - 1]
        self._line_stop = starts[line] if line < len(starts) else self._ends[-1] + 1


def nested(production: Callable[[C], R]) -> Callable[[C], R]:
    """Mark a production that can stand inside itself: each use counts as a level of nesting."""

    @wraps(production)
    def counted(self: C) -> R:
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise TooDeepError(self.tokens.start_of(self.position))
        result = production(self)
        self.depth -= 1
        return result

    return counted
