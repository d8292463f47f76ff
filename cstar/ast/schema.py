"""The JSON Schema of a dump."""

from typing import Any, get_args

from cstar.ast.base import POSITIONS
from cstar.ast.nodes import AnyNode, Declaration, Deref, Expression, Name, Program, Statement

_UNIONS = {
    "Declaration": Declaration,
    "Statement": Statement,
    "Expression": Expression,
    "Target": Name | Deref,
}
_KINDS = {name: [cls.__name__ for cls in get_args(union)] for name, union in _UNIONS.items()}

# The members that `--typed` adds, and the kinds of node that get each. They are not fields.
ANNOTATIONS = {
    "value_type": _KINDS["Expression"],
    "symbol": ["Name", "Call", "VarDecl", "Param", "Function"],
    "symbols": ["Program"],
}
_TYPES = ["uint64_t", "uint64_t*", "void"]
_IDS = {"type": "array", "items": {"type": "integer"}}
_SYMBOL = {
    "id": {"type": "integer"},
    "name": {"type": "string"},
    "kind": {"enum": ["function", "global", "parameter", "local"]},
    "type": {"enum": _TYPES},
    "file": {"type": ["string", "null"]},
    "line": {"type": ["integer", "null"]},
    "column": {"type": ["integer", "null"]},
    "parameters": _IDS,
    "locals": _IDS,
    "variadic": {"type": "boolean"},
}
_ANNOTATION_SCHEMAS = {
    "value_type": {"enum": [*_TYPES, None]},
    "symbol": {"type": ["integer", "null"]},
    "symbols": {"type": "array", "items": {"type": "object", "properties": _SYMBOL}},
}


def json_schema() -> dict[str, Any]:
    """pydantic's schema of the nodes, made to say what a dump always holds."""
    generated = Program.model_json_schema()
    models = {**generated.pop("$defs"), "Program": generated}
    definitions = {name: _union(kinds) for name, kinds in _KINDS.items()}
    for cls in get_args(AnyNode):
        model = models[cls.__name__]
        names = ("kind", *POSITIONS, *cls.__match_args__)
        added = {
            name: _ANNOTATION_SCHEMAS[name]
            for name, kinds in ANNOTATIONS.items()
            if cls.__name__ in kinds
        }
        definitions[cls.__name__] = {
            "description": model["description"],
            "type": "object",
            "properties": {name: _tidy(model["properties"][name]) for name in names} | added,
            "required": ["kind", *cls.__match_args__],
            "additionalProperties": False,
        }
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "cstar syntax tree, format 1",
        **definitions.pop("Program"),
        "$defs": definitions,
    }


def _union(kinds: list[str]) -> dict[str, Any]:
    # With pydantic's `oneOf`, a validator tries `left` as part of a Binary and again as part of
    # a Compare, which is exponential in the depth. A test on `kind` picks one branch.
    return {
        "type": "object",
        "properties": {"kind": {"enum": kinds}},
        "required": ["kind"],
        "allOf": [
            {"if": {"properties": {"kind": {"const": kind}}}, "then": {"$ref": f"#/$defs/{kind}"}}
            for kind in kinds
        ],
    }


def _tidy(schema: Any) -> Any:
    """A field's schema without titles and defaults, and with each named union as a reference."""
    if isinstance(schema, list):
        return [_tidy(item) for item in schema]
    if not isinstance(schema, dict):
        return schema
    if "discriminator" in schema:
        members = list(schema["discriminator"]["mapping"])
        for name, kinds in _KINDS.items():
            if set(kinds) == set(members):
                return {"$ref": f"#/$defs/{name}"}
        return _union(members)
    return {key: _tidy(value) for key, value in schema.items() if key not in ("title", "default")}
