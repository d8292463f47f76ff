"""Finding the slips: read on past each, to find all that are independent and no echo of one.

The table-driven recognizer reads C, since its states can be gone back to. At an error, a named
mistake is tried first, then the small repairs, then skipping. The repairs that it keeps turn the
tokens into a sentence of c.ebnf.
"""

from bisect import bisect_right
from collections.abc import Sequence
from typing import NamedTuple

from cstar.c.recovery import common_errors, messages, panic, repairs
from cstar.c.recovery.automaton import start_of
from cstar.c.recovery.error_point import ErrorPoint, Finding, Repair
from cstar.c.recovery.layout import Layout
from cstar.c.syntax import sym
from cstar.c.syntax.tokens import Token, as_stream, indentation
from cstar.diagnostics.record import Diagnostic
from cstar.limits import MAX_ERRORS, MAX_NESTING
from cstar.source import Source
from cstar.syntax.cursor import TooDeepError
from cstar.syntax.dialects import Dialect

# No level of nesting puts as many as twelve symbols on the stack.
_MAX_STACK = 12 * MAX_NESTING
# A file with more errors than anyone reads gets a quicker look at each further one.
_HURRIED_WINDOW = 100


class Slip(NamedTuple):
    """A repair that was made. It is a guess unless the text can have meant nothing else."""

    repair: Repair
    error: Diagnostic | None
    is_guess: bool = True


def find_slips(
    tokens: list[Token], source: Source, dialect: Dialect, limit: int | None
) -> list[Slip]:
    """The slips, in order, stopping at one more than the limit. Raises TooDeepError."""
    reader = _Reader(ErrorPoint(as_stream(source, tokens), dialect, start_of(sym.C)))
    found: list[Slip] = []
    errors = 0
    while not reader.advance():
        point = reader.point
        if limit is not None and errors > limit:
            slip = Slip(panic.synchronise(point, to_the_end=True), None)
        else:
            slip = reader.explain()
        error = None if tokens[point.index].is_unsure else slip.error
        found.append(slip._replace(error=error))
        if error is not None and error.category != "subset":
            errors += 1
        reader.apply(slip.repair)
        if len(found) > MAX_ERRORS:
            point.window = _HURRIED_WINDOW
    return found


class _Reader:
    def __init__(self, point: ErrorPoint) -> None:
        self.point = point
        self.boundaries: list[int] = []  # the tokens before which a declaration is complete
        self.is_balanced = point.kinds.count(sym.LBRACE) == point.kinds.count(sym.RBRACE)

    def advance(self) -> bool:
        """Read up to the next error. True if there is none."""
        point = self.point
        kinds, states, state = point.kinds, point.states, point.state
        for index in range(point.index, len(kinds)):
            states[index] = state
            if state.height > _MAX_STACK:
                raise TooDeepError(point.stream.starts[index])
            if state[sym.EOF] and kinds[index] != sym.ELSE and index not in self.boundaries[-1:]:
                self.boundaries.append(index)
            following = state[kinds[index]]
            if following is None:
                point.index = index
                return False
            state = following
        return True

    def explain(self) -> Slip:
        """The best account of the error at the point of error."""
        point = self.point
        if (end := self.end_of_open_function()) is not None:
            layout = Layout(point, self.function_start(end))
            return self.likeliest(layout, repairs.closings(point, layout, end))
        if point.kind() == sym.LBRACE and point.can(sym.NESTED) and self.is_balanced:
            return Slip(point.swap(sym.NESTED), None, is_guess=False)
        named = common_errors.beyond_doubt(point)
        if named and (slip := self.first_that_fits(named)):
            return slip

        named = named or common_errors.likely(point)
        own = named.repairs if named else ()
        layout = Layout(point, self.function_start(point.index))
        candidates = [*own, *repairs.small_repairs(point), *layout.brace_repairs()]
        winners, reach = repairs.race(point, candidates)
        if not repairs.is_believable(point, reach):
            winners = [
                r for r in winners if reach > point.index and repairs.is_misspelling(point, r)
            ]
        semicolon = point.swap(sym.SEMICOLON, width=0)
        if (
            not named
            and point.can(sym.SEMICOLON, point.kind())
            and repairs.ends_line(point, semicolon)
        ):
            winners = [semicolon] if repairs.holds_its_own(point, semicolon, winners) else winners

        if named and (not winners or any(repairs.holds_its_own(point, r, winners) for r in own)):
            return self.first_that_fits(named) or Slip(panic.synchronise(point), named.error)
        if winners:
            return self.likeliest(layout, winners)
        return Slip(panic.synchronise(point), messages.unexpected(point, point.index))

    def likeliest(self, layout: Layout, winners: Sequence[Repair]) -> Slip:
        repair = repairs.likeliest(self.point, layout, winners)
        error = messages.explain(self.point, layout, repair, winners)
        is_plain = repairs.ends_line(self.point, repair) or repairs.is_misspelling(
            self.point, repair
        )
        return Slip(repair, error, is_guess=not is_plain)

    def end_of_open_function(self) -> int | None:
        """The end of the file or the next function, if the error is there and a block is open."""
        point = self.point
        start = point.statement_start()
        if start is None or not point.states[start][sym.RBRACE]:
            return None
        if point.kinds[start] == sym.EOF:
            return start
        is_flush = indentation(point.stream, start) == 0 and not self.is_balanced
        after = point.function_header(start) if is_flush else None
        return start if after and point.kinds[after] == sym.LBRACE else None

    def function_start(self, end: int) -> int:
        """The last boundary before a token that is not indented."""
        earlier = [index for index in self.boundaries[-50:] if index < end]
        flush = (index for index in reversed(earlier) if indentation(self.point.stream, index) == 0)
        return next(flush, earlier[-1] if earlier else 0)

    def first_that_fits(self, finding: Finding) -> Slip | None:
        for repair in finding.repairs:
            goal = max(repair.stop, self.point.index) + 1
            if repairs.follow(self.point, repair, goal)[0] == goal:
                return Slip(repair, finding.error, finding.is_guess)
        return None

    def apply(self, repair: Repair) -> None:
        point = self.point
        state = point.states[repair.start].after(repair.kinds)
        assert state is not None
        del self.boundaries[bisect_right(self.boundaries, repair.start) :]
        point.index = point.floor = repair.stop
        point.states[repair.stop] = state
