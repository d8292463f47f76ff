"""The Grammar and Figures views in Chromium, against the commands."""

import json

from tests.support import ROOT, run
from tests.support.browser import follow, press, settled, texts

GRAMMARS = ROOT / "examples/grammars"
SMALL = "S -> A b\nA -> a A | ε"


def fill(page, cell, text):
    field = page.get_by_label(cell, exact=True)
    field.fill(text)
    field.press("Enter")
    settled(page)
    return field.get_attribute("title")


def test_the_reports(page):
    path = GRAMMARS / "left_recursive.grammar"
    follow(page, view="grammar", grammar=path.read_text("utf-8"))
    verdict = page.frame_locator("iframe").locator("#verdict").inner_text()
    assert run("grammar", "check", path).stdout.startswith(verdict)
    press(page, "Rewriting")
    assert page.inner_text("#text") == run("grammar", "rewrite", path).stdout
    entries = page.evaluate("history.length")
    for _ in range(3):
        press(page, "Sets and table")
        page.frame_locator("iframe").locator("#verdict").wait_for(state="visible")
    assert page.evaluate("history.length") == entries
    assert page.get_attribute("iframe", "sandbox") == ""
    wrong = (ROOT / "tests/cases/grammars/wrong_priority.grammar").read_text("utf-8")
    follow(page, view="grammar", grammar=wrong, panel="comparison")
    assert "groups this otherwise" in page.inner_text("#text")


def test_stepping_through_a_sentence(page):
    follow(page, view="grammar", grammar=SMALL, sentence="ab")
    press(page, "Step by step")
    for _ in range(3):
        press(page, "Forward")
    assert page.inner_text("#why") == "This rule can vanish, and “b” is in FOLLOW(A)."
    assert texts(page, "#stack li") == ["A", "b", "$"]
    assert texts(page, "#table .lit") == ["b", "A", "(3)"]
    assert texts(page, "#growing g") == ["S", "A", "a", "A", "b"]
    page.fill("#sentence", "ax")
    settled(page)
    assert "not made of the grammar's terminals" in page.inner_text("#message")
    assert page.is_visible("#sentence")


def test_two_trees_stand_side_by_side(page):
    follow(page, view="grammar", panel="sentence", grammar="E -> E - E | i", sentence="i-i-i")
    left, right = (tree.bounding_box() for tree in page.locator("#forest svg").all())
    assert left["y"] == right["y"] and left["x"] + left["width"] < right["x"]
    leaves = [texts(page, f"#forest .pane:nth-child({n}) g:not([aria-expanded])") for n in (1, 2)]
    assert leaves == [[*"i-i-i"], [*"i-i-i"]]
    assert texts(page, "#forest .differs") == ["E"] * 4


def test_each_example_comes_with_a_sentence_of_its_own(page):
    follow(page, view="grammar", panel="sentence")
    for name in texts(page, "#example optgroup option"):
        page.select_option("#example", label=name)
        settled(page)
        assert page.locator("#forest svg").count() and page.is_visible("#forest"), name
        assert texts(page, "#problems li") == ["✓ No error."], name


def test_a_cell_gets_a_hint_and_then_its_reason(page):
    follow(page, view="figures", grammar=SMALL)
    assert fill(page, "NULL(A)", "oui") == "right"
    assert fill(page, "FIRST(S)", "a") == "wrong"
    assert "reread section 4" in page.inner_text("#remarks")
    assert "missing b" not in page.inner_text("#remarks")
    page.get_by_text("Show why").click()
    assert "missing b" in page.inner_text("#remarks")
    assert fill(page, "FIRST(S)", "a b") == "right"
    assert fill(page, "table[A, a]", "2") == "right"
    assert "Row A of the table: not finished" in page.inner_text("#remarks")
    assert "table[A, b]" not in page.inner_text("#remarks")
    assert page.inner_text("#scores") == "Right: NULL 1/2, FIRST 1/2, FOLLOW 0/2, table 1/4"


def test_the_answers_are_in_the_link_and_in_the_saved_sheet(page, tmp_path):
    follow(page, view="figures", grammar="E -> i R\nR -> + E | - E | ε")
    answers = {"FIRST(R)": "+,-", "FOLLOW(R)": "i", "table[R, $]": "4"}
    marks = [fill(page, cell, text) for cell, text in answers.items()]
    assert marks == ["right", "wrong", "right"]
    page.wait_for_url("**/*table*")
    page.reload()
    settled(page)
    assert {cell: page.get_by_label(cell, exact=True).input_value() for cell in answers} == answers
    with page.expect_download() as download:
        press(page, "Save as a sheet")
    download.value.save_as(tmp_path / "figures.csv")
    marked = json.loads(run("lab", "mark", tmp_path / "figures.csv", "--format", "json").stdout)
    scores = marked["sheets"][0]["scores"]
    assert [scores["FIRST"]["right"], scores["FOLLOW"]["wrong"], scores["table"]["right"]] == [
        1
    ] * 3


def test_an_edit_of_the_grammar_loses_no_answer(page):
    follow(page, view="figures", grammar=SMALL)
    assert [fill(page, "table[A, a]", "r2"), fill(page, "table[A, b]", "3")] == ["right"] * 2
    page.press(".cm-content", "Control+Home")
    page.keyboard.press("End")
    page.keyboard.insert_text(" | c")
    settled(page)
    assert page.locator("td[data-status=wrong]").count() == 2
    press(page, "Renumber my table")
    assert page.get_by_label("table[A, a]").input_value() == "r3"
    assert page.locator("td[data-status=right]").count() == 2
    assert not page.is_visible("#renumbered") and not page.is_visible("#removed-symbols")
    page.fill(".cm-content", "S -> a")
    settled(page)
    assert page.is_visible("#removed-symbols")


def test_renumbering_leaves_a_rule_that_is_spelt_out(page):
    follow(page, view="figures", grammar="S -> 1 S | 0")
    assert [fill(page, "table[S, 1]", "S -> 1 S"), fill(page, "table[S, 0]", "2")] == ["right"] * 2
    page.fill(".cm-content", "S -> x | 1 S | 0")
    press(page, "Renumber my table")
    assert page.locator("td[data-status=right]").count() == 2


def test_a_program_and_a_sentence_each_keep_their_step(page):
    follow(page, view="parser", step="46")
    press(page, "Grammar")
    press(page, "Step by step")
    assert page.inner_text("#count").startswith("Step 1 ")
    press(page, "Parser")
    assert page.inner_text("#count").startswith("Step 47 ")


def test_back_undoes_the_choice_of_an_example(page):
    follow(page, view="figures", grammar=SMALL)
    fill(page, "FIRST(S)", "a b")
    page.select_option("#example", label="nebut.grammar")
    page.wait_for_url("**/*Nebut*")
    settled(page)
    assert page.get_by_label("FIRST(S)").input_value() == ""
    page.go_back()
    page.wait_for_selector("td[data-status=right]")
    assert page.get_by_label("FIRST(S)").input_value() == "a b"


def test_damaged_answers_are_not_dropped_in_silence(page):
    for answers in ('[["NULL","S",null,"ye', "{}", '[["NULL","S"]]', '[["nul","S",null,"no"]]'):
        follow(page, view="figures", grammar=SMALL, answers=answers)
        assert "cannot be read" in page.inner_text("#sheet-notice")
