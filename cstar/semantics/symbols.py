"""What the analysis finds out: symbols, types, and the tables that tie them to nodes."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, Literal

from cstar.ast import Call, Cast, Expression, Function, Name, Node, Param, Program, Type, VarDecl


class ValueType(StrEnum):
    """The type of a value. As in selfie's compiler, any number of stars makes the one pointer."""

    INTEGER = "uint64_t"
    POINTER = "uint64_t*"
    VOID = "void"


INTEGER, POINTER, VOID = ValueType


def declared(type_: Type) -> ValueType:
    """The type that a declaration or a cast names."""
    return POINTER if type_.pointers else VOID if type_.base == "void" else INTEGER


def known(type_: Type) -> ValueType | None:
    """The same, but None for a stand-in's unknown type."""
    return None if type_.base not in ("uint64_t", "void") else declared(type_)


def type_in(node: VarDecl | Param | Function | Cast) -> Type:
    """The type of a variable, of a cast, or of a function's result."""
    return node.return_type if isinstance(node, Function) else node.type


@dataclass(eq=False, slots=True)
class Symbol:
    """A variable or a function. There is one object for each, so it can be a dictionary's key."""

    name: str
    kind: Literal["function", "global", "parameter", "local"]
    type: ValueType  # of a function: that of its result
    node: VarDecl | Param | Function | None  # the definition, else the first declaration
    file: str | None  # None, like `node`, for a built-in
    id: int = -1  # its index in `Analysis.symbols`
    parameters: tuple["Symbol", ...] = ()
    locals: tuple["Symbol", ...] = ()  # those of all the blocks, in source order
    variadic: bool = False
    _known: ValueType | None = field(init=False, repr=False)  # `type`, unless that is unknown

    def __post_init__(self) -> None:
        self._known = self.type if self.node is None else known(type_in(self.node))

    def data(self) -> dict[str, Any]:
        """The symbol as JSON has it."""
        found = {name: getattr(self, name) for name in ("id", "name", "kind", "type", "file")}
        found |= {name: getattr(self.node, name, None) for name in ("line", "column")}
        if self.kind == "function":
            found["parameters"] = [symbol.id for symbol in self.parameters]
            found["locals"] = [symbol.id for symbol in self.locals]
            found["variadic"] = self.variadic
        return found


class Analysis:
    """The symbols of a program and of its headers, and what each of its nodes stands for."""

    def __init__(self, programs: list[Program]) -> None:
        self.symbols: list[Symbol] = []
        self.globals: dict[str, Symbol] = {}
        self.functions: dict[str, Symbol] = {}
        # Nodes are frozen, so facts are filed under their ids, which last while the trees do.
        self._programs = programs
        self._symbols: dict[int, Symbol] = {}
        self._types: dict[int, ValueType | None] = {}

    def symbol_of(self, node: Name | Call | VarDecl | Param | Function) -> Symbol | None:
        """The symbol that a node uses or declares. None if no declaration of it was read."""
        return self._symbols.get(id(node))

    def type_of(self, node: Expression) -> ValueType | None:
        """The type of an expression. None if it rests on a name whose declaration was not read."""
        return self._types.get(id(node))

    def annotations(self, node: Node) -> dict[str, Any]:
        """What `cstar ast --typed` adds to a node."""
        found: dict[str, Any] = {}
        if isinstance(node, Program):
            found["symbols"] = [symbol.data() for symbol in self.symbols]
        if isinstance(node, Expression):
            found["value_type"] = self.type_of(node)
        if isinstance(node, Name | Call | VarDecl | Param | Function):
            symbol = self.symbol_of(node)
            found["symbol"] = symbol and symbol.id
        return found
