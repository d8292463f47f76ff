"""A stand-in: what the analyzer is given in the place of a text that the parser has refused.

to_ast.py makes it of ordinary nodes, with these liberties:

- A Type's `text` is C's name for it. Its `base` is "unknown" if C★ has nothing like it.
- A Call with no name is an operation that C★ lacks. Its type is unknown.
- An Assign or a CallStatement may be an operand, and a CallStatement may hold any expression.
- A declaration may stand among statements. It has no name if a slip lost it.
- A variadic function with no parameter is one whose parameters are not known.

The front end knows none of this. The subclasses in analyzer.py and lookup.py allow for it.
"""

import re
from bisect import bisect_right
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from cstar.diagnostics.record import Diagnostic, Fix
from cstar.semantics.analyzer import Unit
from cstar.source import Source


class Gaps(NamedTuple):
    """Where a stand-in is not the program. Functions are known by their `start`."""

    names: frozenset[str] = frozenset()  # of macros, or that skipped text may declare
    macros: frozenset[str] = frozenset()  # the names that are macros
    constants: frozenset[str] = frozenset()  # the macros whose text is one constant operand
    mentioned: frozenset[str] = frozenset()  # the names that a macro may read or assign
    doubts: Sequence[int] = ()  # the start and the end of each stretch that is a guess, in order
    unsure: Mapping[int, frozenset[str]] = {}  # the names whose scope in a function is a guess
    flow_unknown: frozenset[int] = frozenset()  # the functions whose flow is not kept

    def is_doubtful(self, offset: int) -> bool:
        """Whether the text at this offset was guessed at."""
        return bisect_right(self.doubts, offset) % 2 == 1


@dataclass(frozen=True)
class StandIn(Unit):
    """A unit whose tree takes those liberties."""

    gaps: Gaps = field(default_factory=Gaps)


def gaps_of(units: Iterable[Unit]) -> list[Gaps]:
    """The gaps of the stand-ins among some units."""
    return [unit.gaps for unit in units if isinstance(unit, StandIn)]


def without_certainty_near_macros(
    diagnostics: list[Diagnostic], source: Source, headers: Sequence[Unit]
) -> list[Diagnostic]:
    """A header's macro may be any text, so no fix of a statement that holds one is certain."""
    macros = {name for gaps in gaps_of(headers) for name in gaps.macros - gaps.constants}
    if not macros:
        return diagnostics

    def checked(fix: Fix) -> Fix:
        if not fix.certain:
            return fix
        start, end = fix.edits[0].span.start, fix.edits[-1].span.end
        start_of_statement = max(source.text.rfind(sign, 0, start) for sign in ";{}") + 1
        words = re.findall(r"\w+", source.text[start_of_statement:end])
        return fix._replace(certain=macros.isdisjoint(words))

    return [replace(one, fixes=tuple(map(checked, one.fixes))) for one in diagnostics]
