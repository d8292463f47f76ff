"""Copying and pickling a tree from the leaves up: Python's ways recurse, and fail on a tall one.

Node builds on this module, so it is given the function that finds a node's children.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from pydantic import BaseModel

Children = Callable[[Any], Sequence[BaseModel]]
_Rows = list[tuple[type[BaseModel], dict[str, Any]]]  # the class and the state of some nodes

_SHORT = 30  # the height up to which pickle may recurse


class _Link(NamedTuple):
    """Stands for an earlier row of a flattened tree."""

    row: int


def _from_the_leaves(root: BaseModel, children: Children) -> list[BaseModel]:
    """The nodes of a tree, each after all those below it."""
    nodes = [root]
    for node in nodes:  # the list grows as it is read
        nodes += children(node)
    return nodes[::-1]


def deep_copy(root: BaseModel, children: Children, memo: dict[int, Any]) -> Any:
    """A copy of a whole tree. Each node finds its children's copies in the memo."""
    for node in _from_the_leaves(root, children):
        if id(node) not in memo:
            memo[id(node)] = BaseModel.__deepcopy__(node, memo)
    return memo[id(root)]


def flattened(
    root: BaseModel, children: Children
) -> tuple[Callable[[_Rows], BaseModel], tuple[_Rows]] | None:
    """What to pickle for a tall tree: a row for each tall node. None for a short tree."""
    if not _is_tall(root, children):
        return None
    heights: dict[int, int] = {}
    links: dict[int, _Link] = {}
    rows: _Rows = []
    for node in _from_the_leaves(root, children):
        heights[id(node)] = 1 + max((heights[id(child)] for child in children(node)), default=0)
        if heights[id(node)] > _SHORT:
            state = _with_values(node.__getstate__(), lambda value: links.get(id(value), value))
            links[id(node)] = _Link(len(rows))
            rows.append((type(node), state))
    return _rebuilt, (rows,)


def _is_tall(root: BaseModel, children: Children) -> bool:
    level = [root]
    for _ in range(_SHORT):
        level = [child for parent in level for child in children(parent)]
        if not level:
            return False
    return True


def _rebuilt(rows: _Rows) -> BaseModel:
    nodes: list[BaseModel] = []

    def followed(value: Any) -> Any:
        return nodes[value.row] if type(value) is _Link else value

    for cls, state in rows:
        node = cls.__new__(cls)
        node.__setstate__(_with_values(state, followed))
        nodes.append(node)
    return nodes[-1]


def _with_values(state: dict[str, Any], change: Callable[[Any], Any]) -> dict[str, Any]:
    """A node's state, with `change(value)` for each field's value, or for each of its items."""
    fields = {}
    for name, value in state["__dict__"].items():
        if type(value) in (tuple, list):
            fields[name] = type(value)(map(change, value))
        else:
            fields[name] = change(value)
    return {**state, "__dict__": fields}
