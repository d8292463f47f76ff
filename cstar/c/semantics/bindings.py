"""What each name of the C tree stands for, by C's scopes."""

from dataclasses import dataclass, field
from typing import Literal

from cstar.c.semantics import types
from cstar.c.semantics.evaluation import Evaluation
from cstar.c.semantics.types import CType
from cstar.c.syntax import sym, tree
from cstar.c.syntax.tokens import Token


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


class Bindings(Evaluation):
    """Resolves every name in one pass. It reports nothing: that is the analyzer's work."""

    def __init__(self, root: tree.File, tokens: list[Token]) -> None:
        super().__init__()
        self.tokens = tokens
        self.declared: dict[tree.Declarator, Binding] = {}
        self.used: dict[tree.Name, Binding] = {}
        self.type_names: dict[int, Binding] = {}  # by token
        self.base_types: dict[tree.Specifiers, CType | None] = {}
        self._visible: dict[str, Binding] = {}
        self._hidden: list[tuple[str, Binding | None]] = []
        self._scope: tree.Node = root
        for item in root.items:
            self._visit(item)
        self.globals = self._visible

    def words(self, specifiers: tree.Specifiers) -> set[str]:
        """The qualifiers that a declaration starts with."""
        return {self.tokens[index].text for index in specifiers.qualifiers}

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
        if binding := self._visible.get(node.text):
            self.used[node] = binding
            self.types[node] = binding.type
            self.values[node] = self.values.get(binding.declarator)
            binding.uses.append(node)
            above, _ = tree.holder(node)
            if isinstance(above, tree.Unary) and above.op == "&":
                binding.is_private = False

    def _declaration(self, node: tree.Declaration) -> None:
        base, words = self._base(node.specifiers), self.words(node.specifiers)
        is_local = not isinstance(self._scope, tree.File) and not words & {"static", "extern"}
        for declarator in node.declarators:
            type_ = self._layered(base, declarator)
            if isinstance(node.parent, tree.Signature) and type_.kind in ("array", "function"):
                type_ = types.pointer_to(type_.pointee or type_)
            binding = Binding(declarator, "variable", type_, self._scope, is_local)
            if "typedef" in words or type_.kind == "function":
                binding.kind = "type" if "typedef" in words else "function"
            self._bind(binding)
            if declarator.value is not None:
                self._visit(declarator.value)
        if node.body is not None:
            self._body(node, node.body)

    def _body(self, function: tree.Declaration, body: tree.Node) -> None:
        """The parameters belong to the outermost block."""
        if not isinstance(
            self._scope, tree.File
        ):  # an inner function can change the outer's locals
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
        if node.record is not None:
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
            if isinstance(member, tree.Declarator):
                if member.value is not None:
                    self._visit(member.value)
                following = None if value is None else value + 1
                value = self.value_of(member.value) if member.value else following
                self.values[member] = value
                self._bind(Binding(member, "constant", types.INT, self._scope))
                continue
            base, members = self._base(member.specifiers), self.members.setdefault(name, {})
            # Tags have scopes too. Here those of one name are merged, and what differs is unknown.
            for key, type_ in [(d.name, self._layered(base, d)) for d in member.declarators]:
                members[key] = type_ if members.get(key, type_) == type_ else types.UNKNOWN
            if not member.declarators:
                members |= self.members.get(base.name, {})
        return CType("unknown" if node.keyword == "enum" else "record", name)

    def _layered(self, type_: CType, node: tree.Declarator) -> CType:
        for layer in reversed(node.layers):
            if isinstance(layer, tree.Pointer):
                is_const = any(
                    token.text == "const" for token in self.tokens[layer.first : layer.last + 1]
                )
                type_ = CType("pointer", target=type_, is_const=is_const)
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
