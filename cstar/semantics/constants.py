"""The values of constant expressions."""

from typing import assert_never

from cstar import operators
from cstar.ast import Binary, Compare, Expression

WORD = 2**64  # values wrap around at this
SIGN_BIT = 2**63

# The operators whose 64 bits are the same for signed and for unsigned operands.
_SIGN_BLIND = ("+", "-", "*", "==", "!=")


class Constants:
    """Works out values on demand. That of an operation is kept, as a chain asks for it often."""

    def __init__(self) -> None:
        self._known: dict[int, int | None] = {}

    def value(self, node: Expression) -> int | None:
        """The 64-bit value. None if it is not constant, or if C's signed `int` could change it."""
        match node.kind:
            case "Name" | "Call" | "Deref" | "String" | "SizeOf":
                return None
            case "Integer" | "Char":
                return node.value
            case "Binary" | "Compare":
                if id(node) not in self._known:
                    self._known[id(node)] = self._operation(node)
                return self._known[id(node)]
            case "Negate":
                operand = self.value(node.operand)
                return None if operand is None else -operand % WORD
            case "Cast":
                return None if node.type.pointers else self.value(node.operand)
            case _:
                assert_never(node)

    def _operation(self, node: Binary | Compare) -> int | None:
        left = self.value(node.left)
        if left is None:
            return None
        right = self.value(node.right)
        if right is None:
            return None
        if node.op not in _SIGN_BLIND and max(left, right) >= SIGN_BIT:
            return None
        result = operators.compute(node.op, left, right)
        return None if result is None else result % WORD
