"""The fixes: how they read, where they hold back, and that gcc's binary does what it did."""

import random
import re

import pytest

import cstar
from tests.support import accepted, fix_trials, in_function, needs, parses, suites
from tests.support.c_programs import CGenerator
from tests.support.effort import amount, one_in
from tests.support.fix_trials import mended, trial
from tests.support.programs import mutate
from tests.support.suites import BOOK, needs_suite


def fixed(text, *, unsafe=False, dialect="tp"):
    return mended(text, unsafe=unsafe, dialect=dialect).text


CERTAIN = {
    "a = 1": "a = 1;",
    "a++; --a;": "a = a + 1; a = a - 1;",
    "a *= a + 1; a += a - 1;": "a = a * (a + 1); a = a + a - 1;",
    "p[a] += p[p[0]];": "*(p + a) = *(p + a) + *(p + *p);",
    "a = a/p[1];": "a = a / *(p + 1);",
    "if (a) p = **p;": "if (a != 0) p = *(*p);",
    "if ((a < 1)) f('a', +1);": "if (a < 1) f(97 /* 'a' */, 1);",
    "if (!(a < 1)) a = ~a;": "if (a >= 1) a = -a - 1;",
    "a = (a >> 2) + (a & 7) + (a << 1);": "a = (a / 4) + (a % 8) + (a * 2);",
    "a = a * sizeof(uint64_t) + (1 << 4);": "a = a * 8 + 16;",
    "p = “hi”;\xa0\xa0a = a −−1;": 'p = "hi";  a = a  - -1;',
    "uint64_t total; to\u200btal = ‘a’;": "uint64_t total; total = 'a';",
    "if (a < 1) if (a > 2) a = 1; else a = 2;": "if (a < 1) { if (a > 2) a = 1; else a = 2; }",
    "*p++ = a--;": "*p = a; a = a - 1; p = p + 1;",
    "a = *p = 0;": "*p = 0; a = *p;",
    "return a++;": "return a;",
    "if (a > 1 && a < 9) a = 0;": "if (a > 1) if (a < 9) a = 0;",
    "return a < 1 || a > 9;": "if (a < 1) return 1; else if (a > 9) return 1; return 0;",
    "while (1) { if (a < 9) break; a /= 2; }": "while (a >= 9) { a = a / 2; }",
    "while (a-- > 0) f(a, p);": "uint64_t old_a; old_a = a; a = a - 1; "
    "while (old_a > 0) { f(a, p); old_a = a; a = a - 1; }",
    "*p -= f(a, p);": "uint64_t result; result = f(a, p); *p = *p - result;",
    "*p = a; uint64_t b = a, *q = p;": "uint64_t b, *q; *p = a; b = a; q = p;",
    "{ *p = a; uint64_t a = 2; *p = a; }": "{ uint64_t a2; *p = a; a2 = 2; *p = a2; }",
    "p = NULL; a = true;": "p = 0; a = 1;",
    "a /* why */ ++;": "/* why */ a = a + 1;",
    "a = 1;; (a) = 2; (void) f(a, p);": "a = 1; a = 2; f(a, p);",
}


@pytest.mark.parametrize(("before", "after"), CERTAIN.items())
def test_certain_fixes(before, after):
    assert fixed(in_function(before)) == in_function(after)
    assert parses(in_function(after))


@pytest.mark.parametrize(
    "body",
    [
        "if (a = 1) a = 1;",
        "if (1 < a < 9) a = 1;",
        "a == 1;",
        "int b;",
        "const uint64_t b = 1;",
        "uint64_t t[2] = {3, 4}; return *t;",
        "retrun a;",
        "while (a < 1);",
        "a = a++;",
        "a = a\n      a;",
        "a += f(a a, p);",
        "\n  if (a < 1)\n    if (a > 2) a = 1;\n  else a = 2;",
        "a = sizeof(int);",
    ],
)
def test_what_may_change_the_meaning_is_not_certain(body):
    assert fixed(in_function(body)) == in_function(body)


@pytest.mark.parametrize(
    "body",
    [
        "goto end; end: return a;",
        "f(a, &p);",
        "a = 1.5;",
        "a = p->next;",
        "a = a ^ *p;",
        "static uint64_t n;",
        "char s[3];",
        "switch (a) { case 1: while (a < 1) { case 2: a = 1; } }",
    ],
)
def test_what_has_no_rewrite_gets_advice_and_no_edit(body):
    text = in_function(body)
    assert fixed(text, unsafe=True) == text
    assert all(d.notes or d.fixes for d in cstar.check(text).diagnostics if d.severity == "error")


def test_the_files_own_manner_is_kept():
    before = """\
#include <stdio.h>
#define N 3 /* turns */

int main(void)
{
\tint text = 0; // so far
\tfor (int i = 0; i < N; i++)
\t{
\t\tif (i == 1) continue; // not this one

\t\t/* the others */
\t\ttext += i;
\t}
\tif (text) puts("done");
\treturn text;
}
"""
    after = """\
#include <stdio.h>
#include <stdint.h>
/* N */ /* turns */

uint64_t main()
{
\tuint64_t text;
\tuint64_t i;
\tuint64_t* text2;
\ttext = 0; // so far
\ti = 0;
\twhile (i < 3 /* N */)
\t{
\t\tif (i != 1) // not this one

\t\t\t/* the others */
\t\t\ttext = text + i;
\t\ti = i + 1;
\t}
\tif (text != 0)
\t{
\t\ttext2 = "done";
\t\tputs(text2);
\t}
\treturn text;
}
"""
    assert fixed(before, unsafe=True) == after
    assert fixed(before.replace("\n", "\r\n"), unsafe=True) == after.replace("\n", "\r\n")


HARD = [
    "int main() { uint64_t a = 4; switch (a++) return 0; return a; }",
    "int main() { int f(); uint64_t a = f(); { uint64_t f = 3; a += f; } return a; } int f() { return 4; }",
    "uint64_t g; uint64_t up() { return ++g; } int main() { g -= up(); return g; }",
    "uint64_t id(uint64_t n) { return n; } int main() { uint64_t i = 3; i = id(i++); return i; }",
    "int main() { uint64_t a = 1, b = 2; return ((a > b) - (a < b) < 0) + 2 * (-(a < b) > -2); }",
    "int main() { int i = -5; unsigned u = 1; return (i & 1) + (i >> 1) + (i / 2 < u) + !i + ~i; }",
    "int main() { unsigned char c = 255; c++; int n = c += 300; return n + sizeof c; }",
    "int main() { double z = 0, n = z / z; int r = 0; if (!(n < 1)) r++; return r + ((r < 0) - 1 < z); }",
    "int main() { uint64_t n = 0; return 3 < -(n, sizeof(uint64_t)); }",
    "int main() { uint64_t n = 0; return (n ? 0xFFFFFFFF : -1) / 16 % 251 + (sizeof n - 9 > 0); }",
    "int main() { uint64_t s = 0; for (uint64_t i = 0; i < 3; i++) { uint64_t i = 7; s += i; } return s; }",
    "uint64_t n = 4, z = 0; int main() { uint64_t m = n; return m + z; }",
    "#define H 0xe\n#define M -1\nint main() { return H+1-M; }",
    "int main() { int twice(int); return twice(2); } int twice(int n) { return 2 * n; }",
    "int main() { uint64_t t[3] = {1, 2}, i = 0; i = t[i]++; t[t[2]]++; return i + t[0] + *t; }",
    "int main() { uint64_t n = 0; do { n++; if (n < 3) continue; n += 10; } while (n < 2); return n; }",
]


@needs("gcc")
@pytest.mark.parametrize("text", HARD)
def test_certain_fixes_keep_the_result(text):
    done = trial("a.c", "#include <stdint.h>\n" + text, unsafe=False)
    assert (done.is_changed, done.harm) == (True, None)


@needs("gcc")
@pytest.mark.parametrize("seed", range(amount(1, 6)))
def test_generated_programs_become_c_star_with_the_same_result(seed):
    assert fix_trials.generated(seed, has_other_types=False)[2:] == (True, None)
    assert fix_trials.generated(seed, has_other_types=True).harm is None
    assert fix_trials.generated_with_opaque_forms(seed).harm is None


@needs("gcc")
def test_generated_programs_become_selfies_c_star():
    for seed in range(amount(1, 5)):
        text = CGenerator(seed).program()
        new, left, *_ = mended(text, unsafe=True, dialect="selfie")
        assert {found.code for found in left if found.severity == "error"} <= {
            "no-directive",
            "invalid-number",
        }
        assert suites.result_of(new) == suites.result_of(text)


def test_the_code_in_a_help_line_is_c_star():
    helps, programs = set(), amount(8, 25)
    for seed in range(programs):
        for found in cstar.check(CGenerator(seed).program(), max_errors=0).diagnostics:
            texts = [part.message for part in (*found.notes, *found.fixes)]
            helps.update(code for text in texts for code in re.findall(r"^write `(.*?)`", text))
    assert len(helps) > 8 * programs
    shapes = (
        "void f() {{ {} }}",
        "void f() {{ {}; }}",
        "void f() {{ a = {}; }}",
        "void f() {{ if ({}) {{ }} }}",
        "void f({}) {{ }}",
        "void f{} {{ }}",
        "{} a;",
    )
    assert [
        code for code in helps - {"=="} if not any(accepted(shape.format(code)) for shape in shapes)
    ] == []


def test_slips_in_c_never_trouble_the_rewrites():
    rng = random.Random(3)
    for seed in range(amount(3, 25)):
        pieces = re.findall(r"\s*(?:\w+|\S)", CGenerator(seed).program())
        text = "".join(mutate(pieces, rng, [" ;", " {", " }", " (", " )", " x", " int", " else"]))
        before = cstar.check(text, max_errors=0).diagnostics
        left = mended(text, unsafe=True).left
        mistakes = [
            sum(d.category != "subset" and d.severity == "error" for d in f) for f in (before, left)
        ]
        assert mistakes[1] <= mistakes[0]


@needs_suite(BOOK)
def test_the_books_programs_become_c_star():
    paths = filter(fix_trials.is_in_scope, suites.programs(BOOK))
    trials = [*filter(None, map(fix_trials.in_words, paths))]
    assert [one.name for one in trials if one.harm] == []
    assert sum(one.is_cstar for one in trials) >= 0.95 * len(trials)


@needs("gcc")
def test_where_c_leaves_the_order_open_it_is_gccs():
    effects = ["(f() > 0)", "!f()", "(f() && 1)", "(a ? f() : 0)", "(a = f())", "(f(), 2)"]
    operands = ["g", "(g)", "*p", "t[g]", "f()", "(g + 1)", "g * 2", "-g", "(f() + 1)"]
    statements = [
        *(
            f"r = {x} {op} {e};"
            for x in operands
            for op in ("+", "-", "*", "<", "==")
            for e in effects
        ),
        *(
            f"{x} {op} {e};"
            for x in ("g", "t[g]", "t[f()]", "t[f() > 0]")
            for op in ("=", "+=")
            for e in effects
        ),
        *(f"r = h({x}, {e}); r += h({e}, {x});" for x in operands for e in effects),
    ]
    statements = one_in(5, statements)
    text = """#include <stdint.h>
#include <stdio.h>
uint64_t g, r, *p, t[9];
uint64_t f() { g = g + 1; r = r * 3 + g; return g; }
uint64_t h(uint64_t x, uint64_t y) { return 10 * x + y; }
void start() { uint64_t i; g = 1; r = 0; p = &g; for (i = 0; i < 9; i++) t[i] = 7 * i; }
void show(int n) { printf("%d %lu %lu %lu %lu %lu %lu\\n", n, g, r, t[1], t[2], t[3], t[4]); }
int main() {
  uint64_t a;
"""
    text += (
        "".join(f"  a = 1; start(); {one} show({n});\n" for n, one in enumerate(statements)) + "}"
    )
    ((_, before),), ((_, after),) = suites.result_of(text), suites.result_of(fixed(text))
    pairs = zip(statements, before.splitlines(), after.splitlines(), strict=True)
    assert [statement for statement, old, new in pairs if old != new] == []
