"""What each name of the wide tree stands for, by C's scopes."""

from dataclasses import dataclass, field
from typing import Literal

from cstar.c.semantics import types
from cstar.c.semantics.evaluation import Evaluation
from cstar.c.semantics.types import CType
from cstar.c.syntax import tokens as c
from cstar.c.syntax import tree as w
from cstar.c.syntax.tokens import Row


@dataclass(eq=False)
class Binding:
    """One declaration of a name. `scope` is a block, a `for`, a prototype, or the file."""

    declarator: w.Declarator
    kind: Literal["variable", "function", "type", "constant"]
    type: CType
    scope: w.Node
    is_private: bool = False  # only its function's own text can read or change it
    is_repeat: bool = False  # its scope has the name already
    uses: list[w.Name] = field(default_factory=list)


class Bindings(Evaluation):
    """Resolves every name in one pass. It reports nothing: that is the analyzer's work."""

    def __init__(self, tree: w.File, rows: list[Row]) -> None:
        super().__init__()
        self.rows = rows
        self.declared: dict[w.Declarator, Binding] = {}
        self.used: dict[w.Name, Binding] = {}
        self.type_names: dict[int, Binding] = {}  # by row
        self.base_types: dict[w.Specifiers, CType | None] = {}
        self._visible: dict[str, Binding] = {}
        self._hidden: list[tuple[str, Binding | None]] = []
        self._scope: w.Node = tree
        for item in tree.items:
            self._visit(item)
        self.globals = self._visible

    def words(self, specifiers: w.Specifiers) -> set[str]:
        """The qualifiers that a declaration starts with."""
        return {self.rows[index].text for index in specifiers.qualifiers}

    def _visit(self, node: w.Node) -> None:
        if isinstance(node, w.Name):
            self._use(node)
        elif isinstance(node, w.Declaration):
            self._declaration(node)
        elif isinstance(node, w.TypeName):
            self.types[node] = self._layered(self._base(node.specifiers), node.declarator)
        elif isinstance(node, w.For) or (isinstance(node, w.Block) and node.has_braces):
            outer = self._open(node)
            for child in node.children():
                self._visit(child)
            self._close(*outer)
        else:
            for child in node.children():
                self._visit(child)

    def _open(self, scope: w.Node) -> tuple[w.Node, int]:
        outer, self._scope = self._scope, scope
        return outer, len(self._hidden)

    def _close(self, outer: w.Node, depth: int) -> None:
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

    def _use(self, node: w.Name) -> None:
        if binding := self._visible.get(node.text):
            self.used[node] = binding
            self.types[node] = binding.type
            self.values[node] = self.values.get(binding.declarator)
            binding.uses.append(node)
            above, _ = w.holder(node)
            if isinstance(above, w.Unary) and above.op == "&":
                binding.is_private = False

    def _declaration(self, node: w.Declaration) -> None:
        base, words = self._base(node.specifiers), self.words(node.specifiers)
        is_local = not isinstance(self._scope, w.File) and not words & {"static", "extern"}
        for declarator in node.declarators:
            type_ = self._layered(base, declarator)
            if isinstance(node.parent, w.Signature) and type_.kind in ("array", "function"):
                type_ = types.pointer_to(type_.pointee or type_)
            binding = Binding(declarator, "variable", type_, self._scope, is_local)
            if "typedef" in words or type_.kind == "function":
                binding.kind = "type" if "typedef" in words else "function"
            self._bind(binding)
            if declarator.value is not None:
                self._visit(declarator.value)
        if node.body is not None:
            self._body(node, node.body)

    def _body(self, function: w.Declaration, body: w.Node) -> None:
        """The parameters belong to the outermost block."""
        if not isinstance(self._scope, w.File):  # an inner function can change the outer's locals
            for binding in self._visible.values():
                binding.is_private = False
        outer = self._open(body)
        signature = function.declarators[0].signature
        for parameter in signature.parameters if signature else ():
            binding = self.declared[parameter.declarators[0]]
            binding.scope = body
            self._bind(binding)
        for item in body.items if isinstance(body, w.Block) else [body]:
            self._visit(item)
        self._close(*outer)

    def _base(self, node: w.Specifiers) -> CType:
        words = [self.rows[index] for index in node.words]
        found: CType | None
        if node.record is not None:
            found = self._record(node.record)
        elif words[0].kind != c.TYPE_NAME:
            found = types.of_words([row.text for row in words if row.text != "const"])
        elif binding := self._visible.get(words[0].text):
            self.type_names[node.words[0]] = binding
            found = binding.type
        else:
            found = types.of_library(words[0].text)
        self.base_types[node] = found
        if found is None or any(row.is_made for row in words):
            return types.UNKNOWN
        return found._replace(is_const=True) if "const" in self.words(node) else found

    def _record(self, node: w.Record) -> CType:
        tag = self.rows[node.first + 1].text
        name = f"{node.keyword} {tag if tag != '{' else node.first}"
        value: int | None = -1
        for member in node.members or ():
            if isinstance(member, w.Declarator):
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

    def _layered(self, type_: CType, node: w.Declarator) -> CType:
        for layer in reversed(node.layers):
            if isinstance(layer, w.Pointer):
                is_const = any(
                    row.text == "const" for row in self.rows[layer.first : layer.last + 1]
                )
                type_ = CType("pointer", target=type_, is_const=is_const)
            elif isinstance(layer, w.Array):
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
