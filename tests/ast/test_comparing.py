"""`same` and `key`."""

import pytest

import cstar
from cstar import ast
from cstar.limits import MAX_HEIGHT
from tests.support import in_function, shape
from tests.support.programs import Generator


def assigned(text, dialect="tp"):
    tree = cstar.parse(in_function(f"a = {text};"), dialect=dialect)
    return tree.declarations[0].body.statements[0].value


@pytest.mark.parametrize(
    ("one", "other", "are_same"),
    [
        ("x+8", " (x + 010)", True),
        ("'A'", r"'\x41'", True),
        ('"é"', r'"\xc3\xa9"', True),
        ('"é"', r'"\u00e9"', True),
        ('"é"', r'"\xe9"', False),
        ("'A'", "65", False),
        ("x + y", "y + x", False),
        ("x - y - z", "x - (y - z)", False),
        ("f(g(x), y)", "f(g(x, y))", False),
        ("f()", "f", False),
        ("(uint64_t) x", "(uint64_t*) x", False),
    ],
)
def test_what_counts(one, other, are_same):
    one, other = assigned(one), assigned(other)
    assert one != other
    assert ast.same(one, other) == are_same == (len({ast.key(one), ast.key(other)}) == 1)


def test_selfies_words_for_a_type_are_spelling():
    assert ast.same(assigned("sizeof(int)", "selfie"), assigned("sizeof(char)", "selfie"))


def test_an_absent_child():
    assert ast.same(None, None) and not ast.same(ast.Name(name="a"), None)
    assert not ast.same(ast.Return(), ast.Return(value=ast.Integer(value=0)))


def test_keys_part_expressions_as_their_dumps_do():
    generator = Generator(3)
    trees = [cstar.parse_expression(" ".join(generator.expression(2))) for _ in range(200)]
    nodes = [node for tree in trees for node in ast.walk(tree)]
    plain = [node for node in nodes if '"text": "0' not in shape(node)]  # all in decimal
    pairs = {(ast.key(node), shape(node)) for node in plain}
    assert len(plain) > len(pairs) == len(dict(pairs)) == len({dump for _, dump in pairs}) > 50


def test_at_any_depth():
    one, other, third = (assigned(x + " + 1" * (MAX_HEIGHT - 10)) for x in ("x", " x", "y"))
    assert ast.same(one, other) and not ast.same(one, third)
    assert len({ast.key(one), ast.key(other), ast.key(third)}) == 2


def test_the_fields_of_a_subclass_count():
    class Tagged(ast.Name):
        tags: list[str]

    assert len({ast.key(Tagged(name="a", tags=[tag])) for tag in "xxy"}) == 2


def test_the_bytes_of_a_string_follow_a_changed_value():
    assert ast.String(value="new", text='"old"').data == b"new"
