"""The values of C's constant expressions."""

import operator
import re
from collections.abc import Callable
from contextlib import suppress

from cstar.ast import literals
from cstar.c.syntax import sym, tree
from cstar.limits import MAX_NUMBER_LENGTH
from cstar.semantics.constants import OPERATORS

INTEGER = re.compile(
    r"(0[xX][0-9A-Fa-f]+|0[bB][01]+|0[0-7]*|[1-9][0-9]*)([uU]?(?:ll?|LL?)?|(?:ll?|LL?)[uU])"
)
FLOAT = (
    r"(?:(?:\d+\.\d*|\.\d+)(?:[eE][+-]?\d+)?|\d+[eE][+-]?\d+|0[xX][0-9A-Fa-f.]+[pP][+-]?\d+)"
    r"[fFlLiIjJ]{0,2}"
)


def _divide(left: int, right: int) -> int:
    """C rounds toward zero."""
    return abs(left) // abs(right) * (-1 if (left < 0) != (right < 0) else 1)


_UNARY: dict[str, Callable[[int], int]] = {
    "-": operator.neg,
    "+": operator.pos,
    "~": operator.invert,
    "!": operator.not_,
}
_BINARY: dict[str, Callable[[int, int], int]] = {
    **OPERATORS,
    "/": _divide,
    "%": lambda left, right: left - right * _divide(left, right),
    "<<": operator.lshift,
    ">>": operator.rshift,
    "&": operator.and_,
    "|": operator.or_,
    "^": operator.xor,
    "&&": lambda left, right: bool(left and right),
    "||": lambda left, right: bool(left or right),
}


def of_literal(node: tree.Literal) -> int | None:
    """That of an integer or of a character, if it does not depend on the machine."""
    if node.kind == sym.CHAR:
        with suppress(ValueError, TypeError, IndexError):
            code = literals.char_value(node.text)
            return code if code < 0x80 and node.text[0] == node.text[-1] == "'" else None
    elif len(node.text) <= MAX_NUMBER_LENGTH and (number := INTEGER.fullmatch(node.text)):
        digits = number[1]
        value = int(digits, 2) if digits[1:2] in ("b", "B") else literals.integer_value(digits)
        return value if value <= literals.MAX_INTEGER else None
    return None


def unary(op: str, operand: int | None) -> int | None:
    """The exact result of a prefix operator, or None."""
    return None if operand is None or op not in _UNARY else int(_UNARY[op](operand))


def binary(op: str, left: int | None, right: int | None) -> int | None:
    """The exact result of an operation, or None."""
    if left is None or right is None or op not in _BINARY:
        return None
    undefined = (op in "/%" and right == 0) or (op in ("<<", ">>") and not 0 <= right < 64)
    return None if undefined else int(_BINARY[op](left, right))


def of_condition(node: tree.Expression) -> int | None:
    """That of an `#if`, where every number has 64 bits and a name is 0."""
    match node:
        case tree.Literal():
            return of_literal(node)
        case tree.Name():
            return 0
        case tree.Parentheses(inner):
            return of_condition(inner)
        case tree.Unary(op, operand):
            return unary(op, of_condition(operand))
        case tree.Conditional(test, then, otherwise):
            return of_condition(then if of_condition(test) else otherwise)
        case tree.Binary(op, left, right):
            first = of_condition(left)
            if first is not None and op == ("||" if first else "&&"):
                return int(bool(first))
            value = binary(op, first, of_condition(right))
            return value if value is None or abs(value) < 2**64 else None
    return None
