"""What the tests and the benchmarks share."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import cstar
from cstar import ast
from tests.support.systems import IS_WINDOWS, posix_only

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = sorted((ROOT / "examples").glob("*.c"))
STARC = os.environ.get("CSTAR_STARC")  # a binary of selfie

# Newer compilers refuse by default what C★ cannot avoid, such as a string in a `uint64_t*`.
GCC_LENIENT = [
    "-std=c11",
    "-w",
    "-Wno-incompatible-pointer-types",
    "-Wno-int-conversion",
    "-Wno-return-mismatch",
    "-Wno-implicit-function-declaration",
]


def cases(name):
    """The rows of a table in tests/cases. Their verdicts are model-labelled."""
    lines = (ROOT / "tests" / "cases" / name).read_text("utf-8").splitlines()
    return [tuple(line.split("\t")) for line in lines[1:]]


def needs(program):
    """Skip a test when an outside program is absent. In CI, which installs them, let it fail."""
    if program == "gcc" and IS_WINDOWS:
        return posix_only("the judge is the gcc of Linux, with its C library and its sanitizers")
    absent = shutil.which(program) is None and not os.environ.get("CI")
    return pytest.mark.skipif(absent, reason=f"{program} is not installed")


def built_by_gcc(path, folder):
    """The binary that gcc makes of a C★ file."""
    subprocess.run(["gcc", *GCC_LENIENT, path, "-o", folder / "binary"], check=True)
    return folder / "binary"


def selfie_root():
    """The checkout of selfie that CSTAR_SELFIE names, or None."""
    return Path(os.environ["CSTAR_SELFIE"]) if os.environ.get("CSTAR_SELFIE") else None


needs_selfie = pytest.mark.skipif(
    selfie_root() is None,
    reason="CSTAR_SELFIE does not name a checkout of cksystemsteaching/selfie",
)


def command(*arguments):
    return [sys.executable, "-m", "cstar", *map(str, arguments)]


def environment(**extra):
    inherited = {k: v for k, v in os.environ.items() if k not in ("CSTAR_DIALECT", "NO_COLOR")}
    return {**inherited, "PYTHONPATH": str(ROOT), "PYTHONIOENCODING": "utf-8", **extra}


def run(*arguments, stdin="", cwd=None, **variables):
    """Run the command in a process of its own."""
    done = subprocess.run(
        command(*arguments),
        input=stdin,
        capture_output=True,
        encoding="utf-8",
        cwd=cwd,
        env=environment(**variables),
        timeout=120,
    )
    assert "Traceback" not in done.stderr, done.stderr
    return done


def shape(node):
    """A tree without its positions, in a form that `==` compares."""
    return cstar.to_json(node, positions=False)


def in_function(body):
    return f"uint64_t f(uint64_t a, uint64_t *p) {{ {body} }}"


class Fold(ast.Transformer):
    """A first optimization pass: it works out the sums of two numbers."""

    def visit_Binary(self, node):
        match node := self.generic_visit(node):
            case ast.Binary("+", ast.Integer(a), ast.Integer(b)):
                return ast.Integer(value=a + b)
        return node


def parses(text, dialect="tp"):
    try:
        cstar.parse(text, dialect=dialect)
    except cstar.CStarError:
        return False
    return True
