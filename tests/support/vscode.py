"""Real VS Code with the packed extension: code-server on this machine, open in Chromium.

`python -m tests.support.vscode CODE_SERVER VSIX` starts one, to try the extension by hand.
"""

import json
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager, suppress
from pathlib import Path
from urllib.parse import quote, urlencode, urlsplit

PATIENCE = 60  # seconds
SETTINGS = {
    "chat.disableAIFeatures": True,
    "extensions.autoCheckUpdates": False,
    "extensions.ignoreRecommendations": True,
    "files.autoSave": "off",  # as on the desktop
    "git.enabled": False,
    "remote.autoForwardPorts": False,
    "editor.minimap.enabled": False,
    "security.workspace.trust.startupPrompt": "never",
    "terminal.integrated.gpuAcceleration": "off",  # so that a terminal's text is in the page
    "workbench.colorTheme": "Dark Modern",
    "workbench.secondarySideBar.defaultVisibility": "hidden",
    "workbench.startupEditor": "none",
}


def until(condition, pause=time.sleep):
    """Wait for a condition, and give its value."""
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline, "it did not happen"
        pause(0.1)
    return value


def _allow_french(data):
    """Register a French language pack. It is empty, so VS Code's own text stays in English."""
    (texts := data / "french.json").write_text(json.dumps({"contents": {}}))
    owner = {"extensionIdentifier": {"id": "tests.french"}, "version": "1.0.0"}
    pack = {"hash": "empty", "extensions": [owner], "translations": {"vscode": str(texts)}}
    (data / "languagepacks.json").write_text(json.dumps({"fr": pack}))
    (data / "User/argv.json").write_text("{}")  # with no `locale` there, the browser chooses


@contextmanager
def code_server(program, vsix, home):
    """The address of a new VS Code. It keeps all in `home`, and `home/bin` leads its PATH."""
    (home / "bin").mkdir()
    (home / "data/User").mkdir(parents=True)
    (home / "data/User/settings.json").write_text(json.dumps(SETTINGS))
    variables = {
        "HOME": str(home),
        "PATH": f"{home / 'bin'}:/usr/bin:/bin",
        "LANG": "C.UTF-8",
        "EXTENSIONS_GALLERY": "{}",
    }
    command = [program, "--user-data-dir", home / "data"]
    command += ["--disable-telemetry", "--disable-update-check"]
    install = [*command, "--install-extension", vsix]
    subprocess.run(install, env=variables, check=True, timeout=2 * PATIENCE)
    _allow_french(home / "data")
    command += ["--bind-addr", "127.0.0.1:0", "--auth", "none", "--disable-proxy"]
    command += ["--ignore-last-opened", "--reconnection-grace-time", "5"]
    command += ["--vscode-option", "force-disable-user-env"]  # a login shell would reset the PATH
    log = home / "code-server.log"
    with log.open("w") as output:
        server = subprocess.Popen(
            command, env=variables, stdout=output, stderr=output, start_new_session=True
        )
    try:
        yield until(lambda: re.search(r"listening on (http://\S+)", log.read_text()))[1]
    finally:
        with suppress(ProcessLookupError):
            os.killpg(server.pid, signal.SIGKILL)
        server.wait()


@contextmanager
def chromium():
    """A browser that can reach this machine alone."""
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=PATIENCE * 1000)
    no_other_host = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=shutil.which("chromium"), args=[no_other_host]
        )


class Window:
    """A window of VS Code, with no memory of the others. Its language is that of its browser."""

    def __init__(self, browser, address, locale="en-US"):
        self.address = address
        self.context = browser.new_context(viewport={"width": 1200, "height": 680}, locale=locale)
        self.context.route(lambda url: not url.startswith(address), lambda route: route.abort())
        self.context.set_default_timeout(PATIENCE * 1000)
        self.page = self.context.new_page()
        self.messages = self.page.locator(".notification-toast .notification-list-item-message")
        self.errors = self.page.locator(".squiggly-error")
        self.terminal = self.page.locator(".xterm-rows:visible").first

    def start(self, file, **where):
        """Open a file, in a `folder`, in a `workspace`, or else alone."""
        uri = f"vscode-remote://{urlsplit(self.address).netloc}{quote(str(file))}"
        query = {**(where or {"ew": "true"}), "payload": json.dumps([["openFile", uri]])}
        self.page.goto(f"{self.address}?{urlencode(query)}")
        self.editor(file.name).wait_for()

    def trust(self):
        self.page.locator('[id="status.workspaceTrust"]').click()
        self.page.get_by_role("button", name="Trust", exact=True).first.click()
        self.page.locator(".workspace-trust-header.workspace-trust-trusted").wait_for()
        self.page.get_by_role("button", name="Close Modal Editor").click()

    def wait_until_the_extension_is_active(self):
        self.command("Developer: Show Running Extensions")
        row = self.page.locator(".runtime-extensions-editor .monaco-list-row", has_text="C★")
        row.get_by_text(re.compile(r"Activation: \d")).wait_for()
        self.page.get_by_role("button", name="Close Modal Editor").click()

    def until(self, condition):
        return until(condition, lambda seconds: self.page.wait_for_timeout(seconds * 1000))

    def editor(self, name):
        return self.page.locator(f'.monaco-editor[data-uri*="/{quote(name)}"] .view-lines').first

    def text(self, name):
        """The lines of an editor that are on the screen."""
        lines = self.editor(name).evaluate(
            """view => [...view.children]
                .sort((a, b) => a.offsetTop - b.offsetTop).map(line => line.textContent)"""
        )
        return "\n".join(lines).replace("\xa0", " ")

    def colours(self, name):
        """The colour of each character of an editor, line ends aside."""
        return self.editor(name).evaluate(
            """view => [...view.children].sort((a, b) => a.offsetTop - b.offsetTop)
                .flatMap(line => [...line.querySelectorAll("span > span")])
                .flatMap(span => [...span.textContent].map(() => getComputedStyle(span).color))"""
        )

    def _list(self, typed):
        """The rows of the palette, once something has been typed in it."""
        self.page.keyboard.press("F1")
        self.page.locator(".quick-input-box input").fill(typed)
        self.page.wait_for_timeout(500)
        return self.page.locator(".quick-input-list .label-name")

    def _close_the_palette(self):
        self.page.keyboard.press("Escape")
        self.page.locator(".quick-input-widget").wait_for(state="hidden")

    def _pick(self, typed, label):
        """An open palette does not list what has come since, so it is opened until it has it."""

        def row():
            found = self._list(typed).get_by_text(label, exact=True).first
            return found if found.is_visible() else self._close_the_palette()

        self.until(row).click()
        self.page.locator(".quick-input-widget").wait_for(state="hidden")

    def command(self, title):
        self._pick(f">{title}", title)

    def offered(self):
        """The extension's commands that the palette offers now."""
        titles = self._list(">cstar: ").all_inner_texts()
        self._close_the_palette()
        return {title.removeprefix("cstar: ") for title in titles if title.startswith("cstar: ")}

    def open(self, name):
        self._pick(name, name)
        self.editor(name).wait_for()

    def go_to(self, line, column):
        self.page.keyboard.press("Control+g")
        self.page.locator(".quick-input-box input").fill(f":{line}:{column}")
        self.page.locator(".quick-input-list").get_by_text(f"line {line}").wait_for()
        self.page.keyboard.press("Enter")
        self.page.locator(".quick-input-widget").wait_for(state="hidden")

    def hover(self, line, column):
        self.go_to(line, column)
        self.command("Show or Focus Hover")
        return self.page.locator(".monaco-resizable-hover .monaco-hover:visible")

    def webview(self):
        return self.page.frame_locator("iframe.webview").frame_locator("#active-frame")


if __name__ == "__main__":
    program, vsix = (Path(argument).resolve() for argument in sys.argv[1:])
    with tempfile.TemporaryDirectory() as home, code_server(program, vsix, Path(home)) as address:
        Path(home, "bin/cstar").symlink_to(Path(sys.executable).with_name("cstar"))
        print(f"Open {address}?folder=FOLDER, and stop with Ctrl-C.", flush=True)
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        with suppress(KeyboardInterrupt):
            signal.pause()
