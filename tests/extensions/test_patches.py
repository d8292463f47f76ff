"""The patches of examples/extensions, each applied to a copy of the project."""

import subprocess
import sys

import pytest

from tests.support import environment, in_function, needs
from tests.support.effort import thorough_only
from tests.support.patched import PATCHES, apply_patch, changes_of, copy_project

pytestmark = needs("git")

NAMES = sorted(path.stem for path in PATCHES.glob("*.patch"))
LOOP = in_function("for (a = 0; a < 9; a = a + 1) *p = a; return a;")


@pytest.fixture
def copy(tmp_path):
    copy_project(tmp_path)
    return tmp_path


def python(folder, *arguments):
    """What Python prints in a copy, and whether it succeeds."""
    done = subprocess.run(
        [sys.executable, *arguments],
        cwd=folder,
        # pytest-lsp takes a second to load.
        env=environment(PYTHONPATH=str(folder), PYTEST_DISABLE_PLUGIN_AUTOLOAD="1"),
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
    )
    return done.stdout, done.returncode == 0


@pytest.mark.parametrize("name", NAMES)
def test_a_patch_leaves_the_reader_of_c_alone(name):
    files = changes_of(name)
    assert 0 < len(files) <= 10
    assert all(file.startswith("cstar/") and not file.startswith("cstar/c/") for file in files)


@pytest.mark.parametrize("name", [*NAMES, "do"])
def test_a_patch_is_the_whole_change(name, copy):
    apply_patch(copy, name)
    quoting = "tests/syntax/test_quoted_rules.py"
    tests = f"tests/extensions/with_{name}.py", quoting
    output, passed = python(copy, "-m", "pytest", "-n0", "-p", "xdist", *tests)
    assert passed, output
    output, passed = python(
        copy, "-m", "cstar", "grammar", "compare", "cstar/grammar/data/figure1.ebnf"
    )
    assert passed and "No difference" in output, output


@pytest.mark.parametrize(
    ("forgotten", "call", "said"),
    [
        ("semantics/analyzer.py", f"check({LOOP!r})", "unreachable, but got: For("),
        ("ast/unparse.py", f"to_source(cstar.parse({LOOP!r}))", "unreachable, but got: For("),
        ("grammar/data/tp.grammar", "check('void f() { a = }')", "tp.grammar holds SYM_FOR"),
    ],
)
def test_a_forgotten_file_is_loud(forgotten, call, said, copy):
    apply_patch(copy, "for", leave_out=[f"cstar/{forgotten}"])
    output, passed = python(copy, "-c", f"import cstar; cstar.{call}")
    assert not passed and said in output, output


@thorough_only
def test_mypy_names_what_is_forgotten_and_nothing_else(copy):
    pytest.importorskip("mypy")
    forgotten = [
        "cstar/ast/unparse.py",
        "cstar/running/expressions.py",
        "cstar/running/statements.py",
        "cstar/semantics/analyzer.py",
        "cstar/semantics/expressions.py",
    ]
    for name in NAMES:
        apply_patch(copy, name, leave_out=forgotten)
    output, _ = python(copy, "-m", "mypy", "--strict", "cstar")
    errors = [line for line in output.splitlines() if ": error:" in line]
    assert sorted({line.split(":")[0] for line in errors}) == forgotten, output
    assert all("assert_never" in line for line in errors)


def test_a_keyword_that_c_lacks_gets_the_grammars_own_error(copy):
    apply_patch(copy, "for")
    tokens = copy / "cstar" / "syntax" / "tokens.py"
    tokens.write_text(tokens.read_text("utf-8").replace('FOR: "for"', 'FOR: "pour"'), "utf-8")
    text = LOOP.replace("for", "pour").replace("return a;", "return a")
    output, _ = python(copy, "-c", f"import cstar; print(*cstar.check({text!r}).diagnostics)")
    assert output.endswith("expected `;` or an operator, found `}` [unexpected-token]\n")
