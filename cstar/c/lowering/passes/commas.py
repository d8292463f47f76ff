"""Where a value is dropped, only the calls and the assignments in it are kept, as statements.

Before:
    a > 1 && f(a), (void) a++; a = (f(1), 2);
After:
    if (a > 1) f(a); a++; a = ({ f(1); 2; });

No comma operator is left, and no empty statement. Every other statement calls or assigns.

Needs: the only open loops are `while (1 == 1)`, so an expression stands in a simple statement, a
`return` or an `if`.
"""

from cstar.c.lowering import nodes
from cstar.c.lowering.context import Context
from cstar.c.lowering.nodes import Pinned
from cstar.c.syntax import queries, tree
from cstar.c.syntax.tree import Block, Expression, Node


def lower_commas(root: Block, context: Context) -> Block:
    """The tree with no value that is dropped, but that of a call."""

    def rewrite(node: Node) -> Node:
        match node:
            case tree.Binary(",", left, right):
                return tree.Sequence(_perform(left, context), right)
            case tree.Binary(op) if op not in ("&&", "||"):
                return _commas_first(node)
            case tree.Simple(None):
                return nodes.block()
            case tree.Simple(Expression() as expression):
                return _perform(expression, context)
        return node

    return nodes.transform(root, rewrite)


def _commas_first(node: tree.Binary) -> Expression:
    """C leaves the order of `a + (f(), b)` open, and gcc makes it `(f(), a + b)`."""
    statements: list[Node] = []

    def operand(child: Expression) -> Expression:
        while isinstance(inner := queries.bare(child), tree.Sequence):
            statements.append(inner.statements)
            child = inner.value
        return child

    new = node.map_children(operand)
    return tree.Sequence(nodes.block(*statements), new) if statements else node


def _perform(node: Expression, context: Context) -> Block:
    """The statements that do what an expression does."""
    node = queries.bare(node)
    if isinstance(node, Pinned | tree.Call | tree.Assignment | tree.Step):
        return nodes.block(tree.Simple(node))
    if not context.effects.of(node).changes_anything:
        return nodes.block()
    match node:
        case tree.Sequence(statements, value):
            return nodes.block(statements, _perform(value, context))
        case tree.Binary("&&", left, right):
            return _choose(left, _perform(right, context), nodes.block(), context)
        case tree.Binary("||", left, right):
            return _choose(left, nodes.block(), _perform(right, context), context)
        case tree.Conditional(test, then, otherwise):
            return _choose(test, _perform(then, context), _perform(otherwise, context), context)
    operands = [part for part in node.children() if isinstance(part, Expression)]
    return nodes.block(*[_perform(operand, context) for operand in operands])


def _choose(test: Expression, then: Block, otherwise: Block, context: Context) -> Block:
    if not then.items and not otherwise.items:
        return _perform(test, context)
    return nodes.block(tree.If(test, then, otherwise))
