"""The last resort: skip to a token that can follow a statement or a declaration."""

from cstar.recovery.automaton import State
from cstar.recovery.layout import indentation
from cstar.recovery.site import A_LOOP, DECLARATION_STARTS, Site
from cstar.syntax import tokens as t

# FOLLOW(instruction), less the name and the star, which also stand inside expressions.
_ANCHORS = (t.IF, t.WHILE, t.RETURN, t.ELSE, t.LBRACE, t.RBRACE, t.EOF)

# What to suppose before a `{` that nothing expects, so that its block is still checked.
_HEADERS = ((t.VOID, t.IDENTIFIER, t.LPAREN, t.RPAREN), A_LOOP)


def synchronise(site: Site) -> tuple[int, State]:
    """The token at which to go on, and the state in which to do so."""
    stack = [site.state]
    while stack[-1].below:
        stack.append(stack[-1].below)
    # The construct in progress is given up, but not the block around it.
    depth = next(i for i, state in enumerate(stack) if state[t.RBRACE] or state[t.EOF])
    between = stack[depth]
    outermost = next(state for state in stack if state[t.EOF])
    for index in range(site.index, len(site.kinds) - 1):
        kind = site.kinds[index]
        candidates: list[State | None] = []
        if kind in _ANCHORS:
            candidates += stack[: depth + 1]
        if kind == t.LBRACE:
            candidates += [between.after(header) for header in _HEADERS]
        margin = indentation(site.tokens, index)
        after_statement = index > site.index and site.kinds[index - 1] == t.SEMICOLON
        if after_statement:
            candidates.append(between)
        if after_statement and kind == t.RESERVED and site.tokens.texts[index].isidentifier():
            return index, between  # a statement of C, which will have its own error
        if kind in DECLARATION_STARTS and margin is not None:
            candidates.append(between if margin else outermost)
        for state in candidates:
            if state and state[kind]:
                return index, state
    return len(site.kinds) - 1, outermost
