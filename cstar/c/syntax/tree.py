"""The C tree: a C program, with every token's place.

A node spans the tokens from `first` to `last`; `at` is the token of its operator. Nodes compare by
identity, so facts about them are kept in dictionaries. A parsed node is never changed: a pass of
the lowering makes copies, which keep their original's place and parent.
"""

from collections.abc import Callable, Iterator
from itertools import takewhile
from typing import Any, Self, dataclass_transform


@dataclass_transform(eq_default=False)
class Node:
    """What all nodes share. A subclass lists its fields as a dataclass does.

    It is not made one, since 40 dataclasses take longer to load than a file takes to check.
    """

    __match_args__: tuple[str, ...] = ()
    first = last = 0
    parent: "Node | None" = None
    is_written = False  # whether it is just what the text says
    _original: Any = None

    def __init_subclass__(cls) -> None:
        positional = takewhile(lambda name: name != "_", cls.__annotations__)  # up to any KW_ONLY
        cls.__match_args__ = (*cls.__match_args__, *positional)  # type: ignore[misc]

    def __init__(self, *values: object, **named: object) -> None:
        vars(self).update(zip(self.__match_args__, values, strict=False), **named)

    @property
    def original(self) -> Self:
        """The node that this is a copy of, at any remove; or else itself."""
        original: Self = self._original or self
        return original

    def children(self) -> list["Node"]:
        """The nodes just below this one."""
        found: list[Node] = []
        for name in self.__match_args__:
            value = getattr(self, name)
            if isinstance(value, Node):
                found.append(value)
            elif type(value) is list:
                found += value
        return found

    def copy(self, **changes: object) -> Self:
        """A node in the same place, with some other parts."""
        new = object.__new__(type(self))
        vars(new).update(vars(self), is_written=False, _original=self.original, **changes)
        return new

    def map_children(self, change: Callable[[Any], "Node"]) -> Self:
        """This node with `change(child)` for each child: itself, if that changes none."""
        changes: dict[str, object] = {}
        for name in self.__match_args__:
            old = getattr(self, name)
            if isinstance(old, Node):
                if (child := change(old)) is not old:
                    changes[name] = child
            elif type(old) is list and (children := [change(child) for child in old]) != old:
                changes[name] = children
        return self.copy(**changes) if changes else self

    def walk(self) -> Iterator["Node"]:
        """This node and all below it, a parent before its children."""
        pending = [self]
        while pending:
            node = pending.pop()
            yield node
            pending += reversed(node.children())

    def ancestors(self) -> Iterator["Node"]:
        """The nodes above this one, the nearest first."""
        node = self.parent
        while node is not None:
            yield node
            node = node.parent


class Expression(Node):
    """An expression, or a list of initial values."""


class Name(Expression):
    """A variable, a function, a constant of an enumeration, or a header's macro."""

    text: str


class Literal(Expression):
    """A number, a character, or one or more strings in a token. `kind` is that of its tokens."""

    kind: str
    text: str


class Parentheses(Expression):
    """`(inner)`"""

    inner: Expression


class Unary(Expression):
    """`-operand`, and likewise `+ * & ! ~`."""

    op: str
    operand: Expression


class Step(Expression):
    """`operand++`, `--operand` and the like."""

    op: str
    operand: Expression
    is_postfix: bool


class Binary(Expression):
    """An operation on two operands, the comma included."""

    op: str
    left: Expression
    right: Expression
    at: int


class Assignment(Expression):
    """`target = value`, or `target += value` and the like."""

    op: str
    target: Expression
    value: Expression
    at: int


class Conditional(Expression):
    """`test ? then : otherwise`"""

    test: Expression
    then: Expression
    otherwise: Expression
    at: int


class Call(Expression):
    """`callee(arguments)`"""

    callee: Expression
    arguments: list[Expression]


class Index(Expression):
    """`base[index]`"""

    base: Expression
    index: Expression
    at: int


class Member(Expression):
    """`base.name` or `base->name`"""

    base: Expression
    op: str
    name: str


class TypeName(Expression):
    """A type without a name: that of a cast, of `sizeof`, or given to a macro."""

    specifiers: "Specifiers"
    declarator: "Declarator"


class Cast(Expression):
    """`(type) operand`"""

    type: TypeName
    operand: Expression


class SizeOf(Expression):
    """`sizeof operand`, `sizeof(type)` or `_Alignof(type)`"""

    operand: Expression
    word: str


class Sequence(Expression):
    """`({ statements; value; })`, as gcc writes it. Only the lowering makes one."""

    statements: "Block"
    value: Expression


class Values(Expression):
    """`{ items }`. What any designators say is not kept."""

    items: list[Expression]
    has_designators: bool


class Pointer(Node):
    """A star, and the qualifiers after it."""


class Array(Node):
    """`[length]`"""

    length: Expression | None


class Signature(Node):
    """`(parameters)`"""

    parameters: list["Declaration"]
    is_variadic: bool


class Declarator(Node):
    """A name and what it is, from the name outward: `*a[2]` is an array of pointers."""

    name: str
    at: int | None  # None if there is no name
    layers: list[Pointer | Array | Signature]
    value: Expression | None = None
    is_bit_field: bool = False

    @property
    def end_of_name(self) -> int:
        """The last token before any `=`."""
        return self.last if self.value is None else self.value.first - 2

    @property
    def layers_of_value(self) -> "list[Pointer | Array | Signature]":
        """The layers of a variable or, if this declares a function, those of its result."""
        holder = self.parent
        is_function = isinstance(holder, Declaration) and not isinstance(holder.parent, Signature)
        return self.layers[1:] if self.signature and is_function else self.layers

    @property
    def signature(self) -> Signature | None:
        """The parameters, if this declares a function."""
        return self.layers[0] if self.layers and isinstance(self.layers[0], Signature) else None


class Record(Node):
    """A `struct`, a `union` or an `enum`, with its members if they are given here."""

    keyword: str
    members: "list[Declaration | Declarator] | None"


class Specifiers(Node):
    """What a declaration starts with: the tokens of its qualifiers and of its type's words."""

    qualifiers: tuple[int, ...]
    words: tuple[int, ...]
    record: Record | None


class Declaration(Node):
    """Of variables, prototypes, types, members or one parameter; with a `body`, of a function."""

    specifiers: Specifiers
    declarators: list[Declarator]
    body: "Node | None" = None

    @property
    def declares_function(self) -> bool:
        """Whether it is a prototype or a definition, or holds a prototype among other names."""
        return any(declarator.signature for declarator in self.declarators)


class Block(Node):
    """`{ items }`. One without braces holds a statement and its labels."""

    items: list[Node]
    has_braces: bool = True


class If(Node):
    """`if (test) then else otherwise`"""

    test: Expression
    then: Node
    otherwise: Node | None


class While(Node):
    """`while (test) body`"""

    test: Expression
    body: Node


class Do(Node):
    """`do body while (test);`"""

    body: Node
    test: Expression


class For(Node):
    """`for (start; test; step) body`"""

    start: Declaration | Expression | None
    test: Expression | None
    step: Expression | None
    body: Node


class Switch(Node):
    """`switch (value) body`"""

    value: Expression
    body: Node


class Label(Node):
    """`name:`, `default:` or `case value:`"""

    word: str
    value: Expression | None


class Jump(Node):
    """`break;`, `continue;` or `goto label;`"""

    word: str
    label: str


class Return(Node):
    """`return value;`"""

    value: Expression | None


class Simple(Node):
    """`expression;`, or the empty statement."""

    expression: Expression | None


class Comment(Node):
    """A comment of the text, or an empty line. Only the lowering puts these in a block."""

    text: str
    start: int
    is_trailing: bool = False  # it shares the line of what comes before it
    is_spare: bool = False  # it comes from inside the next statement, which may still print it


class File(Node):
    """Declarations, and any stray `;` between them."""

    items: list[Node]


LOOPS = (While, Do, For)
OPPOSITES = {"==": "!=", "!=": "==", "<": ">=", ">=": "<", ">": "<=", "<=": ">"}
SHIFTS = ("<<", ">>")
MASKS = ("&", "|", "^")
