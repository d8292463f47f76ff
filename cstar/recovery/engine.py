"""Recovery: read on past each error, to find all that are independent and no echo of one.

The table-driven recognizer does the reading, since its states can be gone back to. At an error,
a known habit is tried first, then the small repairs, then skipping. The recursive-descent
parser comes back at the end, for the declarations that needed none of this.
"""

import re
from bisect import bisect_right
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

from cstar.ast import Declaration, Include, Program
from cstar.diagnostics.record import Diagnostic
from cstar.limits import MAX_ERRORS, MAX_NESTING
from cstar.recovery import habits, lexical, panic, repairs, slips
from cstar.recovery.automaton import Automaton, State
from cstar.recovery.layout import Layout, indentation
from cstar.recovery.site import Finding, Repair, Site
from cstar.syntax import tokens as t
from cstar.syntax.cursor import MismatchError, TooDeepError
from cstar.syntax.dialects import Dialect
from cstar.syntax.tokens import Tokens

# No level of nesting puts as many as eight symbols on the stack.
_MAX_STACK = 8 * MAX_NESTING
# A file with more errors than anyone reads gets a quicker look at each further one.
_HURRIED_WINDOW = 100


class Recovered(NamedTuple):
    """What could be made of a refused text."""

    program: Program
    errors: list[Diagnostic]
    unread_names: frozenset[str]  # the words outside the declarations that parsed


def recover(tokens: Tokens, dialect: Dialect, limit: int | None) -> Recovered:
    """Find the errors, stopping at one more than the limit. Raises TooDeepError."""
    cleaned = lexical.clean(tokens, dialect, limit)
    reader = _Reader(cleaned, dialect)
    reader.read(limit)
    errors = sorted(cleaned.errors + reader.errors, key=lambda error: error.start)
    program = _intact(cleaned, dialect, reader.boundaries)
    return Recovered(program, errors, _unread_names(tokens, program))


def expression_error(tokens: Tokens, dialect: Dialect) -> Diagnostic:
    """The first error in a text that should be one expression."""
    if lexical_errors := lexical.clean(tokens, dialect, 0).errors:
        return lexical_errors[0]
    site = Site(tokens, dialect, Automaton(dialect.name, ("expression", t.EOF)).start)
    while following := site.state[site.kind()]:
        site.index += 1
        site.states[site.index] = following
    return slips.unexpected(site, site.index)


class _Reader:
    def __init__(self, cleaned: lexical.Cleaned, dialect: Dialect) -> None:
        self.site = Site(cleaned.tokens, dialect, Automaton(dialect.name).start)
        self.unsure = set(cleaned.unsure)
        self.errors: list[Diagnostic] = []
        self.boundaries: list[int] = []  # the tokens before which a declaration is complete

    def read(self, limit: int | None) -> None:
        while not self.advance() and (limit is None or len(self.errors) <= limit):
            site = self.site
            silent = site.index in self.unsure and site.kind() != t.RESERVED
            error = self.handle()
            if not silent:
                self.errors.append(error)
            if len(self.errors) > MAX_ERRORS:
                site.window = _HURRIED_WINDOW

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

    def handle(self) -> Diagnostic:
        """Explain the error at the site, and move past it."""
        site = self.site
        semicolon = site.swap(t.SEMICOLON, width=0)
        lacks_semicolon = site.can(t.SEMICOLON) and repairs.ends_line(site, semicolon)
        # A foreign keyword that starts a line is the next statement, with an error of its own.
        if lacks_semicolon and site.kind() == t.RESERVED and site.text().isidentifier():
            return self.undo_slip(Layout(site, site.index), [semicolon])
        if (end := self.end_of_open_function()) is not None:
            layout = Layout(site, self.function_start(end))
            return self.undo_slip(layout, repairs.closings(site, layout, end))
        foreign = habits.foreign(site)
        if foreign and self.apply_first_that_fits(foreign):
            return foreign.error

        habit = None if foreign else habits.misuse(site)
        own = habit.repairs if habit else ()
        layout = Layout(site, self.function_start(site.index))
        candidates = [*own, *repairs.small_repairs(site), *layout.brace_repairs()]
        winners, reach = repairs.race(site, candidates)
        if not repairs.is_believable(site, reach):
            winners = []
        if lacks_semicolon and not habit and site.can(t.SEMICOLON, site.kind()):
            winners = [semicolon] if repairs.holds_its_own(site, semicolon, winners) else winners

        if habit and (not winners or any(repairs.holds_its_own(site, r, winners) for r in own)):
            if not self.apply_first_that_fits(habit):
                self.resume(*panic.synchronise(site))
            return habit.error
        if winners:
            error = self.undo_slip(layout, winners)
        else:
            error = slips.unexpected(site, site.index)
            self.resume(*panic.synchronise(site))
        return foreign.error if foreign else error

    def undo_slip(self, layout: Layout, winners: list[Repair]) -> Diagnostic:
        repair = repairs.likeliest(self.site, layout, winners)
        error = slips.explain(self.site, layout, repair, winners)
        self.apply(repair)
        return error

    def end_of_open_function(self) -> int | None:
        """The end of the file or the next function, if the error is there and a block is open."""
        site = self.site
        start = site.statement_start()
        if start is None or not site.states[start][t.RBRACE]:
            return None
        after = site.function_header(start) if indentation(site.tokens, start) == 0 else None
        return (
            start
            if site.kinds[start] == t.EOF or (after and site.kinds[after] == t.LBRACE)
            else None
        )

    def function_start(self, end: int) -> int:
        """The last boundary before a token that is not indented."""
        earlier = [index for index in self.boundaries[-50:] if index < end]
        flush = (index for index in reversed(earlier) if indentation(self.site.tokens, index) == 0)
        return next(flush, earlier[-1] if earlier else 0)

    def apply_first_that_fits(self, finding: Finding) -> bool:
        site = self.site
        for repair in finding.repairs:
            goal = max(repair.stop, site.index) + 1
            reach, _ = repairs.follow(site, repair, goal)
            # A foreign token just after the repair is an error of its own, not a sign against it.
            if reach == goal or (
                reach == goal - 1 > site.index and site.kinds[reach] == t.RESERVED
            ):
                self.apply(repair)
                if finding.echo is not None:
                    self.unsure.add(finding.echo)
                return True
        return False

    def apply(self, repair: Repair) -> None:
        state = self.site.states[repair.start].after(repair.kinds)
        assert state is not None
        del self.boundaries[bisect_right(self.boundaries, repair.start) :]
        self.resume(repair.stop, state)

    def resume(self, index: int, state: State) -> None:
        self.site.index = self.site.floor = index
        self.site.states[index] = state


def _intact(cleaned: lexical.Cleaned, dialect: Dialect, boundaries: list[int]) -> Program:
    """The program made of the pieces that the parser takes as they are."""
    includes: list[Include] = []
    declarations: list[Declaration] = []
    for first, stop in pairwise(boundaries):
        if not cleaned.stand_ins.isdisjoint(range(first, stop)):
            continue
        parser = dialect.parser(cleaned.tokens, first)
        with suppress(MismatchError):
            if parser.kind == t.INCLUDE:
                includes.append(parser.include())
            elif (found := parser.declaration()) and parser.position == stop:
                declarations += found
    return dialect.parser(cleaned.tokens, len(cleaned.tokens) - 1).program(includes, declarations)


def _unread_names(tokens: Tokens, program: Program) -> frozenset[str]:
    starts = [node.start for node in program.declarations]
    unread = set()
    for _, text, start, end in tokens.rows():
        last = bisect_right(starts, start) - 1
        if last < 0 or program.declarations[last].end < end:
            unread.add(text)
    return frozenset(re.findall(r"\w+", " ".join(unread)))
