"""Small questions about the shape of a C tree."""

from bisect import bisect_left

from cstar.c.syntax.tree import (
    LOOPS,
    Assignment,
    Binary,
    Block,
    Call,
    Comment,
    Conditional,
    Declaration,
    Do,
    Expression,
    For,
    If,
    Jump,
    Label,
    Node,
    Parentheses,
    Return,
    Simple,
    Step,
    Switch,
    Unary,
    While,
)
from cstar.operators import COMPARISONS


def bare(node: Expression) -> Expression:
    """An expression without the parentheses around it."""
    while isinstance(node, Parentheses):
        node = node.inner
    return node


def holder(node: Node) -> tuple[Node | None, Node]:
    """What holds an expression, beyond any parentheses, and the child by which it does."""
    while isinstance(node.parent, Parentheses):
        node = node.parent
    return node.parent, node


def is_logical(node: Node | None) -> bool:
    """Whether this is `&&`, `||` or `!`."""
    return isinstance(node, Binary | Unary) and node.op in ("&&", "||", "!")


def is_operation(node: Node | None, *operators: str) -> bool:
    """Whether this is an operation on two operands, with one of these operators."""
    return isinstance(node, Binary) and node.op in operators


def is_prefix(node: Node | None, *operators: str) -> bool:
    """Whether this is an operation on one operand, with one of these operators."""
    return isinstance(node, Unary) and node.op in operators


def is_empty(node: Node) -> bool:
    """Whether this is the empty statement."""
    return isinstance(node, Simple) and node.expression is None


def has_effect(node: Node) -> bool:
    """Whether an expression calls or assigns."""
    return any(isinstance(part, Call | Assignment | Step) for part in node.walk())


def leaves(node: Node | None) -> bool:
    """Whether what follows a statement is never reached through it."""
    while isinstance(node, Block | If):
        if isinstance(node, Block):
            node = next((i for i in reversed(node.items) if not isinstance(i, Comment)), None)
        elif leaves(node.then):
            node = node.otherwise
        else:
            return False
    return isinstance(node, Jump | Return)


def is_test(node: Node) -> bool:
    """Whether this is the whole test of an `if`, a loop or a `?:`."""
    return isinstance(node.parent, If | While | Do | For | Conditional) and node.parent.test is node


def is_condition(node: Node) -> bool:
    """Whether only the truth of an expression is asked for."""
    above, child = holder(node)
    while isinstance(above, Binary) and above.op == "," and child is above.right:
        above, child = holder(above)
    return is_logical(above) or is_test(child)


def is_callee(node: Node) -> bool:
    """Whether this is the function of a call."""
    return isinstance(node.parent, Call) and node.parent.callee is node


def is_target(node: Node) -> bool:
    """Whether this is the whole left side of an assignment."""
    return isinstance(node.parent, Assignment) and node.parent.target is node


def is_dropped(node: Node) -> bool:
    """Whether the value of an expression is not used, as that of a statement is not."""
    above, child = holder(node)
    while isinstance(above, Binary) and above.op == ",":
        if child is above.left:
            return True
        above, child = holder(above)
    return isinstance(above, Simple) or (isinstance(above, For) and child is not above.test)


def rank_in(siblings: list[Node] | list[Expression], node: Node) -> int:
    """The index of a written node among its siblings."""
    return bisect_left(siblings, node.first, key=lambda sibling: sibling.first)


def changed_by(node: Assignment | Step) -> Expression:
    """The place that gets a new value, without any parentheses."""
    return bare(node.target if isinstance(node, Assignment) else node.operand)


def target_of(node: Jump | Label) -> Node | None:
    """The loop or the `switch` that a `break`, a `continue` or a `case` belongs to."""
    if node.word not in ("break", "continue", "case", "default"):
        return None
    kinds = {"break": (*LOOPS, Switch), "continue": LOOPS}.get(node.word, (Switch,))
    return next((above for above in node.ancestors() if isinstance(above, kinds)), None)


def function_of(node: Node) -> Declaration | None:
    """The function whose body holds a node."""
    for above in node.ancestors():
        if isinstance(above, Declaration) and above.body and above.body.first <= node.first:
            return above
    return None


def is_comparison(node: Node | None) -> bool:
    """Whether this is `a < b` or the like."""
    return isinstance(node, Binary) and node.op in COMPARISONS
