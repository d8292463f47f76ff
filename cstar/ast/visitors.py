"""Classes to derive a stage from, in the manner of Python's `ast`."""

from typing import Any

from cstar.ast.base import Node, children, extras
from cstar.limits import deep_recursion


class Visitor:
    """`visit` calls `visit_While` for a While, and so on, or else `generic_visit`."""

    def visit(self, node: Node) -> Any:
        """Visit a node. Python's recursion limit is raised meanwhile, to suit any tree."""
        method = getattr(self, "visit_" + node.kind, self.generic_visit)
        with deep_recursion:
            return method(node)

    def generic_visit(self, node: Node) -> Any:
        """Visit the children, in source order."""
        for child in children(node):
            self.visit(child)


class Transformer(Visitor):
    """Each method returns what takes the node's place: in a sequence, also None or a list."""

    def generic_visit(self, node: Node) -> Any:
        """The node with its children transformed: itself if none changed, else a checked copy."""
        changes: dict[str, object] = {}
        for name in node.__match_args__:
            old = getattr(node, name)
            if isinstance(old, Node):
                if (new := self.visit(old)) is not old:
                    changes[name] = new
            elif isinstance(old, tuple | list):
                items = self._transformed_items(old)
                if list(map(id, items)) != list(map(id, old)):
                    changes[name] = items
        if not changes:
            return node
        own = {name: getattr(node, name) for name in type(node).model_fields}
        copy = node.model_validate({**own, **extras(node), **changes}, by_name=True)
        for name, value in (node.__pydantic_private__ or {}).items():
            setattr(copy, name, value)
        return copy

    def _transformed_items(self, sequence: tuple[object, ...] | list[object]) -> list[object]:
        items: list[object] = []
        for item in sequence:
            if not isinstance(item, Node):
                items.append(item)
                continue
            new = self.visit(item)
            if isinstance(new, Node):
                items.append(new)
            elif new:
                items += new
        return items
