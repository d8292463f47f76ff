"""Runs the passes on a tree, once it has set aside the constructs that the dialect has.

The passes remove every `&&`, `?:`, `++` and the like, since they must know the order of
evaluation. One that the dialect has is hidden from them as Pinned, unless an error in it
needs them.
"""

from contextlib import suppress

from cstar.c.lowering import nodes, passes
from cstar.c.lowering.context import Context
from cstar.c.lowering.nodes import CannotLowerError
from cstar.c.syntax import queries, tree
from cstar.c.syntax.tree import Block, Expression, Node


def lower(root: Block, context: Context) -> Block:
    """A prepared tree, in the dialect as far as that can be done. Raises CannotLowerError."""
    return passes.run_all(nodes.as_block(_with_pins(root, context)), context)


def lower_alone(statement: Node, part: Expression, context: Context) -> list[Node]:
    """A new statement that holds a written expression, lowered as if it stood where that does."""
    if context.pins.is_pinned(part) or context.pins.shares_a_macro(part):
        return []
    root = nodes.block(statement).copy(parent=part.parent, first=part.first)
    with suppress(CannotLowerError, RecursionError):
        return lower(root, context).items
    return []


def lower_test(test: Expression, holder: Node, context: Context) -> Expression | None:
    """One comparison that can take the place of a test, with no statement before it."""
    # A marker for the body. If it comes back alone, the passes have added no statement.
    call = tree.Call(tree.Name("body"), [])
    body = tree.Simple(call)
    if isinstance(holder, tree.If):
        alone: Node = tree.If(test, nodes.block(body), nodes.block())
    else:
        alone = tree.While(test, nodes.block(body))
    match lower_alone(alone, test, context):
        case [tree.If(new, Block([only]), Block([])) | tree.While(new, Block([only]))]:
            return new if only.children() == [call] else None
    return None


def _with_pins(node: Node, context: Context) -> Node:
    if nodes.is_finished(node):
        return node
    if isinstance(node, Expression) and _orders_evaluation(node) and context.has_form(node):
        if not context.has_error(node):
            return context.pinned(node)
        if queries.is_logical(node) and (mended := _with_mended_operands(node, context)):
            return context.pinned(mended)
    return node.map_children(lambda child: _with_pins(child, context))


def _orders_evaluation(node: Expression) -> bool:
    """Whether this is a written construct that the passes replace with statements."""
    if not node.is_written:
        return False
    if isinstance(node, tree.Assignment):
        return node.op != "=" or not queries.is_dropped(node)
    is_choice = queries.is_logical(node) or isinstance(node, tree.Conditional)
    return is_choice or isinstance(node, tree.Step) or queries.is_operation(node, ",")


def _with_mended_operands(node: Expression, context: Context) -> Expression | None:
    """A logical operation, if each of its operands can be mended where it stands."""
    mended: dict[Node, Node] = {}
    for operand in node.children():
        assert isinstance(operand, Expression)
        new = lower_test(operand, node, context) if context.has_error(operand) else operand
        if new is None:
            return None
        mended[operand] = new
    return node.map_children(mended.__getitem__)
