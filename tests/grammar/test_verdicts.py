"""No wrong grammar passes: the stored cases, and rewritings of C★ that group it otherwise.

A case is a grammar in tests/cases/grammars, beside a `.toml` file of the same name that has:

- `ok`: whether `check` passes it;
- `says`: some words of that check, or of a warning;
- `rewrites_to_ll1`, if `rewrite` must take it there;
- `right_grouping`, if `compare` must find that it groups this expression otherwise than C★;
- `compare_says`: some words of its comparison with C★.
"""

import json
import tomllib

import pytest

from cstar import grammar
from cstar.grammar.model import Grammar
from cstar.syntax.tokens import SPELLING
from tests.support import ROOT, run

CASES = ROOT / "tests/cases/grammars"
TP = str(grammar.builtin("tp"))


def expected(path):
    return tomllib.loads(path.with_suffix(".toml").read_text("utf-8"))


def cases(key=None):
    """Run a test on each stored grammar, or on those whose expectations have a key."""
    paths = sorted(path for path in CASES.iterdir() if path.suffix != ".toml")
    chosen = [path for path in paths if key is None or key in expected(path)]
    return pytest.mark.parametrize("path", chosen, ids=lambda path: path.name)


@cases()
def test_every_command_gives_one_verdict(path):
    found = grammar.load(path)
    checked = grammar.check(found)
    assert checked.ok == expected(path)["ok"]
    told = [checked.render(), *(f"{w.message} {w.notes}" for w in found.warnings)]
    assert expected(path)["says"] in " ".join(" ".join(told).split())
    assert grammar.table(found).is_ll == checked.is_ll1
    assert checked.summary.split(":")[0] in grammar.report(found)


@cases("rewrites_to_ll1")
def test_a_rewriting_reaches_ll1(path):
    found = grammar.load(path)
    answer = grammar.rewrite(found)
    assert answer.is_ll1 and grammar.compare(found, answer.grammar).sentence is None


def test_figure_1_is_taken_to_the_dangling_else():
    rewritten = grammar.rewrite(grammar.builtin("figure1")).grammar
    assert [conflict.terminal for conflict in grammar.check(rewritten).conflicts] == ["SYM_ELSE"]
    assert grammar.compare(rewritten).sentence is None


@cases("compare_says")
def test_a_comparison_with_c_star(path):
    told = grammar.compare(grammar.load(path)).render()
    assert expected(path)["compare_says"] in " ".join(told.split())


@cases("right_grouping")
def test_a_wrong_grouping(path):
    right = expected(path)["right_grouping"]
    done = run("grammar", "compare", path, "--format", "json")
    grouping = json.loads(done.stdout)["grouping"]
    assert done.returncode == 1 and grouping["right"] == right != grouping["yours"]


@cases("right_grouping")
def test_two_named_grammars_are_compared_as_languages(path):
    assert grammar.compare(grammar.load(path), grammar.builtin("tp")).sentence is None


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
