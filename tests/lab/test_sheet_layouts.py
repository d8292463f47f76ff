"""Sheets as students lay them out and type them, and what is wrong as against not read."""

import pytest

from cstar import grammar
from cstar.lab.tables.grammar_choice import MarkOptions
from cstar.lab.tables.marked_sheet import mark_sheet
from cstar.lab.tables.scores import Scores
from tests.lab.test_tables import CASES, SMALL, marked, statuses

SETS = "Non terminal;NULL;FIRST;FOLLOW\nS;faux;a b;$\nA;vrai;a;b\n"
TABLE = "Non terminal;a;b;$\nS;1;1;\nA;2;3;\n"

RIGHT_SHEETS = {
    "one table": "NT;NULL;Premiers;Suivants;a;b;$\nS;non;a b;$;1;1;\nA;oui;a;b;2;3;",
    "a header of two rows": ";NULL;FIRST;FOLLOW;Terminaux\n;;;;a;b;$\n"
    "S;non;a b;$;1;1;\nA;oui;a;b;2;3;",
    "side by side": "NT;NULL;FIRST;FOLLOW;;;a;b;$\nS;non;a b;$;;A;2;3;\nA;oui;a;b;;S;1;1;",
    "side by side, with no gap": "X;NULL;FIRST;FOLLOW;M;a;b;$\nS;non;a b;$;A;2;3\nA;oui;a;b;S;1;1",
    "side by side, one lower": "NT;NULL;FIRST;FOLLOW\nS;non;a b;$;;M;a;b;$\n"
    "A;oui;a;b;;S;1;1;\n;;;;;A;2;3;",
    "side by side, one higher": ";;;;;M;a;b;$\nNT;NULL;FIRST;FOLLOW;;A;2;3\n"
    "S;non;a b;$;;S;1;1;\nA;oui;a;b",
    "transposed": ";S;A\nNULL;non;oui\nFIRST;a b;a\nFOLLOW;$;b\n\n;S;A\na;1;2\nb;1;3\n$;;",
    "transposed, then upright": ";S;A\nNULL;non;oui\nFIRST;a b;a\nFOLLOW;$;b\n;a;b\nS;1;1\nA;2;3",
    "upright, then transposed": SETS + ";S;A\na;1;2\nb;1;3",
    "transposed, side by side": ";S;A;;;A;S\nNULL;non;oui;;a;2;1\nFIRST;a b;a;;b;3;1\nFOLLOW;$;b",
    "transposed, with explanations": "NT;S;A\nNULL;non;oui\nExplication;un lexème;règle ε\n\n"
    "NT;S;A\nFIRST;a b;a\nExplication;FIRST(A);règle 2\n\nNT;S;A\nFOLLOW;$;b\nExplication\n\n"
    "Règle;A;S\na;2;1\nb;3;1",
    "no corners": ";NULL\nS;non\nA;oui\n;FIRST\nS;a b\nA;a\n;FOLLOW\nS;$\nA;b\n;a;b\nS;1;1\nA;2;3",
    "captions for titles": "NULL\nS;non\nA;oui\n\nCalcul de FIRST\nNon terminal;Valeur\nS;a b\n"
    "A;a\n\nFOLLOW;\nS;$\nA;b\n" + TABLE,
    "the handout's captions": SETS + "FIGURE 4 – La fonction FOLLOW\n\n;a;b;$\nS;1;1;-\nA;2;3;-",
    "captions under their figures": "NT;Valeur\nS;non\nA;oui\nFIGURE 2 – NULL\n\nNT;Valeur\n"
    "S;a b\nA;a\nFIGURE 3 – FIRST\n\nNT;Valeur\nS;$\nA;b\n\nFIGURE 4 – FOLLOW\n\n" + TABLE,
    "captions over their figures": "NT;NULL\nS;non\nA;oui\nFigure 3 : FIRST\nNT;Valeur\nS;a b\n"
    "A;a\nFigure 4 : FOLLOW\nNT;Valeur\nS;$\nA;b\n" + TABLE,
    "captions side by side": "NULL;;;FIRST;;;FOLLOW\nS;non;;A;a;;S;$\nA;oui;;S;a b;;A;b\n" + TABLE,
    "a corner that is a non-terminal": "A;NULL;FIRST;FOLLOW\nS;non;a b;$\nA;oui;a;b\n"
    "A;a;b;$\nS;1;1\nA;2;3",
    "a table in two halves": SETS + "M;a\nS;1\nA;2\nM;b;$\nS;1\nA;3",
    "a set on two rows": "NT;NULL;FIRST;FOLLOW\nS;non;a;$\n;;b;\nA;oui;a;b\n" + TABLE,
    "a margin, a name and remarks": "Nom;Léa Martin\nGroupe;2\n\n;N°;Non-terminal;Règles;NULL;"
    "Explication;FIRST;FOLLOW\n;1;S;S -> A b;FAUX (b);A;{a, b};{$}\n"
    ";2;A;A -> ε;vrai car ε;règle 3;{a, ε};{b}\n\nConclusion : elle est LL(1)\n" + TABLE,
    "the second table further right": SETS + ";;a;b\n;S;1;1\n;A;2;3",
    "titles before the corner": "NULL;NT;FIRST;FOLLOW\nnon;S;a b;$\noui;A;a;b\n" + TABLE,
    "blank rows": (SETS + TABLE).replace("\n", "\n\n"),
    "rules in the table": SETS + ";a;b;$\nS;S → A b;(1) S->Ab\nA;A -> a A (2);3 : A → ε",
    "tags": SETS + "M;a;b;$\nS;1 (premier);r1;-\nA;2 FIRST;3 (FOLLOW(A));0",
    "tabs": "TP 2, Léa, groupe 2\n" + (SETS + TABLE).replace(";", "\t").replace("a b", "a, b"),
    "Markdown": "# TP 2\n\nVoici mes tables, enfin.\n\n## NULL\n\nNon terminal | Valeur\n:--|--:\n"
    "**S** | faux\n`A` | *vrai*\n\n| | FIRST | FOLLOW |\n|-|-|-|\n| $S$ | \\{a,<br>b\\} | \\$ |\n"
    "| A | $\\{a, \\varepsilon\\}$ | `b` |\n\n| | a | b | $ |\n|---|---|---|---|\n"
    "| S | 1 | 1 | |\n| A | $A \\to a A$ | <span style='color:red'>3</span> | |",
}


@pytest.mark.parametrize("name", RIGHT_SHEETS)
def test_a_right_sheet_in_any_layout(tmp_path, name):
    sheet = marked(tmp_path, RIGHT_SHEETS[name], grammar=SMALL)
    assert (sheet.error_message, statuses(sheet), sheet.skipped) == (None, {}, [])
    assert sheet.tally()["right"] == 10


@pytest.mark.parametrize(
    ("name", "right", "others"),
    [
        ("own_numbers.csv", 4, {}),
        ("nonterminal_in_first.csv", 1, {"FIRST(S)": "wrong"}),
        ("side_by_side.csv", 4, {}),
        ("question.csv", 4, {}),
        ("tagged_number.csv", 4, {}),
        ("eof.csv", 2, {}),
        ("symbolic.csv", 1, {"FIRST(S)": "not read"}),
        ("forgot_cell.csv", 9, {}),
        ("markdown.md", 2, {}),
    ],
)
def test_the_cases(name, right, others):
    has_own = (CASES / name).with_suffix(".grammar").exists()
    sheet = mark_sheet(str(CASES / name), MarkOptions(None if has_own else SMALL))
    done = {cell: status for cell, status in statuses(sheet).items() if status != "not done"}
    assert (sheet.tally()["right"], done) == (right, others)


@pytest.mark.parametrize(
    ("before", "after", "unread"),
    [
        ("a b;$", "FIRST(A) ∪ {b};$", ["FIRST(S)"]),
        ("a b;$", "a b;FOLLOW(S)", ["FOLLOW(S)"]),
        ("a b;$", "=C3;$", ["FIRST(S)"]),
        ("a b;$", "#NOM?;$", ["FIRST(S)"]),
        ("a b;$", "?;$", ["FIRST(S)"]),
        ("a b;$", "a b;?", ["FOLLOW(S)"]),
        ("A;2;3", "A;?;3", ["table[A, a]"]),
        ("S;1;1", "S;?;1", ["table[S, a]"]),
        ("S;1;1", "S;non 1;1", ["table[S, a]"]),
        ("faux", "peut-être", ["NULL(S)"]),
        ("A;2;3", "A;voir plus haut;3", ["table[A, a]"]),
        ("FIRST", "Prmiers", ["FIRST(S)", "FIRST(A)"]),
        ("S;faux;a b;$", "Axiome;faux;a b;$", ["NULL(S)", "FIRST(S)", "FOLLOW(S)"]),
        ("S;1;1", "Axiome;1;1", ["table[S, a]", "table[S, b]"]),
        ("a;b;$", "a;bé bé;$", ["table[S, b]", "table[A, b]"]),
        ("a b;$", "a;b;$", ["FIRST(S)", "FOLLOW(S)"]),
        ("A;2;3;", "A;2;3\nNT;NULL\nS;vrai", ["NULL(S)"]),
        ("Non terminal;a;b;$", "M;x y;z t", [f"table[{h}, {t}]" for h in "SA" for t in "ab"]),
    ],
)
def test_what_is_not_understood_is_not_wrong(tmp_path, before, after, unread):
    sheet = marked(tmp_path, (SETS + TABLE).replace(before, after), grammar=SMALL)
    assert statuses(sheet) == dict.fromkeys(unread, "not read")
    assert "Not read" in Scores([sheet], hints=False, is_class=False).render()


def test_an_unknown_row_is_not_taken_for_a_header(tmp_path):
    sheet = marked(tmp_path, "NT;FIRST\nAxiome;a\nA;a\n", grammar=SMALL)
    assert (sheet.tally("FIRST")["right"], statuses(sheet)["FIRST(S)"]) == (1, "not read")


def test_a_set_of_ticks_is_not_taken_for_the_table(tmp_path):
    sheet = marked(tmp_path, "NT;NULL\nS;non\nFIRST;a;b\nS;1;1\nA;1;0\n", grammar=SMALL)
    assert "wrong" not in statuses(sheet).values()


@pytest.mark.parametrize(
    ("before", "after", "cell"),
    [("a b;$", "a b A;$", "FIRST(S)"), ("A;2;3", "A;A -> a;3", "table[A, a]")],
)
def test_what_is_understood_and_misplaced_is_wrong(tmp_path, before, after, cell):
    sheet = marked(tmp_path, (SETS + TABLE).replace(before, after), grammar=SMALL)
    assert statuses(sheet) == {cell: "wrong"}


def test_a_keyword_that_names_a_non_terminal_is_a_token_in_a_set(tmp_path):
    text = "NT;FIRST\nwhile;while\nreturn;return\ninclude;#include\nbloc;instruction"
    tally = marked(tmp_path, text).tally("FIRST")
    assert (tally["right"], tally["wrong"]) == (3, 1)


def test_a_terminal_may_be_named_as_a_title(tmp_path):
    found = grammar.parse("V -> null | variable")
    sheet = marked(tmp_path, "NT;NULL\nV;non\nNT;null;variable\nV;1;2", grammar=found)
    assert sheet.tally()["right"] == 3


def test_a_forgotten_cell_is_named_but_not_as_a_hint():
    sheet = mark_sheet(str(CASES / "forgot_cell.csv"), MarkOptions(SMALL))
    assert "Not done in table: table[A, b]." in str(Scores([sheet], hints=False, is_class=False))
    hinted = Scores([sheet], hints=True, is_class=False)
    assert "Not done in table: A." in str(hinted)
    assert hinted.facts()["sheets"][0]["cells"] == []


@pytest.mark.parametrize(
    "rest",
    [
        "S;1;1\nA;2;3",
        "Axiome;1;1",
        "M;S;A\nx y;1;2",
        "NT;S;A\nx y;1;2",
        "Figure 5\na;1;2\nb;1;3",
        "NT;FOLLOW\nS;1\nA;2",
    ],
)
def test_rows_that_are_left_out_may_be_what_the_sheet_lacks(tmp_path, rest):
    tally = marked(tmp_path, SETS + rest, grammar=SMALL).tally("table")
    assert (tally["not read"], tally["not done"]) == (4, 0)


def test_a_name_and_a_remark_are_no_work_that_is_left_out(tmp_path):
    text = f"Nom;Léa\nGroupe;A\n\n{SETS}\nPas eu le temps de finir"
    assert marked(tmp_path, text, grammar=SMALL).tally("table")["not done"] == 4


@pytest.mark.parametrize(("tick", "unread"), [("X", 2), ("✓", 1)])
def test_a_blank_among_ticks_may_be_an_answer(tmp_path, tick, unread):
    tally = marked(tmp_path, f"NT;NULL\nS;\nA;{tick}", grammar=SMALL).tally("NULL")
    assert (tally["not read"], tally["not done"]) == (unread, 0)


def test_the_next_figures_caption_does_not_name_a_table(tmp_path):
    text = "Figure 3\nNT;Valeur\nS;a b\nA;a\nFigure 4 : FOLLOW\nNT;Valeur\nS;$\nA;b"
    sheet = marked(tmp_path, text, grammar=SMALL)
    assert (sheet.tally("FIRST")["not read"], sheet.tally("FOLLOW")["right"]) == (2, 2)
