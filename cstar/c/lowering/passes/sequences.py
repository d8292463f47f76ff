"""The statements inside an expression move out, to just before the statement that holds it.

Before:
    *p = f(1) + ({ a = f(2); a; });
After:
    value = f(1); a = f(2); *p = value + a;

No sequence is left. An operand that comes before such statements is kept in a temporary if they
could change its value. Where C leaves the order open, it is that of gcc on x86-64: operands from
left to right, arguments from right to left, and an assignment's value before its target.

Needs: every operand is evaluated, and only calls have effects outside a sequence.
"""

from cstar import operators
from cstar.c.lowering import nodes
from cstar.c.lowering.context import Context
from cstar.c.lowering.effects import Effect
from cstar.c.lowering.nodes import CannotLowerError
from cstar.c.syntax import queries, tree
from cstar.c.syntax.tree import Block, Expression, Node

# In `g + f()`, gcc reads a lone variable last. With these operators, it needs no temporary.
_VARIABLE_LAST = ("+", "*", *operators.COMPARISONS, *tree.MASKS)


def lower_sequences(root: Block, context: Context) -> Block:
    """The tree with no statement inside an expression."""

    def rewrite(node: Node) -> Node:
        if not isinstance(node, tree.Simple | tree.Return | tree.If):
            return node
        lifter = _Lifter(context)
        new = node.map_children(lambda c: lifter.lift(c) if isinstance(c, Expression) else c)
        return nodes.block(*lifter.statements, new) if lifter.statements else new

    return nodes.transform(root, rewrite)


class _Lifter:
    """Gathers the `statements` of one expression, in the order in which they run."""

    def __init__(self, context: Context) -> None:
        self.context = context
        self.statements: list[Node] = []
        self.overwritten: set[Node] = set()  # the temporaries that keep memory which then changes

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
            case tree.Binary(op, left, right) if op in _VARIABLE_LAST and _is_variable(left):
                return node.map_children(self.lift)
            case tree.Assignment(_, target, value):
                if isinstance(value, tree.Call):  # whose arguments alone come before the target
                    new_value, new_target = self.lift(value), self.lift(target)
                else:
                    new_value, new_target = self.lift_in_order([value, target])
                is_same = new_target is target and new_value is value
                return node if is_same else node.copy(target=new_target, value=new_value)
            case tree.Binary(_, left, right):
                lifted = self.lift_in_order([left, right])
                if self.is_order_unknown(left, lifted[0]):
                    raise CannotLowerError
                is_same = lifted == [left, right]
                return node if is_same else node.copy(left=lifted[0], right=lifted[1])
            case tree.Call(callee, arguments):
                new_callee, *lifted = self.lift_in_order([callee, *reversed(arguments)])
                lifted.reverse()
                is_same = new_callee is callee and lifted == arguments
                return node if is_same else node.copy(callee=new_callee, arguments=lifted)
        return node.map_children(self.lift)

    def lift_in_order(self, operands: list[Expression]) -> list[Expression]:
        """Lift some operands, so that each is still computed before the statements of the next.

        All are lifted first, and `ends` notes where the statements of each stop. Then, from the
        last operand back, one that the later statements could upset is kept, at that place.
        """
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
                own = self.context.effects.of(lifted[index])
                if own.reads_memory and not own.calls:
                    self.overwritten.add(kept)
                later.add(own)
                lifted[index] = kept
        return lifted

    def is_order_unknown(self, left: Expression, lifted: Expression) -> bool:
        """gcc may regroup `(g + 1) + f()`, so it is not known which `g` that reads."""
        is_operation = isinstance(queries.bare(left), tree.Binary | tree.Cast) or queries.is_prefix(
            queries.bare(left), "-"
        )
        return lifted in self.overwritten and is_operation

    def is_upset_by(self, operand: Expression, later: Effect) -> bool:
        """Whether an operand must be computed before some statements, and not after."""
        if not later.reads_memory and not later.changes_memory:
            return False
        if isinstance(operand, tree.Name) and operand not in self.context.names.used:
            is_standard = operand.text in self.context.included.standard
            if is_standard or queries.is_callee(operand):
                return False  # a function or a constant
        own = self.context.effects.of(operand)
        return own.calls > 0 or (own.reads_memory and later.changes_memory)


def _is_variable(node: Expression) -> bool:
    return isinstance(queries.bare(node), tree.Name)
