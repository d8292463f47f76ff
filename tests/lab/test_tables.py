"""`lab sheet` and `lab mark`: cells as students type them, in files as spreadsheets save them."""

import csv
import datetime
import io
import json
import random

import openpyxl
import pytest

from cstar import grammar
from cstar.lab.tables import blank
from cstar.lab.tables.answer_key import AnswerKey
from cstar.lab.tables.grammar_choice import MarkOptions
from cstar.lab.tables.marked_sheet import mark_sheet
from cstar.lab.tables.marking import mark_cells
from cstar.lab.tables.sheet import Cell, FilledSheet
from cstar.lab.tables.spellings import Spellings
from cstar.syntax.tokens import SPELLING
from tests.grammar.test_properties import random_grammars
from tests.support import ROOT, run
from tests.support.sheets import filled

NEBUT = ROOT / "examples/grammars/nebut.grammar"
CASES = ROOT / "tests/cases/sheets"
SMALL = grammar.load(CASES / "small.grammar")
SIGNS = grammar.parse("%notation plain\nS -> { L } | = | +\nL -> S R | ε\nR -> , L | ; | ε")


def faults(found, rows):
    key = AnswerKey(found)
    width = max(map(len, rows))
    page = [row + [""] * (width - len(row)) for row in rows]
    marks = mark_cells(key, FilledSheet([page], Spellings(found))).marks
    return {str(mark.cell): mark.status for mark in marks if mark.status != "right"}


def marked(folder, text, **options):
    """The marks of a sheet with this text."""
    (path := folder / "tables.csv").write_text(text, "utf-8")
    return mark_sheet(str(path), MarkOptions(**options))


def statuses(sheet):
    """The status of each cell that is not right."""
    assert sheet.error_message is None
    return {str(mark.cell): mark.status for mark in sheet.marks if mark.status != "right"}


def as_csv(rows, delimiter=","):
    csv.writer(text := io.StringIO(), delimiter=delimiter).writerows(rows)
    return text.getvalue()


@pytest.mark.parametrize("separator", [" ", ",", ", ", " ; ", " | ", " et ", " ∪ "])
@pytest.mark.parametrize("spell", [str, str.lower, lambda kind: SPELLING.get(kind, kind)])
def test_a_right_sheet_of_c_star(spell, separator):
    tp = grammar.builtin("tp")
    assert faults(tp, filled(tp, spell=spell, separator=separator)) == {}


def test_one_changed_cell_is_the_one_mistake():
    rng = random.Random(0)
    for found in random_grammars(4, 150):
        head, name = rng.choice(found.nonterminals), rng.choice(["FIRST", "FOLLOW"])
        members = getattr(grammar.sets(found), name.lower())[head] ^ {*found.terminals[:1]}
        rows = filled(found, {(name, head): " ".join(members) or "{}"})
        assert faults(found, rows) == ({f"{name}({head})": "wrong"} if found.terminals else {})


@pytest.mark.parametrize(
    ("cell", "texts"),
    [
        (("NULL", "A"), "VRAI|vrai|oui|Yes|1|V"),
        (("NULL", "D"), "FAUX|non|0|False"),
        (("FIRST", "A"), "a|{a}|{ a, ε }|a eps|'a'|a, ?|[a]"),
        (("FOLLOW", "A"), "b $|{#, b}|b,$|$ ; b|b, EOF"),
        (("A", "a"), "3|r3|n° 3|no 3|règle 3|A -> a A b|A→aAb|A ⟶ a A b|aAb|3.0"),
        (("A", "b"), "(4)|-4|ε|A → ε|A ? ?|?|A -> epsilon"),
        (("A", "d"), "|erreur|-|∅|?"),
    ],
)
def test_spellings(cell, texts):
    found = grammar.load(NEBUT)
    for text in texts.split("|"):
        assert faults(found, filled(found, {cell: text})) == {}, text


@pytest.mark.parametrize("text", ["{ = +", "{{, =, +}", "'{' '=' '+'", "{ { = + }"])
def test_signs_that_are_terminals(text):
    assert faults(SIGNS, filled(SIGNS, {("FIRST", "S"): text})) == {}
    assert faults(SIGNS, filled(SIGNS, {("FIRST", "R"): text})) == {"FIRST(R)": "wrong"}


@pytest.mark.parametrize(
    ("head", "text", "status"),
    [
        ("autres_termes", "SYM_PLUS / SYM_MINUS", "right"),
        ("autres_termes", "{SYM_PLUS - SYM_MINUS}", "right"),
        ("autres_termes", "{+} ∪ {-}", "right"),
        ("autres_termes", "+ / -", "not read"),
        ("autres_termes", "* / %", "wrong"),
        ("autres_facteurs", "* / %", "right"),
        ("autres_facteurs", "* / / / %", "right"),
        ("autres_facteurs", "* + / + %", "right"),
        ("autres_facteurs", "*, / et %", "right"),
        ("autres_facteurs", "SYM_ASTERISK / SYM_MOD", "wrong"),
        ("autres_facteurs", "* / % / ε", "wrong"),
    ],
)
def test_a_sign_between_every_two_words(tmp_path, head, text, status):
    assert marked(tmp_path, f"NT;FIRST\n{head};{text}").tally("FIRST")[status] == 1


def test_a_consequence_is_told_from_its_cause():
    found = grammar.load(NEBUT)
    changes = {("NULL", "B"): "non", ("NULL", "S"): "non", ("FOLLOW", "A"): "b", ("A", "$"): ""}
    assert faults(found, filled(found, changes | {("FIRST", "D"): "", ("D", "e"): "7"})) == {
        "NULL(B)": "wrong",
        "NULL(S)": "consequence",
        "FIRST(D)": "not done",
        "FOLLOW(A)": "consequence",
        "table[A, $]": "consequence",
        "table[D, e]": "wrong",
    }


def test_two_cells_cannot_excuse_each_other():
    found = grammar.parse("S -> a T | c\nT -> b S")
    rows = filled(found, {("FOLLOW", "S"): "$ c", ("FOLLOW", "T"): "$ c"})
    assert sorted(faults(found, rows).values()) == ["consequence", "wrong"]


def test_the_handouts_own_tables():
    rows = [
        ["TP 2", "Dupont"],
        ["Non terminal", "Valeur du prédicat NULL", "Explication"],
        ["else ?", "VRAI", "NULL car ε"],
        ["deferencement", "VRAI"],
        ["Non terminal", "Valeur de la fonction FOLLOW", "Explication"],
        ["programme", "$"],
    ]
    found = faults(grammar.builtin("tp"), rows)
    assert [cell for cell in found if found[cell] != "not done"] == ["NULL(dereferencement)"]
    assert not {"NULL(else?)", "FOLLOW(programme)"} & found.keys()


@pytest.mark.parametrize("encoding", ["cp1252", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("delimiter", ";,\t")
def test_files_as_spreadsheets_save_them(tmp_path, encoding, delimiter):
    found = grammar.load(NEBUT)
    rows = [["Élève", "Noé"], *filled(found, {("FIRST", "A"): "a, ε", ("A", "b"): "A → ε"})]
    (path := tmp_path / "a.csv").write_bytes(as_csv(rows, delimiter).encode(encoding, "replace"))
    marks = mark_sheet(str(path), MarkOptions(found)).marks
    assert {mark.status for mark in marks} == {"right"}


@pytest.mark.parametrize("value", [1.2, datetime.datetime(2026, 2, 1), "1 / 2"])
def test_xlsx_keeps_signs_as_text_and_reads_numbers_back(tmp_path, value):
    found = grammar.parse("%notation plain\nS -> = | = +")
    (path := tmp_path / "a.xlsx").write_bytes(blank.blank(found, str(path)))
    book = openpyxl.load_workbook(path)
    assert {cell.data_type for cell in book["Table"][2]} == {"s"}
    book["Table"]["B3"], book["NULL"]["B3"] = value, False
    book.save(path)
    marks = mark_sheet(str(path), MarkOptions(found)).marks
    right = [mark.cell for mark in marks if mark.status == "right"]
    assert right == [Cell("NULL", "S"), Cell("table", "S", "=")]


def test_no_cell_of_a_csv_is_a_formula():
    rows = csv.reader(io.StringIO(blank.blank(SIGNS, "a.csv").decode("utf-8-sig")))
    assert not [cell for row in rows for cell in row if cell.startswith(tuple("=+-@"))]


def test_a_class(tmp_path):
    found = grammar.load(NEBUT)
    for name, text in (("ana", "b"), ("bob", "b"), ("=eve", "b $")):
        (tmp_path / f"{name}.csv").write_text(
            as_csv(filled(found, {("FOLLOW", "A"): text})), "utf-8"
        )
    (tmp_path / "zoe.xlsx").write_bytes(b"PK nothing")
    done = run("lab", "mark", ".", "--grammar", NEBUT, "--format", "json", cwd=tmp_path)
    data = json.loads(done.stdout)
    assert (done.returncode, data["most_often_wrong"][0]["sheets"]) == (2, 2)
    assert data["sheets"][1]["cells"][0]["missing"] == ["$"] and data["sheets"][3]["error"]
    table = run("lab", "mark", ".", "--grammar", NEBUT, "--format", "csv", cwd=tmp_path).stdout
    assert table.splitlines()[1].startswith("'=eve.csv,4,4,4,")
    hints = run("lab", "mark", "ana.csv", "--grammar", NEBUT, "--hints", cwd=tmp_path)
    assert hints.returncode == 1 and "section 5" in hints.stdout and "$" not in hints.stdout
    assert run("lab", "sheet", "-o", "ana.csv", cwd=tmp_path).returncode == 2
