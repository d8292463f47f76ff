"""Every loop becomes one that only `break` ends, so that its test is an `if` like any other.

Before:
    for (a = 0; a < 9; a++) { if (a == 1) continue; f(a); }
After:
    a = 0;
    while (1 == 1) {
      if (a < 9) { } else { break; }
      if (a == 1) goto next; f(a); next: ; a++;
    }

No `for`, no `do` and no `continue` is left. The jumps pass gives a loop its test back.
"""

from cstar.c.lowering import nodes
from cstar.c.lowering.context import Context
from cstar.c.lowering.nodes import Exit, FormerFor
from cstar.c.syntax import queries, tree
from cstar.c.syntax.tree import Block, Expression, Node

Loop = tree.While | tree.Do | tree.For


def lower_loops(root: Block, context: Context) -> Block:
    """The tree with each open loop as a `while (1 == 1)`."""
    exits: dict[Node, list[Exit]] = {}  # for each loop, the labels that its jumps aim at

    def aim_at(loop: Node, label: Exit) -> tree.Jump:
        exits.setdefault(loop, []).append(label)
        return tree.Jump("goto", label.word)

    def rewrite(node: Node) -> Node:
        if isinstance(node, tree.Jump) and isinstance(loop := queries.target_of(node), Loop):
            if node.word == "continue" or _runs_once(loop, context):
                return aim_at(loop, Exit(f"next_{loop.first}", flag="proceed"))
        elif isinstance(node, Loop):
            return _as_while(node, exits.get(node.original, [])[:1], context)
        return node

    return nodes.transform(root, rewrite)


def _truth(loop: Loop, context: Context) -> int | None:
    """The value of the test, if it is a constant."""
    return 1 if loop.test is None else context.constant(loop.test)


def _runs_once(loop: Loop, context: Context) -> bool:
    """In `do { ... } while (0);`, `break` does what `continue` does."""
    written = loop.original
    is_pinned = written.test is not None and context.pins.is_pinned(written.test)
    return isinstance(written, tree.Do) and not is_pinned and _truth(written, context) == 0


def _as_while(loop: Loop, labels: list[Exit], context: Context) -> Node:
    body = nodes.as_block(loop.body)
    if _runs_once(loop, context):
        has_scope = nodes.has_declarations(body)
        return nodes.block(body.copy(has_braces=has_scope), *labels)
    check: list[Node] = []
    if loop.test is not None and not _truth(loop, context):
        check = [tree.If(loop.test, nodes.block(), nodes.block(tree.Jump("break", "")))]
    if isinstance(loop, tree.Do):
        return _forever([], body, labels, check)
    if isinstance(loop, tree.While):
        return _forever(check, body, labels, [])
    forever = _forever(check, body, labels, _as_items(loop.step))
    if loop.start and loop.test and loop.step:
        forever = FormerFor(forever.test, forever.body)
    return nodes.block(*_as_items(loop.start), forever)


def _as_items(part: Node | None) -> list[Node]:
    """The first or the last part of a `for`."""
    if part is None:
        return []
    return [tree.Simple(part) if isinstance(part, Expression) else part]


def _forever(head: list[Node], body: Block, labels: list[Exit], tail: list[Node]) -> tree.While:
    """A loop on a body that has other statements before and after it."""
    if queries.leaves(body) and not labels:
        tail = []
    if nodes.would_hide(body, [*head, *tail]):
        body = Block([body])
    remark, items = nodes.split_remark(body.items)
    declarations, statements = nodes.split_declarations(items)
    items = [*remark, *declarations, *head, *statements, *labels, *tail]
    return tree.While(nodes.always(), body.copy(items=items))
