"""The playground in French, with no browser. tests/playground/test_language.py has one."""

import json
import re

import pytest

from cstar.language import FRENCH_CATALOG
from examples.playground import bridge
from examples.playground.translations import CONTEXT, translations
from tests import messages, page_messages
from tests.french.english import english_in


def ask(question, language, **state):
    state = {"dialect": "tp", "input": "", "cells": [], **state}
    return json.loads(bridge.answer(question, json.dumps(state), language))["value"]


def test_each_message_has_a_translation_with_its_places():
    assert messages.faults("playground") == []


def test_the_build_gives_the_page_its_own_messages():
    catalog = messages.updated("playground", messages.uses_of("playground"))
    own = [message for message in catalog if message.context == CONTEXT]
    expected = {messages.forms(one.id)[0]: [*messages.forms(one.string)] for one in own}
    assert translations(FRENCH_CATALOG) == expected
    assert expected["Tokens"] == ["Lexèmes"]


def test_no_sentence_of_the_javascript_is_unmarked():
    for file in (messages.ROOT / "examples/playground/src").glob("*.js"):
        code = re.sub(r"(?s)/\*.*?\*/|//[^\n]*", "", file.read_text("utf-8"))
        strings = re.findall(r'"[^"\n]*"|`[^`]*`', page_messages.CALL.sub("", code))
        texts = {re.sub(r"\$\{.*?\}", "", string[1:-1]) for string in strings}
        sentences = {text for text in texts if " " in text and english_in(text)}
        assert sentences <= {"not done", "not read"}, file.name  # two statuses of a mark


def test_the_messages_of_javascript_are_found_with_their_places():
    source = 'tr(NAME); tr("a {x}", { x: tr("b"), y }); trPlural("c", "d", all.length);'
    found = list(page_messages.in_javascript(source))
    assert found == [("a {x}", {"x", "y"}), ("b", set()), (("c", "d"), set())]
    for glued in ("tr(`a ${x}`)", 'tr("a" + x)', 'tr(x ? "a" : "b")'):
        with pytest.raises(ValueError, match="plain string"):
            list(page_messages.in_javascript(glued))


def test_the_messages_of_html_are_its_texts_and_its_labels():
    source = '<p title="a" id="b"> c\n  d <i translate="no" title="e">f</i> g</p>'
    assert [text for text, _ in page_messages.in_html(source)] == ["a", "c d", "g"]


@pytest.mark.parametrize(
    ("rules", "sentence", "ending"),
    [
        ("S -> x y | x z", "x y", "choisir entre ces règles : S → x y ; S → x z."),
        ("S -> x S | y", "x", "Cette case est vide. L’analyseur attend ici « x », « y »."),
        ("S -> x y", "x x", "Le sommet de la pile est « y »"),
        ("S -> x", "x x", "n’a pas été lue jusqu’au bout"),
        ("S -> S x", "x", "aucune dérivation ne se termine pour S"),
        ("S -> x S | x | ε\n%prefer S -> x S", "x", "toute l’entrée a été lue"),
    ],
)
def test_a_parse_differs_only_in_its_words(rules, sentence, ending):
    english, french = (
        ask("sentence steps", language, grammar=rules, sentence=sentence)
        for language in ("en", "fr")
    )
    assert ending in french["steps"][-1]["why"].replace("\u00a0", " ")
    for step in french["steps"]:
        assert english_in(f"{step.pop('action')} {step.pop('why')}") == []
    for step in english["steps"]:
        del step["action"], step["why"]
    assert french == english


def test_each_question_is_answered_in_its_own_language():
    program = "uint64_t main() { return 3; }"
    details = [ask("symbols", one, program=program)[0]["detail"] for one in ("fr", "en", "fr")]
    assert details == ["fonction, uint64_t", "function, uint64_t", "fonction, uint64_t"]
