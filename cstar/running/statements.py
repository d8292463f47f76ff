"""Functions and their statements, translated to Python's own.

Python compiles no more than 20 nested loops, nor a very deep tree. So a statement that lies too
deep becomes a *part*: a function of its own, which shares the variables of the one that it is in.
"""

import ast as py
from collections.abc import Sequence
from typing import assert_never

from cstar import ast
from cstar.limits import CALL_BYTES
from cstar.running.expressions import MAX_DIRECT_ARGUMENTS, ExpressionTranslator, python_name
from cstar.running.linking import LinkedProgram
from cstar.running.memory import WORD, Memory
from cstar.running.python_code import PythonCode, assign, call, compare, define, name, target
from cstar.semantics import Symbol, ValueType

# How deep one Python function nests: its loops, and its loops and ifs together.
_MAX_LOOPS = 16
_MAX_DEPTH = 80


class FunctionTranslator:
    """Translates one function. In the Python code, a local that has no value is None."""

    def __init__(
        self, function: Symbol, program: LinkedProgram, code: PythonCode, memory: Memory
    ) -> None:
        self.function, self.program, self.code = function, program, code
        self.expressions = ExpressionTranslator(function, program, code, memory)
        self.site = self.expressions.site
        self.parts: list[py.stmt] = []
        self.loops = self.depth = 0  # around this point, in the Python function being written

    def translate(self) -> None:
        """Emit the definition. Its first parameter is how many bytes of stack are left."""
        function = self.function
        assert function.body is not None
        with self.code.block() as body:
            self.statement(function.body)
        parameters = [python_name(parameter) for parameter in function.parameters]
        if function.variadic:
            parameters.append("other_arguments")
        with self.code.block() as start:
            self.take_stack()
            if len(function.parameters) > MAX_DIRECT_ARGUMENTS:
                unpacked = py.List([target(one) for one in parameters], py.Store())
                self.code.emit(py.Assign([unpacked], name("arguments")))
                parameters = ["arguments"]
            if self.parts:  # a part can share only the variables that the function itself binds
                self.forget(function.locals)
        whole = [*start, *self.parts, *body]
        self.code.emit(define(python_name(function), ["stack", *parameters], whole))

    def take_stack(self) -> None:
        """Take the function's frame from the stack that is left."""
        variables = len(self.function.parameters) + len(self.function.locals)
        calls = 1 + len(self.parts)  # a part is a call too, for Python
        size = CALL_BYTES * calls + WORD * (variables + self.expressions.temporaries)
        self.code.emit(py.AugAssign(target("stack"), py.Sub(), py.Constant(size)))
        self.code.fault_if(compare(name("stack"), py.Lt(), py.Constant(0)), call("stack_overflow"))

    def forget(self, variables: Sequence[Symbol]) -> None:
        """Leave some locals without a value."""
        for variable in variables:
            self.code.emit(assign(python_name(variable), py.Constant(None)))

    def statement(self, node: ast.Statement) -> None:
        match node:
            case ast.Block(declarations, statements):
                for declaration in declarations:
                    self.declaration(declaration)
                for statement in statements:
                    self.statement(statement)
            case ast.Assign():
                self.assignment(node)
            case ast.CallStatement():
                self.expressions.emit_call(node.call, 0)
            case ast.Return():
                self.return_statement(node)
            case ast.If():
                self.if_statement(node)
            case ast.While(condition, body):
                self.loop(condition, [body])
            case _:
                assert_never(node)

    def declaration(self, node: ast.VarDecl) -> None:
        """A local loses its value each time that its block starts."""
        symbol = self.program.analysis.symbol_of(node)
        assert symbol is not None
        self.forget([symbol])
        if node.init is not None:  # no dialect has this, but a built tree may
            self.code.emit(assign(python_name(symbol), self.counted_value(node.init)))

    def counted_value(self, node: ast.Expression) -> py.expr:
        """The value of a statement's one expression. The statement's steps are counted too."""
        value = self.expressions.value(node, 0)
        self.code.emit_step_count(self.site(node))
        return value

    def assignment(self, node: ast.Assign) -> None:
        if isinstance(node.target, ast.Name):
            self.expressions.set_variable(node.target, self.counted_value(node.value))
            return
        pointer, index = self.expressions.address(node.target.operand, 0)
        value = self.expressions.value(node.value, 2)  # the first two temporaries may be in use
        self.code.emit_step_count(self.site(node))
        store = call("store", pointer, index, value)
        self.code.emit(py.Expr(self.code.at(self.site(node.target), store)))

    def return_statement(self, node: ast.Return) -> None:
        value: py.expr = py.Constant(None)
        if isinstance(node.value, ast.Call) and self.function.type is ValueType.VOID:
            value = self.expressions.emit_call(node.value, 0)  # which need not have a result
        elif node.value is not None:
            value = self.expressions.value(node.value, 0)
        self.code.emit_step_count(self.site(node))
        self.code.emit(py.Return(value))

    def if_statement(self, node: ast.If) -> None:
        test = self.counted_value(node.condition)
        before = self.expressions.assigned
        then = self.nested([node.then])
        after_then, self.expressions.assigned = self.expressions.assigned, before
        otherwise = [] if node.otherwise is None else self.nested([node.otherwise])
        self.expressions.assigned &= after_then
        self.code.emit(py.If(test, then, otherwise))

    def loop(self, condition: ast.Expression, turn: Sequence[ast.Statement]) -> None:
        """A loop that tests its condition before each turn."""
        test = self.break_unless(condition)
        before = self.expressions.assigned
        body = self.loop_body(turn)
        self.expressions.assigned = before  # there may be no turn
        self.code.emit(py.While(py.Constant(True), test + body, []))

    def break_unless(self, condition: ast.Expression) -> list[py.stmt]:
        """A loop's test. It may take several statements, which Python's `while` has no room for."""
        with self.code.block() as test:
            is_false = py.UnaryOp(py.Not(), self.counted_value(condition))
            self.code.emit(py.If(is_false, [py.Break()], []))
        return test

    def loop_body(self, turn: Sequence[ast.Statement]) -> list[py.stmt]:
        self.loops += 1
        body = self.nested(turn)
        self.loops -= 1
        return body

    def nested(self, statements: Sequence[ast.Statement]) -> list[py.stmt]:
        """The Python block for what an `if` or a loop holds."""
        self.depth += 1
        with self.code.block() as block:
            if self.loops >= _MAX_LOOPS or self.depth >= _MAX_DEPTH:
                self.part(statements)
            else:
                for statement in statements:
                    self.statement(statement)
        self.depth -= 1
        return block

    def part(self, statements: Sequence[ast.Statement]) -> None:
        """Define a part, and call it. It gives GOES_ON unless one of its statements returns."""
        around = self.loops, self.depth
        self.loops = self.depth = 0
        variables = self.function.parameters + self.function.locals
        with self.code.block() as body:
            if variables:
                self.code.emit(py.Nonlocal([python_name(variable) for variable in variables]))
            for statement in statements:
                self.statement(statement)
            self.code.emit(py.Return(name("GOES_ON")))
        self.loops, self.depth = around
        part = f"part{len(self.parts)}"
        self.parts.append(define(part, [], body))
        result = self.expressions.keep(call(part), 0)
        has_returned = compare(result, py.IsNot(), name("GOES_ON"))
        self.code.emit(py.If(has_returned, [py.Return(result)], []))
