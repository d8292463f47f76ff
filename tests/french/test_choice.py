"""Which language a command speaks, and that a terminal can show it."""

import json
import re
import subprocess
import sys

import pytest

from cstar.cli.language_choice import choose
from tests.support import command, environment, run
from tests.support.systems import windows_only

DANGLING_ELSE = "void f(uint64_t a) { if (a < 1) if (a < 2) return; else return; }\n"
IN_FRENCH = "avertissement\u00a0: ce `else` pourrait se rattacher à l’un ou l’autre `if`"
IN_ENGLISH = "warning: this `else` could be read with either `if`"
LOCALE_VARIABLES = ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG")


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """The current folder, with a.c, on a system whose variables name no language."""
    for name in LOCALE_VARIABLES:
        monkeypatch.delenv(name, raising=False)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.c").write_text(DANGLING_ELSE)
    return tmp_path


@pytest.fixture
def chosen(folder, monkeypatch):
    def chosen(*words, terminals=("stdout", "stderr"), **variables):
        with monkeypatch.context() as patch:
            for name, value in variables.items():
                patch.setenv(name, value)
            for name in ("stdout", "stderr"):
                patch.setattr(getattr(sys, name), "isatty", lambda name=name: name in terminals)
            return choose(words[0], words[1:])

    return chosen


@pytest.mark.parametrize(
    ("variables", "language"),
    [
        ({"LANG": "fr_FR.UTF-8"}, "fr"),
        ({"LANG": "fr_BE@euro"}, "fr"),
        ({"LANG": "de_DE.UTF-8"}, "en"),
        ({"LANG": "fry_NL"}, "en"),
        ({"LANG": "fr_FR", "LC_MESSAGES": "en_GB"}, "en"),
        ({"LANG": "fr_FR", "LC_ALL": "C"}, "en"),
        ({"LANG": "de_CH", "LANGUAGE": "de:fr:en"}, "fr"),
        ({"LANG": "fr_CA", "LANGUAGE": "en"}, "en"),
        ({"LANG": "C", "LANGUAGE": "fr"}, "en"),
        ({"LANG": "fr_FR", "CSTAR_LANG": "en"}, "en"),
        ({"LANG": "fr_FR", "CSTAR_LANG": ""}, "fr"),
        ({"LANG": "C", "CSTAR_LANG": "FR"}, "fr"),
    ],
)
def test_a_terminal_follows_the_system(chosen, variables, language):
    assert chosen("check", "a.c", **variables) == language


def test_redirected_messages_stay_in_english(chosen):
    assert chosen("check", "a.c", terminals=["stdout"], LANG="fr_FR") == "en"
    assert chosen("grammar", "sets", terminals=["stderr"], LANG="fr_FR") == "en"
    assert chosen("run", "a.c", terminals=["stderr"], LANG="fr_FR") == "fr"
    assert chosen("run", "a.c", terminals=["stdout"], LANG="fr_FR") == "en"


def test_the_settings_of_the_file_come_before_those_of_the_current_folder(chosen, folder):
    (folder / "cstar.toml").write_text('language = "fr"')
    for name, settings in ("english", 'language = "en"'), ("silent", 'dialect = "tp"'):
        (folder / name).mkdir()
        (folder / name / "cstar.toml").write_text(settings)
        (folder / name / "b.c").touch()
    assert chosen("explain", "no-for", terminals=[]) == "fr"
    assert chosen("check", "--fix", "a.c", terminals=[]) == "fr"
    assert chosen("check", "--fix", "english/b.c", LANG="fr_FR") == "en"
    assert chosen("check", "english", LANG="fr_FR") == "en"
    assert chosen("check", "silent/b.c", terminals=[]) == "fr"
    assert chosen("check", "a.c", CSTAR_LANG="en") == "en"


def test_a_path_without_settings_does_not_hide_those_of_the_next(chosen, folder):
    for name in "tp", "include", "check":
        (folder / name).mkdir()
    (folder / "tp/cstar.toml").write_text('language = "fr"')
    assert chosen("check", "-I", "include", "tp") == chosen("grammar", "check", "tp") == "fr"


def test_an_unknown_language_is_refused(folder):
    done = run("check", "a.c", CSTAR_LANG="de")
    assert (done.returncode, done.stderr) == (
        2,
        "cstar: error: CSTAR_LANG is `en` or `fr`, and not `de`\n",
    )
    for value in '"french"', "1", '["fr"]':
        (folder / "cstar.toml").write_text(f"language = {value}")
        done = run("explain", "no-for", cwd=folder)
        assert done.returncode == 2 and '`language` is "en" or "fr"' in done.stderr
    assert run("--help", cwd=folder).returncode == 0


def test_faulty_settings_stop_only_the_commands_that_need_them(folder):
    (folder / "cstar.toml").write_text("not TOML")
    assert run("explain", "no-for", cwd=folder).returncode == 0
    (folder / "cstar.toml").write_text('language = "fr"\ndialecte = "tp"')
    assert "la clé `dialecte` n’existe pas" in run("check", "a.c", cwd=folder).stderr


def test_json_changes_only_in_its_messages(folder):
    (english,) = json.loads(run("check", "--format", "json", "a.c", cwd=folder).stdout)
    (french,) = json.loads(run("check", "--format", "json", "a.c", CSTAR_LANG="fr").stdout)
    assert IN_FRENCH.endswith(f": {french['message']}")
    for diagnostic in english, french:
        for part in diagnostic, *diagnostic["notes"], *diagnostic["fixes"]:
            del part["message"]
    assert french == english


def python(code, **variables):
    env = environment(**variables)
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, env=env, check=True)
    return (done.stdout + done.stderr).decode()


def test_the_api_stays_in_english_until_it_is_asked(folder):
    (folder / "cstar.toml").write_text('language = "fr"')
    show = "print(*cstar.check_file('a.c').diagnostics)"
    code = f"import cstar; {show}; cstar.language.use('fr'); {show}"
    first, second = python(code, CSTAR_LANG="fr", LANG="fr_FR.UTF-8").splitlines()
    assert IN_ENGLISH in first and IN_FRENCH in second


def test_workers_that_are_not_forked_speak_french_too(folder):
    (folder / "b.c").write_text(DANGLING_ELSE)
    code = (
        "import multiprocessing, sys; from cstar.__main__ import main\n"
        "multiprocessing.set_start_method('spawn')\n"
        "sys.argv[1:] = ['check', '--jobs', '2', 'a.c', 'b.c']; main()"
    )
    assert python(code, CSTAR_LANG="fr").count(IN_FRENCH) == 2


@pytest.mark.parametrize(
    ("encoding", "shown"),
    [
        ("cp1252", ["à l’un ou l’autre", "intérieur"]),
        ("cp850", ["à l'un ou l'autre", "intérieur"]),
        ("ascii", ["avertissement : ce", "a l'un ou l'autre", "interieur"]),
    ],
)
def test_a_stream_gets_all_the_accents_that_it_can_take(folder, encoding, shown):
    env = environment(CSTAR_LANG="fr", PYTHONIOENCODING=encoding)
    errors = subprocess.run(command("check", "a.c"), capture_output=True, env=env).stderr
    assert all(part in errors.decode(encoding) for part in shown)


def test_only_the_letters_of_french_are_respelt(folder):
    (folder / "g.grammar").write_text("S -> a = S | a ≠ S | b", "utf-8")
    env = environment(CSTAR_LANG="fr", PYTHONIOENCODING="cp1252")
    done = subprocess.run(command("grammar", "sets", "g.grammar"), capture_output=True, env=env)
    assert rb"S -> a \u2260 S" in done.stdout


def test_the_marks_stay_in_line_where_a_character_is_respelt(folder):
    (folder / "t.csv").write_text("Σ -> a Σ | ε\n\nNon terminal;NULL\nΣ;FAUX\n", "utf-8")
    env = environment(CSTAR_LANG="fr", PYTHONIOENCODING="cp1252")
    printed = subprocess.run(command("lab", "mark", "t.csv"), capture_output=True, env=env).stdout
    header, _, row = printed.decode("cp1252").splitlines()[2:5]
    assert row.startswith("NULL(\\u03a3)") and row.index("faux") == header.index("résultat")


# Runs a command on a console with French Windows' code page, and prints what the screen then holds.
ON_A_CONSOLE = """
import ctypes, msvcrt, os, subprocess, sys
kernel32 = ctypes.WinDLL("kernel32")
assert kernel32.SetConsoleOutputCP(850)
with open(os.open("CONOUT$", os.O_RDWR), "wb") as console:
    subprocess.run(sys.argv[1:], stdin=subprocess.PIPE, stdout=console, stderr=console)
    screen, read = ctypes.create_unicode_buffer(2000), ctypes.c_ulong()
    handle = ctypes.c_void_p(msvcrt.get_osfhandle(console.fileno()))
    assert kernel32.ReadConsoleOutputCharacterW(handle, screen, 1999, 0, ctypes.byref(read))
sys.stdout.buffer.write(screen.value.encode())
"""


@windows_only
def test_a_console_of_windows_shows_the_accents(folder):
    env = environment(CSTAR_LANG="fr", NO_COLOR="1")
    del env["PYTHONIOENCODING"]
    words = [sys.executable, "-c", ON_A_CONSOLE, *command("check", "a.c")]
    new_console = subprocess.CREATE_NO_WINDOW
    done = subprocess.run(
        words, input=b"", capture_output=True, env=env, creationflags=new_console, timeout=120
    )
    assert IN_FRENCH in done.stdout.decode(), done.stderr
    assert "`if` intérieur" in done.stdout.decode()


@windows_only
def test_a_console_of_windows_follows_its_display_language(chosen, monkeypatch):
    from cstar.cli import windows_console

    assert re.match("[a-z]+_[A-Z]+", windows_console.display_locale())
    monkeypatch.setattr(windows_console, "display_locale", lambda: "fr_FR")
    assert chosen("check", "a.c") == "fr"
    assert chosen("check", "a.c", LANG="en_GB") == "en"
