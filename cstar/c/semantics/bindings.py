"""What each name of the C tree stands for, by C's scopes."""

from collections.abc import Callable, Container
from dataclasses import dataclass, field
from typing import Literal

from cstar.c.semantics import types
from cstar.c.semantics.evaluation import Evaluation
from cstar.c.semantics.types import CType
from cstar.c.syntax import queries, sym, tree
from cstar.c.syntax.tokens import Token
from cstar.limits import MAX_NESTING
from cstar.syntax.cursor import TooDeepError


@dataclass(eq=False)
class Binding:
    """One declaration of a name. `scope` is a block, a `for`, a prototype, or the file."""

    declarator: tree.Declarator
    kind: Literal["variable", "function", "type", "constant"]
    type: CType
    scope: tree.Node
    is_private: bool = False  # only its function's own text can read or change it
    is_repeat: bool = False  # its scope has the name already
    uses: list[tree.Name] = field(default_factory=list)

    @property
    def declaration(self) -> tree.Declaration:
        """The declaration of a variable, a function or a type."""
        assert isinstance(self.declarator.parent, tree.Declaration)
        return self.declarator.parent


class Bindings(Evaluation):
    """Resolves every name in one pass. It reports nothing: that is the analyzer's work.

    The types named by the specifiers in `as_words` are read as `uint64_t`, which shows what a fix
    of types would do before it is made.
    """

    def __init__(
        self, root: tree.File, tokens: list[Token], as_words: Container[tree.Specifiers] = ()
    ) -> None:
        super().__init__()
        self.tokens = tokens
        self.declared: dict[tree.Declarator, Binding] = {}
        self.used: dict[tree.Name, Binding] = {}
        self.undeclared: list[tree.Name] = []
        self.type_names: dict[int, Binding] = {}  # by token
        self.base_types: dict[tree.Specifiers, CType | None] = {}
        self.definitions: dict[str, tree.Declarator] = {}  # of the functions that have a body
        self._as_words = as_words
        self._visible: dict[str, Binding] = {}
        self._hidden: list[tuple[str, Binding | None]] = []
        self._scope: tree.Node = root
        for item in root.items:
            self._visit(item)
        self.globals = self._visible

    def words(self, specifiers: tree.Specifiers) -> set[str]:
        """The qualifiers that a declaration starts with."""
        return {self.tokens[index].text for index in specifiers.qualifiers}

    def declare_outside(self, type_of: Callable[[str], CType | None]) -> None:
        """Give the names that the file does not declare the types that its headers do."""
        for name in self.undeclared:
            if type_ := type_of(name.text):
                self.types[name] = type_
                above = name.parent  # whose type may have been taken to be unknown
                while isinstance(above, tree.Expression) and above in self.types:
                    del self.types[above]
                    above = above.parent

    def binding_of(self, node: tree.Node) -> Binding | None:
        """What an expression stands for, if it is a declared name."""
        return self.used.get(node) if isinstance(node, tree.Name) else None

    def is_private(self, node: tree.Node) -> bool:
        """Whether an expression is a variable that no call and no pointer can reach."""
        binding = self.binding_of(node)
        return binding is not None and binding.is_private

    def definition_of(self, call: tree.Call) -> tree.Declarator | None:
        """The definition of the function called, if the file has its body."""
        binding = self.binding_of(call.callee)
        if binding is not None and binding.kind != "function":
            return None
        return (
            self.definitions.get(call.callee.text) if isinstance(call.callee, tree.Name) else None
        )

    def result_of(self, function: tree.Declaration | None) -> CType:
        """The type that a function returns."""
        result = function and self.declared[function.declarators[0]].type.target
        return result or types.UNKNOWN

    def _visit(self, node: tree.Node) -> None:
        if isinstance(node, tree.Name):
            self._use(node)
        elif isinstance(node, tree.Declaration):
            self._declaration(node)
        elif isinstance(node, tree.TypeName):
            self.types[node] = self._layered(self._base(node.specifiers), node.declarator)
        elif isinstance(node, tree.For) or (isinstance(node, tree.Block) and node.has_braces):
            outer = self._open(node)
            for child in node.children():
                self._visit(child)
            self._close(*outer)
        else:
            for child in node.children():
                self._visit(child)

    def _open(self, scope: tree.Node) -> tuple[tree.Node, int]:
        outer, self._scope = self._scope, scope
        return outer, len(self._hidden)

    def _close(self, outer: tree.Node, depth: int) -> None:
        self._scope = outer
        while len(self._hidden) > depth:
            name, hidden = self._hidden.pop()
            del self._visible[name]
            if hidden is not None:
                self._visible[name] = hidden

    def _bind(self, binding: Binding) -> None:
        name = binding.declarator.name
        self.declared[binding.declarator] = binding
        if name:
            hidden = self._visible.get(name)
            binding.is_repeat = hidden is not None and hidden.scope is binding.scope
            self._hidden.append((name, hidden))
            self._visible[name] = binding

    def _use(self, node: tree.Name) -> None:
        binding = self._visible.get(node.text)
        if binding is None:
            self.undeclared.append(node)
            return
        self.used[node] = binding
        self.types[node] = binding.type
        self.values[node] = self.values.get(binding.declarator)
        binding.uses.append(node)
        if queries.is_prefix(queries.holder(node)[0], "&"):
            binding.is_private = False

    def _declaration(self, node: tree.Declaration) -> None:
        base, words = self._base(node.specifiers), self.words(node.specifiers)
        is_local = not isinstance(self._scope, tree.File) and not words & {"static", "extern"}
        for declarator in node.declarators:
            type_ = self._layered(base, declarator)
            if isinstance(node.parent, tree.Signature) and type_.kind in ("array", "function"):
                type_ = types.pointer_to(type_.pointee or type_)
            if type_.kind == "array" and type_.length is None:
                type_ = type_._replace(length=_count_of_values(declarator, type_))
            binding = Binding(declarator, "variable", type_, self._scope, is_local)
            if "typedef" in words or type_.kind == "function":
                binding.kind = "type" if "typedef" in words else "function"
            self._bind(binding)
            if declarator.value is not None:
                self._visit(declarator.value)
        if node.body is not None:
            self.definitions[node.declarators[0].name] = node.declarators[0]
            self._body(node, node.body)

    def _body(self, function: tree.Declaration, body: tree.Node) -> None:
        """The parameters belong to the outermost block."""
        if not isinstance(self._scope, tree.File):  # an inner function can change the outer's
            for binding in self._visible.values():
                binding.is_private = False
        outer = self._open(body)
        signature = function.declarators[0].signature
        for parameter in signature.parameters if signature else ():
            binding = self.declared[parameter.declarators[0]]
            binding.scope = body
            self._bind(binding)
        for item in body.items if isinstance(body, tree.Block) else [body]:
            self._visit(item)
        self._close(*outer)

    def _base(self, node: tree.Specifiers) -> CType:
        words = [self.tokens[index] for index in node.words]
        found: CType | None
        if node in self._as_words:
            found = types.WORD
        elif node.record is not None:
            found = self._record(node.record)
        elif words[0].kind != sym.TYPE_NAME:
            found = types.of_words([token.text for token in words if token.text != "const"])
        elif binding := self._visible.get(words[0].text):
            self.type_names[node.words[0]] = binding
            found = binding.type
        else:
            found = types.of_library(words[0].text)
        self.base_types[node] = found
        if found is None or any(token.is_made for token in words):
            return types.UNKNOWN
        return found._replace(is_const=True) if "const" in self.words(node) else found

    def _record(self, node: tree.Record) -> CType:
        tag = self.tokens[node.first + 1].text
        name = f"{node.keyword} {tag if tag != '{' else node.first}"
        value: int | None = -1
        for member in node.members or ():
            if isinstance(member, tree.Declaration):
                self._members(member, self.members.setdefault(name, {}))
                continue
            if member.value is not None:
                self._visit(member.value)
                value = self.value_of(member.value)
            elif value is not None:
                value += 1
            self.values[member] = value
            self._bind(Binding(member, "constant", types.INT, self._scope))
        return CType("unknown" if node.keyword == "enum" else "record", name)

    def _members(self, node: tree.Declaration, members: dict[str, CType]) -> None:
        """Tags have scopes too. Here those of one name are merged, and what differs is unknown."""
        base = self._base(node.specifiers)
        for declarator in node.declarators:
            type_ = self._layered(base, declarator)
            is_sure = members.get(declarator.name, type_) == type_ and not declarator.is_bit_field
            members[declarator.name] = type_ if is_sure else types.UNKNOWN
        if not node.declarators:
            members |= self.members.get(base.name, {})

    def _layered(self, type_: CType, node: tree.Declarator) -> CType:
        if node.layers and type_.depth + len(node.layers) > MAX_NESTING:
            raise TooDeepError(self.tokens[node.first].start)
        for layer in reversed(node.layers):
            if isinstance(layer, tree.Pointer):
                words = [token.text for token in self.tokens[layer.first : layer.last + 1]]
                type_ = CType("pointer", target=type_, is_const="const" in words)
            elif isinstance(layer, tree.Array):
                if layer.length is not None:
                    self._visit(layer.length)
                length = self.value_of(layer.length) if layer.length else None
                type_ = CType("array", target=type_, length=length)
            else:
                outer = self._open(layer)
                for parameter in layer.parameters:
                    self._declaration(parameter)
                self._close(*outer)
                type_ = CType("function", target=type_)
        return type_


def _count_of_values(node: tree.Declarator, array: CType) -> int | None:
    """The length of `t[] = {1, 2, 3}`, if each value is one element."""
    if not isinstance(node.value, tree.Values) or node.value.has_designators:
        return None
    is_scalar = array.target is not None and (
        array.target.bits > 8 or array.target.kind == "pointer"
    )
    return len(node.value.items) if is_scalar else None
