"""Dialect selfie against starc itself, if CSTAR_STARC names a binary of selfie."""

import subprocess

import pytest

import cstar
from tests.support import STARC

needs_starc = pytest.mark.skipif(not STARC, reason="CSTAR_STARC does not name a binary of selfie")


def main(body):
    return f"uint64_t main() {{ uint64_t x; x = 1; {body} return 0; }}"


def variadic(body):
    return f"uint64_t* g; void v(uint64_t n, ...) {{ uint64_t* a; {body} }} {main('v(1, 2);')}"


# Whether it compiles, and a program.
VERDICTS = [
    *(
        (is_built_ins, f"uint64_t {name}() {{ return 0; }} {main(f'{name}({arguments});')}")
        for name, own in [
            ("read", "0, 0, 0"),
            ("write", "1, 0, 0"),
            ("open", "0, 0, 0"),
            ("malloc", "8"),
            ("exit", "0"),
        ]
        for is_built_ins, arguments in [(True, own), (False, "")]
    ),
    (False, "uint64_t open(char* f, uint64_t m, ...); " + main("open(0, 0);")),
    (True, "void f(uint64_t a); void f() { } " + main("f(1);")),
    (False, "void f(uint64_t a); void f() { } " + main("f();")),
    (True, "void f(uint64_t a, ...); void f(uint64_t a) { } " + main("f(1, 2);")),
    (False, "void f(); void f(uint64_t a); void f(uint64_t a) { } " + main("f(1);")),
    (True, variadic("var_start(a); n = var_arg(a); var_end(a);")),
    (False, variadic("var_start(a); n = var_arg(a + 1);")),
    (False, variadic("var_start(g);")),
    (False, variadic("n = var_arg(g);")),
    (True, variadic("var_end(g);")),
    (False, main("var_start(x);")),
    (False, main("var_end(x);")),
    (True, main("x = var_arg(x);")),
    (False, main("__LINE__ = 1;")),
    (False, main("__func__ = 1;")),
    (True, main("x = __LINE__;")),
]
# The rows of the manual: cstar takes these, and starc cannot.
BEYOND_STARC = [
    main("x = 1+x*(2+x*(3+x*(4+x*5)));"),
    "\ufeff" + main(""),
    main("\f"),
    f"uint64_t {'a' * 65}; {main('')}",
    main(f'x = (uint64_t) "{"a" * 129}";'),
    main("x = -9223372036854775809;"),
]


def compiles(text, folder):
    (folder / "a.c").write_text(text, "utf-8")
    done = subprocess.run([STARC, "-c", folder / "a.c"], capture_output=True, timeout=60)
    return done.returncode == 0 and b"syntax error" not in done.stdout


@pytest.mark.parametrize(("verdict", "text"), [*VERDICTS, *((True, t) for t in BEYOND_STARC)])
def test_our_verdict(verdict, text):
    assert cstar.check(text, dialect="selfie").ok == verdict


@needs_starc
@pytest.mark.parametrize(("verdict", "text"), [*VERDICTS, *((False, t) for t in BEYOND_STARC)])
def test_starcs_verdict(verdict, text, tmp_path):
    assert compiles(text, tmp_path) == verdict


def test_a_programs_own_malloc_is_ignored():
    result = cstar.check("uint64_t* malloc(uint64_t n) { return malloc(n); }", dialect="selfie")
    assert [found.code for found in result.diagnostics] == ["redefined-function"]
    assert not result.analysis.functions["malloc"].is_defined
