"""Sheets, marks and grades in French. The language changes the words, and never a mark."""

import csv
import io
import json
import multiprocessing
import re
import shutil
import zipfile
from contextlib import contextmanager
from html import escape

import openpyxl
import pytest

from cstar import grammar, lab, language
from cstar.lab import Cell
from cstar.lab.grading import classroom
from cstar.lab.grading.feedback import feedback_page
from cstar.lab.grading.gradebook import Gradebook
from cstar.lab.grading.student import Assignment, grade_student
from cstar.lab.tables import blank, writers
from cstar.lab.tables.answer_key import AnswerKey
from cstar.lab.tables.grammar_choice import MarkOptions
from cstar.lab.tables.marked_sheet import mark_sheet
from cstar.lab.tables.scores import Scores
from tests.french.english import english_in
from tests.support import ROOT

CASES = ROOT / "tests/cases/sheets"
NO_PARSER = Assignment(MarkOptions(), parser=None)
# Its names are words of a sheet's headers, and its signs are separators or start a formula.
TRICKY = grammar.parse(
    """%notation plain
    E -> numero E' | regle
    E' -> + numero E' | ε
    numero -> n suite? | ( E )
    suite? -> ';' rule | ε
    regle -> = | '|'
    rule -> ',' | -
    """
)
SLIPS = {
    Cell("NULL", "numero"): "VRAI",
    Cell("NULL", "rule"): "bof",
    Cell("FIRST", "E'"): "{+, n, ε}",
    Cell("FOLLOW", "E"): "{$}",
    Cell("FOLLOW", "regle"): "{E}",
    Cell("table", "E'", "+"): "4",
}


@contextmanager
def speaking(name):
    language.use(name)
    try:
        yield
    finally:
        language.use("en")


def answer_key(found):
    answers = {}
    for cell, members in AnswerKey(found).right.items():
        if cell.figure == "NULL":
            answers[cell] = "VRAI" if members else "FAUX"
        elif cell.figure == "table":
            answers[cell] = " ".join(members)
        else:
            answers[cell] = "{" + " ".join(sorted(members)) + "}"
    return answers


def as_french_excel_csv(pages):
    """Excel pads each row, and its Windows-1252 has no ε."""
    rows = [row for page in pages.values() for row in [*page, []]]
    width = max(map(len, rows))
    padded = [row + [""] * (width - len(row)) for row in rows]
    return writers.as_csv(padded, ";").encode("cp1252", "replace")


def as_markdown(pages):
    lines = []
    for title, header, *rows in pages.values():
        lines += ["", f"## {title[0]}", ""]
        for row in (header, ["---"] * len(header), *rows):
            lines.append(
                "| " + " | ".join(re.sub(r"[|$]", r"\\\g<0>", text) for text in row) + " |"
            )
    return "\n".join(lines).encode()


def as_tabs(pages):
    rows = [row for page in pages.values() for row in page]
    return writers.as_csv(rows, "\t").encode("utf-16")


def as_ods(pages):
    tables = ""
    for name, page in pages.items():
        rows = ("".join(f"<table-cell><p>{escape(t)}</p></table-cell>" for t in r) for r in page)
        tables += f'<table name="{name}">'
        tables += "".join(f"<table-row>{row}</table-row>" for row in rows) + "</table>"
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        archive.writestr("content.xml", f"<d><body><spreadsheet>{tables}</spreadsheet></body></d>")
    return data.getvalue()


FORMATS = {
    "ours.csv": blank.pages_as_csv,
    "ours.md": blank.pages_as_csv,
    "excel.csv": as_french_excel_csv,
    "old Mac.csv": lambda pages: writers.as_csv(
        [row for page in pages.values() for row in page], ";"
    ).encode("mac-roman", "replace"),
    "t.txt": as_tabs,
    "t.md": as_markdown,
    "t.xlsx": lambda pages: writers.as_xlsx(pages, "t.xlsx", blank.HEADING_ROWS),
    "t.ods": as_ods,
}


def without_words(sheet):
    """What a program reads of the marks: the CSV, and the JSON without its sentences."""
    scores = Scores([sheet], hints=False, is_class=False)
    (facts,) = scores.data()["sheets"]
    for cell in facts["cells"]:
        cell["reasons"] = len(cell["reasons"])
    if facts["grammar"]:
        del facts["grammar"]["why"]
    (row,) = csv.DictReader(io.StringIO(scores.as_csv().decode()))
    row["error"], facts["error"] = bool(row["error"]), bool(facts["error"])
    return row, {**facts, "skipped": len(facts["skipped"])}


def marked_in_both_languages(path):
    """The marks of a file in English, once it is checked that French gives the same."""
    sheet = mark_sheet(str(path), MarkOptions())
    with speaking("fr"):
        in_french = without_words(mark_sheet(str(path), MarkOptions()))
    assert in_french == without_words(sheet)
    return sheet


@pytest.mark.parametrize("name", FORMATS)
@pytest.mark.parametrize("written_in", language.LANGUAGES)
def test_a_sheet_is_read_whole_in_any_format_and_language(tmp_path, written_in, name):
    right = answer_key(TRICKY)
    for answers in ({}, right, right | SLIPS):
        with speaking(written_in):
            (tmp_path / name).write_bytes(FORMATS[name](blank.pages(TRICKY, answers)))
        sheet = marked_in_both_languages(tmp_path / name)
        assert (sheet.error_message, sheet.skipped) == (None, [])
        assert sheet.choice.grammar.rules == TRICKY.rules
        expected = {cell: mark.status for cell, mark in lab.mark(TRICKY, answers).items()}
        assert {mark.cell: mark.status for mark in sheet.marks} == expected
        assert (set(expected.values()) == {"right"}) == (answers is right)


@pytest.mark.parametrize("written_in", language.LANGUAGES)
@pytest.mark.parametrize("epsilon", [False, True])
def test_the_markdown_of_the_grammar_tools_is_a_right_sheet(tmp_path, written_in, epsilon):
    """`n` heads the rules too, and FOLLOW(T) goes on in a row whose explanation names a set."""
    found = grammar.parse("E -> T E'\nE' -> + T E' | ε\nT -> n | ( E )")
    with speaking(written_in):
        printed = [grammar.sets(found, epsilon=epsilon), grammar.table(found)]
        text = "\n".join(answer.render("markdown") for answer in printed)
    (path := tmp_path / "t.md").write_text(text, "utf-8")
    sheet = marked_in_both_languages(path)
    assert sheet.skipped == [] and [mark.status for mark in sheet.marks] == ["right"] * 16


def test_the_numbers_and_preferences_may_follow_the_rules(tmp_path):
    (path := tmp_path / "t.csv").write_text(
        "Règle;Numéro\nS -> i S E;1\nS -> a;2\nE -> e S;3\nE -> ε;4\nE -> e S;%prefer\n\n"
        "Non terminal;a;e\nS;2;\nE;;3\n",
        "utf-8",
    )
    sheet = marked_in_both_languages(path)
    assert sheet.skipped == [] and sheet.tally("table")["right"] == 2


def test_stored_sheets_get_the_same_marks_in_french():
    paths = [path for path in CASES.rglob("*.*") if path.suffix != ".grammar"]
    assert CASES / "released/french.csv" in paths
    for path in paths:
        marked_in_both_languages(path)


def test_a_released_french_sheet_opens_without_its_grammar(tmp_path):
    sheet = mark_sheet(shutil.copy(CASES / "released/french.csv", tmp_path), MarkOptions())
    assert sheet.choice.grammar.rules == TRICKY.rules and sheet.skipped == []
    assert {mark.status for mark in sheet.marks} == {"right"}


@pytest.mark.parametrize("space", ["\u00a0", "\u202f"])
@pytest.mark.parametrize(
    ("cell", "text"),
    [
        (Cell("NULL", "E'"), "VRAI~(règle~4)"),
        (Cell("NULL", "E"), "FAUX,~car~aucune règle n’est vide"),
        (Cell("FIRST", "numero"), "{n~; (}"),
        (Cell("FIRST", "numero"), "«~n~», «~(~»"),
        (Cell("FIRST", "rule"), "{‘,’ ‘-’}"),
        (Cell("FIRST", "rule"), "{’,’, ’-’}"),
        (Cell("table", "E", "n"), "E → numero E’"),
        (Cell("table", "numero", "n"), "n°~5"),
        (Cell("table", "numero", "n"), "numero~→ n suite~?"),
    ],
)
def test_what_french_autocorrection_does_to_an_answer(tmp_path, cell, text, space):
    answers = {cell: text.replace("~", space)}
    assert lab.mark(TRICKY, answers)[cell].status == "right"
    (path := tmp_path / "t.ods").write_bytes(as_ods(blank.pages(TRICKY, answers)))
    marks = mark_sheet(str(path), MarkOptions()).marks
    assert [mark.status for mark in marks if mark.cell == cell] == ["right"]


def test_what_french_autocorrection_does_to_rules_and_labels(tmp_path):
    (path := tmp_path / "t.csv").write_text(
        "1;E → n E’\n2;E’ → + suite\u00a0?\n3;suite\u00a0? → n\n4;suite\u00a0? → ε\n\n"
        "Non\u00a0terminal;Valeur du prédicat\u00a0NULL\nE;FAUX\nE’;FAUX\nsuite\u00a0?;VRAI\n",
        "utf-8",
    )
    sheet = marked_in_both_languages(path)
    assert sheet.skipped == [] and sheet.tally("NULL")["right"] == 3


def test_a_french_sheet_has_the_headings_of_the_handout_and_the_separator_of_french_excel(french):
    lines = lab.as_sheet(TRICKY, {}).decode("utf-8-sig").splitlines()
    assert "Non terminal;Valeur du prédicat NULL;Explication" in lines
    assert "Non terminal;Valeur de la fonction FOLLOW;Explication" in lines
    book = openpyxl.load_workbook(io.BytesIO(blank.blank(TRICKY, "t.xlsx")))
    assert book.sheetnames == ["Règles", "NULL", "FIRST", "FOLLOW", "Table de prédiction"]
    assert book["FIRST"].column_dimensions["C"].width == 40


def test_reasons_and_hints_are_french(french):
    found = grammar.parse("S -> a A S | b\nA -> c | B\nB -> ε | d")
    wrong = {"NULL": ["VRAI", "FAUX", "bof"], "table": ["1", "4", "A -> a a", "bof"]}
    wrong["FIRST"] = wrong["FOLLOW"] = ["∅", "a b c d ε", "S", "bof", "=A1"]
    said = set()
    for cell in AnswerKey(found).right:
        for text in wrong[cell.figure]:
            if mark := lab.mark(found, {cell: text}).get(cell):
                said.update(mark.hints, mark.reasons)
    assert english_in("\n".join(said)) == []
    assert {
        "il manque `b`, d’après la règle 2 (S -> b)",
        "NULL vaut VRAI, d’après la règle 4 (A -> B)",
        "impossible de lire `bof`\u00a0: écrivez VRAI ou FAUX",
    } <= said


def test_a_cell_that_is_given_twice_is_not_right_in_french(tmp_path):
    (path := tmp_path / "t.csv").write_text("NT;NULL\nbloc;FAUX\n\nNT;NULL\nbloc;VRAI\n", "utf-8")
    marks = marked_in_both_languages(path).marks
    assert [mark.status for mark in marks if mark.typed] == ["not read"]


@pytest.fixture
def students(tmp_path):
    """A student with a sheet, and one whose name is a word of the gradebook."""
    for name in ("Zoé", "missing"):
        (tmp_path / name).mkdir()
    (tmp_path / "Zoé/t.csv").write_bytes(lab.as_sheet(TRICKY, answer_key(TRICKY) | SLIPS))
    (tmp_path / "missing/tp.zip").write_bytes(b"")
    return [tmp_path / "Zoé", tmp_path / "missing"]


def gradebook(students):
    return Gradebook([grade_student(folder, NO_PARSER) for folder in students], skipped=[])


def test_the_gradebook_for_programs_changes_only_in_its_notes(students):
    def for_programs():
        book = gradebook(students)
        facts = json.loads(book.render("json"))["students"]
        header, *rows = book.rows()
        return header, [row[:-1] for row in rows], [one | {"notes": None} for one in facts]

    in_english = for_programs()
    with speaking("fr"):
        assert for_programs() == in_english
    assert in_english[2][0]["grammar"]["file"] == "the rules in the sheet"


def test_the_gradebook_for_people_and_the_feedback_are_french(students, french):
    book = gradebook(students)
    assert re.search(r"^missing +non rendu +non rendu", str(book), re.MULTILINE)
    header, _, row = book.workbook_pages()["Notes"]
    assert (header[0], header[4]) == ("étudiant", "NULL\u00a0: justes")
    assert row[:2] == ["missing", "non rendu"]
    page = feedback_page(book.grades[0])
    assert '<html lang="fr">' in page and "<h2>Vos feuilles de réponses</h2>" in page
    text = re.sub("<[^>]*>", " ", page.partition("<body>")[2]) + str(book) + " ".join(header)
    assert english_in(re.sub(r"\b(rule|missing)\b", "", text)) == []  # both are names here


def test_a_worker_that_is_not_forked_gets_the_language(students, french, monkeypatch):
    monkeypatch.setattr(multiprocessing, "Process", multiprocessing.get_context("spawn").Process)
    (grade,) = classroom.grade_class(students[1:], NO_PARSER, jobs=1, advance=lambda: None)
    assert grade.remarks["folder"].notes == ["cstar n’a pas ouvert tp.zip"]
