"""What all nodes share. pydantic's own `==` and `repr` fail on a long chain, so these are ours."""

from typing import TYPE_CHECKING, Any, ClassVar, Self

from pydantic import BaseModel, ConfigDict, NonNegativeInt

from cstar.limits import deep_recursion

POSITIONS = ("line", "column", "start", "end")


def _discard(node: object, value: object) -> None:
    """The setter of a value that does not vary."""


class Node(BaseModel):
    """A node of the tree. A position of 0 marks one that was built, not parsed."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    # The fields that are a node's own, in source order. Traversal and printing read them too.
    __match_args__: ClassVar[tuple[str, ...]] = ()

    kind: str
    line: NonNegativeInt = 0
    column: NonNegativeInt = 0
    start: NonNegativeInt = 0
    end: NonNegativeInt = 0

    # pydantic keeps three more values in each model. They are the same for all nodes, so the
    # class holds them, and the parser has only a node's fields to fill.
    if not TYPE_CHECKING:
        __pydantic_extra__ = __pydantic_private__ = property(lambda _: None, _discard)
        __pydantic_fields_set__ = property(lambda node: set(node.__dict__), _discard)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Node):
            return NotImplemented
        pending: list[tuple[Any, Any]] = [(self, other)]
        while pending:
            mine, theirs = pending.pop()
            if mine is theirs:
                continue
            if isinstance(mine, Node) and type(mine) is type(theirs):
                pending += [(value, theirs.__dict__[key]) for key, value in mine.__dict__.items()]
            elif isinstance(mine, tuple | list) and isinstance(theirs, tuple | list):
                if len(mine) != len(theirs):
                    return False
                pending += zip(mine, theirs, strict=True)
            elif isinstance(mine, Node) or mine != theirs:
                return False
        return True

    def __hash__(self) -> int:
        own = (getattr(self, name) for name in self.__match_args__)
        return hash(
            (self.kind, self.start, self.end, *(v for v in own if isinstance(v, str | int)))
        )

    def __repr__(self) -> str:
        pieces: list[str] = []
        with deep_recursion:
            _write_repr(self, pieces)
        return "".join(pieces)

    __str__ = __repr__

    def __deepcopy__(self, memo: dict[int, Any] | None = None) -> Self:
        # Nothing below a node can change, so copies may share it.
        return self.__copy__()


def _write_repr(value: object, pieces: list[str]) -> None:
    if isinstance(value, Node):
        pieces.append(f"{value.kind}(")
        for index, name in enumerate(value.__match_args__):
            pieces.append(f", {name}=" if index else f"{name}=")
            _write_repr(getattr(value, name), pieces)
        pieces.append(")")
    elif isinstance(value, tuple):
        pieces.append("(")
        for index, item in enumerate(value):
            pieces.append(", " if index else "")
            _write_repr(item, pieces)
        pieces.append(",)" if len(value) == 1 else ")")
    else:
        pieces.append(repr(value))
