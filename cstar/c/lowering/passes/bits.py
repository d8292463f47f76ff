"""`~`, and a shift or a mask by a constant, become arithmetic on what cannot be negative.

Before:
    a = (a << 3) + (a & 0xF0) + ~a;
After:
    a = (a * 8) + (a / 16 % 16 * 16) + (-a - 1);

A bit operator between two variables has no such form, and stays. So does one that the dialect has.

Needs: no `<<=` or the like.
"""

import re

from cstar.c.lowering import nodes
from cstar.c.lowering.context import Context
from cstar.c.lowering.nodes import number, operation
from cstar.c.semantics import types
from cstar.c.semantics.types import CType
from cstar.c.syntax import sym, tree
from cstar.c.syntax.tree import Block, Expression, Node

_MAX_RUNS = 3  # of ones in a mask: each takes three operations


def lower_bits(root: Block, context: Context) -> Block:
    """The tree with arithmetic for the bit operators that have such a form."""

    def rewrite(node: Node) -> Node:
        match node:
            case tree.Unary("~", operand) if not context.has_form(node):
                is_constant = context.constant(node) is not None
                return _folded(node, context) if is_constant else _inverted(operand, context)
            case tree.Binary(op, left, right) if op in (*tree.SHIFTS, *tree.MASKS):
                if context.has_form(node):
                    return node
                if context.constant(node) is not None:
                    return _folded(node, context)
                if op in tree.SHIFTS:
                    return _shifted(node, context)
                if (mask := context.constant(right)) is not None:
                    return _masked(node, left, mask, context)
                if (mask := context.constant(left)) is not None:
                    return _masked(node, right, mask, context)
        return node

    return nodes.transform(root, rewrite)


def _folded(node: Expression, context: Context) -> Expression:
    """The value of a constant expression, if a number can be written that has its type."""
    value, type_ = context.constant(node), context.type_of(node)
    assert value is not None
    match node:
        case tree.Binary("<<" | ">>", _, right) if (context.constant(right) or 0) >= type_.bits:
            return node  # C does not define it
    if type_.is_word:
        return context.word_constant(value)
    return number(value) if types.of_number(str(abs(value)), abs(value)) == type_ else node


def _inverted(operand: Expression, context: Context) -> Expression:
    """`-n - 1` would overflow for the least `int`, and `-1 - n` never does."""
    if context.type_of(operand).is_word:
        return operation(tree.Unary("-", operand), "-", number(1))
    return operation(number(-1), "-", operand)


def _shifted(node: tree.Binary, context: Context) -> Expression:
    type_, distance = context.type_of(node), context.constant(node.right)
    bounds = context.ranges.of(node.left)
    if distance is None or bounds is None or bounds[0] < 0 or not 0 <= distance < type_.bits:
        return node
    factor = 2**distance
    overflows = node.op == "<<" and type_.is_signed and bounds[1] * factor > type_.range[1]
    if overflows or not _fits(factor, type_):
        return node
    return operation(node.left, "*" if node.op == "<<" else "/", _literal(factor, context))


def _masked(node: tree.Binary, operand: Expression, mask: int, context: Context) -> Expression:
    """`x | m` is `x - (x & m) + m`, and `x ^ m` is `x + m - (x & m) * 2`."""
    type_ = context.type_of(node)
    if types.promoted(context.type_of(operand)) != type_ or not context.ranges.is_natural(operand):
        return node
    width = type_.range[1].bit_length()
    mask %= 2**width
    runs = [run.span() for run in re.finditer("1+", f"{mask:b}"[::-1])]
    if len(runs) > _MAX_RUNS or (node.op != "&" and not type_.is_word):
        return node
    if not all(_fits(2**place, type_) for run in runs for place in run if place < width):
        return node
    first: list[Node] = []
    is_repeated = len(runs) > 1 or node.op != "&"
    if is_repeated and not isinstance(operand, tree.Name | nodes.Temporary):
        kept = context.temporary("bits", like=operand)
        first, operand = [nodes.assign(kept, operand)], kept
    result = _kept_bits(operand, runs, width, context)
    if node.op == "|":
        result = operation(operation(operand, "-", result), "+", _literal(mask, context))
    elif node.op == "^":
        total = operation(operand, "+", _literal(mask, context))
        result = operation(total, "-", operation(result, "*", number(2)))
    return tree.Sequence(nodes.block(*first), result) if first else result


def _kept_bits(
    operand: Expression, runs: list[tuple[int, int]], width: int, context: Context
) -> Expression:
    """The sum of `x / 2**start % 2**length * 2**start`, for each run of ones in a mask."""
    total: Expression | None = None
    for start, stop in runs:
        part = operand
        if start > 0:
            part = operation(part, "/", _literal(2**start, context))
        if stop < width:
            part = operation(part, "%", _literal(2 ** (stop - start), context))
        if start > 0:
            part = operation(part, "*", _literal(2**start, context))
        total = part if total is None else operation(total, "+", part)
    return total or operation(operand, "*", number(0))


def _fits(literal: int, type_: CType) -> bool:
    """Whether an operation with this literal keeps the type of its other operand."""
    return type_.is_word or literal <= (types.LONG if type_.bits == 64 else types.INT).range[1]


def _literal(value: int, context: Context) -> Expression:
    return nodes.Number(sym.INTEGER, context.digits(value))
