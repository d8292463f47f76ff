"""Several trees of one sentence in one Graphviz picture, which shows where they differ."""

from collections.abc import Iterator, Sequence

from cstar.diagnostics.display import dot_string, shorten
from cstar.grammar.parsing.derivation import Tree, Vertex

_SMALL = 30  # a tree with no more nodes than this is drawn whole
_MARK = 'style="filled,bold", fillcolor="#ffe3bf", penwidth=2.5'
_FOLDED = "shape=note"
_NOTE = (
    "A thick box is a node that not every tree has. A folded corner hides a part that all share."
)


def side_by_side(trees: Sequence[Tree]) -> str:
    """Each tree under a caption. In a large one, what all have in common is folded."""
    shared = Tree.shared(trees)
    is_large = max(len(tree.vertices) for tree in trees) > _SMALL
    lines = ["digraph trees {", "  ordering=out; nodesep=0.12; ranksep=0.25; labelloc=b;"]
    lines += [f"  label={dot_string(_NOTE if is_large else _NOTE.partition('. ')[0] + '.')};"]
    lines += [
        '  node [shape=box, fontname="monospace", fontsize=11, height=0.3, margin="0.06,0.03"];'
    ]
    lines += ["  edge [arrowhead=none];"]
    for number, tree in enumerate(trees, 1):
        own = [vertex for vertex in tree.vertices if vertex.key not in shared]
        kept = _leading_to(own) if is_large else {id(vertex) for vertex in tree.vertices}
        root = tree.vertices[0]
        while (
            is_large
            and root.key in shared
            and len(below := [v for v in root.below if id(v) in kept]) == 1
        ):
            root = below[0]
        within = "" if root is tree.vertices[0] else f", from {root.symbol} down"
        lines += [
            f"  subgraph cluster_{number} {{",
            f"    label={dot_string(f'Tree {number}{within}')}; labelloc=t;",
        ]
        lines += [f"    {line}" for line in _nodes(tree, root, kept, shared, f"t{number}_")]
        lines.append("  }")
    return "\n".join([*lines, "}"]) + "\n"


def _leading_to(vertices: Sequence[Vertex]) -> set[int]:
    kept = set()
    for first in vertices:
        vertex: Vertex | None = first
        while vertex is not None and id(vertex) not in kept:
            kept.add(id(vertex))
            vertex = vertex.parent
    return kept


def _nodes(
    tree: Tree, root: Vertex, kept: set[int], shared: set[object], prefix: str
) -> Iterator[str]:
    pending, number = [(0, [root])], 0
    while pending:
        parent, run = pending.pop()
        number, vertex = number + 1, run[0]
        if id(vertex) in kept:
            label, children = tree.describe(vertex)
            style = f", {_MARK}" if vertex.symbol and vertex.key not in shared else ""
            kept.update(id(child) for _, child in children if not child.symbol)
            pending += [
                (number, group) for group in reversed(_runs([c for _, c in children], kept))
            ]
        else:
            label = shorten(tree.text(vertex.start, run[-1].end), 16)
            style = f", {_FOLDED}"
        yield f"{prefix}{number} [label={dot_string(label)}{style}];"
        if parent:
            yield f"{prefix}{parent} -> {prefix}{number};"


def _runs(children: list[Vertex], kept: set[int]) -> list[list[Vertex]]:
    """Neighbours that are folded make one box."""
    runs: list[list[Vertex]] = []
    for child in children:
        if runs and id(child) not in kept and id(runs[-1][0]) not in kept:
            runs[-1].append(child)
        else:
            runs.append([child])
    return runs
