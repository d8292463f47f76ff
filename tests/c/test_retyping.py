"""The unsafe fixes: a type changes with all that depends on it, or not at all."""

import pytest

import cstar
from tests.support import fix_trials, needs, run
from tests.support.effort import one_in
from tests.support.fix_trials import mended, trial

HEADERS = "".join(
    f"#include <{name}.h>\n" for name in "stdio stdlib string stdbool limits math".split()
)


def program(body, before=""):
    return f"{HEADERS}{before}\nint main() {{\n  {body}\n}}\n"


BECOME_C_STAR = [
    (
        "int a = 3; g = 1; if (a >= g) { bump(); if (a - g < 1) return 1; }",
        "int g; void bump() { g += 5; }",
    ),
    ('int n = -1; printf("%x %u %d", n, n, n);', ""),
    ('int a, b; scanf("%d%d", &a, &b); printf("%d %5d %u %x\\n", a - b, b - a, a, b);', ""),
    ('int a, b; scanf("%d%d", &a, &b); printf("%d %d", (a - b) / 2, (a - b) % 3);', ""),
    ('int a, b; scanf("%i %i", &a, &b); a -= b; a /= 2; if (a < 1) a %= 2; printf("%i", a);', ""),
    ('int n, s = 0; while (scanf("%d", &n) != EOF) s += n; printf("%d", s);', ""),
    ('int n; scanf("%d", &n); while (n-- > 0) printf(n ? "%d " : "%d", n - 1);', ""),
    (
        'int n; scanf("%d", &n); for (int i = 0; i < n - 5; i++) putchar(65); do n -= 2; while (n > 0);',
        "",
    ),
    ('int n, m = INT_MIN; while (scanf("%d", &n) == 1) if (n > m) m = n; printf("%d", m);', ""),
    ('short a; long b; scanf("%hd %ld", &a, &b); printf("%hd %ld %lld", a, b, 1LL << 40);', ""),
    ('int a; char c; scanf("%d %c", &a, &c); if (c == \'7\') printf("%c%*d", c, a, a);', ""),
    ('int c, n = 0; while ((c = getchar()) >= 0) n++; printf("%d", n);', ""),
    ('int t[3] = {4}; memset(t, -1, sizeof(int)); printf("%d %d", t[0] < 0, t[2]);', ""),
    (
        'int t[] = {1, 2, 3}; for (int i = sizeof t / sizeof t[0] - 1; i > -1; i--) printf("%d", t[i]);',
        "",
    ),
    ('int t[2][3] = {{1}, {4, 5}}; for (int i = 0; i < 6; i++) printf("%d", t[i / 3][i % 3]);', ""),
    (
        'int n; scanf("%d", &n); int t[n][n]; n--; t[1][n] = 2; t[n][0] = 3; printf("%d", t[1][n]);',
        "",
    ),
    (
        'int a = 1, b = 2; swap(&a, &b); printf("%d%d", a, b);',
        "void swap(int *p, int *q) { int t = *p; *p = *q; *q = t; }",
    ),
    (
        'scanf("%d", &n); printf("%d", next(n));',
        'int n; int next(int m) { scanf("%d", &m); return m + n; }',
    ),
    ('ll n = 3; bool odd = n % 2 == 1; printf("%lld %d", n, odd);', "typedef long long ll;"),
    ('printf("%d", down(3) < 1);', "int down(int n) { if (n < -1) return n; return down(n - 1); }"),
    ('int n = 3; if (n > 0) { n = 0; n--; if (n < 1) puts("a"); }', ""),
    ('int n = 1; if (n > 0) for (int i = 0; i < 3; i++) { n--; if (n < 1) puts("a"); }', ""),
    ('for (int i = 1; i < 3; i++) { i -= 3; if (i < 1) puts("a"); i += 3; }', ""),
]


@needs("gcc")
@pytest.mark.parametrize("fix_first", [False, True], ids=["at once", "after --fix"])
@pytest.mark.parametrize(("body", "before"), BECOME_C_STAR)
def test_it_becomes_c_star_with_the_same_result(body, before, fix_first):
    text = program(body, before)
    done = trial("a.c", text, unsafe=True, inputs=["3 7\n"], fix_first=fix_first)
    assert (done.is_cstar, done.harm) == (True, None), mended(text, unsafe=True).text


@pytest.mark.parametrize(
    ("body", "before", "reason"),
    [
        ("int* t = malloc(400);", "", "not given with `sizeof`"),
        ("void* p = malloc(400); int* t = p; *t = 1;", "", "not given with `sizeof`"),
        ("int* t = calloc(100, 4);", "", "not given with `sizeof`"),
        ("int t[9]; memset(t, 0, 36);", "", "`memset` is given a pointer"),
        ("int t[9]; memset(t, 1, sizeof t);", "", "`memset` is given a pointer"),
        ("int n; fread(&n, 4, 1, stdin);", "", "`fread` is given a pointer"),
        ("int n = 1; return *(char*) &n;", "", "is taken for one to `char`"),
        ("void* p = malloc(8); p++;", "", "counts bytes"),
        ("int n = 300; return (unsigned char) n;", "", "cuts a value"),
        ("int t[3]; return sizeof(t) / 4;", "", "divided by a number"),
        ("bool b = 5;", "", "neither 0 nor 1"),
        ("bool b = 1; b++;", "", "neither 0 nor 1"),
        ("int n = -1; double d = n;", "", "floating-point"),
        ("int n = -4; return n >> 1;", "", "shifted"),
        ("int n = -4; return LESS(n, 0);", "#define LESS(a, b) ((a) < (b))", "a macro compares"),
        ("SAY(1);", '#define SAY(n) { int m = n; printf("%d", m); }', "comes from a macro"),
        ("return 0;", "void say(char* f, int n) { printf(f, n); }", "not a string"),
        ("return 0;", "union u { int n; char c[4]; };", "union"),
        ("return 0;", "struct s { int n : 3; };", "bit-field"),
        ("atexit(f);", "void f() { int n; }", "used as a value"),
    ],
)
def test_where_the_types_stay_the_first_error_says_why(body, before, reason):
    text = program(body, before)
    assert "int main" in mended(text, unsafe=True).text
    first = next(one for one in cstar.check(text).diagnostics if one.code == "unknown-type")
    assert not first.fixes and reason in first.notes[-1].message


@needs("gcc")
def test_members_change_with_their_formats():
    body = 'struct p* q = malloc(sizeof *q); scanf("%d", &q->x); printf("%d", q->x - 9);'
    text = program(body, "struct p { int x, y; };")
    assert "uint64_t x, y;" in mended(text, unsafe=True).text
    assert trial("a.c", text, unsafe=True, inputs=["3\n"]).harm is None


@pytest.mark.parametrize(
    "body",
    [
        "for (int i = 9; i > 0; i--) if (i - 1 < 3) putchar(i / 2);",
        "int a = 6, b = 4; while (a != b) if (a > b) a -= b; else b -= a;",
        "int i; for (i = 0; i < 3; i++) putchar(i / 2); i = -1; return i;",
    ],
)
def test_what_cannot_be_negative_is_left_plain(body):
    assert "signed" not in mended(program(body), unsafe=True).text


def test_a_line_names_where_a_sign_could_still_matter(tmp_path):
    body = 'int n;\n  scanf("%d", &n);\n  if (n > 3) return n / 2;\n  if (5 > 3) return 1;'
    (tmp_path / "a.c").write_text(program(body))
    said = run("check", "a.c", "--fix", "--unsafe-fixes", cwd=tmp_path).stderr
    lines = (tmp_path / "a.c").read_text().splitlines()
    at = lines.index("  if (*n > 3) return *n / 2;") + 1
    assert said.endswith(
        f"a.c: a negative input could now be taken for a huge number, on line {at}\n"
    )


@needs("gcc")
@pytest.mark.parametrize(
    "path", one_in(10, fix_trials.beginners("tuning")), ids=lambda path: path.stem
)
def test_a_beginners_program_keeps_its_result(path):
    assert fix_trials.on_its_inputs(path).harm is None
