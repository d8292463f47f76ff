"""Parentheses, braces and comments are left only where they are needed, and no `if` is empty.

Before:
    if (a < 1) { } else a = (a) + **p;
After:
    if (a >= 1) a = (a) + *(*p);

The parentheses that the author wrote stay, unless a pass has left a mere operand in them. A
comment from inside a statement has a *spare* copy above it, which goes if the statement still
prints the comment.
"""

from cstar.c.constructs import Construct
from cstar.c.file import within
from cstar.c.forms import has_misplaced_operand
from cstar.c.lowering import nodes
from cstar.c.lowering.context import Context
from cstar.c.lowering.negation import negated
from cstar.c.lowering.printer import PREFIX, priority
from cstar.c.syntax import queries, tree
from cstar.c.syntax.tree import Block, Comment, Expression, Node


def tidy(root: Block, context: Context) -> Block:
    """The tree as a person would write it."""
    printed = context.style.printed_comments(root)

    def rewrite(node: Node) -> Node:
        match node:
            case Comment(is_spare=True) if within(printed, (node.start, node.start)):
                return nodes.block()
            case tree.Parentheses(inner) if not node.is_written and priority(inner) >= PREFIX:
                return inner
            case tree.Unary("*" | "-") | tree.Cast():
                return _with_parentheses(node, context, is_assigned=False)
            case tree.Assignment(_, tree.Unary("*") as target):
                return node.copy(target=_with_parentheses(target, context, is_assigned=True))
            case tree.Binary() if queries.is_comparison(node):
                return node.map_children(_apart_if_comparison)
            case tree.If():
                return _turned_if_empty(node, context)
            case Block():
                return _without_inner_braces(node, context)
        return node

    return nodes.transform(root, rewrite)


def _with_parentheses(node: tree.Unary | tree.Cast, context: Context, *, is_assigned: bool) -> Node:
    if has_misplaced_operand(context.file.dialect, node, is_assigned=is_assigned):
        return node.copy(operand=tree.Parentheses(node.operand))
    return node


def _apart_if_comparison(operand: Expression) -> Expression:
    return tree.Parentheses(operand) if queries.is_comparison(operand) else operand


def _turned_if_empty(node: tree.If, context: Context) -> Node:
    then, otherwise = nodes.as_block(node.then), nodes.as_block(node.otherwise)
    if nodes.statements_of(then) or not nodes.statements_of(otherwise):
        return node
    opposite = negated(node.test, context)
    if opposite is None:
        return node
    body = otherwise.copy(items=[*then.items, *otherwise.items])
    return tree.If(opposite.map_children(_apart_if_comparison), body, nodes.block())


def _without_inner_braces(node: Block, context: Context) -> Block:
    """A block needs no second pair, and the dialect may have no block as a statement."""
    is_new = node.parent is None  # a pass has made it, and not copied it
    match node.items:
        case [Block() as only] if is_new and not only.is_written:
            node = only
    if context.has(Construct.BARE_BLOCK):
        return node
    items = [item.copy(has_braces=False) if _is_bare(item) else item for item in node.items]
    return nodes.with_items(node, items)


def _is_bare(node: Node) -> bool:
    return isinstance(node, Block) and not node.is_written and not nodes.has_declarations(node)
