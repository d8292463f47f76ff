"""Each temporary gets a name and a declaration. Two that are never needed at once share a name.

Before:
    text = "a"; f(text); text = "b"; f(text);
After:
    uint64_t *text; text = "a"; f(text); text = "b"; f(text);

No Temporary is left. The declarations, which belong to the function, stand at the top of the tree.

Needs: no sequence and no jump, so that statements run in the order of the text, but for loops.
"""

from cstar.c.lowering import nodes
from cstar.c.lowering.context import Context, Function
from cstar.c.lowering.nodes import Declared, Temporary
from cstar.c.syntax import tree
from cstar.c.syntax.tree import Block, Node


def name_temporaries(root: Block, context: Context) -> Block:
    """The tree with a declared name for each temporary."""
    lives = _Lives()
    lives.visit(root)
    if not lives.first:
        return root
    function = context.function(root)
    names: dict[Node, tree.Name] = {}
    busy_until: dict[str, int] = {}
    for temporary, first in lives.first.items():
        busy = {name for name, last in busy_until.items() if last >= first}
        name = _free_name(temporary, busy, function, context)
        names[temporary], busy_until[name] = tree.Name(name), lives.last[temporary]
    declarations = [
        Declared(function.temporaries[name], (name,), home=function.body) for name in busy_until
    ]
    body = nodes.transform(root, lambda node: names.get(node, node))
    at = sum(isinstance(item, Declared) for item in body.items)
    return body.copy(items=[*body.items[:at], *declarations, *body.items[at:]])


def _free_name(temporary: Temporary, busy: set[str], function: Function, context: Context) -> str:
    """A name has one declaration in a function, whichever of its fixes are made."""
    spelling = context.type_of(temporary).spelling
    for name in context.fresh_names(temporary.stem, function.words | busy):
        if spelling.endswith("*"):
            declaration = f"{spelling.removesuffix('*')}{context.style.pointer(name)};"
        else:
            declaration = f"{spelling} {name};"
        if function.temporaries.setdefault(name, declaration) == declaration:
            break
    return name


class _Lives:
    """Statements are numbered in the order of the text. Each temporary has a first and a last."""

    def __init__(self) -> None:
        self.first: dict[Temporary, int] = {}
        self.last: dict[Temporary, int] = {}
        self._now = 0
        self._uses: list[Temporary] = []

    def visit(self, node: Node) -> None:
        if isinstance(node, Temporary):
            self.first.setdefault(node, self._now)
            self.last[node] = self._now
            self._uses.append(node)
        if node.is_written:
            return
        if not isinstance(node, tree.Expression):
            self._now += 1
        start, uses_before = self._now, len(self._uses)
        for child in node.children():
            self.visit(child)
        if isinstance(node, tree.While):  # a value from before a loop is needed on every turn
            for temporary in self._uses[uses_before:]:
                if self.first[temporary] < start:
                    self.last[temporary] = self._now
