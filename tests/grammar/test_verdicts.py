"""No wrong grammar passes: the stored cases, and rewritings of C★ that group it otherwise."""

import json

import pytest

from cstar import grammar
from cstar.grammar.model import Grammar
from cstar.syntax.tokens import SPELLING
from tests.support import ROOT, run

CASES = ROOT / "tests/cases/grammars"
TP = str(grammar.builtin("tp"))


@pytest.mark.parametrize(
    ("name", "is_ok", "said"),
    [
        ("glued.grammar", False, "is read as"),
        ("glued_letters.grammar", False, "is read as"),
        ("angles.bnf", False, "left recursion"),
        ("lambda.grammar", False, "the empty word"),
        ("final_dot.grammar", False, "ends each rule"),
        ("hash.grammar", True, "`#`"),
        ("leading_bar.grammar", True, "S -> ε"),
        ("misspelt.grammar", True, "`suite`"),
        ("missing_empty.grammar", False, "ever ends"),
        ("no_sentence.grammar", False, "no sentence"),
        ("losing_preference.grammar", False, "i x e x"),
    ],
)
def test_every_command_gives_one_verdict(name, is_ok, said):
    found = grammar.load(CASES / name)
    checked = grammar.check(found)
    assert checked.ok == is_ok
    told = [checked.render(), *(f"{w.message} {w.notes}" for w in found.warnings)]
    assert said in " ".join(" ".join(told).split())
    assert grammar.table(found).is_ll == checked.is_ll1
    assert str(checked.verdict).split(":")[0] in grammar.report(found)


def test_a_hidden_prefix_is_uncovered():
    found = grammar.load(CASES / "hidden_prefix.grammar")
    answer = grammar.rewrite(found)
    assert answer.is_ll1 and grammar.compare(found, answer.grammar).sentence is None


def test_figure_1_is_taken_to_the_dangling_else():
    rewritten = grammar.rewrite(grammar.builtin("figure1")).grammar
    assert [conflict.terminal for conflict in grammar.check(rewritten).conflicts] == ["SYM_ELSE"]
    assert grammar.compare(rewritten).sentence is None


@pytest.mark.parametrize(
    ("name", "right"), [("wrong_priority", "(a - b) + c"), ("wrong_associativity", "(a - b) - c")]
)
def test_a_wrong_grouping(name, right):
    done = run("grammar", "compare", CASES / f"{name}.grammar", "--format", "json")
    grouping = json.loads(done.stdout)["grouping"]
    assert done.returncode == 1 and grouping["right"] == right != grouping["yours"]


def test_two_named_grammars_are_compared_as_languages():
    wrong = grammar.load(CASES / "wrong_priority.grammar")
    assert grammar.compare(wrong, grammar.builtin("tp")).sentence is None


def test_an_else_given_to_the_outer_if():
    tp = grammar.builtin("tp")
    other = [r[1:] for r in tp.alternatives[tp.preferred[0].head] if r not in tp.preferred]
    answer = grammar.compare(Grammar([rule[1:] for rule in tp.rules], preferred=other))
    assert answer.stop.is_preferred and "• else" in answer.stop.program


@pytest.mark.parametrize("spell", [str.lower, lambda kind: f"'{SPELLING.get(kind, kind)}'"])
def test_other_spellings_of_the_tokens(spell):
    text = "\n".join(
        " ".join(spell(word) if word.startswith("SYM_") else word for word in line.split())
        for line in TP.splitlines()
    )
    assert grammar.compare(grammar.parse(text)).sentence is None


def test_a_difference_is_shown_as_c_with_the_rule_in_force():
    tp = grammar.builtin("tp")
    answer = grammar.compare(Grammar(r[1:] for r in tp.rules if "SYM_MOD" not in r.body))
    assert "• %" in answer.stop.program and "SYM_" not in answer.stop.program
    assert "•" in answer.stop.rule
