"""The values of C's literals and prefix operators. evaluation.py has those of whole expressions."""

import operator
from collections.abc import Callable
from contextlib import suppress

from cstar.ast import literals
from cstar.c.syntax import sym, tree
from cstar.c.syntax.tokens import INTEGER_SHAPE
from cstar.limits import MAX_NUMBER_LENGTH

_UNARY: dict[str, Callable[[int], int]] = {
    "-": operator.neg,
    "+": operator.pos,
    "~": operator.invert,
    "!": operator.not_,
}


def of_literal(node: tree.Literal) -> int | None:
    """The value of an integer or of a character, if it does not depend on the machine."""
    if node.kind == sym.CHAR:
        with suppress(ValueError, TypeError, IndexError):
            code = literals.char_value(node.text)
            return code if code < 0x80 and node.text[0] == node.text[-1] == "'" else None
    elif len(node.text) <= MAX_NUMBER_LENGTH and (number := INTEGER_SHAPE.fullmatch(node.text)):
        digits = number[1]
        value = int(digits, 2) if digits[1:2] in ("b", "B") else literals.integer_value(digits)
        return value if value <= literals.MAX_INTEGER else None
    return None


def unary(op: str, operand: int | None) -> int | None:
    """The exact result of a prefix operator, or None."""
    return None if operand is None or op not in _UNARY else int(_UNARY[op](operand))
