"""What holds once shift.patch is applied. test_patches.py runs this in a patched copy."""

import jsonschema
import pytest

import cstar
from cstar.ast.schema import json_schema
from tests.support import in_function, shape
from tests.support.fix_trials import mended
from tests.support.judges import our_tree, their_tree


def messages(body):
    return [found.message for found in cstar.check(in_function(f"{body} return a;")).diagnostics]


@pytest.mark.parametrize(
    "text",
    ["a << 1 + 2", "(a << 1) + 2", "a << 1 >> 2", "a << (1 >> 2)", "8 / (1 << 2)", "*(p >> 1)"],
)
def test_the_tree_is_pycparsers_and_prints_as_it_is_written(text):
    program = in_function(f"if ({text} < {text}) *({text}) = {text};")
    tree = cstar.parse(program)
    assert our_tree(tree) == their_tree(program)
    assert shape(cstar.parse(cstar.to_source(tree))) == shape(tree)
    assert cstar.to_source(cstar.parse_expression(text)) == text


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("a = 8 / (1 << 2);", []),
        ("a = 8 / (1 << 64);", []),
        ("a = 8 / (1 >> 1);", ["this divides by zero"]),
        ("if ((-1 >> a) < 0) a = 1;", []),
        ("if (a >> 1 < 0) a = 1;", ["`a >> 1 < 0` is never true: a `uint64_t` is never negative"]),
        ("a = b << 1;", ["`b` is not declared here"]),
        ("a = p << 1;", ["`<<` does not apply to a pointer"]),
        ("a = a << ;", ["expected an expression after `<<`"]),
        ("a = a << 1 a = 2;", ["expected `;` after `1`"]),
        ("a = a << 1 2 3 4;", ["expected `;` or an operator, found `2`"]),
        ("a = (a << 1) & a;", ["C★ has no bit operator `&`"]),
    ],
)
def test_the_messages(body, expected):
    assert messages(body) == expected


def test_json_both_ways():
    tree = cstar.parse(in_function("return a << 1;"))
    assert cstar.from_json(cstar.to_json(tree)) == tree
    jsonschema.validate(tree.model_dump(mode="json"), json_schema())


@pytest.mark.parametrize(
    ("body", "expected"),
    [("a += p[1] << 2;", "a = a + (*(p + 1) << 2);"), ("a >>= a;", "a = a >> a;")],
)
def test_fix_keeps_the_shifts(body, expected):
    assert mended(in_function(body), unsafe=False).text == in_function(expected)


def test_selfie_is_as_it_was():
    found = cstar.check(in_function("return a << 1;"), dialect="selfie").diagnostics
    assert [one.code for one in found] == ["no-bit-operator"]


def test_it_runs():
    text = "uint64_t main() { uint64_t a, b; b = 0; b = (1 << 63 << 1) + (5 << 3 >> 1); return b; }"
    assert cstar.run(cstar.check(text)).status == 20
