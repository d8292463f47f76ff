"""The nodes of the tree, from the leaves up. Their names and fields are JSON format 1."""

from typing import Annotated, Literal, TypeAlias

from pydantic import Field

from cstar.ast import literals
from cstar.ast.base import Node
from cstar.limits import MAX_FILE_BYTES
from cstar.operators import BinaryOperator, Comparison

_WORD = "[A-Za-z_][A-Za-z0-9_]*"
_Identifier: TypeAlias = Annotated[str, Field(pattern=f"^{_WORD}$")]


class Type(Node):
    """A type as declared: `text` holds its words as written, without the stars."""

    __match_args__ = ("base", "pointers", "text")
    kind: Literal["Type"] = "Type"
    base: Literal["uint64_t", "void"] = "uint64_t"
    pointers: int = Field(default=0, ge=0, le=MAX_FILE_BYTES)
    text: str = Field(default_factory=lambda own: own.get("base"), pattern=f"^{_WORD}( {_WORD})*$")


def type_text(node: Type) -> str:
    """A type as its words and its stars."""
    return node.text + "*" * node.pointers


class Name(Node):
    """A variable, read or assigned."""

    __match_args__ = ("name",)
    kind: Literal["Name"] = "Name"
    name: _Identifier


class Integer(Node):
    """An integer literal. `text` is exact where a JSON reader would round `value`."""

    __match_args__ = ("value", "text")
    kind: Literal["Integer"] = "Integer"
    value: int = Field(ge=0, le=literals.MAX_INTEGER)
    text: str = Field(default_factory=lambda own: str(own.get("value")))


class Char(Node):
    """A character literal: `value` is its code, and `text` has the quotes."""

    __match_args__ = ("value", "text")
    kind: Literal["Char"] = "Char"
    value: int = Field(ge=0, le=0xFF)
    text: str = Field(default_factory=lambda own: literals.spell_char(own.get("value", 0)))


class String(Node):
    """A string literal: `value` has its escapes resolved, and `text` has the quotes."""

    __match_args__ = ("value", "text")
    kind: Literal["String"] = "String"
    value: str
    text: str = Field(default_factory=lambda own: literals.spell_string(own.get("value", "")))

    @property
    def data(self) -> bytes:
        """The bytes that a C compiler stores, without the final zero."""
        return literals.string_bytes(literals.spelling("String", self.value, self.text))


class SizeOf(Node):
    """`sizeof(type)`, in dialect selfie."""

    __match_args__ = ("type",)
    kind: Literal["SizeOf"] = "SizeOf"
    type: Type


class Call(Node):
    """`name(args)`."""

    __match_args__ = ("name", "args")
    kind: Literal["Call"] = "Call"
    name: _Identifier
    args: "tuple[_Expression, ...]" = ()


class Cast(Node):
    """`(type) operand`."""

    __match_args__ = ("type", "operand")
    kind: Literal["Cast"] = "Cast"
    type: Type
    operand: "_Expression"


class Negate(Node):
    """`-operand`."""

    __match_args__ = ("operand",)
    kind: Literal["Negate"] = "Negate"
    operand: "_Expression"


class Deref(Node):
    """`*operand`."""

    __match_args__ = ("operand",)
    kind: Literal["Deref"] = "Deref"
    operand: "_Expression"


class Binary(Node):
    """An arithmetic operation."""

    __match_args__ = ("op", "left", "right")
    kind: Literal["Binary"] = "Binary"
    op: BinaryOperator
    left: "_Expression"
    right: "_Expression"


class Compare(Node):
    """A comparison. In dialect tp it stands only as a condition."""

    __match_args__ = ("op", "left", "right")
    kind: Literal["Compare"] = "Compare"
    op: Comparison
    left: "_Expression"
    right: "_Expression"


Expression: TypeAlias = (
    Binary | Compare | Negate | Deref | Cast | SizeOf | Call | Name | Integer | Char | String
)
_Expression: TypeAlias = Annotated[Expression, Field(discriminator="kind")]


class VarDecl(Node):
    """One declared variable: `uint64_t a, *b;` makes two. Only selfie has an `init`."""

    __match_args__ = ("type", "name", "extern", "init")
    kind: Literal["VarDecl"] = "VarDecl"
    type: Type
    name: _Identifier
    extern: bool = False
    init: _Expression | None = None


class Assign(Node):
    """`target = value;`."""

    __match_args__ = ("target", "value")
    kind: Literal["Assign"] = "Assign"
    target: Name | Deref = Field(discriminator="kind")
    value: _Expression


class CallStatement(Node):
    """A call whose result is dropped."""

    __match_args__ = ("call",)
    kind: Literal["CallStatement"] = "CallStatement"
    call: Call


class Return(Node):
    """`return value;`, or `return;`."""

    __match_args__ = ("value",)
    kind: Literal["Return"] = "Return"
    value: _Expression | None = None


class If(Node):
    """`if (condition) then else otherwise`. An `else if` is an If in `otherwise`."""

    __match_args__ = ("condition", "then", "otherwise")
    kind: Literal["If"] = "If"
    condition: _Expression
    then: "_Statement"
    otherwise: "_Statement | None" = None


class While(Node):
    """`while (condition) body`."""

    __match_args__ = ("condition", "body")
    kind: Literal["While"] = "While"
    condition: _Expression
    body: "_Statement"


class Block(Node):
    """`{ declarations statements }`."""

    __match_args__ = ("declarations", "statements")
    kind: Literal["Block"] = "Block"
    declarations: tuple[VarDecl, ...] = ()
    statements: "tuple[_Statement, ...]" = ()


Statement: TypeAlias = Block | If | While | Assign | CallStatement | Return
_Statement: TypeAlias = Annotated[Statement, Field(discriminator="kind")]


class Param(Node):
    """A function's parameter."""

    __match_args__ = ("type", "name")
    kind: Literal["Param"] = "Param"
    type: Type
    name: _Identifier


class Function(Node):
    """A definition or, when `body` is None, a prototype."""

    __match_args__ = ("return_type", "name", "params", "variadic", "extern", "body")
    kind: Literal["Function"] = "Function"
    return_type: Type
    name: _Identifier
    params: tuple[Param, ...] = ()
    variadic: bool = False
    extern: bool = False
    body: _Statement | None = None


Declaration: TypeAlias = VarDecl | Function


class Include(Node):
    """`#include "path"` or, when `system` is true, `#include <path>`."""

    __match_args__ = ("path", "system")
    kind: Literal["Include"] = "Include"
    path: str
    system: bool = False


class Program(Node):
    """A whole file. `version` is that of the JSON format."""

    __match_args__ = ("version", "dialect", "includes", "declarations")
    kind: Literal["Program"] = "Program"
    version: Literal[1] = 1
    dialect: Literal["tp", "selfie"] = "tp"
    includes: tuple[Include, ...] = ()
    declarations: tuple[Annotated[Declaration, Field(discriminator="kind")], ...] = ()


AnyNode: TypeAlias = Program | Include | Declaration | Param | Type | Statement | Expression
