"""A whole class's files in one call."""

import io
import os
import sys
from pathlib import Path

import pytest

from cstar.checking import batch
from cstar.checking.single_file import FileReport
from cstar.cli import progress
from tests.support import run
from tests.support.systems import try_to_link


@pytest.fixture
def work(tmp_path):
    files = {"b/2.c": "int a;", "b/10.c": "uint64_t f() { }", "a.c": "", "b.c/x.c": "@"}
    files |= {"notes.txt": "@", ".git/x.c": "@", "b/._2.c": "\0"}
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
    try_to_link(tmp_path / "b" / "loop", tmp_path)
    if hasattr(os, "mkfifo"):
        os.mkfifo(tmp_path / "pipe.c")
    return tmp_path


def test_a_folder_is_checked_in_a_fixed_order(work):
    one, two = (run("check", ".", "--format", "short", "--jobs", n, cwd=work) for n in (1, 2))
    *lines, last = one.stderr.splitlines()
    files = [Path(line.split(":")[0]) for line in lines]
    assert files == [Path("b/10.c"), Path("b/2.c"), Path("b.c/x.c")]
    assert last == "4 files, 2 errors, 1 warning"
    assert (one.returncode, one.stderr) == (two.returncode, two.stderr) == (1, one.stderr)


def test_a_folder_with_no_source_is_a_wrong_use(tmp_path):
    done = run("check", tmp_path)
    assert (done.returncode, "no .c file" in done.stderr) == (2, True)


def test_a_pool_is_only_for_work_that_repays_it(work, monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {0, 1, 2}, raising=False)
    assert batch.jobs_for(batch.find_files([str(work)])) == 1
    assert batch.jobs_for([str(work / "a.c")] * 10_000) == 3


def dies_on_some(name):
    if name in ("1", "4", "5"):
        os._exit(1)
    return FileReport(name, ())


def test_a_worker_that_dies_is_reported_against_its_file():
    names = [str(number) for number in range(32)]
    reports = list(batch.check_all(names, dies_on_some, 2))
    assert [report.name for report in reports] == names
    died = {o.name: [found.code for found in o.diagnostics] for o in reports if o.diagnostics}
    assert died == {name: ["worker-died"] for name in ("1", "4", "5")}


@pytest.mark.parametrize("terminal", [True, False])
def test_the_progress_bar_is_for_terminals(monkeypatch, terminal):
    screen = type("Screen", (io.StringIO,), {"isatty": lambda _: terminal})()
    monkeypatch.setattr(sys, "stderr", screen)
    monkeypatch.setattr(progress, "_DELAY", 0)
    bar = progress.Progress(2, "files")
    bar.advance()
    bar.clear()
    line = f"[{'#' * 15:<30}] 1/2 files"
    assert screen.getvalue() == (f"{line}\r{' ' * len(line)}\r" if terminal else "")
