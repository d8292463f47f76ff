"""Any tree, drawn for a terminal or for Graphviz."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

from cstar.diagnostics.display import dot_string, printable

T = TypeVar("T")

# A function that gives a node's label, and its children, each with its role in the node.
Describe = Callable[[T], tuple[str, Sequence[tuple[str, T]]]]

# Without a bound on the margin, the drawing of a long chain would be quadratic in size.
_MAX_MARGIN = 32
_BRANCH, _LAST_BRANCH = "├─ ", "└─ "


def as_text(root: T, describe: Describe[T]) -> str:
    """A drawing with one line for each node. Past 32 levels, a line shows its depth as a number."""
    lines = []
    pending = [("", root, "", "", 0)]
    while pending:
        role, node, margin, branch, depth = pending.pop()
        label, children = describe(node)
        if depth > _MAX_MARGIN:
            branch = f"[{depth}] "
        lines.append(margin + branch + printable(f"{role}: {label}" if role else label))
        if 0 < depth <= _MAX_MARGIN:
            margin += "│  " if branch == _BRANCH else "   "
        for index, (role, child) in enumerate(reversed(children)):
            branch = _LAST_BRANCH if index == 0 else _BRANCH
            pending.append((role, child, margin, branch, depth + 1))
    return "\n".join(lines) + "\n"


def as_dot(roots: Sequence[T], describe: Describe[T]) -> str:
    """One Graphviz graph that holds the trees side by side."""
    head = ["digraph tree {", "  ordering=out;", '  node [shape=box, fontname="monospace"];']
    return "\n".join([*head, *_dot_lines(roots, describe), "}"]) + "\n"


def _dot_lines(roots: Sequence[T], describe: Describe[T]) -> Iterator[str]:
    pending = [(0, "", root) for root in reversed(roots)]
    number = 0
    while pending:
        parent, role, node = pending.pop()
        number += 1
        label, children = describe(node)
        yield f"  n{number} [label={dot_string(label)}];"
        if parent:
            caption = f" [label={dot_string(role)}, fontsize=10]" if role else ""
            yield f"  n{parent} -> n{number}{caption};"
        pending += [(number, role, child) for role, child in reversed(children)]
