"""Classes to derive a stage from, in the manner of Python's `ast`."""

import sys
import warnings
from collections.abc import Iterable
from typing import Any

from cstar.ast.base import POSITIONS, Node, children, extras, unchecked_copy
from cstar.ast.method_names import misspelt_methods
from cstar.ast.nodes import Block, Expression, Function, Program, Statement
from cstar.limits import deep_recursion

# Whether each dialect takes a block as one of the statements of another.
_HAS_BARE_BLOCKS = {"tp": True, "selfie": False}


class Visitor:
    """`visit` calls `visit_While` for a While, and so on, or else `generic_visit`."""

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        for name in misspelt_methods(cls):
            message = f"`visit` will never call {cls.__name__}.{name}: no node has that kind"
            warnings.warn(message, stacklevel=2)

    def visit(self, node: Node) -> Any:
        """Visit a node. Python's recursion limit is raised meanwhile, to suit any tree."""
        if not hasattr(node, "kind"):
            raise TypeError(f"`visit` takes one node, not a {type(node).__name__}")
        method = getattr(self, "visit_" + node.kind, self.generic_visit)
        with deep_recursion:
            return method(node)

    def generic_visit(self, node: Node) -> Any:
        """Visit the children, in source order."""
        for child in children(node):
            self.visit(child)


class Transformer(Visitor):
    """Each method returns what takes the node's place: a node, a list of them, or None."""

    def visit(self, node: Node) -> Any:
        """Transform a node. A whole program is left with no block that its dialect lacks."""
        new = super().visit(node)
        if isinstance(new, set | frozenset) and len(new) > 1:
            message = f"{type(self).__name__} gave a set, which has no order: give a list"
            warnings.warn(message, stacklevel=_levels_to_the_stage())
        if isinstance(new, Program) and not _HAS_BARE_BLOCKS[new.dialect]:
            return _BlockSplicer().visit(new)
        return new

    def generic_visit(self, node: Node) -> Any:
        """The node with its children transformed: itself if none changed, else a checked copy."""
        changes: dict[str, object] = {}
        for name in node.__match_args__:
            old = getattr(node, name)
            if isinstance(old, Node):
                if (new := self.visit(old)) is not old:
                    changes[name] = self._as_one_child(node, name, new)
            elif isinstance(old, tuple | list):
                items = self._transformed_items(node, old)
                if list(map(id, items)) != list(map(id, old)):
                    changes[name] = items
        if not changes:
            return node
        own = {name: getattr(node, name) for name in type(node).model_fields}
        try:
            copy = node.model_validate({**own, **extras(node), **changes}, by_name=True)
        except ValueError as error:
            place = f" of line {node.line}" if node.line else ""
            error.add_note(f"{type(self).__name__} has put that in the {node.kind}{place}")
            raise
        for name, value in (node.__pydantic_private__ or {}).items():
            setattr(copy, name, value)
        return copy

    def _transformed_items(self, parent: Node, sequence: Iterable[object]) -> list[object]:
        items: list[object] = []
        for item in sequence:
            if not isinstance(item, Node):
                items.append(item)
                continue
            new = self.visit(item)
            if isinstance(new, Node):
                items.append(new)
            elif new:
                items += new
            elif new is None and isinstance(item, Expression):
                self._warn_of_drop(item, parent)
        return items

    def _as_one_child(self, parent: Node, name: str, new: Any) -> Any:
        """What a method has returned, made to suit a field that holds one node.

        field               None                        []          [a, b]
        an expression       None, and a warning         None        refused by pydantic
        an `else`           None                        None        { a b }
        a function's body   None if it was a block      { }         { a b }
        any other body      { }                         { }         { a b }
        """
        old = getattr(parent, name)
        if isinstance(new, Node):
            return new
        if isinstance(old, Expression):
            if new is None:
                self._warn_of_drop(old, parent)
            return None if new == [] else new
        if not isinstance(old, Statement):
            return new
        statements = tuple(new or ())
        if isinstance(parent, Function):
            # Dropping the block leaves a prototype. Dropping a lone statement does not.
            is_dropped = new is None and isinstance(old, Block)
        else:
            is_dropped = not statements and not type(parent).model_fields[name].is_required()
        if is_dropped:
            return None
        return Block(statements=statements, **{field: getattr(old, field) for field in POSITIONS})

    def _warn_of_drop(self, expression: Node, parent: Node) -> None:
        message = (
            f"{type(self).__name__} gave None for a node of kind {expression.kind}, which drops it "
            f"from its {parent.kind}: `visit_{expression.kind}` may lack a `return`. "
            "To drop an expression on purpose, return []"
        )
        warnings.warn(message, stacklevel=_levels_to_the_stage())


class _BlockSplicer(Transformer):
    """Puts the statements of each bare block in its place, unless it has variables of its own."""

    def visit(self, node: Node) -> Any:
        return node if isinstance(node, Expression) else Visitor.visit(self, node)

    def visit_Block(self, node: Block) -> Block:
        block: Block = self.generic_visit(node)
        if not any(map(_is_plain_block, block.statements)):
            return block
        statements: list[Node] = []
        for statement in block.statements:
            statements += children(statement) if _is_plain_block(statement) else [statement]
        return unchecked_copy(block, statements=tuple(statements))


def _is_plain_block(node: Statement) -> bool:
    return isinstance(node, Block) and not node.declarations


def _levels_to_the_stage() -> int:
    """The `stacklevel` at which a warning points at the nearest caller outside this file."""
    level = 1
    while sys._getframe(level).f_globals is globals():
        level += 1
    return level
