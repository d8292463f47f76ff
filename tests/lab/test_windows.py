"""Running a student's command under Windows: finding it, batch files, and what it leaves."""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pytest

from cstar.lab.testing.running import Command, Fault, why_not_run
from tests.support import command, environment, run
from tests.support.systems import windows_only

pytestmark = windows_only

# A child of this parser starts a grandchild and exits. The grandchild holds a file for a minute.
LEAVES_A_PROCESS = """
import os, subprocess, sys, time
def start(role):
    return subprocess.Popen([sys.executable, "-S", __file__, role], stdout=subprocess.PIPE)
if sys.argv[1] == "grandchild":
    held = open(f"{os.getpid()}.held", "w")
    print(flush=True)
    time.sleep(60)
elif sys.argv[1] == "child":
    start("grandchild").stdout.readline()
else:
    start("child").wait()
    open("ready", "w").close()
    exec(sys.argv[1])
"""


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """The current folder, which is also that of temporary files. Its name is hard on cmd."""
    path = tmp_path / "Zoé & co (1)"
    path.mkdir()
    monkeypatch.chdir(path)
    monkeypatch.setattr(tempfile, "tempdir", str(path))
    return path


def parse(*words, text=""):
    with Command([*words], 60) as parser:
        return parser(text)


def write_batch_file(path, code):
    """A batch file that gives its arguments to some Python code."""
    path.with_name("code.py").write_text(f"import json, sys\n{code}", "utf-8")
    path.write_text(f'"{sys.executable}" -S "%~dp0code.py" %*\n', "oem")


@pytest.mark.parametrize("suffix", [".bat", ".CMD"])
@pytest.mark.parametrize("name", ["parser", "./parser", ".\\parser", "Parser{}", "./parser{}"])
def test_a_batch_file_is_found_and_its_lines_are_not_shown(folder, name, suffix):
    (folder / f"parser{suffix}").write_text("echo found\n")
    (folder / "parser").write_text("the same parser, built under Linux")
    assert parse(name.format(suffix)).output == "found\r\n"


def test_the_order_of_the_search(folder, monkeypatch):
    from cstar.lab.testing.windows import find_program

    (folder / "bin").mkdir()
    monkeypatch.setenv("PATH", f'"{folder / "bin"}"')
    monkeypatch.setenv("PATHEXT", ".JS;.EXE;.CMD;.BAT")
    (folder / "parser.js").touch()
    for better in ("bin/parser.bat", "bin/parser.exe", "parser.bat", "parser.cmd", "parser.exe"):
        (folder / better).touch()
        assert Path(find_program("parser")) == folder / better
    (folder / "bin" / "other.exe").touch()
    assert find_program("./other") == "./other"


def test_arguments_and_the_file_go_through_a_batch_file(folder):
    code = "print(json.dumps([open(sys.argv[1]).read(), *sys.argv[2:]]))"
    write_batch_file(folder / "parser.bat", code)
    words = ["a b", "é→", "a&b", "a|b>c", "a^b", "!OS!", 'a"&b', "a b\\", "", "a,b=c", "*"]
    assert json.loads(parse("parser", "{}", *words, text="text").output) == ["text", *words]
    with pytest.raises(OSError, match="line end"):
        parse("parser", "a\nb")


def test_the_status_and_the_input_go_through_a_batch_file(folder):
    write_batch_file(folder / "parser.bat", "sys.exit(int(input()))")
    assert [parse("parser", text=status).is_accepted for status in "01"] == [True, False]


@pytest.mark.parametrize(
    ("file", "name", "advice"),
    [
        ("parser.py", "parser.py", "Write python parser.py"),
        ("parser.py", "./parser", "Write python ./parser.py"),
        ("run.sh", "./run.sh", "Write sh ./run.sh"),
        ("parser", "./parser", "Compile it for Windows"),
        ("parser.exe", "parser", "not a program for Windows"),
        ("parser.py", "python3", "write python or py"),
    ],
)
def test_the_advice_on_a_file_that_cannot_be_started(folder, file, name, advice, monkeypatch):
    monkeypatch.setenv("PATH", "")
    (folder / file).write_text("#!/bin/sh\n")
    with pytest.raises(OSError) as raised:
        parse(name)
    assert advice in why_not_run(name, raised.value)


def test_a_real_crash():
    found = parse(sys.executable, "-S", "-c", "import faulthandler; faulthandler._read_null()")
    assert (found.fault, found.detail) == (Fault.CRASHES, "Access violation (status 0xc0000005)")


def test_each_student_has_a_parser_of_their_own(folder):
    for student, name in (("Ada & Zoé", "parser.bat"), ("Bob", "parser.py")):
        (folder / "class" / student).mkdir(parents=True)
        (folder / "class" / student / name).write_text("echo pas ici?\n")
    options = ("--quick", "--format", "json", "--refuses-with", "?", "--time-limit", 1)
    done = run("lab", "grade", "class", *options, "--", "./parser", "{}")
    ada, bob = (" ".join(student["notes"]) for student in json.loads(done.stdout)["students"])
    assert "pas ici? (which has the text of --refuses-with)" in ada
    assert "Write python ./parser.py" in bob


def wait_until(is_true):
    deadline = time.monotonic() + 45  # less than a grandchild lives
    while not is_true():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def is_free(path):
    """Whether no process holds a file open: only then does Windows let it be renamed."""
    try:
        path.rename(path.with_suffix(".free"))
    except PermissionError:
        return False
    return True


@pytest.mark.parametrize(
    ("code", "fault"), [("pass", None), ("while True: print('x' * 9999)", Fault.FLOODS)]
)
def test_nothing_is_left_running(folder, code, fault):
    (folder / "parser.py").write_text(LEAVES_A_PROCESS)
    assert parse(sys.executable, "-S", "parser.py", code).fault == fault
    (held,) = folder.glob("*.held")
    wait_until(lambda: is_free(held))


@pytest.mark.parametrize("line", ["test --run", "grade .. --quick"])
def test_nothing_is_left_running_when_cstar_is_killed(folder, line):
    (folder / "parser.py").write_text(LEAVES_A_PROCESS)
    parser = (sys.executable, "-S", "parser.py", "time.sleep(60)", "{}")
    words = command("lab", *line.split(), "--jobs", 1, "--timeout", 99, "--", *parser)
    with subprocess.Popen(words, env=environment(TMP=os.fspath(folder))) as cstar:
        try:
            wait_until((folder / "ready").exists)
            (held,) = folder.glob("*.held")
            assert not is_free(held)
        finally:
            cstar.kill()
    wait_until(lambda: is_free(held))
