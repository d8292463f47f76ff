"""One page for all the tests in Chromium. CSTAR_PLAYGROUND names a built folder."""

import os
from pathlib import Path

import pytest

from tests.support.browser import browser_on, settled


@pytest.fixture(scope="session")
def site():
    if not os.environ.get("CSTAR_PLAYGROUND"):
        pytest.skip("CSTAR_PLAYGROUND does not name a built playground")
    return Path(os.environ["CSTAR_PLAYGROUND"])


@pytest.fixture(scope="package")
def page(site):
    with browser_on(site) as (page, address):
        troubles = []
        page.on("pageerror", lambda error: troubles.append(error))
        page.on("request", lambda sent: sent.url.startswith(address) or troubles.append(sent.url))
        page.goto(address)
        settled(page)
        yield page
    assert troubles == []
