"""Statements and conditions that are right in C, but not in the dialect."""

from collections.abc import Iterator

from cstar.c.file import Departure, Study, within
from cstar.c.recovery.common_errors import ASSIGNS_IN_CONDITION
from cstar.c.recovery.layout import indentation
from cstar.c.syntax import tree as w
from cstar.syntax import tokens as t

_JUMPS = {
    "break": "test a flag in the loop's condition, or `return`",
    "continue": "put the rest of the loop's body under an `if`",
    "goto": "use `if` to skip statements, and `while` to repeat them",
}


def target_of(node: w.Jump | w.Label) -> w.Node | None:
    """The loop or the `switch` that a `break`, a `continue` or a `case` belongs to."""
    kinds = {"break": (*w.LOOPS, w.Switch), "continue": w.LOOPS}.get(node.word, (w.Switch,))
    return next((above for above in node.ancestors() if isinstance(above, kinds)), None)


def is_logical(node: w.Node | None) -> bool:
    """Whether this is `&&`, `||` or `!`."""
    return isinstance(node, w.Binary | w.Unary) and node.op in ("&&", "||", "!")


def has_effect(node: w.Node) -> bool:
    """Whether an expression calls or assigns."""
    return any(isinstance(part, w.Call | w.Assignment | w.Step) for part in node.walk())


def counts_as_statement(study: Study, node: w.Node) -> bool:
    """Whether the declarations after this are late. What may be a broken declaration does not."""
    if isinstance(node, w.Simple):
        is_idle = node.expression is None or not has_effect(node.expression)
        return not is_idle and not within(study.guessed, node)
    return not isinstance(node, w.Label) and not within(study.guessed, node.first)


def other_loop(study: Study, node: w.For | w.Do) -> Iterator[Departure]:
    """`for (i = 0; i < n; i = i + 1)`, or `do { ... } while (a < b);`"""
    if isinstance(node, w.For):
        advice = "put its first part before a `while`, and its last at the end of the body"
        yield Departure("no-for", node.first, f"{study.language} has no `for` loop", advice)
    else:
        advice = "write the body once, then a `while` loop with the same body"
        yield Departure("no-do", node.first, f"{study.language} has no `do` loop", advice)


def switch(study: Study, node: w.Switch) -> Iterator[Departure]:
    """`switch (a) { case 1: ... }`, with its labels and its `break`s"""
    advice = "write an `if` for the first case, and an `else if` for each of the others"
    yield Departure("no-switch", node.first, f"{study.language} has no `switch`", advice)


def jump(study: Study, node: w.Jump) -> Iterator[Departure]:
    """`break;`"""
    if node.word != "break" or not isinstance(target_of(node), w.Switch):
        message = f"{study.language} has no `{node.word}`"
        yield Departure("no-jump", node.first, message, _JUMPS[node.word])


def label(study: Study, node: w.Label) -> Iterator[Departure]:
    """`end:`"""
    if node.word not in ("case", "default"):
        yield Departure("no-jump", node, f"{study.language} has no labels", _JUMPS["goto"])


def bare_block(study: Study, node: w.Block) -> Iterator[Departure]:
    """`{ ... }` as a statement of its own, in selfie"""
    if study.is_selfie and node.has_braces and isinstance(node.parent, w.Block):
        message = f"in {study.language}, braces only follow `if`, `else` and `while`"
        yield Departure("bare-block", node.first, message, "remove this pair")


def semicolon(study: Study, node: w.Simple) -> Iterator[Departure]:
    """`};`, or `while (a < b) ;`"""
    if node.expression is not None:
        return
    before, after = (study.rows[node.first + step].kind for step in (-1, 1))
    if isinstance(node.parent, w.File | w.Block):
        is_repeat = before == t.SEMICOLON == study.rows[node.first - 2].kind and node.first > 1
        if not is_repeat and before != ":":
            yield Departure("stray-semicolon", node, "this `;` ends nothing", "remove `;`")
        return
    assert node.parent is not None
    margins = (indentation(study.wide.tokens, row) for row in (node.parent.first, node.last + 1))
    own, following = (-1 if margin is None else margin for margin in margins)
    body_follows = after == t.LBRACE or following > own >= 0
    is_idle = not isinstance(node.parent, w.For) and not has_effect(node.parent.children()[0])
    advice = study.suggest(node, "", "remove `;`") if body_follows else "to do nothing, write `{ }`"
    message = f"{study.language} has no empty statement"
    yield Departure("empty-statement", node, message, advice, is_suspect=body_follows or is_idle)


def dropped_value(study: Study, node: w.Simple | w.For) -> Iterator[Departure]:
    """`a == 1;`. An operator that has an error of its own needs no second one."""
    for part in (node.expression,) if isinstance(node, w.Simple) else (node.start, node.step):
        if not isinstance(part, w.Expression):
            continue
        inner = w.bare(part)
        if isinstance(inner, w.Call) or (isinstance(inner, w.Assignment) and inner.op == "="):
            if inner is not part:
                message = "a statement cannot stand in parentheses"
                yield Departure("needless-parentheses", part.first, message, "remove them")
        elif not _is_named_elsewhere(study, inner):
            yield _dropped(study, part)


def _is_named_elsewhere(study: Study, node: w.Expression) -> bool:
    if isinstance(node, w.Cast):
        return study.names.type_of(node).kind == "void"
    if isinstance(node, w.Assignment | w.Step):
        return True
    is_chain = is_logical(node) or isinstance(node, w.Conditional) or getattr(node, "op", "") == ","
    return is_chain and has_effect(node)


def _dropped(study: Study, node: w.Expression) -> Departure:
    message = "this value is not used: a statement must assign or call"
    if has_effect(node):
        return Departure("unused-value", node, message, "keep only its calls and assignments")
    advice = (
        study.suggest(node.at, "=", "to assign, write `=`")
        if isinstance(node, w.Binary) and node.op == "=="
        else None
    )
    binding = study.names.used.get(node) if isinstance(node, w.Name) else None
    fallback = "to call it, add `()`" if binding and binding.kind == "function" else "remove it"
    return Departure("unused-value", node, message, advice or fallback, is_suspect=True)


def condition(study: Study, node: w.If | w.While | w.Do | w.For) -> Iterator[Departure]:
    """`if (n)`, `if (a = 1)`, or `if ((a < b))`"""
    test = node.test
    if test is None:
        return
    inner = w.bare(test)
    if isinstance(test, w.Assignment) and test.op == "=":
        advice = study.suggest(test.at, "==")
        yield Departure(
            "assignment-in-condition", test.at, ASSIGNS_IN_CONDITION, advice, is_suspect=True
        )
    elif study.is_selfie or is_logical(inner) or getattr(inner, "op", "") in (",", "="):
        return
    elif not w.is_comparison(inner):
        message = "a condition must be a comparison"
        yield Departure("missing-comparison", test, message, "compare it with 0")
    elif isinstance(inner, w.Binary) and inner is not test:
        message = "a comparison cannot have parentheses of its own"
        yield Departure("comparison-as-value", inner.at, message, "remove the inner pair")
