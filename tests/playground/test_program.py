"""The Program and Parser views in Chromium, against the commands."""

import json

import pytest

from tests.support import EXAMPLES, run
from tests.support.browser import follow, press, settled, texts

ELSE = "void f() { /* 😀 */ if (a < b) if (c < d) x = (uint64_t) y; else x = 2; }"
NODES = "#nodes [role=treeitem]"


def type_at_the_end(page, text):
    page.press(".cm-content", "Control+End")
    page.keyboard.insert_text(text)
    settled(page)


def test_errors_and_their_fixes(page):
    text = "uint64_t f(uint64_t n) {\n  /* 😀 */ if (n) n++;\n  return n;\n}"
    follow(page, program=text)
    found = json.loads(run("check", "-", "--format", "json", stdin=text).stdout)
    assert texts(page, "#problems p:first-child") == [
        f"Line {one['line']}, error: {one['message']}".replace("`", "") for one in found
    ]
    while page.locator("#problems button").count():
        press(page, "Fix:")
    assert "/* 😀 */ if (n != 0) n = n + 1;" in page.inner_text(".cm-content")
    assert texts(page, "#problems li") == ["✓ No error."]


def test_the_panels(page):
    follow(page, program=ELSE, panel="dump")
    assert page.inner_text("#text") + "\n" == run("ast", "-", stdin=ELSE).stdout
    press(page, "Tokens")
    tokens = json.loads(run("tokens", "-", "--format", "json", stdin=ELSE).stdout)
    assert texts(page, NODES) == [f"{one['kind']} {one['text']}".strip() for one in tokens]
    press(page, "Symbols")
    assert texts(page, NODES) == ["f function, void"]


@pytest.mark.parametrize("shape", ["drawing", "fitted", "list"])
def test_a_node_lights_its_source_and_the_other_way_round(page, shape):
    follow(page, program=ELSE, shape=shape)
    assert page.locator("#nodes svg").count() == (shape != "list")
    page.locator(NODES).filter(has_text="Cast").hover()
    assert "".join(page.locator(".cm-content .lit").all_text_contents()) == "(uint64_t) y"
    page.locator(".cm-content").get_by_text("2").hover()
    assert texts(page, "#nodes .lit") == ["Integer 2"]
    page.press("#nodes .tree", "ArrowUp")
    assert texts(page, ".cm-content .lit") == ["x"]


@pytest.mark.parametrize("shape", ["drawing", "list"])
def test_folding_by_the_pointer_and_by_the_keyboard(page, shape):
    follow(page, program="void f() { a = 1 + 2; }", shape=shape)
    whole = texts(page, NODES)
    page.locator(NODES).filter(has_text="Binary").click()
    assert texts(page, NODES) == [*whole[:-3], "▸ Binary +"]
    page.press("#nodes .tree", "ArrowRight")
    assert texts(page, NODES) == whole
    page.press("#nodes .tree", "Home")
    page.press("#nodes .tree", "ArrowLeft")
    assert texts(page, NODES) == ["▸ Program"]


def test_a_fold_outlives_an_edit(page):
    follow(page, program="void f() { a = 1; }")
    page.locator(NODES).filter(has_text="Function").click()
    page.press(".cm-content", "Control+Home")
    page.keyboard.insert_text("void g() {} ")
    settled(page)
    assert texts(page, NODES) == ["Program", "Function g", "Type void", "Block", "▸ Function f"]


def test_drawn_nodes_do_not_overlap_and_stand_below_their_parents(page):
    follow(page, program=EXAMPLES[0].read_text("utf-8"))
    read = "all => all.map((one) => [Number(one.ariaLevel), one.getBoundingClientRect().toJSON()])"
    nodes, last = page.locator(NODES).evaluate_all(read), {}
    assert len(nodes) > 20
    for level, box in nodes:
        assert level not in last or last[level]["right"] < box["left"]
        assert level == 1 or last[level - 1]["bottom"] < box["top"]
        last[level] = box


def test_a_large_tree_is_listed_until_it_is_folded(page):
    follow(page, program=f"void f() {{ {'a = 1; ' * 200} }}")
    assert not page.locator("#nodes svg").count()
    assert "fold it" in page.inner_text("#nodes .hint")
    page.locator(NODES).filter(has_text="Block").click()
    assert page.locator("#nodes svg").count()


def test_the_last_good_tree_stays_and_is_marked_as_old(page):
    follow(page, program="void f() { a = 1; }")
    good = texts(page, NODES)
    page.press(".cm-content", "Control+End")
    page.keyboard.press("Backspace")
    settled(page)
    assert texts(page, NODES) == good and "old" in page.inner_text("#notice")
    type_at_the_end(page, "b = 2; }")
    assert texts(page, NODES)[-1] == "Integer 2" and not page.is_visible("#notice")
    follow(page, program="uint64_t g; void f() { a = ; }")
    assert "Integer 2" not in texts(page, NODES) and "lacks" in page.inner_text("#notice")


def test_stepping(page):
    follow(page, program=ELSE, view="parser")
    press(page, "Next cast")
    assert "this is a cast" in page.inner_text("#why")
    press(page, "Next else")
    assert "nearest if" in page.inner_text("#why")
    lit = [texts(page, f"#{box} .lit") for box in ("table", "stack", "growing", "ahead")]
    assert lit == [["else", "else?", "32/(33)"], ["else?"], ["else?"], ["else"]]
    assert "▸ condition a < b" in texts(page, "#growing [role=treeitem]")
    press(page, "Forward")
    assert page.inner_text("#action") == "Match else"
    press(page, "Back")
    assert page.inner_text("#action").startswith("Rule 32")
    follow(page, program="void f() { a = ; }", view="parser")
    press(page, "End")
    assert texts(page, "#table .lit") == [";", "cote_droit", ""]


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.name)
def test_an_example_runs_as_under_the_command(page, path):
    follow(page, program=path.read_text("utf-8"))
    press(page, "▶ Run")
    done = run("run", path)
    assert page.text_content("#output") == done.stdout
    assert f"status {done.returncode}." in page.inner_text("#ending")


def test_a_run_reads_its_input_and_shows_its_fault(page):
    body = "putchar(getchar());\nreturn 1 / (getchar() - 98);"
    program = f"#include <stdio.h>\nuint64_t main() {{\n{body}\n}}"
    follow(page, program=program, panel="run")
    assert "Press Run" in page.inner_text("#ending")
    page.fill("#input", "ab")
    press(page, "▶ Run")
    assert page.inner_text("#output") == "a"
    assert texts(page, "#faults p") == ["Line 4, error: this divides by zero"]
    assert "/" in "".join(texts(page, ".cm-content .lit"))
    type_at_the_end(page, " ")
    assert "old" in page.inner_text("#ending") and not texts(page, "#faults p")


@pytest.mark.parametrize(
    ("body", "fault"),
    [
        ("while (0 < 1) {}", "still running"),
        ("return main() + 1;", "fill the stack"),
        ("malloc(1000); return main();", "fill the stack"),
        ("while (0 < 1) malloc(1000000);", "256 MB"),
    ],
)
def test_a_run_without_end_is_stopped_at_its_place(page, body, fault):
    follow(page, program=f"#include <stdlib.h>\nuint64_t main() {{\n{body}\n}}")
    press(page, "▶ Run")
    assert "Line 3" in page.inner_text("#faults") and fault in page.inner_text("#faults")


def test_too_deep_a_text_is_refused_and_python_starts_again(page):
    follow(page, program=f"uint64_t main() {{ return {'1 + ' * 9000}1; }}")
    assert "too deeply" in page.inner_text("#message")
    follow(page, program="uint64_t g;")
    assert texts(page, NODES)[0] == "Program"


def test_exit_from_a_deep_recursion(page):
    down = "void down(uint64_t n) { if (n == 0) exit(7); down(n - 1); }"
    follow(page, program=f"#include <stdlib.h>\n{down}\nvoid main() {{ down(50000); }}")
    press(page, "▶ Run")
    assert "status 7." in page.inner_text("#ending")
