"""The type of each expression.

None stands for a type that is unknown, such as that of a name from a header that was not read. It
draws no complaint.
"""

from typing import assert_never

from cstar import operators
from cstar.ast import Assign, Binary, Call, Compare, Deref, Expression, Integer, Name
from cstar.diagnostics.display import quote
from cstar.diagnostics.record import Edit, Fix
from cstar.language import tr, tr_plural
from cstar.semantics.constants import SIGN_BIT, WORD, Constants
from cstar.semantics.flow import Flow
from cstar.semantics.lookup import Lookup
from cstar.semantics.scopes import is_open_in_c
from cstar.semantics.symbols import INTEGER, POINTER, VOID, Symbol, ValueType

# Nothing unsigned lies below 0, or above the largest value. So `n < 0` is never true, and so on.
_SETTLED: dict[tuple[str, int | None], bool] = {
    ("<", 0): False,
    (">=", 0): True,
    (">", WORD - 1): False,
    ("<=", WORD - 1): True,
}


class Typer:
    """Types the expressions of a program, and tells the flow which locals they read."""

    def __init__(self, scopes: Lookup, constants: Constants) -> None:
        self.scopes = scopes
        self.meaning = scopes.meaning
        self.reporter = scopes.reporter
        self.report = scopes.reporter.report
        self.constants = constants
        self.flow = Flow()
        self.is_variadic = False  # whether the function being read is
        self.types = scopes.analysis._types
        self.symbols = scopes.analysis._symbols

    def type_of(self, node: Expression) -> ValueType | None:
        """The type of any expression, which is also filed in the analysis."""
        found: ValueType | None
        match node.kind:  # the commonest come first
            case "Name":
                found = self.name(node)
            case "Integer":
                found = self.integer(node)
            case "Call":
                found = self.call(node)
            case "Binary":
                found = self.binary(node)
                if found is None:  # the checks get "unknown", and a later stage a guess
                    self.types[id(node)] = self._presumed_type(node)
                    return None
            case "Compare":
                found = self.comparison(node)
            case "Deref":
                found = self.dereference(node)
            case "Cast":
                self.value(node.operand)
                found = self.scopes.type_named(node.type)
            case "Negate":
                self.want_integers(node, tr("a minus sign"), self.value(node.operand))
                found = INTEGER
            case "Char" | "SizeOf":
                found = INTEGER
            case "String":
                found = POINTER
            case _:
                assert_never(node)
        self.types[id(node)] = found
        return found

    def value(self, node: Expression) -> ValueType | None:
        """The type of an expression whose value is used, and so cannot be `void`."""
        found = self.type_of(node)
        if found is VOID:
            assert isinstance(node, Call)
            message = tr(
                "{name} returns no value, so its result cannot be used", name=quote(node.name)
            )
            self.report(node, "void-value", message)
            return None
        return found

    def assignment(self, node: Assign) -> ValueType | None:
        """The type of what is assigned."""
        found, target = self.value(node.value), node.target
        wanted = self.assigned_name(target) if target.kind == "Name" else self.value(target)
        self.convert(node.value, found, wanted)
        return wanted

    def assigned_name(self, node: Name) -> ValueType | None:
        """The type of a variable that is assigned."""
        symbol = self.scopes.variable(node, is_read=False)
        if symbol is None:
            return None
        if symbol.kind == "local":
            self.flow.write(symbol)
        elif symbol.node is None:
            message = tr("{name} is a constant", name=quote(node.name))
            self.report(node, "misused-built-in", message)
        self.symbols[id(node)] = symbol
        self.types[id(node)] = symbol.type
        return symbol.type

    def name(self, node: Name) -> ValueType | None:
        """The type of a variable that is read."""
        symbol = self.scopes.variable(node, is_read=True)
        if symbol is None:
            return None
        if symbol.kind == "local":
            self.flow.read(symbol, node)
        self.symbols[id(node)] = symbol
        return symbol.type

    def convert(self, node: Expression, found: ValueType | None, wanted: ValueType | None) -> None:
        """A value goes where a type is wanted."""
        if found is wanted or found is None or wanted is None or self._is_excused(node):
            return
        if wanted is POINTER:
            message = tr("an integer is used as a pointer")
        else:
            message = tr("a pointer is used as an integer")
        advice = tr("if that is meant, cast it with `({type})`", type=wanted)
        if node.kind == "String":
            advice = tr("keep it in a `uint64_t*`")
        self.report(node, "type-mismatch", message, advice)

    def _is_excused(self, node: Expression) -> bool:
        """Whether a value of the wrong type needs no message."""
        is_undeclared_call = node.kind == "Call" and id(node) not in self.symbols  # it has had one
        is_null_pointer = self.meaning.zero_is_a_pointer and self.constants.value(node) == 0
        return is_undeclared_call or is_null_pointer

    def integer(self, node: Integer) -> ValueType:
        """A number, of which a large one must not be decimal in C."""
        is_large_decimal = node.value >= SIGN_BIT and not node.text.startswith("0")
        if is_large_decimal and self.meaning.decimals_are_signed:
            span, text = self.reporter.span(node), f"0x{node.value:X}"
            message = tr(
                "C has no type for this decimal number: gcc computes with it in 128 signed bits"
            )
            advice = tr("for a `uint64_t`, write `{text}`", text=text)
            fix = Fix(advice, (Edit(span, text),), certain=False)
            self.report(span, "large-decimal", message, fix)
        return INTEGER

    def call(self, node: Call) -> ValueType | None:
        """The type of a call's result. Its arguments must suit the parameters."""
        symbol, result = self.scopes.function(node)
        if node.name in self.meaning.macros and node.args:
            self._check_macro(node, node.args[0])
        types = [self.value(arg) for arg in node.args]
        if symbol is None:
            return result
        self.symbols[id(node)] = symbol
        if len(node.args) != len(symbol.parameters) or symbol._prototype:
            self._check_count(node, symbol._prototype or symbol)
        elif self.meaning.checks_argument_types:
            for arg, found, parameter in zip(node.args, types, symbol.parameters, strict=True):
                self.convert(arg, found, parameter.type)
        return result

    def _check_macro(self, node: Call, argument: Expression) -> None:
        """starc's `var_start`, `var_arg` and `var_end`."""
        name, variable = quote(node.name), None
        if node.name != "var_arg" and not self.is_variadic:
            message = tr("{name} needs a function with `...`", name=name)
            self.report(node, "misused-built-in", message)
        if argument.kind == "Name":
            variable = self.scopes.variables.get(argument.name)
            if node.name == "var_start":
                self.assigned_name(argument)
        is_global = variable is not None and variable.kind == "global"
        if argument.kind != "Name" or (is_global and node.name != "var_end"):
            message = tr("{name} takes the name of a local variable", name=name)
            self.report(argument, "misused-built-in", message)

    def _check_count(self, node: Call, function: Symbol) -> None:
        surplus = len(node.args) - len(function.parameters)
        if surplus < 0 or (surplus > 0 and not function.variadic):
            message = _about_count(node, function)
            note = self.reporter.declaration(function)
            self.report(node, "argument-count", message, note, allowed_in_c=is_open_in_c(function))

    def binary(self, node: Binary) -> ValueType | None:
        """The type of an operation."""
        left, right = self.value(node.left), self.value(node.right)
        match node.op:
            case "+":
                return self._sum(node, left, right)
            case "-":
                return self._difference(node, left, right)
            case "*":
                self.want_integers(node, "`*`", left, right)
                return self._product(left)
            case "/" | "%":
                self.want_integers(node, f"`{node.op}`", left, right)
                if POINTER not in (left, right) and self.constants.value(node.right) == 0:
                    self.report(node.right, "division-by-zero", tr("this divides by zero"))
                return self._product(left)
            case _:
                assert_never(node.op)

    def _sum(
        self, node: Binary, left: ValueType | None, right: ValueType | None
    ) -> ValueType | None:
        if left is POINTER and right is POINTER:
            self.report(node, "pointer-sum", tr("two pointers cannot be added"))
            return None
        if left is POINTER or right is POINTER:
            return POINTER
        return INTEGER if left is INTEGER and right is INTEGER else None

    def _difference(
        self, node: Binary, left: ValueType | None, right: ValueType | None
    ) -> ValueType | None:
        if right is not POINTER:
            return left if right is INTEGER else None
        if left is INTEGER:
            self.report(node, "pointer-sum", tr("a pointer cannot be taken from an integer"))
            return None
        return INTEGER  # the distance between two pointers

    def _product(self, left: ValueType | None) -> ValueType:
        """The type that `*`, `/` and `%` give."""
        if left is POINTER and self.meaning.product_keeps_a_pointer:
            return POINTER
        return INTEGER

    def _presumed_type(self, node: Binary) -> ValueType | None:
        """What a later stage is told of a sum or a difference whose type is not sure.

        An operand of unknown type, such as `getchar()`, is taken for an integer. So
        `p - getchar()` is a pointer, and what is added to it is scaled.
        """
        left_points = self.types[id(node.left)] is POINTER
        right_points = self.types[id(node.right)] is POINTER
        if node.op == "-" and right_points:
            return INTEGER if left_points else None
        if left_points and right_points:
            return None  # two pointers have no sum
        return POINTER if left_points or right_points else None

    def want_integers(self, node: Expression, operator: str, *operands: ValueType | None) -> None:
        """Report an operator that is given a pointer."""
        if POINTER in operands:
            advice = tr("to compute on the address, cast it with `(uint64_t)`")
            message = tr("{operator} does not apply to a pointer", operator=operator)
            self.report(node, "pointer-product", message, advice)

    def dereference(self, node: Deref) -> ValueType | None:
        """Every pointer leads to an integer."""
        if self.value(node.operand) is INTEGER:
            self.report_not_a_pointer(node, "*")
        return INTEGER

    def report_not_a_pointer(self, node: Expression, operator: str) -> None:
        """Report an operator that is given an integer."""
        message = tr("`{operator}` needs a pointer, and this is an integer", operator=operator)
        advice = tr("if it holds an address, cast it with `(uint64_t*)`")
        self.report(node, "not-a-pointer", message, advice)

    def comparison(self, node: Compare) -> ValueType:
        """Both sides must have one type."""
        left, right = self.value(node.left), self.value(node.right)
        if left is not right and left is not None and right is not None:
            integer = node.left if left is INTEGER else node.right
            if not self._is_excused(integer):
                message = tr("a pointer is compared with an integer")
                self.report(node, "type-mismatch", message, tr("cast one of them"))
        elif left is INTEGER and node.op in operators.ORDERINGS:
            self._check_settled(node)
        return INTEGER

    def _check_settled(self, node: Compare) -> None:
        """Report a comparison whose result is known, read from either side."""
        mirrored = operators.MIRRORS[node.op]
        for side, op, bound in (node.left, node.op, node.right), (node.right, mirrored, node.left):
            value = self.constants.value(bound)
            if (op, value) in _SETTLED and self.is_unsigned(side):
                self._report_settled(node, is_true=_SETTLED[op, value], is_zero=value == 0)
                return

    def _report_settled(self, node: Compare, *, is_true: bool, is_zero: bool) -> None:
        written = self.reporter.source.text[node.start : node.end]
        test = quote(written) if written else tr("this comparison")
        if is_zero:
            reason = tr("a `uint64_t` is never negative")
            advice = tr("subtraction wraps around: compare before you subtract, as in `a < b`")
        else:
            reason = tr("a `uint64_t` has no value above this one")
            advice = tr("next to a `uint64_t`, -1 is the largest value")
        if is_true:
            message = tr("{comparison} is always true: {reason}", comparison=test, reason=reason)
        else:
            message = tr("{comparison} is never true: {reason}", comparison=test, reason=reason)
        self.report(node, "settled-comparison", message, advice)

    def is_unsigned(self, node: Expression) -> bool:
        """Whether C computes this in 64 unsigned bits, and not as the `int` of a literal."""
        match node.kind:
            case "Binary":
                return self._is_unsigned_operation(node)
            case "Negate":
                return self.is_unsigned(node.operand)
            case "Deref":
                return self._points_at_unsigned(node.operand)
            case "Name" | "Call":
                symbol = self.symbols.get(id(node))
                return symbol is not None and symbol.node is not None
            case "Cast":
                return True
            case "Integer" | "Char" | "String" | "SizeOf" | "Compare":
                return False
            case _:
                assert_never(node)

    def _is_unsigned_operation(self, node: Binary) -> bool:
        if self.types[id(node.left)] is not INTEGER:
            return False  # a distance between two pointers is signed
        match node.op:
            case "+" | "-" | "*" | "/" | "%":
                return self.is_unsigned(node.right) or self.is_unsigned(node.left)
            case _:
                assert_never(node.op)

    def _points_at_unsigned(self, node: Expression) -> bool:
        while node.kind == "Binary" and self.types[id(node)] is POINTER:
            node = node.left if self.types[id(node.left)] is POINTER else node.right
        return self.types[id(node)] is POINTER and self.is_unsigned(node)


def _about_count(call: Call, function: Symbol) -> str:
    """The message for a call with too few or too many arguments."""
    name, wanted, given = quote(call.name), len(function.parameters), len(call.args)
    if function.variadic:
        return tr_plural(
            "{name} takes at least {n:,} argument, not {given}",
            "{name} takes at least {n:,} arguments, not {given}",
            wanted,
            name=name,
            given=given,
        )
    return tr_plural(
        "{name} takes {n:,} argument, not {given}",
        "{name} takes {n:,} arguments, not {given}",
        wanted,
        name=name,
        given=given,
    )
