"""Expressions, translated to three-address code: each operation puts its value in a temporary.

    a * (b + f(c))        t1 = f(stack, c)
                          t1 = (b + t1) & MASK
                          ... (a * t1) & MASK

So the order of evaluation is left to right, and the Python code is flat however deep the tree is.
"""

import ast as py
from typing import assert_never

from cstar import ast
from cstar.running import library
from cstar.running.faults import Site
from cstar.running.linking import LinkedProgram
from cstar.running.memory import MASK, WORD, Kind, Memory
from cstar.running.python_code import PythonCode, assign, call, compare, name
from cstar.semantics import Symbol

# Python makes a call with many arguments on the C stack, which a deep recursion would overflow.
# So a function with more parameters than this takes them all in one list.
MAX_DIRECT_ARGUMENTS = 16

_COMPARISONS = {
    "==": py.Eq(),
    "!=": py.NotEq(),
    "<": py.Lt(),
    "<=": py.LtE(),
    ">": py.Gt(),
    ">=": py.GtE(),
}


def python_name(symbol: Symbol) -> str:
    """The name of a function or of a local in the Python code. Nothing else there has a dot."""
    return f"{symbol.name}.{symbol.id}"


def _wrapped(value: py.expr) -> py.expr:
    return py.BinOp(value, py.BitAnd(), py.Constant(MASK))


def _in_bytes(words: py.expr) -> py.expr:
    return py.BinOp(words, py.Mult(), py.Constant(WORD))


def _is_none(value: py.expr) -> py.expr:
    return compare(value, py.Is(), py.Constant(None))


class ExpressionTranslator:
    """Translates the expressions of one function.

    A method takes `unused`, the number of the first temporary that it may use: those below hold
    operands that are still needed.
    """

    def __init__(
        self, function: Symbol, program: LinkedProgram, code: PythonCode, memory: Memory
    ) -> None:
        self.function, self.program, self.code, self.memory = function, program, code, memory
        self.analysis = program.analysis
        self.uses_macros = function in program.callers_of_macros
        self.temporaries = 0  # how many the function needs
        # The locals that have a value on every path to this point. The others need a check.
        self.assigned = frozenset(function.parameters)

    def site(self, node: ast.Node) -> Site:
        return self.program.site(node, self.function)

    def value(self, node: ast.Expression, unused: int) -> py.expr:
        """Emit all of an expression but its last operation, and give that one."""
        match node:
            case ast.Name():
                return self.variable(node)
            case ast.Integer(value) | ast.Char(value):
                return py.Constant(value)
            case ast.SizeOf():
                return py.Constant(WORD)
            case ast.String():
                return self.string(node.data)
            case ast.Cast(_, operand):
                return self.value(operand, unused)
            case ast.Negate(operand):
                negated = py.UnaryOp(py.USub(), self.operand(operand, unused))
                self.code.note_step()
                return _wrapped(negated)
            case ast.Deref(operand):
                pointer, index = self.address(operand, unused)
                self.code.note_step()
                return self.code.at(self.site(node), call("load", pointer, index))
            case ast.Compare(op):
                left, right = self.operands(node, unused)
                return compare(left, _COMPARISONS[op], right)  # a bool is Python's 0 or 1
            case ast.Binary():
                return self.arithmetic(node, unused)
            case ast.Call():
                return self.result_of(node, unused)
            case _:
                assert_never(node)

    def operand(self, node: ast.Expression, unused: int) -> py.expr:
        """Emit an expression, and give what holds its value while the next operands are run."""
        value = self.value(node, unused)
        # No expression changes a local, except with one of selfie's macros.
        is_steady = isinstance(value, py.Name) and not self.uses_macros
        if is_steady or isinstance(value, py.Constant):
            return value
        return self.keep(value, unused)

    def keep(self, value: py.expr, number: int) -> py.expr:
        """Put a value in a temporary."""
        self.temporaries = max(self.temporaries, number + 1)
        self.code.emit(assign(f"t{number}", value))
        return name(f"t{number}")

    def operands(self, node: ast.Binary | ast.Compare, unused: int) -> tuple[py.expr, py.expr]:
        """The two operands of an operation, whose step is noted."""
        left, right = self.operand(node.left, unused), self.operand(node.right, unused + 1)
        self.code.note_step()
        return left, right

    def arithmetic(self, node: ast.Binary, unused: int) -> py.expr:
        left, right = self.operands(node, unused)
        match self.analysis.scaling(node):  # a pointer moves by whole words
            case "left":
                left = _in_bytes(left)
            case "right":
                right = _in_bytes(right)
            case "result":
                return call("words_between", left, right)
        match node.op:
            case "+":
                return _wrapped(py.BinOp(left, py.Add(), right))
            case "-":
                return _wrapped(py.BinOp(left, py.Sub(), right))
            case "*":
                return _wrapped(py.BinOp(left, py.Mult(), right))
            case "/":  # Python raises ZeroDivisionError for us
                return self.code.at(self.site(node), py.BinOp(left, py.FloorDiv(), right))
            case "%":
                return self.code.at(self.site(node), py.BinOp(left, py.Mod(), right))
            case _:
                assert_never(node.op)

    def address(self, node: ast.Expression, unused: int) -> tuple[py.expr, py.expr]:
        """What follows a `*`, as a pointer and an index: `*(p + i)` is p and i, `*p` is p and 0."""
        if isinstance(node, ast.Binary) and node.op == "+":
            match self.analysis.scaling(node):
                case "right":
                    return self.operands(node, unused)
                case "left":
                    index, pointer = self.operands(node, unused)
                    return pointer, index
        return self.operand(node, unused), py.Constant(0)

    def string(self, data: bytes) -> py.expr:
        """The address of a string of the program's text."""
        kind = Kind.STRING if self.program.meaning.strings_may_change else Kind.LITERAL
        return py.Constant(self.memory.literal(data, kind))

    def variable(self, node: ast.Name) -> py.expr:
        """A name that is read."""
        symbol = self.analysis.symbol_of(node)
        if symbol is None:
            return py.Constant(library.CONSTANTS[node.name])
        if symbol.node is None:  # one of selfie's two built-ins
            if node.name == "__LINE__":
                return py.Constant(node.line)
            return self.string(self.function.name.encode())
        if symbol.kind == "global":
            return py.Subscript(name("global_values"), py.Constant(symbol.id), py.Load())
        if symbol not in self.assigned:
            raises = call("unassigned_variable", py.Constant(node.name))
            self.code.fault_if(
                _is_none(name(python_name(symbol))), self.code.at(self.site(node), raises)
            )
        return name(python_name(symbol))

    def set_variable(self, node: ast.Name, value: py.expr) -> None:
        """A name that is assigned."""
        symbol = self.analysis.symbol_of(node)
        assert symbol is not None
        if symbol.kind == "global":
            place = py.Subscript(name("global_values"), py.Constant(symbol.id), py.Store())
            self.code.emit(py.Assign([place], value))
        else:
            self.code.emit(assign(python_name(symbol), value))
            if symbol not in self.assigned:
                self.assigned |= {symbol}

    def result_of(self, node: ast.Call, unused: int) -> py.expr:
        """A call whose result is used. A function that returns no value gives None."""
        result = self.emit_call(node, unused)
        if self.program.meaning.missing_result_is_zero:
            return py.BoolOp(py.Or(), [result, py.Constant(0)])
        raises = call("no_result", py.Constant(node.name))
        self.code.fault_if(_is_none(result), self.code.at(self.site(node), raises))
        return result

    def emit_call(self, node: ast.Call, unused: int) -> py.expr:
        """Emit a call, and give what holds its result."""
        site = self.site(node)
        if node.name in self.program.meaning.macros:
            return self.macro(node, unused)
        arguments = [self.operand(one, unused + rank) for rank, one in enumerate(node.args)]
        self.code.emit_step_count(site)
        callee = self.program.definition(node.name)
        if callee is None:
            if node.name in library.HEAP_FUNCTIONS:  # a later fault may point back to this call
                self.code.emit(py.Expr(call("set_site", py.Constant(self.code.number(site)))))
            return self.keep(self.code.at(site, call(node.name, *arguments)), unused)
        if callee.variadic:
            return self.variadic_call(site, callee, arguments, unused)
        return self.own_call(site, callee, arguments, unused)

    def own_call(
        self, site: Site, callee: Symbol, arguments: list[py.expr], unused: int
    ) -> py.expr:
        """A call of one of the program's functions, which is told how much stack is left."""
        if len(callee.parameters) > MAX_DIRECT_ARGUMENTS:
            arguments = [py.List(arguments, py.Load())]
        python_call = call(python_name(callee), name("stack"), *arguments)
        return self.keep(self.code.at(site, python_call), unused)

    def variadic_call(
        self, site: Site, callee: Symbol, arguments: list[py.expr], unused: int
    ) -> py.expr:
        """The arguments for `...` go in a block, whose address is passed after the others."""
        named, others = arguments[: len(callee.parameters)], arguments[len(callee.parameters) :]
        allocation = call("allocate_arguments", py.List(others, py.Load()))
        after_the_others = unused + 1 + len(arguments)  # the result goes in the first temporary
        block = self.keep(self.code.at(site, allocation), after_the_others)
        result = self.own_call(site, callee, [*named, block], unused)
        self.code.emit(py.Expr(call("release", block)))
        return result

    def macro(self, node: ast.Call, unused: int) -> py.expr:
        """selfie's `var_start`, `var_arg` and `var_end`, which work on a variable."""
        (variable,) = node.args
        assert isinstance(variable, ast.Name)
        result: py.expr = py.Constant(None)
        self.code.emit_step_count(self.site(node))
        if node.name == "var_start":
            self.set_variable(variable, name("other_arguments"))
        elif node.name == "var_arg":
            pointer = self.variable(variable)
            load = call("load", pointer, py.Constant(0))
            result = self.keep(self.code.at(self.site(node), load), unused)
            self.set_variable(variable, _wrapped(py.BinOp(pointer, py.Add(), py.Constant(WORD))))
        return result
