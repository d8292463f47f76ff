"""Every choice becomes an `if` on one comparison, with C's short circuit.

Before:
    if (a && !(a > 9)) f(a); return a < 1 ? 2 : 3 + (a > 5);
After:
    if (a != 0) if (a <= 9) f(a);
    if (a < 1) return 2; else return 3 + ({ if (a > 5) truth = 1; else truth = 0; truth; });

No `&&`, `||`, `!` or `?:` is left, and no comparison but as the test of an `if`.

Needs: no comma operator, and no choice whose value is dropped.
"""

from typing import NamedTuple

from cstar.c.constructs import Construct
from cstar.c.lowering import nodes
from cstar.c.lowering.context import Context
from cstar.c.lowering.negation import negated
from cstar.c.lowering.nodes import Pinned, Temporary
from cstar.c.semantics import types
from cstar.c.semantics.types import CType
from cstar.c.syntax import queries, tree
from cstar.c.syntax.tree import Block, Expression, Node

_MAX_SMALL = 30  # the nodes of a statement that may be written twice


def lower_conditions(root: Block, context: Context) -> Block:
    """The tree with no choice but `if`."""
    return nodes.transform(root, _Conditions(context, root).statement)


class _Destination(NamedTuple):
    """Where a value goes: to a target or, if there is none, back to the caller."""

    type: CType
    target: Expression | None

    def send(self, value: Expression) -> Block:
        """The statement that sends a value there."""
        if self.target is None:
            return nodes.block(tree.Return(value))
        return nodes.block(nodes.assign(self.target, value))


class _Conditions:
    def __init__(self, context: Context, root: Block) -> None:
        self.context, self.root = context, root

    def statement(self, node: Node) -> Node:
        match node:
            case tree.If(test, then, otherwise):
                return self.branch(test, nodes.as_block(then), nodes.as_block(otherwise))
            case tree.Return(Expression() as value):
                result = self.context.names.result_of(self.context.function(self.root).node)
                return self.deliver(value, _Destination(result, None))
            case tree.Simple(tree.Assignment("=", target, value)) if self.can_sink(target, value):
                place = self.value(queries.bare(target))
                return self.deliver(value, _Destination(self.context.type_of(target), place))
        return node.map_children(self.value) if isinstance(node, tree.Simple) else node

    def can_sink(self, target: Expression, value: Expression) -> bool:
        """Whether a target can be written in each arm of a choice: its address stays the same."""
        effects = self.context.effects
        if effects.of(target).changes_anything:
            return False
        reads_memory = any(
            effects.of(part).reads_memory for part in queries.bare(target).children()
        )
        return not (reads_memory and effects.of(value).changes_memory)

    def is_truth(self, node: Expression) -> bool:
        """Whether an expression is a 0 or a 1 that the dialect cannot compute in place."""
        if queries.is_comparison(node):
            return not self.context.has(Construct.COMPARISON_AS_VALUE)
        return queries.is_logical(node)

    def value(self, node: Expression) -> Expression:
        """An operand. A choice in it is made first, and kept in a temporary."""
        if nodes.is_finished(node) or isinstance(node, tree.SizeOf):
            return node
        if isinstance(node, tree.Sequence):
            return node.copy(value=self.value(node.value))
        if not (isinstance(node, tree.Conditional) or self.is_truth(node)):
            return node.map_children(self.value)
        stem = "choice" if isinstance(node, tree.Conditional) else "truth"
        kept = self.context.temporary(stem, like=node)
        destination = _Destination(self.context.type_of(kept), kept)
        return tree.Sequence(self.deliver(node, destination), kept)

    def deliver(self, node: Expression, destination: _Destination) -> Block:
        """The statements that send a value somewhere: each arm of a choice sends its own."""
        inner = queries.bare(node)
        if isinstance(inner, tree.Sequence):
            return nodes.block(inner.statements, self.deliver(inner.value, destination))
        if isinstance(inner, tree.Conditional) and self.converts_alike(inner, destination.type):
            then = self.deliver(inner.then, destination)
            return self.branch(inner.test, then, self.deliver(inner.otherwise, destination))
        if self.is_truth(inner):
            return self.deliver_truth(inner, destination)
        return destination.send(self.value(node))

    def converts_alike(self, node: tree.Conditional, wanted: CType) -> bool:
        """C first converts an arm to the type of the whole choice, which must change nothing."""
        whole = self.context.type_of(node)
        if whole.kind == "unknown":
            return False
        if whole == wanted or whole.pointee or (whole.bits == 64 and wanted.bits):
            return True
        for arm in (node.then, node.otherwise):
            is_same = types.promoted(self.context.type_of(arm)) == whole
            if not is_same and not (whole.bits and self.context.ranges.is_natural(arm)):
                return False
        return True

    def deliver_truth(self, node: Expression, destination: _Destination) -> Block:
        """With several tests, the 0 is sent once rather than in each `else`, if it can be."""
        yes, no = destination.send(nodes.number(1)), destination.send(nodes.number(0))
        if _has_several_tests(node):
            if destination.target is None:
                return nodes.block(self.branch(node, yes, nodes.block()), no)
            if self.is_unseen(destination.target, node):
                return nodes.block(no, self.branch(node, yes, nodes.block()))
        return self.branch(node, yes, no)

    def is_unseen(self, target: Expression, test: Expression) -> bool:
        """Whether a target can be assigned before a test, which neither reads nor changes it."""
        names = self.context.names
        if not names.is_private(target):
            return isinstance(target, Temporary)
        return all(names.binding_of(part) is not names.binding_of(target) for part in test.walk())

    def branch(self, test: Expression, then: Block, otherwise: Block) -> Block:
        """The statements that go one way or the other."""
        test = queries.bare(test)
        match test:
            case tree.Sequence(statements, value):
                return nodes.block(statements, self.branch(value, then, otherwise))
            case tree.Unary("!", operand):
                if opposite := negated(operand, self.context):
                    return self.branch(opposite, then, otherwise)
                return self.branch(operand, otherwise, then)
            case tree.Binary("&&", left, right) if self.is_small(otherwise):
                return self.branch(left, self.branch(right, then, otherwise), otherwise)
            case tree.Binary("||", left, right) if self.is_small(then):
                return self.branch(left, then, self.branch(right, then, otherwise))
            case tree.Binary("&&" | "||"):
                flag = self.context.variable("holds")
                setting = self.deliver_truth(test, _Destination(types.WORD, flag))
                return nodes.block(setting, tree.If(nodes.is_set(flag), then, otherwise))
        return nodes.block(tree.If(self.comparison(test), then, otherwise))

    def comparison(self, test: Expression) -> Expression:
        if queries.is_comparison(test):
            return test.map_children(self.value)
        if isinstance(test, Pinned) or self.context.has(Construct.LONE_CONDITION):
            return self.value(test)
        return nodes.is_set(self.value(test))

    def is_small(self, body: Block) -> bool:
        """Whether a body may be written twice: at most one short statement, with no comment."""
        if len(body.items) != 1:
            return not body.items
        (only,) = body.items
        if not isinstance(only, tree.Simple | tree.Return | tree.Jump):
            return False
        if only.is_written and self.context.style.comments(only.first, only.last):
            return False
        return sum(1 for _ in only.walk()) <= _MAX_SMALL


def _has_several_tests(node: Expression) -> bool:
    while isinstance(node, tree.Unary) and node.op == "!":
        node = queries.bare(node.operand)
    return queries.is_logical(node)
