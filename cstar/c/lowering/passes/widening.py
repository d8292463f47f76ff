"""A temporary that C would give a signed or a pointer type gets the dialect's, if nothing can tell.

Before:
    int truth; char *text;
    ... a = truth - 1; ... f(text); ... a = (truth - 1) / 2;
After:
    uint64_t truth; uint64_t *text; int truth2;
    ... a = truth - 1; ... f(text); ... a = (truth2 - 1) / 2;

A word holds a signed value modulo 2⁶⁴, which is all that `+`, `-`, `*` and `==` need. Ordering and
dividing need a value that is never negative. Any other temporary keeps its type from C: the
result is then still right, but it takes the unsafe fix of types to become the dialect's.

Needs: no sequence, and no assignment as a value.
"""

from cstar.c.lowering import nodes
from cstar.c.lowering.context import Context
from cstar.c.lowering.nodes import Temporary
from cstar.c.semantics import types
from cstar.c.syntax import queries, tree
from cstar.c.syntax.tree import Block, Expression, Node

_MODULAR = ("+", "-", "*", "==", "!=", *tree.MASKS)


def widen(root: Block, context: Context) -> Block:
    """The tree with as many temporaries as can be of the dialect's types."""
    temporaries = {node for node in root.walk() if isinstance(node, Temporary)}
    candidates = {one for one in temporaries if _could_be_widened(context.type_of(one))}
    if not candidates:
        return root
    uses = _Uses(candidates, context)
    for node in reversed(list(root.walk())):  # each operand before what uses it
        uses.check(node)
    widened: dict[Node, Node] = {}
    for old in candidates - uses.refused:
        type_ = types.pointer_to(types.WORD) if context.type_of(old).pointee else types.WORD
        widened[old] = context.variable(old.stem, type_)
    return nodes.transform(root, lambda node: widened.get(node, node))


def _could_be_widened(type_: types.CType) -> bool:
    return type_.is_signed or (type_.pointee is not None and not type_.pointee.is_word)


class _Uses:
    """Finds the temporaries that are `refused`, since their type shows in some use."""

    def __init__(self, candidates: set[Temporary], context: Context) -> None:
        self.context = context
        self.refused: set[Temporary] = set()
        # For each expression, those that would make it a word: `truth`, for `truth - 1`.
        self.temporaries_behind: dict[Node, list[Temporary]] = {one: [one] for one in candidates}

    def check(self, node: Node) -> None:
        operands = [child for child in node.children() if self.temporaries_behind.get(child)]
        for operand in operands:
            assert isinstance(operand, Expression)
            if not self.is_harmless(operand, node):
                self.refused.update(self.temporaries_behind[operand])
            elif self.passes_on_its_type(node, operand):
                self.temporaries_behind[node] = [
                    *self.temporaries_behind.get(node, ()),
                    *self.temporaries_behind[operand],
                ]

    def passes_on_its_type(self, node: Node, operand: Expression) -> bool:
        """Whether a node becomes a word if its operand does."""
        if isinstance(node, tree.Parentheses):
            return True
        if queries.is_operation(node, *tree.SHIFTS):
            return operand is node.children()[0]
        if not isinstance(node, tree.Unary | tree.Binary) or queries.is_comparison(node):
            return False
        return self.context.type_of(node).is_signed

    def is_harmless(self, operand: Expression, user: Node) -> bool:
        """Whether an operation gives the same result if its operand is widened."""
        context = self.context
        if context.type_of(operand).pointee:
            is_handed_on = not isinstance(user, tree.Unary | tree.Binary | tree.Member)
            return is_handed_on or queries.is_operation(user, "==", "!=")
        if isinstance(user, tree.Binary):
            return self.is_harmless_operation(operand, user)
        if isinstance(user, tree.Unary | tree.Parentheses | tree.If | tree.While):
            return True
        if isinstance(user, tree.Assignment) and operand is user.target:
            return True
        # It is converted. A word below zero would become a huge floating-point number.
        return context.ranges.is_natural(operand) or not context.may_have_floats

    def is_harmless_operation(self, operand: Expression, user: tree.Binary) -> bool:
        context, is_natural = self.context, self.context.ranges.is_natural
        left, right = context.type_of(user.left), context.type_of(user.right)
        if user.op in tree.SHIFTS:
            return operand is user.right or is_natural(operand)
        type_ = types.common(left, right)
        if type_.is_word or left.pointee or right.pointee:
            return True
        if type_.kind == "float":
            return is_natural(operand)
        if type_.is_signed and user.op in _MODULAR:
            return True
        can_wrap = not type_.is_signed and user.op in ("+", "-", "*")
        return not can_wrap and is_natural(user.left) and is_natural(user.right)
