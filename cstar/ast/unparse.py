"""A tree as source text, with only the parentheses and braces that it needs."""

from itertools import accumulate
from typing import assert_never, cast

from cstar.ast import literals
from cstar.ast.base import Node
from cstar.ast.nodes import (
    AnyNode,
    Assign,
    Binary,
    Block,
    Call,
    CallStatement,
    Cast,
    Char,
    Compare,
    Deref,
    Expression,
    Function,
    If,
    Include,
    Integer,
    Name,
    Negate,
    Param,
    Program,
    Return,
    SizeOf,
    Statement,
    String,
    Type,
    VarDecl,
    While,
    type_text,
)
from cstar.ast.traversal import trailing_statement
from cstar.limits import deep_recursion
from cstar.operators import PRIORITIES

# How tightly each kind of expression binds. The binary operators come below these, from 1 up.
_CAST, _NEGATION, _DEREFERENCE, _ATOM, _NAME = range(100, 105)
_ABOVE_COMPARISONS = PRIORITIES["<"] + 1

# In each dialect, the loosest operand that a prefix operator takes without parentheses.
_OPERANDS: dict[str, dict[type[Node], int]] = {
    "tp": {Cast: _CAST, Negate: _CAST, Deref: _NAME},
    "selfie": {Cast: _NEGATION, Negate: _DEREFERENCE, Deref: _ATOM},
}


def write(node: Node, dialect: str) -> str:
    """The source of any node. That of a whole program ends with a line end."""
    printer = _Printer(dialect)
    with deep_recursion:
        printer.node(cast(AnyNode, node))
    return "".join(printer.pieces)


def statement_at(offset: int, node: Node, dialect: str) -> Node:
    """The last statement or declaration that starts at or before an offset of a node's source."""
    printer = _MarkingPrinter(dialect)
    with deep_recursion:
        printer.node(cast(AnyNode, node))
    offsets = [0, *accumulate(map(len, printer.pieces))]
    return next(marked for piece, marked in reversed(printer.marks) if offsets[piece] <= offset)


def _priority(node: Expression) -> int:
    match node:
        case Binary(op) | Compare(op):
            return PRIORITIES[op]
        case Cast():
            return _CAST
        case Negate():
            return _NEGATION
        case Deref():
            return _DEREFERENCE
        case SizeOf() | Call() | Integer() | Char() | String():
            return _ATOM
        case Name():
            return _NAME
        case _:
            assert_never(node)


def _has_body(node: AnyNode) -> bool:
    return isinstance(node, Function) and node.body is not None


def _takes_else(node: Statement | None) -> bool:
    """Whether an `else` after this statement would go to an `if` inside it."""
    while node is not None:
        if isinstance(node, If) and node.otherwise is None:
            return True
        node = trailing_statement(node)
    return False


class _Printer:
    def __init__(self, dialect: str) -> None:
        self.operands = _OPERANDS[dialect]
        self.pieces: list[str] = []
        self.add = self.pieces.append
        self.depth = 0

    def new_line(self) -> None:
        self.add("\n" + "  " * self.depth)

    def node(self, node: AnyNode) -> None:
        if isinstance(node, Statement):
            self.statement(node)
        elif isinstance(node, Expression):
            self.expression(node)
        elif isinstance(node, Program):
            self.program(node)
        elif isinstance(node, Include):
            self.add(f"#include <{node.path}>" if node.system else f'#include "{node.path}"')
        elif isinstance(node, Type):
            self.add(type_text(node))
        elif isinstance(node, Param):
            self.add(f"{type_text(node.type)} {node.name}")
        elif isinstance(node, VarDecl):
            self.variable(node)
        elif isinstance(node, Function):
            self.function(node)
        else:
            assert_never(node)

    def program(self, node: Program) -> None:
        """An empty line parts two items of different kinds, and sets each definition apart."""
        previous: AnyNode | None = None
        for item in (*node.includes, *node.declarations):
            if previous and (previous.kind != item.kind or _has_body(previous) or _has_body(item)):
                self.add("\n")
            self.node(item)
            self.add("\n")
            previous = item

    def variable(self, node: VarDecl) -> None:
        if node.extern:
            self.add("extern ")
        self.add(f"{type_text(node.type)} {node.name}")
        if node.init is not None:
            self.add(" = ")
            self.expression(node.init)
        self.add(";")

    def function(self, node: Function) -> None:
        if node.extern:
            self.add("extern ")
        self.add(f"{type_text(node.return_type)} {node.name}(")
        self.separated(node.params)
        self.add(", ...)" if node.variadic else ")")
        if node.body is None:
            self.add(";")
        else:
            self.branch(node.body)

    def separated(self, nodes: tuple[AnyNode, ...]) -> None:
        for index, node in enumerate(nodes):
            if index > 0:
                self.add(", ")
            self.node(node)

    def statement(self, node: Statement) -> None:
        match node:
            case Block(declarations, statements):
                self.block((*declarations, *statements))
            case If():
                self.if_statement(node)
            case While(condition, body):
                self.header("while", condition)
                self.branch(body)
            case Assign():
                self.assignment(node)
                self.add(";")
            case CallStatement(call):
                self.expression(call)
                self.add(";")
            case Return(value):
                self.add("return")
                if value is not None:
                    self.add(" ")
                    self.expression(value)
                self.add(";")
            case _:
                assert_never(node)

    def block(self, items: tuple[AnyNode, ...]) -> None:
        self.add("{")
        self.indented(items)
        self.new_line()
        self.add("}")

    def indented(self, items: tuple[AnyNode, ...]) -> None:
        self.depth += 1
        for item in items:
            self.new_line()
            self.node(item)
        self.depth -= 1

    def header(self, keyword: str, condition: Expression) -> None:
        self.add(f"{keyword} (")
        self.expression(condition)
        self.add(")")

    def branch(self, node: Statement) -> None:
        """What a header governs: a block starts on the header's line, anything else below it."""
        if isinstance(node, Block):
            self.add(" ")
            self.statement(node)
        else:
            self.indented((node,))

    def if_statement(self, node: If) -> None:
        self.header("if", node.condition)
        if node.otherwise is None:
            self.branch(node.then)
            return
        if isinstance(node.then, Block):
            self.branch(node.then)
            self.add(" ")
        elif _takes_else(node.then):
            self.add(" ")
            self.block((node.then,))
            self.add(" ")
        else:
            self.indented((node.then,))
            self.new_line()
        if isinstance(node.otherwise, If):
            self.add("else ")
            self.if_statement(node.otherwise)
        else:
            self.add("else")
            self.branch(node.otherwise)

    def assignment(self, node: Assign) -> None:
        """An assignment, without its `;`."""
        target = node.target
        if isinstance(target, Deref) and not isinstance(target.operand, Name):
            self.add("*(")
            self.expression(target.operand, _ABOVE_COMPARISONS)
            self.add(")")
        else:
            self.expression(target)
        self.add(" = ")
        self.expression(node.value)

    def expression(self, node: Expression, loosest: int = 0) -> None:
        """An expression, in parentheses if its priority is below `loosest`."""
        if _priority(node) < loosest:
            self.add("(")
            self.expression(node)
            self.add(")")
            return
        match node:
            case Binary(op, left, right):  # which groups to the left
                self.expression(left, PRIORITIES[op])
                self.add(f" {op} ")
                self.expression(right, PRIORITIES[op] + 1)
            case Compare(op, left, right):  # which does not chain
                self.expression(left, _ABOVE_COMPARISONS)
                self.add(f" {op} ")
                self.expression(right, _ABOVE_COMPARISONS)
            case Cast(type_, operand):
                self.add(f"({type_text(type_)}) ")
                self.expression(operand, self.operands[Cast])
            case Negate(operand):
                # C reads `--` as one token.
                doubled = isinstance(operand, Negate) and self.operands[Negate] <= _NEGATION
                self.add("- " if doubled else "-")
                self.expression(operand, self.operands[Negate])
            case Deref(operand):
                self.add("*")
                self.expression(operand, self.operands[Deref])
            case SizeOf(type_):
                self.add(f"sizeof({type_text(type_)})")
            case Call(name, args):
                self.add(f"{name}(")
                self.separated(args)
                self.add(")")
            case Name(name):
                self.add(name)
            case Integer() | Char() | String():
                self.add(literals.spelling(node.kind, node.value, node.text))
            case _:
                assert_never(node)


class _MarkingPrinter(_Printer):
    """Notes the piece with which each statement and each declaration starts."""

    def __init__(self, dialect: str) -> None:
        super().__init__(dialect)
        self.marks: list[tuple[int, Node]] = []

    def node(self, node: AnyNode) -> None:
        if not isinstance(node, Expression | Param):
            self.marks.append((len(self.pieces), node))
        super().node(node)

    def if_statement(self, node: If) -> None:  # an `else if` does not go through `node`
        self.marks.append((len(self.pieces), node))
        super().if_statement(node)
