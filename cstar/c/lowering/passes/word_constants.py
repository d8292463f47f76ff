"""A new constant of type `uint64_t` does without its cast wherever an `int` is as good.

Before:
    p = malloc((uint64_t) 8 * 10); a = -(uint64_t) 8 / 2;
After:
    p = malloc(8 * 10); a = -(uint64_t) 8 / 2;

No WordConstant is left: each is a number, with or without a cast.

Needs: each temporary has its final type.
"""

from cstar.c.lowering import nodes
from cstar.c.lowering.context import Context
from cstar.c.lowering.nodes import Number, WordConstant
from cstar.c.semantics import formats, types
from cstar.c.syntax import sym, tree
from cstar.c.syntax.tree import Block, Expression, Node


def lower_word_constants(root: Block, context: Context) -> Block:
    """The tree with a number for each WordConstant."""

    def visit(node: Node, may_be_int: bool) -> Node:
        """`may_be_int` says whether the node's parent would do the same with an `int`."""
        if isinstance(node, WordConstant):
            return _literal(node, context, may_be_int=may_be_int)
        if nodes.is_finished(node) or node.is_written:
            return node
        return node.map_children(
            lambda child: visit(child, takes_an_int(node, child, context, may_be_int=may_be_int))
        )

    return nodes.as_block(visit(root, may_be_int=True))


def _literal(node: WordConstant, context: Context, *, may_be_int: bool) -> Expression:
    """A number that computes as a `uint64_t` does."""
    literal = Number(sym.INTEGER, context.digits(node.value), node.label)
    if may_be_int or node.value >= 2**63:
        return literal
    return tree.Cast(context.word_type, literal)


def takes_an_int(parent: Node, child: Node, context: Context, *, may_be_int: bool) -> bool:
    """Whether a parent computes the same if its child, a `uint64_t`, becomes an `int`.

    `may_be_int` says whether the parent itself may become one.
    """
    match parent:
        case tree.Parentheses():
            return may_be_int
        case tree.Call(callee):  # a parameter converts it, but `printf` has none
            function = context.names.binding_of(callee)
            signature = function.declarator.signature if function else None
            is_variadic = signature is not None and signature.is_variadic
            return not is_variadic and formats.format_argument(parent) is None
        case tree.Unary():  # `-8` is not `-(uint64_t) 8`
            return False
        case tree.Binary(op, _, right) if op in tree.SHIFTS:
            return child is right
        case tree.Binary(op, left, right):
            other = left if child is right else right
            type_ = context.type_of(other)
            if context.names.value_of(other) is None:  # as in `n * 8`, where `n` sets the type
                return type_.is_word or type_.pointee is not None
            # Two constants: `8 * 10` is the same in both types, but `8 - 10` is not.
            whole = context.names.value_of(parent)
            is_small = whole is not None and whole <= types.INT.range[1]
            is_exact = op in ("+", "*", "/") and context.ranges.is_natural(other)
            return may_be_int and is_small and is_exact
    return True
