"""Where each declaration of a function can move to, and which would first need a new name."""

from collections import defaultdict

from cstar.c.constructs import Construct
from cstar.c.file import CFile
from cstar.c.lowering.included import Included
from cstar.c.lowering.nodes import has_computed_length, is_plain_declaration
from cstar.c.lowering.pins import Pins
from cstar.c.semantics.bindings import Binding
from cstar.c.syntax import tree


def leading(file: CFile, block: tree.Block) -> list[tree.Declaration]:
    """The declarations that open a block, as long as they compute nothing and can stay there."""
    if not (isinstance(block.parent, tree.Declaration) or file.has(Construct.INNER_DECLARATION)):
        return []
    found = []
    for item in block.items:
        if not isinstance(item, tree.Declaration) or not is_plain_declaration(item):
            break
        if len(item.declarators) > 1 and not file.has(Construct.SEVERAL_NAMES):
            break
        found.append(item)
    return found


def _is_scope(node: tree.Node) -> bool:
    """The body of a `switch` is none, since it is taken apart."""
    is_block = isinstance(node, tree.Block) and node.has_braces
    return is_block and not isinstance(node.parent, tree.Switch)


class Homes:
    """`block_of` has the block at whose top each declaration that is to move belongs.

    `clashes` has the variables whose name already means something else there.
    """

    def __init__(
        self, function: tree.Declaration, file: CFile, pins: Pins, included: Included
    ) -> None:
        self._function, self._file, self._pins = function, file, pins
        self._mentioned = included.mentioned
        self.block_of: dict[tree.Declaration, tree.Node] = {}
        self.clashes: list[Binding] = []
        self._uses: dict[str, list[tree.Name]] = defaultdict(list)
        self._staying: dict[str, list[Binding]] = defaultdict(list)
        self._arrived: dict[tuple[tree.Node, str], Binding] = {}
        for node, home in self._moves().items():
            clashes = [binding for binding in self._bindings(node) if self._clashes(binding, home)]
            self.clashes += clashes
            if not clashes:
                self.block_of[node] = home

    def _moves(self) -> dict[tree.Declaration, tree.Node]:
        """Each declaration that would move, and its home. Other uses of names are noted too."""
        moves = {}
        in_place: set[tree.Declaration] = {self._function}
        for node in self._function.walk():
            if isinstance(node, tree.Name):
                self._uses[node.text].append(node)
            elif isinstance(node, tree.Block) and _is_scope(node):
                in_place.update(leading(self._file, node))
            elif isinstance(node, tree.Declaration):
                if node not in in_place and (home := self._home(node)):
                    moves[node] = home
                    continue
                for binding in self._bindings(node):
                    self._staying[binding.declarator.name].append(binding)
        return moves

    def _bindings(self, node: tree.Declaration) -> list[Binding]:
        declared = self._file.names.declared
        return [declared[one] for one in node.declarators if one in declared]

    def _home(self, node: tree.Declaration) -> tree.Node | None:
        if not isinstance(node.parent, tree.Block | tree.For) or not self._can_move(node):
            return None
        if not self._file.has(Construct.INNER_DECLARATION):
            return self._function.body
        return next((above for above in node.ancestors() if _is_scope(above)), None)

    def _can_move(self, node: tree.Declaration) -> bool:
        names, pins = self._file.names, self._pins
        if not node.declarators or node.body or has_computed_length(node):
            return False
        if pins.is_immovable(node) or pins.is_pinned(node.specifiers):
            return False
        if any(isinstance(part, tree.Record | tree.Values) for part in node.walk()):
            return False
        for index in node.specifiers.words:
            own_type = names.type_names.get(index)
            if own_type and not isinstance(own_type.scope, tree.File):
                return False
        for binding in self._bindings(node):
            declarator = binding.declarator
            is_assignable = not binding.type.is_const and binding.type.kind != "array"
            if binding.kind != "variable" or (declarator.value and not is_assignable):
                return False
            if pins.is_pinned((declarator.first, declarator.end_of_name)):
                return False
        return names.words(node.specifiers) <= {"const", "register", "volatile", "auto"}

    def _clashes(self, binding: Binding, home: tree.Node) -> bool:
        name, at = binding.declarator.name, binding.declarator.first
        earlier = self._arrived.get((home, name))
        if earlier is None and self._would_hide(name, home):
            return True
        for other in self._staying[name]:
            if home.first <= other.scope.first <= at <= other.scope.last:
                return True
        if earlier is not None and not self._can_share(earlier, binding):
            return True
        self._arrived[home, name] = binding
        return False

    def _would_hide(self, name: str, home: tree.Node) -> bool:
        """Whether the name stands for something outside a block, anywhere in it."""
        names = self._file.names
        outer = names.globals.get(name)
        if name in self._mentioned or (outer is not None and outer.kind == "type"):
            return True
        for use in self._uses[name]:
            if home.first <= use.first <= home.last:
                meant = names.used.get(use)
                if meant is None or not home.first < meant.declarator.first < home.last:
                    return True
        return False

    def _can_share(self, earlier: Binding, later: Binding) -> bool:
        """Whether one declaration serves for both, as for the `i` of two loops in a row."""
        texts = set()
        for binding in (earlier, later):
            if len(binding.declaration.declarators) > 1:
                return False
            texts.add(self._file.text((binding.declaration.first, binding.declarator.end_of_name)))
        return len(texts) == 1 and earlier.scope.last < later.declarator.first
