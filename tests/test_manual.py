"""The README and spec/ say what the product does today."""

import doctest
import re
import shutil
import sys

import pytest

from tests import manual
from tests.manual import PAGES, SCHEMA, refreshed
from tests.support import run
from tests.support.effort import IS_THOROUGH

STALE = "run `python -m tests.manual`"


def test_the_schema_is_current():
    assert SCHEMA.read_text("utf-8") == run("schema").stdout, STALE


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_page_is_current_and_its_examples_run(page, tmp_path, monkeypatch):
    text = page.read_text("utf-8")
    if "$ git " in text and shutil.which("git") is None:
        pytest.skip("git is not installed")
    if not IS_THOROUGH:
        monkeypatch.setitem(manual._PROGRAMS, "cstar", [sys.executable, "-m", "tests.quick_cstar"])
    assert text == refreshed(text, tmp_path), STALE
    monkeypatch.chdir(tmp_path)
    python = "\n".join(re.findall(r"(?ms)^```pycon\n(.*?)^```", text))
    examples = doctest.DocTestParser().get_doctest(python, {}, page.name, str(page), 0)
    assert doctest.DocTestRunner().run(examples).failed == 0


def anchors_of(page):
    """The anchors that GitHub gives to a page's headings."""
    prose = re.sub(r"(?ms)^```.*?^```", "", page.read_text("utf-8"))
    headings = re.findall(r"(?m)^#+ (.*)", prose)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / file if file else page
        assert target.exists(), file
        assert not anchor or anchor in anchors_of(target), f"{file}#{anchor}"
