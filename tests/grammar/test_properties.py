"""The grammar algorithms on seeded random grammars, against lark and against enumeration."""

import json
import os
import random
from itertools import product
from pathlib import Path

import pytest
from lark.grammar import NonTerminal, Rule, Terminal
from lark.parsers.grammar_analysis import calculate_sets

import cstar
from cstar import grammar
from cstar.grammar.analysis import structure
from cstar.grammar.generating import enumeration
from tests.support.effort import amount

LENGTH = 5
GRAMMOPHONE = os.environ.get("CSTAR_GRAMMOPHONE")


def random_grammars(seed, number):
    rng = random.Random(seed)
    for _ in range(number):
        heads = "SABC"[: rng.randint(1, 4)]
        yield grammar.Grammar(
            (head, tuple(rng.choices(heads + "aabb", k=rng.choice([0, 1, 1, 2, 2, 3]))))
            for head in heads
            for _ in range(rng.randint(1, 3))
        )


def language(found):
    """The sentences of up to LENGTH terminals, by the plainest fixed point."""
    words = {head: set() for head in found.nonterminals}
    while True:
        size = sum(map(len, words.values()))
        for _, head, body in found.rules:
            made = {""}
            for symbol in body:
                made = {
                    a + b for a in made for b in words.get(symbol, {symbol}) if len(a + b) <= LENGTH
                }
            words[head] |= made
        if size == sum(map(len, words.values())):
            return words[found.start]


def test_sets_agree_with_larks():
    for found in random_grammars(1, 500):
        symbols = {s: NonTerminal(s) for s in found.nonterminals} | {
            s: Terminal(s) for s in found.terminals
        }
        rules = [Rule(symbols[head], [symbols[s] for s in body]) for _, head, body in found.rules]
        first, follow, nullable = calculate_sets(
            [*rules, Rule(NonTerminal("root"), [symbols["S"], Terminal("$")])]
        )
        ours = grammar.sets(found)
        assert ours.nullable == {symbol.name for symbol in nullable}
        for head in found.nonterminals:
            assert ours.first[head] == {symbol.name for symbol in first[symbols[head]]}
            assert ours.follow[head] == {symbol.name for symbol in follow[symbols[head]]}


@pytest.mark.parametrize("form", ["ll1", "cnf", "greibach"])
def test_a_rewriting_keeps_the_language_and_has_its_form(form):
    done, number = 0, amount(80, 250)
    for found in random_grammars(2, number):
        try:
            result = grammar.parse(grammar.rewrite(found, to=form).render())
        except cstar.CStarError as error:
            assert error.diagnostics[0].code == "too-much-work" or not language(found)
            continue
        done += 1
        assert language(result) == language(found), str(found)
        for _, head, body in result.rules:
            shape = "".join("N" if symbol in result.alternatives else "t" for symbol in body)
            if form == "ll1":
                assert [rule.body[:1] for rule in result.alternatives[head]].count(body[:1]) == 1
            elif not body:
                assert head == result.start
                assert all(head not in rule.body for rule in result.rules)
            else:
                assert shape in ("NN", "t") if form == "cnf" else shape.rstrip("N") == "t"
        assert form == "cnf" or not structure.left_recursive_groups(result)
    assert done > 0.72 * number


def test_the_parsers_and_the_enumeration_agree():
    sentences = ["".join(letters) for size in range(5) for letters in product("ab", repeat=size)]
    for found in random_grammars(3, 120):
        expected, verdict = language(found), grammar.check(found)
        assert {"".join(word) for word in enumeration.all_up_to(found, LENGTH)[0]} == expected
        for sentence in sentences:
            trees = grammar.trees(found, list(sentence)).trees
            assert bool(trees) == (sentence in expected)
            assert len({tree.rules for tree in trees}) == len(trees)
            assert all("".join(list(tree.forms())[-1]) == sentence for tree in trees)
            assert len(trees) <= 1 or verdict.least_k is None
            if verdict.ok:
                assert grammar.trace(found, list(sentence)).accepted == bool(trees)
            ways = []
            if not verdict.left_recursion:
                ways += [{"method": "backtrack"}, {"method": "goals"}]
            if verdict.least_k in (2, 3):
                ways.append({"k": verdict.least_k})
            if verdict.star.is_ll_star:
                ways.append({"method": "star"})
            for way in ways:
                assert grammar.trace(found, list(sentence), **way).accepted == bool(trees), way


def test_the_number_of_trees_is_catalans():
    found = grammar.parse("E -> E + E | n")
    counts = [
        len(grammar.trees(found, "+".join("n" * size), limit=99).trees) for size in range(1, 7)
    ]
    assert counts == [1, 1, 2, 5, 14, 42]


def test_compare_finds_a_shortest_difference():
    grammars = list(random_grammars(4, 80))
    for first, second in zip(grammars[::2], grammars[1::2], strict=True):
        differences = language(first) ^ language(second)
        answer = grammar.compare(first, second, max_length=LENGTH)
        if differences:
            assert len(answer.sentence) == min(map(len, differences))
            assert ("".join(answer.sentence) in language(first)) == (answer.accepted_by == "first")


def test_first_k_holds_the_starts_of_the_sentences():
    for found in random_grammars(5, 150):
        first = {word.replace(" ", "") for word in grammar.sets(found, k=2).first["S"]}
        if not structure.unproductive(found):
            assert {word[:2] for word in language(found)} - {""} <= first
            assert {word for word in first if len(word) < 2} <= language(found)


@pytest.mark.skipif(not GRAMMOPHONE, reason="CSTAR_GRAMMOPHONE does not name a checkout")
def test_grammophones_examples_keep_their_languages():
    text = Path(GRAMMOPHONE, "test/fixtures/example_grammars.js").read_text("utf-8")
    made = 0
    for rules in json.loads(text[text.index("{") : text.rindex("}") + 1]).values():
        found = grammar.Grammar((head, tuple(body)) for head, *body in rules)
        if found.start not in structure.unproductive(found):
            answer = grammar.rewrite(found)
            if answer.is_ll1:
                made += 1
            assert grammar.compare(found, answer.grammar, max_length=5).sentence is None
    assert made >= 49
