"""A tree from JSON. pydantic checks one node at a time, from the leaves up, at any depth."""

import json
import json.scanner
from contextlib import suppress
from typing import Any, get_args

from pydantic import ValidationError

from cstar.ast import literals
from cstar.ast.base import Node
from cstar.ast.nodes import AnyNode, Program
from cstar.ast.schema import ANNOTATIONS
from cstar.ast.traversal import height
from cstar.diagnostics.display import quote
from cstar.diagnostics.record import CStarError, Diagnostic, Span
from cstar.language import tr
from cstar.limits import MAX_HEIGHT, deep_recursion, paused_collector
from cstar.source import Source

_CLASSES: dict[str, type[Node]] = {cls.__name__: cls for cls in get_args(AnyNode)}
_EXACT_IN_A_DOUBLE = 2**53


def read(source: Source) -> Program:
    """The program in a dump. Raises CStarError if there is none."""

    def refuse(message: str, offset: int = 0) -> CStarError:
        return CStarError([Diagnostic.at(Span.of(source, offset, offset), "invalid-ast", message)])

    builder = _Builder()
    decoder = json.JSONDecoder(object_hook=builder.build)
    # The scanner written in C recurses on the C stack, which a deep dump would overflow.
    decoder.scan_once = json.scanner.py_make_scanner(decoder)  # type: ignore[attr-defined]
    try:
        with deep_recursion, paused_collector:
            top = decoder.decode(source.code)
    except json.JSONDecodeError as error:
        raise refuse(tr("this is not JSON: {reason}", reason=error.msg), error.pos) from None
    except RecursionError:
        raise refuse(_too_deep()) from None
    except ValueError:
        raise refuse(tr("a number in the dump is too long")) from None

    if not isinstance(top, Program):
        is_program = isinstance(top, dict) and top.get("kind") == "Program"
        if not is_program:
            raise refuse(tr("this is not a cstar dump: it must be an object of kind `Program`"))
        # The version comes first: another format may well hold nodes that we refuse.
        raise refuse(_version_problem(top) or builder.problems[0])
    if height(top) > MAX_HEIGHT:
        raise refuse(_too_deep())
    return top


def _too_deep() -> str:
    return tr("the dump is more than {limit:,} levels deep", limit=MAX_HEIGHT)


class _Builder:
    """Turns each JSON object into a node. One that makes none stays a dict."""

    def __init__(self) -> None:
        self.problems: list[str] = []

    def build(self, members: dict[str, Any]) -> Node | dict[str, Any]:
        kind = members.get("kind")
        if self.problems or not isinstance(kind, str) or kind not in _CLASSES:
            return members
        if kind == "Program" and (problem := _version_problem(members)):
            self.problems.append(problem)
            return members
        try:
            return _CLASSES[kind].model_validate(_fields(members), strict=True)
        except ValidationError as error:
            problem = _first_problem(error)
        except ValueError as error:
            problem = str(error)
        self.problems.append(_malformed(kind, members.get("line"), problem))
        return members


def _malformed(kind: str, line: object, problem: str) -> str:
    if type(line) is not int or line == 0:
        return tr("the {kind} node is malformed: {problem}", kind=kind, problem=problem)
    return tr(
        "the {kind} node of line {line} is malformed: {problem}",
        kind=kind,
        line=line,
        problem=problem,
    )


def _first_problem(error: ValidationError) -> str:
    first = error.errors(include_input=False, include_url=False)[0]
    if not first["loc"]:
        return tr("a field's name: {reason}", reason=first["msg"])
    return tr("field {field}: {reason}", field=quote(str(first["loc"][0])), reason=first["msg"])


def _version_problem(program: dict[str, Any]) -> str | None:
    version = program.get("version")
    if type(version) is not int:
        return tr("the dump has no whole number as its `version`")
    if version != 1:
        return tr(
            "the dump has format version {version}; this cstar reads version 1",
            version=quote(str(version)),
        )
    return None


def _fields(members: dict[str, Any]) -> dict[str, Any]:
    """The members, as the node's class takes them."""
    own = {}
    for name, value in members.items():
        if members["kind"] in ANNOTATIONS.get(name, ()):
            continue
        for item in value if isinstance(value, list) else [value]:
            if isinstance(item, dict):
                raise ValueError(_not_a_node(name, item.get("kind")))
        own[name] = tuple(value) if isinstance(value, list) else value
    if own["kind"] == "Integer":
        _undo_rounding(own)
    return own


def _not_a_node(field: str, kind: object) -> str:
    if not isinstance(kind, str):
        return tr("field {field} holds an object with no `kind`", field=quote(field))
    return tr(
        "field {field} holds an object with the unknown kind {kind}",
        field=quote(field),
        kind=quote(kind),
    )


def _undo_rounding(integer: dict[str, Any]) -> None:
    """A tool that holds numbers as doubles rounds a large `value`; `text` still has it."""
    value, text = integer.get("value"), integer.get("text")
    if isinstance(value, int | float) and value >= _EXACT_IN_A_DOUBLE and isinstance(text, str):
        with suppress(ValueError, IndexError, OverflowError):
            exact = literals.integer_value(text)
            if float(exact) == float(value):
                integer["value"] = exact
