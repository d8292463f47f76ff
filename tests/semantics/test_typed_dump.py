"""What a typed dump holds for a stage in another language."""

import json
import pickle

import pytest

import cstar
from cstar import ast
from tests.support import ROOT, in_function, run

STAGES = ROOT / "tests" / "cases" / "stages"
MAIN = '#include "lib.h"\nuint64_t main() { return twice(21); }\n'
TWICE = "uint64_t twice(uint64_t n) { return 2 * n; }\n"


def members(result, name):
    """The values of one member, in source order."""
    objects = []
    dump = cstar.to_json(result.program, analysis=result.analysis, positions=False)
    assert ast.same(cstar.from_json(dump), result.program)
    json.loads(dump, object_hook=objects.append)
    return [one[name] for one in objects if name in one]


def whole(result):
    return cstar.to_json(result.program, analysis=result.analysis, with_headers=True)


def names_and_files(dump):
    return [(node["name"], node["file"]) for node in json.loads(dump)["declarations"]]


@pytest.fixture
def files(tmp_path, monkeypatch):
    """Writes some files, such as `lib_h`, in the current folder."""
    monkeypatch.chdir(tmp_path)

    def write(**texts):
        for name, text in texts.items():
            (tmp_path / name.replace("_", ".")).write_text(text, "utf-8")

    return write


def test_decimal_bytes_and_scaling():
    assert members(cstar.check_file(STAGES / "octal.c"), "decimal") == ["8"]
    assert members(cstar.check_file(STAGES / "strings.c"), "bytes") == [[195, 169], [233]]
    result = cstar.check(in_function("p = p + 0xFFFFFFFFFFFFFFFF; p = a + p; return (p - p) * a;"))
    assert members(result, "decimal") == [str(2**64 - 1)]
    assert members(result, "scaling") == ["right", "left", "result", "none"]


def test_a_string_that_is_not_unicode_still_has_bytes():
    assert members(cstar.check(in_function('p = "\ud800";')), "bytes") == [[0xED, 0xA0, 0x80]]


def test_selfies_line_is_known_without_positions():
    text = "int f() { return\n__LINE__; }\nint g(int __LINE__) { return __LINE__; }"
    assert members(cstar.check(text, dialect="selfie"), "decimal") == ["2"]


def test_the_code_of_preludes_and_headers_comes_first(files):
    files(
        a_c='#include <stdio.h>\n#include "b.h"\n' + MAIN,
        b_h='#include <stdlib.h>\n#include <stdio.h>\n#include "lib.h"\nuint64_t b;',
        lib_h=TWICE,
        pre_c="uint64_t first; uint64_t main() { return 1; }",
    )
    done = run("ast", "--typed", "--with-headers", "--prelude", "pre.c", "a.c")
    assert (done.returncode, done.stderr) == (0, "")
    expected = [("first", "pre.c"), ("twice", "lib.h"), ("b", "b.h"), ("main", "a.c")]
    assert names_and_files(done.stdout) == expected
    result = cstar.check_file("a.c", prelude="pre.c")
    assert json.loads(done.stdout) == json.loads(whole(pickle.loads(pickle.dumps(result))))

    # What it opens as is a program that needs no other file.
    tree = cstar.from_json(done.stdout)
    assert [include.path for include in tree.includes] == ["stdio.h", "stdlib.h"]
    assert cstar.analyze(tree, filename="a.c").diagnostics == ()
    source = run("ast", "--with-headers", "--prelude", "pre.c", "--format", "source", "a.c")
    assert source.stdout == cstar.to_source(tree)


def test_two_headers_with_one_text(files):
    prototype = "extern void f(uint64_t n);"
    files(a_c='#include "x.h"\n#include "y.h"', x_h=prototype, y_h=prototype)
    assert names_and_files(whole(cstar.check_file("a.c"))) == [("f", "x.h"), ("f", "y.h")]


@pytest.mark.parametrize(
    "header",
    [
        "#ifndef L\n#define L\n{}\n#endif",
        "/* a */\n# ifndef L // b\n# define L\n{}\n #endif /* L */\n",
        "// a\n#pragma once\n{}",
        "#include <stdint.h>\n#ifndef L\n#define L\n{}\n#endif",
        "#pragma once\n#ifndef L\n#define L\n{}\n#endif",
    ],
)
def test_an_include_guard_is_passed_over(files, header):
    files(a_c=MAIN, lib_h=header.format(TWICE))
    result = cstar.check_file("a.c")
    assert names_and_files(whole(result)) == [("twice", "lib.h"), ("main", "a.c")]
    assert result.analysis.header_errors == ()
    assert cstar.check_file("lib.h").ok
    assert not cstar.check(header.format(TWICE), filename="lib.c").ok
    (found,) = cstar.check(header.format("void f() { x = 1; }"), filename="lib.h").diagnostics
    assert header.format("void f() { x = 1; }")[found.start] == "x"
    slip = cstar.check(header.format("void f() { return }"), filename="lib.h")
    assert [found.category for found in slip.diagnostics] == ["syntax"]
    assert "Function uint64_t twice" in run("ast", "lib.h", "--format", "tree", "--typed").stdout


def test_a_condition_with_an_else_is_no_guard():
    text = "#ifndef D\n#define D\nuint64_t a;\n#else\nuint64_t b;\n#endif\n"
    assert not cstar.check(text, filename="lib.h").ok


@pytest.mark.parametrize(
    ("header", "place", "cause"),
    [
        (None, "a.c:1:1", "`lib.h` was not found"),
        (f"#ifndef L\n#define M\n{TWICE}#endif\n", "a.c:1:1", "`lib.h` is not in C★"),
        (TWICE.replace("uint64_t", "int"), "a.c:1:1", "`lib.h` is not in C★"),
        (TWICE.replace(";", ""), "a.c:1:1", "`lib.h` is not in C★"),
        ("\x7fELF\0\1\2", "a.c:1:1", "`lib.h` is not in C★"),
        ('\n#include "gone.h"', "lib.h:2:1", "`gone.h` was not found"),
        (TWICE.replace("* n", "* m"), "lib.h:1:41", "`m` is not declared"),
    ],
)
def test_a_header_that_cannot_be_used_is_named(files, header, place, cause):
    files(a_c=MAIN, **({"lib_h": header} if header else {}))
    result = cstar.check_file("a.c")
    with pytest.raises(cstar.CStarError) as caught:
        whole(result)
    (found,) = caught.value.diagnostics
    assert result.analysis.header_errors == (found,)
    assert result.ok and found.place == place and cause in found.message

    done = run("ast", "--typed", "--with-headers", "a.c")
    assert done.returncode == 1 and done.stderr.startswith(f"{found}\n  {found.line} | ")
    assert cstar.from_json(done.stdout).declarations[-1].name == "main"


def test_the_headers_need_an_analysis():
    with pytest.raises(ValueError, match="`analysis`"):
        cstar.to_json(cstar.parse(""), with_headers=True)
