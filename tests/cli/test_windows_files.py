"""Files as only Windows has them: reserved names, locks, drives, and names in any case."""

import json
import os
import subprocess
from contextlib import contextmanager
from pathlib import Path

import pytest

from cstar.checking import batch
from cstar.checking.saving import save
from cstar.checking.single_file import Settings, check_file
from tests.support import run
from tests.support.systems import windows_only

pytestmark = windows_only


@pytest.mark.parametrize("name", ["con.c", "nul.c", "aux.c"])
def test_a_reserved_name_is_refused_and_not_taken_for_a_device(tmp_path, name):
    path = tmp_path / name
    if os.path.abspath(path) != str(path):  # noqa: PTH100
        with pytest.raises(OSError, match="keeps this name for a device"):
            save(path, b"lost")
    # Windows 11 has freed these names: there, it is a file that does not exist.
    assert [found.code for found in check_file(str(path), Settings()).diagnostics] == [
        "unreadable-file"
    ]


def test_an_output_may_be_thrown_away():
    done = run("ast", "-", "-o", "NUL", stdin="uint64_t a;")
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")


@contextmanager
def opened_as_excel_does(path):
    import _winapi

    others_may_only_read = 1
    handle = _winapi.CreateFile(
        str(path), _winapi.GENERIC_READ, others_may_only_read, 0, _winapi.OPEN_EXISTING, 0, 0
    )
    yield
    _winapi.CloseHandle(handle)


@pytest.mark.parametrize("line", ["check --fix a.c", "lab grade class -o a.c"])
def test_a_locked_file_is_left_alone(tmp_path, line):
    (tmp_path / "class" / "Zoé").mkdir(parents=True)
    (tmp_path / "a.c").write_text("uint64_t a")
    with opened_as_excel_does(tmp_path / "a.c"):
        done = run(*line.split(), cwd=tmp_path)
    assert done.returncode == 2 and "open in another program" in done.stderr
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.c", "class"]
    assert (tmp_path / "a.c").read_text() == "uint64_t a"


def test_a_file_that_is_hidden_and_open_is_saved(tmp_path):
    path = tmp_path / "a.c"
    path.write_text("old and long")
    subprocess.run(["attrib", "+h", path], check=True)
    with path.open():
        save(path, b"new")
    assert [found.read_text() for found in tmp_path.iterdir()] == ["new"]


def test_a_name_is_the_same_in_any_case_and_with_either_slash(tmp_path):
    (tmp_path / "TP.C").touch()
    (found,) = batch.find_files([str(tmp_path)])
    assert batch.without_duplicates([found, found.lower(), Path(found).as_posix()]) == [found]


def test_a_header_is_read_once_however_it_is_spelt(tmp_path):
    (tmp_path / "inc").mkdir()
    (tmp_path / "inc" / "lib.h").write_text("uint64_t f() { return 7; }")
    text = '#include "inc/lib.h"\n#include "INC\\Lib.h"\nuint64_t main() { return f(); }'
    (tmp_path / "a.c").write_text(text)
    done = run("run", tmp_path / "a.c")
    assert (done.returncode, done.stderr) == (7, "")


def test_a_drive_in_sarif(tmp_path):
    (tmp_path / "a.c").write_text("int a;")
    log = json.loads(run("check", "--format", "sarif", tmp_path / "a.c").stdout)
    place = log["runs"][0]["results"][0]["locations"][0]["physicalLocation"]
    assert place["artifactLocation"]["uri"].startswith(f"file:///{tmp_path.drive}/")
