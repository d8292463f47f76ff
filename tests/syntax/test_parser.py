"""The parser's verdicts and trees, against the case table and against outside judges."""

import gc
import random
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import cstar
from cstar import ast
from tests.support import EXAMPLES, GCC_LENIENT, accepted, cases, in_function, needs
from tests.support.effort import amount
from tests.support.judges import figure_1_accepts, our_tree, their_tree
from tests.support.programs import Generator, layout, mutate


@pytest.mark.parametrize(("verdict", "source", "why"), cases("syntax.tsv"))
def test_case_table(verdict, source, why):
    assert cstar.check(source, syntax_only=True).ok == (verdict == "accept"), why


def test_trees_equal_pycparsers():
    generator = Generator(1)
    for _ in range(amount(500, 2000)):
        text = layout(generator.program())
        assert our_tree(cstar.parse(text)) == their_tree(text), text


def test_verdicts_on_mutations_equal_larks():
    generator, rng, verdicts = Generator(2, c_only=False), random.Random(2), []
    for _ in range(amount(1500, 3000)):
        text = layout(mutate(generator.program(), rng))
        verdicts.append(accepted(text))
        assert verdicts[-1] == figure_1_accepts(text), text
    assert 1 / 30 < sum(verdicts) / len(verdicts) < 29 / 30


def test_positions():
    text = "uint64_t a, *b;\r\nvoid g() {\n\treturn (a + 1) * -*b;\n}"
    a, b, g = cstar.parse(text).declarations
    product = g.body.statements[0].value
    spans = [text[node.start : node.end] for node in (a, b, product, product.left, product.right)]
    assert spans == ["uint64_t a", "uint64_t a, *b", "(a + 1) * -*b", "a + 1", "-*b"]
    assert (product.line, product.column, g.line, g.column) == (3, 9, 2, 1)


def test_a_child_lies_within_its_parent():
    generator = Generator(3, c_only=False)
    for _ in range(200):
        text = layout(generator.program())
        for node in ast.walk(cstar.parse(text)):
            assert node.line == text.count("\n", 0, node.start) + 1
            assert node.column == node.start - text.rfind("\n", 0, node.start)
            assert all(node.start <= c.start < c.end <= node.end for c in ast.children(node))


def test_a_trusted_node_equals_a_validated_one():
    generator = Generator(4, c_only=False)
    programs = [cstar.parse(layout(generator.program())) for _ in range(100)]
    programs.append(cstar.parse("int a = -1;", dialect="selfie"))
    programs.append(cstar.parse("void f(int a, ...) { a = sizeof(int); }", dialect="selfie"))
    for node in (node for program in programs for node in ast.walk(program)):
        validated = type(node).model_validate(dict(node), strict=True)
        assert validated.__getstate__() == node.__getstate__()
    with pytest.raises(ValueError, match="frozen"):
        programs[0].line = 2


def test_calls_from_several_threads_leave_the_process_as_it_was():
    texts = [in_function(f"a = {'(' * n}a{')' * n};") for n in range(1, 400, 5)]
    before = sys.getrecursionlimit(), gc.isenabled()
    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(cstar.parse, texts)) == list(map(cstar.parse, texts))
    assert (sys.getrecursionlimit(), gc.isenabled()) == before


def test_a_paused_collector_stays_paused():
    gc.disable()
    try:
        cstar.parse("")
        assert not gc.isenabled()
    finally:
        gc.enable()


def test_an_unknown_dialect_is_named():
    with pytest.raises(ValueError, match="unknown dialect 'c99'"):
        cstar.parse("", dialect="c99")


@needs("gcc")
@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.name)
def test_examples_are_c(path):
    assert cstar.parse_file(path).declarations
    subprocess.run(["gcc", *GCC_LENIENT, "-fsyntax-only", path], check=True)
