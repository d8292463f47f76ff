"""What the tests and the benchmarks share."""

import io
import os
import shutil
import subprocess
import sys
from contextlib import chdir
from pathlib import Path
from unittest import mock

import pytest

import cstar
from cstar import __main__, ast, language
from cstar.lab.testing import running
from cstar.syntax.dialects import DIALECTS
from tests.support.effort import IS_THOROUGH
from tests.support.systems import IS_WINDOWS, posix_only

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = sorted((ROOT / "examples").glob("*.c"))
STARC = os.environ.get("CSTAR_STARC")  # a binary of selfie
USER_SETTINGS = ("CSTAR_DIALECT", "CSTAR_LANG", "NO_COLOR")  # which no test inherits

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
    inherited = {k: v for k, v in os.environ.items() if k not in USER_SETTINGS}
    return {**inherited, "PYTHONPATH": str(ROOT), "PYTHONIOENCODING": "utf-8", **extra}


def run(*arguments, stdin="", cwd=None, **variables):
    """Run the command. To start Python takes longer than most commands, so a call will do.

    It has a process of its own in a thorough run, and with variables, which Python itself may read.
    """
    if IS_THOROUGH or variables:
        return run_in_a_process(*arguments, stdin=stdin, cwd=cwd, **variables)
    return _call_main(arguments, stdin, cwd)


def run_in_a_process(*arguments, stdin="", cwd=None, **variables):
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


def _call_main(arguments, stdin, cwd):
    """Run the command in this process, and leave the process as it was."""
    words, status, spoken = ["cstar", *map(str, arguments)], 0, language.current()
    streams = {
        name: io.TextIOWrapper(io.BytesIO(text.encode()), "utf-8")
        for name, text in (("stdin", stdin), ("stdout", ""), ("stderr", ""))
    }
    with (
        chdir(cwd or "."),
        mock.patch.dict(os.environ, environment(), clear=True),
        mock.patch.multiple(sys, argv=words, **streams),
        mock.patch.object(__main__, "gc"),
        mock.patch.object(running.system, "prepare_process"),  # which takes over two signals
    ):
        try:
            __main__.main()
        except SystemExit as stop:
            status = stop.code or 0
        finally:
            language.use(spoken)
    for stream in streams.values():
        stream.seek(0)
    output, errors = streams["stdout"].read(), streams["stderr"].read()
    return subprocess.CompletedProcess(words, status, output, errors)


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


def accepted(text, dialect="tp"):
    """`parses`, for texts by the thousand. Only a thorough run works out a refused one's errors."""
    return parses(text, dialect) if IS_THOROUGH else DIALECTS[dialect].refusal(text) is None
