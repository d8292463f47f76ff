"""The opposite of a condition."""

from cstar import operators
from cstar.c.lowering import nodes
from cstar.c.lowering.context import Context
from cstar.c.syntax import queries, tree
from cstar.c.syntax.tree import Expression


def negated(test: Expression, context: Context) -> Expression | None:
    """A condition that holds just when this one does not, and does not start with `!`."""
    test = queries.bare(test)
    match test:
        case nodes.Pinned() | tree.Sequence():
            return None
        case tree.Unary("!", operand):
            return operand
        case tree.Binary("&&" | "||" as op, left, right):
            other = "||" if op == "&&" else "&&"
            return nodes.operation(tree.Unary("!", left), other, tree.Unary("!", right))
        case tree.Binary(op, left, right) if op in tree.OPPOSITES:
            if op in operators.ORDERINGS and (
                _may_be_nan(left, context) or _may_be_nan(right, context)
            ):
                return None  # `a < b` and `a >= b` are then both false
            if op == ">" and context.constant(right) == 0 and context.ranges.is_natural(left):
                return nodes.operation(left, "==", right)
            return nodes.operation(left, tree.OPPOSITES[op], right)
    return nodes.operation(test, "==", nodes.number(0))


def _may_be_nan(node: Expression, context: Context) -> bool:
    return context.type_of(node).kind in ("float", "unknown") and context.may_have_floats
