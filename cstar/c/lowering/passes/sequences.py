"""The statements inside an expression move out, to just before the statement that holds it.

Before:
    a = f(1) + ({ f(2); 3; });
After:
    value = f(1); f(2); a = value + 3;

No sequence is left. An operand that comes before such statements is kept in a temporary if they
could change its value. Where C leaves the order open, operands go from left to right and
arguments from right to left, as gcc has them on x86-64.
"""

from cstar.c.lowering import nodes
from cstar.c.lowering.context import Context
from cstar.c.lowering.effects import Effect
from cstar.c.syntax import tree
from cstar.c.syntax.tree import Block, Expression, Node


def lower_sequences(root: Block, context: Context) -> Block:
    """The pass."""

    def rewrite(node: Node) -> Node:
        if not isinstance(node, tree.Simple | tree.Return | tree.If):
            return node
        lifter = _Lifter(context)
        new = node.map_children(lambda c: lifter.lift(c) if isinstance(c, Expression) else c)
        return nodes.block(*lifter.statements, new) if lifter.statements else new

    lowered: Block = nodes.transform(root, rewrite)
    return lowered


class _Lifter:
    """Gathers the `statements` of one expression, in the order in which they run."""

    def __init__(self, context: Context) -> None:
        self.context = context
        self.statements: list[Node] = []

    def lift(self, node: Expression) -> Expression:
        """What is left of an expression without its statements."""
        if nodes.is_finished(node) or isinstance(node, tree.SizeOf):
            return node
        match node:
            case tree.Sequence(statements, value):
                self.statements += statements.items
                return self.lift(value)
            case tree.Parentheses(tree.Sequence() as inner):
                return self.lift(inner)
            case tree.Binary(_, left, right):
                lifted = self.lift_in_order([left, right])
                is_same = lifted == [left, right]
                return node if is_same else node.copy(left=lifted[0], right=lifted[1])
            case tree.Call(callee, arguments):
                new_callee, *lifted = self.lift_in_order([callee, *reversed(arguments)])
                lifted.reverse()
                is_same = new_callee is callee and lifted == arguments
                return node if is_same else node.copy(callee=new_callee, arguments=lifted)
        return node.map_children(self.lift)

    def lift_in_order(self, operands: list[Expression]) -> list[Expression]:
        lifted, ends = [], []
        for operand in operands:
            lifted.append(self.lift(operand))
            ends.append(len(self.statements))
        later, stop = Effect(), len(self.statements)  # what the statements after an operand do
        for index in reversed(range(len(operands))):
            for statement in self.statements[ends[index] : stop]:
                later.add(self.context.effects.of(statement))
            stop = ends[index]
            if self.is_upset_by(lifted[index], later):
                kept = self.context.temporary("value", like=lifted[index])
                self.statements.insert(stop, nodes.assign(kept, lifted[index]))
                later.add(self.context.effects.of(lifted[index]))
                lifted[index] = kept
        return lifted

    def is_upset_by(self, operand: Expression, later: Effect) -> bool:
        """Whether an operand must be computed before some statements, and not after."""
        if not later.reads_memory and not later.changes_memory:
            return False
        if isinstance(operand, tree.Name) and operand not in self.context.names.used:
            is_function = isinstance(operand.parent, tree.Call) and operand.parent.callee is operand
            if is_function or operand.text in self.context.included.standard:
                return False
        own = self.context.effects.of(operand)
        return own.calls > 0 or (own.reads_memory and later.changes_memory)
