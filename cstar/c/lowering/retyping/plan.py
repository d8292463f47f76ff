"""Which types of a file change, and the type of each expression before and after."""

from functools import cached_property

from cstar.c.constructs import Construct, has_type_word
from cstar.c.lowering.context import Context
from cstar.c.semantics import types
from cstar.c.semantics.bindings import Bindings
from cstar.c.semantics.guards import is_scanned
from cstar.c.semantics.signs import Signs
from cstar.c.syntax import queries, sym, tree
from cstar.c.syntax.tree import Expression, Node


class ObstacleError(Exception):
    """Something depends on a type, and cannot change with it."""

    def __init__(self, node: Node, reason: str) -> None:
        self.node, self.reason = node, reason


class Plan:
    """`specifiers` are those that become `uint64_t`, and `suffixed` the numbers such as `1L`."""

    def __init__(self, context: Context) -> None:
        self.context, self.before = context, context.names
        root = context.file.parsed.tree
        self.nodes = list(root.walk())
        self.expressions = [node for node in self.nodes if isinstance(node, Expression)]
        specifiers = (node for node in self.nodes if isinstance(node, tree.Specifiers))
        self.specifiers = dict.fromkeys(filter(self._becomes_a_word, specifiers))
        literals = (node for node in self.expressions if isinstance(node, tree.Literal))
        self.suffixed = dict.fromkeys(filter(self._has_suffix, literals))
        self.after = Bindings(root, context.file.tokens, as_words=self.specifiers)
        self.after.declare_outside(context.included.type_of)
        self.after.types.update(dict.fromkeys(self.suffixed, types.WORD))

    @cached_property
    def signs(self) -> Signs:
        """Which values may be negative, before the change."""
        return Signs(self.context.file.parsed.tree, self.before)

    def is_widened(self, node: Expression) -> bool:
        """Whether an integer that was no word becomes one."""
        return self.after.type_of(node).is_word and not self.before.type_of(node).is_word

    def is_resized(self, node: Expression) -> bool:
        """Whether what a pointer leads to changes its size, or its members do."""
        return self.changes_size(
            self.before.type_of(node).pointee, self.after.type_of(node).pointee
        )

    @cached_property
    def resizes_any_pointer(self) -> bool:
        """Whether some pointer of the file is to lead to larger objects."""
        return any(map(self.is_resized, self.expressions))

    def changes_size(self, old: types.CType | None, new: types.CType | None) -> bool:
        """Whether an object has another size after. A string stays one, as it is only passed on."""
        while old and new and old.kind == "array":
            old, new = old.target, new.target
        if old is None or new is None:
            return False
        if old.kind == "record":
            return self._changes_a_member
        is_character = old.bits == 8
        return old.kind == "integer" and old.bits != new.bits and not is_character

    @cached_property
    def _changes_a_member(self) -> bool:
        above = (ancestor for node in self.specifiers for ancestor in node.ancestors())
        return any(isinstance(ancestor, tree.Record) for ancestor in above)

    def _has_suffix(self, node: tree.Literal) -> bool:
        is_number = node.kind == sym.INTEGER and self.before.value_of(node) is not None
        is_own_text = not self.context.file.tokens[node.first].is_expanded
        return is_number and is_own_text and node.text[-1] in "uUlL"

    def _becomes_a_word(self, node: tree.Specifiers) -> bool:
        file, type_ = self.context.file, self.before.base_types.get(node)
        words = [file.tokens[index] for index in node.words]
        if type_ is None or not words or any(word.is_made or not word.text for word in words):
            return False
        if all(has_type_word(file.dialect, word.text) for word in words):
            return False
        if self._is_declared_elsewhere(node):
            return False
        if type_.kind == "void":
            return self._is_pointer_to_void(node)
        return type_.bits > 0 and not (type_.bits == 8 and self._reads_bytes)

    def _is_pointer_to_void(self, node: tree.Specifiers) -> bool:
        assert node.parent is not None
        declarators = [one for one in node.parent.children() if isinstance(one, tree.Declarator)]
        if self.context.has(Construct.VOID_POINTER_RESULT):
            declarators = [one for one in declarators if not one.signature]
        innermost = [one.layers[-1] if one.layers else None for one in declarators]
        return bool(innermost) and all(isinstance(layer, tree.Pointer) for layer in innermost)

    def _is_declared_elsewhere(self, node: tree.Specifiers) -> bool:
        """Whether this is part of what a header repeats or another file defines, and must match."""
        for above in node.ancestors():
            if isinstance(above, tree.Block):
                return False
            if isinstance(above, tree.Declaration) and not isinstance(above.parent, tree.Signature):
                return any(self._is_shared(one, above) for one in above.declarators)
        return False

    def _is_shared(self, declarator: tree.Declarator, declaration: tree.Declaration) -> bool:
        included, name = self.context.included, declarator.name
        binding = self.before.declared.get(declarator)
        if binding is None:
            return False  # a member
        is_extern = "extern" in self.before.words(declaration.specifiers)
        if binding.kind == "function" and name not in self.before.definitions:
            return True
        if is_extern and binding.kind == "variable" and name not in self._defined_globals:
            return True
        is_global = isinstance(declaration.parent, tree.File)
        return is_global and (name in included.declared or name in included.standard)

    @cached_property
    def _defined_globals(self) -> set[str]:
        found = set()
        for item in self.context.file.parsed.tree.items:
            if isinstance(item, tree.Declaration):
                is_extern = "extern" in self.before.words(item.specifiers)
                found |= {one.name for one in item.declarators if one.value or not is_extern}
        return found

    @cached_property
    def _reads_bytes(self) -> bool:
        """Whether the file goes through memory a character at a time, which words cannot do."""
        type_of = self.before.type_of
        for binding in self.before.declared.values():
            if binding.type.kind == "array" and binding.type.core.bits == 8:
                return True
        for node in self.expressions:
            pointee = type_of(node).pointee
            if pointee is None or pointee.bits != 8:
                continue
            user, _ = queries.holder(node)
            if isinstance(node, tree.Unary) and node.op == "&":
                if not is_scanned(node.operand):
                    return True
            elif (
                isinstance(node, tree.Member)
                or isinstance(user, tree.Index | tree.Step)
                or queries.is_prefix(user, "*")
                or queries.is_operation(user, "+", "-")
                or (isinstance(user, tree.Assignment) and user.op != "=")
            ):
                return True
        return False

    @cached_property
    def unused_parameters_of_main(self) -> tree.Signature | None:
        """`(int argc, char** argv)`, if `main` is not called and uses neither."""
        main = self.before.definitions.get("main")
        signature = main.signature if main else None
        if signature is None or len(signature.parameters) < 2:
            return None
        if self.context.pins.is_pinned(signature) or self.before.globals["main"].uses:
            return None
        if self.context.style.comments(signature.first, signature.last):
            return None
        bindings = [self.before.declared[one.declarators[0]] for one in signature.parameters]
        is_used = any(
            b.uses or b.declarator.name in self.context.included.mentioned for b in bindings
        )
        return None if is_used else signature

    def is_unused_parameter_of_main(self, node: Node) -> bool:
        """Whether a node goes with those parameters."""
        signature = self.unused_parameters_of_main
        return signature is not None and signature.first < node.first < signature.last
