"""Prototypes, definitions and parameters that are right in C, but not in the dialect."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from cstar.c.constructs import Construct
from cstar.c.file import CFile, Place
from cstar.c.lowering.rewrite import Rewrite
from cstar.c.rules.rule import (
    Doubt,
    Problem,
    Violation,
    rule,
)
from cstar.c.syntax import queries, sym, tree
from cstar.language import tr

if TYPE_CHECKING:
    from cstar.c.lowering.fixer import Fixer


def _is_function(file: CFile, node: tree.Declaration) -> bool:
    is_parameter = isinstance(node.parent, tree.Signature)
    return node.declares_function and not is_parameter and not file.is_type_definition(node)


def _is_lone_global_function(file: CFile, node: tree.Declaration) -> bool:
    is_lone = isinstance(node.parent, tree.File) and len(node.declarators) == 1
    return is_lone and _is_function(file, node)


def _head(node: tree.Declaration) -> Place:
    """A declaration without any body."""
    return node.first, node.declarators[-1].last


def _move_out(fixer: Fixer, violation: Violation) -> Rewrite | None:
    """A prototype goes above the function that holds it, unless a variable would then hide it."""
    node, file, style = violation.subject, fixer.file, fixer.style
    function = queries.function_of(node)
    if function is None or node.body or len(node.declarators) > 1 or fixer.pins.is_pinned(node):
        return None
    words, name = fixer.names.words(node.specifiers), node.declarators[0].name
    if words - {"extern"} or file.tokens[node.first - 1].kind == ":":
        return None
    for part in node.walk():
        if isinstance(part, tree.Record | tree.Name) or part.first in fixer.names.type_names:
            return None
    for other in fixer.names.declared.values():
        is_visible = other.scope.first <= node.first <= other.scope.last
        if is_visible and other.declarator.name == name and other.kind != "function":
            return None
    extern = "extern " if not words and file.has(Construct.EXTERN) else ""
    prototype = style.line_above(function.first, extern + style.text_of(node))
    return Rewrite([prototype, style.removal(*file.offsets(node))])


@rule("nested-function", on=tree.Declaration, fix=_move_out, doubt=Doubt.IF_BRACES_MOVED)
def nested_function(file: CFile, node: tree.Declaration) -> Iterator[Problem]:
    """`void f() { void g(); }`"""
    if _is_function(file, node) and not isinstance(node.parent, tree.File):
        if node.body:
            advice = tr("move it out")
        else:
            advice = tr("move it out; to call it, leave out the types")
        yield Problem(_head(node), tr("a function cannot be declared inside another"), advice)


def _add_extern(fixer: Fixer, violation: Violation) -> Rewrite | None:
    node = violation.subject
    if fixer.names.words(node.specifiers) - {"const"} or fixer.pins.is_pinned(node):
        return None
    start, _ = fixer.file.offsets(node)
    return Rewrite([fixer.style.edit(start, start, "extern ")])


@rule("missing-extern", on=tree.Declaration, fix=_add_extern)
def missing_extern(file: CFile, node: tree.Declaration) -> Iterator[Problem]:
    """`void g();`"""
    if node.body or not _is_lone_global_function(file, node):
        return
    words = file.names.words(node.specifiers)
    if "extern" not in words and not file.has(Construct.BARE_PROTOTYPE):
        if "static" in words:
            advice = tr("write `extern` in the place of `static`")
        else:
            advice = tr("write `extern` before it")
        yield Problem(_head(node), tr("a prototype needs `extern`"), advice)


def _remove_extern(fixer: Fixer, violation: Violation) -> Rewrite | None:
    node = violation.subject
    if "inline" in fixer.names.words(node.specifiers) or fixer.pins.is_pinned(_head(node)):
        return None
    return Rewrite([fixer.style.removal(*fixer.file.offsets(node.first))])


@rule("extern-with-body", on=tree.Declaration, fix=_remove_extern)
def extern_with_body(file: CFile, node: tree.Declaration) -> Iterator[Problem]:
    """`extern void g() { }`"""
    is_extern = file.tokens[node.first].kind == sym.EXTERN and file.has(Construct.EXTERN)
    if node.body and is_extern and _is_lone_global_function(file, node):
        message = tr("a function with a body cannot be `extern`")
        yield Problem(node.first, message, tr("remove `extern`"))


@rule("missing-token", on=tree.Declaration, category="syntax", doubt=Doubt.BESIDE_A_REPAIR)
def body_without_braces(file: CFile, node: tree.Declaration) -> Iterator[Problem]:
    """`void g() return;`, in selfie"""
    if node.body is None or isinstance(node.body, tree.Block):
        return
    if not file.has(Construct.BODY_WITHOUT_BRACES) and _is_lone_global_function(file, node):
        yield Problem(node.body.first, tr("expected `{` before the body of the function"))


def _remove_void(fixer: Fixer, violation: Violation) -> Rewrite | None:
    node = violation.subject
    if fixer.pins.is_pinned(node):
        return None
    return Rewrite([fixer.style.removal(*fixer.file.offsets(node.first + 1))])


@rule("void-parameter", on=tree.Signature, fix=_remove_void)
def void_parameter(file: CFile, node: tree.Signature) -> Iterator[Problem]:
    """`g(void)`"""
    if file.is_void_list(node) and not file.has(Construct.VOID_PARAMETER):
        message = tr("an empty list of parameters is written without `void`")
        yield Problem(node.first + 1, message, tr("write `()`"))


def _name_it(fixer: Fixer, violation: Violation) -> Rewrite | None:
    """The name that the definition gives it, or else `arg` and its rank."""
    signature, parameter, tokens = violation.node, violation.subject, fixer.file.tokens
    assert isinstance(signature, tree.Signature) and isinstance(signature.parent, tree.Declarator)
    function = signature.parent.parent
    if function is None or fixer.pins.is_pinned(signature):
        return None
    if not all(isinstance(layer, tree.Pointer) for layer in parameter.declarators[0].layers):
        return None
    rank = signature.parameters.index(parameter)
    words = {token.text for token in tokens[function.first : function.last + 1]}
    definition = fixer.names.definitions.get(signature.parent.name)
    named = definition.signature.parameters if definition and definition.signature else []
    name = named[rank].declarators[0].name if rank < len(named) else ""
    if not name or name in words or fixer.is_taken(name):
        name = next(fixer.fresh_names(f"arg{rank + 1}", words))
    end = tokens[parameter.last].end
    touches_star = fixer.style.text.endswith(" *", 0, end)
    return Rewrite([fixer.style.edit(end, end, name if touches_star else f" {name}")])


@rule("incomplete-parameter", on=tree.Signature, fix=_name_it)
def unnamed_parameter(file: CFile, node: tree.Signature) -> Iterator[Problem]:
    """`g(uint64_t)`"""
    for parameter in () if file.is_void_list(node) else node.parameters:
        if parameter.declarators[0].at is None:
            message = tr("a parameter needs a name, even in a prototype")
            yield Problem(parameter, message, tr("add one after its type"), subject=parameter)


@rule("no-variadic", on=tree.Signature)
def variadic(file: CFile, node: tree.Signature) -> Iterator[Problem]:
    """`g(uint64_t n, ...)`"""
    if node.is_variadic and not file.has(Construct.VARIADIC):
        message = tr(
            "a function of {dialect} has a fixed number of parameters", dialect=file.dialect_title
        )
        yield Problem(node.last - 1, message, tr("for `printf`, write `#include <stdio.h>`"))
