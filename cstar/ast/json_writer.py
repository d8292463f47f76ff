"""A tree as JSON. pydantic's own writer gives up at a depth that a long sum reaches."""

import json
from collections.abc import Callable, Mapping, Sequence
from json.encoder import encode_basestring_ascii as quoted
from typing import get_args

from pydantic_core import to_jsonable_python

from cstar.ast.base import Node, extras
from cstar.ast.nodes import AnyNode
from cstar.limits import deep_recursion

# Gives further members for a node's object.
Annotate = Callable[[Node], Mapping[str, object]]

# Without a bound on the margin, the dump of a long chain would be quadratic in size.
_MAX_MARGIN = 80
_CLASSES = frozenset(get_args(AnyNode))
_CONSTANTS = {None: "null", True: "true", False: "false"}


def _holds_nodes(value: object) -> bool:
    items = value if isinstance(value, tuple | list) else [value]
    return all(isinstance(item, Node) for item in items)


def _plain(value: object) -> str:
    """A value that a subclass adds."""
    return json.dumps(to_jsonable_python(value))


def write(node: Node, *, positions: bool, indent: bool, annotate: Annotate | None = None) -> str:
    """The JSON text, in ASCII. With `indent`, each member has a line."""
    pieces: list[str] = []
    add = pieces.append
    step = "  " if indent else ""

    def write_node(node: Node, outer: str) -> None:
        """`outer` is the line end and the margin before the closing brace, or else empty."""
        own = node.__dict__
        margin = outer + step if len(outer) < _MAX_MARGIN else outer
        comma = "," + margin if indent else ", "
        if positions:
            add(
                f'{{{margin}"kind": "{own["kind"]}"'
                f'{comma}"line": {own["line"]}{comma}"column": {own["column"]}'
                f'{comma}"start": {own["start"]}{comma}"end": {own["end"]}'
            )
        else:
            add(f'{{{margin}"kind": "{own["kind"]}"')
        is_ours = type(node) in _CLASSES  # and not a subclass, which may hold anything
        for name in node.__match_args__:
            value = own[name]
            if not (is_ours or _holds_nodes(value)):
                if not node.__pydantic_fields__[name].exclude:
                    add(f"{comma}{quoted(name)}: {_plain(value)}")
            elif type(value) is str:
                add(f'{comma}"{name}": {quoted(value)}')
            elif type(value) is int:
                add(f'{comma}"{name}": {value}')
            elif value is None or type(value) is bool:
                add(f'{comma}"{name}": {_CONSTANTS[value]}')
            elif type(value) is tuple or type(value) is list:
                add(f'{comma}"{name}": ')
                write_list(value, margin)
            else:
                add(f'{comma}"{name}": ')
                write_node(value, margin)
        if not is_ours:
            for name, value in extras(node).items():
                add(f"{comma}{quoted(name)}: {_plain(value)}")
        if annotate:
            for name, value in annotate(node).items():
                add(f'{comma}"{name}": {json.dumps(value)}')
        add(outer + "}")

    def write_list(items: Sequence[Node], outer: str) -> None:
        margin = outer + step if len(outer) < _MAX_MARGIN else outer
        comma = "," + margin if indent else ", "
        add("[")
        for index, item in enumerate(items):
            add(comma if index else margin)
            write_node(item, margin)
        add(outer + "]" if items else "]")

    with deep_recursion:
        write_node(node, "\n" if indent else "")
    return "".join(pieces)
