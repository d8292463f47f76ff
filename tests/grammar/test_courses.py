"""The worked examples of the courses."""

import json

import pytest

import cstar
from cstar import grammar
from tests.support import ROOT


def example(name):
    (path,) = (ROOT / "examples" / "grammars").glob(f"{name}.*")
    return grammar.load(path)


def members(sets):
    return {symbol: " ".join(sorted(found)) for symbol, found in sets.items()}


def cells(answer):
    """Each row as text, with the entries that come from FOLLOW in parentheses."""
    return {
        head: {
            a: " ".join(f"({e.rule.number})" if e.from_follow else str(e.rule.number) for e in cell)
            for a, cell in row.items()
        }
        for head, row in answer.cells.items()
    }


def rules(found):
    return {str(rule) for rule in found.rules}


def test_nebuts_sets():
    assert json.loads(grammar.sets(example("nebut")).render("json")) == {
        "nullable": ["S", "A", "B"],
        "first": {"S": ["a", "b", "d", "e"], "A": ["a"], "B": ["b"], "D": ["d", "e"]},
        "follow": {"S": ["$"], "A": ["b", "$"], "B": ["$"], "D": ["a"]},
        "warnings": [],
    }


def test_nebuts_table():
    assert cells(grammar.table(example("nebut"))) == {
        "S": {"a": "1", "b": "1", "$": "(1)", "d": "2", "e": "2"},
        "A": {"a": "3", "b": "(4)", "$": "(4)"},
        "B": {"b": "5", "$": "(6)"},
        "D": {"d": "7", "e": "8"},
    }


def test_nebuts_stacks_for_abb():
    steps = grammar.trace(example("nebut"), "abb").steps
    assert ["".join(step.stack) for step in steps] == "$S $BA $BbAa $BbA $Bb $B $Bb $B $".split()


def test_nebuts_fixed_point_rounds():
    found = grammar.sets(grammar.parse("S -> S1 S2 | a\nS1 -> S | b\nS2 -> c"), steps=True)
    steps = [s for s in found.data()["steps"] if s["set"] == "FIRST"]
    assert {(s["round"], s["symbol"], *s["adds"]) for s in steps} == {
        (1, "S", "a"),
        (1, "S1", "b"),
        (1, "S2", "c"),
        (2, "S", "b"),
        (2, "S1", "a"),
    }
    assert "Round 3 adds nothing" in found.render()


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("L -> id | id , L", "L -> id L'\nL' -> ε | , L"),
        ("X -> a b | a b b X | a b b b X", "X -> a b X'\nX' -> ε | b X''\nX'' -> X | b X"),
        (
            "E -> E + T | T\nT -> T * F | F\nF -> i | ( E )",
            "E -> T E'\nE' -> + T E' | ε\nT -> F T'\nT' -> * F T' | ε\nF -> i | ( E )",
        ),
    ],
)
def test_nebuts_rewritings(before, after):
    answer = grammar.rewrite(grammar.parse(before))
    assert grammar.parse(answer.render()).rules == grammar.parse(after).rules
    assert answer.is_ll1


def test_a_rewriting_that_is_not_enough():
    answer = grammar.rewrite(grammar.parse("S -> a S b | A\nA -> a A | ε"))
    assert "still not LL(1)" in answer.render()


@pytest.mark.parametrize(
    ("text", "kind", "example_input"),
    [
        ("S -> x T\nT -> a T | A\nA -> a", "FIRST/FIRST", ("x",)),
        ("S -> a S | A b\nA -> ε | b", "FIRST/FOLLOW", ()),
        ("S -> A | B\nA -> ε\nB -> ε", "FOLLOW/FOLLOW", ()),
        ("S -> A c | x y A b\nA -> ε | b", "FIRST/FOLLOW", ("x", "y")),
    ],
)
def test_the_three_kinds_of_conflict(text, kind, example_input):
    (conflict,) = grammar.check(grammar.parse(text)).conflicts
    assert (conflict.kind, conflict.example) == (kind, example_input)


def test_nebuts_ll2_example():
    answer = grammar.table(example("ll2"), k=2)
    assert cells(answer) == {
        "A": {"a b": "1", "a a": "(2)", "$": "(2)"},
        "B": {"a a": "3", "a b": "3", "b a": "(4)", "b $": "(4)"},
    }
    assert answer.is_strong
    assert grammar.check(example("ll2")).least_k == 2


@pytest.mark.parametrize(
    ("text", "k"),
    [
        ("D -> int L ;\nL -> id | id , L", 2),
        ("S -> a a b | a a c", 3),
        ("S -> a\nUnused -> b | b c", 1),
        ("S -> a a a b | a a a c", None),
        ("S -> a S b | A\nA -> a A | ε", None),
    ],
)
def test_the_least_k(text, k):
    assert grammar.check(grammar.parse(text)).least_k == k


def test_ll2_but_not_strong():
    answer = grammar.table(grammar.parse("S -> a A a a | b A b a\nA -> b | ε"), k=2)
    assert (answer.is_strong, answer.is_ll) == (False, True)


def test_the_table_of_sums():
    assert cells(grammar.table(example("sums"))) == {
        "E": {"nb": "1", "(": "1"},
        "E'": {"+": "2", "-": "3", ")": "(4)", "$": "(4)"},
        "T": {"nb": "5", "(": "5"},
        "T'": {"*": "6", "/": "7", "+": "(8)", "-": "(8)", ")": "(8)", "$": "(8)"},
        "F": {"(": "9", "nb": "10"},
    }


def test_the_traces_of_sums():
    answer = grammar.trace(example("sums"), "3+4*5")
    assert [rule.number for rule in answer.tree.rules] == [1, 5, 10, 8, 2, 5, 10, 6, 10, 8, 4]
    refused = grammar.trace(example("sums"), "(7+3)5")
    assert not refused.accepted
    assert refused.steps[-1] == (
        ("$", "E'", "T'"),
        ("nb", "$"),
        "error: expected +, -, *, /, ) or $",
    )


def test_the_lectures_other_sets():
    found = grammar.sets(
        grammar.parse("S -> A B C e\nA -> a A |\nB -> b B | c B |\nC -> d e | d a | d A")
    )
    assert members(found.first) == {"S": "a b c d", "A": "a", "B": "b c", "C": "d"}
    assert members(found.follow) == {"S": "$", "A": "b c d e", "B": "d", "C": "e"}


def test_g1_has_three_trees_for_aaabb():
    derivations = {
        tuple(r.number for r in tree.rules) for tree in grammar.trees(example("g1"), "aaabb").trees
    }
    assert derivations == {(1, 1, 2, 4, 5), (1, 2, 3, 4, 5), (2, 3, 3, 4, 5)}
    assert grammar.trees(example("g1"), "aaabb", limit=2).capped


def test_g1_in_the_papers_normal_form():
    # The paper calls S_1, T_a and T_b D, C and E.
    expected = "S -> T_a S | S_1 T_b\nS_1 -> A B\nA -> A T_a | a\nB -> b\nT_a -> a\nT_b -> b"
    assert rules(grammar.rewrite(example("g1"), to="cnf").grammar) == rules(grammar.parse(expected))


G4 = "S -> A c\nA -> a | B\nB -> a b"
# The scan has `D -> c`, with which the paper's `abce` could not be derived.
G5 = "S -> C d | a F\nA -> a\nD -> e\nB -> A b\nC -> B c\nE -> c D\nF -> b E"


@pytest.mark.parametrize(
    ("text", "sentence", "derivation", "returns"),
    [(G4, "ac", [1, 2], 0), (G4, "abc", [1, 3, 4], 1), (G5, "abce", [2, 8, 7, 4], 1)],
)
def test_the_papers_backtracking(text, sentence, derivation, returns):
    answer = grammar.trace(grammar.parse(text), sentence, method="backtrack")
    assert [rule.number for rule in answer.tree.rules] == derivation
    assert sum(step.action.startswith("go back") for step in answer.steps) == returns


def test_the_predictive_parser_refuses_a_conflict():
    with pytest.raises(cstar.CStarError, match="--method backtrack"):
        grammar.trace(grammar.parse(G4), "ac")


def test_a_dangling_else_has_two_trees():
    assert len(grammar.trees(example("dangling_else"), "if c then if c then s else s").trees) == 2
    tokens = cstar.tokenize((ROOT / "examples" / "dangling_else.c").read_text("utf-8"))
    for name in ("tp", "figure1"):
        assert len(grammar.trees(grammar.builtin(name), tokens).trees) == 2


@pytest.mark.parametrize(
    ("text", "sentence", "derivation"),
    [
        (G4, "ac", [1, 2]),
        (G4, "abc", [1, 3, 4]),
        (G5, "abce", [2, 8, 7, 4]),
        ("E -> E + T | T\nT -> i", "i+i", [1, 2, 3, 3]),
    ],
)
def test_the_papers_own_algorithm(text, sentence, derivation):
    answer = grammar.trace(grammar.parse(text), sentence, method="goals")
    assert [rule.number for rule in answer.tree.rules] == derivation
    assert answer.render().split()[:2] == ["BUT", "TROUVE"] and any(answer.found)


def test_backtracking_reads_a_program_under_figure_1():
    tokens = cstar.tokenize((ROOT / "examples/gcd.c").read_text("utf-8"))
    assert grammar.trace(grammar.builtin("figure1"), tokens, method="backtrack").accepted


def test_the_sets_for_two_terminals():
    data = grammar.sets(example("ll2"), k=2).data()
    assert data["follow"]["A"] == ["$", "a a"]
    assert grammar.trace(example("ll2"), "abaa", k=2).accepted


def test_the_empty_word_in_first():
    assert grammar.sets(example("nebut"), epsilon=True).data()["first"]["A"] == ["a", "ε"]


def test_the_rightmost_derivation():
    forms = grammar.trace(example("nebut"), "abb").tree.forms(rightmost=True)
    assert ["".join(form) for form in forms] == ["S", "AB", "AbB", "Ab", "aAbb", "abb"]


LABELS = "s -> label ID '=' expr | label 'return' expr\n"


def test_slide_113_is_ll_star():
    answer = grammar.check(example("methods"))
    assert (answer.ok, answer.least_k, answer.star.is_ll_star) == (False, None, True)
    sentence = "type ID [ INT ID , INT ID , INT ID ] { body }"
    assert grammar.trace(example("methods"), sentence, method="star").tree.rules[0].number == 2
    assert answer.render("dot").count("peripheries") == 4


@pytest.mark.parametrize(
    ("label", "is_recursive"), [("ID ':' label | ε", True), ("(ID ':')*", False)]
)
def test_slide_117_names_the_recursion_that_antlr_refuses(label, is_recursive):
    answer = grammar.check(grammar.parse(f"{LABELS}label -> {label}", ebnf=True))
    assert answer.star.is_ll_star and ("ANTLR" in answer.render()) == is_recursive


def test_no_automaton_can_count():
    answer = grammar.check(grammar.parse("S -> A x | A y\nA -> ( A ) | i"))
    assert str(answer.star.obstacles[0].recursion) == "A -> ( A )"
