"""Ways through a tree, in the manner of Python's `ast`."""

from collections.abc import Iterator

from cstar.ast.base import Node, children
from cstar.ast.nodes import Block, Statement


def walk(node: Node) -> Iterator[Node]:
    """The node and all below it, in source order, a parent before its children."""
    pending = [node]
    while pending:
        node = pending.pop()
        yield node
        pending += reversed(children(node))


def height(node: Node, at_most: int | None = None) -> int:
    """The number of nodes on the longest path down from this one, or else `at_most`."""
    levels, level = 0, [node]
    while level and levels != at_most:
        levels += 1
        level = [child for parent in level for child in children(parent)]
    return levels


def trailing_statement(node: Statement) -> Statement | None:
    """The statement whose text ends this one's, as the body of a `while` does, if there is one."""
    if isinstance(node, Block):  # which ends with its brace
        return None
    below = children(node)
    if below and isinstance(below[-1], Statement):
        return below[-1]
    return None
