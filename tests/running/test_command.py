"""The command `cstar run`: its streams, its statuses, and the files that it reads."""

import io
import os
import subprocess
import sys

import pytest

from cstar.cli.runner import run_file
from tests.support import command, environment, run
from tests.support.systems import posix_only, windows_only

ECHO = """#include <stdio.h>
uint64_t main(uint64_t argc, uint64_t* argv) {
  uint64_t c;
  if (argc > 1) puts((uint64_t*) *(argv + argc - 1));
  c = getchar();
  while (c != EOF) { putchar(c); c = getchar(); }
  return argc;
}"""


@pytest.fixture
def echo(tmp_path):
    (tmp_path / "echo.c").write_text(f"// écho\n{ECHO}", "cp1252")
    return tmp_path / "echo.c"


@pytest.mark.parametrize("arguments", [("a", "b"), ("--", "a", "--help")])
def test_arguments_and_exact_bytes(echo, arguments):
    data = bytes(range(256))
    done = subprocess.run(
        command("run", echo, *arguments), input=data, capture_output=True, env=environment()
    )
    expected = arguments[-1].encode() + b"\n" + data
    assert (done.returncode, done.stdout, done.stderr) == (3, expected, b"")


def test_a_fault_in_a_header_shows_the_lines_of_each_file(tmp_path):
    (tmp_path / "cstar.toml").write_text('preludes = ["first.c"]\ninclude-dirs = ["."]')
    (tmp_path / "first.c").write_text("uint64_t part(uint64_t n) { return 6 / n; } void main() {}")
    (tmp_path / "lib.h").write_text("uint64_t via(uint64_t n) { return part(n); }")
    (tmp_path / "a.c").write_text("#include <lib.h>\nvoid main() { putchar(via(1) + 48); via(0); }")
    done = run("run", "a.c", "--count-steps", cwd=tmp_path)
    assert (done.returncode, done.stdout) == (70, "6")
    for part in ("[division-by-zero]", "return 6 / n;", "return part(n);", "via(0);", " steps"):
        assert part in done.stderr


@pytest.mark.parametrize(
    ("text", "options", "status", "said"),
    [
        ("uint64_t main() { return 1 }", (), 1, "[missing-semicolon]"),
        ("", (), 1, "<stdin>: error: there is no `main` to run [no-main]"),
        ("void main() { while (0 < 1) { } }", ("--max-steps", 50), 70, "after 50 steps"),
        ("void main() { }", ("--prelude", "absent.c"), 2, "absent.c"),
    ],
)
def test_the_statuses(text, options, status, said):
    done = run("run", "-", *options, stdin=text)
    assert (done.returncode, done.stdout, said in done.stderr) == (status, "", True)


def test_a_prompt_shows_before_the_program_waits(echo):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(command("run", echo, "name?"), env=environment(), **pipes) as process:
        assert process.stdout.readline() == b"name?\n"
        assert process.communicate(b"Ada")[0] == b"Ada"


@posix_only("a pseudo-terminal")
def test_one_ctrl_d_ends_the_input_for_good(tmp_path):
    text = 'uint64_t main() { uint64_t* f; f = "%lu"; return scanf(f, malloc(8)) + getchar(); }'
    (tmp_path / "a.c").write_text(text)
    ours, theirs = os.openpty()
    os.write(ours, b"\x047\n")
    done = subprocess.run(
        command("run", tmp_path / "a.c"), stdin=theirs, env=environment(), timeout=60
    )
    os.close(ours)
    os.close(theirs)
    assert done.returncode == 254


@windows_only
def test_the_enter_key_gives_one_line_end(echo, monkeypatch, capsysbinary):
    keyboard = io.TextIOWrapper(io.BufferedReader(io.BytesIO(b"a\r\n\r\nb\r\n")))
    keyboard.isatty = lambda: True
    monkeypatch.setattr(sys, "stdin", keyboard)
    with pytest.raises(SystemExit):
        run_file(str(echo))
    assert capsysbinary.readouterr().out == b"a\n\nb\n"


def test_a_closed_pipe_ends_an_endless_program(tmp_path):
    (tmp_path / "a.c").write_text("void main() { while (0 < 1) putchar(65); }")
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command("run", tmp_path / "a.c"), env=environment(), **pipes) as process:
        process.stdout.read(1)
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


@posix_only("a pseudo-terminal")
def test_a_terminal_gets_text_and_no_control_character(echo):
    ours, theirs = os.openpty()
    subprocess.run(
        command("run", echo), input=b"\xc3\xa9\x1b[2J\xff", stdout=theirs, env=environment()
    )
    assert os.read(ours, 100).decode() == "é\\x1b[2J\\xff"
    os.close(ours)
    os.close(theirs)


@pytest.mark.parametrize(
    ("header", "status", "said"),
    [
        ("#ifndef L\n#define L\nuint64_t f() { return 9; }\n#endif", 9, ""),
        ("int f() { return 9; }", 1, "`lib.h` is not in C★"),
        ("#ifndef L\n#define L\nuint64_t f();\n#endif", 1, "what it says of line 3"),
        ("uint64_t f() { return nine; }", 1, "1 | uint64_t f() { return nine; }"),
    ],
)
def test_a_header_is_run_whole_or_refused(tmp_path, header, status, said):
    (tmp_path / "lib.h").write_text(header)
    (tmp_path / "a.c").write_text('#include "lib.h"\nuint64_t main() { return f(); }')
    done = run("run", tmp_path / "a.c")
    assert (done.returncode, said in done.stderr) == (status, True)
