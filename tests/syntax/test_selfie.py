"""Dialect selfie: its differences from C★, and the real files of cksystemsteaching/selfie."""

from collections import Counter

import pytest

import cstar
from tests.support import in_function, needs_selfie, parses, selfie_root, shape
from tests.support.judges import our_tree, their_tree


@pytest.mark.parametrize(
    "text",
    [
        "int printf(const char* format, ...);",
        "void* malloc(unsigned long);",
        "int double(char** for) { return for; }",
        "uint64_t* p = (uint64_t*) -1; char c = 'c';",
        in_function("if (a) a = a < 1; while (1) { }"),
        in_function(r'g("100\%", __LINE__, __func__, sizeof(int*), 1 + ' + "''' + '\\');"),
        in_function("a = (uint64_t) -*f(a--a, p);"),
    ],
)
def test_only_in_selfie(text):
    assert parses(text, "selfie")
    assert not parses(text)
    tree = cstar.parse(text, dialect="selfie")
    assert shape(cstar.parse(cstar.to_source(tree), dialect="selfie")) == shape(tree)


@pytest.mark.parametrize(
    "text",
    [
        "#include <a.h>",
        "extern uint64_t a;",
        "uint64_t a, b;",
        "uint64_t _a;",
        "void g() return;",
        *map(in_function, ["{ }", "a = 0x1;", "a = 01;", r"a = '\n';", r'p = "\0";', "a = - -a;"]),
        in_function("if (a < 1) { uint64_t b; }"),
        in_function("a = (uint64_t) (uint64_t) a;"),
    ],
)
def test_only_in_tp(text):
    assert parses(text)
    assert not parses(text, "selfie")


def test_type_words_are_kept():
    (function,) = cstar.parse("const  char** f();", dialect="selfie").declarations
    found = function.return_type
    assert (found.base, found.pointers, found.text) == ("uint64_t", 2, "const char")


@needs_selfie
def test_the_real_files_get_their_verdicts():
    paths = list(selfie_root().rglob("*.c"))
    valid = [path for path in paths if parses(path.read_text("utf-8"), "selfie")]
    folders = Counter(path.relative_to(selfie_root()).parts[0] for path in valid)
    assert folders == {"selfie.c": 1, "examples": 56, "tools": 7, "grader": 22}
    assert len(paths) - len(valid) == 68


@needs_selfie
def test_selfie_c_has_pycparsers_bodies_and_survives_both_round_trips():
    text = (selfie_root() / "selfie.c").read_text("utf-8")
    tree = cstar.parse(text, dialect="selfie")
    ours, theirs = (
        [d for d in t if d[0] == "function" and d[-1]] for t in (our_tree(tree), their_tree(text))
    )
    assert len(ours) > 600
    assert ours == theirs
    assert shape(cstar.parse(cstar.to_source(tree), dialect="selfie")) == shape(tree)
    assert cstar.from_json(cstar.to_json(tree)) == tree
