"""What a program needs of a back end, as found in its tree."""

from collections.abc import Iterator
from functools import cache

import cstar
from cstar import ast
from cstar.lab.back_end.suite import Program
from cstar.language import tr_later
from cstar.semantics import Analysis, Symbol, ValueType

# A size from which a back end is likely to need another method, and the name of that feature.
_NUMBERS = {
    2**11: tr_later("a number of 12 bits or more"),
    2**31: tr_later("a number of 32 bits or more"),
}
_PARAMETERS = {
    1: tr_later("a parameter"),
    2: tr_later("several parameters"),
    7: tr_later("more than 6 arguments"),
    9: tr_later("more than 8 arguments"),
    200: tr_later("hundreds of arguments"),
}
_LOCALS = {
    1: tr_later("a local variable"),
    2: tr_later("several locals"),
    200: tr_later("hundreds of locals"),
}
_GLOBALS = {1: tr_later("a global variable"), 200: tr_later("hundreds of globals")}
_FUNCTIONS = {2: tr_later("several functions"), 200: tr_later("hundreds of functions")}
_STATEMENTS = {200: tr_later("a block of hundreds of statements")}


@cache
def features(program: Program) -> tuple[str, ...]:
    """The features that a program uses, each once, by the English names that the JSON has."""
    result = cstar.check(program.text)
    assert result.program and result.analysis, program.name
    found = [tr_later("a `//` comment"), *_of_symbols(result.analysis)]
    for node in ast.walk(result.program):
        if isinstance(node, ast.Statement):
            found += _of_statement(node)
        elif isinstance(node, ast.Expression):
            found += _of_expression(node, result.analysis)
        elif isinstance(node, ast.Include):
            found.append("`#include <...>`")
        elif isinstance(node, ast.Function | ast.VarDecl) and node.extern:
            found.append("`extern`")
    return tuple(dict.fromkeys(found))


def _reached(size: int, thresholds: dict[int, str]) -> list[str]:
    return [feature for least, feature in thresholds.items() if size >= least]


def _of_symbols(analysis: Analysis) -> Iterator[str]:
    functions = [function for function in analysis.functions.values() if function.body]
    yield from _reached(len(analysis.globals), _GLOBALS)
    yield from _reached(len(functions), _FUNCTIONS)
    for function in functions:
        yield from _reached(len(function.parameters), _PARAMETERS)
        yield from _reached(len(function.locals), _LOCALS)
        names = [variable.name for variable in function.parameters + function.locals]
        if len(set(names)) < len(names):
            yield tr_later("two variables of one name in a function")
        if set(names) & set(analysis.globals):
            yield tr_later("a variable that hides a global")
        if function.type is ValueType.VOID:
            yield tr_later("a `void` function")
        if _is_recursive(function, analysis):
            yield tr_later("recursion")


def _is_recursive(function: Symbol, analysis: Analysis) -> bool:
    reached: set[Symbol] = set()
    waiting = [function]
    while waiting:
        body = waiting.pop().body
        for call in _calls_in(body) if body else []:
            callee = analysis.functions.get(call.name)
            if callee and callee not in reached:
                reached.add(callee)
                waiting.append(callee)
    return function in reached


def _calls_in(node: ast.Node) -> list[ast.Call]:
    return [below for below in ast.walk(node) if isinstance(below, ast.Call)]


def _of_statement(node: ast.Statement) -> Iterator[str]:
    match node:
        case ast.Block(_, statements):
            yield from _reached(len(statements), _STATEMENTS)
            if not statements:
                yield tr_later("an empty block")
            if any(isinstance(statement, ast.Block) for statement in statements):
                yield tr_later("a block inside a block")
        case ast.If(_, _, otherwise):
            yield "`if`"
            if otherwise:
                yield "`else`"
        case ast.While(_, body):
            yield "`while`"
            if any(isinstance(below, ast.While) for below in ast.walk(body)):
                yield tr_later("a loop inside a loop")
        case ast.Assign(target, _):
            yield (
                tr_later("a write through a pointer")
                if isinstance(target, ast.Deref)
                else tr_later("an assignment")
            )
        case ast.CallStatement():
            yield tr_later("a call as a statement")
        case ast.Return(value):
            yield "`return`" if value else "`return;`"
        case _:  # a construct that has been added to the language
            yield node.kind


def _of_expression(node: ast.Expression, analysis: Analysis) -> Iterator[str]:
    match node:
        case ast.Integer(value, text):
            yield tr_later("a number")
            yield from _reached(value, _NUMBERS)
            if text != str(value):
                yield tr_later("a number in base 8 or 16")
        case ast.Char():
            yield tr_later("a character")
        case ast.String():
            yield tr_later("a string")
        case ast.Negate():
            yield tr_later("the unary minus")
        case ast.Deref():
            yield "`*p`"
        case ast.Cast():
            yield tr_later("a cast")
        case ast.Binary() | ast.Compare():
            yield from _of_operation(node, analysis)
        case ast.Call(name, arguments):
            yield tr_later("a call") if name in analysis.functions else f"`{name}`"
            if any(_calls_in(argument) for argument in arguments):
                yield tr_later("a call in an argument")
        case ast.Name() | ast.SizeOf():
            pass  # a variable counts where it is declared, and C★ has no `sizeof`
        case _:  # a construct that has been added to the language
            yield node.kind


def _of_operation(node: ast.Binary | ast.Compare, analysis: Analysis) -> Iterator[str]:
    pointer_plus = tr_later("a pointer plus a number")
    operands = {
        "none": f"`{node.op}`",
        "left": tr_later("a number plus a pointer"),
        "right": pointer_plus if node.op == "+" else tr_later("a pointer minus a number"),
        "result": tr_later("a pointer minus a pointer"),
    }
    yield operands[analysis.scaling(node)]
    if isinstance(node.left, ast.Binary):
        yield tr_later("an operation as a left operand")
    if isinstance(node.right, ast.Binary):
        yield tr_later("an operation as a right operand")
    if _calls_in(node.right):
        yield tr_later("a call in a right operand")
