"""The built folder as a whole: its links, its hosts, its licences, and its accessibility."""

import json
import re

import pytest

from cstar import grammar
from tests.support import ROOT
from tests.support.browser import follow, press, settled, texts

SOURCES = ROOT / "examples/playground"
MARKUP = "<img/src=x/onerror=document.title=1>"
# What the first release put in the address, after the view, the panel and the dialect.
RELEASED = (
    "program=uint64_t+g%3B%0Avoid+f%28%29+%7B+g+%3D+1%3B+%7D&grammar=S+-%3E+a+S+%7C+%CE%B5"
    "&sentence=a+a&step=12"
)
FAULTY = "uint64_t main() {\n  // no\n  return 1 / 0;\n}"
ANSWERS = [["NULL", "S", None, "yes"], ["NULL", "A", None, "no"], ["FIRST", "S", None, "a d e"]]
ANSWERS += [["FIRST", "B", None, "FIRST(B)"], ["table", "S", "a", "1"]]
STATES = [
    {"program": '#include <stdio.h>\nvoid f() { if (a) a = "b"; }'},
    {"shape": "list"},
    *({"panel": panel} for panel in ("tree", "tokens", "dump", "symbols")),
    {"panel": "run", "program": FAULTY},
    {"view": "parser", "step": "88"},
    *({"view": "grammar", "panel": panel} for panel in ("report", "rewriting", "comparison")),
    {"view": "grammar", "panel": "steps", "step": "3", "shape": "list"},
    {"view": "grammar", "panel": "sentence", "grammar": "S -> S S | a", "sentence": "aaa"},
    {"view": "grammar", "grammar": "S"},
    {"view": "figures", "answers": json.dumps(ANSWERS)},
]


@pytest.mark.parametrize(
    ("start", "selector", "text"),
    [
        ("view=program&panel=tree&dialect=tp", "#nodes", "Assign"),
        ("view=program&panel=tokens&dialect=selfie", "#nodes", "SYM_UINT64"),
        ("view=program&panel=dump&dialect=tp", "#text", '"kind": "Program"'),
        ("view=program&panel=symbols&dialect=tp", "#nodes", "g global, uint64_t"),
        ("view=parser&panel=steps&dialect=tp", "#reason", "Match ;"),
        ("view=grammar&panel=rewriting&dialect=tp", "#text", "S -> a S | ε"),
        ("view=grammar&panel=sentence&dialect=tp", "#tree-count", "has 1 tree"),
        ("view=grammar&panel=sentence&dialect=tp", "#trace", "=> a a S"),
        ("view=grammar&panel=comparison&dialect=tp", "#text", "C★"),
    ],
)
def test_released_links_keep_opening(page, start, selector, text):
    follow(page, view="figures")
    page.goto(f"{page.url.partition('#')[0]}#{start}&{RELEASED}")
    page.wait_for_selector("#figures", state="hidden")
    settled(page)
    assert text in page.text_content(selector)


def test_a_links_text_stays_text(page):
    state = {
        "program": f'void main() {{ uint64_t* a; a = "{MARKUP}"; }}',
        "grammar": f"S -> '{MARKUP}' | '{MARKUP}'",
        "answers": json.dumps([["FIRST", "S", None, f"x{MARKUP}"]]),
        **dict.fromkeys(("sentence", "step", "shape", "input", "dialect"), MARKUP),
    }
    for view in ("program", "parser", "grammar", "figures", MARKUP, "constructor"):
        for panel in ("constructor", "steps", "sentence"):
            follow(page, view=view, panel=panel, **state)
            assert page.text_content("#message") == "…" and not page.is_visible("#message")
            assert not [frame for frame in page.frames if frame.locator("img[src=x]").count()]


def test_work_can_be_stopped_and_the_state_survives_a_reload(page):
    follow(page, view="grammar", panel="sentence", grammar="S -> S S | a")
    page.evaluate(  # in one go, so that the work cannot end first
        """() => { const input = document.getElementById("sentence");
        input.value = "a".repeat(900); input.oninput();
        document.getElementById("stop").click(); }"""
    )
    assert "Stopped" in page.inner_text("#message")
    page.fill("#sentence", "aa")
    page.wait_for_url("**/*sentence=aa&*")
    page.reload()
    settled(page)
    assert page.input_value("#sentence") == "aa" and texts(page, "#forest g") == [*"SSaSa"]


@pytest.fixture
def tab(page):
    """Another page, in the same browser."""
    other = page.context.new_page()
    yield other
    other.close()


def test_it_loads_from_a_server_that_does_not_know_wasm(page, tab):
    address = page.url.partition("#")[0].replace("/tp/", "/old/")
    served = tab.request.head(f"{address}pyodide/pyodide.asm.wasm")
    assert served.headers["content-type"] == "application/octet-stream"
    tab.goto(address)
    settled(tab)
    assert texts(tab, "#nodes g")[0] == "Program"


def serious_faults(page):
    from axe_playwright_python.sync_playwright import Axe

    # The frame of the report runs no script, so that page is tested on its own.
    found = Axe().run(page, options={"iframes": False, "resultTypes": ["violations"]})
    return [
        (fault["id"], [node["html"] for node in fault["nodes"]])
        for fault in found.response["violations"]
        if fault["impact"] in ("serious", "critical")
    ]


@pytest.mark.parametrize("width", [1280, 360])
@pytest.mark.parametrize("state", STATES, ids=lambda state: " ".join(state.values())[:30])
def test_axe_finds_no_serious_fault_and_the_page_fits(page, state, width):
    page.set_viewport_size({"width": width, "height": 760})
    follow(page, **state)
    if state.get("panel") == "run":
        press(page, "▶ Run")
    faults, used = serious_faults(page), page.evaluate("document.documentElement.scrollWidth")
    page.set_viewport_size({"width": 1280, "height": 760})
    assert faults == [] and used <= width


@pytest.mark.parametrize("name", ["left_recursive.grammar", "dangling_else.ebnf", "sums.grammar"])
def test_axe_finds_no_serious_fault_in_the_report(tab, name):
    tab.set_viewport_size({"width": 360, "height": 760})
    tab.set_content(grammar.report(grammar.load(ROOT / "examples/grammars" / name)))
    assert serious_faults(tab) == []


def test_each_package_is_pinned_and_has_its_licence(site):
    npm = json.loads((SOURCES / "package.json").read_text("utf-8"))
    pinned = npm["dependencies"] | npm["devDependencies"] | npm["overrides"]
    wheels = dict(re.findall(r"^(\S+)==(\S+)", (SOURCES / "requirements.txt").read_text(), re.M))
    assert all(re.fullmatch(r"[\d.]+", version) for version in pinned.values())
    text = (site / "licences.txt").read_text("utf-8-sig")
    sections = dict(section.split("\n", 1) for section in text.split("\n\n== ")[1:])
    bundled = [title for title in sections if re.fullmatch(r"\S+ [\d.]+", title)]
    versions = dict(title.replace("_", "-").split() for title in bundled)
    assert versions.items() <= (pinned | wheels).items()
    assert {*npm["dependencies"], *wheels} - {"pyodide"} <= set(versions)
    assert all(len(sections[title]) > 500 for title in bundled)
    assert "Mozilla Public License" in sections["The licence MPL-2.0"]
