"""Expressions as text, and the arithmetic that stands in for C's bit operators.

A temporary is a `uint64_t`, where C may have had an `int`. Code that holds one is *widened*: it has
the right value modulo 2⁶⁴, which is all that `+`, `-`, `*` and `==` need. Ordering and division
need more, and get it from the range of values that an expression can have.
"""

import re
from typing import NamedTuple

from cstar.c.rewriting.code import NoRewriteError
from cstar.c.rewriting.page import joined
from cstar.c.rules.statements import is_logical
from cstar.c.semantics import types
from cstar.c.semantics.evaluation import Evaluation
from cstar.c.semantics.types import CType
from cstar.c.syntax import tree

# How tightly a text holds together. The binary operators lie between LOOSE and CAST.
LOOSE, SUM, PRODUCT = 0, tree.PRIORITIES["+"], tree.PRIORITIES["*"]
CAST, MINUS, STAR, ATOM, NAME = range(PRODUCT + 1, PRODUCT + 6)

# What running some code may do. PINNED marks a read that must come before any other call.
CALLS, READS, WRITES, PINNED = 1, 2, 4, 8

_MAX_RUNS = 3
Range = tuple[int, int]


class Code(NamedTuple):
    """An expression as text."""

    text: str
    level: int = NAME
    effects: int = 0
    is_widened: bool = False

    def at(self, level: int) -> str:
        """The text, in parentheses if it holds together less than this."""
        return self.text if self.level >= level else f"({self.text})"

    def then(self, op: str, right: "Code") -> "Code":
        """An operation with this on its left."""
        level = tree.PRIORITIES[op]
        text = joined(self.at(level), f" {op} ", right.at(level + 1))
        return Code(text, level, self.effects | right.effects, self.is_widened or right.is_widened)


class Arithmetic:
    """Numbers are written for one dialect."""

    def __init__(self, known: Evaluation, *, has_hex: bool) -> None:
        self.known = known
        self.has_hex = has_hex
        self._ranges: dict[tree.Expression, Range | None] = {}

    def number(self, value: int) -> Code:
        """A literal. In C, a decimal one of 2⁶³ or more would not be a `uint64_t`."""
        if value < 0:
            return Code(str(value), MINUS)
        return Code(f"0x{value:X}" if value >= 2**63 and self.has_hex else str(value), ATOM)

    def range_of(self, node: tree.Expression) -> Range | None:
        """Bounds on the value of an integer."""
        if node not in self._ranges:
            type_, value = self.known.type_of(node), self.known.value_of(node)
            found = (value, value) if value is not None else self._range(node)
            if type_.bits and not (
                found and type_.range[0] <= found[0] <= found[1] <= type_.range[1]
            ):
                found = type_.range
            self._ranges[node] = found if type_.bits else None
        return self._ranges[node]

    def is_natural(self, node: tree.Expression) -> bool:
        """Whether an expression is an integer that is never negative."""
        bounds = self.range_of(node)
        return bounds is not None and bounds[0] >= 0

    def _range(self, node: tree.Expression) -> Range | None:
        if is_logical(node) or tree.is_comparison(node):
            return 0, 1
        match node:
            case tree.Parentheses(inner) | tree.Unary("+", inner) | tree.Binary(",", _, inner):
                return self.range_of(inner)
            case tree.Unary("-" | "~" as op, operand) if bounds := self.range_of(operand):
                return -bounds[1] - (op == "~"), -bounds[0] - (op == "~")
            case tree.Conditional(_, left, right) | tree.Binary(_, left, right):
                one, other = self.range_of(left), self.range_of(right)
                return _combined(getattr(node, "op", "?"), one, other) if one and other else None
        return None

    def bias(self, node: tree.Binary) -> int:
        """What to add to both sides of a signed comparison, so that neither is negative."""
        bounds = [self.range_of(node.left), self.range_of(node.right)]
        low = min(one[0] if one else -(2**63) for one in bounds)
        if low <= -(2**31):
            raise NoRewriteError
        return max(-low, 0)

    def constant(self, node: tree.Expression, value: int) -> Code:
        """A literal of the same type as a constant expression."""
        type_, magnitude = self.known.type_of(node), abs(value)
        if type_.is_word:
            return self.number(value) if value >= 2**63 else Code(f"(uint64_t) {value}", CAST)
        if types.of_number(str(magnitude), magnitude) != types.promoted(type_):
            raise NoRewriteError
        return self.number(value)

    def shift(self, node: tree.Binary, operand: Code, distance: int) -> Code:
        """`x << 3` is `x * 8`, if `x` is unsigned or small."""
        type_, bounds = self.known.type_of(node), self.range_of(node.left)
        if not bounds or bounds[0] < 0 or not 0 <= distance < type_.bits:
            raise NoRewriteError
        factor = 2**distance
        is_exact = node.op == ">>" or not type_.is_signed or bounds[1] * factor <= type_.range[1]
        if not is_exact or not _keeps(type_, factor):
            raise NoRewriteError
        return operand.then("*" if node.op == "<<" else "/", self.number(factor))

    def runs(self, node: tree.Binary, operand: tree.Expression, mask: int) -> list[Range]:
        """The place and the length of each run of ones in a mask."""
        type_ = self.known.type_of(node)
        same = types.promoted(self.known.type_of(operand)) == type_
        if not (same and self.is_natural(operand)) or (node.op != "&" and not type_.is_word):
            raise NoRewriteError
        digits = f"{mask % 2 ** (type_.bits - type_.is_signed):b}"[::-1]
        found = [(run.start(), len(run[0])) for run in re.finditer("1+", digits)]
        if len(found) > _MAX_RUNS:
            raise NoRewriteError
        return found

    def mask(self, node: tree.Binary, operand: Code, runs: list[Range]) -> Code:
        """`x & 0xF0` is `x / 16 % 16 * 16`. `|` and `^` follow from that."""
        type_, kept = self.known.type_of(node), None
        for place, length in runs:
            part, is_top = operand, place + length >= type_.bits - type_.is_signed
            for op, power in ("/", place), ("%", 0 if is_top else length), ("*", place):
                part = part.then(op, self.number(2**power)) if power else part
            kept = kept.then("+", part) if kept else part
        if not _keeps(
            type_, max((2**power for run in runs for power in run if power < type_.bits), default=0)
        ):
            raise NoRewriteError
        kept = kept or operand.then("*", self.number(0))
        ones = self.number(sum((2**length - 1) << place for place, length in runs))
        if node.op == "|":
            return operand.then("-", kept).then("+", ones)
        return (
            kept
            if node.op == "&"
            else operand.then("+", ones).then("-", kept.then("*", self.number(2)))
        )


def _keeps(type_: CType, literal: int) -> bool:
    """Whether an operation with this literal has the type of its other operand."""
    return type_.is_word or literal <= (types.LONG if type_.bits == 64 else types.INT).range[1]


def _combined(op: str, one: Range, other: Range) -> Range | None:
    if op == "?":
        return min(one[0], other[0]), max(one[1], other[1])
    if op in ("+", "-"):
        low, high = other if op == "+" else (-other[1], -other[0])
        return one[0] + low, one[1] + high
    if op == "*":
        products = [a * b for a in one for b in other]
        return min(products), max(products)
    if one[0] < 0 or other[0] < 0:
        return None
    if op == "<<":
        return (0, one[1] << other[1]) if other[1] < 64 else None
    return (0, one[1]) if op in ("/", "%", ">>", "&") else None
