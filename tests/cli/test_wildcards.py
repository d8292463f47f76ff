"""`*` and `?` in arguments, which cstar expands under Windows only."""

import json
from pathlib import Path

import pytest

from cstar.cli import wildcards
from tests.support import run
from tests.support.systems import posix_only, windows_only

SLIP = "uint64_t a"
GRAMMAR = "S -> a '*' b | '*' | '~'"
ECHO = "void main(uint64_t n, uint64_t* v) { while (n > 1) { v = v + 1; n = n - 1; puts(*v); } }"


@pytest.fixture
def folder(tmp_path):
    files = dict.fromkeys(["tp1.c", "tp[1].c", ".hidden.c", "lab[2]/a.c", "lab2/b.c"], SLIP)
    files |= {"one.grammar": GRAMMAR, "two.grammar": GRAMMAR, "axb": "", "run/echo.c": ECHO}
    files |= {"lab2/t.csv": "Non terminal;NULL\nbloc;FAUX\n", "inc/lib.h": "uint64_t n;"}
    files |= {"lab2/~$t.csv": ""}
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
    return tmp_path


@pytest.mark.parametrize(
    ("name", "files"),
    [
        ("tp[1].c", ["tp[1].c"]),
        ("tp[12].c", ["tp[12].c"]),
        ("~", ["~"]),
        ("*.c", ["tp1.c", "tp[1].c"]),
        ("tp?.c", ["tp1.c"]),
        ("tp[?].c", ["tp[1].c"]),
        ("lab[2]/*", ["lab[2]/a.c"]),
        ("lab*/*.c", ["lab2/b.c", "lab[2]/a.c"]),
        ("lab2/*.csv", ["lab2/t.csv"]),
        ("**/b.c", ["lab2/b.c"]),
    ],
)
def test_what_a_name_stands_for(folder, monkeypatch, name, files):
    monkeypatch.setattr(wildcards, "_SHELL_EXPANDS", False)
    monkeypatch.chdir(folder)
    assert [Path(file).as_posix() for file in wildcards.expand(name)] == files


@posix_only("its shells expand patterns")
def test_a_pattern_that_a_shell_has_left_is_a_name(folder):
    done = run("check", "--fix", "tp?.c", cwd=folder)
    assert "[unreadable-file]" in done.stderr and (folder / "tp1.c").read_text() == SLIP


@pytest.mark.parametrize("name", ["tp[1].c", pytest.param("tp[*.c", marks=windows_only)])
def test_a_fix_goes_to_the_file_that_is_named(folder, name):
    assert run("check", "--fix", name, cwd=folder).returncode == 0
    assert [(folder / file).read_text() for file in ("tp[1].c", "tp1.c")] == [SLIP + ";", SLIP]


@windows_only
@pytest.mark.parametrize(
    ("line", "status", "said"),
    [
        ("check TP*.C", 1, "2 files, 2 errors"),
        ("check --strict lab*\\*.c", 1, "lab[2]\\a.c:1:11"),
        ("check *.cc", 2, "no file matches *.cc"),
        ("check --strict tp1.c *.cc", 2, "no file matches *.cc"),
        ("check run --prelude inc\\*.h -I in?", 0, "1 file, 0 errors"),
        ("tokens tp?.c", 0, "SYM_IDENTIFIER"),
        ("ast tp*.c", 2, "matches several files, such as tp1.c and tp[1].c"),
        ("run run\\*.c * tp[1].c ~ %OS%", 0, "*\ntp[1].c\n~\n%OS%\n"),
        ("run --max-steps 99 run\\*.c -- * tp[1].c ~ %OS%", 0, "*\ntp[1].c\n~\n%OS%\n"),
        ("grammar check one.*", 0, "LL(1)"),
        ("grammar compare *.grammar", 0, "two.grammar"),
        ("grammar trace one.* a*b", 0, "a * b"),
        ("grammar trees one.* *", 0, "tree"),
        ("grammar trace tp?.c", 1, "SYM_EOF"),
        ("lab mark lab*\\*.csv", 1, "NULL"),
        ("lab grade --grammar one.* ru?", 2, "run holds no folder"),
        ("lab test --run -- tp?.c {}", 2, "cannot run tp?.c"),
    ],
)
def test_only_files_are_expanded(folder, line, status, said):
    done = run(*line.split(), cwd=folder)
    assert done.returncode == status and said in done.stdout + done.stderr


@pytest.mark.parametrize("name", ["tp[1].c", "%OS%", "~"])
def test_an_output_has_the_name_that_is_given(folder, name):
    run("ast", "run/echo.c", "-o", name, cwd=folder)
    assert json.loads((folder / name).read_text())["kind"] == "Program"
    assert (folder / "tp1.c").read_text() == SLIP


@windows_only
def test_a_pattern_after_a_drive(folder):
    for prefix in ("", "\\\\?\\"):
        assert wildcards.expand(f"{prefix}{folder}\\tp?.c") == [f"{prefix}{folder}\\tp1.c"]
        assert wildcards.expand(f"{prefix}{folder}\\no.c") == [f"{prefix}{folder}\\no.c"]
