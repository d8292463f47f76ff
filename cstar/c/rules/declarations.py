"""Declarations of variables that are right in C, but not in the dialect."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import TYPE_CHECKING

from cstar.c.constructs import Construct
from cstar.c.file import CFile, within
from cstar.c.lowering.rewrite import Rewrite
from cstar.c.rules.rule import (
    Doubt,
    Problem,
    Violation,
    moved_by_passes,
    rule,
)
from cstar.c.syntax import queries, sym, tree
from cstar.diagnostics.display import quote
from cstar.language import tr, tr_in

if TYPE_CHECKING:
    from cstar.c.lowering.fixer import Fixer


@rule("missing-token", on=tree.Declaration, category="syntax", doubt=Doubt.BESIDE_A_REPAIR)
def nothing_declared(file: CFile, node: tree.Declaration) -> Iterator[Problem]:
    """`uint64_t;`"""
    if not node.declarators and not file.is_type_definition(node):
        yield Problem(node.last, tr("expected a name: this declares nothing"))


def _split(fixer: Fixer, violation: Violation) -> Rewrite | None:
    """At the top of the file, each name gets its own declaration. In a function, they move too."""
    node, file, style = violation.subject, fixer.file, fixer.style
    if not isinstance(node.parent, tree.File):
        return moved_by_passes(fixer, violation)
    if (
        node.specifiers.record
        or fixer.pins.is_pinned(node)
        or style.comments(node.first, node.last)
    ):
        return None
    text = style.with_margin(f";\n{file.text(node.specifiers)} ", style.margin(node.first))
    pairs = pairwise(node.declarators)
    return Rewrite([style.edit(file.offsets(a)[1], file.offsets(b)[0], text) for a, b in pairs])


@rule("several-names", on=tree.Declaration, fix=_split)
def several_names(file: CFile, node: tree.Declaration) -> Iterator[Problem]:
    """`uint64_t a, f();`, and `uint64_t a, b;` in selfie"""
    if len(node.declarators) < 2 or file.is_type_definition(node):
        return
    if node.declares_function:
        if isinstance(node.parent, tree.File):
            message = tr("a prototype shares its declaration")
            yield Problem(node.declarators[1], message, tr("give it a declaration of its own"))
    elif not file.has(Construct.SEVERAL_NAMES):
        message = tr("a declaration of {dialect} has one name", dialect=file.dialect_title)
        advice = tr("give each variable its own declaration")
        yield Problem(node.declarators[1].first - 1, message, advice)


@rule("late-declaration", on=tree.Block, fix=moved_by_passes, doubt=Doubt.IF_BRACES_MOVED)
def late_declarations(file: CFile, node: tree.Block) -> Iterator[Problem]:
    """A declaration after a statement"""
    if file.has(Construct.LATE_DECLARATION):
        return
    is_inner = not isinstance(node.parent, tree.Declaration)
    is_late = is_inner and not file.has(Construct.INNER_DECLARATION)
    for item in node.items:
        if not isinstance(item, tree.Declaration):
            is_late = is_late or _counts_as_statement(file, item)
        elif is_late and _could_move_up(file, item):
            yield _late_declaration(file, item)


def _late_declaration(file: CFile, node: tree.Declaration) -> Problem:
    if file.has(Construct.INNER_DECLARATION):
        message = tr("declarations come before the statements of a block")
        advice = tr("move it up, to just after the block's `{`")
    else:
        message = tr("declarations come before the statements of a function")
        advice = tr("move it up, to just after the function's `{`")
    name = next((one.at for one in node.declarators if one.at), node.first)
    return Problem((node.first, name), message, advice, subject=node)


def _counts_as_statement(file: CFile, node: tree.Node) -> bool:
    """Whether the declarations after this are late. What may be a broken declaration does not."""
    if isinstance(node, tree.Simple):
        return queries.has_effect(node) and not within(file.guessed, node)
    return not isinstance(node, tree.Label) and not within(file.guessed, node.first)


def _could_move_up(file: CFile, node: tree.Declaration) -> bool:
    """Whether a declaration has no worse fault than its place."""
    for declarator in node.declarators:
        binding = file.names.declared[declarator]
        if binding.is_repeat or binding.kind != "variable" or binding.type.kind == "void":
            return False
    return bool(node.declarators)


def _assign_instead(fixer: Fixer, violation: Violation) -> Rewrite | None:
    """A global starts as 0 anyway, and any other value is assigned first thing in `main`."""
    node, file, style = violation.subject, fixer.file, fixer.style
    binding = fixer.names.declared[node]
    if not isinstance(binding.scope, tree.File):
        return moved_by_passes(fixer, violation)
    if binding.type.is_const or fixer.names.words(binding.declaration.specifiers) - {"static"}:
        return None
    if isinstance(node.value, tree.Values) or fixer.pins.is_pinned(binding.declaration):
        return None
    if style.comments(node.first, node.value.first):
        return None
    start, end = style.extent(node.value)
    removal = style.edit(file.offsets(node.end_of_name)[1], end, "")
    if style.text[start:end] in ("0", "NULL"):
        return Rewrite([removal])
    if any(part in fixer.names.used for part in node.value.walk()):
        return None
    statement = f"{node.name} = {style.text[start:end]};"
    if assignment := fixer.start_up.add(node, [statement]):
        return Rewrite([removal, assignment])
    is_zero = fixer.constant(node.value) == 0 and "/" not in style.text[start:end]
    return Rewrite([removal]) if is_zero else None


@rule("no-initializer", on=tree.Declarator, fix=_assign_instead)
def initializer(file: CFile, node: tree.Declarator) -> Iterator[Problem]:
    """`uint64_t n = 1;`. That of an array, a structure or a `for` is part of their error."""
    above = node.parent and node.parent.parent
    if node.value is None or isinstance(above, tree.For):
        return
    if file.names.declared[node].type.kind in ("array", "record"):
        return
    is_global, message = isinstance(above, tree.File), tr("a declaration cannot give a value")
    if not is_global and file.has(Construct.LOCAL_VALUE):
        return
    if is_global and file.has(Construct.GLOBAL_VALUE):
        if _is_plain_constant(node.value):
            return
        message = tr("a global variable can only start as a number or a character")
    if is_global:
        advice = tr("assign {name} at the start of `main`", name=quote(node.name))
    else:
        advice = tr("assign {name} after the declarations", name=quote(node.name))
    yield Problem(node.value.first - 1, message, advice)


def _is_plain_constant(node: tree.Expression) -> bool:
    """A number or a character, perhaps after a cast and a minus sign."""
    if isinstance(node, tree.Cast):
        node = node.operand
    if isinstance(node, tree.Unary) and node.op == "-":
        node = node.operand
    return isinstance(node, tree.Literal) and node.kind != sym.STRING


@rule("needless-parentheses", on=tree.Declarator)
def enclosed_name(file: CFile, node: tree.Declarator) -> Iterator[Problem]:
    """`uint64_t (n);`. A declarator that has another error gets only that."""
    stars = node.layers_of_value
    if not all(isinstance(layer, tree.Pointer) for layer in stars):
        return
    if len(stars) > 1 and not file.has(Construct.POINTER_TO_POINTER):
        return
    for index in range(node.first, node.last if node.at is None else node.at):
        if file.tokens[index].kind == sym.LPAREN:
            message = tr("what is declared cannot stand in parentheses")
            yield Problem(index, message, tr_in("parentheses", "remove them"))
            return
