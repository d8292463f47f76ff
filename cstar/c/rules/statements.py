"""Statements and conditions that are right in C, but not in the dialect."""

from collections.abc import Iterator

from cstar.c.file import CFile, Violation, within
from cstar.c.recovery.common_errors import ASSIGNS_IN_CONDITION
from cstar.c.recovery.layout import indentation
from cstar.c.syntax import sym, tree

_JUMPS = {
    "break": "test a flag in the loop's condition, or `return`",
    "continue": "put the rest of the loop's body under an `if`",
    "goto": "use `if` to skip statements, and `while` to repeat them",
}


def target_of(node: tree.Jump | tree.Label) -> tree.Node | None:
    """The loop or the `switch` that a `break`, a `continue` or a `case` belongs to."""
    kinds = {"break": (*tree.LOOPS, tree.Switch), "continue": tree.LOOPS}.get(
        node.word, (tree.Switch,)
    )
    return next((above for above in node.ancestors() if isinstance(above, kinds)), None)


def is_logical(node: tree.Node | None) -> bool:
    """Whether this is `&&`, `||` or `!`."""
    return isinstance(node, tree.Binary | tree.Unary) and node.op in ("&&", "||", "!")


def has_effect(node: tree.Node) -> bool:
    """Whether an expression calls or assigns."""
    return any(isinstance(part, tree.Call | tree.Assignment | tree.Step) for part in node.walk())


def counts_as_statement(file: CFile, node: tree.Node) -> bool:
    """Whether the declarations after this are late. What may be a broken declaration does not."""
    if isinstance(node, tree.Simple):
        is_idle = node.expression is None or not has_effect(node.expression)
        return not is_idle and not within(file.guessed, node)
    return not isinstance(node, tree.Label) and not within(file.guessed, node.first)


def other_loop(file: CFile, node: tree.For | tree.Do) -> Iterator[Violation]:
    """`for (i = 0; i < n; i = i + 1)`, or `do { ... } while (a < b);`"""
    if isinstance(node, tree.For):
        advice = "put its first part before a `while`, and its last at the end of the body"
        yield Violation("no-for", node.first, f"{file.language} has no `for` loop", advice)
    else:
        advice = "write the body once, then a `while` loop with the same body"
        yield Violation("no-do", node.first, f"{file.language} has no `do` loop", advice)


def switch(file: CFile, node: tree.Switch) -> Iterator[Violation]:
    """`switch (a) { case 1: ... }`, with its labels and its `break`s"""
    advice = "write an `if` for the first case, and an `else if` for each of the others"
    yield Violation("no-switch", node.first, f"{file.language} has no `switch`", advice)


def jump(file: CFile, node: tree.Jump) -> Iterator[Violation]:
    """`break;`"""
    if node.word != "break" or not isinstance(target_of(node), tree.Switch):
        message = f"{file.language} has no `{node.word}`"
        yield Violation("no-jump", node.first, message, _JUMPS[node.word])


def label(file: CFile, node: tree.Label) -> Iterator[Violation]:
    """`end:`"""
    if node.word not in ("case", "default"):
        yield Violation("no-jump", node, f"{file.language} has no labels", _JUMPS["goto"])


def bare_block(file: CFile, node: tree.Block) -> Iterator[Violation]:
    """`{ ... }` as a statement of its own, in selfie"""
    if file.is_selfie and node.has_braces and isinstance(node.parent, tree.Block):
        message = f"in {file.language}, braces only follow `if`, `else` and `while`"
        yield Violation("bare-block", node.first, message, "remove this pair")


def semicolon(file: CFile, node: tree.Simple) -> Iterator[Violation]:
    """`};`, or `while (a < b) ;`"""
    if node.expression is not None:
        return
    before, after = (file.tokens[node.first + step].kind for step in (-1, 1))
    if isinstance(node.parent, tree.File | tree.Block):
        is_repeat = before == sym.SEMICOLON == file.tokens[node.first - 2].kind and node.first > 1
        if not is_repeat and before != ":":
            yield Violation("stray-semicolon", node, "this `;` ends nothing", "remove `;`")
        return
    assert node.parent is not None
    margins = (
        indentation(file.parsed.stream, token) for token in (node.parent.first, node.last + 1)
    )
    own, following = (-1 if margin is None else margin for margin in margins)
    body_follows = after == sym.LBRACE or following > own >= 0
    is_idle = not isinstance(node.parent, tree.For) and not has_effect(node.parent.children()[0])
    advice = file.suggest(node, "", "remove `;`") if body_follows else "to do nothing, write `{ }`"
    message = f"{file.language} has no empty statement"
    yield Violation("empty-statement", node, message, advice, is_suspect=body_follows or is_idle)


def dropped_value(file: CFile, node: tree.Simple | tree.For) -> Iterator[Violation]:
    """`a == 1;`. An operator that has an error of its own needs no second one."""
    for part in (node.expression,) if isinstance(node, tree.Simple) else (node.start, node.step):
        if not isinstance(part, tree.Expression):
            continue
        inner = tree.bare(part)
        if isinstance(inner, tree.Call) or (isinstance(inner, tree.Assignment) and inner.op == "="):
            if inner is not part:
                message = "a statement cannot stand in parentheses"
                yield Violation("needless-parentheses", part.first, message, "remove them")
        elif not _is_named_elsewhere(file, inner):
            yield _dropped(file, part)


def _is_named_elsewhere(file: CFile, node: tree.Expression) -> bool:
    if isinstance(node, tree.Cast):
        return file.names.type_of(node).kind == "void"
    if isinstance(node, tree.Assignment | tree.Step):
        return True
    is_chain = (
        is_logical(node) or isinstance(node, tree.Conditional) or getattr(node, "op", "") == ","
    )
    return is_chain and has_effect(node)


def _dropped(file: CFile, node: tree.Expression) -> Violation:
    message = "this value is not used: a statement must assign or call"
    if has_effect(node):
        return Violation("unused-value", node, message, "keep only its calls and assignments")
    advice = (
        file.suggest(node.at, "=", "to assign, write `=`")
        if isinstance(node, tree.Binary) and node.op == "=="
        else None
    )
    binding = file.names.used.get(node) if isinstance(node, tree.Name) else None
    fallback = "to call it, add `()`" if binding and binding.kind == "function" else "remove it"
    return Violation("unused-value", node, message, advice or fallback, is_suspect=True)


def condition(file: CFile, node: tree.If | tree.While | tree.Do | tree.For) -> Iterator[Violation]:
    """`if (n)`, `if (a = 1)`, or `if ((a < b))`"""
    test = node.test
    if test is None:
        return
    inner = tree.bare(test)
    if isinstance(test, tree.Assignment) and test.op == "=":
        advice = file.suggest(test.at, "==")
        yield Violation(
            "assignment-in-condition", test.at, ASSIGNS_IN_CONDITION, advice, is_suspect=True
        )
    elif file.is_selfie or is_logical(inner) or getattr(inner, "op", "") in (",", "="):
        return
    elif not tree.is_comparison(inner):
        message = "a condition must be a comparison"
        yield Violation("missing-comparison", test, message, "compare it with 0")
    elif isinstance(inner, tree.Binary) and inner is not test:
        message = "a comparison cannot have parentheses of its own"
        yield Violation("comparison-as-value", inner.at, message, "remove the inner pair")
