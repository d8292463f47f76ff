"""The JSON dump: its round trip, its schema, and what is said of a bad one."""

import copy
import json
import pickle

import jsonschema
import pytest

import cstar
from cstar.ast.schema import json_schema
from tests.support import ROOT, in_function
from tests.support.programs import Generator, layout

SAMPLE = cstar.parse(in_function('a = 18446744073709551615 + a; p = "é\\n";'))
DUMP = cstar.to_json(SAMPLE)


def test_round_trip_and_agreement_with_pydantic():
    generator = Generator(7, c_only=False)
    for number in range(300):
        tree = cstar.parse(layout(generator.program()))
        dump = cstar.to_json(tree, indent=number % 2)
        assert cstar.from_json(dump) == tree
        assert json.loads(dump) == tree.model_dump(mode="json")


def test_the_layout_is_the_usual_one():
    assert json.dumps(json.loads(DUMP)) == DUMP
    assert json.dumps(json.loads(DUMP), indent=2) == cstar.to_json(SAMPLE, indent=True)


def test_dumps_validate_against_the_schema():
    jsonschema.Draft202012Validator.check_schema(json_schema())
    validator, generator = (
        jsonschema.Draft202012Validator(json_schema()),
        Generator(8, c_only=False),
    )
    trees = [cstar.parse(layout(generator.program())) for _ in range(20)]
    trees.append(cstar.parse(in_function("a = " + "a + " * 40 + "sizeof(int);"), dialect="selfie"))
    for number, tree in enumerate(trees):
        validator.validate(json.loads(cstar.to_json(tree, positions=number % 2)))
    for old, new in [('"Name"', '"Noun"'), ('"op": "+"', '"op": "^"'), ('"extern": false, ', "")]:
        assert not validator.is_valid(json.loads(DUMP.replace(old, new)))


def test_a_stored_dump_of_format_1_opens():
    stored = ROOT / "tests" / "cases" / "format1"
    assert cstar.from_json(stored.with_suffix(".json").read_bytes()) == cstar.parse_file(
        stored.with_suffix(".c")
    )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "not JSON"),
        (DUMP[:-1], "not JSON"),
        ("[]", "kind `Program`"),
        ('{"kind": "Name", "name": "a"}', "kind `Program`"),
        ('{"kind": "Program"}', "`version`"),
        (DUMP.replace('"version": 1', '"version": true'), "`version`"),
        (DUMP.replace('"version": 1', '"version": 2').replace("Name", "Noun"), "version `2`"),
        (DUMP.replace('"Name"', '"Noun"'), "unknown kind `Noun`"),
        (DUMP.replace('"kind": "Name", ', ""), "no `kind`"),
        (DUMP.replace('"op": "+"', '"op": "^"'), "Binary node of line 1 is malformed: field `op`"),
        (DUMP.replace('"name": "a"', '"name": "a; b"'), "field `name`"),
        (DUMP.replace('"line": 1', '"line": "1"'), "field `line`"),
        (DUMP.replace('"op"', '"colour": 1, "op"'), "field `colour`"),
        (DUMP.replace('"op"', '"\\ud800": 1, "op"'), "Binary node of line 1 is malformed"),
        ("[" * 500_000, "levels deep"),
        ("9" * 100_000, "too long"),
        (b"\x7fELF\0\0\0\0", "binary"),
    ],
    ids=lambda value: repr(value[-20:]),
)
def test_a_bad_dump_gets_its_cause(text, cause):
    with pytest.raises(cstar.CStarError) as caught:
        cstar.from_json(text)
    assert cause in caught.value.diagnostics[0].message


@pytest.mark.parametrize("rounded", ["18446744073709552000", "1.8446744073709552e+19"])
def test_a_value_rounded_by_another_tool_is_restored(rounded):
    assert cstar.from_json(DUMP.replace(": 18446744073709551615", f": {rounded}")) == SAMPLE


def test_nodes_are_values():
    assert copy.deepcopy(SAMPLE) == pickle.loads(pickle.dumps(SAMPLE)) == SAMPLE
    assert len({SAMPLE, cstar.from_json(DUMP)}) == 1
    for old, new in [
        ('"+"', '"-"'),
        ('"line": 1', '"line": 2'),
        ('"includes": []', '"includes": [{"kind": "Include", "path": "a"}]'),
    ]:
        assert cstar.from_json(DUMP.replace(old, new)) != SAMPLE
    assert eval(repr(SAMPLE), vars(cstar.ast).copy()) == cstar.from_json(
        cstar.to_json(SAMPLE, positions=False)
    )
