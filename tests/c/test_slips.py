"""One slip, one message: what is reported, where, and what is kept of the program."""

import random
import re

import pytest

import cstar
from cstar.diagnostics import catalog
from tests.support import EXAMPLES, ROOT, cases, in_function, parses
from tests.support.effort import amount
from tests.support.programs import VOCABULARY, Generator, layout, mutate
from tests.support.slips import cstar_lines, score, slips, three_slips

TEXTS = [path.read_text("utf-8") for path in EXAMPLES]
GENERIC = {"unexpected-token", "missing-token"}


def errors(text, **options):
    found = cstar.check(text, syntax_only=True, **options).diagnostics
    return [diagnostic for diagnostic in found if diagnostic.severity == "error"]


def places(text, **options):
    return [(error.code, error.line) for error in errors(text, **options)]


@pytest.mark.parametrize("source", [row[1] for row in cases("syntax.tsv") if row[0] == "reject"])
def test_each_refused_case_has_one_message_of_its_own(source):
    (error,) = errors(source)
    assert error.code not in GENERIC
    assert "SYM_" not in repr(error)


@pytest.mark.parametrize(
    ("body", "codes"),
    [
        ("struct s { uint64_t a; } x; a = p->a;", "no-struct no-struct"),
        ("switch (a) { case 1: a = 2; break; default: a = 3; }", "no-switch"),
        ("do { a = 1; } while (a < 1); a = 2;", "no-do"),
        ("do a = 1; while (a < 1);", "no-do"),
        ("while (a < 1) { if (a < 2) break; else continue; }", "no-jump no-jump"),
        (
            "for (int i = 0; i < 9; i++) { a = a << 1 | 1; }",
            "no-for unknown-type no-increment no-bit-operator no-bit-operator",
        ),
        ("a = a < 1 ? 2 : 3; a = (a < 1) ? 2 : 3; a = a ? 1 : 2;", "no-conditional " * 3),
        ("if (!a) a = 1; if (!(a < 1) || !a) a = 2;", "no-logical-operator " * 2),
        ("if ((a < 1) && (a > 2)) a = ~a;", "no-logical-operator no-bit-operator"),
        ("p = f(sizeof(uint64_t) * 2);", "no-sizeof"),
        ("whlie (a < 1) { retrun a; }", "misspelt-keyword " * 2),
        ("If (a < 1) a = 1; esle a = 2;", "misspelt-keyword " * 2),
        (
            "unit64_t b; size_t c; int d = 1;",
            "misspelt-keyword unknown-type unknown-type no-initializer",
        ),
        ("a = 1\n for (;;) { }", "missing-semicolon no-for"),
        ("a = 1\n while (a) { a = 2; }", "missing-semicolon missing-comparison"),
        ("a = 1\n if (a = 1) *p = 2;", "missing-semicolon assignment-in-condition"),
        ("if (a) f(a)\n a = 2;", "missing-comparison missing-semicolon"),
        ("a = 1\n a = 2\n f(a)\n return a", "missing-semicolon " * 4),
        ("a = 1\n a++;", "missing-semicolon no-increment"),
        ("if a < 1 { a = 2; }", "missing-token"),
        ("if (a < 1) && (a > 2) { a = 2; }", "missing-token"),
        ("if (a =< 1 and a ! = 2) a + = 1;", "unexpected-token " * 4),
        ("if (a % 2 = 0) a + 1 = 2;", "assignment-in-condition not-assignable"),
        ("for (a = 0, a < 9, a++) f(a, p);", "no-for missing-semicolon"),
        ("if (a < 1) a = 1; else (a > 2) { a = 2; }", "missing-token"),
        ("if (a < 1) a = 1; elsif (a > 2) *p = 2; else a = 3;", "misspelt-keyword"),
        ("b, *c; uint64_t d; b = *c;", "missing-type"),
        ("a ; a - 1;", "unused-value"),
        ("\n(a < 1)\n  a = 2;", "missing-token"),
        ("while (a < 1) { brake; }", "misspelt-keyword"),
        ("a = (a + 1)(a - 1);", "not-a-function"),
        ("a = ) ( ] 3 , ; a++;", "unexpected-token no-increment"),
        ('f("open);\n a++;\n', "unterminated-literal no-increment"),
        ("uint64_t é; é = 1; a = é;", "invalid-name"),
    ],
)
def test_errors_do_not_cascade(body, codes):
    assert [error.code for error in errors(in_function(body))] == codes.split()


@pytest.mark.parametrize(
    ("body", "code"),
    [
        ("for (a = 0; a < 1; a = a + 1) { a = 2; }", "no-for"),
        ("struct s x;", "no-struct"),
        ("while (a) break;", "no-jump"),
        ("if (a) { uint64_t b; }", "late-declaration"),
        ("a = 0x10;", "invalid-number"),
        (r"a = '\n';", "invalid-char"),
        ("a--;", "no-increment"),
        ("a = **p;", "dereference-operand"),
        ("a = sizeof a;", "no-sizeof"),
        ("*(a < 1) = 2;", "comparison-as-value"),
    ],
)
def test_c_in_selfie(body, code):
    assert [error.code for error in errors(in_function(body), dialect="selfie")] == [code]


def test_a_program_like_the_handouts_sample():
    text = 'void main(){\n int a,b ;\n if (a)\n  if (b)\n   put("x");\n  else\n   put("y");\n}'
    assert places(text) == [
        ("unknown-type", 2),
        ("missing-comparison", 3),
        ("missing-comparison", 4),
        ("misplaced-literal", 5),
        ("misplaced-literal", 7),
    ]


@pytest.mark.parametrize("following", ["a = 2;", "*p = 2;", "return a;", "f(a, p);"])
def test_a_missing_semicolon_is_shown_where_it_belongs(following):
    (error,) = errors(f"void f() {{\n  a = b // why\n\n  {following}\n}}")
    assert (error.code, error.line, error.column) == ("missing-semicolon", 2, 8)


@pytest.mark.parametrize("rest", ["", "void g() {\n}\n", "uint64_t n;\nuint64_t g() {\n}\n"])
def test_indentation_places_a_missing_brace(rest):
    (error,) = errors("void f() {\n  while (a < 1) {\n    a = 1;\n  a = 2;\n  a = 3;\n}\n" + rest)
    assert (error.code, error.line, error.notes[0].span.line) == ("unclosed-bracket", 3, 2)


def test_a_missing_brace_does_not_hide_the_next_function():
    text = "void f() {\n  if (a < 1) {\n    a = 1;\nint g() {\n  a++;\n}\n"
    assert places(text) == [("unclosed-bracket", 3), ("unknown-type", 4), ("no-increment", 5)]


def test_the_other_dialect_is_named_in_the_first_error_only():
    first, second = errors("int a; int b;")
    assert "--dialect selfie" in first.message
    assert "--dialect" not in second.message + errors("int a, b;")[0].message
    assert "--dialect tp" in errors("uint64_t a, b;", dialect="selfie")[0].message


def test_the_declarations_that_parsed_are_kept():
    text = "uint64_t a; void f() { a = ; } void g() { };\n"
    text += "uint64_t b\nvoid h() { a = 09; } uint64_t c;"
    assert [node.name for node in cstar.check(text).program.declarations] == ["a", "g", "c"]


def test_errors_stop_at_the_limit():
    text = "int a;\n@\n" * 30
    result = cstar.check(text)
    assert [error.line for error in result.diagnostics] == list(range(2, 41, 2))
    assert result.truncated
    assert len(errors(text.replace("@", "") + "@", max_errors=None)) == 31


def test_slips_meet_their_targets():
    made = slips(TEXTS, "tp", random.Random(11), 300)
    _, single, near = score(made, [cstar_lines(one.text, "tp") for one in made])
    assert single >= 0.98
    assert near >= 0.90


def test_three_slips_give_three_errors():
    counts = [len(errors(text)) for text in three_slips(TEXTS, "tp", random.Random(12), 60)]
    assert counts == [3] * 60


SOUP = [
    *VOCABULARY,
    *"for do switch struct break sizeof int const size_t ++ -- += && ! & ? : [ ] -> . ...".split(),
    *[
        "#include",
        "#define",
        "\n",
        "\n  ",
        "/*",
        '"',
        "'",
        "09",
        "“x”",
        "−",
        "\xa0",
        "@",
        "é",
        "\\",
    ],
]


def assert_sound(text, dialect):
    result = cstar.check(text, dialect=dialect)
    syntax = cstar.check(text, dialect=dialect, syntax_only=True)
    assert syntax.ok == parses(text, dialect)
    for found in result.diagnostics:
        assert found.code in catalog.entries()
        spans = [found.span, *(note.span for note in found.notes if note.span)]
        for span in spans + [edit.span for fix in found.fixes for edit in fix.edits]:
            assert 0 <= span.start <= span.end <= len(text)
            assert (1, 1) <= (span.line, span.column) <= (span.end_line, span.end_column)


@pytest.mark.parametrize("dialect", ["tp", "selfie"])
def test_token_soup_and_random_bytes(dialect):
    rng, generator = random.Random(13), Generator(13, c_only=False)
    for _ in range(amount(50, 250)):
        tokens = generator.declaration()
        for _ in range(3):
            tokens = mutate(tokens or [";"], rng, SOUP)
        assert_sound(layout(tokens), dialect)
        assert_sound("void f() {" * rng.randrange(2) + " ".join(rng.choices(SOUP, k=12)), dialect)
        assert_sound(rng.randbytes(30).decode("latin-1"), dialect)


@pytest.mark.parametrize(
    "entry",
    [e for e in catalog.entries().values() if e.wrong and not e.needs_run],
    ids=lambda e: e.code,
)
def test_each_explanation_has_a_wrong_and_a_right_program(entry):
    (found,) = cstar.check(entry.wrong, dialect=entry.dialect).diagnostics
    assert found.code == entry.code
    assert found.severity in entry.severity
    assert cstar.check(entry.right, dialect=entry.dialect).diagnostics == ()


def test_the_catalog_has_every_code_and_no_other():
    code = "".join(path.read_text("utf-8") for path in (ROOT / "cstar").rglob("*.py"))
    used = re.findall(
        r'(?:\.at|\.slip|Departure|_fault|departure|error|warn|report|about_file|refuse|Error|Fault)\(\s*(?:[\w.()]+,\s*)?"(\w+(?:-\w+)+)",',
        code,
    )
    assert len(used) > 50
    assert set(used) <= catalog.entries().keys()
    assert all(f'"{name}"' in code for name in catalog.entries())
