"""A certain fix touches nothing that it cannot see through."""

import pytest

from tests.support import ROOT, in_function, needs
from tests.support.fix_trials import mended, trial

SUPPORT = ROOT / "tests" / "support"
START = '#include <assert.h>\n#include <stdint.h>\n#include "opaque.h"\nuint64_t g;\n'


def fixed(text):
    return mended(text, unsafe=False, filename=str(SUPPORT / "a.c")).text


@pytest.mark.parametrize(
    "body",
    [
        "for (; a < 5; a = a + 1) { SKIP_IF(a < 2); }",
        "do { STOP_IF(a < 2); } while (a < 5);",
        "p[NEXT] += 1;",
        "p[NEXT_ENCLOSED] += 1;",
        "a *= A_PLUS_ONE;",
        "a = TWICE(a++);",
        "a = LENGTH(p[0]);",
        "if (a) TWO_TICKS(1);",
        "if (a < 1) if (a < 2) a = 1; else TWO_TICKS(1);",
        "\nREPEAT(3)\n*p = a++;\n",
        "\nREPEAT(3)\na = f(a++, p);\n",
        'static_assert(1 && 2, "yes");',
        "assert(a && p[0]);",
        'asm("nop" : : "r" (p[0]));',
        "a = __builtin_constant_p(a++);",
        "a = __builtin_choose_expr(1, 2, a++);",
        '_Pragma("GCC unroll 2") for (; a < 5; a = a + 1) { }',
        "\n#pragma GCC unroll 2\nfor (; a < 5; a = a + 1) { }",
        "while (a < 5) { a = ({ if (a < 2) continue; 1; }); break; }",
        "a = sizeof(a++, *p) + _Alignof(uint64_t[3]) + TWICE(1);",
        "_Atomic uint64_t b; b++;",
    ],
)
def test_what_is_left_alone(body):
    text = START + in_function(body)
    assert fixed(text).replace("if (a != 0) TWO", "if (a) TWO") == text


def test_a_pinned_value_is_moved_whole():
    before, after = "uint64_t b = NEXT_OF(a++);", "uint64_t b; b = NEXT_OF(a++);"
    start = "#define NEXT_OF(n) ((n) + 1)\n"
    assert fixed(start + in_function(before)) == start + in_function(after)


@needs("gcc")
@pytest.mark.parametrize(
    "body",
    [
        "uint64_t n = 1; uint64_t* p = &n; return *p + LENGTH(n);",
        "uint64_t t[2][3]; t[1][2] = 1; return t[1][2] + LENGTH(t[1][2]);",
    ],
)
def test_an_unsafe_fix_keeps_the_spelling_of_a_macro_s_argument(body):
    text = START + "int main() { " + body + " }"
    assert trial(str(SUPPORT / "a.c"), text, unsafe=True, beside=SUPPORT).harm is None


def test_a_constant_of_a_header_is_an_operand():
    assert fixed(START + in_function("a *= FOUR;")) == START + in_function("a = a * FOUR;")


@pytest.mark.parametrize("body", ["a *= STEP;", "a = p[STEP];", "do { step(); } while (a < 1);"])
def test_with_an_absent_header_any_undeclared_name_may_be_a_macro(body):
    text = '#include "absent.h"\n' + in_function(body)
    assert fixed(text) == text


def test_a_loop_is_lowered_around_a_form_that_is_an_expression():
    before, after = "for (; a < 5; a++) assert(p[a]);", "{ assert(p[a]); a = a + 1; }"
    assert fixed(START + in_function(before)) == START + in_function(f"while (a < 5) {after}")


PROGRAMS = [
    "#define SET a = 5\nint main() { uint64_t a; uint64_t c = SET; return a * 10 + c; }",
    "#define N 10;\nint main() { uint64_t n = 0; n = N - n++; return n; }",
    "#define SAME(n) n\nint main() { uint64_t a = SAME(1), b = a + SAME(2); return b; }",
    'int main() { char (*p)[3] = &"ab"; return (*p)[1]; }',
    "uint64_t n = 5, m; __attribute__((constructor)) void early() { m = n; } int main() { return m; }",
    "uint64_t n = 3; int main() { uint64_t t[n]; return sizeof t; }",
    "#define N 12\nint main() { return LENGTH(N); }",
    "#define value 2\n#define x y\nint main() { uint64_t y = 1; BUMP_X; return y; }",
    "uint64_t one() { return 1; } int main() { void* q = 0; return (uint64_t) (q + one() + (one() > 0) * 8); }",
    "int main() { uint64_t x = 1; { g = x; uint64_t x = 5; BUMP_X; g += x; } return g + x; }",
    "int main() { uint64_t b = 1; { g = b; uint64_t b = 5; g += LENGTH((1) + b); } return g; }",
]


@needs("gcc")
@pytest.mark.parametrize("text", PROGRAMS)
def test_the_result_stays(text):
    assert trial(str(SUPPORT / "a.c"), START + text, unsafe=False, beside=SUPPORT).harm is None
