"""What holds once for.patch is applied. test_patches.py runs this in a patched copy."""

import jsonschema
import pytest

import cstar
from cstar import ast
from cstar.ast.schema import json_schema
from tests.support import in_function, shape
from tests.support.fix_trials import mended

LOOP = "for (a = 0; a < 9; a = a + 1) *p = a;"


def first_statement(body):
    return cstar.parse(in_function(body)).declarations[0].body.statements[0]


def messages(body):
    return [found.message for found in cstar.check(in_function(f"{body} return a;")).diagnostics]


def fixed(body):
    text = mended(f"void f(uint64_t a, uint64_t* p) {{\n  {body}\n}}\n", unsafe=False).text
    assert cstar.check(text).ok
    return " ".join(text.split()[6:-1])


def test_the_tree():
    loop = first_statement(LOOP)
    assert isinstance(loop, ast.For)
    parts = [cstar.to_source(part) for part in ast.children(loop)]
    assert parts == ["a = 0;", "a < 9", "a = a + 1;", "*p = a;"]
    assert messages(LOOP) == []


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("for (a = 0 a < 9; a = a + 1) *p = a;", "expected `;` after `0`"),
        ("for (a = 0; a < 9; a = a + 1) { *p = a }", "expected `;` after `a`"),
        (f"{LOOP} a = 1 a = 2;", "expected `;` after `1`"),
        ("fro (a = 0; a < 9; a = a + 1) *p = a;", "`fro` looks like a misspelt `for`"),
        ("while (a < 1) ) ) )", "expected a statement, `}` or `uint64_t`, found `)`"),
        ("for (; a < 9; a = a + 1) *p = a;", "C★ has no `for` loop of this form"),
        ("for (a = 0; a < 9) *p = a;", "expected `;` after `9`"),
        ("for (b = 0; a < 9; a = a + 1) *p = a;", "`b` is not declared here"),
        ("for (a = 0; b < 9; a = a + 1) *p = a;", "`b` is not declared here"),
        ("for (a = 0; a < 9; a = b + 1) *p = a;", "`b` is not declared here"),
        ("for (a = 0; a < 9; a = a + 1) *p = b;", "`b` is not declared here"),
        (
            "if (a < 1) for (a = 0; a < 9; f(a, p)) if (a < 2) a = 1; else a = 2;",
            "this `else` could be read with either `if`",
        ),
    ],
)
def test_one_mistake_gets_one_message(body, expected):
    assert messages(body) == [expected]


def test_json_both_ways():
    tree = cstar.parse(in_function(LOOP))
    dump = cstar.to_json(tree)
    assert cstar.from_json(dump) == tree
    jsonschema.validate(tree.model_dump(mode="json"), json_schema())


def test_to_source():
    text = "for (a = 0; a < 9; f(a, p))\n  if (a < 1)\n    return a;"
    loop = first_statement(text)
    assert cstar.to_source(loop) == text
    choice = ast.If(condition=loop.condition, then=loop, otherwise=loop.init)
    printed = first_statement(cstar.to_source(choice))
    assert shape(printed.otherwise) == shape(loop.init), "the inner `if` has taken the `else`"


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (f"{LOOP} a++;", f"{LOOP} a = a + 1;"),
        ("for (a = 0; a < 9; a++) p[a] = 1;", "for (a = 0; a < 9; a = a + 1) *(p + a) = 1;"),
        ("for (a=0; a < p[1]; a=a+1) *p = a;", "for (a=0; a < *(p + 1); a=a+1) *p = a;"),
        (
            "for (uint64_t i = 0; i < 9; i++) *p = i;",
            "uint64_t i; for (i = 0; i < 9; i = i + 1) *p = i;",
        ),
        (
            "for (a = 0; a < 9; a++) { if (a == 1) continue; *p = a; }",
            "for (a = 0; a < 9; a = a + 1) { if (a != 1) *p = a; }",
        ),
        (f"switch (1) {{ case 1: {LOOP} }}", f"if (1 == 1) {{ {LOOP} }}"),
        ("for (; a < 9; a++) *p = a;", "while (a < 9) { *p = a; a = a + 1; }"),
    ],
)
def test_fix_keeps_the_loop_if_the_dialect_has_its_form(body, expected):
    assert fixed(body) == expected


def test_selfie_is_as_it_was():
    assert cstar.check("uint64_t for;", dialect="selfie").ok
    found = cstar.check(in_function(f"{LOOP} return a;"), dialect="selfie").diagnostics
    assert [one.code for one in found] == ["no-for"]


def test_it_runs():
    loop = "for (a = 0; a < 5; a = a + 1) b = b + a;"
    text = f"uint64_t main() {{ uint64_t a, b; b = 0; {loop} return b; }}"
    assert cstar.run(cstar.check(text)).status == 10
