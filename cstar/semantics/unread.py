"""What the analysis cannot see: the text of some headers, and what a stand-in leaves out.

A text that the parser refuses is analyzed through a stand-in, made of ordinary nodes with these
liberties:

- A Type's `text` is C's name for it. Its `base` is "unknown" if C★ has nothing like it.
- A Call with no name is an operation that C★ lacks. Its type is unknown.
- An Assign or a CallStatement may be an operand, and a CallStatement may hold any expression.
- A declaration may stand among statements. It has no name if a slip lost it.
- A variadic function with no parameter is one whose parameters are not known.
"""

from bisect import bisect_right
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from cstar.semantics import headers

# No file has this name, so it stands for text that may declare anything.
SOME_HEADER = ""


class Gaps(NamedTuple):
    """Where a stand-in is not the program. Functions are known by their `start`."""

    names: frozenset[str] = frozenset()  # of macros, or that skipped text may declare
    macros: frozenset[str] = frozenset()  # the names that are macros
    constants: frozenset[str] = frozenset()  # the macros whose text is one constant operand
    mentioned: frozenset[str] = frozenset()  # which a macro may read or assign
    doubts: Sequence[int] = ()  # the bounds of the text whose reading is a guess, in order
    unsure: Mapping[int, frozenset[str]] = {}  # the names whose scope in a function is a guess
    flow_unknown: frozenset[int] = frozenset()  # the functions whose flow is not kept

    def is_doubtful(self, offset: int) -> bool:
        """Whether the text at this offset was guessed at."""
        return bisect_right(self.doubts, offset) % 2 == 1


class Unread:
    """Tells which undeclared names to let pass."""

    def __init__(self, includes: Iterable[str] = (), gaps: Iterable[Gaps] = ()) -> None:
        """The includes are those that were not read; the gaps, those of each stand-in."""
        includes, gaps = list(includes), list(gaps)
        self.standard = headers.declared_by(includes)
        self.has_unknown_header = not all(map(headers.is_standard, includes))
        self.has_stand_ins = bool(gaps)
        self.names = {name for one in gaps for name in one.names}
        self.mentioned = {name for one in gaps for name in one.mentioned}

    def declares(self, name: str) -> bool:
        """Whether the name is accounted for. Those that start with `__` are the compiler's."""
        is_compilers = name.startswith("__") and (self.has_stand_ins or bool(self.standard))
        return name in self.names or name in self.standard or is_compilers
