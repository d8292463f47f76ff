"""The rewrites that may change what a program does: types, qualifiers, and arrays."""

from collections.abc import Iterator
from functools import cached_property

from cstar.c.file import Violation, bounds, within
from cstar.c.rewriting.context import Context, Rewrite
from cstar.c.rewriting.signatures import at_start_of_main
from cstar.c.rules.statements import has_effect
from cstar.c.syntax import tree
from cstar.diagnostics.record import Edit


class Unsafe:
    """None is offered where it would surely break the program."""

    def __init__(self, context: Context) -> None:
        self.context, self.file, self.page = context, context.file, context.page
        self.names = context.names

    def rewrite(self, violation: Violation) -> Rewrite | None:
        """The rewrite for a departure, if it is one of these."""
        node, code, place = violation.node, violation.code, bounds(violation.place)
        if node is None or within(self.context.opaque, place):
            return None
        edits: list[Edit] = []
        if code in ("unknown-type", "void-pointer"):
            edits = [*self._word(node, place)]
        elif code == "no-qualifier":
            edits = [*self._unqualified(node, place[0])]
        elif code == "no-array" and isinstance(node, tree.Declarator):
            edits = self._allocated(node)
        start, end = self.file.offsets(place)
        return Rewrite(start, end, edits, is_certain=False, code=code) if edits else None

    def _is_declared_elsewhere(self, node: tree.Node) -> bool:
        """Whether it is part of a declaration that a header repeats, and must go on matching."""
        for above in (node, *node.ancestors()):
            if isinstance(above, tree.Block):
                return False
            if isinstance(above, tree.Declaration) and isinstance(above.parent, tree.File):
                places = self.context.from_headers, self.context.unread.standard
                return any(d.name in place for d in above.declarators for place in places)
        return False

    @cached_property
    def _reads_bytes(self) -> bool:
        """Whether the file goes through a string character by character."""
        for node in self.file.parsed.tree.walk():
            if isinstance(
                node, tree.Index | tree.Unary | tree.Binary | tree.Step
            ) and not tree.is_comparison(node):
                parts = [part for part in node.children() if isinstance(part, tree.Expression)]
                targets = (self.names.type_of(part).pointee for part in parts)
                if getattr(node, "op", "") not in ("!", "&&", "||", ",") and any(
                    t and t.bits == 8 for t in targets
                ):
                    return True
        return False

    @cached_property
    def _truths(self) -> list[Edit]:
        """`true` and `false` go when `bool` does."""
        words = (
            n
            for n in self.file.parsed.tree.walk()
            if isinstance(n, tree.Name) and n not in self.names.used
        )
        plain = (
            n
            for n in words
            if n.text in ("true", "false") and not self.file.tokens[n.first].is_expanded
        )
        return [self.page.edit(*self.file.offsets(n), str(int(n.text == "true"))) for n in plain]

    def _word(self, node: tree.Node, place: tuple[int, int]) -> Iterator[Edit]:
        holder = node.parent
        assert isinstance(holder, tree.Declaration | tree.TypeName)
        type_ = self.names.base_types[holder.specifiers]
        is_own = holder.specifiers.words[0] in self.names.type_names
        if (
            type_ is None
            or not (type_.bits or type_.kind == "void")
            or self._is_declared_elsewhere(holder)
        ):
            return
        declarators = (
            holder.declarators if isinstance(holder, tree.Declaration) else [holder.declarator]
        )
        layers = [[x for x in d.layers if not isinstance(x, tree.Signature)] for d in declarators]
        if type_.bits == 8 and any(layers):
            is_string = all(
                len(own) < 2 and not any(isinstance(x, tree.Array) for x in own) for own in layers
            )
            if not is_string or self._reads_bytes:
                return
        include = self.context.including("stdint.h", "uint64_t")
        if include is not None and not is_own and not self.page.comments(*place):
            yield self.page.edit(*self.file.offsets(place), "uint64_t")
            yield from include
            if type_.bits == 1 and "true" in self.context.unread.standard:
                yield from self._truths
                self._truths = []

    def _unqualified(self, node: tree.Node, token: int) -> Iterator[Edit]:
        word = self.file.tokens[token].text
        is_global = node.parent is not None and isinstance(node.parent.parent, tree.File)
        if word in ("static", "extern") and not is_global:
            return  # the variable would lose its value between calls
        is_variable = isinstance(node.parent, tree.Declaration) and not all(
            d.signature for d in node.parent.declarators
        )
        if not (word == "extern" and is_variable) and not self._is_declared_elsewhere(node):
            start, end = self.file.offsets(token)
            blank = self.page.text[end : end + 1] == " "
            yield self.page.edit(start, end + blank, "")

    def _allocated(self, node: tree.Declarator) -> list[Edit]:
        """`uint64_t t[3];` becomes a pointer to memory that is never freed."""
        holder, binding = node.parent, self.names.declared.get(node)
        if not isinstance(holder, tree.Declaration) or binding is None or len(node.layers) != 1:
            return []
        (array,), item = node.layers, binding.type.pointee
        if (
            binding.type.kind != "array"
            or not (item and item.name == "uint64_t")
            or holder.specifiers.qualifiers
        ):
            return []
        above = (tree.holder(use)[0] for use in binding.uses)
        if any(
            isinstance(one, tree.SizeOf) or (isinstance(one, tree.Unary) and one.op == "&")
            for one in above
        ):
            return []
        values = self._values(holder, node)
        include = self.context.including("stdlib.h", "malloc")
        if (
            values is None
            or include is None
            or within(self.context.opaque, holder)
            or self.page.comments(holder.first, holder.last)
        ):
            return []
        assert isinstance(array, tree.Array)
        is_global = isinstance(holder.parent, tree.File)
        is_full = array.length is None or binding.type.length == len(values)
        memory = self._memory(
            array, len(values), is_zeroed=not is_full and (is_global or bool(node.value))
        )
        lines = [f"{node.name}[{index}] = {value};" for index, value in enumerate(values)]
        is_first = node is holder.declarators[0]
        start = (
            self.file.tokens[node.first - 1].end if is_first else self.file.tokens[node.first].start
        )
        pointer = (
            self.page.pointer(node.name)
            if len(holder.declarators) == 1
            else " " * is_first + f"*{node.name}"
        )
        end = self.file.offsets(node)[1]
        if memory is None:
            return []
        if is_global:
            setting = at_start_of_main(self.context, node, [f"{node.name} = {memory};", *lines])
            return [self.page.edit(start, end, pointer), setting, *include] if setting else []
        margin = self.page.margin(holder.first)
        additions = [self.page.addition(holder.last, line, margin) for line in lines]
        return [self.page.edit(start, end, f"{pointer} = {memory}"), *additions, *include]

    def _values(self, holder: tree.Declaration, node: tree.Declarator) -> list[str] | None:
        if node.value is None:
            return None if isinstance(holder.parent, tree.For) else []
        if (
            not isinstance(node.value, tree.Values)
            or node.value.has_designators
            or node is not holder.declarators[-1]
        ):
            return None
        if isinstance(holder.parent, tree.For) or any(
            isinstance(item, tree.Values) for item in node.value.items
        ):
            return None
        values = [" ".join(self.file.text(item).splitlines()) for item in node.value.items]
        return [] if values == ["0"] and getattr(node.layers[0], "length", None) else values

    def _memory(self, array: tree.Array, count: int, *, is_zeroed: bool) -> str | None:
        if (array.length is None and not count) or (array.length and has_effect(array.length)):
            return None
        length = self.file.text(array.length) if array.length else str(count)
        size = f"{length} * 8" if length.isalnum() else f"({length}) * 8"
        if is_zeroed:
            return f"zalloc({size})" if self.file.is_selfie else f"calloc({length}, 8)"
        return f"malloc({size})"
