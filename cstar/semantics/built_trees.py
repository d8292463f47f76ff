"""What the parser guarantees and the analyzer relies on, checked in a tree that was not parsed."""

from typing import Any

from cstar.ast import Cast, Node, Param, Program, VarDecl, walk
from cstar.ast.traversal import height
from cstar.diagnostics.record import Diagnostic
from cstar.limits import MAX_HEIGHT
from cstar.semantics.reporter import span_without_text
from cstar.semantics.symbols import VOID, value_type


def flaw_of(program: Program, filename: str) -> Diagnostic | None:
    """Why a tree cannot be analyzed, if it cannot."""
    if height(program, MAX_HEIGHT + 1) > MAX_HEIGHT:
        message = f"the tree is more than {MAX_HEIGHT:,} levels deep"
        return Diagnostic.about_file(filename, "too-deep", message)
    for node in walk(program):
        if isinstance(node, VarDecl | Param | Cast) and value_type(node.type) is VOID:
            span = span_without_text(node, filename)
            return Diagnostic.at(span, "invalid-ast", f"a {node.kind} cannot have the type `void`")
    return None


def unshared(program: Program) -> Program:
    """The same tree or, if a node stands in it twice, a copy in which none does."""
    nodes = list(walk(program))
    if len({id(node) for node in nodes}) == len(nodes):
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
