"""Names, types and flow."""

import json
import os

import jsonschema
import pytest

import cstar
from cstar import ast
from cstar.ast.schema import json_schema
from tests.support import EXAMPLES, cases, in_function, needs_selfie, run, selfie_root


def found(text, **options):
    return [f"{d.severity[0]}:{d.code}" for d in cstar.check(text, **options).diagnostics]


@pytest.mark.parametrize(("worst", "source", "why"), cases("meaning.tsv"))
def test_case_table(worst, source, why):
    severities = [diagnostic.severity for diagnostic in cstar.check(source).diagnostics]
    assert severities == ([] if worst == "clean" else [worst]), why


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.name)
def test_the_examples_are_clean(path):
    expected = ["w:dangling-else"] if path.stem == "dangling_else" else []
    assert found(path.read_text("utf-8"), filename=str(path)) == expected


@pytest.mark.parametrize(
    ("body", "warns"),
    [
        ("b = b + 1;", True),
        ("while (a < b) b = 1;", True),
        ("while (a < 9) b = b + 1;", True),
        ("if (a < 1) b = 1; else a = b;", True),
        ("if (a < 1) { b = 1; return b; } a = b;", True),
        ("while (a < 9) { if (a > 1) a = b; } b = 1;", True),
        ("{ uint64_t b; b = 1; } a = b;", True),
        ("if (a < 1) b = 1; a = b;", False),
        ("while (a < 9) b = 1; a = b;", False),
        ("while (a < 9) { if (a > 1) a = b; b = a; }", False),
        ("while (a < 9) { while (a > 1) a = b; b = a; }", False),
        ("if (1 == 0) a = b;", False),
    ],
)
def test_a_read_before_any_assignment(body, warns):
    assert (
        found(in_function(f"uint64_t b; {body} return a;")) == ["w:read-before-assignment"] * warns
    )


@pytest.mark.parametrize(
    ("body", "codes"),
    [
        ("return 1; a = 1; a = 2;", "w:unreachable-code"),
        ("while (0 < 1) { } return 1;", "w:unreachable-code"),
        ("if (a < 1) return 1; else return 2; return 3;", "w:unreachable-code"),
        ("if (a < 1) exit(1); else return 2;", ""),
        ("exit(1); return 0;", ""),
        ("if (1 == 1) return 1;", ""),
        ("while (a < 1) return 1;", "w:missing-return"),
        ("while (-1 < 0) { }", "w:missing-return"),
        ("return;", "w:missing-return"),
        ("return a % (2 * 3 - 6) + a / -(uint64_t) 0;", "w:division-by-zero w:division-by-zero"),
        ("p = 1 - 1; if (p != 0) p = 1 + p; return p - p;", ""),
        ("if (p == 1) return f(p, a); return 0;", "w:type-mismatch " * 3),
        ("return a - p;", "e:pointer-sum"),
        ("return *(x + 1) + x + *x;", "e:undeclared-variable"),
        ("uint64_t f; f = 1; return f(a, p);", "e:not-a-function"),
        ("p = g(); return g(1);", "w:undeclared-function"),
    ],
)
def test_flow_and_types(body, codes):
    assert found("extern void exit(uint64_t n);" + in_function(body)) == codes.split()


@pytest.mark.parametrize(
    ("use", "meant"), [("totl", "total"), ("Total", "total"), ("fatc(1)", "fact"), ("z", None)]
)
def test_did_you_mean(use, meant):
    (diagnostic,) = cstar.check(
        f"uint64_t total; uint64_t fact(uint64_t n) {{ return {use}; }}"
    ).diagnostics
    assert [fix.edits[0].text for fix in diagnostic.fixes] == [meant] * bool(meant)


def test_a_declaration_is_shown_by_its_name():
    text = "void g() { }\nvoid /* g */\n g() { uint64_t a, *b; a = 1; }"
    spans = [(d.line, text[d.start : d.end]) for d in cstar.check(text).diagnostics]
    assert spans == [(3, "g"), (3, "b")]


def test_names_are_checked_around_what_did_not_parse():
    text = "#define N 3\nint n;\nvoid g() { x = ; }\nvoid h() { n = N; g(1); y = 1; }"
    assert found(text) == [
        "e:no-directive",
        "e:unknown-type",
        "e:missing-token",
        "e:argument-count",
        "e:undeclared-variable",
    ]


@pytest.mark.parametrize(
    ("text", "codes"),
    [
        ("uint64_t f(uint64_t a) { return *a; }", "w:not-a-pointer"),
        ("void f(char* p) { p = 0; }", "w:type-mismatch"),
        ("void f(char** p) { f(*p); }", ""),
        ("void f() { g(); }", "e:undeclared-function"),
        ("int f; int f() { return f + f(); }", ""),
        ("int a; int a;", "e:repeated-global"),
        ("void f(int a, ...) { int* b; var_start(b); f(var_arg(b), __func__); }", ""),
        ("void f(int a, ...) { f(); exit(); }", "e:argument-count " * 2),
        ("int main() { write(1, malloc(8), __LINE__); }", ""),
    ],
)
def test_selfie_follows_starc(text, codes):
    assert found(text, dialect="selfie") == codes.split()


@needs_selfie
@pytest.mark.parametrize(
    "name", ["selfie.c", "tools/babysat.c", "tools/monster.c", "tools/rotor.c"]
)
def test_selfies_own_code_is_clean(name):
    path = selfie_root() / name
    options = {"dialect": "selfie", "filename": str(path), "prelude": selfie_root() / "selfie.c"}
    assert found(path.read_text("utf-8"), **options) == []


def test_headers(tmp_path):
    (tmp_path / "lib").mkdir()
    (tmp_path / "a.h").write_text('#include "b.h"\n#include "a.h"\nvoid a() { b = 1; }')
    (tmp_path / "lib" / "b.h").write_text('#include "../a.h"\n#include "../m.c"\nuint64_t b;')
    text = '#include "a.h"\n#include "a.h"\nvoid f() { a(b); }'
    (tmp_path / "m.c").write_text(text)
    (error,) = cstar.check(
        text, filename=str(tmp_path / "m.c"), include_dirs=[tmp_path / "lib"]
    ).diagnostics
    assert (error.code, error.notes[0].span.line) == ("argument-count", 3)
    assert error.notes[0].span.file.endswith("a.h")
    assert "a.h:3:6: note" in run("check", "-I", "lib", "m.c", cwd=tmp_path).stderr


@pytest.mark.parametrize(
    "header",
    ["absent.h", "guarded.h", "binary.h", "folder", "pipe", "a\0b", "x" * 5000],
    ids=lambda h: h[:9].strip("a\0"),
)
def test_a_header_that_cannot_be_read_is_no_error(tmp_path, header):
    (tmp_path / "guarded.h").write_text("#ifndef G\nint n\nvoid @;\n#endif")
    (tmp_path / "binary.h").write_bytes(bytes(99))
    (tmp_path / "folder").mkdir()
    if hasattr(os, "mkfifo"):
        os.mkfifo(tmp_path / "pipe")
    assert found(f'#include "{header}"\nvoid f() {{ g(n); }}', filename=str(tmp_path / "m.c")) == []


@pytest.mark.parametrize(
    ("header", "use", "codes"),
    [
        ("stdio.h", "fputc(EOF, stdout)", ""),
        ("stdio.h", "putchar(n)", "e:undeclared-variable"),
        ("stdio.h", "malloc(8) - 0", "w:undeclared-function"),
        ("stdint.h", "SIZE", "e:undeclared-variable"),
        ("stdint.h", "true + true", "e:undeclared-variable " * 2),
        ("inttypes.h", "UINT64_C(1) + INT8_MAX", ""),
        ("unistd.h", "getpid() + STDIN_FILENO", ""),
        ("stdint.h", "UINT64_MAX", ""),
        ("stdint.h", "putchar(n)", "w:undeclared-function e:undeclared-variable"),
        ("other.h", "totl", "w:undeclared-variable"),
    ],
)
def test_what_a_header_might_declare(header, use, codes):
    assert (
        found(f"#include <{header}>\nuint64_t f(uint64_t total) {{ return {use}; }}")
        == codes.split()
    )


def test_a_header_in_c_gives_its_names(tmp_path):
    (tmp_path / "lib.h").write_text(
        "#ifndef LIB_H\n#define LIB_H\n#include <stdbool.h>\n#define MAX 3\n"
        "typedef struct node { struct node *next; } Node;\nenum { RED, GREEN };\n"
        "int size(const Node *list);\nextern char **names;\n#endif\n"
    )
    text = '#include "lib.h"\nuint64_t f() { return size(0) + MAX + GREEN + true + *(*names); }'
    options = {"filename": str(tmp_path / "m.c")}
    result = cstar.check(text, **options)
    assert (result.diagnostics, [*result.analysis.functions]) == ((), ["f"])
    assert found(text.replace("size(0)", "size()"), **options) == ["e:argument-count"]
    assert found(text.replace("MAX", "MIN"), **options) == ["e:undeclared-variable"]


@pytest.mark.parametrize(
    ("test", "verdict"),
    [
        ("a < 0", "never"),
        ("0 > a - 1", "never"),
        ("*(p + 1) >= 0", "always"),
        ("0 <= f(a, p)", "always"),
        ("a > -1", "never"),
        ("a <= 0", None),
        ("-1 < 0", None),
        ("p - p < 0", None),
        ("getchar() < 0", None),
    ],
)
def test_a_comparison_that_is_settled(test, verdict):
    text = "#include <stdio.h>\n" + in_function(f"if ({test}) a = 1; return a;")
    said = [d.message.split(":")[0] for d in cstar.check(text).diagnostics]
    assert said == [f"`{test}` is {verdict} true"] * bool(verdict)


def test_an_int_may_be_negative():
    assert found("int f(int n) { if (n < 0) return 1; return 0; }") == ["e:unknown-type"] * 2


@pytest.mark.parametrize(
    ("number", "warns"),
    [("9223372036854775807", False), ("9223372036854775808", True), ("0x8000000000000000", False)],
)
def test_a_large_decimal(number, warns):
    assert found(in_function(f"return {number};")) == ["w:large-decimal"] * warns


def test_a_prelude(tmp_path):
    (tmp_path / "lib.c").write_text("int g(int n) { return n; } int main() { return 0; }")
    text = "int main(int n) { return g(n); }"
    assert run("check", "--dialect", "selfie", "-", stdin=text).returncode == 1
    done = run("check", "--dialect", "selfie", "--prelude", tmp_path / "lib.c", "-", stdin=text)
    assert (done.returncode, done.stderr) == (0, "")
    for path in ("lib.c", "absent.c"):
        done = run("check", "--prelude", tmp_path / path, "-")
        assert (done.returncode, "prelude" in done.stderr) == (2, True)


SAMPLE = """extern uint64_t n; uint64_t n; extern void f(uint64_t *q);
void f(uint64_t *p) { { uint64_t n; n = *(p + 1); } f(p + n); }"""


def test_the_analysis():
    result = cstar.check(SAMPLE)
    analysis, function = result.analysis, result.analysis.functions["f"]
    names = [node for node in ast.walk(result.program) if isinstance(node, ast.Name)]
    (p,), (local,) = function.parameters, function.locals
    assert [analysis.symbol_of(node) for node in names] == [local, p, p, analysis.globals["n"]]
    assert (function.node, p.name) == (result.program.declarations[3], "p")
    assert analysis.globals["n"].node is result.program.declarations[1]
    types = [
        analysis.type_of(n)
        for n in ast.walk(function.node.body.statements[1])
        if isinstance(n, ast.Expression)
    ]
    assert types == ["void", "uint64_t*", "uint64_t*", "uint64_t"]
    assert cstar.check(SAMPLE, syntax_only=True).analysis is None


def test_a_typed_dump():
    dump = run("ast", "--typed", "-", stdin=SAMPLE).stdout
    data = json.loads(dump)
    jsonschema.validate(data, json_schema())
    call = data["declarations"][3]["body"]["statements"][1]["call"]
    assert (data["symbols"][call["symbol"]]["name"], call["value_type"]) == ("f", "void")
    assert cstar.from_json(dump) == cstar.parse(SAMPLE)
    assert (
        json.loads(run("symbols", "--format", "json", "-", stdin=SAMPLE).stdout) == data["symbols"]
    )


def test_a_name_with_its_letters_in_another_order_is_suggested_in_any_case():
    (found,) = cstar.check("uint64_t Abc; uint64_t f() { return Cba; }").diagnostics
    assert found.fixes[0].message == "did you mean `Abc`?"


def test_the_first_value_of_a_built_global_is_worked_out_or_refused():
    def initial(text):
        value = cstar.parse_expression(text)
        variable = cstar.ast.VarDecl(type=cstar.ast.Type(), name="a", init=value)
        program = cstar.ast.Program(dialect="selfie", declarations=[variable])
        return cstar.analyze(program).analysis.globals["a"].initial

    assert initial("-(1 + 2)") == 2**64 - 3
    with pytest.raises(ValueError, match="not a constant"):
        initial("a + 1")


def test_a_later_stage_gets_the_bodies_of_a_prelude_and_any_encoding(tmp_path):
    library = "uint64_t second(uint64_t* p) { uint64_t n; n = *(p + 1); return n; }"
    (tmp_path / "lib.c").write_text(library)
    (tmp_path / "a.c").write_text("// déjà\nuint64_t main() { return second(0); }", "cp1252")
    result = cstar.check_file(tmp_path / "a.c", prelude=tmp_path / "lib.c")
    second = result.analysis.functions["second"]
    total = second.body.statements[0].value.operand
    assert result.ok
    assert [local.name for local in second.locals] == ["n"]
    assert result.analysis.scaling(total) == "right"


@pytest.mark.parametrize(
    ("dialect", "expression", "scaling"),
    [
        ("tp", "p - getchar() + 1", "right"),
        ("tp", "1 + (p - getchar() - EOF + a)", "left"),
        ("tp", "p - (p - getchar())", "result"),
        ("tp", "p - (p - getchar()) + 1", "none"),
        ("tp", "getchar() - a + 1", "none"),
        ("selfie", "p * 2 + 1", "right"),
        ("selfie", "2 * p + 1", "none"),
    ],
)
def test_a_pointer_is_still_scaled_after_an_odd_operation(dialect, expression, scaling):
    header = "#include <stdio.h>\n" if dialect == "tp" else ""
    result = cstar.check(header + in_function(f"return {expression};"), dialect=dialect)
    last = result.program.declarations[0].body.statements[0].value
    assert result.ok
    assert result.analysis.scaling(last) == scaling
