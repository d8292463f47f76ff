"""The search for a small repair: try many, and keep those that let parsing go furthest."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from cstar.c.recovery.automaton import State
from cstar.c.recovery.error_point import REACH, ErrorPoint, Repair
from cstar.c.recovery.layout import BRACES, Layout
from cstar.c.syntax import sym
from cstar.c.syntax.classify import resembles
from cstar.c.syntax.tokens import indentation

_LOOK_BACK = 16  # tokens before the refused one at which a repair is tried
_LOOK_AHEAD = 2_000  # tokens after it over which repairs are compared
_ENOUGH = 3  # tokens that a repair must get past to be believed
_CLEAR_LEAD = 8  # tokens by which an odd repair must beat a usual one

# Among repairs that go equally far, the likeliest token to have been left out comes first.
_LIKELY = (
    sym.SEMICOLON,
    sym.RPAREN,
    sym.COMMA,
    sym.LPAREN,
    sym.ASSIGN,
    sym.EQUALITY,
    sym.IDENTIFIER,
    sym.UINT64,
    sym.IF,
    *BRACES,
    "]",
    ":",
)
_CALLS = {(sym.IDENTIFIER, sym.LPAREN), (sym.MACRO, sym.LPAREN), (sym.RPAREN, sym.LPAREN)}
_ACTIVE = {
    sym.ASSIGN,
    sym.RETURN,
    sym.WHILE,
    sym.COMPOUND,
    sym.STEP,
    sym.JUMP,
    "goto",
    *sym.DECLARATION_STARTS,
}
# A repair completes what C has and the dialect lacks, but seldom makes one up.
_INVENTED = {
    *sym.SHARED,
    sym.IDENTIFIER,
    sym.INTEGER,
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


def small_repairs(point: ErrorPoint) -> Iterator[Repair]:
    """Each way to delete, insert or replace one token, at the error or shortly before it."""
    positions = {*range(max(point.floor, point.index - _LOOK_BACK), point.index + 1)}
    positions.add(point.statement_start() or point.index)
    for at in positions:
        removable = point.kinds[at] != sym.EOF
        if removable:
            yield Repair(at, at + 1)
        for kind in point.states[at].expected():
            replacement = Repair(at, at + 1, (kind,))
            if kind in _INVENTED:
                yield Repair(at, at, (kind,))
                if removable and kind != point.kinds[at]:
                    yield replacement
            elif is_misspelling(point, replacement):
                yield replacement


def follow(point: ErrorPoint, repair: Repair, goal: int) -> tuple[int, State | None]:
    """Parse on after a repair: the token reached and, if that is the goal, the state there."""
    state = point.states[repair.start].after(repair.kinds) if repair.start >= point.floor else None
    if state is None:
        return -1, None
    kinds = point.kinds
    for index in range(repair.stop, goal):
        state = state[kinds[index]]
        if state is None:
            return index, None
    return goal, state


def race(point: ErrorPoint, repairs: Sequence[Repair]) -> Outcome:
    """Run all the repairs side by side. Those that reach the same state go on as one."""
    end = len(point.kinds)
    position = min(max([point.index + _ENOUGH, *(repair.stop + 1 for repair in repairs)]), end)
    runs = [(repair, *follow(point, repair, position)) for repair in repairs]
    runners = _merged([(state, [repair]) for repair, _, state in runs])
    if not runners:
        reach = max((reach for _, reach, _ in runs), default=-1)
        return Outcome([repair for repair, reached, _ in runs if reached == reach], reach)
    while len(runners) > 1 and position < min(end, point.index + _LOOK_AHEAD):
        ahead = _merged([(state[point.kinds[position]], group) for state, group in runners])
        if not ahead:
            break
        runners, position = ahead, position + 1
    return Outcome([repair for _, group in runners for repair in group], position)


def is_believable(point: ErrorPoint, reach: int) -> bool:
    """Whether a repair went far enough: some tokens past the error, or to a statement's end."""
    ended = reach > point.index and point.kinds[reach - 1] in (sym.SEMICOLON, sym.EOF)
    return ended or reach >= point.index + _ENOUGH


def holds_its_own(point: ErrorPoint, favourite: Repair, winners: Sequence[Repair]) -> bool:
    """Whether a usual repair is to be kept although others went further.

    It may have been stopped by a second error, which an odd repair outlives by a token or two.
    """
    if favourite in winners or not winners:
        return True
    if any(is_misspelling(point, rival) for rival in winners):
        return False
    reach, _ = follow(point, favourite, min(point.index + _LOOK_AHEAD, len(point.kinds)))
    goal = min(reach + _CLEAR_LEAD, len(point.kinds))
    return reach > point.index and not any(follow(point, rival, goal)[1] for rival in winners)


def closings(point: ErrorPoint, layout: Layout, end: int) -> list[Repair]:
    """The ways to have every block closed at a token: by one brace if that is enough."""
    near = [Repair(end, end, (sym.RBRACE,)), *layout.brace_repairs()]
    runs = [(repair, follow(point, repair, end)[1]) for repair in near if repair.stop <= end]
    if single := [repair for repair, state in runs if state and state[sym.EOF]]:
        return single
    state, braces = point.states[end], []
    while following := state[sym.RBRACE]:
        state = following
        braces.append(sym.RBRACE)
    return [Repair(end, end, braces)]


def _merged(runners: list[tuple[State | None, list[Repair]]]) -> list[tuple[State, list[Repair]]]:
    by_state: dict[int, tuple[State, list[Repair]]] = {}
    for state, group in runners:
        if state is not None:
            _, together = by_state.setdefault(id(state), (state, []))
            together += group
    return list(by_state.values())


def is_misspelling(point: ErrorPoint, repair: Repair) -> bool:
    """Whether the repair reads a name as a keyword that it resembles."""
    if (
        repair.stop == repair.start
        or not repair.kinds
        or point.kinds[repair.start] != sym.IDENTIFIER
    ):
        return False
    keyword = sym.C_SPELLING.get(repair.kinds[0], "")
    return keyword.isidentifier() and resembles(point.stream.texts[repair.start], keyword)


def ends_line(point: ErrorPoint, repair: Repair) -> bool:
    """Whether the repair puts a `;` at the end of a line or before a `}`, where one may lack."""
    if repair.stop > repair.start or tuple(repair.kinds) != (sym.SEMICOLON,):
        return False
    closes = point.kinds[repair.start] in (sym.RBRACE, sym.EOF)
    if not closes and indentation(point.stream, repair.start) is None:
        return False
    # A line that does nothing, such as `(a < b)` or an `if`'s header, does not lack its `;`.
    start = point.last_where(sym.IF, sym.EOF, before=repair.start)
    kinds = point.kinds[start : repair.start] if start is not None else [sym.ASSIGN]
    is_call = any(pair in _CALLS for pair in pairwise(kinds))
    ends_prototype = point.states[repair.start].after((sym.SEMICOLON, sym.EOF)) is not None
    return is_call or ends_prototype or not _ACTIVE.isdisjoint(kinds)


def likeliest(point: ErrorPoint, layout: Layout, winners: Sequence[Repair]) -> Repair:
    """The repair that undoes the most usual slip, agrees with the indentation, and gives C★."""
    ends = (i for i in range(point.index, len(point.kinds)) if point.kinds[i] in sym.STATEMENT_ENDS)
    end = min(next(ends), point.index + REACH)

    def oddness(repair: Repair) -> tuple[float, int, str]:
        kind = repair.kinds[0] if repair.kinds else ""
        if is_misspelling(point, repair):
            edit = 0.0
        elif ends_line(point, repair):
            edit = 1
        elif repair.start == repair.stop:
            edit = 2.5 if kind in _LIKELY else 3.5
            if kind == sym.SEMICOLON and point.states[repair.start][sym.IF]:
                edit += 1  # it would be an empty statement
        elif not kind:
            edit = 2 if point.kinds[repair.start - 1] == point.kinds[repair.start] else 3
        else:
            edit = 4
        distance = min(point.index - repair.start, 10) / 10
        rank = _LIKELY.index(kind) if kind in _LIKELY else len(_LIKELY)
        touched = (*repair.kinds, *point.kinds[repair.start : repair.stop])
        moves_brace = any(brace in touched for brace in BRACES)
        if not moves_brace and point.in_dialect(repair, max(end + 1, repair.stop)) is None:
            edit += 1.6
        return edit + distance + 3 * layout.faults_after(repair), rank, kind

    return min(sorted(winners, key=lambda repair: (-repair.start, repair.stop)), key=oddness)
