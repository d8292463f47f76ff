"""Finding the slips: read on past each, to find all that are independent and no echo of one.

The table-driven recognizer reads C, since its states can be gone back to. At an error, a named
mistake is tried first, then the small repairs, then skipping. The repairs that it keeps turn the
tokens into a sentence of c.ebnf.
"""

from bisect import bisect_right
from collections.abc import Sequence
from typing import NamedTuple

from cstar.c.recovery import common_errors as mistakes
from cstar.c.recovery import messages as slips
from cstar.c.recovery import panic, repairs
from cstar.c.recovery.automaton import start_of
from cstar.c.recovery.error_point import Finding, Repair, Site
from cstar.c.recovery.layout import Layout, indentation
from cstar.c.recovery.tables import C
from cstar.c.syntax import tokens as c
from cstar.c.syntax.tokens import Row
from cstar.diagnostics.record import Diagnostic
from cstar.limits import MAX_ERRORS, MAX_NESTING
from cstar.source import Source
from cstar.syntax import tokens as t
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


def find_slips(rows: list[Row], source: Source, dialect: Dialect, limit: int | None) -> list[Slip]:
    """The slips, in order, stopping at one more than the limit. Raises TooDeepError."""
    reader = _Reader(Site(c.as_tokens(source, rows), dialect, start_of(C)))
    found: list[Slip] = []
    errors = 0
    while not reader.advance():
        site = reader.site
        if limit is not None and errors > limit:
            slip = Slip(panic.synchronise(site, to_the_end=True), None)
        else:
            slip = reader.explain()
        error = None if rows[site.index].is_unsure else slip.error
        found.append(slip._replace(error=error))
        errors += error is not None and error.category != "subset"
        reader.apply(slip.repair)
        if len(found) > MAX_ERRORS:
            site.window = _HURRIED_WINDOW
    return found


class _Reader:
    def __init__(self, site: Site) -> None:
        self.site = site
        self.boundaries: list[int] = []  # the tokens before which a declaration is complete
        self.is_balanced = site.kinds.count(t.LBRACE) == site.kinds.count(t.RBRACE)

    def advance(self) -> bool:
        """Read up to the next error. True if there is none."""
        site = self.site
        kinds, states, state = site.kinds, site.states, site.state
        for index in range(site.index, len(kinds)):
            states[index] = state
            if state.height > _MAX_STACK:
                raise TooDeepError(site.tokens.starts[index])
            if state[t.EOF] and kinds[index] != t.ELSE and index not in self.boundaries[-1:]:
                self.boundaries.append(index)
            following = state[kinds[index]]
            if following is None:
                site.index = index
                return False
            state = following
        return True

    def explain(self) -> Slip:
        """The best account of the error at the site."""
        site = self.site
        if (end := self.end_of_open_function()) is not None:
            layout = Layout(site, self.function_start(end))
            return self.likeliest(layout, repairs.closings(site, layout, end))
        if site.kind() == t.LBRACE and site.can(c.NESTED) and self.is_balanced:
            return Slip(site.swap(c.NESTED), None, is_guess=False)
        named = mistakes.beyond_doubt(site)
        if named and (slip := self.first_that_fits(named)):
            return slip

        named = named or mistakes.likely(site)
        own = named.repairs if named else ()
        layout = Layout(site, self.function_start(site.index))
        candidates = [*own, *repairs.small_repairs(site), *layout.brace_repairs()]
        winners, reach = repairs.race(site, candidates)
        if not repairs.is_believable(site, reach):
            winners = [r for r in winners if reach > site.index and repairs.is_misspelling(site, r)]
        semicolon = site.swap(t.SEMICOLON, width=0)
        if not named and site.can(t.SEMICOLON, site.kind()) and repairs.ends_line(site, semicolon):
            winners = [semicolon] if repairs.holds_its_own(site, semicolon, winners) else winners

        if named and (not winners or any(repairs.holds_its_own(site, r, winners) for r in own)):
            return self.first_that_fits(named) or Slip(panic.synchronise(site), named.error)
        if winners:
            return self.likeliest(layout, winners)
        return Slip(panic.synchronise(site), slips.unexpected(site, site.index))

    def likeliest(self, layout: Layout, winners: Sequence[Repair]) -> Slip:
        repair = repairs.likeliest(self.site, layout, winners)
        error = slips.explain(self.site, layout, repair, winners)
        is_plain = repairs.ends_line(self.site, repair) or repairs.is_misspelling(self.site, repair)
        return Slip(repair, error, is_guess=not is_plain)

    def end_of_open_function(self) -> int | None:
        """The end of the file or the next function, if the error is there and a block is open."""
        site = self.site
        start = site.statement_start()
        if start is None or not site.states[start][t.RBRACE]:
            return None
        if site.kinds[start] == t.EOF:
            return start
        is_flush = indentation(site.tokens, start) == 0 and not self.is_balanced
        after = site.function_header(start) if is_flush else None
        return start if after and site.kinds[after] == t.LBRACE else None

    def function_start(self, end: int) -> int:
        """The last boundary before a token that is not indented."""
        earlier = [index for index in self.boundaries[-50:] if index < end]
        flush = (index for index in reversed(earlier) if indentation(self.site.tokens, index) == 0)
        return next(flush, earlier[-1] if earlier else 0)

    def first_that_fits(self, finding: Finding) -> Slip | None:
        for repair in finding.repairs:
            goal = max(repair.stop, self.site.index) + 1
            if repairs.follow(self.site, repair, goal)[0] == goal:
                return Slip(repair, finding.error, finding.is_guess)
        return None

    def apply(self, repair: Repair) -> None:
        site = self.site
        state = site.states[repair.start].after(repair.kinds)
        assert state is not None
        del self.boundaries[bisect_right(self.boundaries, repair.start) :]
        site.index = site.floor = repair.stop
        site.states[repair.stop] = state
