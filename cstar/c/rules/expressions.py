"""Operators and operands that are right in C, but not in the dialect."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from cstar.c.constructs import Construct
from cstar.c.file import CFile
from cstar.c.forms import has_misplaced_operand
from cstar.c.lowering.rewrite import Rewrite
from cstar.c.rules.rule import (
    Doubt,
    Problem,
    moved_by_passes,
    removed_by_passes,
    rule,
    token_fix,
)
from cstar.c.syntax import queries, sym, tree
from cstar.diagnostics.record import Diagnostic, Edit, Stage
from cstar.language import tr, tr_in, tr_later
from cstar.operators import BINARY_OPERATORS

if TYPE_CHECKING:
    from cstar.c.lowering.fixer import Fixer

_BITS = {
    "<<": tr_later("multiply by a power of two"),
    ">>": tr_later("divide by a power of two"),
    "&": tr_later("`n % 2` is the lowest bit, and `n % 256` the lowest byte"),
    "|": tr_later("add the values, if they have no bit in common"),
    "^": tr_later("work bit by bit: `n % 2` is the lowest, and `n / 2` has the others"),
    "~": tr_later("write `-n - 1`, which has the same bits"),
}


@rule("no-bit-operator", on=(tree.Binary, tree.Unary), fix=removed_by_passes)
def bit_operator(file: CFile, node: tree.Binary | tree.Unary) -> Iterator[Problem]:
    """`a << 1`, or `~a`"""
    if node.op in _BITS and not queries.is_prefix(node, "&") and not file.has_form(node):
        at = node.at if isinstance(node, tree.Binary) else node.first
        message = tr("{dialect} has no bit operator `{op}`", dialect=file.dialect_title, op=node.op)
        yield Problem(at, message, tr(_BITS[node.op]))


def _is_decimal_comma(file: CFile, node: tree.Binary) -> bool:
    """Whether the operator is a comma that touches a number on each side."""
    if node.op != ",":
        return False
    before, sign, after = file.tokens[node.at - 1 : node.at + 2]
    touches_both = before.end == sign.start and sign.end == after.start
    return touches_both and before.text.isdigit() and after.text.isdigit()


@rule("no-float", on=tree.Binary)
def decimal_comma(file: CFile, node: tree.Binary) -> Iterator[Problem]:
    """`a = 3,5;`, which is three and a half in French, and assigns 3 in C."""
    if _is_decimal_comma(file, node) and not file.has_form(node):
        message = tr("{dialect} has no floating-point numbers", dialect=file.dialect_title)
        yield Problem(node.at, message, tr("count in a smaller unit, with whole numbers"))


@rule("no-comma-operator", on=tree.Binary, fix=removed_by_passes)
def comma(file: CFile, node: tree.Binary) -> Iterator[Problem]:
    """`a = 1, b = 2;`"""
    if _is_decimal_comma(file, node):
        return
    if node.op == "," and not queries.is_operation(node.parent, ",") and not file.has_form(node):
        message = tr("{dialect} has no comma operator", dialect=file.dialect_title)
        yield Problem(node.at, message, tr("make each part a statement of its own"))


@rule("no-compound-assignment", on=tree.Assignment, fix=removed_by_passes)
def compound_assignment(file: CFile, node: tree.Assignment) -> Iterator[Problem]:
    """`a += 2;`"""
    op = node.op.removesuffix("=")
    if op and not file.has_form(node):
        advice = tr("write `a = a {op} b;`", op=op) if op in BINARY_OPERATORS else tr(_BITS[op])
        yield Problem(node.at, file.lacks(node.op, node.at), advice)


def _is_value(node: tree.Assignment) -> bool:
    """As the test of a statement, an assignment has another error."""
    if isinstance(node.parent, tree.Conditional):
        return True
    return not queries.is_dropped(node) and not queries.is_test(node)


@rule("assignment-as-value", on=tree.Assignment, fix=moved_by_passes)
def assignment_as_value(file: CFile, node: tree.Assignment) -> Iterator[Problem]:
    """`a = b = 1;`"""
    if node.op == "=" and _is_value(node) and not file.has_form(node):
        message = tr("an assignment is a statement, and has no value")
        yield Problem(node.at, message, tr("write two statements: `b = 1; a = b;`"))


@rule("needless-parentheses", on=tree.Assignment, fix=removed_by_passes)
def enclosed_target(file: CFile, node: tree.Assignment) -> Iterator[Problem]:
    """`(a) = 1;`"""
    if node.op == "=" and isinstance(node.target, tree.Parentheses) and not _is_value(node):
        message = tr("what is assigned cannot stand in parentheses")
        yield Problem(node.first, message, tr_in("parentheses", "remove them"), subject=node.target)


@rule("no-increment", on=tree.Step, fix=removed_by_passes)
def increment(file: CFile, node: tree.Step) -> Iterator[Problem]:
    """`i++`"""
    if file.has_form(node):
        return
    code = f"a = a {node.op[0]} 1;"
    if queries.is_dropped(node):
        advice = tr("write `{code}`", code=code)
    elif node.is_postfix:
        advice = tr("write `{code}` as a statement of its own, after the value is used", code=code)
    else:
        advice = tr("write `{code}` as a statement of its own, before the value is used", code=code)
    at = node.last if node.is_postfix else node.first
    yield Problem(at, file.lacks(node.op, at), advice)


@rule("no-sizeof", on=tree.SizeOf, fix=removed_by_passes)
def size_of(file: CFile, node: tree.SizeOf) -> Iterator[Problem]:
    """`sizeof(uint64_t)`; in selfie, only `sizeof n`"""
    message = file.lacks(node.word)
    if file.has(Construct.SIZEOF_TYPE):
        if node.word == "sizeof" and isinstance(node.operand, tree.TypeName):
            return
        message = tr("{dialect} has no `sizeof` of a value", dialect=file.dialect_title)
    yield Problem(node.first, message, tr("every value takes 8 bytes"), covers=True)


@rule("no-function-pointer", on=tree.Call)
def computed_callee(file: CFile, node: tree.Call) -> Iterator[Problem]:
    """`(*f)(a)`"""
    if not isinstance(node.callee, tree.Name):
        advice = tr("call the function by its name; to multiply, add `*`")
        yield Problem(node.callee.last + 1, tr("only a function's name can be called"), advice)


@rule("no-extension", on=tree.Call)
def type_as_argument(file: CFile, node: tree.Call) -> Iterator[Problem]:
    """`va_arg(list, uint64_t)`"""
    for argument in node.arguments:
        if isinstance(argument, tree.TypeName):
            yield Problem(argument, tr("a type cannot be an argument"))


@rule("no-extension", on=tree.Cast)
def compound_literal(file: CFile, node: tree.Cast) -> Iterator[Problem]:
    """`(uint64_t) {1}`"""
    if isinstance(node.operand, tree.Values):
        message = tr("{dialect} has no values in braces", dialect=file.dialect_title)
        yield Problem(node.operand.first, message)


@rule("misplaced-literal", on=tree.Literal, fix=moved_by_passes)
def strings_in_a_row(file: CFile, node: tree.Literal) -> Iterator[Problem]:
    """`"a" "b"`"""
    if node.last == node.first:
        return
    advice, indices = tr("write them as one"), range(node.first, node.last + 1)
    if any(file.tokens[index].text.startswith("PRI") for index in indices):
        advice = tr("write them as one, with `%lu` for a `uint64_t`")
    written = [index for index in indices if not file.tokens[index].is_expanded]
    message = tr("two strings in a row are not joined")
    yield Problem(written[-1] if written else node, message, advice)


@rule("misplaced-literal", on=tree.Literal, fix=moved_by_passes)
def literal_as_operand(file: CFile, node: tree.Literal) -> Iterator[Problem]:
    """`g("hi")`, or `'a' + 1`"""
    if node.kind == sym.INTEGER or node.last > node.first or file.tokens[node.first].is_faulty:
        return
    if file.has(Construct.LITERAL_OPERAND) or _is_whole_value(node):
        return
    if node.kind == sym.STRING:
        message = tr("a string can only be the whole right side of an assignment")
    else:
        message = tr("a character can only be the whole right side of an assignment")
    if (code := file.names.value_of(node)) is None:
        yield Problem(node, message, tr("assign it to a variable first, and use that"))
    else:
        yield Problem(node, message, tr("write `{code}`", code=code))


def _is_whole_value(node: tree.Literal) -> bool:
    """Whether a literal is all that is assigned. In a declaration or a `case`, it counts so."""
    if isinstance(node.parent, tree.Assignment):
        return node.parent.op == "=" and node.parent.value is node
    return isinstance(node.parent, tree.Declarator | tree.Label | tree.Values)


@token_fix("invalid-char", stage=Stage.STATEMENTS)
def escaped_character(fixer: Fixer, error: Diagnostic) -> Rewrite | None:
    """In selfie, `'\\n'` is written as its code."""
    literal = fixer.file.node_at(error.start)
    if not isinstance(literal, tree.Literal) or fixer.pins.is_pinned(literal):
        return None
    code = fixer.constant(literal)
    if code is None:
        return None
    edit = fixer.style.edit(error.start, error.end, f"{code} /* {literal.text} */")
    return Rewrite([edit], message=tr("write `{code}`", code=code))


@token_fix("invalid-escape", stage=Stage.DIRECTIVES)
def escape_of_gcc(fixer: Fixer, error: Diagnostic) -> Rewrite | None:
    """`\\e` is gcc's name for the character that starts a terminal's commands."""
    if fixer.style.text[error.start : error.end] != "\\e" or not fixer.has(Construct.OCTAL_ESCAPE):
        return None
    return Rewrite([Edit(error.span, "\\033")], message=tr("write `\\033`"))


@rule("unary-plus", on=tree.Unary, fix=removed_by_passes, doubt=Doubt.BESIDE_A_REPAIR)
def unary_plus(file: CFile, node: tree.Unary) -> Iterator[Problem]:
    """`+1`"""
    if node.op == "+" and not file.has_form(node):
        message = tr("{dialect} has no `+` before a lone operand", dialect=file.dialect_title)
        yield Problem(node.first, message, tr("remove `+`"))


@rule("dereference-operand", on=tree.Unary, fix=moved_by_passes)
def dereference_operand(file: CFile, node: tree.Unary) -> Iterator[Problem]:
    """`**p`, `*f(a)` or `*(uint64_t*) a`"""
    if node.op != "*" or queries.is_prefix(node.parent, "*"):
        return
    if has_misplaced_operand(file.dialect, node, is_assigned=queries.is_target(node)):
        advice = tr("put what follows the `*` in parentheses")
        yield Problem(node.operand, _cannot_dereference(node.operand), advice)


def _cannot_dereference(operand: tree.Expression) -> str:
    match operand:
        case tree.Cast():
            return tr("a `*` applies to a name or to parentheses, not to a cast")
        case tree.Unary("-"):
            return tr("a `*` applies to a name or to parentheses, not to a minus sign")
        case tree.Unary("*"):
            return tr("a `*` applies to a name or to parentheses, not to another `*`")
        case tree.Call():
            return tr("a `*` applies to a name or to parentheses, not to a call")
        case tree.SizeOf():
            return tr("a `*` applies to a name or to parentheses, not to `sizeof`")
    return tr("a `*` applies to a name or to parentheses, not to a literal")


@rule("prefix-order", on=(tree.Unary, tree.Cast), fix=moved_by_passes)
def prefix_order(file: CFile, node: tree.Unary | tree.Cast) -> Iterator[Problem]:
    """`- -a`, in selfie"""
    comes_before_a_star = isinstance(node, tree.Cast) or node.op == "-"
    if comes_before_a_star and has_misplaced_operand(file.dialect, node, is_assigned=False):
        message = tr(
            "in {dialect}, a cast comes first, then a `-`, then a `*`, once each",
            dialect=file.dialect_title,
        )
        yield Problem(node.operand, message, tr("put the rest in parentheses"))
