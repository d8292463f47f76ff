"""Ways through a tree, in the manner of Python's `ast`."""

from collections.abc import Iterator

from cstar.ast.base import Node


def fields(node: Node) -> Iterator[tuple[str, Node]]:
    """Each child, in source order, with the name of the field that holds it."""
    for name in node.__match_args__:
        value = getattr(node, name)
        if isinstance(value, Node):
            yield name, value
        elif isinstance(value, tuple | list):
            for item in value:
                if isinstance(item, Node):
                    yield name, item


def children(node: Node) -> list[Node]:
    """The nodes just below this one, in source order."""
    return [child for _, child in fields(node)]


def walk(node: Node) -> Iterator[Node]:
    """The node and all below it, in source order, a parent before its children."""
    pending = [node]
    while pending:
        node = pending.pop()
        yield node
        pending += reversed(children(node))


def height(node: Node, at_most: int = -1) -> int:
    """The number of nodes on the longest path down from this one."""
    levels, level = 0, [node]
    while level and levels != at_most:
        levels += 1
        level = [child for parent in level for child in children(parent)]
    return levels
