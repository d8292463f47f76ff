"""Names, types, flow and headers, in French."""

import pytest

import cstar
from cstar import ast, language
from cstar.semantics import listing
from tests.french.comparing import without_wording
from tests.french.english import english_in
from tests.support import in_function

IN_TP = [
    "#include <studio.h>\nuint64_t total;",
    "#include <stdio.h>\nuint64_t EOF, FILE, puts, stdin;",
    "uint64_t a, a, *a; void a() { } void f() { } void f() { } uint64_t f;",
    "extern void g(uint64_t n); void g(uint64_t *p) { g(); g(p, p); return 1; }",
    "void g() { } uint64_t f(uint64_t n) { h(); n = late + g + n(1) + g(); return; }"
    " void h() { } uint64_t late;",
    in_function("uint64_t total, idle; { uint64_t b; b = total; } a = b + totl + EOF; p = NULL;"),
    in_function('a = p; p = a; a = "text"; a = *a + p * 2 + -p; p = p + p; a = a - p; puts(p);'),
    in_function("if (a < 0) a = a / 0; if (a <= -1) g(); if (p == a) return 1; return 1; a = 1;"),
    in_function("return 18446744073709551615;"),
]
IN_SELFIE = [
    "uint64_t* g; void f() { var_start(g); __LINE__ = 1; } void exit(uint64_t n) { }",
    "void f(uint64_t a, uint64_t b, ...) { f(a); }",
]
PROGRAMS = [*(("tp", text) for text in IN_TP), *(("selfie", text) for text in IN_SELFIE)]


def sentences(diagnostics):
    return [part.message for one in diagnostics for part in (one, *one.notes, *one.fixes)]


@pytest.mark.parametrize(("dialect", "text"), PROGRAMS)
def test_only_the_words_change(dialect, text, french):
    program = cstar.parse(text, dialect=dialect)
    in_french = cstar.analyze(program, text=text).diagnostics
    language.use("en")
    in_english = cstar.analyze(program, text=text).diagnostics
    assert in_french
    assert list(map(without_wording, in_french)) == list(map(without_wording, in_english))
    assert set(sentences(in_french)).isdisjoint(sentences(in_english))
    assert not english_in(" ".join(sentences(in_french)))


@pytest.mark.parametrize(
    ("parameters", "expected"),
    [
        ("", "`g` attend 0 argument, et non 3"),
        ("uint64_t a", "`g` attend 1 argument, et non 3"),
        ("uint64_t a, uint64_t b", "`g` attend 2 arguments, et non 3"),
    ],
)
def test_arguments_are_counted_as_french_does(parameters, expected, french):
    found = cstar.check(f"void g({parameters}) {{ g(1, 2, 3); }}").diagnostics
    assert sentences(found) == [expected, "sa déclaration est ici"]


def test_a_standard_name_comes_with_its_header(french):
    assert sentences(cstar.check(in_function("return EOF;")).diagnostics) == [
        "le nom `EOF` n’est pas déclaré ici\u00a0: il vient de <stdio.h>",
        "ajoutez `#include <stdio.h>`",
    ]


def test_headers_that_are_left_out(tmp_path, french):
    (tmp_path / "in_c.h").write_text("\nint total;\n")
    text = '#include "in_c.h"\n#include "absent.h"\n'
    errors = cstar.check(text, filename=str(tmp_path / "main.c")).analysis.header_errors
    assert [error.code for error in errors] == ["header-left-out"] * 2
    assert errors[0].notes[0].message.endswith("la ligne 2")
    assert not english_in(" ".join(sentences(errors)))


def test_a_tree_that_the_dialect_cannot_write(french):
    class Forever(ast.Transformer):
        def visit_Compare(self, node):
            return ast.Integer(value=1)

    tree = Forever().visit(cstar.parse("void f() { while (1 == 1) f(); }"))
    found = cstar.analyze(tree).diagnostics
    assert [one.code for one in found] == ["outside-dialect"]
    assert not english_in(" ".join(sentences(found)))


def test_the_symbol_table_is_french_but_not_its_data(french):
    text = "uint64_t g;\nvoid f(uint64_t n) {\n  uint64_t m;\n  exit(n);\n}"
    analysis = cstar.check(text, dialect="selfie", filename="a.c").analysis
    assert listing.as_text(analysis).splitlines() == [
        "nom   nature     type             déclaration",
        "g     globale    uint64_t         a.c:1:1",
        "f     fonction   void (uint64_t)  a.c:2:1",
        "  n   paramètre  uint64_t         a.c:2:8",
        "  m   locale     uint64_t         a.c:3:3",
        "exit  fonction   void (uint64_t)  prédéfinie",
    ]
    kinds = {symbol.data()["kind"] for symbol in analysis.symbols}
    assert kinds == {"global", "function", "parameter", "local"}
