"""Warnings about what the grammar allows but a reader, or a C compiler, may take otherwise."""

from collections.abc import Iterator
from typing import get_args

from cstar.ast import (
    Assign,
    Block,
    CallStatement,
    Function,
    If,
    Include,
    Node,
    Program,
    Return,
    Statement,
    children,
)
from cstar.ast.traversal import trailing_statement
from cstar.diagnostics.record import Diagnostic, Edit, Fix, Note, Span
from cstar.language import tr
from cstar.syntax.tokens import ELSE, EOF, Tokens

# The statements that may hold others. Most do not, and skipping them makes the search quick.
_COMPOUND = set(get_args(Statement)) - {Assign, CallStatement, Return}


def find(program: Program, tokens: Tokens) -> Iterator[Diagnostic]:
    """The warnings, in no set order."""
    yield from tokens.warnings
    for include in program.includes:
        if not _is_alone(include, tokens):
            span = Span.of(tokens.source, include.start, include.end)
            message = tr("C wants an `#include` and its file name alone on one line")
            yield Diagnostic.slip(span, "include-layout", message, severity="warning")
    for function in program.declarations:
        if isinstance(function, Function) and function.body is not None:
            if not isinstance(function.body, Block):
                span = tokens.span(tokens.index_at(function.body.start))
                message = tr("C requires braces around the body of a function")
                fix = _braces(function.body, tokens, certain=True)
                yield Diagnostic.slip(span, "body-without-braces", message, fix, severity="warning")
            yield from _dangling_elses(function.body, tokens)


def _is_alone(include: Include, tokens: Tokens) -> bool:
    """Whether an `#include` and its file name have one line, which nothing else shares."""
    word = tokens.index_at(include.start)
    name, after = word + 1, word + 2
    line = tokens.span(word).line
    starts_line = word == 0 or tokens.span(word - 1).line < line
    ends_line = tokens.kinds[after] == EOF or tokens.span(after).line > line
    return starts_line and tokens.span(name).line == line and ends_line


def _braces(statement: Statement, tokens: Tokens, *, certain: bool) -> Fix:
    opening = Edit(Span.of(tokens.source, statement.start, statement.start), "{ ")
    closing = Edit(Span.of(tokens.source, statement.end, statement.end), " }")
    return Fix(tr("put the statement between `{` and `}`"), (opening, closing), certain)


def _dangling_elses(body: Statement, tokens: Tokens) -> Iterator[Diagnostic]:
    """A warning for each `if` without an `else` that ends with an `if` that has one."""
    pending: list[Node] = [body]
    while pending:
        node = pending.pop()
        if type(node) is Block:
            pending += node.statements
        elif type(node) is If and node.otherwise is not None:
            pending += (node.then, node.otherwise)
        elif type(node) is If:
            pending.append(node.then)
            inner: Statement | None = node.then
            while inner is not None and type(inner) in _COMPOUND and type(inner) is not If:
                inner = trailing_statement(inner)
            if type(inner) is If and inner.otherwise is not None:
                yield _dangling_else(node, inner, tokens)
        elif type(node) in _COMPOUND:
            pending += children(node)


def _dangling_else(outer: If, inner: If, tokens: Tokens) -> Diagnostic:
    span = tokens.span(tokens.kinds.index(ELSE, tokens.index_at(inner.then.end)))
    nearest_if = tokens.span(tokens.index_at(inner.start))
    owner = Note(tr("it belongs to this `if`, the nearest"), nearest_if)
    # Braces keep the meaning, but would hide a bug if the `else` was meant for the outer `if`.
    misleading = span.line > inner.line and span.column < inner.column
    fix = _braces(outer.then, tokens, certain=not misleading)
    fix = fix._replace(message=tr("put the inner `if` and its `else` between `{` and `}`"))
    message = tr("this `else` could be read with either `if`")
    return Diagnostic.slip(span, "dangling-else", message, owner, fix, severity="warning")
