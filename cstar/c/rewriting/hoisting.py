"""Which declarations of a function move to the top of a block, and which need a new name first."""

from collections import defaultdict
from collections.abc import Iterator

from cstar.c.file import within
from cstar.c.rewriting.context import Context, Rewrite
from cstar.c.semantics.bindings import Binding
from cstar.c.syntax import tree as w


def leading(context: Context, block: w.Block) -> list[w.Declaration]:
    """The declarations that open a block, as long as they are of a form that the dialect has."""
    found = []
    for item in block.items:
        if not isinstance(item, w.Declaration) or any(
            d.value or d.signature for d in item.declarators
        ):
            break
        is_inner = not isinstance(block.parent, w.Declaration)
        if context.study.is_selfie and (is_inner or len(item.declarators) > 1):
            break
        found.append(item)
    return found


class Hoisting:
    """`homes` has the block, or for a prototype the file, that each declaration is to go to."""

    def __init__(self, context: Context, function: w.Declaration, own: set[str]) -> None:
        assert function.body is not None
        self.context, self.names, self.function = context, context.names, function
        self.homes: dict[w.Declaration, w.Node] = {}
        self.clashes: list[Binding] = []
        self._own = own
        self._uses: dict[str, list[w.Name]] = defaultdict(list)
        self._staying: dict[str, list[Binding]] = defaultdict(list)
        self._claims: dict[tuple[w.Node, str], Binding] = {}
        self._hides: dict[tuple[w.Node, str], bool] = {}
        in_place: set[w.Declaration] = set()
        moves = []
        for node in function.walk():
            if isinstance(node, w.Name):
                self._uses[node.text].append(node)
            elif isinstance(node, w.Block) and not isinstance(node.parent, w.Switch):
                in_place.update(leading(context, node))
            elif isinstance(node, w.Declaration) and node is not function:
                home = None if node in in_place else self._home(node)
                if home is not None:
                    moves.append((node, home))
                for binding in self._bindings(node) if home is None else ():
                    self._staying[binding.declarator.name].append(binding)
        self._variables = {d.name for node, _ in moves for d in node.declarators if not d.signature}
        for node, home in moves:
            clashes = [binding for binding in self._bindings(node) if self._clashes(binding, home)]
            self.clashes += [binding for binding in clashes if binding.kind == "variable"]
            if not clashes:
                self.homes[node] = home

    def _bindings(self, node: w.Declaration) -> list[Binding]:
        return [self.names.declared[d] for d in node.declarators if d in self.names.declared]

    def _home(self, node: w.Declaration) -> w.Node | None:
        if not isinstance(node.parent, w.Block | w.For) or not self._can_move(node):
            return None
        if node.declarators[0].signature:
            return self.function.parent
        for above in node.ancestors():
            is_block = isinstance(above, w.Block) and above.has_braces
            if is_block and not isinstance(above.parent, w.Switch):
                return self.function.body if self.context.study.is_selfie else above
        return None

    def _can_move(self, node: w.Declaration) -> bool:
        context, words = self.context, self.names.words(node.specifiers)
        if (
            not node.declarators
            or node.body
            or within(context.opaque, node)
            or context.is_broken(node)
        ):
            return False
        own_types = (self.names.type_names.get(row) for row in range(node.first, node.last + 1))
        if any(binding and not isinstance(binding.scope, w.File) for binding in own_types):
            return False
        if any(isinstance(part, w.Record | w.Values) for part in node.walk()):
            return False
        if any(declarator.signature for declarator in node.declarators):
            return len(node.declarators) == 1 and words <= {"extern"}
        for binding in self._bindings(node):
            arrays = [x for x in binding.declarator.layers if isinstance(x, w.Array)]
            has_names = any(isinstance(part, w.Name) for array in arrays for part in array.walk())
            is_fixed = binding.type.is_const or binding.type.kind == "array"
            if has_names or (binding.declarator.value and is_fixed):
                return False
        return words <= {"const", "register", "volatile", "auto"}

    def _clashes(self, binding: Binding, home: w.Node) -> bool:
        """Whether the name already means something else where the move would bring it."""
        name, at = binding.declarator.name, binding.declarator.first
        outer = self.names.globals.get(name)
        if isinstance(home, w.File):
            is_variable = name in self._variables or name in self._staying
            return is_variable or (outer is not None and outer.kind != "function")
        if (home, name) not in self._hides:
            uses = (use for use in self._uses[name] if home.first <= use.first <= home.last)
            places = (self.names.used.get(use) for use in uses)
            is_hidden = any(
                b is None or not home.first < b.declarator.first < home.last for b in places
            )
            self._hides[home, name] = is_hidden or name in self.context.unread.mentioned
        if self._hides[home, name] or (outer is not None and outer.kind == "type"):
            return True
        for other in self._staying.get(name, ()):
            if home.first <= other.scope.first <= at <= other.scope.last:
                return True
        earlier = self._claims.get((home, name))
        if earlier and not (
            earlier.scope.last < at and self._bare(earlier) == self._bare(binding) != ""
        ):
            return True
        self._claims[home, name] = binding
        return False

    def _bare(self, binding: Binding) -> str:
        """The text of a declaration of one name, up to any value: two alike can be made one."""
        declarator = binding.declarator
        assert isinstance(declarator.parent, w.Declaration)
        if len(declarator.parent.declarators) > 1:
            return ""
        return self.context.study.text((declarator.parent.first, end_of_name(declarator)))

    def renamings(self) -> Iterator[Rewrite]:
        """The first step for each declaration that clashes."""
        context, study = self.context, self.context.study
        if within(study.patched, self.function):
            return
        for binding in self.clashes:
            declarator, old = binding.declarator, binding.declarator.name
            rows = [declarator.at or declarator.first, *(use.first for use in binding.uses)]
            if old in context.unread.mentioned or any(study.rows[row].is_expanded for row in rows):
                continue
            new = next(iter(context.fresh_names(old, self._own)))
            self._own.add(new)
            assert declarator.parent is not None
            holder = declarator.parent.parent
            place = (
                holder.first if isinstance(holder, w.For | w.Switch) else declarator.parent.first,
                declarator.last,
            )
            if isinstance(holder, w.Block) and isinstance(holder.parent, w.Switch):
                place = (holder.parent.first, holder.parent.first)
            edits = [context.page.edit(*study.offsets(row), new) for row in rows]
            message = f"call this `{old}` `{new}`, so that its declaration can move up"
            yield Rewrite(*study.offsets(place), edits, message=message)


def end_of_name(node: w.Declarator) -> int:
    """The last row of a declarator before any `=`."""
    return node.last if node.value is None else node.value.first - 2
