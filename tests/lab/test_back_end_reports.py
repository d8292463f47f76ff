"""What `lab test --run` says of a back end, and of a command that is none."""

import json
import sys
import threading
from xml.etree import ElementTree

import pytest

from cstar.lab.back_end.features import features
from cstar.lab.back_end.session import run_programs
from cstar.lab.back_end.suite import programs
from cstar.lab.testing.running import Command
from tests.support import run
from tests.support.back_ends import InProcess
from tests.support.systems import IS_WINDOWS, posix_only, windows_only

SUITE = programs()
BY_TEXT = {program.text: program for program in SUITE}


def named(name):
    return next(program for program in SUITE if program.name[4:] == name)


def wrong_on(is_wrong, status=1):
    """A back end that knows the answers, and gives another status on some programs."""

    def answer(text, _):
        program = BY_TEXT[text]
        return (status, "") if is_wrong(program) else (program.status, program.output)

    return InProcess(answer)


def report_on(code, suite=SUITE[:2], timeout=30):
    """The report on a back end that is some Python code."""
    back_end = [sys.executable, "-S", "-c", f"import os, sys, time; {code}", "{}"]
    return run_programs(Command(back_end, timeout), suite)


def words(report):
    return " ".join(report.render().split())


def test_the_simplest_failure_comes_first_with_what_it_needs():
    report = run_programs(wrong_on(lambda program: "`while`" in features(program)), SUITE[:45])
    text = words(report)
    assert text.startswith(f"The simplest failure: {named('while').name}.c, wrong status")
    assert f"Expected: status {named('while').status}, no output Got: status 1, no output" in text
    assert "It needs what no passing program has: `while`. It also uses" in text
    assert "3. conditions 15 of 15 4. loops 0 of 7" in text
    assert report.facts()["reports"][0]["unproven"] == ["`while`"]


def test_a_check_that_fails_in_a_program_with_no_new_feature():
    back_end = wrong_on(lambda program: program == named("zero-and-one"), status=16)
    report = run_programs(back_end, SUITE[:45])
    assert "comes from this line: if (a % 1 != 0) return 16;" in words(report)
    assert "Each of these is in a program that passes" in words(report)


@pytest.mark.parametrize(
    ("code", "fault", "said"),
    [
        (r"print('  .text\nmain:')", "wrong output", "That looks like assembly"),
        ("pass", "wrong status", "must compile the file and then run it"),
        ("print(42)", "wrong output", "Exit with the value that `main` returns"),
        ("print('Compiled'); sys.exit(42)", "wrong output", "own messages to standard error"),
        ("sys.exit(127)", "wrong status", "a step that it cannot start"),
        ("sys.exit(sys.argv[1])", "wrong status", "error: 001-return-zero.c It fails on"),
        ("sys.exit(139)", "crash", "status 139, which a shell gives for: Segmentation fault"),
        pytest.param(
            "os.kill(os.getpid(), 9)", "crash", "Got: Killed", marks=posix_only("signals")
        ),
        pytest.param("sys.exit(9009)", "wrong status", "cannot find", marks=windows_only),
    ],
)
def test_a_command_that_is_no_back_end(code, fault, said):
    report = report_on(code)
    assert report.facts()["reports"][0]["fault"] == fault and said in words(report)


def test_the_run_stops_after_five_hangs():
    report = report_on("time.sleep(60)", SUITE[:7], timeout=0.05)
    assert "it still ran after 0.05 s" in words(report) and "--timeout" in words(report)
    assert (report.ok, report.facts()["run"]) == (False, 5)
    root = ElementTree.fromstring(report.as_junit())
    assert (root.get("tests"), root.get("failures"), root.get("skipped")) == ("7", "5", "2")


@pytest.mark.parametrize(("printed", "ok"), [(r"Hi\n", True), (r"Hi\r\n", True), ("Hi", False)])
def test_line_ends(printed, ok):
    assert report_on(f"sys.stdout.buffer.write(b'{printed}')", [named("putchar")]).ok == ok


def test_the_input_is_given_and_shown():
    text = report_on("print(end=sys.stdin.read())", [named("getchar")]).render()
    assert r'Input:    "ab 1\nz\n"' in text and r'status 0, output "ab 1\nz\n"' in text


def test_what_a_command_writes_stays_short_and_stays_text():
    report = report_on(r"[os.write(stream, b'\033[2J\377<\002\n' * 9999) for stream in (1, 2)]")
    junit = ElementTree.fromstring(report.as_junit())
    for text in (report.render(), junit.findtext("*/failure")):
        assert r"\x1b[2J" in text and "\x1b" not in text and len(text) < 2000


def test_runs_that_share_a_file_are_made_one_at_a_time():
    a_out = []
    both_compiled = threading.Barrier(2)

    def compile_and_run(text, _):
        a_out.append(BY_TEXT[text])
        if len(a_out) <= 2:
            both_compiled.wait(timeout=30)
        return a_out[-1].status, a_out[-1].output

    report = run_programs(InProcess(compile_and_run), SUITE[:2], jobs=2)
    assert report.ok and "such as a.out" in words(report)


@posix_only("its back end is a script for sh")
def test_the_command_against_the_suite_that_it_writes(tmp_path):
    script = 'a="$0/$(basename "$1" .c)"; cmp "$1" "$a.c" && cat "$a.out"; exit $(cat "$a.status")'
    options = ("--run", "--write", tmp_path, "--format", "json")
    done = run("lab", "test", *options, "--", "sh", "-c", script, tmp_path, "{}")
    facts = json.loads(done.stdout)
    assert (done.returncode, facts["run"], facts["reports"]) == (0, len(SUITE), [])
    inputs = {path.stem: path.read_text("utf-8") for path in tmp_path.glob("*.in")}
    assert inputs == {program.name: program.input for program in SUITE if program.input}


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "give your command"),
        (["--", "cat"], "needs {} for the program's file"),
        (["--quick", "--ast", "--", "cat", "{}"], "does not take --ast or --quick"),
        (["--", "gcc {} && ./a.out"], "No shell is used"),
        (["--", "a", "-encodedCommand", "-inputFormat", "xml", "-outputFormat"], "PowerShell"),
        (["--", "./run.sh", "{}"], "Write sh ./run.sh" if IS_WINDOWS else "such as #!/bin/sh"),
    ],
)
def test_a_misuse(tmp_path, arguments, message):
    (tmp_path / "run.sh").write_bytes(b"#!/bin/sh\r\ntrue\r\n")
    (tmp_path / "run.sh").chmod(0o755)
    done = run("lab", "test", "--run", *arguments, cwd=tmp_path)
    assert done.returncode == 2 and message in done.stderr
