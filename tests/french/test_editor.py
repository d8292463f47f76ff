"""The language server and the extension for VS Code, in French."""

import json
import re
from string import Formatter

import pytest

from cstar.editor import how_to_install
from tests.editor import conftest as of_the_server
from tests.editor.test_files import CHANGED, report
from tests.french.english import english_in
from tests.messages import typeset
from tests.support import ROOT, command, environment
from tests.support.client import Client

EXTENSION = ROOT / "examples/vscode"
PROGRAM = "uint64_t a;\nvoid f() { a++; }\n"
SUMS = "E -> E + T | T\nT -> i\n"
FIX_ALL = {"en": "fix all that is certain", "fr": "appliquez toutes les corrections sûres"}
CAPABILITIES = {"workspace": {"applyEdit": True}}

client = of_the_server.client  # a fixture


def open_in(client, folder, settings, name="a.c", text=PROGRAM):
    """Open a file beside a cstar.toml, if there are settings. Gives its URI and its diagnostics."""
    folder.mkdir(exist_ok=True)
    if settings is not None:
        (folder / "cstar.toml").write_text(settings)
    client.open(uri := (folder / name).as_uri(), text)
    return uri, client.published(1)


def hover(client, uri, line, character):
    params = {"textDocument": {"uri": uri}, "position": {"line": line, "character": character}}
    return client.ask("textDocument/hover", params)["result"]["contents"]["value"]


def actions(client, uri):
    place = {"line": 1, "character": 11}
    params = {"textDocument": {"uri": uri}, "range": {"start": place, "end": place}}
    return client.ask("textDocument/codeAction", {**params, "context": {"diagnostics": []}})[
        "result"
    ]


@pytest.mark.parametrize(
    ("settings", "locale", "chosen"),
    [
        (None, None, "en"),
        (None, "de", "en"),
        (None, "fr", "fr"),
        ("", "fr-CA", "fr"),
        ('language = "fr"', "en", "fr"),
        ('language = "en"', "fr", "en"),
    ],
)
def test_the_settings_choose_or_else_the_client(client, tmp_path, settings, locale, chosen):
    client.initialize(capabilities=CAPABILITIES, locale=locale)
    uri, _ = open_in(client, tmp_path, settings)
    assert actions(client, uri)[-1]["title"] == FIX_ALL[chosen]


def test_the_variable_wins_over_both(tmp_path, monkeypatch):
    monkeypatch.setattr("tests.support.client.environment", lambda: environment(CSTAR_LANG="en"))
    process = Client(command("server"), locale="fr")
    uri, _ = open_in(process, tmp_path, 'language = "fr"')
    assert hover(process, uri, 0, 9) == "uint64_t a  // global"
    process.close()


def test_each_document_keeps_its_language(client, tmp_path):
    client.initialize(capabilities=CAPABILITIES)
    french, (found,) = open_in(client, tmp_path / "fr", 'language = "fr"')
    english, (original,) = open_in(client, tmp_path / "en", None)
    assert {**found, "message": ""} == {**original, "message": ""}
    assert "\naide\u00a0: " in found["message"] and "\nhelp: " in original["message"]
    assert hover(client, french, 0, 9) == "uint64_t a  // variable globale"
    assert hover(client, english, 0, 9) == "uint64_t a  // global"
    in_french, in_english = actions(client, french), actions(client, english)
    assert in_french[0]["arguments"][1:] == in_english[0]["arguments"][1:]
    assert (in_french[1]["title"], in_english[1]["title"]) == (FIX_ALL["fr"], FIX_ALL["en"])

    stale = {"command": in_french[0]["command"], "arguments": [french, "another checksum", []]}
    refusal = client.ask("workspace/executeCommand", stale)["error"]["message"]
    assert refusal.startswith("le fichier a changé")
    assert client.ask("nothing", {})["error"]["message"] == "there is no such request"


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.c", '#include "a.h"\nuint64_t f() { uint64_t u; return g(b); }\nvoid h() { a++ }'),
        ("a.grammar", SUMS),
    ],
)
def test_a_change_of_the_settings_leaves_nothing_of_the_other_language(
    client, tmp_path, name, text
):
    (tmp_path / "a.h").write_text("int g(void);\n")
    client.initialize()
    _, at_first = open_in(client, tmp_path, 'language = "en"', name, text)
    later = {}
    for chosen in "fr", "en":
        (tmp_path / "cstar.toml").write_text(f'language = "{chosen}"')
        report(client, tmp_path / "cstar.toml", CHANGED)
        later[chosen] = client.published(1)
    assert later["en"] == at_first != []
    for french, english in zip(later["fr"], at_first, strict=True):
        assert french["code"] == english["code"] and french["message"] != english["message"]
        assert not english_in(french["message"])


def test_a_hover_explains_a_code_in_the_language_of_its_document(client, tmp_path):
    client.initialize()
    english, _ = open_in(client, tmp_path / "en", None)
    french, _ = open_in(client, tmp_path / "fr", 'language = "fr"')
    assert "(error)" in hover(client, english, 1, 13)
    assert "(erreur)" in (text := hover(client, french, 1, 13)) and not english_in(text)


def test_a_grammar(client, tmp_path):
    client.initialize(locale="fr")
    uri, (found,) = open_in(client, tmp_path, "dialekt = 1", "a.grammar", SUMS)
    assert found["message"].startswith("`E` a plusieurs règles possibles sur `i`\naide")
    assert hover(client, uri, 1, 0).startswith("NULL(T) = FAUX\nFIRST(T) = i")


@pytest.mark.parametrize(
    ("name", "settings", "locale", "said"),
    [
        ("a.c", 'language = "de"', None, '`language` is "en" or "fr"'),
        ("a.c", "language = [1]", "fr", "`language` vaut"),
        ("a.grammar", 'language = "de"', "fr", "`language` vaut"),
        ("a.c", 'language = "fr"\ndialect = "c"', "en", "`dialect` vaut"),
        ("a.c", 'language = "fr"\npreludes = ["absent.c"]', "en", "impossible de lire"),
    ],
)
def test_faulty_settings(client, tmp_path, name, settings, locale, said):
    client.initialize(locale=locale)
    _, (found,) = open_in(client, tmp_path, settings, name)
    assert found["code"] == "invalid-settings" and said in found["message"]


# The extension.

_STRING = r'"(?:[^"\\\n]|\\.)*"'
_CALL = re.compile(rf"l10n\.t\(\s*({_STRING})(?:,\s*\{{(.*?)\}},?\s*)?\)", re.DOTALL)
_COMMENT = re.compile(r"(?s:/\*\* .*?\*/)|(?m:(?:^| )// .*)")


def read(name):
    return json.loads((EXTENSION / name).read_text("utf-8"))


def typescript():
    files = sorted(EXTENSION.glob("src/*.ts"))
    return _COMMENT.sub("", "\n".join(file.read_text("utf-8") for file in files))


def places(message):
    return {name for _, name, _, _ in Formatter().parse(message) if name}


def assert_is_translated(english, french):
    assert places(french) == places(english), french
    assert french not in ("", english) and french == typeset(french)
    assert not english_in(re.sub(r"\{\w+\}", "", french))


def test_each_message_of_the_extension_is_translated_and_has_its_places_filled():
    code, bundle = typescript(), read("l10n/bundle.l10n.fr.json")
    calls = [(json.loads(message), given) for message, given in _CALL.findall(code)]
    assert len(calls) == code.count("l10n.t("), "a message must be a plain string"
    assert {message for message, _ in calls} == set(bundle)
    for message, given in calls:
        assert places(message) == set(re.findall(r"(?:^|,)\s*(\w+)", given)), message
        assert_is_translated(message, bundle[message])


def test_the_extension_has_no_english_outside_its_messages():
    code = _CALL.sub("", typescript()).replace("$(warning)", "")  # which names an icon
    strings = re.findall(rf"{_STRING}|`[^`]*`", code)
    assert [text for text in strings if " " in text and english_in(text[1:-1])] == []


def test_the_manifest_of_the_extension_is_translated():
    manifest = (EXTENSION / "package.json").read_text("utf-8")
    english, french = read("package.nls.json"), read("package.nls.fr.json")
    assert set(re.findall(r'"%([\w.]+)%"', manifest)) == set(english) == set(french)
    for key, text in english.items():
        assert_is_translated(text, french[key])
    shown = re.findall(r'"(?:title|description|markdownDescription)": "(.*)"', manifest)
    assert [text for text in shown if not text.startswith("%")] == ["C★"]


def test_the_extension_can_tell_that_the_extra_is_missing(french):
    assert 'includes("[editor]")' in typescript()
    assert "[editor]" in how_to_install("pygls") and "serveur" in how_to_install("pygls")
