"""The parser's verdicts and trees, against the case table and against outside judges."""

import gc
import random
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

import cstar
from cstar import ast
from cstar.grammar import loading
from cstar.syntax.dialects import DIALECTS
from cstar.syntax.tokens import SPELLING
from tests.support import EXAMPLES, GCC_LENIENT, cases, in_function, needs, parses
from tests.support.judges import figure_1_accepts, our_tree, their_tree
from tests.support.programs import Generator, layout, mutate


@pytest.mark.parametrize(("verdict", "source", "why"), cases("syntax.tsv"))
def test_case_table(verdict, source, why):
    assert cstar.check(source, syntax_only=True).ok == (verdict == "accept"), why


def test_trees_equal_pycparsers():
    generator = Generator(1)
    for _ in range(2000):
        text = layout(generator.program())
        assert our_tree(cstar.parse(text)) == their_tree(text), text


def test_verdicts_on_mutations_equal_larks():
    generator, rng, verdicts = Generator(2, c_only=False), random.Random(2), []
    for _ in range(3000):
        text = layout(mutate(generator.program(), rng))
        verdicts.append(parses(text))
        assert verdicts[-1] == figure_1_accepts(text), text
    assert 100 < sum(verdicts) < 2900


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


def quoted_rules(dialect):
    """The rules in the docstrings of the methods that a dialect's parser defines."""
    rules = {}
    for method in filter(callable, vars(DIALECTS[dialect].parser).values()):
        for head, right in re.findall(r"(\S+) → (.*)", re.sub(r"\s+\|", " |", method.__doc__)):
            rules[head] = {body.strip() for body in right.split("|")}
    return rules


def grammar_rules(dialect):
    return {
        head: {" ".join(SPELLING.get(s, s) for s in rule.body) or "ε" for rule in rules}
        for head, rules in loading.builtin(dialect).alternatives.items()
    }


def test_the_parser_quotes_its_grammar():
    assert quoted_rules("tp") == grammar_rules("tp")


def test_the_selfie_parser_quotes_its_own_rules():
    quoted = quoted_rules("selfie")
    assert len(quoted) > 20
    assert quoted.items() <= grammar_rules("selfie").items()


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
