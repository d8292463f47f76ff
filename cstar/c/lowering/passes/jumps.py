"""What a jump skips goes under an `if`, and a loop gets a test again.

Before:
    while (1 == 1) {
      if (a < 9) { } else { break; }
      if (a == 1) goto next; f(a); next: ; a = a + 1;
    }
After:
    while (a < 9) { if (a == 1) { } else { f(a); } a = a + 1; }

No new `goto` is left, and no `break`. Where the shape of the code cannot tell that a jump was
taken, a flag does: it is 1 until then.

Needs: every open loop is `while (1 == 1)`, and every new `goto` aims at a label further down in a
block that holds it.
"""

from cstar.c.lowering import nodes
from cstar.c.lowering.context import Context
from cstar.c.lowering.negation import negated
from cstar.c.lowering.nodes import Exit
from cstar.c.syntax import queries, tree
from cstar.c.syntax.tree import Block, Comment, Expression, Node

_BREAK = ""  # the label of a `break`, which has none: it aims at the end of its loop
_MAX_BEFORE_TEST = 3  # statements that a test needs, which are written before the loop and in it


def lower_jumps(root: Block, context: Context) -> Block:
    """The tree without the jumps that the passes have made."""
    jumps = _Jumps()

    def rewrite(node: Node) -> Node:
        if isinstance(node, tree.While):  # whose test is `1 == 1`
            return _with_test(node, jumps, context) or _with_flag(node, jumps, context)
        while isinstance(node, Block) and any(isinstance(item, Exit) for item in node.items):
            node = _without_first_label(node, jumps, context)
        return node

    return nodes.transform(root, rewrite)


class _Jumps:
    """The labels that the jumps in each statement aim at. A written jump is not ours to remove."""

    def __init__(self) -> None:
        self._known: dict[Node, frozenset[str]] = {}

    def of(self, node: Node) -> frozenset[str]:
        if node.is_written or not isinstance(node, tree.Jump | tree.If | Block):
            return frozenset()
        if node not in self._known:
            found = {node.label} if isinstance(node, tree.Jump) else set()
            for child in node.children():
                found |= self.of(child)
            self._known[node] = frozenset(found)
        return self._known[node]


class _Removal:
    """Removes the jumps to one label, which stands just after the statements that it is given.

    if (a) goto end; f();                 becomes   if (a) { } else f();
    if (a) { if (b) goto end; } f();      becomes   if (a) { if (b) flag = 0; } if (flag != 0) f();
    """

    def __init__(self, label: str, stem: str, jumps: _Jumps, context: Context) -> None:
        self.label, self.jumps, self.context = label, jumps, context
        self.flag = context.variable(stem)
        self.uses_flag = False

    def block(self, block: Block, *, is_watched: bool) -> Block:
        """A block without them. It `is_watched` if something after it tests the flag."""
        items = block.items
        at = next((i for i, item in enumerate(items) if self.label in self.jumps.of(item)), None)
        if at is None:
            return block
        remark, rest = nodes.split_remark(items[at + 1 :])
        changed = self.skipping(items[at], remark, nodes.block(*rest), is_watched)
        return nodes.with_items(block, [*items[:at], *changed])

    def skipping(self, item: Node, remark: list[Node], rest: Block, is_watched: bool) -> list[Node]:
        """A statement that holds a jump, the comment on its line, and what the jump skips."""
        if isinstance(item, tree.Jump):
            cleared = [nodes.assign(self.flag, nodes.number(0))] if is_watched else []
            return [*cleared, *remark, *self.context.style.comments_of(rest.items)]
        if not nodes.statements_of(rest):
            return [self.inside(item, is_watched), *remark, *rest.items]
        if isinstance(item, tree.If):
            then, otherwise = nodes.as_block(item.then), nodes.as_block(item.otherwise)
            if queries.leaves(then):
                arms = _followed_by(then, remark), _followed_by(otherwise, rest.items)
                return [self.inside(tree.If(item.test, *arms), is_watched)]
            if queries.leaves(otherwise):
                arms = _followed_by(then, rest.items), _followed_by(otherwise, remark)
                return [self.inside(tree.If(item.test, *arms), is_watched)]
        self.uses_flag = True
        rest = self.block(rest, is_watched=is_watched)
        guarded = tree.If(nodes.is_set(self.flag), rest, nodes.block())
        return [self.inside(item, is_watched=True), *remark, guarded]

    def inside(self, item: Node, is_watched: bool) -> Node:
        """A block or an `if` without them."""
        if isinstance(item, Block):
            return self.block(item, is_watched=is_watched)
        assert isinstance(item, tree.If)
        then = self.block(nodes.as_block(item.then), is_watched=is_watched)
        otherwise = self.block(nodes.as_block(item.otherwise), is_watched=is_watched)
        return tree.If(item.test, then, otherwise)


def _followed_by(block: Block, items: list[Node]) -> Block:
    """A block and then more items, which its declarations must not reach."""
    if nodes.has_declarations(block) and nodes.statements_of(nodes.block(*items)):
        return nodes.block(block, *items)
    return block.copy(items=[*block.items, *items])


def _without_first_label(block: Block, jumps: _Jumps, context: Context) -> Block:
    at, label = next((i, item) for i, item in enumerate(block.items) if isinstance(item, Exit))
    first = next((i for i in range(at) if label.word in jumps.of(block.items[i])), at)
    removal = _Removal(label.word, label.flag, jumps, context)
    skipped = removal.block(nodes.block(*block.items[first:at]), is_watched=False)
    raised = [nodes.assign(removal.flag, nodes.number(1))] if removal.uses_flag else []
    return nodes.with_items(block, [*block.items[:first], *raised, skipped, *block.items[at + 1 :]])


def _with_flag(loop: tree.While, jumps: _Jumps, context: Context) -> Node:
    """A loop that goes on while a flag is set, which each `break` clears."""
    body = nodes.as_block(loop.body)
    if _BREAK not in jumps.of(body):
        return loop
    removal = _Removal(_BREAK, "looping", jumps, context)
    loop = tree.While(nodes.is_set(removal.flag), removal.block(body, is_watched=True))
    return nodes.block(nodes.assign(removal.flag, nodes.number(1)), loop)


def _with_test(loop: tree.While, jumps: _Jumps, context: Context) -> Node | None:
    """A loop whose only `break` comes first, or after the few statements that its test needs."""
    body = nodes.as_block(loop.body)
    remark, items = nodes.split_remark(body.items)
    declarations, items = nodes.split_declarations(items)
    breaking = [index for index, item in enumerate(items) if _BREAK in jumps.of(item)]
    if len(breaking) != 1 or breaking[0] > _MAX_BEFORE_TEST:
        return None
    first, (check, *rest) = items[: breaking[0]], items[breaking[0] :]
    test = _test_to_go_on(check, context)
    if test is None or not all(_can_be_repeated(item) for item in first):
        return None
    if nodes.would_hide(body, [*first, test]):
        return None
    again = [] if queries.leaves(nodes.block(*rest)) else first
    loop = loop.copy(test=test, body=body.copy(items=[*remark, *declarations, *rest, *again]))
    return nodes.block(*first, loop)


def _test_to_go_on(check: Node, context: Context) -> Expression | None:
    """The test of `if (test) { } else break;`, or the opposite for `if (test) break;`."""
    if isinstance(check, tree.If):
        match nodes.as_block(check.then).items, nodes.as_block(check.otherwise).items:
            case [], [tree.Jump()]:
                return check.test
            case [tree.Jump()], []:
                return negated(check.test, context)
    return None


def _can_be_repeated(item: Node) -> bool:
    """Whether a statement can stand twice: it has no comment, declaration or loop in it."""
    if any(isinstance(part, (Comment, nodes.Declared, *tree.LOOPS)) for part in item.walk()):
        return False
    return isinstance(item, tree.Simple | tree.If) and not item.is_written
