"""Compiles a C★ program to RV64 assembly, for the C library and its calling convention.

python examples/stages/riscv.py examples/sieve.c > sieve.s
riscv64-linux-gnu-gcc -static sieve.s -o sieve && qemu-riscv64 sieve
"""

import sys
from itertools import count
from pathlib import Path
from typing import assert_never

import cstar
from cstar import ast
from cstar.semantics import Analysis, Symbol

WORD = 8  # bytes
REGISTERS = 8  # a0 to a7 take the first arguments; the stack takes the rest
OPERATIONS = {  # each leaves `t1 op a0` in a0
    "+": ["add a0, t1, a0"],
    "-": ["sub a0, t1, a0"],
    "*": ["mul a0, t1, a0"],
    "/": ["divu a0, t1, a0"],
    "%": ["remu a0, t1, a0"],
    "==": ["sub a0, t1, a0", "seqz a0, a0"],
    "!=": ["sub a0, t1, a0", "snez a0, a0"],
    "<": ["sltu a0, t1, a0"],
    ">": ["sltu a0, a0, t1"],
    "<=": ["sltu a0, a0, t1", "xori a0, a0, 1"],
    ">=": ["sltu a0, t1, a0", "xori a0, a0, 1"],
}
# The stack moves by 16 bytes, as the convention wants.
PUSH, POP = ["addi sp, sp, -16", "sd a0, 0(sp)"], ["ld t1, 0(sp)", "addi sp, sp, 16"]
RETURN = ["mv sp, s0", "ld ra, -8(sp)", "ld s0, -16(sp)", "ret"]


def label(symbol: Symbol) -> str:
    """The program's own names are set apart from the library's, and from the registers'."""
    return f"cstar.{symbol.kind}.{symbol.name}" if symbol.is_defined else symbol.name


class Compiler:
    """An expression leaves its value in a0. Variables live in the frame, below s0."""

    def __init__(self, analysis: Analysis) -> None:
        self.analysis = analysis
        self.lines: list[str] = []
        self.data = [".data"]
        self.labels = (f".L{number}" for number in count())
        self.offsets: dict[Symbol, int] = {}

    def emit(self, *lines: str) -> None:
        self.lines += lines

    def move_stack(self, words: int) -> None:
        self.emit(f"li t0, {words * WORD}", "add sp, sp, t0")

    def program(self) -> str:
        self.emit(".text", ".globl main", "main:", "tail cstar.function.main")
        for symbol in self.analysis.globals.values():
            if symbol.is_defined:
                self.data += [".balign 8", f"{label(symbol)}:", f".quad {symbol.initial}"]
        for symbol in self.analysis.functions.values():
            if symbol.body:
                self.function(symbol, symbol.body)
        lines = self.lines + self.data
        return "".join(f"{line}\n" if line.endswith(":") else f"  {line}\n" for line in lines)

    def function(self, symbol: Symbol, body: ast.Statement) -> None:
        variables = symbol.parameters + symbol.locals
        self.offsets = {variable: -WORD * slot for slot, variable in enumerate(variables, 3)}
        self.emit(f"{label(symbol)}:", "mv t1, sp")
        self.move_stack(-2 - len(variables) - len(variables) % 2)
        self.emit("sd ra, -8(t1)", "sd s0, -16(t1)", "mv s0, t1")
        for index, parameter in enumerate(symbol.parameters):
            if index >= REGISTERS:
                self.emit(f"li t0, {(index - REGISTERS) * WORD}", "add t0, s0, t0", "ld t2, 0(t0)")
            self.address(parameter)
            self.emit(f"sd {f'a{index}' if index < REGISTERS else 't2'}, 0(t1)")
        self.statement(body)
        self.emit("li a0, 0", *RETURN)

    def address(self, symbol: Symbol | None) -> None:
        """Leave a variable's address in t1."""
        if symbol is None or symbol.node is None:
            raise ValueError("a variable is not declared in C★")
        if symbol in self.offsets:
            self.emit(f"li t1, {self.offsets[symbol]}", "add t1, s0, t1")
        else:
            self.emit(f"la t1, {label(symbol)}")

    def statement(self, node: ast.Statement) -> None:
        match node:
            case ast.Block(_, statements):
                for statement in statements:
                    self.statement(statement)
            case ast.If(condition, then, otherwise):
                other, end = self.unless(condition), next(self.labels)
                self.statement(then)
                self.emit(f"j {end}", f"{other}:")
                self.statement(otherwise or ast.Block())
                self.emit(f"{end}:")
            case ast.While(condition, body):
                self.emit(f"{(start := next(self.labels))}:")
                end = self.unless(condition)
                self.statement(body)
                self.emit(f"j {start}", f"{end}:")
            case ast.Assign(target, value):
                if isinstance(target, ast.Deref):
                    self.operands(target.operand, value)
                else:
                    self.expression(value)
                    self.address(self.analysis.symbol_of(target))
                self.emit("sd a0, 0(t1)")
            case ast.CallStatement(call):
                self.call(call)
            case ast.Return(result):
                self.expression(result or ast.Integer(value=0))
                self.emit(*RETURN)
            case _:
                assert_never(node)

    def unless(self, condition: ast.Expression) -> str:
        """Jump if a condition is false, to a new label."""
        self.expression(condition)
        self.emit(f"beqz a0, {(target := next(self.labels))}")
        return target

    def operands(self, left: ast.Expression, right: ast.Expression) -> None:
        """Leave them in t1 and a0."""
        self.expression(left)
        self.emit(*PUSH)
        self.expression(right)
        self.emit(*POP)

    def expression(self, node: ast.Expression) -> None:
        match node:
            case ast.Integer(value) | ast.Char(value):
                self.emit(f"li a0, {value:#x}")
            case ast.SizeOf():
                self.emit(f"li a0, {WORD}")
            case ast.String():
                codes = ", ".join(map(str, node.data + b"\0"))
                self.data += [".balign 8", f"{(place := next(self.labels))}:", f".byte {codes}"]
                self.emit(f"la a0, {place}")
            case ast.Name():
                self.address(self.analysis.symbol_of(node))
                self.emit("ld a0, 0(t1)")
            case ast.Deref(operand) | ast.Negate(operand):
                self.expression(operand)
                self.emit("ld a0, 0(a0)" if isinstance(node, ast.Deref) else "neg a0, a0")
            case ast.Cast(_, operand):
                self.expression(operand)
            case ast.Binary(op, left, right) | ast.Compare(op, left, right):
                self.operands(left, right)
                scaled = self.analysis.scaling(node)
                self.emit(
                    *{"left": ["slli t1, t1, 3"], "right": ["slli a0, a0, 3"]}.get(scaled, [])
                )
                self.emit(*OPERATIONS[op])
                if scaled == "result":
                    self.emit("srai a0, a0, 3")
            case ast.Call():
                self.call(node)
            case _:
                assert_never(node)

    def call(self, node: ast.Call) -> None:
        """The arguments are laid out on the stack; the first ones then go to the registers."""
        room = len(node.args) + len(node.args) % 2
        self.move_stack(-room)
        for index, argument in enumerate(node.args):
            self.expression(argument)
            self.emit(f"li t0, {index * WORD}", "add t0, sp, t0", "sd a0, 0(t0)")
        self.emit(*(f"ld a{index}, {index * WORD}(sp)" for index in range(min(room, REGISTERS))))
        self.move_stack(min(room, REGISTERS))
        callee = self.analysis.functions.get(node.name)
        self.emit(f"call {label(callee) if callee else node.name}")
        self.move_stack(max(room - REGISTERS, 0))


def main(path: str, dialect: str = "tp") -> None:
    result = cstar.check(Path(path).read_text("utf-8"), dialect=dialect, filename=path)
    if not result.ok or result.analysis is None:
        raise cstar.CStarError(result.diagnostics)
    sys.setrecursionlimit(200_000)
    sys.stdout.write(Compiler(result.analysis).program())


if __name__ == "__main__":
    try:
        main(*sys.argv[1:3]) if sys.argv[1:] else sys.exit(__doc__)
    except (OSError, ValueError) as error:
        sys.exit(str(error))
