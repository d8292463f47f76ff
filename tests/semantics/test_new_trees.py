"""After a transformer: the old analysis, and `analyze` on the new tree."""

import copy
import pickle

import pytest

import cstar
from cstar import ast
from cstar.pipeline import Options, examine
from cstar.source import Source
from tests.support import EXAMPLES, ROOT, Fold, in_function

pytestmark = pytest.mark.filterwarnings("error")

ADVICE = r"cstar\.analyze\(tree\)"
WITH_HEADER = ROOT / "tests" / "cases" / "stages" / "header" / "main.c"
CLONES = [lambda one: one, copy.deepcopy, lambda one: pickle.loads(pickle.dumps(one))]


def first(tree, kind):
    return next(node for node in ast.walk(tree) if node.kind == kind)


def ask_about_every_node(analysis, tree):
    for node in ast.walk(tree):
        analysis.symbol_of(node), analysis.type_of(node), analysis.annotations(node)
        if node.kind == "Binary":
            analysis.scaling(node)


@pytest.mark.parametrize("clone", CLONES)
def test_an_old_analysis_does_not_guess(clone):
    old = cstar.check(in_function("return *(p + (1 + 2));"))
    old.analysis.symbol_of(old.program)  # so that the copy is of an analysis that has been used
    old = clone(old)
    tree = Fold().visit(old.program)
    with pytest.raises(LookupError, match=ADVICE):
        old.analysis.scaling(first(tree, "Binary"))
    with pytest.raises(LookupError, match=ADVICE):
        cstar.to_json(tree, analysis=old.analysis)
    with pytest.warns(UserWarning, match=ADVICE) as caught:
        assert old.analysis.type_of(first(tree, "Integer")) is None
        assert old.analysis.symbol_of(first(tree, "Function")) is None
    assert [warning.filename for warning in caught] == [__file__, __file__]
    assert cstar.analyze(tree).analysis.scaling(first(tree, "Binary")) == "right"


def test_a_new_parent_of_old_nodes_is_new():
    old = cstar.check(in_function("return *(p + a);"))
    total = first(old.program, "Binary")
    with pytest.raises(LookupError):
        old.analysis.scaling(ast.Binary(op="+", left=total.right, right=total.left))


def test_a_kept_node_has_the_facts_of_each_analysis():
    class Retype(ast.Transformer):
        def visit_Param(self, node):
            return ast.Param(type=ast.Type(), name=node.name)

    old = cstar.check(in_function("return p + a;"))
    new = cstar.analyze(Retype().visit(old.program))
    total = first(new.program, "Binary")
    assert (old.analysis.scaling(total), new.analysis.scaling(total)) == ("right", "none")
    with pytest.raises(LookupError):
        cstar.to_json(new.program, analysis=old.analysis)


def test_a_part_of_the_tree_can_still_be_dumped():
    result = cstar.check("uint64_t n; uint64_t m;")
    part = result.program.model_copy(update={"declarations": result.program.declarations[1:]})
    assert '"symbol": 1' in cstar.to_json(part, analysis=result.analysis)


@pytest.mark.parametrize("clone", CLONES)
@pytest.mark.parametrize("more", ["", "void g() { for (;;) n++; }"])
def test_what_was_seen_and_is_unknown_draws_no_warning(clone, more):
    result = clone(cstar.check(in_function("b = c + h(1); return;") + more))
    ask_about_every_node(result.analysis, result.program)
    assert result.analysis.symbol_of(first(result.program, "Name")) is None
    assert result.analysis.type_of(first(result.program, "Return").value) is None


def test_nor_does_a_stand_in_or_a_skipped_body(tmp_path):
    (tmp_path / "lib.c").write_text(in_function("return a + 1;"))
    text = "void g(float x) { int t[2]; t[0]++; x = x + y; }"
    found = examine(Source(text), Options(preludes=[tmp_path / "lib.c"]))
    body = found.analysis.functions["f"].body
    ask_about_every_node(found.analysis, found.program)
    ask_about_every_node(found.analysis, body)
    assert found.analysis.type_of(first(body, "Binary")) is None


def test_a_header_is_not_lost_in_silence():
    tree = cstar.parse_file(WITH_HEADER)
    with pytest.warns(UserWarning, match="`lib.h` was not found.*filename=") as caught:
        result = cstar.analyze(tree)
    assert [warning.filename for warning in caught] == [__file__]
    assert result.ok and [(one.code, one.line) for one in result.diagnostics] == [
        ("header-left-out", 1)
    ]
    for options in {"filename": str(WITH_HEADER)}, {"include_dirs": [WITH_HEADER.parent]}:
        result = cstar.analyze(tree, **options)
        assert result.diagnostics == () and result.analysis.functions["twice"].body


def test_the_librarys_headers_need_no_filename():
    tree = cstar.parse('#include <unistd.h>\n#include "stdio.h"\n')
    assert cstar.analyze(tree).diagnostics == ()


def test_code_that_was_taken_from_a_header_has_facts_of_its_own():
    old = cstar.check_file(WITH_HEADER)
    twin = old.analysis.functions["twice"].node.model_copy(update={"name": "twin"})
    tree = old.program.model_copy(update={"declarations": (twin,)})
    analysis = cstar.analyze(tree, filename=str(WITH_HEADER)).analysis
    for function in analysis.functions["twice"], analysis.functions["twin"]:
        assert analysis.symbol_of(first(function.body, "Name")) is function.parameters[0]


@pytest.mark.parametrize(
    ("read_as", "used_as", "statement", "shown"),
    [
        ("selfie", "tp", "a = 'a' + 1;", "a = 'a' + 1;"),
        ("selfie", "tp", "while (1) { a = 1; }", "while (1) {"),
        ("selfie", "tp", "else if (a) a = 1;", "else if (a)"),
        ("selfie", "tp", "a = a < 1;", "a = a < 1;"),
        ("selfie", "tp", 'f(1, "\x1b");', 'f(1, "\\x1b");'),
        ("tp", "selfie", "{ a = 1; }", "{"),
        ("tp", "selfie", "a = 0x10;", "a = 0x10;"),
    ],
)
def test_a_tree_that_the_dialect_cannot_write(read_as, used_as, statement, shown):
    text = in_function(f"if (a < 1) a = 2;\n{statement}\nreturn a;")
    tree = cstar.parse(text, dialect=read_as).model_copy(update={"dialect": used_as})
    result = cstar.analyze(tree)
    (found,) = [one for one in result.diagnostics if one.code == "outside-dialect"]
    assert result.ok and found.line == 2 and f"`{shown}`" in found.message


def test_a_built_name_may_be_a_keyword():
    variable = ast.VarDecl(type=ast.Type(), name="while")
    (found,) = cstar.analyze(ast.Program(declarations=[variable])).diagnostics
    assert found.message == "the tree holds `uint64_t while;`, which is not C★"


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.name)
def test_a_parsed_tree_is_in_its_dialect(path):
    assert cstar.analyze(cstar.parse_file(path), filename=str(path)).diagnostics == ()
