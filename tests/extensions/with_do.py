"""What holds once do.patch is applied. test_patches.py runs this in a patched copy."""

import pytest

import cstar
from tests.support import in_function, shape
from tests.support.fix_trials import mended


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("uint64_t b; do b = 1; while (a < 1); a = b;", []),
        ("uint64_t b; do { if (a < 1) a = b; b = 1; } while (a < 2);", []),
        ("do a = 1; while (b < 1);", ["`b` is not declared here"]),
        ("do { a = 1; }", ["expected `while`, found `return`"]),
        ("do { a = 1; } until (a < 1);", ["expected `while`, found `until`"]),
        ("do { a = 1; }; while (a < 1);", ["expected `while`, found `;`"]),
        ("do { a = 1; } whlie (a < 1);", ["`whlie` looks like a misspelt `while`"]),
    ],
)
def test_the_messages(body, expected):
    found = cstar.check(in_function(f"{body} return a;")).diagnostics
    assert [one.message for one in found] == expected


def test_json_and_to_source():
    tree = cstar.parse(in_function("if (a < 1) do if (a < 2) a = 1; while (a < 3); else a = 2;"))
    assert cstar.from_json(cstar.to_json(tree)) == tree
    assert shape(cstar.parse(cstar.to_source(tree))) == shape(tree)


def test_fix_keeps_the_loop():
    text = mended(in_function("do a++; while (p[a]);"), unsafe=False).text
    assert text == in_function("do a = a + 1; while (*(p + a) != 0);")


def test_it_runs():
    text = "uint64_t main() { uint64_t a, b; b = 0; do b = b + 3; while (b < 0); return b; }"
    assert cstar.run(cstar.check(text)).status == 3
