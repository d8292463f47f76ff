"""Copying and pickling from the leaves up: Python's ways recurse, which a long chain defeats."""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

from pydantic import BaseModel

from cstar.ast.base import Node
from cstar.ast.traversal import children, height, walk

N = TypeVar("N", bound=Node)
_SHORT = 30  # the height up to which pickle may recurse


class _Link(NamedTuple):
    """Stands for an earlier row of a flattened tree."""

    row: int


_Rows = list[tuple[type[Node], dict[str, Any]]]


def deep_copy(root: N, memo: dict[int, Any]) -> N:
    """Each node finds its children's copies in the memo."""
    for node in reversed([*walk(root)]):
        if id(node) not in memo:
            memo[id(node)] = BaseModel.__deepcopy__(node, memo)
    copy: N = memo[id(root)]
    return copy


def flattened(root: Node) -> tuple[Callable[[_Rows], Node], tuple[_Rows]] | None:
    """What to pickle for a tall tree: a row for each tall node. None for a short one."""
    if height(root, _SHORT + 1) <= _SHORT:
        return None
    heights: dict[int, int] = {}
    links: dict[int, _Link] = {}
    rows: _Rows = []
    for node in reversed([*walk(root)]):
        heights[id(node)] = 1 + max((heights[id(child)] for child in children(node)), default=0)
        if heights[id(node)] > _SHORT:
            state = _mapped(node.__getstate__(), lambda value: links.get(id(value), value))
            links[id(node)] = _Link(len(rows))
            rows.append((type(node), state))
    return _rebuilt, (rows,)


def _rebuilt(rows: _Rows) -> Node:
    nodes: list[Node] = []
    for cls, state in rows:
        node = cls.__new__(cls)
        node.__setstate__(_mapped(state, lambda v: nodes[v.row] if type(v) is _Link else v))
        nodes.append(node)
    return nodes[-1]


def _mapped(state: dict[str, Any], change: Callable[[Any], Any]) -> dict[str, Any]:
    fields = {
        name: type(value)(map(change, value)) if type(value) in (tuple, list) else change(value)
        for name, value in state["__dict__"].items()
    }
    return {**state, "__dict__": fields}


def unshared(root: N) -> N:
    """The same tree or, if a node stands in it twice, a copy in which none does."""
    nodes = [*walk(root)]
    if len({*map(id, nodes)}) == len(nodes):
        return root
    copies: list[Any] = []  # a node finds its children's on top, the first one last
    for node in reversed(nodes):
        copy = node.__copy__()
        for name in node.__match_args__:
            value = getattr(node, name)
            if isinstance(value, Node):
                copy.__dict__[name] = copies.pop()
            elif type(value) in (tuple, list):
                items = (copies.pop() if isinstance(item, Node) else item for item in value)
                copy.__dict__[name] = type(value)(items)
        copies.append(copy)
    whole: N = copies.pop()
    return whole
