"""A tree as a picture: for a terminal, or for Graphviz."""

from collections.abc import Callable
from typing import assert_never, cast

from cstar.ast import nodes
from cstar.ast.base import Node, fields, members
from cstar.ast.nodes import type_text
from cstar.diagnostics import outline

# Gives the text to put after a node's label.
Remark = Callable[[Node], str]

# A child is shown with the name of its field, unless its kind and its place tell its part.
_OBVIOUS_FIELDS = frozenset(
    "includes declarations params statements value call args operand left right".split()
)


def as_text(root: Node, remark: Remark) -> str:
    """One line for each node."""
    return outline.as_text(root, lambda node: _describe(node, remark))


def as_dot(root: Node, remark: Remark) -> str:
    """A Graphviz graph."""
    return outline.as_dot([root], lambda node: _describe(node, remark))


def _describe(node: Node, remark: Remark) -> tuple[str, list[tuple[str, Node]]]:
    words = [node.kind, _detail(cast(nodes.AnyNode, node)), remark(node)]
    below = [
        ("" if name in _OBVIOUS_FIELDS else name, child)
        for name, child in fields(node)
        if not isinstance(child, nodes.Type)
    ]
    return " ".join(word for word in words if word), below


def _detail(node: nodes.AnyNode) -> str:
    """What a node holds besides children. A type is shown here, not as a child."""
    if isinstance(node, nodes.Statement):
        return " ".join(value for _, value in members(node) if isinstance(value, str))
    match node:
        case nodes.Program(dialect=text) | nodes.Binary(op=text) | nodes.Compare(op=text):
            return text
        case nodes.Name(name) | nodes.Call(name):
            return name
        case nodes.Integer() | nodes.Char() | nodes.String():
            return node.text
        case nodes.Include(path, system):
            return f"<{path}>" if system else f'"{path}"'
        case nodes.Cast(type_) | nodes.SizeOf(type_):
            return type_text(type_)
        case nodes.Param(type_, name) | nodes.VarDecl(type_, name) | nodes.Function(type_, name):
            flags = [f" ({flag})" for flag in ("extern", "variadic") if getattr(node, flag, False)]
            return f"{type_text(type_)} {name}{''.join(flags)}"
        case nodes.Negate() | nodes.Deref() | nodes.Type():
            return ""
        case _:
            assert_never(node)
