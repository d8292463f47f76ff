"""The binary operators: those that a tree can hold, their priorities, and what they compute.

A dialect is a part of C, so the priorities and the results are C's. The parser, the printer, the
analyzer and the reader of C all take them from here.
"""

import operator
from collections.abc import Callable
from typing import Literal, get_args

# The `op` of a Binary node, and that of a Compare node.
BinaryOperator = Literal["+", "-", "*", "/", "%"]
Comparison = Literal["==", "!=", "<", "<=", ">", ">="]

BINARY_OPERATORS: tuple[str, ...] = get_args(BinaryOperator)
COMPARISONS: tuple[str, ...] = get_args(Comparison)
ORDERINGS = ("<", "<=", ">", ">=")
MIRRORS = {"==": "==", "!=": "!=", "<": ">", ">": "<", "<=": ">=", ">=": "<="}  # sides swapped

# All of C's, from the loosest to the tightest. Each groups to the left.
_LEVELS = ("||", "&&", "|", "^", "&", "== !=", "< <= > >=", "<< >>", "+ -", "* / %")
PRIORITIES = {op: level for level, ops in enumerate(_LEVELS, 1) for op in ops.split()}


def _divide(left: int, right: int) -> int:
    """C rounds toward zero, where Python rounds down."""
    quotient = abs(left) // abs(right)
    return quotient if (left < 0) == (right < 0) else -quotient


_RESULTS: dict[str, Callable[[int, int], int]] = {
    "||": lambda left, right: left != 0 or right != 0,
    "&&": lambda left, right: left != 0 and right != 0,
    "|": operator.or_,
    "^": operator.xor,
    "&": operator.and_,
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "<<": operator.lshift,
    ">>": operator.rshift,
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": _divide,
    "%": lambda left, right: left - right * _divide(left, right),
}


def compute(op: str, left: int, right: int) -> int | None:
    """The exact result, before it wraps around to fit a type. None where C defines none."""
    if op in ("/", "%") and right == 0:
        return None
    if op in ("<<", ">>") and not 0 <= right < 64:
        return None
    return int(_RESULTS[op](left, right))
