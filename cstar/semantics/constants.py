"""The values of constant expressions."""

import operator
from collections.abc import Callable

from cstar.ast import Binary, Compare, Expression

OPERATORS: dict[str, Callable[[int, int], int]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.floordiv,
    "%": operator.mod,
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
_WORD = 2**64


class Constants:
    """Works out values on demand, and each only once."""

    def __init__(self) -> None:
        self._known: dict[int, int | None] = {}

    def value(self, node: Expression) -> int | None:
        """The 64-bit value. None if it is not constant, or if C's signed `int` could change it."""
        if node.kind == "Integer" or node.kind == "Char":
            return node.value
        if node.kind == "Binary" or node.kind == "Compare":
            if id(node) not in self._known:
                self._known[id(node)] = self._operate(node)
            return self._known[id(node)]
        if node.kind == "Negate" or (node.kind == "Cast" and not node.type.pointers):
            value = self.value(node.operand)
            return -value % _WORD if value and node.kind == "Negate" else value
        return None

    def _operate(self, node: Binary | Compare) -> int | None:
        left = self.value(node.left)
        right = None if left is None else self.value(node.right)
        if left is None or right is None or (node.op in "/%" and right == 0):
            return None
        if node.op not in ("+", "-", "*", "==", "!=") and max(left, right) >= _WORD // 2:
            return None
        return OPERATORS[node.op](left, right) % _WORD
