"""The last resort: skip to a token that can follow a statement or a declaration."""

from functools import cache

from cstar.c.recovery.automaton import State
from cstar.c.recovery.error_point import A_LOOP, Repair, Site
from cstar.c.recovery.layout import indentation
from cstar.c.syntax import tokens as c
from cstar.syntax import tokens as t

# What can follow a statement, less what also stands inside expressions.
_ANCHORS = (
    t.IF,
    t.WHILE,
    t.RETURN,
    t.ELSE,
    t.LBRACE,
    t.RBRACE,
    "for",
    "do",
    "switch",
    "case",
    c.JUMP,
)

# What to suppose before a `{` that nothing expects, so that its block is still checked.
_HEADERS = ((t.VOID, t.IDENTIFIER, t.LPAREN, t.RPAREN), A_LOOP)


@cache
def _shortest_word(symbol: str) -> tuple[str, ...]:
    from cstar.c.recovery.grammars import shortest_in_c

    return shortest_in_c().word((symbol,)) or ()


def synchronise(site: Site, *, to_the_end: bool = False) -> Repair:
    """The repair that drops some tokens, and completes what they were part of."""
    stack = [site.state]
    while stack[-1].below and not stack[-1][t.EOF]:
        stack.append(stack[-1].below)
    # The construct in progress is given up, but not the block around it.
    outermost = len(stack) - 1
    between = next((i for i, s in enumerate(stack) if s[t.RBRACE] and s[t.SEMICOLON]), outermost)

    def resume(index: int, depth: int, header: tuple[str, ...] = ()) -> Repair | None:
        ending = [kind for state in stack[:depth] for kind in _shortest_word(state.top)]
        repair = Repair(site.index, index, (*ending, *header))
        return repair if _takes(site.state.after(repair.kinds), site.kinds[index]) else None

    for index in range(site.index, 0 if to_the_end else len(site.kinds) - 1):
        kind = site.kinds[index]
        places: list[tuple[int, tuple[str, ...]]] = []
        if kind in _ANCHORS:
            places += [(depth, ()) for depth in range(between + 1) if stack[depth][kind]]
        if kind == t.LBRACE:
            places += [(between, header) for header in _HEADERS]
        if index > site.index and site.kinds[index - 1] == t.SEMICOLON:
            places.append((between, ()))
        if kind in c.DECLARATION_STARTS and (margin := indentation(site.tokens, index)) is not None:
            places.append((between if margin else outermost, ()))
        for depth, header in places:
            if _takes(stack[depth].after(header), kind) and (
                repair := resume(index, depth, header)
            ):
                return repair
    closing = resume(len(site.kinds) - 1, outermost)
    assert closing is not None
    return closing


def _takes(state: State | None, kind: str) -> bool:
    return state is not None and state[kind] is not None
