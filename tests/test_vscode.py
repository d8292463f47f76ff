"""The extension for VS Code. `.ci/vscode` runs these tests, and sets the first two variables.

CSTAR_VSIX names the packed extension, and CSTAR_CODE_SERVER the program code-server. If
CSTAR_SCREENSHOTS names a folder, it gets a picture of the window at the end of each test.
"""

import json
import os
import re
import shlex
import sys
import zipfile
from pathlib import Path

import pytest

from tests.support import ROOT, run
from tests.support.vscode import Window, chromium, code_server

VSIX = os.environ.get("CSTAR_VSIX")
CODE_SERVER = os.environ.get("CSTAR_CODE_SERVER")
SCREENSHOTS = os.environ.get("CSTAR_SCREENSHOTS")
pytestmark = pytest.mark.skipif(not VSIX, reason="CSTAR_VSIX does not name a packed extension")

HALF = """\
#include <stdint.h>

uint64_t half(uint64_t n) {
  if (n != 0) return n / 2;
  return 0;
}
"""
FAULTY = HALF.replace("n != 0", "n")
NEXT_LETTER = """\
#include <stdint.h>
#include <stdio.h>

uint64_t main() {
  uint64_t *format;
  format = "letter? ";
  printf(format);
  format = "next: %c\\n";
  printf(format, getchar() + 1);
  return 0;
}
"""
SUMS = "# Sums, as one first writes them.\nE -> E + T | T\nT -> i | '(' E ')'\n"
CALLED_ON_A_PROGRAM = {"Run This File", "Show the Syntax Tree", "Restart the Server"}
in_french = pytest.mark.parametrize("window", ["fr"], indirect=True)


def expect(locator):
    from playwright.sync_api import expect

    return expect(locator)


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, "utf-8")
    return path


class Cstar:
    """A real cstar at some path, which notes its process id each time that it is started."""

    def __init__(self, path, *, has_editor=True):
        self.path, self.log = path, path.with_name("starts")
        self.log.unlink(missing_ok=True)
        self.install(has_editor=has_editor)

    def install(self, *, has_editor):
        hide = "" if has_editor else "sys.modules['pygls'] = sys.modules['lsprotocol'] = None; "
        code = f"import sys; {hide}from cstar.__main__ import main; main()"
        python = shlex.join(["env", f"PYTHONPATH={ROOT}", sys.executable, "-c", code])
        write(self.path, f'#!/bin/sh\necho $$ >>{shlex.quote(str(self.log))}\nexec {python} "$@"\n')
        self.path.chmod(0o755)

    def starts(self):
        return self.log.read_text().split() if self.log.exists() else []

    def running(self):
        return [pid for pid in self.starts() if Path("/proc", pid).exists()]


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    return tmp_path_factory.mktemp("home")


@pytest.fixture(scope="module")
def vscode(home):
    if not CODE_SERVER:
        pytest.skip("CSTAR_CODE_SERVER does not name code-server")
    with code_server(CODE_SERVER, VSIX, home) as address, chromium() as browser:
        yield browser, address


@pytest.fixture
def window(vscode, request):
    window = Window(*vscode, locale=getattr(request, "param", "en-US"))
    yield window
    if SCREENSHOTS:
        window.page.screenshot(path=Path(SCREENSHOTS, f"{request.node.name}.png"))
    window.page.goto("about:blank")  # which tells code-server that the window is closed
    window.context.close()


@pytest.fixture
def on_the_path(vscode, home):
    cstar = Cstar(home / "bin/cstar")
    yield cstar
    cstar.path.unlink()


@pytest.fixture
def folder(tmp_path):
    """A folder with no cstar.toml, whose name would upset a shell or a glob."""
    return tmp_path / "Zoé's TP [1]"


@pytest.fixture
def project(folder):
    write(folder / "cstar.toml", "")
    return folder


def start_trusted(window, file, folder):
    window.start(file, folder=folder)
    window.trust()


def wait_for_the_server(window):
    expect(window.page.locator(".breadcrumbs-control .codicon-symbol-function")).to_be_visible()


def test_the_package_has_its_french_and_the_licences_of_what_it_bundles():
    with zipfile.ZipFile(VSIX) as packed:
        names = packed.namelist()
        licences = packed.read("extension/THIRD-PARTY-LICENSES.txt").decode()
        manifest = json.loads(packed.read("extension/package.json"))
    assert not [name for name in names if "node_modules" in name or "/src/" in name]
    assert {"extension/package.nls.fr.json", "extension/l10n/bundle.l10n.fr.json"} <= set(names)
    parts = re.split(r"(?m)^===== (\S+) \S+ =====", licences)
    texts = dict(zip(parts[1::2], parts[2::2], strict=True))
    assert {"vscode-languageclient", "vscode-jsonrpc", "semver", "minimatch"} <= set(texts)
    assert all("permission" in text.lower() for text in texts.values())
    versions = {**manifest["dependencies"], **manifest["devDependencies"]}.values()
    assert all(re.fullmatch(r"\d+\.\d+\.\d+", version) for version in versions)


def test_an_error_while_typing_and_its_quick_fix(window, project, on_the_path):
    in_the_venv = Cstar(project / ".venv/bin/cstar")
    start_trusted(window, file := write(project / "half.c", HALF), project)
    window.go_to(4, 8)
    wait_for_the_server(window)
    expect(window.errors).to_have_count(0)
    for _ in " != 0":
        window.page.keyboard.press("Delete")
    expect(window.errors).to_have_count(1)
    expect(window.hover(4, 7)).to_contain_text("a condition must be a comparison")
    window.page.keyboard.press("Escape")
    window.page.keyboard.press("Control+.")
    expect(window.page.locator(".action-widget").first).to_contain_text("write `n != 0`")
    window.page.keyboard.press("Enter")
    expect(window.errors).to_have_count(0)
    assert window.text("half.c") == HALF == file.read_text()
    assert len(in_the_venv.running()) == 1 and not on_the_path.starts()


def test_fix_all_and_a_hover(window, project, on_the_path):
    start_trusted(window, write(project / "half.c", FAULTY.replace("0;", "0")), project)
    expect(window.errors).to_have_count(2)
    window.command("Fix All")
    window.until(lambda: window.text("half.c") == HALF)
    expect(window.hover(4, 22)).to_contain_text("uint64_t n")


def test_a_header_changed_on_disk_then_the_last_file_closed(window, project, on_the_path):
    write(project / "a.h", "uint64_t a;\n")
    file = write(project / "a.c", '#include "a.h"\nuint64_t f() { return b; }\n')
    start_trusted(window, file, project)
    expect(window.errors).to_have_count(1)
    write(project / "a.h", "uint64_t b;\n")
    expect(window.errors).to_have_count(0)
    window.command("View: Close All Editors")
    window.until(lambda: not on_the_path.running())
    window.open("a.c")
    window.go_to(2, 16)
    wait_for_the_server(window)
    expect(window.messages).to_have_count(0)


def test_a_conflict_in_a_grammar_and_its_report(window, folder, on_the_path):
    start_trusted(window, write(folder / "sums.grammar", SUMS), folder)
    expect(window.page.locator(".squiggly-warning")).to_have_count(1)
    window.command("cstar: Show the Grammar's Report")
    expect(window.webview().locator("#verdict.bad")).to_contain_text("not LL(1)")
    sandbox = window.page.frame_locator("iframe.webview").locator("#active-frame")
    assert "allow-scripts" not in sandbox.get_attribute("sandbox")
    hover = window.hover(2, 1)
    expect(hover).to_contain_text("`E` has several rules on")
    expect(hover).to_contain_text("FIRST(E)")


def test_the_report_shows_errors_as_text_and_follows_each_save(window, folder, on_the_path):
    start_trusted(window, write(folder / "a.grammar", "S -> a\n"), folder)
    window.go_to(2, 1)
    window.page.keyboard.insert_text("<b>no</b> rule")
    window.command("cstar: Show the Grammar's Report")
    expect(window.webview().locator("pre")).to_contain_text("2 | <b>no</b> rule")
    window.page.keyboard.press("Shift+Home")
    window.page.keyboard.insert_text("S -> b S")
    window.page.keyboard.press("Control+s")
    expect(window.webview().locator("#verdict.good")).to_be_visible()


def test_the_colours_of_a_grammar(window, folder):
    text = "# note\n(1) E' -> T' '#' E' | ε\n    -> ( SYM_IF )* x\n%start E'\n"
    window.start(write(folder / "a.ebnf", text), folder=folder)

    def colour(piece):
        return window.colours("a.ebnf")[text.replace("\n", "").index(piece)]

    window.until(lambda: colour("%start") != colour("x"))
    kinds = ["note", "1", "E'", "->", "T'", "'#'", "ε", "SYM_IF"]
    assert len(set(map(colour, kinds))) == len(kinds)
    assert colour("|") == colour("*") == colour("-> (") == colour("%start") == colour("->")
    assert colour("x") == colour("T'") == colour("E' |")


def test_the_tree_of_unsaved_text_then_of_an_error(window, project, on_the_path):
    start_trusted(window, file := write(project / "-a b.c", "uint64_t a;\n"), project)
    window.go_to(2, 1)
    window.page.keyboard.insert_text("uint64_t *b")
    window.command("cstar: Show the Syntax Tree")
    expect(window.editor("-a b.c.tree")).to_contain_text("-a b.c:2:12: error")
    window.page.keyboard.type(";")
    window.page.keyboard.press("Control+s")
    expect(window.editor("-a b.c.tree")).to_contain_text("Program")
    assert window.text("-a b.c.tree") == run("ast", "--format", "tree", file).stdout


def answer_the_program(window, prompt="letter?"):
    expect(window.terminal).to_contain_text(prompt)
    window.page.keyboard.type("a\n")
    expect(window.terminal).to_contain_text("next: b")
    expect(window.terminal).to_contain_text("press any key")


def test_a_run_replaces_the_last_takes_input_and_stays(window, project, on_the_path):
    name = 'l\'a "b" $HOME; [1]&.c'
    start_trusted(window, write(project / name, NEXT_LETTER), project)
    window.command("cstar: Run This File")
    expect(window.terminal).to_contain_text("letter?")
    window.editor(name).click()
    window.go_to(6, 13)
    window.page.keyboard.type("which ")
    window.page.get_by_role("button", name="Run This File").click()
    answer_the_program(window, "which letter?")


def test_a_run_shows_the_errors_of_a_refused_program(window, project, on_the_path):
    start_trusted(window, write(project / "half.c", FAULTY), project)
    window.command("cstar: Run This File")
    expect(window.terminal).to_contain_text("half.c:4:7: error")


def test_another_c_project_is_left_alone_until_it_has_a_cstar_toml(window, folder, on_the_path):
    write(folder / "parser.y", "%%\ne : e '+' e | 'i' ;\n")
    start_trusted(window, write(folder / "half.c", FAULTY), folder)
    window.wait_until_the_extension_is_active()
    assert window.offered() == {"Check This File"}
    window.open("parser.y")
    expect(window.page.locator('[id="status.editor.mode"]')).to_have_text("Plain Text")
    window.open("half.c")
    expect(window.page.get_by_role("button", name="Run This File")).to_have_count(0)
    assert not window.errors.count() and not window.messages.count() and not on_the_path.starts()

    write(folder / "cstar.toml", "")
    expect(window.errors).to_have_count(1)
    assert window.offered() == CALLED_ON_A_PROGRAM
    (folder / "cstar.toml").unlink()
    expect(window.errors).to_have_count(0)
    window.until(lambda: not on_the_path.running())


def test_a_file_without_a_folder_is_checked_on_request(window, folder, on_the_path):
    beside_it = Cstar(folder / ".venv/bin/cstar")
    window.start(write(folder / "tp[1].c", NEXT_LETTER.replace("main() {", "main() { uint64_t u;")))
    window.trust()
    window.command("cstar: Check This File")
    warnings = window.page.locator(".squiggly-warning")
    expect(warnings).to_have_count(1)
    window.command("cstar: Run This File")
    answer_the_program(window)
    window.command("cstar: Stop Checking This File")
    expect(warnings).to_have_count(0)
    window.until(lambda: not on_the_path.running())
    assert not beside_it.starts()


def test_each_root_of_a_workspace_decides_for_itself(window, tmp_path):
    for root in "other", "lab", "asked":
        write(tmp_path / root / f"src/{root}.c", FAULTY)
    write(tmp_path / "lab/cstar.toml", "")
    write(tmp_path / "asked/.vscode/settings.json", '{"cstar.checkAllFiles": true}')
    cstar = Cstar(tmp_path / "lab/.venv/bin/cstar")
    roots = {"folders": [{"path": root} for root in ("other", "lab", "asked")]}
    workspace = write(tmp_path / "all.code-workspace", json.dumps(roots))
    window.start(tmp_path / "other/src/other.c", workspace=workspace)
    window.trust()
    for name in "lab.c", "asked.c":
        window.open(name)
        expect(window.errors).to_have_count(1)
    expect(window.page.locator('[id="status.problems"]')).to_have_text(re.compile(r"^\s*2\s+0"))
    window.open("other.c")
    assert window.offered() == {"Check This File"}
    assert not window.errors.count() and len(cstar.running()) == 1


def test_nothing_runs_until_the_workspace_is_trusted(window, project, on_the_path):
    in_the_venv = Cstar(project / ".venv/bin/cstar")
    in_the_setting = Cstar(project / "my tools/cstar")
    write(project / ".vscode/settings.json", '{"cstar.path": "my tools/cstar"}')
    window.start(write(project / "half.c", FAULTY), folder=project)
    expect(mark := window.page.get_by_text("cstar is off")).to_be_visible()
    for title in CALLED_ON_A_PROGRAM:
        window.command("Notifications: Clear All Notifications")
        expect(window.messages).to_have_count(0)
        window.command(f"cstar: {title}")
        expect(window.messages).to_contain_text(["until you trust"])
    assert not in_the_venv.starts() + in_the_setting.starts() + on_the_path.starts()
    window.trust()
    expect(window.errors).to_have_count(1)
    expect(mark).to_have_count(0)
    assert in_the_setting.running() and not in_the_venv.starts() + on_the_path.starts()


def test_a_missing_cstar(window, project):
    start_trusted(window, write(project / "half.c", FAULTY), project)
    advice = re.compile(r'cstar was not found .* pip install "\.\[editor\]" in a clone')
    expect(window.messages).to_have_text([advice])
    Cstar(project / ".venv/bin/cstar")
    window.page.get_by_role("button", name="Try Again").click()
    expect(window.errors).to_have_count(1)


def test_a_setting_that_names_no_program_then_one_on_the_path(window, project, on_the_path):
    write(project / ".vscode/settings.json", '{"cstar.path": "~/nowhere"}')
    start_trusted(window, write(project / "half.c", FAULTY), project)
    expect(window.messages).to_have_text(["The setting cstar.path names no program: ~/nowhere"])
    assert not on_the_path.starts()
    write(project / ".vscode/settings.json", '{"cstar.path": "cstar"}')
    expect(window.errors).to_have_count(1)


def test_a_cstar_without_its_extra_is_tried_once(window, project):
    cstar = Cstar(project / ".venv/bin/cstar", has_editor=False)
    write(project / "other.c", FAULTY)
    start_trusted(window, write(project / "half.c", HALF), project)
    advice = re.compile(r'without its language server.* pip install "\.\[editor\]"')
    expect(window.messages).to_have_text([advice])
    window.command("cstar: Show the Syntax Tree")
    expect(window.editor("half.c.tree")).to_contain_text("Program")
    window.open("other.c")
    expect(window.page.get_by_text("cstar is off")).to_be_visible()
    assert len(cstar.starts()) == 2  # the server, and the tree
    cstar.install(has_editor=True)
    window.command("cstar: Restart the Server")
    expect(window.errors).to_have_count(1)


@in_french
def test_a_french_editor_gets_french_unless_cstar_toml_chooses(window, project, on_the_path):
    write(project / "cstar.toml", '# language = "en"')
    start_trusted(window, write(project / "half.c", FAULTY), project)
    expect(window.errors).to_have_count(1)
    expect(window.hover(4, 7)).to_contain_text("comparaison")
    window.page.keyboard.press("Escape")
    window.command("cstar: Exécuter ce fichier")
    expect(window.terminal).to_contain_text("half.c:4:7: erreur")

    (project / "cstar.toml").write_text('language = "en"', "utf-16")  # as PowerShell writes it
    window.command("cstar: Exécuter ce fichier")
    expect(window.terminal).to_contain_text("half.c:4:7: error")
    window.editor("half.c").click()
    expect(window.hover(4, 7)).to_contain_text("a condition must be a comparison")


@in_french
def test_the_report_and_a_missing_extra_in_french(window, folder):
    cstar = Cstar(folder / ".venv/bin/cstar", has_editor=False)
    start_trusted(window, write(folder / "a.grammar", "no rule\n"), folder)
    expect(window.messages).to_contain_text(["installé sans son serveur de langage"])
    cstar.install(has_editor=True)
    window.page.get_by_role("button", name="Réessayer").click()
    expect(window.errors).to_have_count(1)
    window.command("cstar: Afficher le rapport sur la grammaire")
    expect(window.webview().locator("p")).to_contain_text("Pour voir le rapport")
    expect(window.webview().locator("pre")).to_contain_text("a.grammar:1:4: erreur")
