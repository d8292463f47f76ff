"""Visitor and Transformer."""

import pytest

import cstar
from cstar import ast
from tests.support import in_function


def test_a_visitor_goes_in_source_order():
    class Names(ast.Visitor):
        seen = ""

        def visit_Name(self, node):
            self.seen += node.name

    visitor, tree = Names(), cstar.parse(in_function("if (a < b) c = g(d, e); else *h = i;"))
    visitor.visit(tree)
    assert visitor.seen == "abcdehi" == "".join(n.name for n in ast.walk(tree) if n.kind == "Name")


def test_a_transformer_replaces_removes_and_splices():
    class Edit(ast.Transformer):
        def visit_Assign(self, node):
            return [node, node]

        def visit_Return(self, node):
            return None

    tree = cstar.parse("uint64_t n; void f() { n = 1; return; }")
    edited = Edit().visit(tree)
    assert [node.kind for node in edited.declarations[1].body.statements] == ["Assign", "Assign"]
    assert edited.declarations[0] is tree.declarations[0]
    assert ast.Transformer().visit(tree) is tree


class Reshape(ast.Transformer):
    """Drops each `return`, doubles each assignment, and puts each call in a block."""

    def visit_Return(self, node):
        return None

    def visit_Assign(self, node):
        return [node, node]

    def visit_CallStatement(self, node):
        return ast.Block(statements=[ast.Block(statements=[node])])


@pytest.mark.parametrize(
    ("dialect", "before", "after"),
    [
        ("tp", "{ if (a < 1) return; }", "{ if (a < 1) {} }"),
        ("tp", "{ while (a < 1) return; }", "{ while (a < 1) {} }"),
        ("tp", "{ while (a < 1) a = 1; }", "{ while (a < 1) { a = 1; a = 1; } }"),
        ("tp", "{ if (a < 1) {} else a = 1; }", "{ if (a < 1) {} else { a = 1; a = 1; } }"),
        ("tp", "{ if (a < 1) return; else return; }", "{ if (a < 1) {} }"),
        ("tp", "return;", "{}"),
        ("tp", "a = 1;", "{ a = 1; a = 1; }"),
        ("tp", "{ g(); }", "{ { { g(); } } }"),
        ("selfie", "{ g(); h(); }", "{ g(); h(); }"),
        ("selfie", "{ if (a) g(); else return; }", "{ if (a) { g(); } }"),
        ("selfie", "{ while (a) { a = 1; g(); } }", "{ while (a) { a = 1; a = 1; g(); } }"),
    ],
)
def test_statements_are_fitted_to_their_place(dialect, before, after):
    before, after = (cstar.parse(f"void f() {body}", dialect=dialect) for body in (before, after))
    assert ast.same(Reshape().visit(before), after)


def test_a_block_with_variables_is_not_spliced():
    class Wrap(ast.Transformer):
        def visit_Return(self, node):
            return ast.Block(declarations=[ast.VarDecl(type=ast.Type(), name="a")])

    tree = Wrap().visit(cstar.parse(in_function("return;"), dialect="selfie"))
    assert tree.declarations[0].body.statements[0].kind == "Block"
    assert "outside-dialect" in [found.code for found in cstar.analyze(tree).diagnostics]


def test_dropping_a_functions_block_leaves_its_prototype():
    class Strip(ast.Transformer):
        def visit_Block(self, node):
            return None

    assert Strip().visit(cstar.parse("void f() {}")).declarations[0].body is None


class Drop(ast.Transformer):
    def __init__(self, result):
        self.result = result

    def visit_Binary(self, node):
        return self.result


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("before", "after"), [("g(a + 1, 2);", "g(2);"), ("return a + 1;", "return;")]
)
def test_an_expression_is_dropped_in_silence_only_on_purpose(before, after):
    before, after = cstar.parse(in_function(before)), cstar.parse(in_function(after))
    with pytest.warns(UserWarning, match="`visit_Binary` may lack a `return`") as caught:
        assert ast.same(Drop(None).visit(before), after)
    assert [warning.filename for warning in caught] == [__file__]
    assert ast.same(Drop([]).visit(before), after)


def test_a_dropped_operand_is_explained_before_it_is_refused():
    with pytest.warns(UserWarning, match="may lack"), pytest.raises(ValueError, match="operand"):
        Drop(None).visit(cstar.parse_expression("-(a + 1)"))


@pytest.mark.parametrize("name", ["visit_BinOp", "visit_binary", "visit_Expression"])
def test_a_method_that_would_never_run_is_named(name):
    with pytest.warns(UserWarning, match=f"never call Pass.{name}"):
        type("Pass", (ast.Transformer,), {name: None})


@pytest.mark.filterwarnings("error")
def test_a_helper_or_a_method_for_a_stages_own_node_is_not():
    class Marker(ast.Node):
        kind: str = "Marker"

    methods = ["visit_all", "visit_Block", "visit_block", "visit_Marker"]
    assert issubclass(type("Pass", (ast.Visitor,), dict.fromkeys(methods)), ast.Visitor)


def test_slips_in_a_transformer_name_their_cause():
    class Pass(ast.Transformer):
        def visit_Integer(self, node):
            return node.value

        def visit_While(self, node):
            return set(node.body.statements)

    with pytest.warns(UserWarning, match="no order"):
        Pass().visit(cstar.parse(in_function("while (a < a) { f(); g(); }")))
    with pytest.raises(ValueError, match="Pass has put that in the Return of line 1"):
        Pass().visit(cstar.parse(in_function("return 1;")))
    with pytest.raises(TypeError, match="not a Result"):
        Pass().visit(cstar.check(""))
    with pytest.raises(TypeError, match="not a Result"):
        cstar.analyze(cstar.check(""))
