"""One source, read: lexed, parsed and, if the parser refuses it, read again as C."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

from cstar.ast import Expression, Node, Program
from cstar.ast.traversal import height
from cstar.diagnostics.record import CStarError, Diagnostic, Span
from cstar.limits import MAX_HEIGHT, MAX_NESTING, ExpansionBudget, deep_recursion, paused_collector
from cstar.semantics.analyzer import Unit
from cstar.semantics.unread import Unread
from cstar.source import Source
from cstar.syntax.cursor import MismatchError, TooDeepError
from cstar.syntax.dialects import DIALECTS, Dialect
from cstar.syntax.memory import Memory
from cstar.syntax.pieces import Pieces
from cstar.syntax.tokens import EOF, Tokens

if TYPE_CHECKING:
    from cstar.c.invalid_file import InvalidFile

WithFixes = Callable[[Sequence[Diagnostic]], tuple[Diagnostic, ...]]


class Reading(NamedTuple):
    """The declarations that parsed and, if they are not the whole text, what is wrong."""

    tokens: Tokens
    program: Program
    refused: "InvalidFile | None" = None
    past_a_limit: Sequence[Diagnostic] = ()  # all that can then be said

    @property
    def is_valid(self) -> bool:
        """Whether the parser took the whole text."""
        return self.refused is None and not self.past_a_limit

    def unit(self) -> Unit:
        """What to analyze: the tree, or a stand-in for it."""
        with deep_recursion:
            return self.refused.unit if self.refused else Unit(self.tokens.source, self.program)

    def errors(self) -> list[Diagnostic]:
        """Why the text is refused."""
        if self.refused is None:
            return list(self.past_a_limit)
        first, *others = self.refused.errors
        for other in DIALECTS.values():
            texts = Source(self.refused.first_failure), self.tokens.source  # the short one first
            if other.name != self.program.dialect and all(_is_valid(text, other) for text in texts):
                remark = f" (the file's syntax is valid with `--dialect {other.name}`)"
                first = replace(first, message=first.message + remark)
        return [first, *others]

    def fixing(self, headers: Sequence[Unit], unread: Unread) -> WithFixes:
        """The function that gives some diagnostics of this text the fixes that take work."""
        fixes = cache(lambda: self.refused and self.refused.fixes(headers, unread))

        def with_fixes(diagnostics: Sequence[Diagnostic]) -> tuple[Diagnostic, ...]:
            if any(one.category == "subset" for one in diagnostics):
                with deep_recursion:
                    worker = fixes()
                return tuple(worker.added_to(diagnostics) if worker else diagnostics)
            return tuple(diagnostics)

        return with_fixes


def read(
    source: Source,
    dialect: Dialect,
    limit: int | None,
    *,
    memory: Memory | None = None,
    budget: ExpansionBudget | None = None,
) -> Reading:
    """Read a whole program. The search for slips stops at one more than the limit."""
    with deep_recursion, paused_collector:
        tokens = memory.scan(dialect.lexer, source) if memory else dialect.lexer.scan(source)
        pieces = Pieces(tokens, memory)
        try:
            with suppress(MismatchError):
                return Reading(tokens, _parse(pieces, dialect))
            from cstar.c import invalid_file

            refused = invalid_file.read(pieces, dialect, limit, budget or ExpansionBudget())
            _check_height(tokens, refused.program.declarations)
            return Reading(tokens, refused.program, refused)
        except TooDeepError as refusal:
            errors: Sequence[Diagnostic] = [_too_deep(source, refusal)]
        except CStarError as refusal:
            errors = refusal.diagnostics
        return Reading(tokens, dialect.parser(tokens).program([], []), past_a_limit=errors)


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
    from cstar.c.parse import first_refusal

    raise CStarError([first_refusal(tokens, dialect, ("expression", EOF))])


def _parse(pieces: Pieces, dialect: Dialect) -> Program:
    program = dialect.parser(pieces.tokens).file(pieces.declaration)
    _check_height(pieces.tokens, program.declarations)
    return program


def _is_valid(source: Source, dialect: Dialect) -> bool:
    with deep_recursion, paused_collector, suppress(MismatchError, TooDeepError):
        _parse(Pieces(dialect.lexer.scan(source)), dialect)
        return True
    return False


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
