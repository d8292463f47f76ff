"""Warnings about what the grammar allows but a reader, or a C compiler, may take otherwise."""

from collections.abc import Iterator

from cstar.ast import Block, Function, If, Include, Program, Statement, While
from cstar.diagnostics.record import Diagnostic, Edit, Fix, Note, Span
from cstar.syntax.tokens import ELSE, EOF, Tokens


def find(program: Program, tokens: Tokens) -> Iterator[Diagnostic]:
    """The warnings, in no set order."""
    yield from tokens.warnings
    for include in program.includes:
        if not _is_alone(include, tokens):
            span = Span.of(tokens.source, include.start, include.end)
            message = "C wants an `#include` and its file name alone on one line"
            yield Diagnostic.slip(span, "include-layout", message, severity="warning")
    for function in program.declarations:
        if isinstance(function, Function) and function.body is not None:
            if not isinstance(function.body, Block):
                span = tokens.span(tokens.index_at(function.body.start))
                message = "C requires braces around the body of a function"
                fix = _braces(function.body, tokens, certain=True)
                yield Diagnostic.slip(span, "body-without-braces", message, fix, severity="warning")
            yield from _dangling(function.body, tokens)


def _is_alone(include: Include, tokens: Tokens) -> bool:
    first = tokens.index_at(include.start)
    before, word, name, after = (tokens.span(max(i, 0)).line for i in range(first - 1, first + 3))
    last = tokens.kinds[first + 2] == EOF
    return (first == 0 or before < word) and word == name and (last or name < after)


def _braces(statement: Statement, tokens: Tokens, *, certain: bool) -> Fix:
    places = (Span.of(tokens.source, at, at) for at in (statement.start, statement.end))
    edits = tuple(map(Edit, places, ("{ ", " }")))
    return Fix("put the statement between `{` and `}`", edits, certain)


def _dangling(body: Statement, tokens: Tokens) -> Iterator[Diagnostic]:
    pending = [body]
    while pending:
        node = pending.pop()
        if type(node) is Block:
            pending += node.statements
        elif type(node) is While:
            pending.append(node.body)
        elif type(node) is If:
            pending.append(node.then)
            if node.otherwise is not None:
                pending.append(node.otherwise)
                continue
            inner = node.then
            while type(inner) is While:
                inner = inner.body
            if type(inner) is If and inner.otherwise is not None:
                yield _dangling_else(node, inner, tokens)


def _dangling_else(outer: If, inner: If, tokens: Tokens) -> Diagnostic:
    span = tokens.span(tokens.kinds.index(ELSE, tokens.index_at(inner.then.end)))
    owner = Note("it belongs to this `if`, the nearest", tokens.span(tokens.index_at(inner.start)))
    # Braces keep the meaning, but would hide a bug if the `else` was meant for the outer `if`.
    misleading = span.line > inner.line and span.column < inner.column
    fix = _braces(outer.then, tokens, certain=not misleading)
    fix = fix._replace(message="put the inner `if` and its `else` between `{` and `}`")
    message = "this `else` could be read with either `if`"
    return Diagnostic.slip(span, "dangling-else", message, owner, fix, severity="warning")
