"""The worked stages."""

import ast as python
import random
import re
import subprocess
import sys
from fractions import Fraction

import pytest

import cstar
from cstar import ast
from examples.stages import call_graph, expressions, interpreter, riscv
from tests.support import EXAMPLES, ROOT, built_by_gcc, environment, needs

STAGES = ROOT / "examples" / "stages"
E = cstar.parse_expression


def stage(name, *arguments):
    command = [sys.executable, STAGES / f"{name}.py", *arguments]
    return subprocess.run(command, capture_output=True, env=environment())


def refusal(name, *arguments):
    done = stage(name, *arguments)
    assert done.returncode in (1, 2)
    assert b"Traceback" not in done.stderr
    return done.stderr.decode()


def assert_runs_as_gccs_binary(path, folder):
    binary = built_by_gcc(path, folder)
    theirs = subprocess.run([binary], capture_output=True)
    ours = stage("interpreter", path)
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


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Writes files in a new current folder. A stage's `main` may raise the limit of recursion."""
    monkeypatch.chdir(tmp_path)
    limit = sys.getrecursionlimit()

    def write(name, text, encoding="utf-8"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text, encoding)

    yield write
    sys.setrecursionlimit(limit)


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("uint64_t *p; p = 0; return *p;", "there is no word at address 0"),
        ("uint64_t n; n = 0; if (n == 0) { return 1 / n; }", "division by zero"),
        ("return f();", "too deep a recursion, in a call of `f`"),
        ("return EOF;", "`EOF` is not a variable that the program defines"),
        ("elsewhere = 1;", "`elsewhere` is not a variable that the program defines"),
        ("return getchar();", "the program does not define `getchar`"),
        ('uint64_t *s; s = "%p"; printf(s, s);', "this interpreter's printf has no '%p'"),
        ("uint64_t *s; s = malloc(1); *s = -1; printf(s);", "the string at address 40 has no end"),
    ],
)
def test_the_interpreter_names_a_fault_and_its_place(write, body, cause):
    write("f.h", f"#include <stdio.h>\nextern uint64_t elsewhere;\nuint64_t f() {{\n{body} }}")
    write("a.c", '#include "f.h"\nuint64_t main() { return f(); }')
    with pytest.raises(interpreter.RunError, match=re.escape(f"f.h:4: error: {cause}")):
        interpreter.main("a.c")


@pytest.mark.parametrize(
    ("module", "dialect", "text", "message"),
    [
        (interpreter, "selfie", "return __LINE__;", "a.c:2: error: .* built-in `__LINE__`"),
        (interpreter, "selfie", "zalloc(8);", "a.c:2: error: .* `zalloc`, and this interpreter"),
        (riscv, "selfie", "hypster_switch(0, 0);", "a.c:2:1: error: the built-in `hypster_switch`"),
        (riscv, "tp", "return EOF;", "a.c:3:8: error: `EOF` is not a variable"),
    ],
)
def test_a_stage_names_what_it_lacks(write, module, dialect, text, message):
    includes = "#include <stdio.h>\n" if dialect == "tp" else ""
    write("a.c", f"{includes}uint64_t main() {{\n{text} }}")
    with pytest.raises((interpreter.RunError, riscv.CompileError), match=message):
        module.main("a.c", dialect)


@pytest.mark.parametrize("module", [interpreter, riscv])
@pytest.mark.parametrize(
    ("text", "prelude", "message"),
    [
        ("uint64_t main() { return n; }", [], "a.c:1:26: error: `n` is not declared"),
        ("extern uint64_t main();", [], "a.c: error: the program does not define `main`"),
        ("", ["other.c"], "a.c: error: the program does not define `main`"),
        ("\0\0\0\1\2\3", [], r"a.c: error: .*\[binary-file\]"),
    ],
)
def test_a_program_that_is_refused_whole(write, module, text, prelude, message):
    write("other.c", "uint64_t main() { return 0; }")
    write("a.c", text)
    with pytest.raises((ValueError, interpreter.RunError), match=message):
        module.main("a.c", "tp", prelude)


@pytest.mark.parametrize("module", [interpreter, riscv])
def test_a_header_in_c_is_named_and_the_stage_goes_on(write, module, capsys):
    write("lib/c.h", "int f(int n);")
    write("outer.h", "#pragma once\n#include <c.h>")
    write("a.c", '#include "outer.h"\nuint64_t main() { return 0; }')
    module.main("a.c", "tp", [], ["lib"])
    assert capsys.readouterr().err.startswith("outer.h:2:1: warning: the header `c.h` is not in C★")


@pytest.mark.parametrize("encoding", ["cp1252", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    ("module", "expected"),
    [(interpreter, b"42"), (riscv, b"cstar.function.twice:"), (call_graph, b'"twice" -> "sum";')],
)
def test_encodings_and_preludes(write, capsysbinary, module, expected, encoding):
    write("sum.c", "uint64_t sum(uint64_t a, uint64_t b) { return a + b; } // é", encoding)
    write("twice.c", "uint64_t twice(uint64_t n) { return sum(n, n); } void main() { unused(); }")
    write("a.c", '// déjà\nvoid main() { uint64_t *s; s = "%d"; printf(s, twice(21)); }', encoding)
    module.main("a.c", prelude=["sum.c", "twice.c"])
    output = capsysbinary.readouterr().out
    assert expected in output
    assert b"unused" not in output


@pytest.mark.parametrize(("name", "status"), [("interpreter", 7), ("riscv", 0), ("call_graph", 0)])
def test_the_command_lines(write, name, status):
    write("seven.c", "int seven() { return 7; }")
    write("a.c", "int main() { return seven(); }")
    done = stage(name, "a.c", "--prelude", "seven.c", "selfie")
    assert (done.returncode, done.stderr) == (status, b"")
    assert "unrecognized arguments: --fast" in refusal(name, "a.c", "--fast")
    assert "absent.c" in refusal(name, "absent.c")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["1 + *p"], "column 5: `*p` is a Deref"),
        (["x + y", "x=1"], "column 5: `y` has no value"),
        (["2 + 1 / x", "x=0"], "column 5: `1 / x` divides by zero"),
        (["x", "x=two"], "'x=two' does not give a value"),
    ],
)
def test_the_exercises_name_what_they_refuse(arguments, message):
    assert message in refusal("expressions", *arguments)


def test_the_three_notations():
    node = E("(x + (y * z))")
    printed = [expressions.prefix(node), expressions.postfix(node), expressions.infix(node)]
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


@pytest.mark.parametrize("dialect", [["selfie"], ["--dialect", "selfie"]])
def test_the_dialect_and_the_arguments_of_main(write, dialect):
    write("a.c", "int main(int n, char** v) { if (*v) return n + 6 + *(v + 1); }")
    words = [sys.executable, STAGES / "interpreter.py", "a.c", *dialect]
    assert subprocess.run(words, env=environment()).returncode == 7
