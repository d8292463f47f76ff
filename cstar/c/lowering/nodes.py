"""The nodes that only the passes make, short ways to make the others, and how a pass walks a tree.

A node `is_written` if it comes from the parser; a copy of it is not, and `original` leads back to
it. prepare.py *opens* each statement that must change, by copying it. So a written statement is
finished, while an expression may be rewritten wherever it stands in an open one. An open `if` has
two blocks and an open loop has one, with or without braces.
"""

from collections.abc import Callable
from dataclasses import KW_ONLY
from typing import Any, Self

from cstar.c.syntax import sym, tree
from cstar.c.syntax.tree import Block, Comment, Expression, Node


class CannotLowerError(Exception):
    """No rewrite is known to keep the meaning."""


class Pinned(Expression):
    """An expression that may be moved whole, but not changed. See pins.py."""

    inner: Expression

    def map_children(self, change: Callable[[Any], Node]) -> Self:
        """No walk that changes a tree gets inside."""
        return self


class Temporary(Expression):
    """A new variable: the same node at each of its uses. The last pass names it after its stem."""

    stem: str


class Number(tree.Literal):
    """A new number. Its `label` is what the author wrote, which a comment keeps."""

    label: str = ""


class WordConstant(Expression):
    """A new number of type `uint64_t`, which needs a cast wherever an `int` would not do."""

    value: int
    label: str = ""


class Declared(Node):
    """A declaration without values, as text, and the block at whose top it belongs."""

    text: str
    names: tuple[str, ...]
    _: KW_ONLY  # so that the home is no child of this node
    home: Node


class FormerFor(tree.While):
    """A loop that was written as a `for`, with all three parts in its header."""


class Exit(Node):
    """A new label, at which new `goto`s aim from above. `flag` is the stem of a name for it."""

    word: str
    flag: str


def number(value: int, label: str = "") -> Expression:
    """A decimal number, under a minus sign if it needs one."""
    literal = Number(sym.INTEGER, str(abs(value)), label)
    return literal if value >= 0 else tree.Unary("-", literal)


def operation(left: Expression, op: str, right: Expression) -> tree.Binary:
    """`left op right`"""
    return tree.Binary(op, left, right, at=0)


def is_set(value: Expression) -> tree.Binary:
    """`value != 0`"""
    return operation(value, "!=", number(0))


def always() -> tree.Binary:
    """`1 == 1`"""
    return operation(number(1), "==", number(1))


def assign(target: Expression, value: Expression) -> tree.Simple:
    """`target = value;`"""
    return tree.Simple(tree.Assignment("=", target, value, at=0))


def block(*items: Node) -> Block:
    """Some statements, with braces only if they turn out to need them."""
    return with_items(Block([], has_braces=False), list(items))


def with_items(original: Block, items: list[Node]) -> Block:
    """A block with other items. Those that are blocks without braces give it theirs."""
    flat: list[Node] = []
    for item in items:
        if isinstance(item, Block) and not item.has_braces and not item.is_written:
            flat += item.items
        else:
            flat.append(item)
    return original.copy(items=flat)


def as_block(node: Node | None) -> Block:
    """What an `if` or a loop governs."""
    assert isinstance(node, Block)
    return node


def statements_of(node: Node | None) -> list[Node]:
    """The items of a block that are not comments."""
    return [item for item in as_block(node).items if not isinstance(item, Comment)]


def would_hide(body: Block, others: list[Node]) -> bool:
    """Whether a block declares a name that some other nodes use, so that they cannot go in it."""
    names: set[str] = set()
    for item in body.items:
        if isinstance(item, Declared):
            names.update(item.names)
        elif isinstance(item, tree.Declaration):
            names.update(declarator.name for declarator in item.declarators)
    used = (part.text for node in others for part in node.walk() if isinstance(part, tree.Name))
    return bool(names) and not names.isdisjoint(used)


def has_declarations(body: Block) -> bool:
    """Whether a block needs its braces as a scope."""
    return any(isinstance(item, Declared | tree.Declaration) for item in body.items)


def is_remark(node: Node) -> bool:
    """Whether this is a comment that ends the line of what comes before it."""
    return isinstance(node, Comment) and node.is_trailing


def split_remark(items: list[Node]) -> tuple[list[Node], list[Node]]:
    """The comment that ends the line before some items, if there is one, and the other items."""
    if items and is_remark(items[0]):
        return items[:1], items[1:]
    return [], items


def split_declarations(items: list[Node]) -> tuple[list[Node], list[Node]]:
    """The declarations that open some items, with the comments among them, and the other items."""
    stop = 0
    for index, item in enumerate(items):
        if isinstance(item, Declared) or is_plain_declaration(item):
            stop = index + 1
        elif not isinstance(item, Comment):
            break
    remark, others = split_remark(items[stop:]) if stop else ([], items)
    return [*items[:stop], *remark], others


def is_plain_declaration(node: Node) -> bool:
    """Whether this is a written declaration that computes nothing."""
    if not isinstance(node, tree.Declaration):
        return False
    if any(declarator.value or declarator.signature for declarator in node.declarators):
        return False
    return not has_computed_length(node)


def has_computed_length(node: tree.Declaration) -> bool:
    """Whether it declares an array whose length has a name in it."""
    layers = [layer for declarator in node.declarators for layer in declarator.layers]
    return any(isinstance(part, tree.Name) for layer in layers for part in layer.walk())


def is_finished(node: Node) -> bool:
    """Whether the passes leave a node, and all that it holds, as it is."""
    if isinstance(node, Expression):
        return isinstance(node, Pinned | tree.TypeName)
    return node.is_written


def transform(root: Block, rewrite: Callable[[Node], Node]) -> Block:
    """A tree with `rewrite(node)` in the place of each node, the children before their parent.

    To make several statements of one, or none, `rewrite` gives a block without braces.
    """

    def visit(node: Node) -> Node:
        if is_finished(node):
            return node
        if isinstance(node, tree.SizeOf):  # its operand is never evaluated
            return rewrite(node)
        new = node.map_children(visit)
        if isinstance(new, Block) and new is not node:
            new = with_items(new, new.items)
        return rewrite(new)

    return as_block(visit(root))
