"""Comparing trees by what they say. `==` also counts where they stand, and how they are spelt."""

from collections.abc import Hashable
from typing import Any

from cstar.ast.base import Node, members
from cstar.ast.nodes import Char, Integer, String, Type


def same(one: Node | None, other: Node | None) -> bool:
    """Whether two trees are equal but for positions and spelling, as `x+8` and `(x + 010)` are."""
    return key(one) == key(other)


def key(node: Node | None) -> Hashable:
    """A key for a dictionary or a set. Two trees have equal keys just when they are the `same`."""
    # The tuple is flat, since Python would hash and compare a nested one on the C stack.
    parts: list[object] = []
    pending: list[Any] = [node]
    while pending:
        value = pending.pop()
        if isinstance(value, Node):
            own = _without_spelling(value)
            parts.append((type(value), *own))
            pending += own.values()
        elif isinstance(value, tuple | list):
            parts.append((tuple, len(value)))
            pending += value
        else:
            parts.append(value)
    return tuple(parts)


def _without_spelling(node: Node) -> dict[str, Any]:
    own = dict(members(node))
    if isinstance(node, Type | Integer | Char | String):
        del own["text"]
    if isinstance(node, String):
        own["value"] = node.data  # "é" and "\xe9" have one value, and different bytes
    return own
