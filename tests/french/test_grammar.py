"""The grammar tools in French."""

import io
import re
import sys

import pytest

from cstar import CStarError, grammar, language
from cstar.cli import console
from cstar.cli import grammar as commands
from cstar.diagnostics.display import width
from cstar.grammar.commands.answer import COLUMNS, Table, as_text
from cstar.grammar.commands.trace import METHODS
from cstar.language import NO_BREAK_SPACE
from tests.french.english import english_in
from tests.support import ROOT

CASES = ROOT / "tests" / "cases" / "grammars"
EXAMPLES = ROOT / "examples" / "grammars"
SMALL = [
    path
    for path in sorted([*EXAMPLES.iterdir(), *CASES.iterdir()])
    if path.suffix != ".toml" and path.stat().st_size < 500
]
MALFORMED = [
    "",
    "S a",
    "| a",
    "S -> a -> b",
    "S -> a $ b",
    "S -> 'a",
    "S -> Îµ",
    "ε -> a",
    "S -> a\n%prefer S -> b",
    "S -> a\n%start T",
    "%notation x\nS -> a",
    "%notation ebnf\nS -> ( a",
    "%notation ebnf\nS -> a )",
    "%notation ebnf\nS -> * a",
    "%notation alpaga\nS -> a",
    "grammar g; s : ~ A ;",
]
SENTENCES = (
    "message",
    "notes",
    "remedy",
    "why",
    "title",
)  # the members of JSON that are for people

pytestmark = pytest.mark.usefixtures("french")


def in_english(function, *arguments):
    language.use("en")
    try:
        return function(*arguments)
    finally:
        language.use("fr")


def spaced(text):
    return text.replace(NO_BREAK_SPACE, " ")


def without_sentences(data):
    if isinstance(data, dict):
        return {key: without_sentences(data[key]) for key in data if key not in SENTENCES}
    return [without_sentences(item) for item in data] if isinstance(data, list) else data


def answers(path):
    found = grammar.parse(path.read_text("utf-8"), filename=path.name)
    return [
        grammar.check(found),
        grammar.sets(found, steps=True),
        grammar.sets(found, k=2),
        grammar.table(found),
        grammar.table(found, k=2),
    ]


@pytest.mark.parametrize("path", SMALL, ids=lambda path: path.name)
def test_only_the_wording_changes(path):
    for french, english in zip(answers(path), in_english(answers, path), strict=True):
        assert without_sentences(french.data()) == without_sentences(english.data())
        text = french.render()
        assert max(map(width, text.splitlines())) <= COLUMNS
        assert set(english_in(text)) <= {*french.grammar.terminals, *french.grammar.nonterminals}
    for warning in french.warnings:
        assert not english_in(" ".join([warning.message, *(n.message for n in warning.notes)]))


@pytest.mark.parametrize("text", MALFORMED)
def test_a_malformed_file_is_refused_in_french(text):
    with pytest.raises(CStarError) as refusal:
        grammar.parse(text)
    with pytest.raises(CStarError) as english:
        in_english(grammar.parse, text)
    (error,), (original,) = refusal.value.diagnostics, english.value.diagnostics
    assert (error.code, error.start, error.end) == (original.code, original.start, original.end)
    assert not english_in(" ".join([error.message, *(note.message for note in error.notes)]))


def test_the_sets_have_the_handouts_headings():
    text = grammar.sets(grammar.parse("S -> a A\nA -> ε")).render("markdown")
    assert "| Non terminal | Valeur du prédicat NULL | Explication |" in text
    assert "| Non terminal | Valeur de la fonction FOLLOW | Explication |" in text
    assert "| S | FAUX | chaque règle contient un terminal |" in text
    assert "| A | VRAI | la règle 2 est vide |" in text


def test_verdicts_are_whole_sentences():
    endless = grammar.parse("S -> a S | a S b")
    reasons = "elle a 1 conflit, et elle ne produit aucun mot"
    assert spaced(grammar.check(endless).summary) == f"La grammaire n’est pas LL(1) : {reasons}."
    assert spaced(grammar.table(grammar.parse("S -> a S"), k=2).render()).endswith(
        "La grammaire n’est pas LL(2) : elle ne produit aucun mot.\n"
    )
    with pytest.raises(CStarError, match=f"la grammaire n’est pas LL.1..: {reasons}.; sur `a`"):
        grammar.code(endless)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("sentence", ["a a b", "a b b"])
def test_a_trace_is_french_but_its_actions_start_as_programs_expect(method, sentence):
    def traced():
        return grammar.trace(grammar.parse("S -> a S | b"), sentence, method=method)

    def first_words(answer):
        return [step.action.split(":")[0] for step in answer.steps]

    assert first_words(traced()) == first_words(in_english(traced))
    text = traced().render()
    assert "consommer a" in text
    assert not english_in(text)
    assert not re.search(r"\b(match|seek|back|accept)\b", text)


@pytest.mark.parametrize("to", ["ll1", "cnf", "greibach"])
@pytest.mark.parametrize("name", ["left_recursive.grammar", "dangling_else.ebnf", "g1.grammar"])
def test_a_rewriting_is_still_a_grammar_file(name, to):
    answer = grammar.rewrite(grammar.load(EXAMPLES / name), to=to)
    assert "# Étape 1. " in answer.render()
    read_back = grammar.parse(answer.render())
    assert (read_back.rules, read_back.warnings) == (answer.grammar.rules, ())


def test_a_comparison_says_where_a_program_is_refused():
    text = grammar.compare(grammar.load(CASES / "two_arguments.grammar"), max_length=3).render()
    assert text.startswith("C★ accepte ce programme, et")
    assert "Elle attend `(`, `)`, `*`, `+`, `-`, `/` ou `%`." in text


def test_the_report_declares_its_language():
    page = grammar.report(grammar.parse("S -> a | a Sa\nSa -> b | λ"))
    assert '<html lang="fr">' in page
    assert "<h2>Table de prédiction LL(1)</h2>" in page
    assert not english_in(re.sub(r"(?s)<style>.*</style>|<[^>]*>", " ", page))


@pytest.mark.parametrize("target", ["python", "c"])
def test_only_the_comments_of_a_recognizer_change(target):
    def written():
        return grammar.code(grammar.load(EXAMPLES / "sums.grammar"), language=target)

    def without_comments(program):
        code = re.sub(r'(?s:""".*?""")|(//|# ).*', "", program)
        return [line for line in code.splitlines() if line.strip()]

    assert "Un analyseur récursif descendant" in written()
    assert without_comments(written()) == without_comments(in_english(written))


def test_a_no_break_space_does_not_push_a_column():
    word = f"{'x' * 60}{NO_BREAK_SPACE}:"
    _, dashes, row, *_ = as_text(Table(("a", "b"), [(word, "y " * 60)])).splitlines()
    assert row.index("y") == dashes.rindex(" ") + 1


@pytest.mark.parametrize("encoding", ["cp1252", "cp850", "ascii"])
def test_columns_stay_in_line_where_a_character_is_respelt(encoding, tmp_path, monkeypatch):
    path = tmp_path / "g.grammar"
    path.write_text("S -> ε | a | ≤", "utf-8")
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), encoding))
    monkeypatch.setattr(sys, "stderr", io.StringIO())
    console.prepare_streams()
    commands.table(str(path))
    lines = sys.stdout.buffer.getvalue().decode(encoding).splitlines()
    (header,) = (line for line in lines if line.endswith("$"))
    (row,) = (line for line in lines if line.startswith("S "))
    assert "S -> eps" in "\n".join(lines)
    assert header.index("$") == row.index("(1)")
