"""A tree as source text, with only the parentheses and braces that it needs."""

import re
from collections.abc import Callable
from contextlib import suppress
from typing import Any, assert_never, cast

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
)
from cstar.limits import deep_recursion

# How tightly each kind of expression binds, from the loosest.
_COMPARISON, _SUM, _PRODUCT, _CAST, _NEGATION, _DEREFERENCE, _ATOM, _NAME = range(8)
_LEVELS = {
    "Compare": _COMPARISON,
    "Cast": _CAST,
    "Negate": _NEGATION,
    "Deref": _DEREFERENCE,
    "Name": _NAME,
}

# The loosest operand that each prefix operator takes without parentheses.
_OPERANDS: dict[str, dict[type[Node], int]] = {
    "tp": {Cast: _CAST, Negate: _CAST, Deref: _NAME},
    "selfie": {Cast: _NEGATION, Negate: _DEREFERENCE, Deref: _ATOM},
}

_LITERALS: dict[str, tuple[str, Callable[[str], Any], Callable[[Any], str]]] = {
    "Integer": (r"[0-9][0-9A-Fa-fxX]*", literals.integer_value, str),
    "Char": (r"'(.|\\[^\n]+)'", literals.char_value, literals.spell_char),
    "String": (r'"([^"\\\r\n]|\\\r\n|\\[\s\S])*"', literals.string_value, literals.spell_string),
}


def write(node: Node, dialect: str) -> str:
    """The source of any node. That of a whole program ends with a line end."""
    printer = _Printer(dialect)
    with deep_recursion:
        printer.node(cast(AnyNode, node))
    return "".join(printer.pieces)


def _level(node: Expression) -> int:
    if isinstance(node, Binary):
        return _SUM if node.op in "+-" else _PRODUCT
    return _LEVELS.get(node.kind, _ATOM)


def _literal(node: Integer | Char | String) -> str:
    """The literal as it was written, unless a later stage has changed its value."""
    shape, value_of, spell = _LITERALS[node.kind]
    with suppress(ValueError, TypeError):
        joined = literals.SPLICE.sub("", node.text)
        if re.fullmatch(shape, joined) and value_of(node.text) == node.value:
            return node.text
    return spell(node.value)


def _takes_else(node: Statement) -> bool:
    """Whether an `else` after this statement would go to an `if` inside it."""
    while True:
        if isinstance(node, While):
            node = node.body
        elif isinstance(node, If) and node.otherwise is not None:
            node = node.otherwise
        else:
            return isinstance(node, If)


class _Printer:
    def __init__(self, dialect: str) -> None:
        self.operands = _OPERANDS[dialect]
        self.pieces: list[str] = []
        self.add = self.pieces.append
        self.depth = 0

    def new_line(self) -> None:
        self.add("\n" + "  " * self.depth)

    def node(self, node: AnyNode) -> None:
        match node:
            case Program():
                self.program(node)
            case Include(path, system):
                self.add(f"#include <{path}>" if system else f'#include "{path}"')
            case Type(pointers=pointers, text=text):
                self.add(text + "*" * pointers)
            case Param(type_, name):
                self.node(type_)
                self.add(f" {name}")
            case VarDecl():
                self.variable(node)
            case Function():
                self.function(node)
            case Block() | If() | While() | Assign() | CallStatement() | Return():
                self.statement(node)
            case _:
                self.expression(node)

    def program(self, node: Program) -> None:
        previous = None
        for item in (*node.includes, *node.declarations):
            has_body = isinstance(item, Function) and item.body is not None
            if previous is not None and (has_body or previous != (item.kind, False)):
                self.add("\n")
            self.node(item)
            self.add("\n")
            previous = (item.kind, has_body)

    def variable(self, node: VarDecl) -> None:
        self.add("extern " if node.extern else "")
        self.node(node.type)
        self.add(f" {node.name}")
        if node.init is not None:
            self.add(" = ")
            self.expression(node.init)
        self.add(";")

    def function(self, node: Function) -> None:
        self.add("extern " if node.extern else "")
        self.node(node.return_type)
        self.add(f" {node.name}(")
        self.separated(node.params)
        self.add(", ...)" if node.variadic else ")")
        if node.body is None:
            self.add(";")
        else:
            self.branch(node.body)

    def separated(self, nodes: tuple[AnyNode, ...]) -> None:
        for index, node in enumerate(nodes):
            self.add(", " if index else "")
            self.node(node)

    def statement(self, node: Statement) -> None:
        match node:
            case Block(declarations, statements):
                self.block((*declarations, *statements))
            case If():
                self.if_statement(node)
            case While(condition, body):
                self.test("while", condition)
                self.branch(body)
            case Assign(target, value):
                self.target(target)
                self.add(" = ")
                self.expression(value)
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

    def test(self, keyword: str, condition: Expression) -> None:
        self.add(f"{keyword} (")
        self.expression(condition)
        self.add(")")

    def branch(self, node: Statement) -> None:
        if isinstance(node, Block):
            self.add(" ")
            self.statement(node)
        else:
            self.indented((node,))

    def if_statement(self, node: If) -> None:
        self.test("if", node.condition)
        if node.otherwise is None:
            self.branch(node.then)
            return
        if isinstance(node.then, Block) or _takes_else(node.then):
            self.add(" ")
            if isinstance(node.then, Block):
                self.statement(node.then)
            else:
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

    def target(self, node: Name | Deref) -> None:
        if isinstance(node, Deref) and not isinstance(node.operand, Name):
            self.add("*(")
            self.expression(node.operand, _SUM)
            self.add(")")
        else:
            self.expression(node)

    def expression(self, node: Expression, loosest: int = _COMPARISON) -> None:
        level = _level(node)
        self.add("(" if level < loosest else "")
        match node:
            case Binary(op, left, right) | Compare(op, left, right):
                self.expression(left, max(level, _SUM))
                self.add(f" {op} ")
                self.expression(right, level + 1)
            case Cast(type_, operand):
                self.add("(")
                self.node(type_)
                self.add(") ")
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
                self.add("sizeof(")
                self.node(type_)
                self.add(")")
            case Call(name, args):
                self.add(f"{name}(")
                self.separated(args)
                self.add(")")
            case Name(name):
                self.add(name)
            case Integer() | Char() | String():
                self.add(_literal(node))
            case _:
                assert_never(node)
        self.add(")" if level < loosest else "")
