"""The worked stages."""

import ast as python
import random
import subprocess
import sys
from fractions import Fraction

import pytest

import cstar
from cstar import ast
from examples.stages import call_graph, expressions
from tests.support import EXAMPLES, GCC_LENIENT, ROOT, environment, needs

STAGES = ROOT / "examples" / "stages"
E = cstar.parse_expression


def interpret(path):
    return subprocess.run(
        [sys.executable, STAGES / "interpreter.py", path], capture_output=True, env=environment()
    )


def assert_runs_as_gccs_binary(path, folder):
    subprocess.run(["gcc", *GCC_LENIENT, path, "-o", folder / "binary"], check=True)
    theirs, ours = subprocess.run([folder / "binary"], capture_output=True), interpret(path)
    assert (ours.stdout, ours.returncode, ours.stderr) == (theirs.stdout, theirs.returncode, b"")


@needs("gcc")
@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.name)
def test_the_interpreter_on_the_examples(path, tmp_path):
    assert_runs_as_gccs_binary(path, tmp_path)


@needs("gcc")
def test_the_interpreter_on_formats_pointers_and_wrap_around(tmp_path):
    (tmp_path / "a.c").write_text(
        r"""#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
uint64_t main() {
  uint64_t *f, *p, n;
  n = 0; n = n - 3; f = "%ld|%5lu|%-4d|%02x|%c|%%|%s\n"; p = "é\xff";
  printf(f, n, n * n, n, n % 16, 65, p);
  p = malloc(24); *(2 + p) = 7; { uint64_t n; n = 1; *p = n; }
  exit(*(p + 2) + (p + 2 - p) + *p + n + 256);
}""",
        "utf-8",
    )
    assert_runs_as_gccs_binary(tmp_path / "a.c", tmp_path)


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("uint64_t *p; p = 0; return *p;", b"no word at address 0"),
        ("uint64_t n; n = 0; return 1 / n;", b"division by zero"),
        ("return main();", b"recursion"),
        ("return n;", b"not declared"),
    ],
)
def test_the_interpreter_names_a_fault(tmp_path, body, cause):
    (tmp_path / "a.c").write_text(f"uint64_t main() {{ {body} }}")
    done = interpret(tmp_path / "a.c")
    assert (done.returncode, cause in done.stderr, b"Traceback" in done.stderr) == (1, True, False)


def test_the_three_notations():
    node = E("(x + (y * z))")
    printed = [
        write(node) for write in (expressions.prefix, expressions.postfix, expressions.infix)
    ]
    assert printed == ["(+ x (* y z))", "x y z * +", "x + y * z"]


@pytest.mark.parametrize(
    ("text", "simpler"),
    [
        ("0 + x * 1", "x"),
        ("1 * (x + 0 * y)", "x"),
        ("0 * f(x)", "0 * f(x)"),
        ("f(x + 0) * 0 + 0", "f(x) * 0"),
        ("0 - x", "0 - x"),
    ],
)
def test_simplification(text, simpler):
    assert cstar.to_source(expressions.simplify(E(text))) == simpler


def test_values_and_derivatives_agree_with_pythons_arithmetic():
    rng = random.Random(1)

    def make(depth):
        return (
            f"({make(depth - 1)} {rng.choice('+-*')} -{make(depth - 1)})"
            if depth
            else rng.choice("xxy012")
        )

    for _ in range(100):
        text, step = make(3), Fraction(1, 10**30)
        here, further = (eval(text, {"x": x, "y": 5}) for x in (3, 3 + step))
        assert expressions.evaluate(expressions.simplify(E(text)), {"x": 3, "y": 5}) == here
        slope = expressions.evaluate(expressions.derivative(E(text), "x"), {"x": 3, "y": 5})
        assert slope == round((further - here) / step)
    assert (
        cstar.to_source(expressions.simplify(expressions.derivative(E("x / y"), "x")))
        == "y / (y * y)"
    )


@pytest.mark.parametrize(
    ("text", "column"),
    [("", 1), ("a +", 4), ("a b", 3), ("a < b", 3), ("09", 1), ("(" * 9999, 1201)],
)
def test_a_bad_expression(text, column):
    with pytest.raises(cstar.CStarError) as caught:
        E(text)
    assert caught.value.diagnostics[0].column == column


def test_the_call_graph():
    graph = call_graph.call_graph(cstar.parse_file(ROOT / "examples" / "hanoi.c"))
    assert graph == {"move": ["move", "printf"], "main": ["move"]}
    assert '"printf" [style=dashed];\n  "move" -> "move";' in call_graph.as_dot(graph)


@pytest.mark.parametrize("path", sorted(STAGES.glob("*.py")), ids=lambda path: path.name)
def test_a_stage_uses_only_the_public_api(path):
    modules = {"cstar": cstar, "ast": ast, "cstar.ast": ast, "cstar.semantics": cstar.semantics}
    for node in python.walk(python.parse(path.read_text("utf-8"))):
        if isinstance(node, python.ImportFrom) and node.module.startswith("cstar"):
            assert {alias.name for alias in node.names} <= set(modules[node.module].__all__)
        if isinstance(node, python.Attribute) and getattr(node.value, "id", None) in modules:
            assert node.attr in modules[node.value.id].__all__
