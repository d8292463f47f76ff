"""Exercises on expressions: `python examples/stages/expressions.py "x * (x + y)" x=2 y=3`.

They use integers of any size, variables, calls, and `+ - * / %`.
"""

import operator
import sys
from collections.abc import Callable, Mapping, Sequence
from typing import Literal

import cstar
from cstar.ast import Binary, Call, Expression, Integer, Name, Negate, Node, Transformer, walk

OPERATORS: dict[str, Callable[[int, int], int]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.floordiv,
    "%": operator.mod,
}


def located(node: Expression) -> str:
    """The start of a message about one part of the expression."""
    return f"column {node.column}: `{infix(node)}`"


def parts(node: Expression) -> tuple[str, tuple[Expression, ...]]:
    """An expression's operator and operands."""
    match node:
        case Binary(op, left, right):
            return op, (left, right)
        case Negate(operand):
            return "neg", (operand,)
        case Call(name, args):
            return f"{name}/{len(args)}", args
        case Name(text) | Integer(_, text):
            return text, ()
    raise ValueError(f"{located(node)} is a {node.kind}, which these exercises lack")


def prefix(node: Expression) -> str:
    """`(+ x (* y z))`"""
    head, operands = parts(node)
    return f"({head} {' '.join([prefix(operand) for operand in operands])})" if operands else head


def postfix(node: Expression) -> str:
    """`x y z * +`"""
    head, operands = parts(node)
    return " ".join([postfix(operand) for operand in operands] + [head])


def infix(node: Expression) -> str:
    """`x + y * z`, with only the parentheses that are needed."""
    return cstar.to_source(node)


def evaluate(node: Expression, values: Mapping[str, int]) -> int:
    """The value, given those of the variables. A division rounds down."""
    match node:
        case Integer(value):
            return value
        case Name(name) if name in values:
            return values[name]
        case Negate(operand):
            return -evaluate(operand, values)
        case Binary(op, left, right):
            operands = evaluate(left, values), evaluate(right, values)
            try:
                return OPERATORS[op](*operands)
            except ZeroDivisionError:
                raise ZeroDivisionError(f"{located(node)} divides by zero") from None
    raise ValueError(f"{located(node)} has no value")


def has_call(node: Node) -> bool:
    return any(isinstance(below, Call) for below in walk(node))


class Simplifier(Transformer):
    """Applies the laws of 0 and 1, from the leaves up. A call is never dropped: it may print."""

    def visit_Binary(self, node: Binary) -> Expression:
        simpler: Binary = self.generic_visit(node)
        match simpler:
            case Binary("+", Integer(0), other) | Binary("+" | "-", other, Integer(0)):
                return other
            case Binary("*", Integer(1), other) | Binary("*" | "/", other, Integer(1)):
                return other
            case Binary("*", Integer(0), other) | Binary("*", other, Integer(0)) if not has_call(
                other
            ):
                return Integer(value=0)
        return simpler


def simplify(node: Expression) -> Expression:
    simpler: Expression = Simplifier().visit(node)
    return simpler


def derivative(node: Expression, variable: str) -> Expression:
    """With respect to one variable, and not simplified."""

    def make(left: Expression, op: Literal["+", "-", "*", "/"], right: Expression) -> Binary:
        return Binary(op=op, left=left, right=right)

    match node:
        case Integer():
            return Integer(value=0)
        case Name(name):
            return Integer(value=int(name == variable))
        case Negate(operand):
            return Negate(operand=derivative(operand, variable))
        case Binary(op, u, v) if op != "%":
            du, dv = derivative(u, variable), derivative(v, variable)
            if op == "*":
                return make(make(du, "*", v), "+", make(u, "*", dv))
            if op == "/":
                return make(make(make(du, "*", v), "-", make(u, "*", dv)), "/", make(v, "*", v))
            return make(du, op, dv)
    raise ValueError(f"{located(node)} has no derivative")


def values_of(assignments: Sequence[str]) -> dict[str, int]:
    """The variables' values, from arguments such as `x=2`."""
    values = {}
    for assignment in assignments:
        name, _, value = assignment.partition("=")
        try:
            values[name.strip()] = int(value)
        except ValueError:
            raise ValueError(f"{assignment!r} does not give a value, as x=2 does") from None
    return values


def main(text: str, *assignments: str) -> None:
    sys.setrecursionlimit(100_000)
    node = cstar.parse_expression(text)
    values = values_of(assignments)
    print("prefix:    ", prefix(node))
    print("postfix:   ", postfix(node))
    print("infix:     ", infix(node))
    print("simplified:", infix(simplify(node)))
    if values:
        print("value:     ", evaluate(node, values))
    if not has_call(node) and "%" not in text:
        print("d/dx:      ", infix(simplify(derivative(node, "x"))))


if __name__ == "__main__":
    if sys.argv[1:] in ([], ["--help"]):
        sys.exit(__doc__)
    try:
        main(*sys.argv[1:])
    except (ValueError, ZeroDivisionError) as error:
        sys.exit(str(error))
