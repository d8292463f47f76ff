"""The playground in Chromium, against the commands. CSTAR_PLAYGROUND names a built folder."""

import json
import os

import pytest

from cstar import grammar
from examples.playground import bridge
from tests.support import EXAMPLES, ROOT, run
from tests.support.browser import browser_on, follow, settled

FOLDER = os.environ.get("CSTAR_PLAYGROUND")
ELSE = "void f() { /* 😀 */ if (a < b) if (c < d) x = (uint64_t) y; else x = 2; }"
MARKUP = "<img/src=x/onerror=document.title=1>"


@pytest.fixture(scope="module")
def page():
    if not FOLDER:
        pytest.skip("CSTAR_PLAYGROUND does not name a built playground")
    with browser_on(FOLDER) as (page, address):
        troubles = []
        page.on("pageerror", lambda error: troubles.append(error))
        page.on("request", lambda r: r.url.startswith(address) or troubles.append(r.url))
        page.goto(address)
        settled(page)
        yield page
    assert troubles == []


def texts(page, selector):
    return [text.strip("│ ") for text in page.locator(selector).all_text_contents()]


def press(page, name):
    page.get_by_role("button", name=name).first.click()
    settled(page)


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.name)
def test_the_steps_build_the_derivation_tree(path):
    state = {"text": (text := path.read_text("utf-8")), "dialect": "tp"}
    nodes = json.loads(bridge.answer("steps", json.dumps(state)))["value"]["nodes"]
    tree = grammar.trace(None, bridge.cstar.tokenize(text)).data()["tree"]
    assert [{key: node[key] for key in ("symbol", "depth")} for node in nodes] == tree["nodes"]


def test_errors_and_their_fixes(page):
    follow(
        page, program=(text := "uint64_t f(uint64_t n) {\n  /* 😀 */ if (n) n++;\n  return n;\n}")
    )
    found = json.loads(run("check", "-", "--format", "json", stdin=text).stdout)
    assert texts(page, "#problems p:first-child") == [
        f"Line {one['line']}, error: {one['message']}".replace("`", "") for one in found
    ]
    while page.locator("#problems button").count():
        press(page, "Fix:")
    assert "/* 😀 */ if (n != 0) n = n + 1;" in page.inner_text(".cm-content")
    assert texts(page, "#problems li") == ["✓ No error."]


def test_the_panels_and_their_sources(page):
    follow(page, program=ELSE, panel="dump")
    assert page.inner_text("#text") + "\n" == run("ast", "-", stdin=ELSE).stdout
    press(page, "Tokens")
    tokens = json.loads(run("tokens", "-", "--format", "json", stdin=ELSE).stdout)
    assert texts(page, "#rows > div") == [f"{t['kind']} {t['text']}".strip() for t in tokens]
    press(page, "Symbols")
    assert texts(page, "#rows > div") == ["f function, void"]
    press(page, "Tree")
    page.get_by_role("option", name="Cast", exact=True).hover()
    assert "".join(page.locator(".cm-content .lit").all_text_contents()) == "(uint64_t) y"
    page.locator(".cm-content").get_by_text("2").hover()
    assert texts(page, "#rows .lit") == ["Integer 2"]
    page.press("#rows", "ArrowUp")
    assert texts(page, ".cm-content .lit") == ["x"]


def test_stepping(page):
    follow(page, program=ELSE, view="parser")
    press(page, "Next cast")
    assert "this is a cast" in page.inner_text("#why")
    press(page, "Next else")
    assert "nearest if" in page.inner_text("#why")
    lit = [texts(page, f"#{box} .lit") for box in ("table", "stack", "growing", "input")]
    assert lit == [["else", "else?", "32/(33)"], ["else?"], ["else?"], ["else"]]
    press(page, "Forward")
    assert page.inner_text("#action") == "Match else"
    press(page, "Back")
    assert page.inner_text("#action").startswith("Rule 32")
    follow(page, program="void f() { a = ; }", view="parser")
    press(page, "End")
    assert texts(page, "#table .lit") == [";", "cote_droit", ""]


def test_a_grammar(page):
    path = ROOT / "examples/grammars/left_recursive.grammar"
    follow(page, view="grammar", grammar=path.read_text("utf-8"), sentence="i+i")
    verdict = page.frame_locator("#report").locator("#verdict").inner_text()
    assert run("grammar", "check", path).stdout.startswith(verdict)
    press(page, "Rewriting")
    assert page.inner_text("#text") == run("grammar", "rewrite", path).stdout
    press(page, "Try a sentence")
    assert page.inner_text("#text").endswith(run("grammar", "trees", path, "i+i").stdout)
    wrong = (ROOT / "tests/cases/grammars/wrong_priority.grammar").read_text("utf-8")
    follow(page, view="grammar", grammar=wrong, panel="comparison")
    assert "groups this otherwise" in page.inner_text("#text")


def test_a_links_text_stays_text(page):
    for view in ("program", "parser", "grammar", MARKUP, "constructor"):
        program = f'void f() {{ a = "{MARKUP}"; }}'
        follow(page, view=view, program=program, grammar=f"S -> '{MARKUP}'", step=MARKUP, panel="x")
        assert not [frame for frame in page.frames if frame.locator("img[src=x]").count()]


def test_work_can_be_stopped_and_the_state_survives_a_reload(page):
    follow(page, view="grammar", panel="sentence", grammar="S -> S S | a")
    page.evaluate(  # in one go, so that the work cannot end first
        """() => { const input = document.getElementById("sentence");
        input.value = "a".repeat(900); input.oninput();
        document.getElementById("stop").click(); }"""
    )
    assert "Stopped" in page.inner_text("#text")
    page.fill("#sentence", "aa")
    page.wait_for_url("**/*sentence=aa&*")
    page.reload()
    settled(page)
    assert page.input_value("#sentence") == "aa" and "S" in page.inner_text("#text")
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
