"""What the analysis finds out: symbols, types, and the tables that tie them to nodes."""

import warnings
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, Literal, cast

from cstar.ast import (
    Binary,
    Call,
    Cast,
    Compare,
    Expression,
    Function,
    Integer,
    Name,
    Negate,
    Node,
    Param,
    Program,
    Statement,
    String,
    Type,
    VarDecl,
    walk,
)
from cstar.ast.nodes import type_text
from cstar.diagnostics.record import Diagnostic
from cstar.semantics.constants import WORD, Constants
from cstar.semantics.included import IncludedCode
from cstar.source import Source


class ValueType(StrEnum):
    """The type of a value. As in selfie's compiler, any number of stars makes the one pointer."""

    INTEGER = "uint64_t"
    POINTER = "uint64_t*"
    VOID = "void"


INTEGER, POINTER, VOID = ValueType


def value_type(node: Type) -> ValueType:
    """The type that a declaration or a cast names."""
    if node.pointers:
        return POINTER
    return VOID if node.base == "void" else INTEGER


def type_in(node: VarDecl | Param | Function | Cast) -> Type:
    """The type of a variable, of a cast, or of a function's result."""
    return node.return_type if node.kind == "Function" else node.type


def written_type(node: VarDecl | Param | Function) -> str:
    """The type of a declaration, as its words and its stars."""
    return type_text(type_in(node))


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
    # The function's prototype, where starc holds calls to that and not to the definition.
    _prototype: "Symbol | None" = field(default=None, init=False, repr=False)

    @property
    def body(self) -> Statement | None:
        """The body of a function, if the program defines it."""
        return self.node.body if self.node and self.node.kind == "Function" else None

    @property
    def is_defined(self) -> bool:
        """False for a built-in, an `extern` variable, and a function with only a prototype."""
        if self.kind == "function":
            return self.body is not None
        return self.node is not None and not getattr(self.node, "extern", False)

    @property
    def initial(self) -> int:
        """The value that a global starts with, below 2⁶⁴. Raises ValueError if it varies."""
        value, sign = getattr(self.node, "init", None), 1
        while isinstance(value, Cast | Negate):
            if isinstance(value, Negate):
                sign = -sign
            value = value.operand
        constant = 0 if value is None else Constants().value(value)
        if constant is None:
            raise ValueError(f"the first value of {self.name!r} is not a constant")
        return (sign * constant) % WORD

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
        # The rest is for cstar's other modules: an underscore keeps it out of the released API.
        self._programs = programs  # the preludes and the headers, then the program itself
        self._main_source = Source("")
        self._sources: dict[str, Source] = {}  # the text of each of the programs, by name
        self._included = IncludedCode()
        # Nodes are frozen, so facts are filed under their ids, which last while the trees do.
        self._symbols: dict[int, Symbol] = {}
        self._types: dict[int, ValueType | None] = {}
        self._ids: set[int] | None = None  # every node's id, listed on first need

    @property
    def dialect(self) -> str:
        """The name of the program's dialect."""
        return self._programs[-1].dialect

    @property
    def header_errors(self) -> tuple[Diagnostic, ...]:
        """The errors that `check` leaves out: of the user's headers that are missing or wrong."""
        return tuple(self._included.errors)

    def symbol_of(self, node: Name | Call | VarDecl | Param | Function) -> Symbol | None:
        """The symbol that a node uses or declares. None if no declaration of it was read.

        A node of another tree gives None and a warning.
        """
        symbol = self._symbols.get(id(node))
        if symbol is None and self._never_saw(node):
            warnings.warn(_about_unseen(node), stacklevel=2)
        return symbol

    def type_of(self, node: Expression) -> ValueType | None:
        """The type of an expression. None if it rests on a name whose declaration was not read.

        A node of another tree gives None and a warning.
        """
        type_ = self._types.get(id(node))
        if type_ is None and self._never_saw(node):
            warnings.warn(_about_unseen(node), stacklevel=2)
        return type_

    def scaling(self, node: Binary | Compare) -> Literal["left", "right", "result", "none"]:
        """A pointer moves by words: which operand to multiply by 8, or `result` to divide it.

        A node of another tree raises LookupError, since any guess could miscompile.
        """
        if id(node) not in self._types and self._never_saw(node):
            raise LookupError(_about_unseen(node))
        if node.op not in ("+", "-"):
            return "none"
        left, right = self._types.get(id(node.left)), self._types.get(id(node.right))
        if left is POINTER:
            return "result" if right is POINTER else "right"
        return "left" if right is POINTER else "none"

    def _never_saw(self, node: object) -> bool:
        """Whether this is a node, and in none of the trees that were analyzed."""
        if self._ids is None:
            self._ids = {id(known) for known in self._nodes()}
        return id(node) not in self._ids and isinstance(node, Node)

    def _nodes(self) -> list[Node]:
        return [node for program in self._programs for node in walk(program)]

    def __getstate__(self) -> dict[str, Any]:
        """A copy's nodes have other ids, so the facts travel in the order of the nodes."""
        ids = [id(node) for node in self._nodes()]
        ranks = {id_: rank for rank, id_ in enumerate(ids)}
        return {
            **vars(self),
            "_symbols": [self._symbols.get(id_) for id_ in ids],
            "_types": [self._types.get(id_) for id_ in ids],
            "homes": [ranks.get(id(symbol.node)) for symbol in self.symbols],
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _ids=None)
        nodes = self._nodes()
        ids = [id(node) for node in nodes]
        self._symbols = dict(zip(ids, state["_symbols"], strict=True))
        self._types = dict(zip(ids, state["_types"], strict=True))
        for symbol, rank in zip(self.symbols, vars(self).pop("homes"), strict=True):
            if rank is not None:
                symbol.node = cast(Any, nodes[rank])

    def annotations(self, node: Node) -> dict[str, Any]:
        """What `cstar ast --typed` adds to a node. Raises LookupError for one of another tree."""
        has_facts = id(node) in self._types or id(node) in self._symbols
        needs_facts = isinstance(node, Expression | VarDecl | Param | Function)
        if needs_facts and not has_facts and self._never_saw(node):
            raise LookupError(_about_unseen(node))
        found: dict[str, Any] = {}
        if isinstance(node, Program):
            found["symbols"] = [symbol.data() for symbol in self.symbols]
        if isinstance(node, Expression):
            found["value_type"] = self.type_of(node)
        if isinstance(node, Name | Call | VarDecl | Param | Function):
            symbol = self.symbol_of(node)
            found["symbol"] = symbol.id if symbol else None
            if isinstance(node, Name) and node.name == "__LINE__" and symbol and not symbol.node:
                found["decimal"] = str(node.line)  # as a dump may have no positions
        elif isinstance(node, Integer):
            found["decimal"] = str(node.value)
        elif isinstance(node, String):
            found["bytes"] = list(node.data)
        elif isinstance(node, Binary):
            found["scaling"] = self.scaling(node)
        return found


def _about_unseen(node: Node) -> str:
    return (
        f"this analysis never saw this {node.kind}: it is of a new or a copied tree. "
        "Call `cstar.analyze(tree)`, and go on with the `program` and the `analysis` that it gives"
    )
