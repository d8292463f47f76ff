"""The commands, run as a user runs them."""

import json
import subprocess

import pytest

import cstar
from tests.support import EXAMPLES, in_function, needs, run

GOOD, BAD = "uint64_t a;\n", "uint64_t a b;\n"


def test_version():
    assert run("--version").stdout == f"cstar {cstar.__version__}\n"


def test_a_valid_file_passes_in_silence():
    done = run("check", "--syntax-only", "-", stdin=GOOD)
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")


def test_an_error_has_its_place_line_and_caret():
    done = run("check", "-", stdin="uint64_t a;\nuint64_t 42;\n")
    assert (done.returncode, done.stdout) == (1, "")
    assert done.stderr.splitlines()[:3] == [
        "<stdin>:2:10: error: expected `*` or a name, found `42` [unexpected-token]",
        "  2 | uint64_t 42;",
        "    |          ^~",
    ]


def test_json_is_one_array_for_all_files(tmp_path):
    for name, text in [("a.c", BAD), ("b.c", GOOD), ("c.c", BAD)]:
        (tmp_path / name).write_text(text)
    done = run("check", "--format", "json", "a.c", "b.c", "c.c", cwd=tmp_path)
    first, second = json.loads(done.stdout)
    assert (done.returncode, first["file"], second["file"]) == (1, "a.c", "c.c")
    assert (
        list(first)
        == "file line column end_line end_column severity code message notes fixes category".split()
    )


def test_the_dialect_comes_from_the_flag_or_the_environment():
    assert run("check", "-", stdin="int a;").returncode == 1
    assert run("check", "-", stdin="int a;", CSTAR_DIALECT="selfie").returncode == 0
    assert (
        run("check", "--dialect", "tp", "-", stdin="int a;", CSTAR_DIALECT="selfie").returncode == 1
    )


@pytest.mark.parametrize(
    "arguments", [["check"], ["check", "--dialect", "x", "-"], ["ast", "absent.c"]]
)
def test_wrong_use_exits_with_2(arguments):
    done = run(*arguments)
    assert done.returncode == 2
    assert done.stderr


def test_ast_formats(tmp_path):
    assert cstar.from_json(run("ast", "-", stdin=GOOD).stdout) == cstar.parse(GOOD)
    assert '"line"' not in run("ast", "-", "--no-positions", stdin=GOOD).stdout
    assert (
        run("ast", "-", "--format", "tree", stdin=GOOD).stdout
        == "Program tp @1:1\n└─ VarDecl uint64_t a @1:1\n"
    )
    run("ast", "-", "--format", "source", "-o", tmp_path / "out.c", stdin="uint64_t   a ;")
    assert (tmp_path / "out.c").read_text() == GOOD


def test_the_output_never_replaces_the_input(tmp_path):
    (tmp_path / "a.c").write_text(GOOD)
    assert run("ast", "a.c", "-o", "./a.c", cwd=tmp_path).returncode == 2
    assert (tmp_path / "a.c").read_text() == GOOD


@needs("dot")
def test_a_string_stays_text_in_a_graph():
    literal = r'"<b>&lt; \" \n\\"'
    graph = run(
        "ast", "-", "--format", "dot", "--no-positions", stdin=in_function(f"p = {literal};")
    )
    drawn = subprocess.run(
        ["dot", "-Tjson"], input=graph.stdout, capture_output=True, text=True, check=True
    )
    labels = [
        step.get("text") for node in json.loads(drawn.stdout)["objects"] for step in node["_ldraw_"]
    ]
    assert f"String {literal}" in labels


def test_tokens():
    assert (
        run("tokens", "-", stdin="a <=").stdout.split()
        == "1:1 SYM_IDENTIFIER a 1:3 SYM_LEQ <= 1:5 SYM_EOF".split()
    )
    found = json.loads(run("tokens", "--format", "json", EXAMPLES[0]).stdout)
    assert found == [token._asdict() for token in cstar.tokenize(EXAMPLES[0].read_text("utf-8"))]
