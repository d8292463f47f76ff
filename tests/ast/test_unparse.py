"""From a tree back to source."""

import pytest

import cstar
from cstar.ast import (
    Assign,
    Binary,
    Block,
    Char,
    Compare,
    Function,
    If,
    Integer,
    Name,
    Return,
    String,
    Type,
    While,
)
from tests.support import accepted, in_function, shape
from tests.support.programs import Generator, layout

A = Name(name="a")
TEST = Compare(op="<", left=A, right=A)


def test_round_trip():
    generator = Generator(5, c_only=False)
    for _ in range(1000):
        tree = cstar.parse(layout(generator.program()))
        assert shape(cstar.parse(cstar.to_source(tree))) == shape(tree)


@pytest.mark.parametrize("dialect", ["tp", "selfie"])
def test_every_parenthesis_is_needed(dialect):
    generator, tried = Generator(6), 0
    for _ in range(600):
        text = in_function(f"a = {' '.join(generator.expression(3))};")
        if not accepted(text, dialect):
            continue
        tree = cstar.parse(text, dialect=dialect)
        words, opened = [t.text for t in cstar.tokenize(cstar.to_source(tree))], []
        for index, word in enumerate(words):
            if word == "(":
                opened.append(index)
            elif word == ")":
                pair = (opened.pop(), index)
                bare = " ".join(w for i, w in enumerate(words) if i not in pair)
                tried += 1
                assert not accepted(bare, dialect) or shape(
                    cstar.parse(bare, dialect=dialect)
                ) != shape(tree)
    assert tried > 200


@pytest.mark.parametrize(
    "inner",
    [
        If(condition=TEST, then=Return()),
        While(condition=TEST, body=If(condition=TEST, then=Return())),
        If(condition=TEST, then=Return(), otherwise=If(condition=TEST, then=Return())),
    ],
)
def test_a_built_if_keeps_its_else(inner):
    outer = If(condition=TEST, then=inner, otherwise=Assign(target=A, value=A))
    text = cstar.to_source(Function(return_type=Type(base="void"), name="f", body=outer))
    read = cstar.parse(text).declarations[0].body
    assert shape(read) == shape(outer.model_copy(update={"then": Block(statements=[inner])}))


@pytest.mark.parametrize(
    ("node", "text"),
    [
        (Binary(op="-", left=A, right=Binary(op="-", left=A, right=A)), "a - (a - a)"),
        (Integer(value=255, text="0xFF"), "0xFF"),
        (Integer(value=3, text="0xFF"), "3"),
        (Char(value=39), r"'\''"),
        (Char(value=200), r"'\310'"),
        (String(value='\x001"é\n'), r'"\0001\"é\n"'),
        (String(value="new", text='"old"'), '"new"'),
    ],
)
def test_built_nodes(node, text):
    assert cstar.to_source(node) == text
