"""The nodes that only the passes make, short ways to make the others, and how a pass walks a tree.

In a tree that is being lowered, every `if` has two blocks and every loop has one, with or without
braces. A statement that `is_written` needs no change, and no pass looks inside it.
"""

from collections.abc import Callable
from dataclasses import field
from typing import Any

from cstar.c.syntax import sym, tree
from cstar.c.syntax.tree import Block, Comment, Expression, Node


class CannotLowerError(Exception):
    """No rewrite is known to keep the meaning."""


class Pinned(Expression):
    """An expression that may be moved whole, but not changed. See pins.py."""

    inner: Expression


class Temporary(Expression):
    """A new variable: the same node at each of its uses. The last pass names it after its stem."""

    stem: str


class Number(tree.Literal):
    """A new number. Its `label` is what the author wrote, which a comment keeps."""

    label: str = ""


class WordConstant(Expression):
    """A new number of type `uint64_t`, which needs a cast wherever an `int` would not do."""

    value: int


class Declared(Node):
    """A declaration without values, as text, and the block at whose top it belongs."""

    text: str
    names: tuple[str, ...]
    home: Node = field(kw_only=True)  # which makes it no child of this node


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


def names_declared_in(body: Block) -> set[str]:
    """The variables that end with a block."""
    names: set[str] = set()
    for item in body.items:
        if isinstance(item, Declared):
            names.update(item.names)
        elif isinstance(item, tree.Declaration):
            names.update(declarator.name for declarator in item.declarators)
    return names


def has_declarations(body: Block) -> bool:
    """Whether a block needs its braces as a scope."""
    return any(isinstance(item, Declared | tree.Declaration) for item in body.items)


def split_remark(items: list[Node]) -> tuple[list[Node], list[Node]]:
    """The comment that ends the line before some items, if there is one, and the other items."""
    if items and isinstance(items[0], Comment) and items[0].is_trailing:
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


def transform(root: Any, rewrite: Callable[[Node], Node]) -> Any:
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

    return visit(root)
