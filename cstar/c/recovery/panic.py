"""The last resort: skip to a token that can follow a statement or a declaration."""

from functools import cache

from cstar.c.recovery.automaton import State
from cstar.c.recovery.error_point import A_LOOP, ErrorPoint, Repair
from cstar.c.syntax import sym
from cstar.c.syntax.tokens import indentation

# What can follow a statement, less what also stands inside expressions.
_ANCHORS = (
    sym.IF,
    sym.WHILE,
    sym.RETURN,
    sym.ELSE,
    sym.LBRACE,
    sym.RBRACE,
    "for",
    "do",
    "switch",
    "case",
    sym.JUMP,
)

# What to suppose before a `{` that nothing expects, so that its block is still checked.
_HEADERS = ((sym.VOID, sym.IDENTIFIER, sym.LPAREN, sym.RPAREN), A_LOOP)


@cache
def _shortest_word(symbol: str) -> tuple[str, ...]:
    from cstar.c.recovery.grammars import shortest_in_c

    return shortest_in_c().word((symbol,)) or ()


def synchronise(point: ErrorPoint, *, to_the_end: bool = False) -> Repair:
    """The repair that drops some tokens, and completes what they were part of."""
    stack = [point.state]
    while stack[-1].below and not stack[-1][sym.EOF]:
        stack.append(stack[-1].below)
    # The construct in progress is given up, but not the block around it.
    outermost = len(stack) - 1
    between = next(
        (i for i, s in enumerate(stack) if s[sym.RBRACE] and s[sym.SEMICOLON]), outermost
    )

    def resume(index: int, depth: int, header: tuple[str, ...] = ()) -> Repair | None:
        ending = [kind for state in stack[:depth] for kind in _shortest_word(state.top)]
        repair = Repair(point.index, index, (*ending, *header))
        return repair if _takes(point.state.after(repair.kinds), point.kinds[index]) else None

    for index in range(point.index, 0 if to_the_end else len(point.kinds) - 1):
        kind = point.kinds[index]
        places: list[tuple[int, tuple[str, ...]]] = []
        if kind in _ANCHORS:
            places += [(depth, ()) for depth in range(between + 1) if stack[depth][kind]]
        if kind == sym.LBRACE:
            places += [(between, header) for header in _HEADERS]
        if index > point.index and point.kinds[index - 1] == sym.SEMICOLON:
            places.append((between, ()))
        if (
            kind in sym.DECLARATION_STARTS
            and (margin := indentation(point.stream, index)) is not None
        ):
            places.append((between if margin else outermost, ()))
        for depth, header in places:
            if _takes(stack[depth].after(header), kind) and (
                repair := resume(index, depth, header)
            ):
                return repair
    closing = resume(len(point.kinds) - 1, outermost)
    assert closing is not None
    return closing


def _takes(state: State | None, kind: str) -> bool:
    return state is not None and state[kind] is not None
