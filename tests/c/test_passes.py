"""Each pass, alone, does what the before and after of its docstring show."""

import re
import sys

import pytest

from cstar.c import invalid_file
from cstar.c.lowering import passes
from cstar.c.lowering.prepare import prepare
from cstar.c.lowering.printer import Printer
from cstar.limits import ExpansionBudget
from cstar.semantics.headers import UnreadHeaders
from cstar.source import Source
from cstar.syntax.dialects import DIALECTS
from cstar.syntax.toplevel import TopLevel
from tests.support import in_function

# For a pass whose "before" only other passes can make: the C that leads to it.
SOURCES = {
    passes.lower_sequences: "*p = f(1) + (a = f(2));",
    passes.lower_jumps: "for (; a < 9; a++) { if (a == 1) continue; f(a); }",
    passes.lower_word_constants: "p = malloc(sizeof(uint64_t) * 10); a = -sizeof(uint64_t) / 2;",
    passes.name_temporaries: 'f("a"); f("b");',
}
WITH_EXAMPLES = [
    one for one in passes.PASSES if one not in (passes.widen, passes.restore_for_loops)
]


def prepared(body):
    """The tree of a block that holds some statements, and its context."""
    dialect = DIALECTS["tp"]
    top = TopLevel(dialect.lexer.scan(Source(in_function(f"{{ {body} }} a++;"))))
    file = invalid_file.read(top, dialect, None, ExpansionBudget())
    context = file.fixes((), UnreadHeaders()).fixer
    return prepare(context.file.parsed.tree.items[0].body.items[0], context), context


def printed(root, context):
    printer = Printer(context.style)
    printer.items(root.items)
    text = " ".join(printer.text.split())
    text = re.sub(r"\b(next|end)_\d+", r"\1", text)  # a label is numbered after its place
    return re.sub(r"^((?:\w+ \*?\w+; )*)\{ (.*) }$", r"\1\2", text)


def example(one_pass, part):
    docstring = sys.modules[one_pass.__module__].__doc__
    return " ".join(re.search(rf"{part}:\n((?:    .*\n)+)", docstring)[1].split())


@pytest.mark.parametrize("one_pass", WITH_EXAMPLES, ids=lambda one: one.__name__)
def test_a_pass_does_what_its_docstring_shows(one_pass):
    root, context = prepared(SOURCES.get(one_pass) or example(one_pass, "Before"))
    if one_pass in SOURCES:
        for earlier in passes.PASSES[: passes.PASSES.index(one_pass)]:
            root = earlier(root, context)
        assert printed(root, context) == example(one_pass, "Before")
    assert printed(one_pass(root, context), context) == example(one_pass, "After")


def test_widening_changes_the_declarations_that_its_docstring_shows():
    root, context = prepared('a = (a < 1) - 1; f("b"); a = ((a < 2) - 1) / 2;')
    for earlier in passes.PASSES[: passes.PASSES.index(passes.widen)]:
        root = earlier(root, context)
    for part, tree in ("Before", root), ("After", passes.widen(root, context)):
        context.function(root).temporaries.clear()
        shown = re.escape(example(passes.widen, part)).replace(r"\.\.\.", ".*")
        assert re.fullmatch(shown, printed(passes.name_temporaries(tree, context), context))


def test_what_no_pass_changes_prints_as_it_is_written():
    root, context = prepared("a++; if(a<1)   f( a /* one */,p );")
    printer = Printer(context.style)
    printer.items(passes.run_all(root, context).items)
    assert "if(a<1)   f( a /* one */,p );" in printer.text
