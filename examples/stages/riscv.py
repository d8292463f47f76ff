"""Compiles a C★ program to RV64 assembly, for the C library and its calling convention.

python examples/stages/riscv.py examples/sieve.c > sieve.s
riscv64-linux-gnu-gcc -static sieve.s -o sieve && qemu-riscv64 sieve
"""

import argparse
import os
import sys
from collections.abc import Sequence
from itertools import count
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

# starc, selfie's compiler, gives these functions another name where they are defined.
SELFIE_NAMES = {f"non_0_boot_level_{name}": name for name in ("printf", "sprintf", "dprintf")}


class CompileError(ValueError):
    """The program has something that this compiler refuses."""


def even(words: int) -> int:
    """A number of words, rounded up: the convention keeps sp a multiple of 16 bytes."""
    return words + words % 2


def label(symbol: Symbol) -> str:
    """The program's own names are set apart from the library's, and from the registers'."""
    return f"cstar.{symbol.kind}.{symbol.name}" if symbol.is_defined else symbol.name


def definitions(analysis: Analysis) -> dict[str, Symbol]:
    """The functions to compile, each under the names that call it."""
    found = {name: symbol for name, symbol in analysis.functions.items() if symbol.body}
    for symbol in analysis.symbols:
        if symbol.body and symbol.name in SELFIE_NAMES:
            found.setdefault(SELFIE_NAMES[symbol.name], symbol)
        elif symbol.body and symbol.name == "hypster_switch":
            # This built-in asks selfie's emulator to run another process. Linux has no such call.
            found.setdefault(symbol.name, symbol)
    return found


def quoted(data: bytes) -> str:
    """A string for the assembler. What is not plain ASCII is written in octal."""
    plain = bytes(range(32, 127)).replace(b'"', b"").replace(b"\\", b"")
    return '"' + "".join(chr(code) if code in plain else f"\\{code:03o}" for code in data) + '"'


class Compiler:
    """An expression leaves its value in a0. Variables live in the frame, around s0."""

    def __init__(self, analysis: Analysis) -> None:
        self.analysis = analysis
        self.is_selfie = analysis.dialect == "selfie"
        self.functions = definitions(analysis)
        self.lines: list[str] = []
        self.labels = (f".L{number}" for number in count())
        self.strings: dict[bytes, str] = {}  # each with its label
        self.files: dict[str | None, int] = {}  # each with its number for the assembler
        self.current: Symbol  # the function being compiled
        self.offsets: dict[Symbol, int] = {}  # where its variables are, from s0
        self.epilogue = ""  # the label at which it returns

    def emit(self, *lines: str) -> None:
        self.lines += lines

    def error(self, node: ast.Node, message: str) -> CompileError:
        return CompileError(f"{self.current.file}:{node.line}:{node.column}: error: {message}")

    # An instruction has 12 bits for a constant and `j` reaches 1 MB, so these go through t0.

    def move_stack(self, words: int) -> None:
        self.emit(f"li t0, {words * WORD}", "add sp, sp, t0")

    def store(self, register: str, offset: int, base: str) -> None:
        self.emit(f"li t0, {offset}", f"add t0, {base}, t0", f"sd {register}, 0(t0)")

    def jump(self, target: str) -> None:
        self.emit(f"jump {target}, t0")

    def program(self) -> str:
        """The assembly of the whole program: its code, then its data."""
        self.emit(".option norelax")  # a linker that shortens the code reports the wrong lines
        self.emit(".text", ".globl main", "main:", "tail cstar.function.main")
        for symbol in dict.fromkeys(self.functions.values()):
            self.function(symbol)
        self.emit(".data", ".balign 8")
        for symbol in self.analysis.globals.values():
            if symbol.is_defined:
                self.emit(f"{label(symbol)}:", f".quad {symbol.initial}")
        for data, place in self.strings.items():
            self.emit(f"{place}:", f".string {quoted(data)}", ".balign 8")
        lines = [line if line.endswith(":") else f"  {line}" for line in self.lines]
        return "\n".join(lines) + "\n" + (SELFIE_LIBRARY if self.is_selfie else "")

    def function(self, symbol: Symbol) -> None:
        """A function's frame, from the high addresses down:

              the arguments after the eighth, where the caller put them
        s0 -> those that came in registers, stored just below, so that all are in a row
              ra, then the caller's s0
        sp -> the locals, which start at 0
        """
        self.current, self.epilogue = symbol, next(self.labels)
        self.offsets = {variable: WORD * slot for slot, variable in enumerate(symbol.parameters)}
        self.offsets |= {variable: -WORD * slot for slot, variable in enumerate(symbol.locals, 3)}
        in_registers = REGISTERS if symbol.variadic else min(len(symbol.parameters), REGISTERS)

        self.emit(f"{label(symbol)}:", f"addi t1, sp, {-in_registers * WORD}")
        self.move_stack(-even(in_registers + 2 + len(symbol.locals)))
        self.emit("sd ra, -8(t1)", "sd s0, -16(t1)", "mv s0, t1")
        for index in range(in_registers):
            self.emit(f"sd a{index}, {index * WORD}(s0)")
        for local in symbol.locals:
            self.store("zero", self.offsets[local], "s0")

        self.statement(symbol.body or ast.Block())

        self.emit("li a0, 0", f"{self.epilogue}:")
        self.emit("mv t1, s0", "ld ra, -8(t1)", "ld s0, -16(t1)")
        self.emit(f"addi sp, t1, {in_registers * WORD}", "ret")

    def locate(self, node: ast.Node) -> None:
        """Say where the next instructions come from, for the linker's errors and for gdb."""
        file = self.current.file
        if file not in self.files:
            self.files[file] = len(self.files) + 1
            self.emit(f".file {self.files[file]} {quoted(os.fsencode(str(file)))}")
        self.emit(f".loc {self.files[file]} {node.line}")

    def statement(self, node: ast.Statement) -> None:
        self.locate(node)
        match node:
            case ast.Block(_, statements):
                for statement in statements:
                    self.statement(statement)
            case ast.If(condition, then, otherwise):
                other, end = next(self.labels), next(self.labels)
                self.jump_unless(condition, other)
                self.statement(then)
                self.jump(end)
                self.emit(f"{other}:")
                if otherwise:
                    self.statement(otherwise)
                self.emit(f"{end}:")
            case ast.While(condition, body):
                start, end = next(self.labels), next(self.labels)
                self.emit(f"{start}:")
                self.jump_unless(condition, end)
                self.statement(body)
                self.jump(start)
                self.emit(f"{end}:")
            case ast.Assign(target, value):
                if isinstance(target, ast.Deref):
                    self.operands(target.operand, value)
                else:
                    self.expression(value)
                    self.address(target)
                self.emit("sd a0, 0(t1)")
            case ast.CallStatement(call):
                self.expression(call)
            case ast.Return(result):
                self.expression(result or ast.Integer(value=0))
                self.jump(self.epilogue)
            case _:
                assert_never(node)

    def jump_unless(self, condition: ast.Expression, target: str) -> None:
        """A branch reaches only 4 kB, so it steps over a jump."""
        holds = next(self.labels)
        self.expression(condition)
        self.emit(f"bnez a0, {holds}")
        self.jump(target)
        self.emit(f"{holds}:")

    def expression(self, node: ast.Expression) -> None:
        match node:
            case ast.Integer(value) | ast.Char(value):
                self.emit(f"li a0, {value:#x}")
            case ast.SizeOf():
                self.emit(f"li a0, {WORD}")
            case ast.String():
                self.string(node.data)
            case ast.Name("__LINE__") if self.is_built_in(node):
                self.emit(f"li a0, {node.line}")
            case ast.Name("__func__") if self.is_built_in(node):
                self.string(SELFIE_NAMES.get(self.current.name, self.current.name).encode())
            case ast.Name():
                self.address(node)
                self.emit("ld a0, 0(t1)")
            case ast.Deref(operand):
                self.expression(operand)
                self.emit("ld a0, 0(a0)")
            case ast.Negate(operand):
                self.expression(operand)
                self.emit("neg a0, a0")
            case ast.Cast(_, operand):
                self.expression(operand)
            case ast.Binary() | ast.Compare():
                self.operation(node)
            case ast.Call("var_start" | "var_arg" | "var_end") if self.is_built_in(node):
                self.macro(node)
            case ast.Call():
                self.call(node)
            case _:
                assert_never(node)

    def is_built_in(self, node: ast.Name | ast.Call) -> bool:
        symbol = self.analysis.symbol_of(node)
        return symbol is not None and symbol.node is None

    def string(self, data: bytes) -> None:
        if data not in self.strings:
            self.strings[data] = next(self.labels)
        self.emit(f"la a0, {self.strings[data]}")

    def address(self, node: ast.Name) -> None:
        """Leave a variable's address in t1."""
        symbol = self.analysis.symbol_of(node)
        if symbol is None or symbol.node is None:
            raise self.error(node, f"`{node.name}` is not a variable that the program declares")
        if symbol in self.offsets:
            self.emit(f"li t1, {self.offsets[symbol]}", "add t1, s0, t1")
        else:
            self.emit(f"la t1, {label(symbol)}")

    def operands(self, left: ast.Expression, right: ast.Expression) -> None:
        """Leave two values in t1 and a0. The first waits on the stack."""
        self.expression(left)
        self.emit("addi sp, sp, -16", "sd a0, 0(sp)")
        self.expression(right)
        self.emit("ld t1, 0(sp)", "addi sp, sp, 16")

    def operation(self, node: ast.Binary | ast.Compare) -> None:
        """A pointer moves by words, and a shift by 3 multiplies or divides by their size."""
        self.operands(node.left, node.right)
        scaling = self.analysis.scaling(node)
        if scaling == "left":
            self.emit("slli t1, t1, 3")
        elif scaling == "right":
            self.emit("slli a0, a0, 3")
        self.emit(*OPERATIONS[node.op])
        if scaling == "result":  # a distance has a sign in C, and none for starc
            self.emit("srli a0, a0, 3" if self.is_selfie else "srai a0, a0, 3")

    def call(self, node: ast.Call) -> None:
        """The arguments are laid out on the stack; the first ones then go to the registers."""
        room = even(len(node.args))
        self.move_stack(-room)
        for index, argument in enumerate(node.args):
            self.expression(argument)
            self.store("a0", index * WORD, "sp")
        for index in range(min(len(node.args), REGISTERS)):
            self.emit(f"ld a{index}, {index * WORD}(sp)")
        self.move_stack(min(room, REGISTERS))
        self.emit(f"call {self.callee(node)}")
        self.move_stack(max(room - REGISTERS, 0))

    def callee(self, node: ast.Call) -> str:
        """The label to call. A function that is not defined here is the linker's to find."""
        if node.name in self.functions:
            return label(self.functions[node.name])
        if self.is_selfie and node.name in SELFIE_FUNCTIONS:
            return f"selfie.{node.name}"
        if self.is_built_in(node) and node.name == "hypster_switch":
            message = "the built-in `hypster_switch` needs selfie's emulator"
            raise self.error(node, f"{message}: define it, as selfie.c does")
        return node.name

    def macro(self, node: ast.Call) -> None:
        """One of selfie's macros for `...`. Its variable points to the next argument."""
        match node.name, node.args:
            case "var_start", [ast.Name() as variable]:
                self.address(variable)
                self.emit(f"li t0, {len(self.current.parameters) * WORD}", "add t0, s0, t0")
                self.emit("sd t0, 0(t1)")
            case "var_arg", [ast.Name() as variable]:
                self.address(variable)
                self.emit("ld t0, 0(t1)", "ld a0, 0(t0)", f"addi t0, t0, {WORD}", "sd t0, 0(t1)")
            case "var_end", [ast.Name()]:
                pass
            case _:
                raise self.error(node, f"`{node.name}` takes the name of a local variable")


# selfie's built-in functions, as its emulator has them. `exit` is the C library's.
SELFIE_FUNCTIONS = ("malloc", "zalloc", "free", "read", "open", "write")
SELFIE_LIBRARY = """\
  .bss
  .balign 8
.Lused:                 # how many bytes of the heap are taken
  .zero 8
.Lheap:
  .zero 1 << 30
  .text
selfie.malloc:          # blocks follow one another and are never used again, so they hold zeros
selfie.zalloc:
  addi a0, a0, 7
  andi t0, a0, -8       # the size, in whole words
  ld t1, .Lused
  li t2, 1 << 30
  sub t2, t2, t1
  li a0, 0
  bgtu t0, t2, 1f       # there is no room
  add t0, t1, t0
  sd t0, .Lused, t2
  la a0, .Lheap
  add a0, a0, t1
1:ret
selfie.free:            # selfie has none, and the C library's must not get these blocks
  ret
selfie.read:
  li a7, 63             # Linux's `read`
  ecall
  bltz a0, 2f
  add t0, a1, a0
1:andi t1, t0, 7        # the rest of the last word is cleared
  beqz t1, 3f
  sb zero, 0(t0)
  addi t0, t0, 1
  j 1b
2:li a0, -1
3:ret
selfie.open:
  mv a3, a2
  mv a2, a1
  mv a1, a0
  li a0, -100           # from the current folder
  li a7, 56             # Linux's `openat`
  j 1f
selfie.write:
  li a7, 64             # Linux's `write`
1:ecall
  bgez a0, 2f
  li a0, 0xffffffff     # these two fail with a -1 of 32 bits
2:ret
"""


def main(
    path: str, dialect: str = "tp", prelude: Sequence[str] = (), folders: Sequence[str] = ()
) -> None:
    sys.setrecursionlimit(200_000)
    result = cstar.check_file(path, dialect=dialect, prelude=prelude, include_dirs=folders)
    if not result.ok or result.analysis is None:
        raise cstar.CStarError(result.diagnostics)
    for error in result.analysis.header_errors:  # the program may not need that code
        print(f"{error.place}: warning: {error.message}", file=sys.stderr)
    compiler = Compiler(result.analysis)
    if "main" not in compiler.functions:
        raise CompileError(f"{path}: error: the program does not define `main`")
    sys.stdout.write(compiler.program())


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Compile a program to RV64 assembly.")
    parser.add_argument("path", metavar="FILE")
    parser.add_argument("dialect", nargs="?", default=argparse.SUPPRESS, help="tp or selfie")
    parser.add_argument("--dialect", default="tp", help="the same, as `cstar` takes it")
    parser.add_argument("--prelude", action="append", default=[], metavar="FILE")
    parser.add_argument("-I", action="append", default=[], metavar="FOLDER", dest="folders")
    try:
        main(**vars(parser.parse_intermixed_args()))
    except (OSError, ValueError) as error:
        sys.exit(str(error))
