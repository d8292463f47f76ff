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
    with pytest.raises(ValueError, match="then"):
        Edit().visit(cstar.parse(in_function("if (a < 1) return;")))
