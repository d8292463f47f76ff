"""The stated limits: all works up to them, and beyond them one line says why not."""

import re
import subprocess

import pytest

import cstar
from cstar.ast import Transformer, draw, walk
from cstar.limits import MAX_C_TOKENS, MAX_EXPANSION, MAX_NESTING, ExpansionBudget
from tests.support import command, environment, in_function, run, shape
from tests.support.effort import amount
from tests.support.fix_trials import mended
from tests.support.systems import IS_WINDOWS

# Only a thorough run has the slowest at their whole size.
CHAIN, DEPTH, CASES = amount(300, 5000), amount(64, 256), range(amount(300, 3000))
WITHIN = {
    "brackets": "a = " + "(1 + " * 256 + "a" + ")" * 256 + ";",
    "calls": "a = " + "f(" * 256 + "a" + ", p)" * 256 + ";",
    "prefixes": "a = " + "-(uint64_t) " * 256 + "a;",
    "stars": "a = " + "*((uint64_t*) " * 256 + "p" + ")" * 256 + ";",
    "statements": "if (a < 1) { " * 256 + "a = " + "-(" * 256 + "a" + ")" * 256 + ";" + " }" * 256,
    "operators": "a = a" + " + a" * 5000 + ";",
    "arms": "if (a == 0) a = 1; else " * CHAIN + "a = a" + " * 1" * CHAIN + ";",
    "the limit": "a = " + "f(" * (MAX_NESTING - 1) + "a" + ", p)" * (MAX_NESTING - 1) + ";",
}
# The same sizes, in C that is not C★.
WITHIN_C = {
    "one long condition": "if (a" + " && a < 1" * amount(300, 900) + ") a = 1;",
    "brackets": "a += " + "(!a + " * 256 + "a" + ")" * 256 + ";",
    "indices": "a = " + "p[" * 1000 + "a" + "]" * 1000 + ";",
    "loops": "for (; a < 1; a++) { " * DEPTH + "if (a) break; a--;" + " }" * DEPTH,
    "operators": "a += a" + " + p[1]" * CHAIN + ";",
    "tests": "if (a" + " && a" * amount(300, 1000) + ") a = 1;",
    "choices": "a = " + "a == 1 ? 2 : " * CHAIN + "3;",
    "assignments": "a = " + "*p = " * CHAIN + "3;",
    "arms": "if (a) a++; else " * CHAIN + "a = 1;",
    "cases": "switch (a) { " + "".join(f"case {n}: a++; break; " for n in CASES) + "}",
    "skips": "while (a < 9) { " + "if (a == 1) continue; a++; " * amount(200, 500) + "}",
}
BEYOND = {
    "operators in C": ("a += a" + " && a" * 20_000 + ";", "too-deep"),
    "prefixes in C": ("a = " + "!" * 100_000 + "a;", "too-deep"),
    "declarators": ("uint64_t " + "(" * 100_000 + "b;", "too-deep"),
    "stars": ("uint64_t " + "*" * 30_000 + "b;", "too-deep"),
    "lengths": ("uint64_t b" + "[1]" * 30_000 + ";", "too-deep"),
    "stars in a cast": ("a = (int" + "*" * 30_000 + ") p;", "too-deep"),
    "types": (
        "typedef int T; " + "{ typedef T ***U; typedef U ***T; " * 250 + "}" * 250,
        "too-deep",
    ),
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


def doubling(name, count):
    lines = [f"#define {name}{n + 1}(x) {name}{n}(x) + {name}{n}(x)\n" for n in range(count)]
    return f"#define {name}0(x) x\n" + "".join(lines)


def capped(*arguments, cwd):
    """What the command prints, with 1 GB of memory and a minute of a processor, under POSIX."""

    def cap():
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))
        resource.setrlimit(resource.RLIMIT_CPU, (60, 60))

    options = {"capture_output": True, "encoding": "utf-8", "env": environment()}
    limit = {"timeout": 120} if IS_WINDOWS else {"preexec_fn": cap}
    done = subprocess.run(command(*arguments), cwd=cwd, **limit, **options)
    assert done.returncode == 1, done.stderr[-2000:]
    return re.findall(r"(?m)^a.c:(\d+):.*\[([\w-]+)]$", done.stderr)


@pytest.mark.parametrize("options", [(), ("--fix", "--unsafe-fixes")])
def test_macros_cannot_grow_without_bound(tmp_path, options):
    (tmp_path / "a.c").write_text(doubling("M", 45) + in_function("return M45(a);"))
    assert capped("check", "a.c", *options, cwd=tmp_path) == [
        ("1", "no-directive"),
        ("47", "too-much-c"),
    ]


def test_a_file_and_its_headers_share_one_budget(tmp_path, monkeypatch):
    for number in range(40):
        (tmp_path / f"{number}.h").write_text(doubling("M", 45) + f"int g{number} = M45(1);")
    text = "".join(f'#include "{number}.h"\n' for number in range(40))
    spent, spend = [], ExpansionBudget.spend
    monkeypatch.setattr(ExpansionBudget, "spend", lambda b, n: spent.append(n) or spend(b, n))
    assert cstar.check(text, filename=str(tmp_path / "a.c")).ok
    assert MAX_EXPANSION < sum(spent) < 2 * MAX_EXPANSION


def test_a_long_file_gets_its_first_error_and_the_reason_why_no_more(tmp_path):
    function = "int f{}(int n) {{\n  for (int i = 0; i < n; i++) n += i;\n  return n;\n}}\n"
    text = "uint64_t n;\n" + "".join(map(function.format, range(amount(7_500, 75_000))))
    assert len(text) > amount(500_000, 5_000_000)
    (tmp_path / "a.c").write_text(text)
    assert capped("check", "a.c", cwd=tmp_path) == [("2", "unknown-type"), ("2", "too-much-c")]


def test_a_slip_in_a_long_file_of_the_dialect_is_reported_in_full():
    functions = [f"uint64_t f{n}() {{ return {n}; }}\n" for n in range(MAX_C_TOKENS // 8)]
    functions[5:5] = ["void g() { a = 1 }\n"]
    found = cstar.check("".join(functions)).diagnostics
    assert [one.code for one in found] == ["undeclared-variable", "missing-semicolon"]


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
