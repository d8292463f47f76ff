"""The page's language in Chromium: the browser's, or the one chosen with the switch."""

import json
from contextlib import contextmanager

import pytest

from tests.french.english import english_in
from tests.playground.test_grammar import SMALL, fill
from tests.playground.test_site import FAULTY, RELEASED, STATES, serious_faults
from tests.support.browser import follow, new_visitor, press, settled, texts

# All that can be read or heard, but for the user's own text and what is set as code.
WORDS = """() => {
  const copy = document.documentElement.cloneNode(true);
  for (const one of copy.querySelectorAll(".cm-line, code, style, textarea, #text")) one.remove();
  const names = ["aria-label", "aria-description", "title"];
  return [...copy.querySelectorAll("*")].flatMap((one) => [
    ...names.map((name) => one.getAttribute(name) ?? ""),
    ...[...one.childNodes].map((node) => (node instanceof Text ? node.data : "")),
  ]);
}"""


@contextmanager
def visit(page, locale, *, script="", has_python=False):
    """The playground in a browser of its own. Unless it `has_python`, that never ends loading."""
    visitor, errors = new_visitor(page.context.browser, locale), []
    visitor.on("pageerror", lambda error: errors.append(error))
    visitor.add_init_script(script)
    if not has_python:
        visitor.route("**/worker.js", lambda route: route.fulfill(content_type="text/javascript"))
    visitor.goto(page.url.partition("#")[0])
    yield visitor
    visitor.context.close()
    assert errors == []


@pytest.fixture(scope="module")
def french_page(page):
    with visit(page, "fr-FR", has_python=True) as visitor:
        settled(visitor)
        yield visitor


@pytest.fixture
def switched(page):
    """The English page, for a test that switches it to French."""
    yield page
    press(page, "English")


def language_of(page):
    (button,) = page.locator("#languages [aria-pressed=true]").all()
    assert button.get_attribute("lang") == page.get_attribute("html", "lang")
    return page.get_attribute("html", "lang")


@pytest.mark.parametrize(
    ("preferred", "language", "status"),
    [
        (["fr-CA", "en"], "fr", "Chargement de Python…"),
        (["de", "fr", "en"], "fr", "Chargement de Python…"),
        (["en-US", "fr"], "en", "Loading Python…"),
        (["fry", "de"], "en", "Loading Python…"),
    ],
)
def test_the_page_follows_the_browser_before_python_has_loaded(page, preferred, language, status):
    script = f"Object.defineProperty(navigator, 'languages', {{ value: {json.dumps(preferred)} }})"
    with visit(page, "en-GB", script=script) as visitor:
        assert (language_of(visitor), visitor.inner_text("#status")) == (language, status)


def test_the_choice_is_remembered_by_the_browser_and_not_by_the_link(page):
    with visit(page, "en-GB") as visitor:
        visitor.wait_for_url("**/*view=*")
        link = visitor.url
        visitor.get_by_role("button", name="Français").click()
        assert visitor.inner_text("#status") == "Chargement de Python…"
        visitor.get_by_role("button", name="Lexèmes").click()
        visitor.wait_for_url(link.replace("panel=tree", "panel=tokens"))
        visitor.reload()
        assert (language_of(visitor), visitor.title()) == ("fr", "Bac à sable C★")


def test_the_switch_works_where_nothing_may_be_stored(page):
    script = "Object.defineProperty(self, 'localStorage', { get() { throw new Error('denied'); } })"
    with visit(page, "fr-FR", script=script) as visitor:
        assert language_of(visitor) == "fr"
        visitor.get_by_role("button", name="English").click()
        assert (language_of(visitor), visitor.title()) == ("en", "C★ playground")


def test_a_file_that_the_server_lacks_is_named_in_french(page):
    with visit(page, "fr-FR") as visitor:
        visitor.unroute("**/worker.js")
        visitor.context.route("**/python.zip", lambda route: route.fulfill(status=404))
        visitor.reload()
        settled(visitor)
        assert visitor.inner_text("#message").endswith("par le code 404 pour python.zip")


def test_the_switch_keeps_the_text_its_history_and_python(switched):
    page = switched
    follow(page, program=FAULTY)
    page.press(".cm-content", "Control+End")
    page.keyboard.insert_text(" uint64_t g;")
    press(page, "▶ Run")
    (worker,), english = page.workers, page.evaluate(WORDS)
    press(page, "Français")
    assert page.inner_text("#ending").startswith("Le programme s’est arrêté")
    assert page.inner_text("#faults strong").startswith("Ligne 3, erreur\u00a0:")
    assert page.get_attribute(".cm-content", "aria-label") == "Programme"
    press(page, "English")
    assert page.evaluate(WORDS) == english and page.workers == [worker]
    assert texts(page, ".cm-line")[-1] == "} uint64_t g;"
    page.press(".cm-content", "Control+z")
    assert texts(page, ".cm-line")[-1] == "}"


def test_the_switch_runs_no_program_that_was_not_run(switched):
    follow(switched, program="uint64_t main() { return 9; }", panel="run")
    press(switched, "Français")
    assert switched.inner_text("#ending").startswith("Cliquez sur")


def test_the_switch_keeps_the_step_and_the_answers(switched):
    page = switched
    follow(page, view="parser", step="46", grammar=SMALL)
    press(page, "Français")
    assert page.inner_text("#count").startswith("Étape 47 sur ")
    press(page, "Figures")
    assert [fill(page, "NULL(A)", "VRAI"), fill(page, "FIRST(S)", "a")] == ["juste", "faux"]
    press(page, "English")
    field = page.get_by_label("FIRST(S)", exact=True)
    assert (field.input_value(), field.get_attribute("title")) == ("a", "wrong")
    assert page.inner_text("#scores").startswith("Right: NULL 1/2")


def test_a_released_link_opens_in_french(french_page):
    address = french_page.url.partition("#")[0]
    french_page.goto(f"{address}#view=parser&panel=steps&dialect=tp&{RELEASED}")
    french_page.wait_for_selector("#action:text('Consommer ;')")


def test_the_report_in_its_frame_is_french(french_page):
    follow(french_page, view="grammar", panel="report", grammar=SMALL)
    report = french_page.frame_locator("iframe")
    report.locator("#verdict").wait_for(state="visible")
    assert report.locator("html").get_attribute("lang") == "fr"
    assert english_in(report.locator("body").inner_text()) == []


def test_the_editors_search_is_french(french_page):
    follow(french_page)
    french_page.press(".cm-content", "Control+f")
    assert french_page.get_attribute("[name=search]", "placeholder") == "Rechercher"


@pytest.mark.parametrize("state", STATES, ids=lambda state: " ".join(state.values())[:30])
def test_a_french_view_has_no_english_and_no_serious_fault_and_fits(french_page, state):
    page = french_page
    follow(page, **state)
    if state.get("panel") == "run":
        press(page, "▶ Exécuter")
    assert [text for text in page.evaluate(WORDS) if english_in(text)] == []
    for width in (360, 1280):
        page.set_viewport_size({"width": width, "height": 760})
        assert page.evaluate("document.documentElement.scrollWidth") <= width
        assert serious_faults(page) == []
