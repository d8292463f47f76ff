"""The type of each expression. None stands for a type that is unknown, and draws no complaint."""

from collections.abc import Callable
from typing import Any

from cstar.ast import (
    Assign,
    Binary,
    Call,
    CallStatement,
    Cast,
    Compare,
    Deref,
    Expression,
    Integer,
    Name,
    Negate,
)
from cstar.diagnostics.display import count, quote
from cstar.diagnostics.record import Edit, Fix
from cstar.semantics.constants import Constants
from cstar.semantics.flow import Flow
from cstar.semantics.lookup import Lookup
from cstar.semantics.scopes import is_open_in_c
from cstar.semantics.symbols import INTEGER, POINTER, VOID, Symbol, ValueType, known, type_in

_A = {INTEGER: "an integer", POINTER: "a pointer"}
_SIGN_BIT, _LARGEST = 2**63, 2**64 - 1
_MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<="}
_SETTLED: dict[tuple[str, int | None], str] = {
    ("<", 0): "never",
    (">=", 0): "always",
    (">", _LARGEST): "never",
    ("<=", _LARGEST): "always",
}


class Typer:
    """Types the expressions of a program, and tells the flow which locals they read."""

    def __init__(self, scopes: Lookup) -> None:
        self.scopes = scopes
        self.rules = scopes.rules
        self.report = scopes.reporter.report
        self.constants = Constants()
        self.flow = Flow()
        self._types = scopes.analysis._types
        self._symbols = scopes.analysis._symbols
        # A table, since a `match` tries its cases one by one and this runs for every node.
        self._methods: dict[str, Callable[[Any], ValueType | None]] = {
            "Name": self._name,
            "Call": self._call,
            "Binary": self._binary,
            "Compare": self._compare,
            "Negate": self._negate,
            "Deref": self._deref,
            "Cast": self._cast,
            "Integer": self._integer,
            **dict.fromkeys(("Char", "SizeOf"), lambda _: INTEGER),
            "String": lambda _: POINTER,
            "Assign": self.assignment,
            "CallStatement": self._dropped,
        }
        self.is_variadic = False  # whether the function being read is

    def effect(self, node: Expression) -> ValueType | None:
        """The type of an expression whose value may be dropped."""
        found = self._types[id(node)] = self._methods[node.kind](node)
        return found

    def value(self, node: Expression) -> ValueType | None:
        """The type of an expression whose value is used."""
        found = self._types[id(node)] = self._methods[node.kind](node)
        if found is VOID:
            assert isinstance(node, Call)
            message = f"{quote(node.name)} returns no value, so its result cannot be used"
            self.report(node, "void-value", message)
            return None
        return found

    def assignment(self, node: Assign) -> ValueType | None:
        """The type of what is assigned."""
        found, target = self.value(node.value), node.target
        wanted = self.target(target) if target.kind == "Name" else self.value(target)
        self.convert(node.value, found, wanted)
        return wanted

    def target(self, node: Name) -> ValueType | None:
        """The type of a variable that is assigned."""
        symbol = self.scopes.variables.get(node.name)
        if symbol is None or symbol.kind == "function":
            symbol = self.scopes.missing_variable(node, is_read=False)
        if symbol is None:
            return None
        if symbol.kind == "local":
            self.flow.write(symbol)
        elif symbol.node is None:
            self.report(node, "misused-built-in", f"{quote(node.name)} is a constant")
        self._symbols[id(node)] = symbol
        self._types[id(node)] = symbol._known
        return symbol._known

    def convert(self, node: Expression, found: ValueType | None, wanted: ValueType | None) -> None:
        """A value goes where a type is wanted."""
        if found is wanted or found is None or wanted is None or self._suits_a_pointer(node):
            return
        message = f"{_A[found]} is used as {_A[wanted]}"
        advice = (
            "keep it in a `uint64_t*`"
            if node.kind == "String"
            else f"if that is meant, cast it with `({wanted})`"
        )
        self.report(node, "type-mismatch", message, advice)

    def _suits_a_pointer(self, node: Expression) -> bool:
        """C's null constant does; and the call of an undeclared function has had its warning."""
        is_undeclared = node.kind == "Call" and id(node) not in self._symbols
        return is_undeclared or (self.rules.follows_c and self.constants.value(node) == 0)

    def _dropped(self, node: CallStatement) -> None:
        self.effect(node.call)

    def _integer(self, node: Integer) -> ValueType:
        if node.value >= _SIGN_BIT and node.text[:1] != "0" and self.rules.follows_c:
            span, text = self.scopes.reporter.span(node), f"0x{node.value:X}"
            message = (
                "C has no type for this decimal number: gcc computes with it in 128 signed bits"
            )
            fix = Fix(f"for a `uint64_t`, write `{text}`", (Edit(span, text),), False)
            self.report(span, "large-decimal", message, fix)
        return INTEGER

    def _name(self, node: Name) -> ValueType | None:
        symbol = self.scopes.variables.get(node.name)
        if symbol is None or symbol.kind == "function":
            symbol = self.scopes.missing_variable(node, is_read=True)
        if symbol is None:
            return None
        if symbol.kind == "local":
            self.flow.read(symbol, node)
        self._symbols[id(node)] = symbol
        return symbol._known

    def _call(self, node: Call) -> ValueType | None:
        name, args = node.name, node.args
        symbol = self.scopes.functions.get(name)
        result: ValueType | None
        if symbol is None or (self.rules.follows_c and name in self.scopes.variables):
            symbol, result = self.scopes.missing_function(node)
        else:
            result = symbol._known
        if name in self.rules.macros and args:
            self._macro(node, args[0])
        types = [self.value(arg) for arg in args]
        if symbol is not None:
            self._symbols[id(node)] = symbol
            if len(args) != len(symbol.parameters) or symbol._promised:
                self._check_count(node, symbol._promised or symbol)
            elif self.rules.follows_c:
                for arg, found, parameter in zip(args, types, symbol.parameters, strict=True):
                    self.convert(arg, found, parameter._known)
        return result

    def _macro(self, node: Call, argument: Expression) -> None:
        """starc's `var_start`, `var_arg` and `var_end`."""
        name, variable = quote(node.name), None
        if node.name != "var_arg" and not self.is_variadic:
            self.report(node, "misused-built-in", f"{name} needs a function with `...`")
        if argument.kind == "Name":
            variable = self.scopes.variables.get(argument.name)
            if node.name == "var_start":
                self.target(argument)
        is_global = variable and variable.kind == "global" and node.name != "var_end"
        if argument.kind != "Name" or is_global:
            self.report(argument, "misused-built-in", f"{name} takes the name of a local variable")

    def _check_count(self, node: Call, symbol: Symbol) -> None:
        surplus = len(node.args) - len(symbol.parameters)
        if surplus < 0 or (surplus > 0 and not symbol.variadic):
            wanted = "at least " * symbol.variadic + count(len(symbol.parameters), "argument")
            message = f"{quote(node.name)} takes {wanted}, not {len(node.args)}"
            note = self.scopes.reporter.declaration(symbol)
            self.report(node, "argument-count", message, note, is_c=is_open_in_c(symbol))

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
        elif left is INTEGER and node.op[0] in "<>":
            self._check_settled(node)
        return INTEGER

    def _check_settled(self, node: Compare) -> None:
        """Nothing unsigned lies below 0, or above the largest value."""
        sides = (node.left, node.op, node.right), (node.right, _MIRRORED[node.op], node.left)
        for side, op, bound in sides:
            value = self.constants.value(bound)
            if (op, value) in _SETTLED and self._is_unsigned(side):
                written = self.scopes.reporter.source.text[node.start : node.end]
                reason = "is never negative" if value == 0 else "has no value above this one"
                subject = quote(written) if written else "this comparison"
                message = f"{subject} is {_SETTLED[op, value]} true: a `uint64_t` {reason}"
                advice = (
                    "subtraction wraps around: compare before you subtract, as in `a < b`"
                    if value == 0
                    else "next to a `uint64_t`, -1 is the largest value"
                )
                self.report(node, "settled-comparison", message, advice)
                return

    def _is_unsigned(self, node: Expression) -> bool:
        """Whether C computes this in 64 unsigned bits, and not as the `int` of a literal."""
        if node.kind == "Binary":
            is_distance = self._types[id(node.left)] is not INTEGER
            return not is_distance and (
                self._is_unsigned(node.right) or self._is_unsigned(node.left)
            )
        if node.kind == "Negate" or node.kind == "Deref":
            return (self._is_unsigned if node.kind == "Negate" else self._points_at_words)(
                node.operand
            )
        symbol = self._symbols.get(id(node))
        source = node if node.kind == "Cast" else symbol.node if symbol else None
        if source is None or self._types[id(node)] is None:
            return False
        return not self.rules.follows_c or type_in(source).text == "uint64_t"

    def _points_at_words(self, node: Expression) -> bool:
        while node.kind == "Binary" and self._types[id(node)] is POINTER:
            node = node.left if self._types[id(node.left)] is POINTER else node.right
        return self._types[id(node)] is POINTER and self._is_unsigned(node)

    def _negate(self, node: Negate) -> ValueType:
        if self.value(node.operand) is POINTER:
            self._not_for_pointers(node, "a minus sign")
        return INTEGER

    def _deref(self, node: Deref) -> ValueType | None:
        found = self.value(node.operand)
        if found is INTEGER:
            is_index = self.scopes.reporter.source.text[node.end - 1 : node.end] == "]"
            message = f"`{'[]' if is_index else '*'}` needs a pointer, and this is an integer"
            advice = "if it holds an address, cast it with `(uint64_t*)`"
            self.report(node, "not-a-pointer", message, advice)
        # In C★ every pointer leads to an integer. In C it may lead to anything.
        return None if found is None and self.scopes.unread.has_stand_ins else INTEGER

    def _cast(self, node: Cast) -> ValueType | None:
        self.value(node.operand)
        return known(node.type)
