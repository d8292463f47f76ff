"""A sum without needless parentheses."""

from cstar.c.lowering import nodes
from cstar.c.lowering.context import Context
from cstar.c.semantics import types
from cstar.c.syntax import tree
from cstar.c.syntax.tree import Expression


def terms_of(node: Expression) -> list[tuple[str, Expression]]:
    """`a - b + c` as `+ a`, `- b` and `+ c`."""
    terms = []
    while isinstance(node, tree.Binary) and node.op in ("+", "-"):
        terms.append((node.op, node.right))
        node = node.left
    return [("+", node), *reversed(terms)]


def add(left: Expression, right: Expression, context: Context) -> Expression:
    """`left + (a - b)`, as `left + a - b` if that computes the same in 64 bits."""
    terms = terms_of(right)
    type_ = context.type_of(left)
    others = [types.promoted(context.type_of(term)) for _, term in terms]
    if not (type_.is_word or type_.pointee) or not all(o.is_word or o.is_signed for o in others):
        return nodes.operation(left, "+", right)
    for op, term in terms:
        left = nodes.operation(left, op, term)
    return left
