"""The search for a small repair: try many, and keep those that let parsing go furthest."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from cstar.c.recovery.automaton import State
from cstar.c.recovery.error_point import REACH, Repair, Site
from cstar.c.recovery.layout import BRACES, Layout, indentation
from cstar.c.syntax import tokens as c
from cstar.c.syntax.classify import resembles
from cstar.syntax import tokens as t

_LOOK_BACK = 16  # tokens before the refused one at which a repair is tried
_LOOK_AHEAD = 2_000  # tokens after it over which repairs are compared
_ENOUGH = 3  # tokens that a repair must get past to be believed
_CLEAR_LEAD = 8  # tokens by which an odd repair must beat a usual one

# Among repairs that go equally far, the likeliest token to have been left out comes first.
_LIKELY = (
    t.SEMICOLON,
    t.RPAREN,
    t.COMMA,
    t.LPAREN,
    t.ASSIGN,
    t.EQUALITY,
    t.IDENTIFIER,
    t.UINT64,
    t.IF,
    *BRACES,
    "]",
    ":",
)
_CALLS = {(t.IDENTIFIER, t.LPAREN), (c.MACRO, t.LPAREN), (t.RPAREN, t.LPAREN)}
_ACTIVE = {t.ASSIGN, t.RETURN, t.WHILE, c.COMPOUND, c.STEP, c.JUMP, "goto", *c.DECLARATION_STARTS}
# A repair completes what C has and the dialect lacks, but seldom makes one up.
_INVENTED = {
    *t.SPELLING,
    t.IDENTIFIER,
    t.INTEGER,
    "[",
    "]",
    ":",
    "?",
    "for",
    "case",
    "do",
    "switch",
}


class Outcome(NamedTuple):
    """The repairs that went furthest, and the token that they were followed to."""

    winners: list[Repair]
    reach: int


def small_repairs(site: Site) -> Iterator[Repair]:
    """Each way to delete, insert or replace one token, at the error or shortly before it."""
    positions = {*range(max(site.floor, site.index - _LOOK_BACK), site.index + 1)}
    positions.add(site.statement_start() or site.index)
    for at in positions:
        removable = site.kinds[at] != t.EOF
        if removable:
            yield Repair(at, at + 1)
        for kind in site.states[at].expected():
            replacement = Repair(at, at + 1, (kind,))
            if kind in _INVENTED:
                yield Repair(at, at, (kind,))
                if removable and kind != site.kinds[at]:
                    yield replacement
            elif is_misspelling(site, replacement):
                yield replacement


def follow(site: Site, repair: Repair, goal: int) -> tuple[int, State | None]:
    """Parse on after a repair: the token reached and, if that is the goal, the state there."""
    state = site.states[repair.start].after(repair.kinds) if repair.start >= site.floor else None
    if state is None:
        return -1, None
    kinds = site.kinds
    for index in range(repair.stop, goal):
        state = state[kinds[index]]
        if state is None:
            return index, None
    return goal, state


def race(site: Site, repairs: Sequence[Repair]) -> Outcome:
    """Run all the repairs side by side. Those that reach the same state go on as one."""
    end = len(site.kinds)
    position = min(max([site.index + _ENOUGH, *(repair.stop + 1 for repair in repairs)]), end)
    runs = [(repair, *follow(site, repair, position)) for repair in repairs]
    runners = _merged([(state, [repair]) for repair, _, state in runs])
    if not runners:
        reach = max((reach for _, reach, _ in runs), default=-1)
        return Outcome([repair for repair, reached, _ in runs if reached == reach], reach)
    while len(runners) > 1 and position < min(end, site.index + _LOOK_AHEAD):
        ahead = _merged([(state[site.kinds[position]], group) for state, group in runners])
        if not ahead:
            break
        runners, position = ahead, position + 1
    return Outcome([repair for _, group in runners for repair in group], position)


def is_believable(site: Site, reach: int) -> bool:
    """Whether a repair went far enough: some tokens past the error, or to a statement's end."""
    ended = reach > site.index and site.kinds[reach - 1] in (t.SEMICOLON, t.EOF)
    return ended or reach >= site.index + _ENOUGH


def holds_its_own(site: Site, favourite: Repair, winners: Sequence[Repair]) -> bool:
    """Whether a usual repair is to be kept although others went further.

    It may have been stopped by a second error, which an odd repair outlives by a token or two.
    """
    if favourite in winners or not winners:
        return True
    if any(is_misspelling(site, rival) for rival in winners):
        return False
    reach, _ = follow(site, favourite, min(site.index + _LOOK_AHEAD, len(site.kinds)))
    goal = min(reach + _CLEAR_LEAD, len(site.kinds))
    return reach > site.index and not any(follow(site, rival, goal)[1] for rival in winners)


def closings(site: Site, layout: Layout, end: int) -> list[Repair]:
    """The ways to have every block closed at a token: by one brace if that is enough."""
    near = [Repair(end, end, (t.RBRACE,)), *layout.brace_repairs()]
    runs = [(repair, follow(site, repair, end)[1]) for repair in near if repair.stop <= end]
    if single := [repair for repair, state in runs if state and state[t.EOF]]:
        return single
    state, braces = site.states[end], []
    while following := state[t.RBRACE]:
        state = following
        braces.append(t.RBRACE)
    return [Repair(end, end, braces)]


def _merged(runners: list[tuple[State | None, list[Repair]]]) -> list[tuple[State, list[Repair]]]:
    by_state: dict[int, tuple[State, list[Repair]]] = {}
    for state, group in runners:
        if state is not None:
            _, together = by_state.setdefault(id(state), (state, []))
            together += group
    return list(by_state.values())


def is_misspelling(site: Site, repair: Repair) -> bool:
    """Whether the repair reads a name as a keyword that it resembles."""
    if repair.stop == repair.start or not repair.kinds or site.kinds[repair.start] != t.IDENTIFIER:
        return False
    keyword = c.SPELLING.get(repair.kinds[0], "")
    return keyword.isidentifier() and resembles(site.tokens.texts[repair.start], keyword)


def ends_line(site: Site, repair: Repair) -> bool:
    """Whether the repair puts a `;` at the end of a line or before a `}`, where one may lack."""
    if repair.stop > repair.start or tuple(repair.kinds) != (t.SEMICOLON,):
        return False
    closes = site.kinds[repair.start] in (t.RBRACE, t.EOF)
    if not closes and indentation(site.tokens, repair.start) is None:
        return False
    # A line that does nothing, such as `(a < b)` or an `if`'s header, does not lack its `;`.
    start = site.last_where(t.IF, t.EOF, before=repair.start)
    kinds = site.kinds[start : repair.start] if start is not None else [t.ASSIGN]
    is_call = any(pair in _CALLS for pair in pairwise(kinds))
    ends_prototype = site.states[repair.start].after((t.SEMICOLON, t.EOF)) is not None
    return is_call or ends_prototype or not _ACTIVE.isdisjoint(kinds)


def likeliest(site: Site, layout: Layout, winners: Sequence[Repair]) -> Repair:
    """The repair that undoes the most usual slip, agrees with the indentation, and gives C★."""
    ends = (i for i in range(site.index, len(site.kinds)) if site.kinds[i] in c.STATEMENT_ENDS)
    end = min(next(ends), site.index + REACH)

    def oddness(repair: Repair) -> tuple[float, int, str]:
        kind = repair.kinds[0] if repair.kinds else ""
        if is_misspelling(site, repair):
            edit = 0.0
        elif ends_line(site, repair):
            edit = 1
        elif repair.start == repair.stop:
            edit = 2.5 if kind in _LIKELY else 3.5
            edit += kind == t.SEMICOLON and site.states[repair.start][t.IF] is not None
        elif not kind:
            edit = 2 if site.kinds[repair.start - 1] == site.kinds[repair.start] else 3
        else:
            edit = 4
        distance = min(site.index - repair.start, 10) / 10
        rank = _LIKELY.index(kind) if kind in _LIKELY else len(_LIKELY)
        if {*BRACES}.isdisjoint((*repair.kinds, *site.kinds[repair.start : repair.stop])):
            edit += 1.6 * (site.in_dialect(repair, max(end + 1, repair.stop)) is None)
        return edit + distance + 3 * layout.faults_after(repair), rank, kind

    return min(sorted(winners, key=lambda repair: (-repair.start, repair.stop)), key=oddness)
