"""A built playground, served on this machine and open in Chromium."""

import shutil
import threading
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import urlencode


class _Quiet(SimpleHTTPRequestHandler):
    def log_message(self, *arguments):
        pass


@contextmanager
def browser_on(folder):
    """A blank page, and the playground's address."""
    from playwright.sync_api import sync_playwright

    server = ThreadingHTTPServer(("127.0.0.1", 0), partial(_Quiet, directory=folder))
    threading.Thread(target=server.serve_forever, daemon=True).start()
    with server, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1280, "height": 760})
        page.set_default_timeout(60_000)
        try:
            yield page, f"http://127.0.0.1:{server.server_port}/"
        finally:
            server.shutdown()


def settled(page):
    page.wait_for_selector("body[aria-busy=false]")


def follow(page, **state):
    """Open a link to the same page, which keeps Python running."""
    page.evaluate(
        "hash => { history.replaceState(null, '', hash); dispatchEvent(new Event('hashchange')); }",
        "#" + urlencode(state),
    )
    settled(page)
