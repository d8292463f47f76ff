"""Where the dialect has `for`, a loop that was one gets its header back.

Before:
    a = 0; while (a < 9) { f(a); a = a + 1; }
After:
    for (a = 0; a < 9; a = a + 1) { f(a); }

A loop stays a `while` if no simple statement stands before it, or none ends its body: a `break`
has then become a flag, or the like.

Needs: no jump is left in the loop, so every turn ends with the last statement of its body.
"""

from cstar.c.lowering import nodes
from cstar.c.lowering.context import Context
from cstar.c.lowering.nodes import FormerFor
from cstar.c.syntax import tree
from cstar.c.syntax.tree import Block, Node


def restore_for_loops(root: Block, context: Context) -> Block:
    """The tree with a `for` for each former one that the dialect can have."""

    def rewrite(node: Node) -> Node:
        if not isinstance(node, Block):
            return node
        items: list[Node] = []
        for item in node.items:
            if (
                isinstance(item, FormerFor)
                and items
                and (loop := _as_for(items[-1], item, context))
            ):
                items[-1] = loop
            else:
                items.append(item)
        return node if items == node.items else node.copy(items=items)

    return nodes.transform(root, rewrite)


def _as_for(start: Node, loop: FormerFor, context: Context) -> tree.For | None:
    body = nodes.as_block(loop.body)
    match start, body.items:
        case tree.Simple(first), [*turn, tree.Simple(step) as last]:
            restored = tree.For(first, loop.test, step, body.copy(items=turn))
            if context.has_form(restored) and not nodes.would_hide(body, [last]):
                return restored
    return None
