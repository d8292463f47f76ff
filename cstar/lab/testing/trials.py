"""Judging one run of a student's parser: its verdict, and the tree that it prints."""

from typing import NamedTuple

import cstar
from cstar import ast
from cstar.lab.testing.running import Run
from cstar.lab.testing.suite import Case

REFUSES, ACCEPTS, MISREADS = (
    "refuses a valid program",
    "accepts an invalid program",
    "has another tree",
)


class Trial(NamedTuple):
    """One run. `fault` is None if it passed; `cause` is set if the run alone shows it."""

    case: Case
    fault: str | None
    detail: str = ""
    cause: str | None = None


def judge(case: Case, run: Run, *, with_tree: bool) -> Trial:
    """What one run shows."""
    if run.trouble:
        return Trial(case, run.trouble, run.said)
    if run.is_accepted != (case.tree is not None):
        return Trial(case, ACCEPTS) if run.is_accepted else Trial(case, REFUSES, run.said)
    if not with_tree or case.tree is None:
        return Trial(case, None)
    try:
        theirs = cstar.from_json(run.output)
    except cstar.CStarError as error:
        return Trial(case, MISREADS, error.diagnostics[0].message, "the form of its JSON")
    for ours, other in zip(ast.walk(case.tree), ast.walk(theirs), strict=False):
        if _own(ours) != _own(other) or _is_regrouped(ours, other):
            kinds = {ours.kind, other.kind}
            cause = f"how it builds a {ours.kind} node"
            if ours.kind == "Binary" and kinds <= {"Binary", "Negate", "Cast", "Deref"}:
                cause = "the priority or the associativity of an operator"
            elif kinds == {"If"}:
                cause = "the owner of an `else`, which is the nearest `if`"
            return Trial(case, MISREADS, f"C★ has {_sketch(ours)}, not {_sketch(other)}", cause)
    return Trial(case, None)


def _own(node: ast.Node) -> list[object]:
    """What a node holds, apart from its place and the insides of its children."""
    values = (getattr(node, name) for name in node.__match_args__)
    return [
        node.kind,
        *(len(v) if isinstance(v, tuple) else isinstance(v, ast.Node) or v for v in values),
    ]


def _is_regrouped(ours: ast.Node, other: ast.Node) -> bool:
    sizes = ([len([*ast.walk(child)]) for child in ast.children(n)] for n in (ours, other))
    return ours.kind == "Binary" and next(sizes) != next(sizes)


def _sketch(node: ast.Node, depth: int = 3) -> str:
    if not (below := [*ast.children(node)]):
        return str(getattr(node, "text", getattr(node, "name", node.kind)))
    inside = ", ".join(_sketch(child, depth - 1) for child in below) if depth else "..."
    return f"{getattr(node, 'op', node.kind)}({inside})"
