"""Several trees of one sentence in one Graphviz picture, which shows where they differ."""

from collections.abc import Iterator, Sequence

from cstar.diagnostics.display import dot_string, shorten
from cstar.grammar.parsing.vertex import Vertex, shared_keys
from cstar.grammar.symbols import EMPTY
from cstar.language import tr

_SMALL = 30  # a tree with no more nodes than this is drawn whole
_MARK = 'style="filled,bold", fillcolor="#ffe3bf", penwidth=2.5'
_FOLDED = "shape=note"


def side_by_side(trees: Sequence[Sequence[Vertex]]) -> str:
    """Some trees, each given as its nodes in prefix order. Large ones fold what all share."""
    shared = shared_keys(trees)
    is_large = max(map(len, trees)) > _SMALL
    note = tr("A thick box is a node that not every tree has.")
    if is_large:
        note += " " + tr("A folded corner hides a part that all share.")
    lines = [
        "digraph trees {",
        "  ordering=out; nodesep=0.12; ranksep=0.25; labelloc=b;",
        f"  label={dot_string(note)};",
        '  node [shape=box, fontname="monospace", fontsize=11, height=0.3, margin="0.06,0.03"];',
        "  edge [arrowhead=none];",
    ]
    for number, vertices in enumerate(trees, 1):
        root, shown, caption = vertices[0], set(vertices), tr("Tree {number}", number=number)
        if is_large:
            shown = _with_ancestors([vertex for vertex in vertices if vertex.differs(shared)])
            root = _top_of_differences(root, shown, shared)
        if root is not vertices[0]:
            caption = tr("Tree {number}, from {symbol} down", number=number, symbol=root.symbol)
        words = [vertex.lexeme for vertex in vertices if vertex.rule is None]
        lines.append(f"  subgraph cluster_{number} {{")
        lines.append(f"    label={dot_string(caption)}; labelloc=t;")
        lines += [f"    {line}" for line in _boxes(root, words, shown, shared, f"t{number}_")]
        lines.append("  }")
    return "\n".join([*lines, "}"]) + "\n"


def _with_ancestors(vertices: Sequence[Vertex]) -> set[Vertex]:
    found = set()
    for first in vertices:
        vertex: Vertex | None = first
        while vertex is not None and vertex not in found:
            found.add(vertex)
            vertex = vertex.parent
    return found


def _top_of_differences(root: Vertex, shown: set[Vertex], shared: set[object]) -> Vertex:
    """The lowest node that has all the differences in its subtree."""
    while not root.differs(shared):
        below = [child for child in root.below if child in shown]
        if len(below) != 1:
            break
        root = below[0]
    return root


def _boxes(
    root: Vertex, words: list[str], shown: set[Vertex], shared: set[object], prefix: str
) -> Iterator[str]:
    """The lines for a tree's boxes and edges. A box is one shown node, or several folded ones."""
    pending, number = [(0, [root])], 0
    while pending:
        parent, box = pending.pop()
        vertex = box[0]
        number += 1
        if vertex in shown:
            label, described = vertex.describe()
            style = f", {_MARK}" if vertex.differs(shared) else ""
            children = [child for _, child in described]
            shown.update(child for child in children if not child.symbol)  # `ε` is never folded
            pending += [(number, below) for below in reversed(_into_boxes(children, shown))]
        else:
            label = shorten(" ".join(words[vertex.start : box[-1].end]) or EMPTY, 16)
            style = f", {_FOLDED}"
        yield f"{prefix}{number} [label={dot_string(label)}{style}];"
        if parent:
            yield f"{prefix}{parent} -> {prefix}{number};"


def _into_boxes(children: list[Vertex], shown: set[Vertex]) -> list[list[Vertex]]:
    """The children, grouped so that neighbours that are folded make one box."""
    boxes: list[list[Vertex]] = []
    for child in children:
        if boxes and child not in shown and boxes[-1][0] not in shown:
            boxes[-1].append(child)
        else:
            boxes.append([child])
    return boxes
