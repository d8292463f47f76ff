"""Declarations move to the top of their block, and their values stay behind as assignments.

Before:
    { a++; uint64_t b = a, *q; }
After:
    { uint64_t b, *q; a++; b = a; }

The block at whose top a declaration may stand is its *home*. homes.py has found those, and only a
declaration that has one is open. None is left: each is now a Declared, which is mere text. One
whose home is outside the tree stands at the top of the tree.
"""

from cstar.c.constructs import Construct
from cstar.c.lowering import nodes
from cstar.c.lowering.context import Context
from cstar.c.lowering.homes import leading
from cstar.c.lowering.nodes import Declared
from cstar.c.syntax import tree
from cstar.c.syntax.comments import without_comments
from cstar.c.syntax.tree import Block, Node


def lower_declarations(root: Block, context: Context) -> Block:
    """The tree with each open declaration at the top of its home."""
    homes = context.function(root).homes.block_of
    moving: list[Declared] = []

    def rewrite(node: Node) -> Node:
        if isinstance(node, tree.Declaration):
            moving.extend(_without_values(node, homes[node.original], context))
            return nodes.block(*_assignments(node, context))
        if isinstance(node, Block) and node.has_braces:
            arriving = [one for one in moving if one.home is node.original]
            moving[:] = [one for one in moving if one.home is not node.original]
            return _with_declarations(node, arriving, context)
        return node

    body = nodes.transform(root, rewrite)
    return nodes.with_items(body, [*moving, *body.items])


def _assignments(node: tree.Declaration, context: Context) -> list[Node]:
    return [nodes.assign(variable_of(d, context), d.value) for d in node.declarators if d.value]


def variable_of(declarator: tree.Declarator, context: Context) -> tree.Name:
    """A new use of what a declarator declares."""
    name, binding = tree.Name(declarator.name), context.names.declared[declarator.original]
    context.names.used[name], context.names.types[name] = binding, binding.type
    return name


def _without_values(node: tree.Declaration, home: Node, context: Context) -> list[Declared]:
    def text(first: int, last: int) -> str:
        return " ".join(without_comments(context.file.text((first, last))).split())

    first, *others = node.original.declarators
    parts = [text(node.first, first.end_of_name)]
    parts += [text(other.first, other.end_of_name) for other in others]
    names = tuple(declarator.name for declarator in node.declarators)
    if context.has(Construct.SEVERAL_NAMES):
        return [Declared(", ".join(parts) + ";", names, home=home)]
    type_ = text(node.first, node.specifiers.last)
    parts[1:] = [f"{type_} {part}" for part in parts[1:]]
    return [
        Declared(f"{part};", (name,), home=home) for part, name in zip(parts, names, strict=True)
    ]


def _with_declarations(block: Block, arriving: list[Declared], context: Context) -> Block:
    """They go after the declarations that the block has, and after the comment on that line."""
    if not arriving:
        return block
    staying = leading(context.file, block.original)
    at = block.items.index(staying[-1]) + 1 if staying else 0
    while at < len(block.items) and nodes.is_remark(block.items[at]):
        at += 1
    distinct = {one.text: one for one in arriving}
    return block.copy(items=[*block.items[:at], *distinct.values(), *block.items[at:]])
