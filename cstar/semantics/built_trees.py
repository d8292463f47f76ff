"""What the parser guarantees and the analyzer relies on, checked in a tree that was not parsed."""

from collections.abc import Iterator, Sequence
from typing import Any

from cstar.ast import Cast, Node, Param, Program, VarDecl, unparse, walk
from cstar.ast.traversal import height
from cstar.diagnostics.display import quote
from cstar.diagnostics.record import Diagnostic
from cstar.language import tr
from cstar.limits import MAX_HEIGHT
from cstar.semantics.reporter import span_without_text
from cstar.semantics.symbols import VOID, value_type
from cstar.syntax.dialects import dialect_named


def flaw_of(program: Program, filename: str) -> Diagnostic | None:
    """Why a tree cannot be analyzed, if it cannot."""
    if height(program, MAX_HEIGHT + 1) > MAX_HEIGHT:
        message = tr("the tree is more than {limit:,} levels deep", limit=MAX_HEIGHT)
        return Diagnostic.about_file(filename, "too-deep", message)
    for node in walk(program):
        if isinstance(node, VarDecl | Param | Cast) and value_type(node.type) is VOID:
            span = span_without_text(node, filename)
            message = tr("a {kind} cannot have the type `void`", kind=node.kind)
            return Diagnostic.at(span, "invalid-ast", message)
    return None


def outside_the_dialect(program: Program, filename: str) -> Iterator[Diagnostic]:
    """A warning for each declaration whose printed text the dialect's own parser refuses."""
    dialect = dialect_named(program.dialect)
    for top in (*program.includes, *program.declarations):
        text = unparse.write(top, dialect.name)
        offset = dialect.refusal(text)
        if offset is None:
            continue
        statement = unparse.statement_at(offset, top, dialect.name)
        span = span_without_text(statement if statement.line else top, filename)
        line = text[text.rfind("\n", 0, offset) + 1 :].partition("\n")[0].strip()
        message = tr(
            "the tree holds {text}, which is not {dialect}",
            text=quote(line),
            dialect=tr(dialect.title),
        )
        advice = tr("a stage may still take it, but what `to_source` prints will not parse")
        yield Diagnostic.at(
            span, "outside-dialect", message, advice, severity="warning", category="subset"
        )


def unshared(program: Program, headers: Sequence[Program]) -> Program:
    """The same tree or, if a node stands in it twice or in a header too, a copy of it."""
    nodes = list(walk(program))
    ids = {id(node) for node in nodes}
    has_a_headers_node = any(id(node) in ids for header in headers for node in walk(header))
    if len(ids) == len(nodes) and not has_a_headers_node:
        return program
    copies: list[Any] = []  # a stack: a node finds its children's copies on top, in order
    for node in reversed(nodes):
        copy = node.__copy__()
        for name in node.__match_args__:
            value = getattr(node, name)
            if isinstance(value, Node):
                copy.__dict__[name] = copies.pop()
            elif type(value) in (tuple, list):
                items = [copies.pop() if isinstance(item, Node) else item for item in value]
                copy.__dict__[name] = type(value)(items)
        copies.append(copy)
    root: Program = copies.pop()
    return root
