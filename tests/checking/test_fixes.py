"""`check --fix` and `check --diff`."""

import os
import subprocess
from pathlib import Path

import pytest

from cstar.checking.file import Settings, check_file
from cstar.checking.saving import save
from tests.support import GCC_LENIENT, in_function, needs, parses, run

FIX = Settings(fixing="save", syntax_only=True)


def fixed(tmp_path, text):
    path = tmp_path / "a.c"
    path.write_text(text, "utf-8")
    check_file(str(path), FIX)
    return path.read_text("utf-8")


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("a = 1", "a = 1;"),
        ("a++; --a;", "a = a + 1; a = a - 1;"),
        ("a *= a + 1;", "a = a * (a + 1);"),
        ("p[a] += p[p[0]];", "*(p + a) = *(p + a) + (*(p + (*(p + 0))));"),
        ("a = a/p[1];", "a = a/ *(p + 1);"),
        ("if (a) a = **p;", "if (a != 0) a = *(*p);"),
        ("if ((a < 1)) f('a', +1);", "if (a < 1) f(97, 1);"),
        ("p = “hi”;\xa0\xa0a = a −−1;", 'p = "hi";  a = a  - -1;'),
        ("to\u200btal = ‘a’;", "total = 'a';"),
        (
            "if (a < 1) if (a > 2) a = 1; else a = 2;",
            "if (a < 1) { if (a > 2) a = 1; else a = 2; }",
        ),
    ],
)
def test_certain_fixes(tmp_path, before, after):
    assert fixed(tmp_path, in_function(before)) == in_function(after)
    assert parses(in_function(after))


@pytest.mark.parametrize(
    "body",
    [
        "if (a = 1) a = 1;",
        "int b;",
        "retrun a;",
        "while (a < 1);",
        "a = a++;",
        "p[1]++;",
        "*(f(a, p)) += 1;",
        "if (a & 1) a = 1;",
        "a /* why */ ++;",
        "a = a\n      a;",
        "\n  if (a < 1)\n    if (a > 2) a = 1;\n  else a = 2;",
    ],
)
def test_a_guess_is_not_applied(tmp_path, body):
    assert fixed(tmp_path, in_function(body)) == in_function(body)


@pytest.mark.parametrize(
    "text", ["static uint64_t one();", in_function("uint64_t t[2] = {3, 4}; return *t;")]
)
def test_valid_c_is_not_broken(tmp_path, text):
    assert fixed(tmp_path, text) == text


def test_a_name_that_may_be_a_macro_gets_parentheses(tmp_path):
    text = '#include "step.h"\n' + in_function("a *= STEP;")
    assert "a = a * (STEP);" in fixed(tmp_path, text)


@needs("gcc")
def test_fixes_keep_the_meaning(tmp_path):
    text = """#include <stdint.h>
#include <stdlib.h>
uint64_t* at(uint64_t *p);
uint64_t* at(uint64_t *p) { return p + 1; };
uint64_t main(void) {
  uint64_t a, *p;
  p = malloc(32); a = 7; p[0] = 2; p[1] = 3;
  a *= a - 2; a -= 3 - 1; a++; p[a - 33] += 'a';
  if (a - 34) a = 0;
  if ((a > 1)) a /= p[0] * 2;
  return a + *at(p);
}
"""
    statuses = []
    for version in (text, fixed(tmp_path, text)):
        subprocess.run(
            ["gcc", *GCC_LENIENT, "-xc", "-", "-o", tmp_path / "a"],
            input=version,
            text=True,
            check=True,
        )
        statuses.append(subprocess.run([tmp_path / "a"]).returncode)
    assert parses(version)
    assert statuses == [108, 108]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_a_fix_keeps_encoding_line_ends_mode_and_links(tmp_path, encoding):
    text = "// été €\r\nuint64_t a\r\nuint64_t b;\nuint64_t c;\r\x1a"
    real, link = tmp_path / "real.c", tmp_path / "link.c"
    real.write_bytes(text.encode(encoding))
    real.chmod(0o640)
    link.symlink_to(real)
    assert check_file(str(link), FIX).fixed == 1
    assert real.read_bytes() == text.replace(" a", " a;").encode(encoding)
    assert link.is_symlink()
    assert real.stat().st_mode & 0o777 == 0o640
    assert len(list(tmp_path.iterdir())) == 2


def test_a_hard_link_sees_the_fix(tmp_path):
    (tmp_path / "a.c").write_text("uint64_t a")
    os.link(tmp_path / "a.c", tmp_path / "b.c")
    check_file(str(tmp_path / "a.c"), FIX)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["uint64_t a;"] * 2


def test_a_read_only_file_is_left_alone(tmp_path):
    path = tmp_path / "a.c"
    path.write_text("uint64_t a")
    path.chmod(0o444)
    done = run("check", "--fix", path)
    assert (done.returncode, path.read_text()) == (2, "uint64_t a")
    assert "read-only" in done.stderr


@pytest.mark.parametrize("linked", [False, True])
def test_an_interrupted_save_loses_nothing(tmp_path, monkeypatch, linked):
    path = tmp_path / "a.c"
    path.write_text("old")
    if linked:
        os.link(path, tmp_path / "b.c")

    def interrupt(self, _):
        self.write_text("")
        raise KeyboardInterrupt

    monkeypatch.setattr(Path, "write_bytes" if linked else "replace", interrupt)
    with pytest.raises(KeyboardInterrupt):
        save(path, b"new")
    assert [found.read_text() for found in tmp_path.iterdir()] == ["old"] * (1 + linked)


@needs("git")
def test_the_diff_is_what_fix_does(tmp_path):
    text = "uint64_t a\n" + "// filler\n" * 9 + "void g();\nvoid f(void) { a++; }"
    (tmp_path / "a.c").write_text(text)
    done = run("check", "--diff", "a.c", cwd=tmp_path)
    assert (done.returncode, (tmp_path / "a.c").read_text()) == (1, text)
    subprocess.run(["git", "apply", "-p0"], input=done.stdout, text=True, cwd=tmp_path, check=True)
    patched = (tmp_path / "a.c").read_text()
    assert patched == fixed(tmp_path, text) != text
