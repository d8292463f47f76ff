"""An index becomes a sum of a pointer, as C defines it.

Before:
    p[a + 1] = p[0]; f(&p[a]);
After:
    *(p + a + 1) = *p; f(p + a);

No `&` is left before a `*`, and no `[]` but those of an array of arrays: its own fix needs them.
"""

from cstar.c.lowering import nodes
from cstar.c.lowering.context import Context
from cstar.c.lowering.sums import add
from cstar.c.syntax import queries, tree
from cstar.c.syntax.tree import Block, Expression, Node


def lower_indexing(root: Block, context: Context) -> Block:
    """The tree with pointer sums for its indices."""

    def rewrite(node: Node) -> Node:
        match node:
            case tree.Index() | tree.Unary("&") if context.has_form(node):
                return node
            case tree.Index(base) if _is_row(node, context) or _is_row(base, context):
                return node
            case tree.Index(base, index) if context.constant(index) == 0:
                return tree.Unary("*", base)
            case tree.Index(base, index):
                return tree.Unary("*", add(base, index, context))
            case tree.Unary("&", operand):
                inner = queries.bare(operand)
                if isinstance(inner, tree.Unary) and inner.op == "*":
                    return inner.operand
        return node

    return nodes.transform(root, rewrite)


def _is_row(node: Expression, context: Context) -> bool:
    return isinstance(node, tree.Index) and context.type_of(node).kind == "array"
