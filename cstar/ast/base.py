"""What all nodes share. pydantic's `==`, `repr` and copies fail on a long chain; ours do not."""

import warnings
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any, ClassVar, Self, TypeVar

from pydantic import BaseModel, ConfigDict, NonNegativeInt, ValidationError, model_serializer

from cstar.ast import copying
from cstar.limits import deep_recursion

POSITIONS = ("line", "column", "start", "end")

_N = TypeVar("_N", bound="Node")


class Node(BaseModel):
    """A node of the tree. A position of 0 marks one that was built, not parsed."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    # The fields that are a node's own, in source order, then any that a subclass adds.
    # Traversal and printing read them too.
    __match_args__: ClassVar[tuple[str, ...]] = ()

    kind: str
    line: NonNegativeInt = 0
    column: NonNegativeInt = 0
    start: NonNegativeInt = 0
    end: NonNegativeInt = 0

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        # A parent's forward references mean nothing in the module of a stage: resolve them first.
        for base in cls.__bases__:
            if issubclass(base, Node) and base is not Node and base.__module__ != cls.__module__:
                base.model_rebuild(raise_errors=False)

    @classmethod
    def __pydantic_init_subclass__(cls, **options: Any) -> None:
        super().__pydantic_init_subclass__(**options)
        names = dict.fromkeys((*cls.__match_args__, *cls.__pydantic_fields__))
        shared = {"kind", *POSITIONS} - {*cls.__match_args__}
        cls.__match_args__ = tuple(name for name in names if name not in shared)  # type: ignore[misc]

    if not TYPE_CHECKING:

        def __getattr__(self, name):
            # pydantic keeps three more values in each model. The parser leaves them out.
            if name in ("__pydantic_extra__", "__pydantic_private__"):
                return None
            if name == "__pydantic_fields_set__":
                return set(self.__pydantic_fields__)
            return super().__getattr__(name)

    @model_serializer(mode="wrap")
    def _keep_kind(self, dump, info):  # type: ignore[no-untyped-def]  # types would be its schema
        """`exclude_defaults` would drop `kind`, without which a dump cannot be loaded."""
        data = dump(self)
        is_excluded = info.exclude and "kind" in info.exclude
        is_not_included = info.include and "kind" not in info.include
        if "kind" in data or is_excluded or is_not_included:
            return data
        return {"kind": self.kind, **data}

    def model_copy(self, *, update: Mapping[str, Any] | None = None, deep: bool = False) -> Self:
        """A copy. If what a literal or a type stands for is changed, its `text` follows.

        pydantic does not check an update, so this warns of one that the constructor would refuse.
        """
        if update:
            # An iterator, such as a `filter`, would be empty after the first walk.
            update = {
                name: tuple(value) if isinstance(value, Iterator) else value
                for name, value in update.items()
            }
            if problem := _problem_with(self, update):
                warnings.warn(f"this copy of a {self.kind} is not valid: {problem}", stacklevel=2)
        spell: Any = getattr(self.__pydantic_fields__.get("text"), "default_factory", None)
        if spell and update and "text" not in update:
            text = spell({**self.__dict__, **update})
            if text != spell(self.__dict__):
                update = {**update, "text": text}
        return super().model_copy(update=update, deep=deep)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Node):
            return NotImplemented
        pending: list[tuple[Any, Any]] = [(self, other)]
        while pending:
            mine, theirs = pending.pop()
            if mine is theirs:
                continue
            if isinstance(mine, Node) and type(mine) is type(theirs):
                own, others = mine.__dict__, theirs.__dict__
                pending += [(own.get(key), others.get(key)) for key in mine.__pydantic_fields__]
                if _beyond_fields(mine) != _beyond_fields(theirs):
                    return False
            elif isinstance(mine, tuple | list) and isinstance(theirs, tuple | list):
                if len(mine) != len(theirs):
                    return False
                pending += zip(mine, theirs, strict=True)
            elif isinstance(mine, Node) or mine != theirs:
                return False
        return True

    def __hash__(self) -> int:
        values = [getattr(self, name) for name in self.__match_args__]
        plain = [value for value in values if isinstance(value, str | int)]
        return hash((self.kind, self.start, self.end, *plain))

    def __repr__(self) -> str:
        pieces: list[str] = []
        with deep_recursion:
            _write_repr(self, pieces)
        return "".join(pieces)

    __str__ = __repr__

    def __deepcopy__(self, memo: dict[int, Any] | None = None) -> Self:
        copy: Self = copying.deep_copy(self, children, {} if memo is None else memo)
        return copy

    def __reduce_ex__(self, protocol: Any) -> Any:
        return copying.flattened(self, children) or super().__reduce_ex__(protocol)


def unchecked_copy(node: _N, **changes: object) -> _N:
    """A copy with some fields changed, for our own code: its changes need no check."""
    return BaseModel.model_copy(node, update=changes)


def _problem_with(node: Node, update: Mapping[str, Any]) -> str | None:
    """What is wrong with new values for a node's fields. A stage's own classes are left alone."""
    if type(node).__module__ != "cstar.ast.nodes":
        return None
    values = {name: tuple(new) if isinstance(new, list) else new for name, new in update.items()}
    try:  # strictly, since a copy converts nothing: 1.0 is no integer, and a set has no order
        node.model_validate({**node.__dict__, **values}, strict=True)
    except ValidationError as error:
        first = error.errors()[0]
        return f"`{first['loc'][0]}`: {first['msg']}"
    return None


def fields(node: Node) -> Iterator[tuple[str, Node]]:
    """Each child, in source order, with the name of the field that holds it."""
    for name in node.__match_args__:
        value = getattr(node, name)
        if isinstance(value, Node):
            yield name, value
        elif isinstance(value, tuple | list):
            for item in value:
                if isinstance(item, Node):
                    yield name, item


def children(node: Node) -> list[Node]:
    """The nodes just below this one, in source order."""
    return [child for _, child in fields(node)]


def extras(node: Node) -> dict[str, Any]:
    """What a subclass with `extra="allow"` was given beyond its fields."""
    if node.model_config.get("extra") == "forbid":
        return {}
    return node.__pydantic_extra__ or {}


def members(node: Node) -> Iterator[tuple[str, Any]]:
    """The name and the value of all that a node holds, but for its kind and its position."""
    for name in node.__match_args__:
        yield name, getattr(node, name)
    yield from extras(node).items()


def _beyond_fields(node: Node) -> object:
    """The extra and the private values that a subclass may hold."""
    private = node.__pydantic_private__ if node.__private_attributes__ else None
    return extras(node), private


def _write_repr(value: object, pieces: list[str]) -> None:
    if isinstance(value, Node):
        pieces.append(f"{type(value).__name__}(")
        hidden = {name for name, field in value.__pydantic_fields__.items() if not field.repr}
        shown = [(name, member) for name, member in members(value) if name not in hidden]
        for index, (name, member) in enumerate(shown):
            pieces.append(f", {name}=" if index else f"{name}=")
            _write_repr(member, pieces)
        pieces.append(")")
    elif type(value) is tuple:
        pieces.append("(")
        for index, item in enumerate(value):
            pieces.append(", " if index else "")
            _write_repr(item, pieces)
        pieces.append(",)" if len(value) == 1 else ")")
    else:
        pieces.append(repr(value))
