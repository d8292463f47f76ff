"""Judging one run of a student's parser: its verdict, and the tree that it prints."""

from typing import NamedTuple

import cstar
from cstar import ast
from cstar.lab.testing.case import Case
from cstar.lab.testing.running import Fault, Run
from cstar.language import tr, tr_later

PRIORITY = tr_later("the priority or the associativity of an operator")
DANGLING_ELSE = tr_later("the owner of an `else`, which is the nearest `if`")
_OPERATOR_KINDS = {"Binary", "Negate", "Cast", "Deref"}


class Trial(NamedTuple):
    """A parser's result on one program."""

    case: Case
    fault: Fault | None  # None if it passed
    detail: str = ""
    cause: str | None = None  # set if this run alone shows it
    is_aborted: bool = False  # it refused by `assert` or `abort`

    def counts(self, strict: bool) -> bool:
        """Whether it is a failure. A fault that rests on our decisions is one only if `strict`."""
        return self.fault is not None and (strict or not self.case.decision)


def judge(case: Case, run: Run, *, with_tree: bool) -> Trial:
    """What one run shows."""
    if run.fault:
        return Trial(case, run.fault, run.detail)
    if case.tree is None:
        fault = Fault.ACCEPTS if run.is_accepted else None
        return Trial(case, fault, run.detail, is_aborted=run.is_aborted)
    if not run.is_accepted:
        return Trial(case, Fault.REFUSES, run.detail, is_aborted=run.is_aborted)
    if not with_tree:
        return Trial(case, fault=None)
    try:
        printed = cstar.from_json(run.output)
    except cstar.CStarError as error:
        return Trial(case, Fault.MISREADS, error.diagnostics[0].message, tr("the form of its JSON"))
    for ours, theirs in zip(ast.walk(case.tree), ast.walk(printed), strict=False):
        if _signature(ours) != _signature(theirs) or _is_regrouped(ours, theirs):
            detail = tr("C★ has {ours}, not {theirs}", ours=_sketch(ours), theirs=_sketch(theirs))
            return Trial(case, Fault.MISREADS, detail, _likely_cause(ours, theirs))
    return Trial(case, fault=None)


def _likely_cause(ours: ast.Node, theirs: ast.Node) -> str:
    """Why two nodes differ. If they hold the same things, those are only grouped otherwise."""
    if _contents(ours) == _contents(theirs):
        if ours.kind == "Binary" and theirs.kind in _OPERATOR_KINDS:
            return tr(PRIORITY)
        if ours.kind == theirs.kind == "If":
            return tr(DANGLING_ELSE)
    return tr("how it builds a {kind} node", kind=ours.kind)


def _contents(tree: ast.Node) -> list[str]:
    """The nodes of a tree, each without its children, in no order of the tree's."""
    return sorted(_sketch(node, depth=0) for node in ast.walk(tree))


def _signature(node: ast.Node) -> list[object]:
    """What a node holds, apart from its position and the insides of its children."""
    signature: list[object] = [node.kind]
    for name in node.__match_args__:
        value = getattr(node, name)
        if isinstance(value, tuple):
            signature.append(len(value))
        elif isinstance(value, ast.Node):
            signature.append(ast.Node)
        else:
            signature.append(value)
    return signature


def _is_regrouped(ours: ast.Node, theirs: ast.Node) -> bool:
    """Whether two operations share out their operands differently, as `(a-b)-c` and `a-(b-c)`."""
    if ours.kind != "Binary" or _sizes_of_children(ours) == _sizes_of_children(theirs):
        return False
    return _contents(ours) == _contents(theirs)


def _sizes_of_children(node: ast.Node) -> list[int]:
    return [len(list(ast.walk(child))) for child in ast.children(node)]


def _sketch(node: ast.Node, depth: int = 3) -> str:
    """The top of a tree on one line, such as `-(a, *(b, 1))`."""
    children = list(ast.children(node))
    if not children:
        return str(getattr(node, "text", getattr(node, "name", node.kind)))
    inside = ", ".join(_sketch(child, depth - 1) for child in children) if depth > 0 else "..."
    return f"{getattr(node, 'op', node.kind)}({inside})"
