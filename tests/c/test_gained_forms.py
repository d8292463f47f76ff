"""The rules and the passes, for a dialect that has gained some constructs of C.

No parser has them, so the question that they all ask, `has_form`, is answered here.
"""

import pytest

import cstar
from cstar.c import file
from cstar.c.forms import has_form
from cstar.c.lowering import passes
from cstar.c.syntax import tree
from cstar.syntax.dialects import DIALECTS
from tests.c.test_passes import example, prepared, printed
from tests.support import in_function, needs
from tests.support.effort import amount
from tests.support.fix_trials import generated, mended


@pytest.fixture
def gain(monkeypatch):
    """Gives the dialect some operators, and some kinds of node."""

    def give(*gained):
        def has_gained(dialect, node):
            is_gained = type(node) in gained or getattr(node, "op", None) in gained
            if isinstance(node, tree.For):
                return is_gained and isinstance(node.start, tree.Expression) and bool(node.step)
            return is_gained or has_form(dialect, node)

        monkeypatch.setattr(file, "has_form", has_gained)

    return give


@pytest.mark.parametrize(
    ("gained", "body", "expected"),
    [
        (["&&"], "if (a < 1 && p[1] > 2) a = 1;", "if (a < 1 && *(p + 1) > 2) a = 1;"),
        (["&&"], "if (a < 1 && a > 2) a++;", "if (a < 1 && a > 2) a = a + 1;"),
        (["&&"], "if (a < 1 && !(a > 2)) a = 1;", "if (a < 1 && a <= 2) a = 1;"),
        (["+="], "a += p[1];", "a += *(p + 1);"),
        (["+="], "a += 'a';", "a += 97 /* 'a' */;"),
        (["++"], "p[a++] = 1;", "*(p + a++) = 1;"),
        (["&", "~"], "a |= 0; p[1] = ~a & 3;", "a = a - a * 0 + 0; *(p + 1) = ~a & 3;"),
        ([tree.Index], "p[a] += 1;", "p[a] = p[a] + 1;"),
        ([tree.Conditional], "p[1] = a < 1 ? 2 : 3;", "*(p + 1) = a < 1 ? 2 : 3;"),
        ([tree.Do], "do a++; while (p[a]);", "do a = a + 1; while (*(p + a) != 0);"),
        ([tree.Jump], "while (a < 1) { a++; break; }", "while (a < 1) { a = a + 1; break; }"),
        ([tree.Switch], "switch (a) { case 1: a++; }", "switch (a) { case 1: a = a + 1; }"),
    ],
)
def test_fix_keeps_what_the_dialect_has(gained, body, expected, gain):
    gain(*gained)
    assert mended(in_function(body), unsafe=False).text == in_function(expected)


def test_an_operator_inside_one_that_the_dialect_has_is_reported(gain):
    gain("&&")
    found = cstar.check(in_function("if (a < 1 && (a < 2 || a < 3)) a = 1; return a;")).diagnostics
    assert [one.message for one in found] == ["C★ has no `||`"]


def test_restoring_a_for_does_what_its_docstring_shows(gain):
    root, context = prepared("for (a = 0; a < 9; a++) { f(a); }")
    for earlier in passes.PASSES[: passes.PASSES.index(passes.restore_for_loops)]:
        root = earlier(root, context)
    gain(tree.For)
    for part, one in ("Before", root), ("After", passes.restore_for_loops(root, context)):
        assert printed(one, context) == example(passes.restore_for_loops, part)


@pytest.mark.parametrize("dialect", DIALECTS.values(), ids=DIALECTS)
def test_each_sample_is_c_that_no_dialect_has_yet(dialect, monkeypatch):
    samples = set()
    monkeypatch.setattr("cstar.c.forms.accepts", lambda _, sample: samples.add(sample))
    body = """uint64_t t[2] = {1}; for (;;) ; for (f(); a; a++) { break; continue; }
        do a = a++ + --a; while (!a && !(a < 1)); switch (a) { } goto e; e: a <<= &a + ~a + (a, a);
        p[1] = p[1][2] ? +a : a ^ (a = 1); a = p->b || a;"""
    cstar.check(in_function(body), dialect=dialect.name, max_errors=None)
    monkeypatch.undo()
    assert len(samples) > 20
    for sample in samples:
        found = cstar.check(sample, dialect=dialect.name, syntax_only=True).diagnostics
        assert found and all(one.category != "syntax" for one in found), sample


@pytest.mark.parametrize("test", ["(a < 1) && a < 2", "(a < 1 && a < 2)", "a && a < 2"])
def test_a_form_that_the_dialect_lacks_is_still_reported_and_mended(test, monkeypatch):
    plain = "void f() { if (a < 1 && a < 1) { } }"
    monkeypatch.setattr("cstar.c.forms.accepts", lambda _, sample: sample == plain)
    text = in_function(f"if ({test}) a = 1; return a;")
    assert [found.code for found in cstar.check(text).diagnostics] == ["no-logical-operator"]
    assert mended(text, unsafe=False).left == ()


GAINS = [
    [tree.For],
    [tree.For, tree.Do, tree.Jump, "&&", "||", "!"],
    [tree.Step, tree.Assignment, tree.Index, tree.Conditional, ","],
    [tree.Switch, tree.For, "<<", ">>", "&", "|", "^", "~", "&&", "+="],
]


@needs("gcc")
@pytest.mark.parametrize("seed", range(amount(len(GAINS), 12)))
def test_the_fixes_still_do_no_harm(seed, gain):
    gain(*GAINS[seed % len(GAINS)])
    assert generated(seed, has_other_types=seed % 3 == 0).harm is None
