"""Running a student's command: its verdicts, and the ways in which it misbehaves."""

import json
import os
import sys
import time

import pytest

from cstar.lab.testing.running import Command, Ending, Fault
from tests.support import ROOT, accepted, needs, run
from tests.support.systems import posix_only


def run_python(code, timeout=30, **options):
    words = [sys.executable, "-S", "-c", f"import os, sys\n{code}"]
    with Command(words, timeout, **options) as command:
        return command("")


@pytest.mark.parametrize(
    ("code", "is_accepted"),
    [
        ("print('ok')", True),
        ("sys.stdout.buffer.write('lexème inattendu'.encode())", False),
        ("sys.stderr.buffer.write('1: lexème inattendu\\nfin'.encode('cp1252'))", False),
        ("sys.exit(1)", False),
    ],
)
def test_a_refusal_by_its_words(code, is_accepted):
    assert run_python(code, refuses_with="lexème inattendu").is_accepted == is_accepted


@pytest.mark.parametrize(
    ("code", "fault", "is_aborted"),
    [
        ("print('Assertion failed: a', file=sys.stderr, flush=True); os.abort()", None, True),
        ("sys.exit(134)", None, True),
        ("print('free(): invalid pointer', file=sys.stderr); sys.exit(134)", Fault.CRASHES, False),
        ("sys.exit(139)", Fault.CRASHES, False),
        ("sys.exit(255)", None, False),
        ("sys.exit(-1)", None, False),
    ],
)
def test_an_abort_is_a_refusal_and_a_crash_is_not(tmp_path, monkeypatch, code, fault, is_aborted):
    monkeypatch.chdir(tmp_path)  # for a core file
    found = run_python(code)
    assert (found.is_accepted, found.fault, found.is_aborted) == (False, fault, is_aborted)


@pytest.mark.parametrize(
    ("status", "errors", "fault", "is_aborted"),
    [
        (3, "syntax error\r\n", None, False),
        (3, "Assertion failed: a, file p.c, line 3\r\n", None, True),
        (150, "", None, False),
        (0xFFFF_FFFF, "", None, False),
        (0xC000_0409, "", None, True),
        (0xC000_0409, "*** stack smashing detected ***\r\n", Fault.CRASHES, False),
        (0xC000_00FD, "", Fault.CRASHES, False),
        (0xC000_0096, "", Fault.CRASHES, False),
    ],
)
def test_the_statuses_of_windows(monkeypatch, status, errors, fault, is_aborted):
    monkeypatch.setattr(Command, "execute", lambda *_: Ending(status, "", errors))
    found = run_python("")
    assert (found.is_accepted, found.fault, found.is_aborted) == (False, fault, is_aborted)


@posix_only("`fork` and a named pipe. test_windows.py has its twin")
@pytest.mark.parametrize(
    ("code", "fault"),
    [
        ("time.sleep(60)", "hangs"),
        ("os.kill(os.getpid(), 9)", "crashes"),
        ("while True: print('x' * 9999)", "floods"),
        ("pass", None),
    ],
)
def test_nothing_is_left_running(tmp_path, code, fault):
    fifo = tmp_path / "fifo"
    os.mkfifo(fifo)
    reader = os.open(fifo, os.O_RDONLY | os.O_NONBLOCK)
    script = f"import os, time\nf = open({str(fifo)!r}, 'w')\nos.fork() or time.sleep(60)\n{code}"
    timeout = 1 if fault == "hangs" else 30
    assert run_python(script, timeout).fault == fault
    for _ in range(200):  # the pipe ends once the child that holds it is gone
        try:
            assert os.read(reader, 1) == b""
            return
        except BlockingIOError:
            time.sleep(0.02)
    pytest.fail("the parser's child is still running")


@needs("true")
def test_the_command(tmp_path):
    arguments = ("--quick", "--format", "json", "--write", tmp_path, "--", "true", "{};", "$x")
    done = run("lab", "test", *arguments)
    (report,) = json.loads(done.stdout)["reports"]
    assert (done.returncode, report["fault"]) == (1, "accepts an invalid program")
    for kind, verdict in (("valid", True), ("invalid", False)):
        programs = sorted((tmp_path / kind).glob("*.c"))[::20]
        assert {accepted(program.read_text("utf-8")) for program in programs} == {verdict}
    assert len([*tmp_path.glob("valid/*.json")]) == len([*tmp_path.glob("valid/*.c")])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--quick"], "cannot run ./no-such-parser"),
        (["--ast", "--own-tree"], "choose --ast"),
        (["--refuses-with", ""], "--refuses-with takes"),
        (["--grammar", "examples/grammars/nebut.grammar"], "no grammar of C★"),
    ],
)
def test_a_misuse(options, message):
    done = run("lab", "test", *options, "--", "./no-such-parser", "{}", cwd=ROOT)
    assert done.returncode == 2 and message in done.stderr
