"""One walk of the C tree, which calls a short function for each thing that may be wrong."""

from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise
from typing import Any

from cstar.c.file import CFile, Violation, bounds, within
from cstar.c.rules import constraints, declarations, expressions, statements
from cstar.c.syntax import sym, tree
from cstar.diagnostics.record import Diagnostic

_Check = Callable[[CFile, Any], Iterator[Violation]]

_FAULTS: dict[type[tree.Node], tuple[_Check, ...]] = {
    tree.Specifiers: (constraints.unknown_type,),
    tree.Declaration: (constraints.labels,),
    tree.Declarator: (constraints.variable,),
    tree.Simple: (constraints.missing_type,),
    tree.For: (constraints.counting,),
    tree.Jump: (constraints.homeless,),
    tree.Label: (constraints.homeless,),
    tree.Assignment: (constraints.unassignable,),
    tree.Step: (constraints.unassignable,),
    tree.Call: (constraints.uncallable,),
    tree.Member: (constraints.member,),
}
_DEPARTURES: dict[type[tree.Node], tuple[_Check, ...]] = {
    tree.Specifiers: (declarations.qualifier, declarations.other_type),
    tree.Declaration: (declarations.function, declarations.variables),
    tree.Declarator: (declarations.void, declarations.layers, declarations.initializer),
    tree.Pointer: (declarations.qualifier,),
    tree.Signature: (declarations.parameters,),
    tree.Block: (declarations.late_declarations, statements.bare_block),
    tree.If: (statements.condition,),
    tree.While: (statements.condition,),
    tree.Do: (statements.other_loop, statements.condition),
    tree.For: (statements.other_loop, statements.condition, statements.dropped_value),
    tree.Switch: (statements.switch,),
    tree.Jump: (statements.jump,),
    tree.Label: (statements.label,),
    tree.Simple: (statements.semicolon, statements.dropped_value),
    tree.Binary: (expressions.logical, expressions.bits, expressions.comma, expressions.comparison),
    tree.Unary: (expressions.logical, expressions.bits, expressions.prefix),
    tree.Cast: (expressions.prefix, expressions.compound_literal),
    tree.Assignment: (expressions.assignment,),
    tree.Step: (expressions.step,),
    tree.Conditional: (expressions.conditional,),
    tree.Index: (expressions.index,),
    tree.Member: (expressions.member,),
    tree.SizeOf: (expressions.size_of,),
    tree.Call: (expressions.call,),
    tree.Literal: (expressions.literal,),
}

# In a statement that was guessed at, only a token that the dialect lacks is beyond doubt.
_OWN_KINDS = {
    *sym.SPELLING,
    sym.IDENTIFIER,
    sym.INTEGER,
    sym.CHAR,
    sym.STRING,
    sym.TYPE_NAME,
    sym.LABEL,
} - {sym.SIZEOF}
# Next to a repair, these are what the slip has left of a statement.
_FRAGMENTS = (
    "stray-semicolon",
    "empty-statement",
    "unused-value",
    "missing-type",
    "missing-token",
    "unary-plus",
)
_NEED_THE_BLOCKS = ("late-declaration", "nested-function", "bare-block")


def review(file: CFile, items: Iterable[tree.Node]) -> list[Violation]:
    """What is wrong with some items of the file, in order. What is not written there is passed."""
    found = []
    for item in items:
        is_whole = not within(file.patched, item)
        for violation in _walk(file, item):
            if _is_sure(file, violation) and (
                is_whole or not _rests_on_braces(file, item, violation)
            ):
                found.append(violation)
    found.sort(key=lambda violation: bounds(violation.place)[0])
    return found[:1] + [b for a, b in pairwise(found) if not _is_same_slip(file, b, a)]


def _walk(file: CFile, root: tree.Node) -> Iterator[Violation]:
    """Inside a construct that has had its error as a whole, only faults are looked for."""
    pending = [(root, False)]
    while pending:
        node, is_covered = pending.pop()
        found = [one for check in _FAULTS.get(type(node), ()) for one in check(file, node)]
        is_slip = isinstance(node, tree.Simple) and bool(found)
        if is_covered:
            pass
        elif isinstance(node, tree.Declaration) and declarations.is_type_definition(file, node):
            found.append(declarations.type_definition(file, node))
            is_covered = True
        elif not found or isinstance(node, tree.Declaration | tree.For):
            found += [one for check in _DEPARTURES.get(type(node), ()) for one in check(file, node)]
        yield from (one._replace(node=node) for one in found)
        is_covered = is_covered or is_slip or any(_covers(node, one) for one in found)
        pending += [
            (child, is_covered or isinstance(node, tree.Record)) for child in node.children()
        ]


def _covers(node: tree.Node, violation: Violation) -> bool:
    if violation.code in ("unused-value", "no-function-pointer"):
        return isinstance(node, tree.Simple | tree.Declarator)
    return violation.code in ("no-sizeof", "not-assignable")


def _is_sure(file: CFile, violation: Violation) -> bool:
    first, last = bounds(violation.place)
    token, node = file.tokens[first], violation.node
    if token.is_made or (token.is_expanded and violation.category == "subset"):
        return False
    if violation.code in _FRAGMENTS and node is not None:
        beside = (node.first - 1, node.last + 1)
        return not within(file.patched, beside) and not within(file.guessed, beside)
    is_foreign = token.kind not in _OWN_KINDS and violation.code != "late-declaration"
    if is_foreign and violation.category == "subset":
        return True
    return not within(file.guessed, (first, max(first, last)))


def _is_same_slip(file: CFile, one: Violation, before: Violation) -> bool:
    """Whether one token too many gives both, as in `a ; 1;` and `a < + 1`."""
    if one.code == "unary-plus":
        return bounds(before.place)[1] + 1 == bounds(one.place)[0]
    is_pair = {one.code, before.code} <= {"unused-value", "missing-type", "stray-semicolon"}
    if not (is_pair and one.node and before.node):
        return False
    gap = file.text((before.node.last, one.node.first))
    return before.node.last + 1 == one.node.first and "\n" not in gap


def _rests_on_braces(file: CFile, item: tree.Node, violation: Violation) -> bool:
    if violation.code in ("no-jump", "no-switch") and violation.category == "meaning":
        return within(file.guessed, item) or within(file.reshaped, item)
    return violation.code in _NEED_THE_BLOCKS and within(file.reshaped, item)


def as_diagnostic(file: CFile, violation: Violation) -> Diagnostic:
    """A departure as an error."""
    code, place, message, advice, category, *_ = violation
    return Diagnostic.at(file.span(place), code, message, advice, category=category)
