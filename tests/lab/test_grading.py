"""`lab grade`: a row for each student, whatever the folders hold."""

import csv
import io
import json
import multiprocessing
import os
import shutil
import sys

import openpyxl
import pytest

from cstar import grammar
from cstar.lab.grading import classroom
from cstar.lab.grading.feedback import feedback_page
from cstar.lab.grading.grades import Problem
from cstar.lab.grading.student import Assignment, ParserTest, grade_student
from cstar.lab.tables import writers
from cstar.lab.tables.grammar_choice import MarkOptions
from cstar.lab.testing.session import Settings
from tests.support import faulty_parsers, run
from tests.support.sheets import filled, own_grammar, write_student
from tests.support.students import by_the_table
from tests.support.systems import posix_only

NO_PARSER = Assignment(MarkOptions(), parser=None)
ODD_NAME = "a;=1+1;<i>" if os.name == "posix" else "a;=1+1;"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    root = tmp_path_factory.mktemp("class")
    write_student(root / "Zoé Martin", own_grammar(1), sheet="tp 2/tables.csv")
    write_student(root / "Émile", own_grammar(2), {("NULL", "bloc"): "VRAI"})
    (root / ODD_NAME).mkdir()
    (root / "Farid").mkdir()
    (root / "Farid" / "g.grammar").write_text("S -> 'a", "utf-8")
    (root / "Farid" / "tables.xlsx").write_bytes(b"PK nothing")
    (root / "late.zip").write_bytes(b"")
    return root


def test_a_row_and_a_page_for_each_student(folder, tmp_path):
    done = run("lab", "grade", folder, "--format", "json", "--feedback", tmp_path / "pages")
    data = json.loads(done.stdout)
    assert done.returncode == 0
    assert data["skipped_files"] == ["late.zip"] and "late.zip" in done.stderr
    empty, emile, farid, zoe = data["students"]
    assert all(zoe["grammar"][key] for key in ("is_ll1", "is_c_star", "groups_as_c_star"))
    tallies = [figure["tally"] for figure in zoe["figures"].values()]
    assert all(tally["right"] == sum(tally.values()) > 0 for tally in tallies)
    assert zoe["notes"] == [] and emile["figures"]["NULL"]["tally"]["wrong"] == 1
    assert empty["grammar"] == empty["figures"]["table"] == {"problem": "missing"}
    assert farid["grammar"] == farid["figures"]["NULL"] == {"problem": "unread"}
    assert "NULL(bloc)" in (tmp_path / "pages" / "Émile.html").read_text("utf-8")
    assert "<i>" not in (tmp_path / "pages" / f"{ODD_NAME}.html").read_text("utf-8")


def test_spreadsheets_hold_numbers_and_no_formula(tmp_path):
    (tmp_path / "class" / ODD_NAME).mkdir(parents=True)
    (tmp_path / "class" / "=Zoé").mkdir()
    (tmp_path / "class" / "=Zoé" / "t.csv").write_text("Non terminal;NULL\nbloc;FAUX\n", "utf-8")
    for name in ("grades.csv", "grades.xlsx"):
        assert run("lab", "grade", "class", "-o", name, cwd=tmp_path).returncode == 0
    text = (tmp_path / "grades.csv").read_text("utf-8")
    assert text.startswith("\ufeffstudent,LL(1)")
    for separator in ",;":
        cells = [cell for row in csv.reader(io.StringIO(text), delimiter=separator) for cell in row]
        assert not any(cell.startswith("=") for cell in cells)
    row = openpyxl.load_workbook(tmp_path / "grades.xlsx").active[2]
    assert [(cell.value, cell.data_type) for cell in row[:5:4]] == [("=Zoé", "s"), (1, "n")]


@pytest.mark.parametrize(
    ("change", "verdicts"),
    [
        (("SYM_MINUS facteur", "SYM_MINUS expression"), (False, True, False)),
        (("| SYM_NOTEQ", ""), (True, False, None)),
        (("SYM_CHAR", "lettre"), (True, None, None)),
    ],
)
def test_the_verdicts_on_a_grammar(tmp_path, change, verdicts):
    (tmp_path / "g.grammar").write_text(own_grammar(0, change), "utf-8")
    assert grade_student(tmp_path, NO_PARSER).grammar[1:] == verdicts


def test_of_two_grammars_none_is_guessed(tmp_path):
    for name in "ab":
        (tmp_path / f"{name}.grammar").write_text(f"S -> {name}", "utf-8")
    assert grade_student(tmp_path, NO_PARSER).grammar is Problem.SEVERAL


def test_the_rules_that_we_hand_out_earn_nothing(tmp_path):
    (tmp_path / "tables.csv").write_bytes(writers.as_csv_file(filled(grammar.builtin("tp"))))
    grade = grade_student(tmp_path, NO_PARSER)
    assert grade.grammar is Problem.MISSING and grade.figures["table"].tally["wrong"] == 0


def test_each_figure_may_have_a_file_of_its_own(tmp_path):
    (tmp_path / "2.csv").write_text("Non terminal;NULL\nbloc;FAUX\n", "utf-8")
    (tmp_path / "3.csv").write_text("Non terminal;FIRST\nbloc;SYM_LBRACE\n", "utf-8")
    figures = grade_student(tmp_path, NO_PARSER).figures
    assert [figures[name].file for name in ("NULL", "FIRST")] == ["2.csv", "3.csv"]
    assert figures["FOLLOW"] is Problem.MISSING


def test_of_two_versions_of_a_figure_the_better_is_not_chosen(tmp_path):
    for name, answer in (("draft", "FAUX"), ("final", "VRAI")):
        (tmp_path / f"{name}.csv").write_text(f"Non terminal;NULL\nbloc;{answer}\n", "utf-8")
    assert grade_student(tmp_path, NO_PARSER).figures["NULL"] is Problem.SEVERAL


def with_command(*words, size):
    suite = faulty_parsers.cases(0)[:size]
    return Assignment(MarkOptions(), ParserTest([*words], 30, None, suite, Settings()))


def test_the_command_runs_in_the_students_folder(tmp_path, monkeypatch):
    shutil.copy(by_the_table.__file__, tmp_path / "parser.py")
    assignment = with_command(sys.executable, "-S", "parser.py", "{}", size=5)
    assert grade_student(tmp_path, assignment).parser[:3] == (5, 0, 0)
    monkeypatch.setenv("SLIP", "includes lacks eof")
    grade = grade_student(tmp_path, assignment)
    assert grade.parser.failures > 0 and "refuses a valid program" in feedback_page(grade)


def test_a_parser_that_does_not_work_gets_no_number(tmp_path):
    assert grade_student(tmp_path, with_command("./parser", size=1)).parser is Problem.MISSING
    (tmp_path / "false.bat").write_text("exit /b 1")  # Windows has no `false`
    assert grade_student(tmp_path, with_command("false", size=200)).parser is Problem.BROKEN


@pytest.mark.parametrize("method", [pytest.param("fork", marks=posix_only("`fork`")), "spawn"])
def test_a_process_that_dies_costs_one_row(tmp_path, monkeypatch, method):
    monkeypatch.setattr(classroom, "multiprocessing", multiprocessing.get_context(method))
    students = [tmp_path / "a", tmp_path / "b"]
    for student in students:
        student.mkdir()
    (students[0] / "fatal").touch()
    code = "import os\nif os.path.exists('fatal'): os.kill(os.getppid(), 9)"
    # Under Windows, a venv's python.exe is a launcher, which would be the parent.
    assignment = with_command(sys._base_executable, "-S", "-c", code, size=1)
    lost, graded = classroom.grade_class(students, assignment, jobs=1, advance=lambda: None)
    assert lost.parser is Problem.UNREAD and "died" in lost.notes[0] and graded.parser.failures == 0


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--format", "xlsx"], "give the workbook a name"),
        (["-o", "absent/grades.csv"], "cannot write"),
        (["--feedback", "class/pages"], "put it outside"),
    ],
)
def test_a_misuse_is_told_before_the_work(tmp_path, options, message):
    (tmp_path / "class" / "Zoé").mkdir(parents=True)
    done = run("lab", "grade", "class", *options, cwd=tmp_path)
    assert done.returncode == 2 and message in done.stderr


def test_other_files_are_neither_grammars_nor_sheets(tmp_path):
    (tmp_path / "g.grammar").write_text("S -> a", "utf-8")
    (tmp_path / "notes.txt").write_text(
        "TODO\nlexer -> done\nparser -> lexer then tests\n", "utf-8"
    )
    (tmp_path / "bench.csv").write_text("n,time\n1,2\n", "utf-8")
    (tmp_path / "rendu.zip").touch()
    grade = grade_student(tmp_path, NO_PARSER)
    assert "folder: not opened: rendu.zip" in grade.notes
    assert grade.grammar.file == "g.grammar" and set(grade.figures.values()) == {Problem.MISSING}
