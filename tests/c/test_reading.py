"""C is read as C: what is right gets only `subset` errors, and what is wrong is still found."""

import random

import pytest

import cstar
from cstar.c.recovery.grammars import grammar_of_c
from cstar.c.syntax import tokens
from cstar.c.syntax.parser import parse_file
from cstar.grammar import check as check_grammar
from cstar.grammar.analysis import sampling
from cstar.source import Source
from tests.support import gcc_verdicts, in_function, needs, suites
from tests.support.c_programs import OTHER_TYPES, CGenerator
from tests.support.effort import amount
from tests.support.suites import BOOK, TESTSUITE, gcc_errors, needs_suite

RIGHT = [
    "typedef struct node { int v; struct node *next; } Node; int f(Node *n) { return n->next->v; }",
    "typedef int T; int f(int T) { return T * 2; } T g(void) { T T2 = 1; { int T = 2; return T; } }",
    "typedef unsigned long uint64_t; uint64_t n = 1;",
    "enum color { RED, GREEN = 3, }; int f(void) { enum { A = GREEN } e = A; return e + RED; }",
    "int (*pick(int n))(int); int f(int (*g)(int), int m[][3]) { return (*g)(m[0][1]) + pick(1)(2); }",
    "struct p { int x : 3, y; } a[2] = { [0] = { .x = 1 }, { 2, 3 } }; int n = sizeof a;",
    "int f(char **v) { again: if (**v == 'a' || v[0][1]) goto again; return v[1] ? 1 : 0; }",
    "int f(int n) { int g(int); extern int m; extern int m; static int k; return g(m) + k + n; }",
    "int f(int n) { switch (n) { case 1: case 'a': int m; default: ; } return n; }",
    "void g(void); void f(int n) { n ? g() : (void) 0; (void) g(); g(), g(); }",
    "const n = 3; main() { return gcd(n, 2); } gcd(a, b) { return a; }",
    "int f(int, int n) { return n; }",
    "int g(); int f(void) { return g(1, 2) + h(); } int h(void) { return 1; }",
    "int f(int n) { int g(int m) { return m + n; } return g(1); }",
    '#include <inttypes.h>\n#include <stdio.h>\nvoid f(uint64_t n) { printf("%" PRIu64 "\\n", n); }',
    "#include <stdarg.h>\nint f(int n, ...) { va_list l; va_start(l, n); return va_arg(l, int); }",
    "#include <stdbool.h>\n#include <stddef.h>\nbool f(size_t n) { return (size_t) n > 0 && true; }",
    "#define EACH(i, n) for (int i = 0; i < n; i++)\n#define ll long long\n"
    "ll f(void) { ll s = 0; EACH(k, 3) s += k; return s; }",
    "#define CAT(a, b) a##b\n#define X(a, b) CAT(a, b)\n#define P n\nint n1; int f(void) { return X(P, 1); }",
    "#if 0\nthis isn't C\n#elif defined(A) || 1 + 1 == 2\nint n = 1;\n#else\nint n = 2;\n#endif",
    "int n __attribute__((unused)); double d = 1.5e3f, e = 0x1p3; long l = 1UL + 0b11 + 'ab' + L'a';",
    "int f(void) { return _Generic(1, int: 2) + ({ int m = 1; m; }) + (int[]) {1, 2}[0]; }",
    '#include <assert.h>\nstatic_assert(1, "yes"); struct p { int x; static_assert(2 > 1, ""); };',
    "#include <complex.h>\ndouble _Complex a = 1.0i; double complex b = 2 * I; int f(void) { return __real__ a; }",
    "int f(int n) { typeof(n) m = n ?: 1; __auto_type k = m; switch (k) { case 1 ... 9: return 1; } return 0; }",
    'int g(int) asm("h"); int f(int n) { asm volatile ("" : "+r" (n) : : "memory"); __asm__("nop"); return n; }',
    "int t[9] = { [0 ... 3] = 1 }; __thread int n; __const int c = __alignof__(long); _Atomic(int) a;",
    "int f(int n) { __label__ a; void *p = &&a; goto *p; a: return __extension__ ({ n; }); }",
    "#include <stdalign.h>\n#include <stdnoreturn.h>\nalignas(16) int n = alignof(int); noreturn void f(void);",
    'void f(void) { _Pragma("GCC unroll 2") for (int i = 0; i < 2; i++) ; } __uint128_t w; _Float128 q;',
    "int f(int n) { return __builtin_types_compatible_p(int, long) + __builtin_expect(n, 0); }",
    "int typeof2, asm2; int static_assert(int n) { return n; } int f(void) { return static_assert(1); }",
    'greatest(char a[], char b[]); char *s = "\\e[1m";',
    "#define START = 0\n#define END 0;\nint f(void) { int n START; n = END return n; }",
    "unsigned f(register signed n, long unsigned int const *const p) { return n + *p; } ;",
]
WRONG = {
    "int f(void) { for (int i = 0; i < 3; i++) ; return i; }": "undeclared-variable",
    "int f(int n) { n++; int n; return n; }": "redeclared",
    "int f(void) { a = 1; int a; return a; }": "undeclared-variable",
    "int f(int a[]) { return f(a, 1) ? 1 : 0; }": "argument-count",
    "int f(int n) { return n[0]; }": "not-a-pointer",
    "void g(void); int f(void) { int n = g(); return n; }": "void-value",
    "int f(int n); long f(int n) { return n; }": "conflicting-declaration",
    "int n = 1; int n = 2;": "redeclared",
    "int f(void) { const int n = 1; n = 2; return n; }": "not-assignable",
    "void f(void) { int t[2], u[2]; t = u; }": "not-assignable",
    "struct p { int x; }; int f(struct p *q) { return q.x; }": "no-struct",
    "struct p { int x; }; int f(struct p q) { return q.y; }": "no-struct",
    "void f(int n) { if (n) break; }": "no-jump",
    "void f(void) { goto end; }": "no-jump",
    "void f(int n) { switch (n) { case 1: case 2 - 1: ; } }": "redeclared",
    "void f(int n) { switch (n) { case n: ; } }": "not-constant",
    "void f(void) { bool b; }": "unknown-type",
    "void f(void) { Node *p = 0; }": "unknown-type",
    "void f(void) { itn n; }": "misspelt-keyword",
    "void f(void) { int t[]; }": "no-array",
    "#include <stdio.h>\nint EOF;": "redeclared",
    "#include <stdlib.h>\nint size_t;": "redeclared",
    "#define N 10;\nint t[N];": "unexpected-token",
    "#define N = 10\nint f(int n) { return n < N && N > 1; }": "unexpected-token",
    "#define SQ(n) ((n) * (n));\nint f(int n) { return SQ(n) / SQ(2); }": "unexpected-token",
    "#define SQ (n) ((n) * (n))\nint f(int m) { return SQ(m); }": "unexpected-token",
    "#define SQ(n) ((n) * (n)\nint f(int n) { n = SQ(n); return SQ(2); }": "unclosed-bracket",
    "#define AREA(n) (n * / 2)\nint f(int n) { n = AREA(n); return AREA(2); }": "missing-token",
    "#define int MAX 10\nint f(void) { int n = MAX; return n; }": "unexpected-token",
    "#include <stdoi.h>\nint n = EOF;": "misspelt-header",
    "include <stdio.h>\nint n;": "missing-token",
    "#ifdef A\nint n;": "no-directive",
}


def mistakes(text, dialect="tp"):
    found = cstar.check(text, dialect=dialect, max_errors=None).diagnostics
    return [d.code for d in found if d.severity == "error" and d.category != "subset"]


@needs("gcc")
@pytest.mark.parametrize("text", RIGHT)
def test_right_c_gets_only_subset_errors(text):
    assert gcc_errors(text) == []
    assert mistakes(text) == []
    assert not cstar.check(text).ok


@needs("gcc")
@pytest.mark.parametrize(("text", "code"), WRONG.items())
def test_wrong_c_gets_one_real_error(text, code):
    assert gcc_errors(text)
    assert mistakes(text) == [code]


@pytest.mark.parametrize("text", [text for text in WRONG if text.startswith("#define")])
def test_a_slip_in_a_define_is_reported_there(text):
    found = cstar.check(text).diagnostics
    assert [one.line for one in found if one.category == "syntax"] == [1]


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        *[(name, "stdio.h") for name in ("<studio.h>", "<stdio>", "<Stdio.h>", '"stdoi.h"')],
        ("<maths.h>", "math.h"),
        ("<stdlb.h>", "stdlib.h"),
        *[(name, None) for name in ("<strings.h>", "<unistd.h>", '"timer.h"', "<conio.h>")],
    ],
)
def test_a_misspelt_header(written, meant):
    found = [one.message for one in cstar.check(f"#include {written}\n").diagnostics]
    assert found == ([f"there is no header {written}: did you mean <{meant}>?"] if meant else [])


@pytest.mark.parametrize("dialect", ["tp", "selfie"])
def test_generated_c_gets_only_subset_errors(dialect):
    for seed in range(amount(4, 15)):
        text = CGenerator(seed, tuple(OTHER_TYPES)).program()
        assert mistakes(text, dialect) == [], text


@pytest.mark.parametrize("dialect", ["tp", "selfie"])
def test_names_are_checked_beside_slips_and_departures(dialect):
    text = in_function("\n  a += x;\n  a = f(a a, p);\n  for (;;) y = 1\n  return f(a);\n")
    wanted = (
        "undeclared-variable unexpected-token undeclared-variable missing-semicolon argument-count"
    )
    assert mistakes(text, dialect) == wanted.split()


def test_a_lost_name_excuses_one_undeclared_name():
    assert mistakes(in_function("uint64_t 3; b = 1; c = b;")) == [
        "unexpected-token",
        "undeclared-variable",
    ]


def test_a_real_mistake_is_never_cut_for_a_departure():
    result = cstar.check("int a;\n" * 30 + in_function("return b;"))
    errors = [found for found in result.diagnostics if found.severity == "error"]
    assert (len(errors), errors[-1].code, result.truncated) == (20, "undeclared-variable", True)


def test_the_analysis_is_of_what_parsed():
    result = cstar.check("int n; int g(void) { return n; } uint64_t f() { return g() + n; }")
    assert [symbol.node for symbol in result.analysis.symbols] == [*result.program.declarations]


def test_the_parser_takes_every_sentence_of_the_grammar():
    grammar = grammar_of_c()
    assert [conflict[0] for conflict in check_grammar(grammar).conflicts] == ["otherwise"]
    sentences = sorted(sampling.varied(grammar))
    assert len(sentences) > 300
    for sentence in sentences:
        made = [tokens.Token(kind, tokens.made_text(kind), 0, 0) for kind in sentence]
        assert parse_file(tokens.as_stream(Source(""), made)).last == len(made) - 2


@needs_suite(BOOK)
@needs_suite(TESTSUITE)
def test_public_programs_meet_their_targets():
    def share(failures):
        return failures.count(None) / len(failures)

    for suite, target in (BOOK, 0.99), (TESTSUITE, 0.9):
        paths = [path for path in suites.programs(suite) if "/invalid" not in path.as_posix()]
        valid = [(path, text) for path, text, errors in gcc_verdicts.judged(paths) if not errors]
        assert share(gcc_verdicts.false_errors(valid)) >= target
        made = gcc_verdicts.slips_in_c(valid, random.Random(1), 150)
        assert sum(len(gcc_verdicts.mistakes(one.text, path)) == 1 for path, one, _ in made) >= 135
    for invalid in gcc_verdicts.invalid_programs(suites.programs(BOOK)):
        assert share(gcc_verdicts.missed(invalid)) >= 0.9


# Each is true for gcc's preprocessor.
@pytest.mark.parametrize(
    "test",
    [
        "-1 < 0",
        "!(-1 < 0u)",
        "0xFFFFFFFF + 1 > 0xFFFFFFFF",
        "(1 << 40) > 0",
        "-7 / 2 == -3",
        "UNDEFINED == 0",
        "1 || 1 / 0",
        "!(0 && 1 / 0)",
        "(2 ? 'a' : 0) == 97",
        "0xFFFFFFFFFFFFFFFF == -1",
    ],
)
def test_a_directive_computes_in_64_bits(test):
    text = f"#if {test}\nuint64_t a;\n#else\nuint64_t a = ;\n#endif\n"
    assert {found.category for found in cstar.check(text).diagnostics} == {"subset"}
