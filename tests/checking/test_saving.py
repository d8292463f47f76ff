"""What `check --fix` and `check --diff` do to files."""

import os
import random
import subprocess
import sys
from pathlib import Path

import pytest

from cstar.checking import saving, unified_diff
from cstar.checking.saving import save
from cstar.checking.single_file import Settings, check_file
from tests.support import command, environment, needs, run
from tests.support.systems import posix_only, try_to_link

FIX = Settings(fixing="save", syntax_only=True)
GIT_APPLY = ["git", "-c", "core.autocrlf=false", "apply", "-p0"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_a_fix_keeps_encoding_line_ends_mode_and_links(tmp_path, encoding):
    text = "// été €\r\nuint64_t a\r\nuint64_t b;\nuint64_t c;\r\x1a"
    real, link = tmp_path / "real.c", tmp_path / "link.c"
    real.write_bytes(text.encode(encoding))
    real.chmod(0o640)
    mode, is_linked = real.stat().st_mode, try_to_link(link, real)
    assert check_file(str(link if is_linked else real), FIX).fixed == 1
    assert real.read_bytes() == text.replace(" a", " a;").encode(encoding)
    assert (link.is_symlink(), real.stat().st_mode) == (is_linked, mode)
    assert {*tmp_path.iterdir()} <= {real, link}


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

    def interrupt(file, _):
        monkeypatch.undo()
        file.write_text("")
        raise KeyboardInterrupt

    monkeypatch.setattr(Path, "replace", interrupt)
    monkeypatch.setattr(saving, "_write_in_place", interrupt)
    with pytest.raises(KeyboardInterrupt):
        save(path, b"new")
    assert [found.read_text() for found in tmp_path.iterdir()] == (
        ["old", "old"] if linked else ["old"]
    )


@pytest.mark.skipif(not hasattr(os, "setxattr"), reason="needs extended attributes")
def test_a_fix_keeps_extended_attributes(tmp_path):
    path = tmp_path / "a.c"
    path.write_text("uint64_t a")
    try:
        os.setxattr(path, "user.mark", b"17/20")
    except OSError:
        pytest.skip("this file system has no extended attributes")
    check_file(str(path), FIX)
    assert (path.read_text(), os.getxattr(path, "user.mark")) == ("uint64_t a;", b"17/20")


@pytest.mark.skipif(not hasattr(os, "geteuid") or os.geteuid(), reason="needs to play two users")
@pytest.mark.parametrize("user", [0, 1002])
def test_a_fix_by_someone_else_keeps_owner_and_group(tmp_path, user):
    path = tmp_path / "a.c"
    path.write_text("old")
    for place, mode in (tmp_path, 0o770), (path, 0o660):
        os.chown(place, 1001, 2000)
        place.chmod(mode)
    # The folders above are closed to that user, so the file is named from inside its own.
    code = (
        "import os, pathlib; from cstar.checking.saving import save\n"
        "pathlib.Path.resolve = lambda path: path; os.path.abspath = str\n"
        f"os.setgroups([2000]); os.setgid({user}); os.setuid({user}); save('a.c', b'new')"
    )
    subprocess.run([sys.executable, "-c", code], cwd=tmp_path, env=environment(), check=True)
    status = path.stat()
    assert (status.st_uid, status.st_gid, status.st_mode & 0o777) == (1001, 2000, 0o660)
    assert [found.read_text() for found in tmp_path.iterdir()] == ["new"]


def test_a_file_with_several_names_is_fixed_once(tmp_path):
    (tmp_path / "a.c").write_text("uint64_t a")
    try_to_link(tmp_path / "b.c", "a.c")
    os.link(tmp_path / "a.c", tmp_path / "c.c")
    done = run("check", "--fix", "--jobs", 2, "a.c", "./a.c", ".", cwd=tmp_path)
    assert (done.returncode, done.stderr.splitlines()[:-1]) == (0, ["a.c: fixed 1 problem"])


TEXT = "// été\nuint64_t a\n" + "// filler\n" * 9 + "void g();\nvoid f(void) {\n  for (;;) a++;\n}"


def diff_of(name, folder):
    done = subprocess.run(
        command("check", "--diff", name),
        cwd=folder,
        capture_output=True,
        env=environment(PYTHONIOENCODING="ascii"),
    )
    assert done.returncode == 1
    return done


@pytest.mark.parametrize(
    "tool",
    [
        pytest.param(GIT_APPLY, marks=needs("git"), id="git"),
        pytest.param(["patch", "-p0", "--binary"], marks=needs("patch"), id="patch"),
    ],
)
@pytest.mark.parametrize(
    ("name", "data"),
    [
        ("a.c", TEXT.encode()),
        ("./mon tp/é 1.c", TEXT.encode("utf-8-sig")),
        pytest.param('a "b".c', TEXT.encode("cp1252"), marks=posix_only("quotes in a name")),
        ("a.c", TEXT.replace("\n", "\r\n").encode()),
    ],
    ids=["plain", "space and mark", "quotes and Windows-1252", "CRLF"],
)
def test_the_diff_is_what_fix_does(tmp_path, tool, name, data):
    path, twin = tmp_path / name, tmp_path / "twin.c"
    path.parent.mkdir(exist_ok=True)
    for file in path, twin:
        file.write_bytes(data)
    subprocess.run(tool, input=diff_of(name, tmp_path).stdout, cwd=tmp_path, check=True)
    assert check_file(str(twin), FIX).diagnostics == ()
    assert path.read_bytes() == twin.read_bytes() != data
    assert data.count(b"\r") == 0 or b"\n" not in path.read_bytes().replace(b"\r\n", b"")


def test_a_diff_of_utf_16_is_for_reading(tmp_path):
    (tmp_path / "a.c").write_bytes(TEXT.encode("utf-16"))
    done = diff_of("a.c", tmp_path)
    assert b"for reading only" in done.stderr
    assert b"+uint64_t a;\n" in done.stdout


@needs("git")
def test_any_two_texts_give_a_patch(tmp_path):
    rng, wanted, patch = random.Random(1), {}, b""
    for number in range(150):
        old = [b"%d\n" % rng.randrange(rng.choice((3, 99))) for _ in range(rng.randrange(1, 40))]
        new = [
            piece
            for line in old
            for piece in rng.choices([[line], [], [line, b"x\n"]], (9, 1, 1))[0]
        ]
        name, wanted[f"{number}"] = f"{number}", b"".join(new) + rng.choice([b"end", b"end\n"])
        (tmp_path / name).write_bytes(b"".join(old))
        patch += unified_diff.unified(name, b"".join(old), wanted[name])
    subprocess.run(GIT_APPLY, input=patch, cwd=tmp_path, check=True)
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == wanted
