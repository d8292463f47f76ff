"""The first step of the pipeline: a text is lexed and parsed and, if refused, read again as C."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from cstar.ast import Expression, Node, Program
from cstar.ast.traversal import height
from cstar.diagnostics.record import CStarError, Diagnostic, Span
from cstar.language import tr
from cstar.limits import MAX_HEIGHT, MAX_NESTING, ExpansionBudget, deep_recursion, paused_collector
from cstar.semantics.analyzer import Unit
from cstar.source import Source
from cstar.syntax.cursor import MismatchError, TooDeepError
from cstar.syntax.dialects import DIALECTS, Dialect
from cstar.syntax.incremental import IncrementalParser
from cstar.syntax.tokens import EOF, Tokens
from cstar.syntax.toplevel import TopLevel

# cstar.c is imported inside functions, so that a valid file does not wait for it to load.
if TYPE_CHECKING:
    from cstar.c.invalid_file import InvalidFile


class ParsedFile(NamedTuple):
    """The declarations that parsed and, if they are not the whole text, what is wrong."""

    tokens: Tokens
    program: Program
    as_c: "InvalidFile | None" = None  # what the reader of C made of a refused text
    fatal_errors: Sequence[Diagnostic] = ()  # why it could make nothing, as past a limit

    @property
    def is_valid(self) -> bool:
        """Whether the parser took the whole text."""
        return self.as_c is None and not self.fatal_errors

    def unit(self) -> Unit:
        """What to analyze: the tree, or a stand-in for it."""
        if self.as_c is None:
            return Unit(self.tokens.source, self.program)
        with deep_recursion:
            return self.as_c.stand_in

    def errors(self) -> list[Diagnostic]:
        """Why the text is refused. The first error names any other dialect that takes it."""
        if self.as_c is None:
            return list(self.fatal_errors)
        first, *others = self.as_c.errors
        # The declaration that failed is tried first, since it is short and seldom passes.
        sources = Source(self.as_c.first_failure), self.tokens.source
        for other in DIALECTS.values():
            if other.name != self.program.dialect and all(_is_valid(s, other) for s in sources):
                message = tr(
                    "{error} (the file's syntax is valid with `--dialect {name}`)",
                    error=first.message,
                    name=other.name,
                )
                first = replace(first, message=message, without_remark=first.message)
        return [first, *others]


def parse_program(
    source: Source,
    dialect: Dialect,
    *,
    max_slips: int | None,
    incremental: IncrementalParser | None = None,
    budget: ExpansionBudget | None = None,
) -> ParsedFile:
    """Parse a whole text. The search for slips stops at one more than `max_slips`."""
    with deep_recursion, paused_collector:
        lexer = dialect.lexer
        tokens = incremental.scan(lexer, source) if incremental else lexer.scan(source)
        top = TopLevel(tokens, incremental)
        try:
            with suppress(MismatchError):
                return ParsedFile(tokens, _parse(top, dialect))
            return _read_as_c(top, dialect, max_slips, budget or ExpansionBudget())
        except TooDeepError as error:
            errors: Sequence[Diagnostic] = [_too_deep(source, error)]
        except CStarError as error:
            errors = error.diagnostics
        return ParsedFile(tokens, dialect.parser(tokens).program([], []), fatal_errors=errors)


def parse_expression(source: Source, dialect: Dialect) -> Expression:
    """Parse a text that is one expression. Raises CStarError at the first error."""
    with deep_recursion, paused_collector:
        tokens = dialect.lexer.scan(source)
        parser = dialect.parser(tokens)
        try:
            with suppress(MismatchError):
                expression = parser.expression()
                if parser.kind == EOF:
                    _check_height(tokens, [expression])
                    return expression
        except TooDeepError as error:
            raise CStarError([_too_deep(source, error)]) from None
    from cstar.c.parse import first_refusal

    raise CStarError([first_refusal(tokens, dialect, goal=("expression", EOF))])


def _parse(top: TopLevel, dialect: Dialect) -> Program:
    program = dialect.parser(top.tokens).file(top.declaration)
    _check_height(top.tokens, program.declarations)
    return program


def _read_as_c(
    top: TopLevel, dialect: Dialect, max_slips: int | None, budget: ExpansionBudget
) -> ParsedFile:
    from cstar.c import invalid_file

    as_c = invalid_file.read(top, dialect, max_slips, budget)
    _check_height(top.tokens, as_c.program.declarations)
    return ParsedFile(top.tokens, as_c.program, as_c)


def _is_valid(source: Source, dialect: Dialect) -> bool:
    with deep_recursion, paused_collector, suppress(MismatchError, TooDeepError):
        _parse(TopLevel(dialect.lexer.scan(source)), dialect)
        return True
    return False


def _check_height(tokens: Tokens, roots: Iterable[Node]) -> None:
    """Refuse a tree that chains have made too high. One with few tokens needs no measuring."""
    for root in roots:
        if root.end - root.start > MAX_HEIGHT:
            size = tokens.index_at(root.end) - tokens.index_at(root.start)
            if size > MAX_HEIGHT and height(root) >= MAX_HEIGHT:
                raise TooDeepError(root.start)


def _too_deep(source: Source, error: TooDeepError) -> Diagnostic:
    message = tr(
        "this is too deep: the limits are {nesting:,} levels of nesting, "
        "and {height:,} with chains of operators and `else if`",
        nesting=MAX_NESTING,
        height=MAX_HEIGHT,
    )
    return Diagnostic.at(Span.of(source, error.offset, error.offset), "too-deep", message)
