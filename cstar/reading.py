"""One source, read: lexed, parsed and, if the parser refuses it, diagnosed."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from cstar.ast import Expression, Node, Program
from cstar.ast.traversal import height
from cstar.diagnostics.record import CStarError, Diagnostic, Span
from cstar.limits import MAX_HEIGHT, MAX_NESTING, deep_recursion, paused_collector
from cstar.source import Source
from cstar.syntax.cursor import MismatchError, TooDeepError
from cstar.syntax.dialects import DIALECTS, Dialect
from cstar.syntax.tokens import EOF, Tokens


class Reading(NamedTuple):
    """The declarations that parsed, and the errors in the rest."""

    tokens: Tokens
    program: Program
    errors: tuple[Diagnostic, ...] = ()
    unread_names: frozenset[str] = frozenset()  # which the rest might declare


def read(source: Source, dialect: Dialect, limit: int | None) -> Reading:
    """Read a whole program. The search for errors stops at one more than the limit."""
    with deep_recursion, paused_collector:
        tokens = dialect.lexer.scan(source)
        try:
            try:
                found = Reading(tokens, dialect.parser(tokens).file())
            except MismatchError:
                found = _recover(tokens, dialect, limit)
            _check_height(tokens, found.program.declarations)
        except TooDeepError as refusal:
            nothing = dialect.parser(tokens).program([], [])
            return Reading(tokens, nothing, (_too_deep(source, refusal),))
        return found


def read_expression(source: Source, dialect: Dialect) -> Expression:
    """Read a text that is one expression. Raises CStarError at the first error."""
    with deep_recursion, paused_collector:
        tokens = dialect.lexer.scan(source)
        parser = dialect.parser(tokens)
        try:
            with suppress(MismatchError):
                expression = parser.expression()
                if parser.kind == EOF:
                    _check_height(tokens, [expression])
                    return expression
        except TooDeepError as refusal:
            raise CStarError([_too_deep(source, refusal)]) from None
    from cstar.recovery.engine import expression_error

    raise CStarError([expression_error(tokens, dialect)])


def quietly(source: Source, dialect: Dialect) -> Program | None:
    """The program if it is valid, with no search for what is wrong if it is not."""
    with deep_recursion, paused_collector:
        tokens = dialect.lexer.scan(source)
        try:
            program = dialect.parser(tokens).file()
            _check_height(tokens, program.declarations)
            return program
        except (MismatchError, TooDeepError):
            return None


def _recover(tokens: Tokens, dialect: Dialect, limit: int | None) -> Reading:
    from cstar.recovery.engine import recover

    program, (first, *others), unread_names = recover(tokens, dialect, limit)
    for other in DIALECTS.values():
        if other is not dialect and quietly(tokens.source, other):
            remark = f" (the file's syntax is valid with `--dialect {other.name}`)"
            first = replace(first, message=first.message + remark)
    return Reading(tokens, program, (first, *others), unread_names)


def _check_height(tokens: Tokens, roots: Iterable[Node]) -> None:
    """Refuse a tree that chains have made too high. One with few tokens needs no measuring."""
    for root in roots:
        if root.end - root.start > MAX_HEIGHT:
            size = tokens.index_at(root.end) - tokens.index_at(root.start)
            if size > MAX_HEIGHT and height(root) >= MAX_HEIGHT:
                raise TooDeepError(root.start)


def _too_deep(source: Source, refusal: TooDeepError) -> Diagnostic:
    message = (
        f"this is too deep: the limits are {MAX_NESTING:,} levels of nesting, "
        f"and {MAX_HEIGHT:,} with chains of operators and `else if`"
    )
    return Diagnostic.at(Span.of(source, refusal.offset, refusal.offset), "too-deep", message)
