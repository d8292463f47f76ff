"""One walk of the wide tree, which calls a short function for each thing that may be wrong."""

from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise
from typing import Any

from cstar.c.file import Departure, Study, bounds, within
from cstar.c.rules import constraints as faults
from cstar.c.rules import declarations, expressions, statements
from cstar.c.syntax import tokens as c
from cstar.c.syntax import tree as w
from cstar.diagnostics.record import Diagnostic
from cstar.syntax import tokens as t

_Check = Callable[[Study, Any], Iterator[Departure]]

_FAULTS: dict[type[w.Node], tuple[_Check, ...]] = {
    w.Specifiers: (faults.unknown_type,),
    w.Declaration: (faults.labels,),
    w.Declarator: (faults.variable,),
    w.Simple: (faults.missing_type,),
    w.For: (faults.counting,),
    w.Jump: (faults.homeless,),
    w.Label: (faults.homeless,),
    w.Assignment: (faults.unassignable,),
    w.Step: (faults.unassignable,),
    w.Call: (faults.uncallable,),
    w.Member: (faults.member,),
}
_DEPARTURES: dict[type[w.Node], tuple[_Check, ...]] = {
    w.Specifiers: (declarations.qualifier, declarations.other_type),
    w.Declaration: (declarations.function, declarations.variables),
    w.Declarator: (declarations.void, declarations.layers, declarations.initializer),
    w.Pointer: (declarations.qualifier,),
    w.Signature: (declarations.parameters,),
    w.Block: (declarations.late_declarations, statements.bare_block),
    w.If: (statements.condition,),
    w.While: (statements.condition,),
    w.Do: (statements.other_loop, statements.condition),
    w.For: (statements.other_loop, statements.condition, statements.dropped_value),
    w.Switch: (statements.switch,),
    w.Jump: (statements.jump,),
    w.Label: (statements.label,),
    w.Simple: (statements.semicolon, statements.dropped_value),
    w.Binary: (expressions.logical, expressions.bits, expressions.comma, expressions.comparison),
    w.Unary: (expressions.logical, expressions.bits, expressions.prefix),
    w.Cast: (expressions.prefix, expressions.compound_literal),
    w.Assignment: (expressions.assignment,),
    w.Step: (expressions.step,),
    w.Conditional: (expressions.conditional,),
    w.Index: (expressions.index,),
    w.Member: (expressions.member,),
    w.SizeOf: (expressions.size_of,),
    w.Call: (expressions.call,),
    w.Literal: (expressions.literal,),
}

# In a statement that was guessed at, only a token that the dialect lacks is beyond doubt.
_OWN_KINDS = {*t.SPELLING, t.IDENTIFIER, t.INTEGER, t.CHAR, t.STRING, c.TYPE_NAME, c.LABEL} - {
    t.SIZEOF
}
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


def review(study: Study, items: Iterable[w.Node]) -> list[Departure]:
    """What is wrong with some items of the file, in order. What is not written there is passed."""
    found = []
    for item in items:
        is_whole = not within(study.patched, item)
        for departure in _walk(study, item):
            if _is_sure(study, departure) and (
                is_whole or not _rests_on_braces(study, item, departure)
            ):
                found.append(departure)
    found.sort(key=lambda departure: bounds(departure.place)[0])
    return found[:1] + [b for a, b in pairwise(found) if not _is_same_slip(study, b, a)]


def _walk(study: Study, root: w.Node) -> Iterator[Departure]:
    """Inside a construct that has had its error as a whole, only faults are looked for."""
    pending = [(root, False)]
    while pending:
        node, is_covered = pending.pop()
        found = [one for check in _FAULTS.get(type(node), ()) for one in check(study, node)]
        is_slip = isinstance(node, w.Simple) and bool(found)
        if is_covered:
            pass
        elif isinstance(node, w.Declaration) and declarations.is_type_definition(study, node):
            found.append(declarations.type_definition(study, node))
            is_covered = True
        elif not found or isinstance(node, w.Declaration | w.For):
            found += [
                one for check in _DEPARTURES.get(type(node), ()) for one in check(study, node)
            ]
        yield from (one._replace(node=node) for one in found)
        is_covered = is_covered or is_slip or any(_covers(node, one) for one in found)
        pending += [(child, is_covered or isinstance(node, w.Record)) for child in node.children()]


def _covers(node: w.Node, departure: Departure) -> bool:
    if departure.code in ("unused-value", "no-function-pointer"):
        return isinstance(node, w.Simple | w.Declarator)
    return departure.code in ("no-sizeof", "not-assignable")


def _is_sure(study: Study, departure: Departure) -> bool:
    first, last = bounds(departure.place)
    row, node = study.rows[first], departure.node
    if row.is_made or (row.is_expanded and departure.category == "subset"):
        return False
    if departure.code in _FRAGMENTS and node is not None:
        beside = (node.first - 1, node.last + 1)
        return not within(study.patched, beside) and not within(study.guessed, beside)
    is_foreign = row.kind not in _OWN_KINDS and departure.code != "late-declaration"
    if is_foreign and departure.category == "subset":
        return True
    return not within(study.guessed, (first, max(first, last)))


def _is_same_slip(study: Study, one: Departure, before: Departure) -> bool:
    """Whether one token too many gives both, as in `a ; 1;` and `a < + 1`."""
    if one.code == "unary-plus":
        return bounds(before.place)[1] + 1 == bounds(one.place)[0]
    is_pair = {one.code, before.code} <= {"unused-value", "missing-type", "stray-semicolon"}
    if not (is_pair and one.node and before.node):
        return False
    gap = study.text((before.node.last, one.node.first))
    return before.node.last + 1 == one.node.first and "\n" not in gap


def _rests_on_braces(study: Study, item: w.Node, departure: Departure) -> bool:
    if departure.code in ("no-jump", "no-switch") and departure.category == "meaning":
        return within(study.guessed, item) or within(study.reshaped, item)
    return departure.code in _NEED_THE_BLOCKS and within(study.reshaped, item)


def as_diagnostic(study: Study, departure: Departure) -> Diagnostic:
    """A departure as an error."""
    code, place, message, advice, category, *_ = departure
    return Diagnostic.at(study.span(place), code, message, advice, category=category)
