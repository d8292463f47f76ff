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

# Kinds whose children have the same names are one alternative of their union. Were they two, a
# validator would try `left` as part of a Binary and again as part of a Compare, at each level.
_FAMILIES = {"Operation": ["Binary", "Compare"], "Prefix": ["Negate", "Deref", "Cast"]}

# The members that `--typed` adds, and the kinds of node that get each. They are not fields.
ANNOTATIONS = {
    "value_type": _KINDS["Expression"],
    "symbol": ["Name", "Call", "VarDecl", "Param", "Function"],
    "symbols": ["Program"],
    "decimal": ["Integer", "Name"],
    "bytes": ["String"],
    "scaling": ["Binary"],
    "file": _KINDS["Declaration"],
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
    "decimal": {"type": "string", "pattern": "^(0|[1-9][0-9]*)$"},
    "bytes": {"type": "array", "items": {"type": "integer", "minimum": 0, "maximum": 255}},
    "scaling": {"enum": ["left", "right", "result", "none"]},
    "file": {"type": "string"},
}


def json_schema() -> dict[str, Any]:
    """pydantic's schema of the nodes, made to say what a dump always holds."""
    generated = Program.model_json_schema()
    models = {**generated.pop("$defs"), "Program": generated}
    definitions = {name: {"title": name, **_union(kinds)} for name, kinds in _KINDS.items()}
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
    for name, kinds in _FAMILIES.items():
        definitions[name] = _family([definitions[kind] for kind in kinds])
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "cstar syntax tree, format 1",
        **definitions.pop("Program"),
        "$defs": definitions,
    }


def _union(kinds: list[str]) -> dict[str, Any]:
    """One of some kinds, in the form that generators of types read."""
    for name, family in _FAMILIES.items():
        if set(family) <= set(kinds):
            kinds = [name if kind in family else kind for kind in kinds]
    return {"oneOf": [{"$ref": f"#/$defs/{name}"} for name in dict.fromkeys(kinds)]}


def _family(schemas: list[dict[str, Any]]) -> dict[str, Any]:
    """One schema for several kinds, which describes their common members only once.

    For Binary and Compare, it is:
        allOf: - {kind: either, op: any of the eleven, left: Expression, right: Expression}
               - oneOf: - {kind: Binary, op: one of + - * / %}
                        - {kind: Compare, op: a comparison}
    """
    members: dict[str, Any] = {}
    common = set()
    for name in dict.fromkeys(name for schema in schemas for name in schema["properties"]):
        forms = [schema["properties"][name] for schema in schemas if name in schema["properties"]]
        if forms == [forms[0]] * len(schemas):
            members[name] = forms[0]
            common.add(name)
        else:
            members[name] = {"anyOf": forms}
    any_of_them = {
        "type": "object",
        "properties": members,
        "required": [
            name for name in members if all(name in schema["required"] for schema in schemas)
        ],
        "additionalProperties": False,
    }
    return {"allOf": [any_of_them, {"oneOf": [_without(common, schema) for schema in schemas]}]}


def _without(common: set[str], schema: dict[str, Any]) -> dict[str, Any]:
    """The schema of a kind, which allows some members but does not look into them."""
    return {
        "type": "object",
        "properties": {
            name: form for name, form in schema["properties"].items() if name not in common
        },
        "required": [name for name in schema["required"] if name not in common],
        "propertyNames": {"enum": list(schema["properties"])},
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
