"""A tree as a picture: for a terminal, or for Graphviz."""

from collections.abc import Callable

from cstar.ast import nodes
from cstar.ast.base import Node
from cstar.ast.traversal import fields
from cstar.ast.unparse import write
from cstar.diagnostics import outline

# Gives the text to put after a node's label.
Remark = Callable[[Node], str]

# The parts that a child's kind and place would not tell apart.
_NAMED_PARTS = frozenset({"condition", "then", "otherwise", "body", "target", "init"})


def as_text(root: Node, remark: Remark) -> str:
    """One line for each node."""
    return outline.as_text(root, lambda node: _describe(node, remark))


def as_dot(root: Node, remark: Remark) -> str:
    """A Graphviz graph."""
    return outline.as_dot([root], lambda node: _describe(node, remark))


def _describe(node: Node, remark: Remark) -> tuple[str, list[tuple[str, Node]]]:
    label = " ".join(filter(None, [node.kind, _detail(node), remark(node)]))
    below = [
        (name if name in _NAMED_PARTS else "", child)
        for name, child in fields(node)
        if not isinstance(child, nodes.Type)
    ]
    return label, below


def _detail(node: Node) -> str:
    """What a node holds besides children. A type is shown here, not as a child."""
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
            return write(type_, "tp")
        case nodes.Param(type_, name) | nodes.VarDecl(type_, name) | nodes.Function(type_, name):
            flags = [f" ({flag})" for flag in ("extern", "variadic") if getattr(node, flag, False)]
            return f"{write(type_, 'tp')} {name}{''.join(flags)}"
    return ""
