"""A file's own rule numbers count, in every command."""

import random
import re

import pytest

from cstar import grammar
from cstar.grammar.commands import handout

RULES = ["S -> A b", "A -> a A", "A -> ε"]


def numbered(numbers, label="({})", rules=RULES):
    lines = [f"{label.format(n)} {rule}" for n, rule in zip(numbers, rules, strict=True)]
    return grammar.parse("\n".join(lines))


def numbers_of(found):
    return [rule.number for rule in found.rules]


@pytest.mark.parametrize(
    "label", ["({})", "[{}]", "{}.", "{})", "{}", "{}:", "{} :", "R{}", "(R{})", "r{} :", "r{}:"]
)
@pytest.mark.parametrize("numbers", [[0, 1, 2], [30, 0, 7]])
def test_numbers_are_kept_and_written_back(label, numbers):
    found = numbered(numbers, label)
    assert numbers_of(found) == numbers and not found.warnings
    assert [str(rule) for rule in found.rules] == RULES
    assert grammar.parse(str(found)).rules == found.rules


@pytest.mark.parametrize(
    ("text", "numbers", "warning"),
    [
        ("(0)S -> a\n(5)S -> b", [0, 5], None),
        ("(0) S -> a\n(4) | b\n(2) -> c", [0, 4, 2], None),
        ("(0) S -> a |\n(4) b", [0, 4], None),
        ("%start S\n(0) A -> a\n(1) S -> A", [1, 0], None),
        ("%start S\nA -> a\nS -> A", [1, 2], None),
        ("%notation ebnf\n(7) S -> (a | b)*\n(3) S -> c", [7, 3, 8, 9, 10], None),
        ("(1) S ->\n(2) -> a\n(3) -> ε", [2, 3], None),
        ("r0 : a = r1\nr1 : b", [1, 2], None),
        ("(0) S -> a\n(0) S -> b", [1, 2], "two rules have the number 0"),
        ("(0) S -> a | A\n(1) A -> b", [1, 2, 3], "one number stands for several"),
        ("%start S\n(5) A -> b\n(5) S -> A", [1, 2], "two rules have the number 5"),
        ("(0) S -> a | A\n(2) A -> b", [0, 1, 2], "is given 1"),
        ("Z -> S\n(1) S -> a\n(2) S -> b", [3, 1, 2], "is given 3"),
    ],
)
def test_numbers_that_are_not_used_are_reported(text, numbers, warning):
    found = grammar.parse(text)
    assert numbers_of(found) == numbers
    told = [each.message for each in found.warnings if each.code == "rule-number"]
    assert len(told) == bool(warning) and all(warning in message for message in told)
    assert grammar.parse(str(found)).rules == found.rules


@pytest.mark.parametrize("text", ["S -> A\nA -> a\nS -> b", "|x| -> 1\n1 -> a:b\n|x| -> ε"])
def test_scattered_alternatives_keep_their_numbers_when_written(text):
    found = grammar.parse(text)
    assert grammar.parse(str(found)).rules == found.rules


@pytest.mark.parametrize("numbers", [[1], [1, 1], [-1, 0]])
def test_numbers_must_name_each_production_once(numbers):
    with pytest.raises(ValueError, match="a number of its own"):
        grammar.Grammar([("S", ("a",)), ("S", ())], numbers=numbers)


@pytest.mark.parametrize("method", ["predictive", "star", "backtrack", "goals"])
@pytest.mark.parametrize("numbers", [[0, 1, 2], [9, 4, 0]])
def test_every_parser_derives_with_them(method, numbers):
    found = numbered(numbers)
    assert grammar.trace(found, "ab", method=method).tree.data()["derivation"] == numbers
    assert grammar.trees(found, "ab").trees[0].data()["derivation"] == numbers


def test_tables_and_conflicts_show_them():
    found = grammar.parse("(5) S -> i S E\n(3) S -> x\n(0) E -> e S\n(9) E -> ε\n%prefer E -> e S")
    (conflict,) = grammar.check(found).data()["conflicts"]
    assert conflict["rules"] == [0, 9] and conflict["preferred"] == 0
    assert "rule 9 is empty" in grammar.sets(found).render()
    assert re.search(r"^S +5 +3", grammar.table(found).render(), re.MULTILINE)
    page = grammar.report(found)
    assert set(re.findall(r'href="#rule-(\d+)"', page)) == {"0", "3", "5", "9"}
    assert set(re.findall(r'id="rule-(\d+)"', page)) == {"0", "3", "5", "9"}


def test_c_star_under_shuffled_numbers():
    rules = [rule for rule in grammar.builtin("tp").rules[1:] if "SYM_MOD" not in rule.body]
    numbers = random.Random(0).sample(range(100), len(rules))
    found = numbered(numbers, rules=rules)
    assert numbers_of(handout.as_in_the_handout(found))[1:] == numbers
    assert "• %" in grammar.compare(found).stop.program
