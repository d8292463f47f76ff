"""Conditions, comparisons and choices that are right in C, but not in the dialect."""

from collections.abc import Iterator

from cstar.c.constructs import Construct
from cstar.c.file import CFile
from cstar.c.recovery.common_errors import ASSIGNS_IN_CONDITION
from cstar.c.rules.rule import (
    Problem,
    moved_by_passes,
    removed_by_passes,
    rule,
)
from cstar.c.syntax import queries, tree
from cstar.language import tr, tr_later

Tested = tree.If | tree.While | tree.Do | tree.For
_TESTED = (tree.If, *tree.LOOPS)
_LOGICAL = {
    "&&": tr_later("put one `if` inside another"),
    "||": tr_later("test the second part in an `else if`"),
    "!": tr_later("write `a == 0`, or the opposite comparison"),
}


@rule("assignment-in-condition", on=_TESTED, fix=moved_by_passes)
def assignment_in_condition(file: CFile, node: Tested) -> Iterator[Problem]:
    """`if (a = 1)`"""
    test = node.test
    if isinstance(test, tree.Assignment) and test.op == "=":
        compare = file.suggest(test.at, "==")
        yield Problem(test.at, tr(ASSIGNS_IN_CONDITION), compare, is_suspect=True, subject=test)


@rule("missing-comparison", on=_TESTED, fix=moved_by_passes)
def missing_comparison(file: CFile, node: Tested) -> Iterator[Problem]:
    """`if (n)`. An operator that has an error of its own needs no second one."""
    if node.test is None or file.has(Construct.LONE_CONDITION):
        return
    inner = queries.bare(node.test)
    if (
        queries.is_comparison(inner)
        or queries.is_logical(inner)
        or queries.is_operation(inner, ",")
    ):
        return
    if not (isinstance(inner, tree.Assignment) and inner.op == "="):
        message = tr("a condition must be a comparison")
        yield Problem(node.test, message, tr("compare it with 0"), subject=node.test)


@rule("comparison-as-value", on=_TESTED, fix=removed_by_passes)
def enclosed_comparison(file: CFile, node: Tested) -> Iterator[Problem]:
    """`if ((a < b))`"""
    if isinstance(node.test, tree.Parentheses) and not file.has(Construct.COMPARISON_AS_VALUE):
        inner = queries.bare(node.test)
        if isinstance(inner, tree.Binary) and queries.is_comparison(inner):
            message = tr("a comparison cannot have parentheses of its own")
            yield Problem(inner.at, message, tr("remove the inner pair"), subject=node.test)


@rule("no-logical-operator", on=(tree.Binary, tree.Unary), fix=removed_by_passes)
def logical(file: CFile, node: tree.Binary | tree.Unary) -> Iterator[Problem]:
    """`a < b && !c`, of which only the outermost operator is reported"""
    if not queries.is_logical(node) or file.has_form(node):
        return
    above, _ = queries.holder(node)
    if above is not None and queries.is_logical(above) and not file.has_form(above):
        return
    advice = tr(_LOGICAL[node.op])
    if isinstance(above, tree.LOOPS) and node.op != "!":
        advice = tr("loop on a flag, and set it to 0 in the body with an `if` for each test")
    elif not queries.is_condition(node) and not queries.is_dropped(node):
        advice = tr("set a variable to 1 or 0 with `if` and `else`")
    at = node.at if isinstance(node, tree.Binary) else node.first
    yield Problem(at, file.lacks(node.op, at), advice)


def _is_whole_comparison(node: tree.Binary) -> bool:
    return queries.is_comparison(node) and not queries.is_comparison(node.parent)


def _is_chain(node: tree.Binary) -> bool:
    return queries.is_comparison(node.left) or queries.is_comparison(node.right)


@rule("chained-comparison", on=tree.Binary, fix=moved_by_passes)
def chained_comparison(file: CFile, node: tree.Binary) -> Iterator[Problem]:
    """`a < b < c`"""
    if _is_whole_comparison(node) and _is_chain(node):
        last = node.right if queries.is_comparison(node.right) else node
        assert isinstance(last, tree.Binary)
        message = tr("only one comparison can stand here")
        advice = tr("put one `if` inside another")
        yield Problem(last.at, message, advice, is_suspect=True)


@rule("comparison-as-value", on=tree.Binary, fix=moved_by_passes)
def comparison_as_value(file: CFile, node: tree.Binary) -> Iterator[Problem]:
    """`a = b < c;`; in selfie, only `*(a < b) = c;`"""
    if not _is_whole_comparison(node) or _is_chain(node):
        return
    if file.has(Construct.COMPARISON_AS_VALUE):
        is_refused = _is_address_assigned(node)
    else:
        is_refused = not queries.is_condition(node) and not queries.is_dropped(node)
    if is_refused:
        message = tr("a comparison has no value: it stands only in an `if` or a `while`")
        yield Problem(node.at, message, tr("write `if (a < b) c = 1; else c = 0;`"))


def _is_address_assigned(node: tree.Node) -> bool:
    star = node.parent.parent if isinstance(node.parent, tree.Parentheses) else None
    return star is not None and queries.is_prefix(star, "*") and queries.is_target(star)


@rule("no-conditional", on=tree.Conditional, fix=removed_by_passes)
def conditional(file: CFile, node: tree.Conditional) -> Iterator[Problem]:
    """`a < b ? a : b`"""
    if not file.has_form(node):
        yield Problem(node.at, file.lacks("?:", node.at), tr("use `if` and `else`"))
