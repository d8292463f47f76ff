"""One source, read: lexed, parsed and, if the parser refuses it, diagnosed."""

from bisect import bisect_left
from typing import NamedTuple

from cstar.ast import Node, Program
from cstar.ast.traversal import height
from cstar.diagnostics.record import Diagnostic
from cstar.limits import MAX_HEIGHT, MAX_NESTING, deep_recursion, paused_collector
from cstar.source import Source
from cstar.syntax.cursor import MismatchError, TooDeepError
from cstar.syntax.dialects import Dialect
from cstar.syntax.tokens import Tokens


class Reading(NamedTuple):
    """The declarations that parsed, and the errors in the rest."""

    tokens: Tokens
    program: Program
    errors: tuple[Diagnostic, ...] = ()


def read(source: Source, dialect: Dialect) -> Reading:
    """Read a whole program."""
    with deep_recursion, paused_collector:
        tokens = dialect.lexer.scan(source)
        parser = dialect.parser(tokens)
        try:
            program = parser.file()
            check_height(tokens, program.declarations)
            return Reading(tokens, program)
        except MismatchError:
            error = _unexpected(tokens, dialect)
        except TooDeepError as refusal:
            error = too_deep(tokens, refusal)
        return Reading(tokens, dialect.parser(tokens).program([], []), (error,))


def _unexpected(tokens: Tokens, dialect: Dialect) -> Diagnostic:
    from cstar.syntax.recovery import automaton, wording

    state, index = automaton.Automaton(dialect.name).start, 0
    while following := state[tokens.kinds[index]]:
        state, index = following, index + 1
    message = f"expected {wording.expectation(state)}, found {wording.token_name(tokens, index)}"
    return Diagnostic.at(tokens.span(index), "unexpected-token", message)


def check_height(tokens: Tokens, roots: tuple[Node, ...]) -> None:
    """Refuse a tree that chains have made too high. One with few tokens needs no measuring."""
    for root in roots:
        if root.end - root.start > MAX_HEIGHT:
            first = bisect_left(tokens.starts, root.start)
            size = bisect_left(tokens.starts, root.end) - first
            if size > MAX_HEIGHT and height(root) >= MAX_HEIGHT:
                raise TooDeepError(first)


def too_deep(tokens: Tokens, refusal: TooDeepError) -> Diagnostic:
    """The error for a text beyond the limits of depth."""
    message = (
        f"this is too deep: the limits are {MAX_NESTING:,} levels of nesting, "
        f"and {MAX_HEIGHT:,} with chains of operators and `else if`"
    )
    return Diagnostic.at(tokens.span(refusal.position), "too-deep", message)
