"""A built playground, served by nginx on this machine and open in Chromium."""

import shutil
import socket
import subprocess
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlencode

# The folder is served twice: at /tp/ with nginx's stock types, which lack `.mjs`, and at /old/ with
# those of a server that lacks `.wasm` too.
NGINX = """
daemon off;
master_process off;
pid nginx.pid;
events {}
http {
  include /etc/nginx/mime.types;
  default_type application/octet-stream;
  access_log off;
  client_body_temp_path .; proxy_temp_path .; fastcgi_temp_path .;
  uwsgi_temp_path .; scgi_temp_path .;
  server {
    listen 127.0.0.1:PORT;
    location /tp/ { alias "FOLDER/"; }
    location /old/ {
      alias "FOLDER/";
      types { text/html html; text/css css; application/javascript js; }
    }
  }
}
"""


@contextmanager
def served(folder):
    """The playground's address."""
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    settings = NGINX.replace("PORT", str(port)).replace("FOLDER", str(Path(folder).resolve()))
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "nginx.conf").write_text(settings, "utf-8")
        program = shutil.which("nginx") or "/usr/sbin/nginx"
        server = subprocess.Popen([program, "-p", scratch, "-c", "nginx.conf", "-e", "stderr"])
        try:
            while not Path(scratch, "nginx.pid").exists():  # which it writes once it listens
                assert server.poll() is None, "nginx did not start"
                time.sleep(0.02)
            yield f"http://127.0.0.1:{port}/tp/"
        finally:
            server.terminate()
            server.wait()


@contextmanager
def browser_on(folder):
    """A blank page, and the playground's address."""
    from playwright.sync_api import sync_playwright

    with served(folder) as address, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        yield new_visitor(browser, "en-GB"), address


def new_visitor(browser, locale):
    """A blank page of a browser that has stored nothing, and that prefers a language."""
    context = browser.new_context(viewport={"width": 1280, "height": 760}, locale=locale)
    context.set_default_timeout(60_000)
    return context.new_page()


def settled(page):
    page.wait_for_selector("body[aria-busy=false]")


def follow(page, **state):
    """Open a link to the same page, which keeps Python running."""
    page.evaluate(
        "hash => { history.replaceState(null, '', hash); dispatchEvent(new Event('hashchange')); }",
        "#" + urlencode(state),
    )
    settled(page)


def press(page, name):
    """Press the first button with such a name."""
    page.get_by_role("button", name=name).first.click()
    settled(page)


def texts(page, selector):
    """The texts of some elements. A drawn node's is that of its title."""
    read = "all => all.map((one) => (one.querySelector(':scope > title') ?? one).textContent)"
    return [text.strip("│ ") for text in page.locator(selector).evaluate_all(read)]
