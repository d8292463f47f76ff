"""Statements that are right in C, but not in the dialect."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from cstar.c.constructs import Construct
from cstar.c.file import CFile, within
from cstar.c.lowering.rewrite import Rewrite
from cstar.c.rules.rule import (
    Doubt,
    Problem,
    Violation,
    moved_by_passes,
    removed_by_passes,
    rule,
)
from cstar.c.syntax import queries, sym, tree
from cstar.c.syntax.tokens import indentation
from cstar.language import tr, tr_in, tr_later

if TYPE_CHECKING:
    from cstar.c.lowering.fixer import Fixer

_JUMPS = {
    "break": tr_later("test a flag in the loop's condition, or `return`"),
    "continue": tr_later("put the rest of the loop's body under an `if`"),
    "goto": tr_later("use `if` to skip statements, and `while` to repeat them"),
}


def _no_loop(file: CFile, node: tree.For | tree.Do, word: str) -> str:
    if file.has_token(node.first):
        return tr(
            "{dialect} has no `{word}` loop of this form", dialect=file.dialect_title, word=word
        )
    return tr("{dialect} has no `{word}` loop", dialect=file.dialect_title, word=word)


@rule("no-for", on=tree.For, fix=removed_by_passes)
def for_loop(file: CFile, node: tree.For) -> Iterator[Problem]:
    """`for (i = 0; i < n; i = i + 1) { ... }`"""
    if file.has_form(node):
        return
    advice = tr("put its first part before a `while`, and its last at the end of the body")
    if file.has(Construct.PLAIN_FOR):
        if within(file.patched, (node.first, node.body.first - 1)):
            return  # a repair has made up its form
        advice = tr("give it the form `for (i = 0; i < n; i = i + 1)`, or write a `while`")
    yield Problem(node.first, _no_loop(file, node, "for"), advice)


@rule("no-do", on=tree.Do, fix=removed_by_passes)
def do_loop(file: CFile, node: tree.Do) -> Iterator[Problem]:
    """`do { ... } while (a < b);`"""
    if not file.has_form(node):
        advice = tr("write the body once, then a `while` loop with the same body")
        yield Problem(node.first, _no_loop(file, node, "do"), advice)


@rule("no-switch", on=tree.Switch, fix=removed_by_passes)
def switch(file: CFile, node: tree.Switch) -> Iterator[Problem]:
    """`switch (a) { case 1: ... }`, with its labels and its `break`s"""
    if not file.has_form(node):
        advice = tr("write an `if` for the first case, and an `else if` for each of the others")
        yield Problem(node.first, file.lacks("switch", node.first), advice)


@rule("no-jump", on=tree.Jump, fix=removed_by_passes)
def jump(file: CFile, node: tree.Jump) -> Iterator[Problem]:
    """`break;`"""
    if not isinstance(queries.target_of(node), tree.Switch) and not file.has_form(node):
        yield Problem(node.first, file.lacks(node.word), tr(_JUMPS[node.word]))


def _remove_if_unused(fixer: Fixer, violation: Violation) -> Rewrite | None:
    node, tokens = violation.subject, fixer.file.tokens
    function = queries.function_of(node)
    if function is None or fixer.pins.is_immovable(node.last):
        return None
    for index in range(function.first, function.last):
        if tokens[index].kind == "goto" and tokens[index + 1].text == node.word:
            return None
    if node.word in fixer.included.mentioned or fixer.included.has_unknown_header:
        return None
    if not fixer.pins.can_replace(node) or fixer.style.comments(node.first, node.last):
        return None
    return Rewrite([fixer.style.removal(*fixer.file.offsets(node))])


@rule("no-jump", on=tree.Label, fix=_remove_if_unused)
def label(file: CFile, node: tree.Label) -> Iterator[Problem]:
    """`end:`"""
    if node.word not in ("case", "default") and not file.has_form(node):
        message = tr("{dialect} has no labels", dialect=file.dialect_title)
        yield Problem(node, message, tr(_JUMPS["goto"]))


@rule("bare-block", on=tree.Block, fix=removed_by_passes, doubt=Doubt.IF_BRACES_MOVED)
def bare_block(file: CFile, node: tree.Block) -> Iterator[Problem]:
    """`{ ... }` as a statement of its own, in selfie"""
    is_bare = node.has_braces and isinstance(node.parent, tree.Block)
    if is_bare and not file.has(Construct.BARE_BLOCK):
        message = tr(
            "in {dialect}, braces only follow `if`, `else` and `while`", dialect=file.dialect_title
        )
        yield Problem(node.first, message, tr("remove this pair"))


def _remove_semicolons(fixer: Fixer, violation: Violation) -> Rewrite | None:
    """Between functions, a run of them goes at once."""
    node, tokens = violation.subject, fixer.file.tokens
    if not isinstance(node.parent, tree.File):
        return removed_by_passes(fixer, violation)
    last = node.last
    while tokens[last + 1].kind == sym.SEMICOLON and not fixer.style.comments(last, last + 1):
        last += 1
    if fixer.pins.is_pinned((node.first, last)):
        return None
    return Rewrite([fixer.style.removal(*fixer.file.offsets((node.first, last)))])


def _is_empty(file: CFile, node: tree.Simple) -> bool:
    """The `;` of an `asm` is not, though the tree has no more of it."""
    return node.expression is None and not file.tokens[node.first].follows_extension


@rule("stray-semicolon", on=tree.Simple, fix=_remove_semicolons, doubt=Doubt.BESIDE_A_REPAIR)
def stray_semicolon(file: CFile, node: tree.Simple) -> Iterator[Problem]:
    """`};`. Of a run of them, only the first is reported."""
    if isinstance(node.parent, tree.Block) and file.has(Construct.EMPTY_STATEMENT):
        return
    if _is_empty(file, node) and isinstance(node.parent, tree.File | tree.Block):
        before = [token.kind for token in file.tokens[max(node.first - 2, 0) : node.first]]
        if before != [sym.SEMICOLON, sym.SEMICOLON] and before[-1:] != [":"]:
            yield Problem(node, tr("this `;` ends nothing"), tr("remove `;`"))


@rule("empty-statement", on=tree.Simple, fix=removed_by_passes, doubt=Doubt.BESIDE_A_REPAIR)
def empty_statement(file: CFile, node: tree.Simple) -> Iterator[Problem]:
    """`while (a < b) ;`"""
    header = node.parent
    if not _is_empty(file, node) or header is None or isinstance(header, tree.File | tree.Block):
        return
    if file.has(Construct.EMPTY_STATEMENT):
        return
    own = indentation(file.parsed.stream, header.first)
    following = indentation(file.parsed.stream, node.last + 1)
    is_indented = own is not None and following is not None and following > own
    body_follows = is_indented or file.tokens[node.last + 1].kind == sym.LBRACE
    is_idle = not isinstance(header, tree.For) and not queries.has_effect(header.children()[0])
    removal = file.suggest(node, "", tr("remove `;`"))
    advice = removal if body_follows else tr("to do nothing, write `{ }`")
    message = tr("{dialect} has no empty statement", dialect=file.dialect_title)
    yield Problem(node, message, advice, is_suspect=body_follows or is_idle)


def _dropped_values(node: tree.Simple | tree.For) -> list[tree.Expression]:
    parts = [node.expression] if isinstance(node, tree.Simple) else [node.start, node.step]
    return [part for part in parts if isinstance(part, tree.Expression)]


def _calls_or_assigns(node: tree.Expression) -> bool:
    return isinstance(node, tree.Call) or (isinstance(node, tree.Assignment) and node.op == "=")


@rule("needless-parentheses", on=(tree.Simple, tree.For), fix=removed_by_passes)
def enclosed_statement(file: CFile, node: tree.Simple | tree.For) -> Iterator[Problem]:
    """`(a = 1);`"""
    for part in _dropped_values(node):
        if isinstance(part, tree.Parentheses) and _calls_or_assigns(queries.bare(part)):
            message = tr("a statement cannot stand in parentheses")
            yield Problem(part.first, message, tr_in("parentheses", "remove them"), subject=part)


@rule("unused-value", on=(tree.Simple, tree.For), fix=moved_by_passes, doubt=Doubt.BESIDE_A_REPAIR)
def unused_value(file: CFile, node: tree.Simple | tree.For) -> Iterator[Problem]:
    """`a == 1;`. An operator that has an error of its own needs no second one."""
    message = tr("this value is not used: a statement must assign or call")
    for part in _dropped_values(node):
        if _calls_or_assigns(queries.bare(part)) or _has_its_own_error(file, queries.bare(part)):
            continue
        problem = Problem(part, message, covers=isinstance(node, tree.Simple), subject=part)
        if queries.has_effect(part):
            yield problem._replace(advice=tr("keep only its calls and assignments"))
        elif isinstance(part, tree.Binary) and part.op == "==":
            assign = file.suggest(part.at, "=", tr("to assign, write `=`"))
            yield problem._replace(advice=assign, is_suspect=True)
        elif (named := file.names.binding_of(part)) and named.kind == "function":
            yield problem._replace(advice=tr("to call it, add `()`"), is_suspect=True)
        else:
            yield problem._replace(advice=tr_in("an expression", "remove it"), is_suspect=True)


def _has_its_own_error(file: CFile, node: tree.Expression) -> bool:
    if isinstance(node, tree.Cast):
        return file.names.type_of(node).kind == "void"
    if isinstance(node, tree.Assignment | tree.Step):
        return True
    is_choice = queries.is_logical(node) or isinstance(node, tree.Conditional)
    return (is_choice or queries.is_operation(node, ",")) and queries.has_effect(node)
