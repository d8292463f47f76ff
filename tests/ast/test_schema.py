"""The schema takes what the released one took. tests/test_typescript.py has the generators."""

import json
import random

import pytest
from jsonschema import Draft202012Validator

import cstar
from cstar.ast.schema import json_schema
from tests.support import ROOT, in_function
from tests.support.effort import amount

CURRENT = Draft202012Validator(json_schema())
RELEASED = Draft202012Validator(
    json.loads((ROOT / "tests" / "cases" / "format1.schema.json").read_text("utf-8"))
)
NEW_MEMBERS = ("decimal", "bytes", "scaling", "file")
EVERY_KIND = [
    "uint64_t n = (uint64_t) -1;",
    "void f(int a, ...);",
    "void f() { int a; a = 'a' + 1; }",
    "void f() { if (f() < 1) return; else f(); }",
    'void f(int* p) { while (*p) *p = sizeof(int) * "s"; }',
]


def typed(text, dialect="selfie"):
    result = cstar.check(text, dialect=dialect)
    return json.loads(cstar.to_json(result.program, analysis=result.analysis, with_headers=True))


def nodes_of(value):
    if isinstance(value, dict):
        yield value
        value = list(value.values())
    for item in value if isinstance(value, list) else ():
        yield from nodes_of(item)


def as_released(dump):
    for node in nodes_of(dump["declarations"]):
        for name in NEW_MEMBERS:
            node.pop(name, None)
    return dump


def test_both_schemas_give_the_same_verdicts():
    dumps = [as_released(typed(text)) for text in EVERY_KIND]
    dumps.append(as_released(typed("#include <stdio.h>", "tp")))
    nodes = list(nodes_of(dumps))
    kinds = {node["kind"] for node in nodes}
    assert kinds >= {cls.__name__ for cls in cstar.ast.AnyNode.__args__}
    members = [member for node in nodes for member in node.items()]
    rng, verdicts = random.Random(1), []
    for _ in range(amount(150, 500)):
        dump = json.loads(json.dumps(rng.choice(dumps)))
        node = rng.choice(list(nodes_of(dump)))
        own, (name, value) = rng.choice(list(node)), rng.choice(members)
        match rng.randrange(5):
            case 0:
                del node[own]
            case 1:
                node[name] = value
            case 2:
                node[own] = value
            case 3:
                node["kind"] = rng.choice(sorted(kinds))
            case 4:
                node.clear()
                node.update(rng.choice(nodes))
        verdicts.append(RELEASED.is_valid(dump))
        assert CURRENT.is_valid(dump) == verdicts[-1], dump
    assert 0.1 < sum(verdicts) / len(verdicts) < 0.9


@pytest.mark.parametrize("expression", ["1 + 2", "1 < 2", "-1", "*p", "(int) 1"])
def test_the_kinds_of_one_family_keep_their_own_members(expression):
    dump = as_released(typed(f"int f(int* p) {{ return {expression}; }}"))
    returned = dump["declarations"][0]["body"]["statements"][0]
    node, type_ = returned["value"], dump["declarations"][0]["return_type"]
    changes = [{"kind": kind} for kind in ("Binary", "Compare", "Negate", "Deref", "Cast")]
    for change in [*changes, {"op": "+"}, {"op": "<"}, {"type": type_}]:
        returned["value"] = node | change
        assert CURRENT.is_valid(dump) == RELEASED.is_valid(dump), change
    returned["value"] = node | {"scaling": "none"}
    assert CURRENT.is_valid(dump) == (node["kind"] == "Binary")


@pytest.mark.parametrize("text", EVERY_KIND)
def test_the_new_members_are_valid(text):
    CURRENT.validate(typed(text))


@pytest.mark.parametrize("level", ["a + (", "a < (", "-(", "*(", "(int) (", "f("])
def test_a_validator_reads_each_child_once(level):
    """Else it would take 2³⁰ steps."""
    tree = cstar.parse(in_function(f"return {level * 30}z{')' * 30};"), dialect="selfie")
    dump = cstar.to_json(tree)
    assert CURRENT.is_valid(json.loads(dump))
    assert list(CURRENT.iter_errors(json.loads(dump.replace('"z"', "1"))))
