"""Which declarations of a function move to the top of a block, and which need a new name first."""

from collections import defaultdict
from collections.abc import Iterator

from cstar.c.file import within
from cstar.c.rewriting.context import Context, Rewrite
from cstar.c.semantics.bindings import Binding
from cstar.c.syntax import tree


def leading(context: Context, block: tree.Block) -> list[tree.Declaration]:
    """The declarations that open a block, as long as they are of a form that the dialect has."""
    found = []
    for item in block.items:
        if not isinstance(item, tree.Declaration) or any(
            d.value or d.signature for d in item.declarators
        ):
            break
        is_inner = not isinstance(block.parent, tree.Declaration)
        if context.file.is_selfie and (is_inner or len(item.declarators) > 1):
            break
        found.append(item)
    return found


class Hoisting:
    """`homes` has the block, or for a prototype the file, that each declaration is to go to."""

    def __init__(self, context: Context, function: tree.Declaration, own: set[str]) -> None:
        assert function.body is not None
        self.context, self.names, self.function = context, context.names, function
        self.homes: dict[tree.Declaration, tree.Node] = {}
        self.clashes: list[Binding] = []
        self._own = own
        self._uses: dict[str, list[tree.Name]] = defaultdict(list)
        self._staying: dict[str, list[Binding]] = defaultdict(list)
        self._claims: dict[tuple[tree.Node, str], Binding] = {}
        self._hides: dict[tuple[tree.Node, str], bool] = {}
        in_place: set[tree.Declaration] = set()
        moves = []
        for node in function.walk():
            if isinstance(node, tree.Name):
                self._uses[node.text].append(node)
            elif isinstance(node, tree.Block) and not isinstance(node.parent, tree.Switch):
                in_place.update(leading(context, node))
            elif isinstance(node, tree.Declaration) and node is not function:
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

    def _bindings(self, node: tree.Declaration) -> list[Binding]:
        return [self.names.declared[d] for d in node.declarators if d in self.names.declared]

    def _home(self, node: tree.Declaration) -> tree.Node | None:
        if not isinstance(node.parent, tree.Block | tree.For) or not self._can_move(node):
            return None
        if node.declarators[0].signature:
            return self.function.parent
        for above in node.ancestors():
            is_block = isinstance(above, tree.Block) and above.has_braces
            if is_block and not isinstance(above.parent, tree.Switch):
                return self.function.body if self.context.file.is_selfie else above
        return None

    def _can_move(self, node: tree.Declaration) -> bool:
        context, words = self.context, self.names.words(node.specifiers)
        if (
            not node.declarators
            or node.body
            or within(context.opaque, node)
            or context.is_broken(node)
        ):
            return False
        own_types = (self.names.type_names.get(token) for token in range(node.first, node.last + 1))
        if any(binding and not isinstance(binding.scope, tree.File) for binding in own_types):
            return False
        if any(isinstance(part, tree.Record | tree.Values) for part in node.walk()):
            return False
        if any(declarator.signature for declarator in node.declarators):
            return len(node.declarators) == 1 and words <= {"extern"}
        for binding in self._bindings(node):
            arrays = [x for x in binding.declarator.layers if isinstance(x, tree.Array)]
            has_names = any(
                isinstance(part, tree.Name) for array in arrays for part in array.walk()
            )
            is_fixed = binding.type.is_const or binding.type.kind == "array"
            if has_names or (binding.declarator.value and is_fixed):
                return False
        return words <= {"const", "register", "volatile", "auto"}

    def _clashes(self, binding: Binding, home: tree.Node) -> bool:
        """Whether the name already means something else where the move would bring it."""
        name, at = binding.declarator.name, binding.declarator.first
        outer = self.names.globals.get(name)
        if isinstance(home, tree.File):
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
        assert isinstance(declarator.parent, tree.Declaration)
        if len(declarator.parent.declarators) > 1:
            return ""
        return self.context.file.text((declarator.parent.first, end_of_name(declarator)))

    def renamings(self) -> Iterator[Rewrite]:
        """The first step for each declaration that clashes."""
        context, file = self.context, self.context.file
        if within(file.patched, self.function):
            return
        for binding in self.clashes:
            declarator, old = binding.declarator, binding.declarator.name
            tokens = [declarator.at or declarator.first, *(use.first for use in binding.uses)]
            if old in context.unread.mentioned or any(
                file.tokens[token].is_expanded for token in tokens
            ):
                continue
            new = next(iter(context.fresh_names(old, self._own)))
            self._own.add(new)
            assert declarator.parent is not None
            holder = declarator.parent.parent
            place = (
                holder.first
                if isinstance(holder, tree.For | tree.Switch)
                else declarator.parent.first,
                declarator.last,
            )
            if isinstance(holder, tree.Block) and isinstance(holder.parent, tree.Switch):
                place = (holder.parent.first, holder.parent.first)
            edits = [context.page.edit(*file.offsets(token), new) for token in tokens]
            message = f"call this `{old}` `{new}`, so that its declaration can move up"
            yield Rewrite(*file.offsets(place), edits, message=message)


def end_of_name(node: tree.Declarator) -> int:
    """The last token of a declarator before any `=`."""
    return node.last if node.value is None else node.value.first - 2
