"""Nodes as pydantic models, for a stage that subclasses, copies, pickles or builds them."""

import copy
import json
import pickle
from functools import cached_property
from typing import Any

import pytest
from pydantic import BaseModel, ConfigDict, Field, PrivateAttr

import cstar
from cstar import ast
from cstar.limits import MAX_HEIGHT
from tests.support import EXAMPLES, in_function


class Tagged(ast.Name):
    model_config = ConfigDict(extra="allow")
    tags: list[str] = Field(default_factory=list)
    origin: ast.Name | None = None
    _seen: int = PrivateAttr(0)

    @cached_property
    def loud(self):
        return self.name.upper()


class Loop(ast.While):
    weight: float = 1.5


def test_a_subclass_is_a_model():
    node, twin = (Tagged(name="a", tags=["x"], origin=ast.Name(name="b"), more=1) for _ in "12")
    assert node.loud == "A" and node == twin == pickle.loads(pickle.dumps(node))
    assert repr(node) == "Tagged(name='a', tags=['x'], origin=Name(name='b'), more=1)"
    assert [one.name for one in ast.walk(node)] == ["a", "b"]
    dump = json.loads(cstar.to_json(node))
    assert (dump["tags"], dump["origin"]["name"], dump["more"]) == (["x"], "b", 1)
    assert copy.deepcopy(ast.Negate(operand=node)).operand.tags is not node.tags
    node._seen = 1
    assert node != twin != twin.model_copy(update={"more": 2})

    class Rename(ast.Transformer):
        def visit_Name(self, name):
            return ast.Name(name="c") if name.name == "b" else self.generic_visit(name)

    new = Rename().visit(node)
    assert (new.origin.name, new.tags, new.more, new._seen) == ("c", ["x"], 1, 1)


@pytest.mark.parametrize("option", ["exclude_unset", "exclude_defaults"])
def test_a_short_dump_keeps_its_kinds(option):
    node = ast.Return(value=ast.Name(name="a"))
    dump = node.model_dump(**{option: True})
    assert dump == {"kind": "Return", "value": {"kind": "Name", "name": "a"}}
    assert ast.Return.model_validate(dump) == node
    assert "kind" not in node.model_dump(exclude={"kind"})


def test_a_parsed_node_in_a_users_model():
    class Holder(BaseModel):
        held: Any

    assert Holder(held=cstar.parse_expression("-a")).model_dump()["held"]["operand"]["name"] == "a"
    with pytest.raises(ValueError, match="depth"):
        cstar.parse_expression("1" + " + 1" * 300).model_dump_json()


def test_a_literals_text_follows_its_value():
    string = ast.String(value="a").model_copy(update={"value": "b\n"})
    assert (string.text, string.data) == ('"b\\n"', b"b\n")
    number = cstar.parse_expression("0x10")
    assert [number.model_copy(update={"value": n}).text for n in (16, 3)] == ["0x10", "3"]


@pytest.mark.parametrize("terms", [1, MAX_HEIGHT - 10])
@pytest.mark.parametrize("clone", [copy.deepcopy, lambda one: pickle.loads(pickle.dumps(one))])
def test_a_copied_result_keeps_its_facts(clone, terms):
    result = cstar.check(in_function(f"return a{' + 1' * terms};"))
    copied = clone(result)
    (function,) = copied.program.declarations
    name = next(node for node in ast.walk(function) if node.kind == "Name")
    assert copied.program == result.program and copied.analysis.functions["f"].node is function
    assert copied.analysis.symbol_of(name) is copied.analysis.functions["f"].parameters[0]
    assert copied.analysis.type_of(name) == "uint64_t"


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.name)
def test_a_loaded_tree_has_the_same_analysis(path):
    checked = cstar.check(path.read_text("utf-8"), filename=str(path))
    again = cstar.analyze(cstar.from_json(cstar.to_json(checked.program)), filename=str(path))
    dumps = [cstar.to_json(one.program, analysis=one.analysis) for one in (checked, again)]
    assert dumps[0] == dumps[1]


def test_a_built_tree_may_share_nodes_and_hold_subclasses():
    use = Tagged(name="a")
    body = Loop(condition=ast.Compare(op="<", left=use, right=use), body=ast.Return(value=use))
    functions = [
        ast.Function(
            return_type=type_, name=name, params=[ast.Param(type=type_, name=own)], body=body
        )
        for name, own, type_ in [
            ("f", "a", ast.Type()),
            ("g", "a", ast.Type(pointers=1)),
            ("h", "b", ast.Type()),
        ]
    ]
    result = cstar.analyze(ast.Program(declarations=functions))
    types = [result.analysis.type_of(f.body.body.value) for f in result.program.declarations]
    assert types == ["uint64_t", "uint64_t*", None]
    errors = [str(found) for found in result.diagnostics if found.severity == "error"]
    assert errors == ["<tree>: error: `a` is not declared here [undeclared-variable]"]


def test_an_analysis_without_the_text_keeps_lines_and_refuses_void():
    (found,) = cstar.analyze(cstar.parse("void f() {\n  b = 1; }")).diagnostics
    assert (found.line, found.column, found.fixes) == (2, 3, ())
    void = ast.VarDecl(type=ast.Type(base="void"), name="a")
    assert cstar.analyze(ast.Program(declarations=[void])).diagnostics[0].code == "invalid-ast"


@pytest.mark.parametrize(
    ("node", "update"),
    [
        (ast.Integer(value=1), {"value": -1}),
        (ast.Integer(value=1), {"value": 1.0}),
        (ast.Return(), {"result": None}),
        (ast.Block(), {"statements": {ast.Return()}}),
        (ast.While(condition=ast.Name(name="a"), body=ast.Block()), {"body": None}),
    ],
)
def test_a_copy_that_is_not_valid_warns(node, update):
    with pytest.warns(UserWarning, match=f"not valid: `{next(iter(update))}`"):
        node.model_copy(update=update)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("make", [iter, list, tuple])
def test_a_copy_keeps_statements_in_any_ordered_form(make):
    block = ast.Block().model_copy(update={"statements": make([ast.Return()])})
    assert ast.children(block) == ast.children(block) == [ast.Return()]
