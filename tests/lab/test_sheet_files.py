"""The formats of a sheet, the limits on its size, and what `lab mark` writes for a teacher."""

import codecs
import csv
import io
import json
import os
import re
import sys
import zipfile

import openpyxl
import pytest

from cstar import grammar
from cstar.diagnostics.record import CStarError
from cstar.lab.tables import folders, writers
from cstar.lab.tables.grammar_choice import MarkOptions
from cstar.lab.tables.marked_sheet import mark_sheet
from cstar.lab.tables.page import MAX_TEXT_BYTES, MAX_XML_BYTES
from tests.lab.test_tables import CASES, SMALL, statuses
from tests.support import run
from tests.support.sheets import filled

RIGHT = "NT;NULL;FIRST;FOLLOW;a;b\nS;non;a b;$;1;1\nA;oui;a;b;2;3\n"


def mark(path):
    return mark_sheet(str(path), MarkOptions(SMALL))


def ods(folder, rows, prolog=""):
    """A workbook of one page. Its names need no namespace, as the reader drops them."""
    page = f"<content><body><spreadsheet><table>{rows}</table></spreadsheet></body></content>"
    with zipfile.ZipFile(folder / "a.ods", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("content.xml", prolog + page)
    return folder / "a.ods"


def ods_row(cell="", row="", text="a"):
    return f"<table-row {row}><table-cell {cell}><p>{text}</p></table-cell></table-row>"


@pytest.mark.parametrize("name", ["libreoffice.ods", "libreoffice.xlsx"])
def test_workbooks_that_libreoffice_saved(name):
    """They have formulas, merged and repeated cells, a comment, and a hidden page of errors."""
    sheet = mark(CASES / name)
    assert (statuses(sheet), sheet.skipped, sheet.tally()["right"]) == ({}, [], 10)


@pytest.mark.parametrize("name", ["t.md", "t.txt"])
def test_our_csv_is_read_under_any_name(tmp_path, name):
    path = tmp_path / name
    assert run("lab", "sheet", "-o", name, cwd=tmp_path).returncode == 0
    assert mark_sheet(str(path), MarkOptions()).skipped == []
    path.write_bytes(writers.as_csv_file(filled(grammar.builtin("tp"))))
    assert statuses(mark_sheet(str(path), MarkOptions())) == {}
    assert folders.sheet_files(tmp_path) == [path]


def test_a_formula_with_no_value_is_not_read(tmp_path):
    book = openpyxl.Workbook()
    for row in csv.reader(io.StringIO(RIGHT.replace("2;3", "=1+1;3")), delimiter=";"):
        book.active.append(row)
    book.active["Z1000000"] = "fin"
    book.save(tmp_path / "a.xlsx")
    assert statuses(mark(tmp_path / "a.xlsx")) == {"table[A, a]": "not read"}


@pytest.mark.parametrize(
    "rows",
    [
        ods_row(row='number-rows-repeated="1000000000"'),
        ods_row(cell='number-columns-repeated="1000000000"'),
        ods_row(cell='number-rows-spanned="1000000" number-columns-spanned="16000"'),
        ods_row(cell='number-columns-repeated="1000"', text="a" * 10_000),
        " " * MAX_XML_BYTES,
    ],
    ids=["rows", "columns", "merged", "text", "unzipped"],
)
def test_a_small_workbook_that_unfolds_to_a_huge_one(tmp_path, rows):
    assert mark(ods(tmp_path, rows)).error.diagnostics[0].code == "too-large"


def test_a_huge_merged_range_in_xlsx(tmp_path):
    with (
        zipfile.ZipFile(CASES / "libreoffice.xlsx") as saved,
        zipfile.ZipFile(tmp_path / "a.xlsx", "w") as changed,
    ):
        for name in saved.namelist():
            huge = b'<mergeCell ref="A1:XFD1048576"'
            changed.writestr(name, re.sub(rb'<mergeCell ref="[^"]*"', huge, saved.read(name)))
    assert "too large" in mark(tmp_path / "a.xlsx").error_message


@pytest.mark.parametrize(
    ("text", "is_no_sheet"),
    [
        ("n,time\n1,2\n", True),
        ("", True),
        ("NT;NULL\nE;non\nT;non\n", False),
        ("M;x;y;$\nE;1;2\n", False),
        ("M;a;b\nS;0;0\nA;1;2\n", False),
        ("\0\1\2", False),
    ],
)
def test_a_stray_file_is_told_from_a_sheet_that_gets_no_mark(tmp_path, text, is_no_sheet):
    (path := tmp_path / "bench.csv").write_text(text, "utf-8")
    sheet = mark(path)
    assert sheet.error and sheet.is_no_sheet == is_no_sheet


def test_files_that_are_no_sheets(tmp_path):
    (tmp_path / "big.csv").write_text("a," * MAX_TEXT_BYTES)
    (tmp_path / "binary.csv").write_bytes(bytes(range(256)))
    (tmp_path / "old.xls").write_bytes(b"")
    (tmp_path / "cut.ods").write_bytes((CASES / "libreoffice.ods").read_bytes()[:2000])
    ods(tmp_path, "", prolog='<!DOCTYPE content [<!ENTITY a "a">]>')
    causes = {"big.csv": "2 MB", "binary.csv": "binary", "old.xls": "save the sheet as"}
    causes |= {"cut.ods": "not an xlsx or ods", "a.ods": "DOCTYPE", "absent.csv": "cannot read"}
    for name, cause in causes.items():
        assert cause in mark(tmp_path / name).error_message


@pytest.mark.parametrize(
    "name", ["a;=1+1;.csv", 'a;"=1+1";', "a,@b", "=1", "a; -1", 'x";+1', "\t=1"]
)
@pytest.mark.parametrize("separator", ",;")
def test_no_formula_under_either_separator(name, separator):
    text = writers.as_csv([[name, 1, name], [2, name]])
    quoted = [cell for row in csv.reader(io.StringIO(text), delimiter=separator) for cell in row]
    cut_blindly = re.split(f"[{separator}\n]", text.replace('"', ""))
    assert not [cell for cell in quoted + cut_blindly if cell.lstrip().startswith(tuple("=+-@"))]


def test_xlsx_keeps_numbers_and_texts_apart():
    data = writers.as_xlsx({"Marks": [["name", "mark"], ["=1+1", 0], ["007", 12]]}, "a.xlsx")
    page = openpyxl.load_workbook(io.BytesIO(data))["Marks"]
    assert list(page.values)[1:] == [("=1+1", 0), ("007", 12)]
    assert page["A2"].data_type == "s"


def test_xlsx_needs_openpyxl(monkeypatch):
    writers.require_openpyxl("a.xlsx")
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    with pytest.raises(CStarError, match="pip install"):
        writers.require_openpyxl("a.xlsx")


def test_a_class_whose_students_have_their_own_grammars(tmp_path):
    files = {
        "ana/g.grammar": "S -> A b\nA -> a A | ε",
        "ana/t.csv": RIGHT,
        "ana/rapport.pdf": "",
        "bob/t.csv": "S -> A b\nA -> ε | a A\n" + RIGHT.replace("2;3", "3;=F2"),
        "eve/t.csv": RIGHT,
    }
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text, "utf-8")
    done = run("lab", "mark", ".", "--format", "csv", cwd=tmp_path)
    header, ana, bob, eve = done.stdout.replace(os.sep, "/").splitlines()
    assert header == codecs.BOM_UTF8.decode() + (
        "file,NULL,FIRST,FOLLOW,table,right,wrong,consequence,not done,error,not read,grammar"
    )
    assert ana == "ana/t.csv,2,2,2,4,10,0,0,0,,0,ana/g.grammar"
    assert bob == "bob/t.csv,2,2,2,3,9,0,0,0,,1,the rules in the sheet"
    assert "another grammar" in eve and done.returncode == 2
    assert (
        f"ana{os.sep}rapport.pdf: skipped" in done.stderr and "g.grammar: skip" not in done.stderr
    )
    data = json.loads(run("lab", "mark", "ana", "--format", "json", cwd=tmp_path).stdout)
    assert data["sheets"][0]["grammar"]["origin"] == "beside"
    assert data["skipped_files"][0]["file"] == f"ana{os.sep}rapport.pdf"


def test_a_page_may_name_its_set(tmp_path):
    pages = {
        "NULL": ["Non terminal;Valeur;Explication", "S;non", "A;oui"],
        "Premiers": ["", ";;Valeur", ";S;a b", ";A;a"],
        "FOLLOW": ["S;$", "A;b"],
        "Table avec FOLLOW": [";a;b", "S;1;1", "A;2;3"],
    }
    book = openpyxl.Workbook()
    for name, rows in pages.items():
        page = book.create_sheet(name)
        for row in rows:
            page.append(row.split(";"))
    book.save(tmp_path / "t.xlsx")
    sheet = mark(tmp_path / "t.xlsx")
    assert (statuses(sheet), sheet.skipped) == ({}, [])
