"""The type of each expression. None stands for a type that is unknown, and draws no complaint."""

from collections.abc import Callable
from typing import Any

from cstar.ast import (
    Binary,
    Call,
    Cast,
    Char,
    Compare,
    Deref,
    Expression,
    Integer,
    Name,
    Negate,
    SizeOf,
    String,
)
from cstar.diagnostics.display import count, quote
from cstar.semantics.constants import Constants
from cstar.semantics.flow import Flow
from cstar.semantics.scopes import Scopes
from cstar.semantics.symbols import INTEGER, POINTER, VOID, Symbol, ValueType, declared

_A = {INTEGER: "an integer", POINTER: "a pointer"}


class Typer:
    """Types the expressions of a program, and tells the flow which locals they read."""

    def __init__(self, scopes: Scopes) -> None:
        self.scopes = scopes
        self.rules = scopes.rules
        self.report = scopes.reporter.report
        self.constants = Constants()
        self.flow = Flow()
        self._types = scopes.analysis._types
        self._symbols = scopes.analysis._symbols
        # A table, since a `match` tries its cases one by one and this runs for every node.
        self._methods: dict[type, Callable[[Any], ValueType | None]] = {
            Name: self._name,
            Call: self._call,
            Binary: self._binary,
            Compare: self._compare,
            Negate: self._negate,
            Deref: self._deref,
            Cast: self._cast,
            **dict.fromkeys((Integer, Char, SizeOf), lambda _: INTEGER),
            String: lambda _: POINTER,
        }

    def effect(self, node: Expression) -> ValueType | None:
        """The type of an expression whose value may be dropped."""
        found = self._types[id(node)] = self._methods[type(node)](node)
        return found

    def value(self, node: Expression) -> ValueType | None:
        """The type of an expression whose value is used."""
        found = self._types[id(node)] = self._methods[type(node)](node)
        if found is VOID:
            assert isinstance(node, Call)
            self.report(
                node,
                "void-value",
                f"{quote(node.name)} returns no value, so its result cannot be used",
            )
            return None
        return found

    def target(self, node: Name) -> ValueType | None:
        """The type of a variable that is assigned."""
        symbol = self.scopes.variables.get(node.name) or self.scopes.missing_variable(node)
        if symbol is None:
            return None
        if symbol.kind == "local":
            self.flow.write(symbol)
        self._symbols[id(node)] = symbol
        self._types[id(node)] = symbol.type
        return symbol.type

    def convert(self, node: Expression, found: ValueType | None, wanted: ValueType | None) -> None:
        """A value goes where a type is wanted."""
        if found is wanted or found is None or wanted is None or self._suits_a_pointer(node):
            return
        message = f"{_A[found]} is used as {_A[wanted]}"
        advice = (
            "keep it in a `uint64_t*`"
            if type(node) is String
            else f"if that is meant, cast it with `({wanted})`"
        )
        self.report(node, "type-mismatch", message, advice)

    def _suits_a_pointer(self, node: Expression) -> bool:
        """C's null constant does; and the call of an undeclared function has had its warning."""
        is_undeclared = type(node) is Call and id(node) not in self._symbols
        return is_undeclared or (self.rules.follows_c and self.constants.value(node) == 0)

    def _name(self, node: Name) -> ValueType | None:
        symbol = self.scopes.variables.get(node.name) or self.scopes.missing_variable(node)
        if symbol is None:
            return None
        if symbol.kind == "local":
            self.flow.read(symbol, node)
        self._symbols[id(node)] = symbol
        return symbol.type

    def _call(self, node: Call) -> ValueType | None:
        name, args = node.name, node.args
        symbol = self.scopes.functions.get(name)
        result: ValueType | None
        if symbol is None or (self.rules.follows_c and name in self.scopes.variables):
            symbol, result = self.scopes.missing_function(node)
        else:
            result = symbol.type
        if name in self.rules.assigners and args and type(args[0]) is Name:
            self.target(args[0])
        types = [self.value(arg) for arg in args]
        if symbol is not None:
            self._symbols[id(node)] = symbol
            if len(args) != len(symbol.parameters):
                self._check_count(node, symbol)
            elif self.rules.follows_c:
                for arg, found, parameter in zip(args, types, symbol.parameters, strict=True):
                    self.convert(arg, found, parameter.type)
        return result

    def _check_count(self, node: Call, symbol: Symbol) -> None:
        if len(node.args) < len(symbol.parameters) or not symbol.variadic:
            wanted = "at least " * symbol.variadic + count(len(symbol.parameters), "argument")
            message = f"{quote(node.name)} takes {wanted}, not {len(node.args)}"
            self.report(node, "argument-count", message, self.scopes.reporter.declaration(symbol))

    def _binary(self, node: Binary) -> ValueType | None:
        op, left, right = node.op, self.value(node.left), self.value(node.right)
        if op in "*/%":
            if left is POINTER or right is POINTER:
                self._not_for_pointers(node, f"`{op}`")
            elif op != "*" and self.constants.value(node.right) == 0:
                self.report(node.right, "division-by-zero", "this divides by zero")
            return INTEGER
        if right is not POINTER:
            return left if right is INTEGER or (op == "+" and left is POINTER) else None
        if left is (INTEGER if op == "+" else POINTER) or left is None:
            return POINTER if op == "+" else INTEGER
        fault = (
            "two pointers cannot be added"
            if op == "+"
            else "a pointer cannot be taken from an integer"
        )
        self.report(node, "pointer-sum", fault)
        return None

    def _not_for_pointers(self, node: Expression, operator: str) -> None:
        advice = "to compute on the address, cast it with `(uint64_t)`"
        self.report(node, "pointer-product", f"{operator} does not apply to a pointer", advice)

    def _compare(self, node: Compare) -> ValueType:
        left, right = self.value(node.left), self.value(node.right)
        if left is not right and left is not None and right is not None:
            integer = node.left if left is INTEGER else node.right
            if not self._suits_a_pointer(integer):
                self.report(
                    node,
                    "type-mismatch",
                    "a pointer is compared with an integer",
                    "cast one of them",
                )
        return INTEGER

    def _negate(self, node: Negate) -> ValueType:
        if self.value(node.operand) is POINTER:
            self._not_for_pointers(node, "a minus sign")
        return INTEGER

    def _deref(self, node: Deref) -> ValueType:
        if self.value(node.operand) is INTEGER:
            advice = "if it holds an address, cast it with `(uint64_t*)`"
            self.report(
                node, "not-a-pointer", "`*` needs a pointer, and this is an integer", advice
            )
        return INTEGER

    def _cast(self, node: Cast) -> ValueType:
        self.value(node.operand)
        return declared(node.type)
