"""The explanations of the codes, in French."""

import re

import pytest

from cstar import language
from cstar.cli import explain
from cstar.diagnostics import catalog
from tests.french.english import english_in


def test_only_titles_and_texts_change_with_the_language(french):
    in_french = catalog.entries()
    language.use("en")
    in_english = catalog.entries()
    assert list(in_french) == list(in_english)
    for entry in in_english.values():
        other = in_french[entry.code]
        assert other.title != entry.title and other.text != entry.text
        assert other._replace(title=entry.title, text=entry.text) == entry


def test_no_english_is_left_outside_the_programs(french):
    for entry in catalog.entries().values():
        prose = re.sub(r"(?m)^    .*", "", entry.as_text().removeprefix(entry.code))
        assert not english_in(prose), entry.code


def test_an_explanation(french, capsys):
    explain.explain("several-names")
    assert capsys.readouterr().out.replace("\u00a0", "~").splitlines() == [
        "several-names (erreur)~: une déclaration contient plusieurs noms",
        "",
        "Dans le dialecte selfie, chaque variable doit avoir sa propre déclaration.",
        "",
        "Programme incorrect dans le dialecte selfie~:",
        "    uint64_t a, b;",
        "",
        "Programme correct~:",
        "    uint64_t a;",
        "    uint64_t b;",
    ]


def test_the_list_of_codes(french, capsys):
    explain.explain()
    assert "no-for                   il n’y a pas de boucle `for`\n" in capsys.readouterr().out


@pytest.mark.parametrize(("code", "advice"), [("no-fro", "écrire `no-for`"), ("?", "la liste")])
def test_an_unknown_code(code, advice, french, capsys):
    with pytest.raises(SystemExit):
        explain.explain(code)
    message = capsys.readouterr().err
    assert f"le code `{code}` n’existe pas" in message and advice in message


@pytest.mark.parametrize(
    "piece", ["voici\u00a0:", "«\u00a0le mot vide\u00a0»", "`n = n + 1`", "non-terminal"]
)
def test_a_line_is_not_cut_inside(piece):
    for length in range(60, 80):
        text = f"{'x' * length} {piece} fin"
        assert piece in catalog.Entry("code", "titre", text).as_text()
