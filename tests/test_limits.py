"""The stated limits: all works up to them, and beyond them one line says why not."""

import pytest

import cstar
from cstar.ast import Transformer, draw, walk
from cstar.limits import MAX_NESTING
from tests.benchmarks.fixes import mended
from tests.support import in_function, run, shape

WITHIN = {
    "brackets": "a = " + "(1 + " * 256 + "a" + ")" * 256 + ";",
    "calls": "a = " + "f(" * 256 + "a" + ", p)" * 256 + ";",
    "prefixes": "a = " + "-(uint64_t) " * 256 + "a;",
    "stars": "a = " + "*((uint64_t*) " * 256 + "p" + ")" * 256 + ";",
    "statements": "if (a < 1) { " * 256 + "a = " + "-(" * 256 + "a" + ")" * 256 + ";" + " }" * 256,
    "operators": "a = a" + " + a" * 5000 + ";",
    "arms": "if (a == 0) a = 1; else " * 5000 + "a = a" + " * 1" * 5000 + ";",
    "the limit": "a = " + "f(" * (MAX_NESTING - 1) + "a" + ", p)" * (MAX_NESTING - 1) + ";",
}
# The same sizes, in C that is not C★.
WITHIN_C = {
    "one long condition": "if (a" + " && a < 1" * 900 + ") a = 1;",
    "brackets": "a += " + "(!a + " * 256 + "a" + ")" * 256 + ";",
    "indices": "a = " + "p[" * 1000 + "a" + "]" * 1000 + ";",
    "loops": "for (; a < 1; a++) { " * 256 + "if (a) break; a--;" + " }" * 256,
    "operators": "a += a" + " + p[1]" * 5000 + ";",
    "tests": "if (a" + " && a" * 1000 + ") a = 1;",
    "choices": "a = " + "a == 1 ? 2 : " * 5000 + "3;",
    "assignments": "a = " + "*p = " * 5000 + "3;",
    "arms": "if (a) a++; else " * 5000 + "a = 1;",
    "cases": "switch (a) { " + "".join(f"case {n}: a++; break; " for n in range(3000)) + "}",
    "skips": "while (a < 9) { " + "if (a == 1) continue; a++; " * 500 + "}",
}
BEYOND = {
    "operators in C": ("a += a" + " && a" * 20_000 + ";", "too-deep"),
    "prefixes in C": ("a = " + "!" * 100_000 + "a;", "too-deep"),
    "declarators": ("uint64_t " + "(" * 100_000 + "b;", "too-deep"),
    "one more": ("a = " + "(" * MAX_NESTING + "a" + ")" * MAX_NESTING + ";", "too-deep"),
    "brackets": ("a = " + "(" * 100_000, "too-deep"),
    "blocks": ("{" * 100_000, "too-deep"),
    "after an error": ("a++; " + "while (a < 1) {" * 100_000, "too-deep"),
    "prefixes": ("a = " + "- " * 100_000 + "a;", "too-deep"),
    "operators": ("a = a" + " + a" * 20_000 + ";", "too-deep"),
    "digits": ("a = " + "9" * 100_000 + ";", "number-too-long"),
}


class Renamer(Transformer):
    def visit_Name(self, node):
        return node.model_copy(update={"name": node.name.replace("a", "b")})


@pytest.mark.parametrize("body", WITHIN.values(), ids=WITHIN)
def test_within_the_limits(body):
    text = in_function(body + " return a;")
    tree = cstar.parse(text)
    result = cstar.check(text)
    assert result.diagnostics == ()
    assert cstar.to_json(result.program, analysis=result.analysis).count("value_type") > 256
    assert shape(Renamer().visit(tree)) == shape(tree).replace(
        '"Name", "name": "a"', '"Name", "name": "b"'
    )
    assert cstar.from_json(cstar.to_json(tree, indent=True)) == tree
    assert shape(cstar.parse(cstar.to_source(tree))) == shape(tree)
    size = sum(1 for _ in walk(tree))
    for picture in (repr(tree), draw.as_text(tree, lambda _: ""), draw.as_dot(tree, lambda _: "")):
        assert size < len(picture) < 200 * size


@pytest.mark.parametrize("body", WITHIN_C.values(), ids=WITHIN_C)
def test_c_within_the_limits_is_read_and_rewritten(body):
    text = in_function(body + " return a;")
    assert {found.category for found in cstar.check(text).diagnostics} == {"subset"}
    assert cstar.check(mended(text, unsafe=False).text).ok


def test_macros_cannot_grow_without_bound():
    macros = "".join(f"#define M{n + 1}(x) M{n}(x) + M{n}(x)\n" for n in range(45))
    text = f"#define M0(x) x\n{macros}" + in_function("return M45(a);")
    assert cstar.check(text).diagnostics[0].code == "no-directive"


@pytest.mark.parametrize(("body", "code"), BEYOND.values(), ids=BEYOND)
def test_beyond_the_limits(body, code):
    done = run("check", "-", stdin=in_function(body))
    assert done.returncode == 1
    (line,) = done.stderr.splitlines()
    assert line.endswith(f"[{code}]")
    assert len(line) < 200


@pytest.mark.parametrize(
    "piece",
    ["/* ", '"\\', "'\\", "“", "#include <", "#include /*", "\\", "@", "}", "int ", "a[", ";"],
)
def test_repeated_junk_gets_at_most_twenty_errors(piece):
    result = cstar.check(piece * 100_000)
    assert 1 <= len(result.diagnostics) <= 20
