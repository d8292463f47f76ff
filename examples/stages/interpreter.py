"""Runs a C★ program: `python examples/stages/interpreter.py examples/sieve.c`."""

import argparse
import operator
import os
import re
import sys
from collections.abc import Callable, Sequence
from typing import assert_never

import cstar
from cstar import ast
from cstar.semantics import Analysis, Symbol

WORD = 8  # bytes
MODULUS = 2**64
OPERATORS: dict[str, Callable[[int, int], int]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.floordiv,
    "%": operator.mod,
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}

Frame = dict[Symbol, int]


class RunError(Exception):
    """The program did something that has no meaning, or that this interpreter lacks."""

    file: str | None = None  # the innermost call and statement fill these in
    line: int | None = None

    def __str__(self) -> str:
        return f"{self.file}:{self.line}: error: {self.args[0]}" if self.file else str(self.args[0])


def signed(value: int, bits: int = 64) -> int:
    return (value + (1 << bits - 1)) % (1 << bits) - (1 << bits - 1)


class Machine:
    """Memory, in which a pointer is an index, and the library."""

    def __init__(self) -> None:
        self.memory = bytearray(WORD)  # nothing lives at the null pointer

    def word(self, address: int) -> slice:
        if not WORD <= address <= len(self.memory) - WORD:
            raise RunError(f"there is no word at address {address}")
        return slice(address, address + WORD)

    def load(self, address: int) -> int:
        return int.from_bytes(self.memory[self.word(address)], "little")

    def store(self, address: int, value: int) -> None:
        self.memory[self.word(address)] = value.to_bytes(WORD, "little")

    def text(self, address: int) -> bytes:
        start = self.word(address).start
        end = self.memory.find(0, start)
        if end < 0:
            raise RunError(f"the string at address {address} has no end")
        return bytes(self.memory[start:end])

    def malloc(self, size: int) -> int:
        if size > 2**30:
            return 0
        address = len(self.memory)
        self.memory += bytes(size + WORD - size % WORD)
        return address

    def putchar(self, code: int) -> int:
        sys.stdout.buffer.write(bytes([code % 256]))
        return code % 256

    def printf(self, format: int, *arguments: int) -> int:
        values = list(arguments)

        def convert(match: re.Match[bytes]) -> bytes:
            flags, long, letter = match.groups()
            if letter == b"%":
                return letter
            if not letter or letter not in b"diuoxXcs":
                raise RunError(f"this interpreter's printf has no {repr(match[0])[1:]}")
            if not values:
                raise RunError("printf has too few arguments")
            value, bits = values.pop(0), 8 if letter == b"c" else 32
            if long:
                bits = 64
            number = signed(value, bits) if letter in b"di" else value % (1 << bits)
            return (b"%" + flags + letter) % (self.text(value) if letter == b"s" else number)

        pattern = rb"%([-+ 0]*\d*(?:\.\d+)?)(l*)(.?)"
        return sys.stdout.buffer.write(re.sub(pattern, convert, self.text(format)))

    def library(self, name: str, arguments: list[int]) -> int:
        match name, arguments:
            case "malloc", [size]:
                return self.malloc(size)
            case "free", [_]:
                return 0
            case "putchar", [code]:
                return self.putchar(code)
            case "printf", [format, *rest]:
                return self.printf(format, *rest)
            case "exit", [status]:
                raise SystemExit(status % 256)
        raise RunError(
            f"the program does not define `{name}`, and this interpreter has only "
            "malloc(size), free(block), putchar(code), printf(format, ...) and exit(status)"
        )


class Interpreter:
    """Walks the tree. The analysis says which variable a name is, and which values are pointers."""

    def __init__(self, analysis: Analysis) -> None:
        self.analysis = analysis
        self.machine = Machine()
        self.strings: dict[bytes, int] = {}
        self.globals: Frame = {
            symbol: symbol.initial for symbol in analysis.globals.values() if symbol.is_defined
        }

    def call(self, name: str, arguments: list[int]) -> int:
        function = self.analysis.functions.get(name)
        if not (function and function.body):
            return self.machine.library(name, arguments)
        frame = dict.fromkeys(function.parameters + function.locals, 0)
        frame.update(zip(function.parameters, arguments, strict=False))
        try:
            return self.execute(function.body, frame) or 0
        except RunError as error:
            error.file = error.file or function.file
            raise

    def execute(self, node: ast.Statement, frame: Frame) -> int | None:
        """Run a statement. The result is that of the function, once a `return` has run."""
        try:
            match node:
                case ast.Block(_, statements):
                    for statement in statements:
                        if (result := self.execute(statement, frame)) is not None:
                            return result
                case ast.If(condition, then, otherwise):
                    branch = then if self.evaluate(condition, frame) else otherwise
                    return self.execute(branch, frame) if branch else None
                case ast.While(condition, body):
                    while self.evaluate(condition, frame):
                        if (result := self.execute(body, frame)) is not None:
                            return result
                case ast.Assign(target, value):
                    if isinstance(target, ast.Deref):
                        address = self.evaluate(target.operand, frame)
                        self.machine.store(address, self.evaluate(value, frame))
                    else:
                        home, symbol = self.variable(target, frame)
                        home[symbol] = self.evaluate(value, frame)
                case ast.CallStatement(call):
                    self.evaluate(call, frame)
                case ast.Return(result_value):
                    return self.evaluate(result_value, frame) if result_value else 0
                case _:
                    assert_never(node)
        except RunError as error:
            error.line = error.line or node.line
            raise
        return None

    def variable(self, node: ast.Name, frame: Frame) -> tuple[Frame, Symbol]:
        symbol = self.analysis.symbol_of(node)
        if symbol in frame:
            return frame, symbol
        if symbol in self.globals:
            return self.globals, symbol
        if symbol and symbol.node is None:
            raise RunError(f"this interpreter lacks the built-in `{node.name}`")
        raise RunError(f"`{node.name}` is not a variable that the program defines")

    def evaluate(self, node: ast.Expression, frame: Frame) -> int:
        match node:
            case ast.Name():
                home, symbol = self.variable(node, frame)
                return home[symbol]
            case ast.Integer(value) | ast.Char(value):
                return value
            case ast.Binary() | ast.Compare():
                return self.operate(node, frame) % MODULUS
            case ast.Call(name, args):
                try:
                    return self.call(name, [self.evaluate(arg, frame) for arg in args])
                except RecursionError:
                    raise RunError(f"too deep a recursion, in a call of `{name}`") from None
            case ast.Deref(operand):
                return self.machine.load(self.evaluate(operand, frame))
            case ast.Negate(operand):
                return -self.evaluate(operand, frame) % MODULUS
            case ast.Cast(_, operand):
                return self.evaluate(operand, frame)
            case ast.String():
                return self.string(node.data)
            case ast.SizeOf():
                return WORD
            case _:
                assert_never(node)

    def operate(self, node: ast.Binary | ast.Compare, frame: Frame) -> int:
        left, right = self.evaluate(node.left, frame), self.evaluate(node.right, frame)
        match self.analysis.scaling(node):  # a pointer moves by whole words
            case "left":
                left *= WORD
            case "right":
                right *= WORD
            case "result":
                return signed(left - right) // WORD
        if node.op in ("/", "%") and right == 0:
            raise RunError("division by zero")
        return OPERATORS[node.op](left, right)

    def string(self, data: bytes) -> int:
        if data not in self.strings:
            address = self.strings[data] = self.machine.malloc(len(data))
            self.machine.memory[address : address + len(data)] = data
        return self.strings[data]


def main(
    path: str, dialect: str = "tp", prelude: Sequence[str] = (), folders: Sequence[str] = ()
) -> int:
    sys.setrecursionlimit(200_000)
    result = cstar.check_file(path, dialect=dialect, prelude=prelude, include_dirs=folders)
    if not result.ok or result.analysis is None:
        raise cstar.CStarError(result.diagnostics)
    for error in result.analysis.header_errors:  # the program may not need that code
        print(f"{error.place}: warning: {error.message}", file=sys.stderr)
    start = result.analysis.functions.get("main")
    if not (start and start.body):
        raise RunError(f"{path}: error: the program does not define `main`")
    interpreter = Interpreter(result.analysis)
    argv = interpreter.machine.malloc(2 * WORD)  # the program's name, then a null pointer
    interpreter.machine.store(argv, interpreter.string(os.fsencode(path)))
    return interpreter.call("main", [1, argv]) % 256


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Run a program, and exit with its status.")
    parser.add_argument("path", metavar="FILE")
    parser.add_argument("dialect", nargs="?", default=argparse.SUPPRESS, help="tp or selfie")
    parser.add_argument("--dialect", default="tp", help="the same, as `cstar` takes it")
    parser.add_argument("--prelude", action="append", default=[], metavar="FILE")
    parser.add_argument("-I", action="append", default=[], metavar="FOLDER", dest="folders")
    try:
        sys.exit(main(**vars(parser.parse_intermixed_args())))
    except (OSError, ValueError, RunError) as error:
        sys.exit(str(error))
