"""`cstar.lab`: marking the answers that a program holds, and saving them as a sheet."""

import random

import pytest

from cstar import grammar, lab
from cstar.lab import Cell
from cstar.lab.tables.grammar_choice import MarkOptions
from cstar.lab.tables.marked_sheet import mark_sheet
from tests.support import ROOT

SMALL = grammar.parse("S -> A b\nA -> a A | ε")
GRAMMARS = [
    grammar.builtin("tp"),
    *map(grammar.load, sorted((ROOT / "examples/grammars").iterdir())),
    grammar.parse("L -> id R\nR -> ',' L | ';' | '=' L | '-' '@' | ε"),
]
# What a student may type besides a list of terminals, and what a spreadsheet takes for a formula.
ODD_TEXTS = ["-", "∅", "{}", "?", "ε", "oui", "=1+1", "FIRST", "NULL", "FIRST(A)", "1,2", "(2)"]
ODD_TEXTS += ["+", "-1", "@", "$", "{-}", "S -> a", "+,-", "'+', '-'"]


def test_a_cell_gets_a_hint_that_keeps_the_answer_and_a_reason_that_gives_it():
    answers = {Cell("FIRST", "S"): "a", Cell("NULL", "A"): " oui ", Cell("FOLLOW", "A"): "  "}
    marks = lab.mark(SMALL, answers)
    assert marks[Cell("NULL", "A")] == ("right", (), ())
    assert marks[Cell("FOLLOW", "A")].status == "not done"
    status, (hint,), (reason,) = marks[Cell("FIRST", "S")]
    assert status == "wrong" and hint.startswith("reread") and reason.startswith("missing b")
    assert Cell("table", "S", "$") not in marks


def test_a_mistake_is_told_from_its_consequences():
    marks = lab.mark(SMALL, {("NULL", "A"): "no", ("FIRST", "S"): "a"})
    assert marks[Cell("NULL", "A")].status == "wrong"
    assert marks[Cell("FIRST", "S")].status == "consequence"


def test_follow_may_be_optional():
    assert Cell("FOLLOW", "S") in lab.mark(SMALL, {})
    assert Cell("FOLLOW", "S") not in lab.mark(SMALL, {}, optional_follow=True)


@pytest.mark.parametrize("function", [lab.mark, lab.as_sheet])
@pytest.mark.parametrize(
    "cell", [Cell("first", "S"), Cell("FIRST", "Z"), Cell("table", "S"), Cell("NULL", "S", "a")]
)
def test_a_cell_that_the_figures_lack_is_refused(function, cell):
    with pytest.raises(ValueError, match="have no Cell"):
        function(SMALL, {cell: "a"})


def test_an_answer_is_text():
    with pytest.raises(TypeError, match="text of its cell"):
        lab.mark(SMALL, {Cell("table", "S", "a"): 1})


def some_answers(rules, rng):
    """Part of the figures, as a weak student fills them."""
    sets, cells = grammar.sets(rules), grammar.table(rules).cells
    answers = {}
    for head in rules.nonterminals:
        answers[Cell("NULL", head)] = rng.choice(["yes", "no"])
        for figure, members in ("FIRST", sets.first[head]), ("FOLLOW", sets.follow[head]):
            kept = [member for member in sorted(members) if rng.random() < 0.9]
            answers[Cell(figure, head)] = rng.choice([" ", ", ", ",", "; "]).join(kept)
        for terminal, entries in cells[head].items():
            answers[Cell("table", head, terminal)] = str(entries[0].rule.number)
    answers |= {cell: rng.choice(ODD_TEXTS) for cell in rng.sample(sorted(answers, key=str), 3)}
    return {cell: text for cell, text in answers.items() if rng.random() < 0.8}


@pytest.mark.parametrize("seed", range(len(GRAMMARS) * 4))
def test_a_saved_sheet_gets_the_same_marks(seed, tmp_path):
    rules = GRAMMARS[seed % len(GRAMMARS)]
    answers = some_answers(rules, random.Random(seed))
    (tmp_path / "figures.csv").write_bytes(lab.as_sheet(rules, answers))
    saved = mark_sheet(str(tmp_path / "figures.csv"), MarkOptions())
    assert saved.error is None
    expected = {cell: one.status for cell, one in lab.mark(rules, answers).items()}
    assert {one.cell: one.status for one in saved.marks} == expected


def test_one_rule_gives_one_reason_and_an_unknown_number_is_no_rule():
    sums = grammar.parse("E -> T S\nS -> + T S | ε\nT -> F P\nP -> * F P | ε\nF -> ( E ) | id")
    marks = lab.mark(sums, {Cell("FOLLOW", "P"): "∅", Cell("table", "F", "id"): "8, 12"})
    (reason,) = marks[Cell("FOLLOW", "P")].reasons
    assert reason == "missing + ) $, from FOLLOW(T), by rule 4 (T -> F P)"
    assert marks[Cell("table", "F", "id")].reasons == ("too much: there is no rule 12",)
