"""Every message has a French translation, with the same places."""

import pytest
from babel.messages import Message

import cstar
from cstar import language
from cstar.diagnostics import catalog, render
from cstar.language import FRENCH_CATALOG, tr, tr_plural
from cstar.source import Source
from tests import messages
from tests.french.comparing import without_wording
from tests.french.english import english_in, unmarked

STALE = "run `python -m tests.messages`"
WRONG_PROGRAMS = [entry for entry in catalog.entries().values() if entry.wrong]


@pytest.mark.parametrize("name", messages.SOURCES)
def test_each_message_has_a_translation_with_its_places(name):
    assert messages.faults(name) == []
    stored = (messages.FOLDER / f"{name}.po").read_text("utf-8")
    assert stored == messages.as_po(messages.updated(name, messages.uses_of(name))), STALE


def test_the_compiled_catalog_is_current_and_has_one_french_for_each_message():
    catalogs = [messages.read(name) for name in messages.SOURCES]
    assert list(messages.clashes(catalogs)) == []
    assert FRENCH_CATALOG.read_bytes() == messages.as_mo(catalogs), STALE


def test_no_sentence_of_the_code_lacks_its_mark():
    files = [file for name in messages.SOURCES for file in messages.files_of(name)]
    python = [file for file in files if file.endswith(".py")]
    assert [(file, *found) for file in python for found in unmarked(file)] == []


@pytest.mark.parametrize(
    ("english", "french", "fault"),
    [
        ("no {name}", "", "no translation"),
        ("no {name}", "pas de {nom}", "the places differ"),
        ("no {name}", "aucun", "the places differ"),
        ("{size:,} bytes", "{size} octets", "the places differ"),
        (("{n} rule", "{n} rules"), ("une règle", "des règles"), "the places differ"),
        (("{n} rule", "{n} rules"), ("{n} règle", ""), "no translation"),
        ("add `}}` to {name}", "ajoutez `}` à {name}", "a brace is not doubled"),
        ("see: {name}", "voir: {name}", "a space is missing"),
    ],
)
def test_a_faulty_translation_is_found(english, french, fault):
    (found,) = messages.faults_of_translation(Message(english, french))
    assert found.startswith(fault)


@pytest.mark.parametrize(
    "code", ['tr("{name} is {kind}", name=1)', 'IS = tr_later("{name} is {kind}"); tr(IS, name=1)']
)
def test_a_call_that_forgets_a_place_is_found(code):
    use = messages.uses_in_python("a.py", code)[-1]
    assert list(messages.faults_of_call(use)) == ["a.py: '{name} is {kind}' is given ['name']"]


def test_typography_leaves_code_and_places_alone():
    typed = "l'axiome « S » : `a ? 'l' : c` ; {n:,} !"
    assert messages.typeset(typed) == (
        "l’axiome «\u00a0S\u00a0»\u00a0: `a ? 'l' : c`\u00a0; {n:,}\u00a0!"
    )


def test_plurals_and_numbers(french):
    def errors():
        return [tr_plural("{n:,} error", "{n:,} errors", n) for n in (0, 1, 2, 1200)]

    assert errors() == ["0 erreur", "1 erreur", "2 erreurs", "1\u00a0200 erreurs"]
    language.use("en")
    assert errors() == ["0 errors", "1 error", "2 errors", "1,200 errors"]


def test_a_place_holds_a_users_text_as_it_is(french):
    shown = tr("no file matches {pattern}", pattern="{0}, 1.5 : l'a.c")
    assert shown == "aucun fichier ne correspond à {0}, 1.5 : l'a.c"


def diagnostic_of(entry):
    result = cstar.check(entry.wrong, dialect=entry.dialect)
    if not entry.needs_run:
        return result.diagnostics[0]
    try:
        return cstar.run(result, max_steps=2_000_000).fault
    except cstar.CStarError as error:
        return error.diagnostics[0]


@pytest.mark.parametrize("entry", WRONG_PROGRAMS, ids=lambda entry: entry.code)
def test_a_wrong_program_gets_the_same_diagnostic_in_french(entry, request):
    in_english = diagnostic_of(entry)
    request.getfixturevalue("french")
    in_french = diagnostic_of(entry)
    assert without_wording(in_french) == without_wording(in_english)
    assert in_french.message != in_english.message
    assert english_in(render.human(in_french, Source(entry.wrong), render.Style())) == []
