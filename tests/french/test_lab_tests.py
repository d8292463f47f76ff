"""`cstar lab test` in French: other words, and the same programs, verdicts and names."""

import errno
import os
import sys
from xml.etree import ElementTree

import pytest

from cstar import language
from cstar.lab.back_end import suite as back_end_suite
from cstar.lab.back_end.session import run_programs
from cstar.lab.testing import statuses
from cstar.lab.testing.junit import as_junit
from cstar.lab.testing.running import Command, Run, why_not_run
from cstar.lab.testing.session import Settings, run_suite
from tests.french.english import english_in
from tests.support import back_ends, faulty_parsers
from tests.support.students import python_parser

SENTENCES = {"cause", "detail", "decision", "subject", "reason", "hint"}  # members of the JSON
PROGRAMS = back_end_suite.programs()


def without_sentences(facts):
    if isinstance(facts, list):
        return [without_sentences(one) for one in facts]
    if isinstance(facts, dict):
        return {key: without_sentences(facts[key]) for key in facts.keys() - SENTENCES}
    return facts


def names_and_verdicts(junit):
    return [(case.attrib, [one.tag for one in case]) for case in ElementTree.fromstring(junit)]


def words(text):
    """A report on one line, with plain spaces."""
    return " ".join(text.split())


def prose(report):
    """A report without the programs that it shows."""
    return words("\n".join(line for line in report.splitlines() if not line.startswith("    ")))


def text_in_french(make_report, junit_of):
    """A report's French text, once all but its wording is seen to be as in English."""
    language.use("en")
    english = make_report()
    expected = without_sentences(english.facts()), names_and_verdicts(junit_of(english))
    language.use("fr")
    report = make_report()
    assert (without_sentences(report.facts()), names_and_verdicts(junit_of(report))) == expected
    for outcome in ElementTree.fromstring(junit_of(report)).findall("*/*"):
        assert not english_in(outcome.get("message"))
    assert not english_in(prose(report.render()))
    return report.render()


class Silent(Command):
    """A parser with a slip, less its own messages, which are in English."""

    def __init__(self, slip):
        super().__init__([], 1)
        self.parser = python_parser(slip)

    def __call__(self, text):
        return Run(self.parser(text).is_accepted)


@pytest.mark.parametrize(
    ("slip", "said"),
    [
        ("return_semicolon optional", "à l’endroit marqué •, il accepte l’absence de `;`."),
        ("else lacks eof", "else? -> ε, dans la case [else?, SYM_EOF]."),
        ("name_starts_keyword", "Cause probable : la lecture d’un nom"),
    ],
)
def test_a_parser_gets_the_same_report(french, slip, said):
    suite = [case for case in faulty_parsers.cases(0) if len(case.text) < 40]
    settings = Settings(own_tree=True)
    text = words(text_in_french(lambda: run_suite(Silent(slip), suite, settings), as_junit))
    assert said in text
    assert "--strict : les commentaires ; " in text
    assert "Point non testé : la priorité ou l’associativité d’un opérateur" in text


@pytest.mark.parametrize(
    ("status", "said"),
    [
        (0, "Le code de retour vaut toujours 0"),
        (1, "Votre commande échoue sur tous les programmes"),
        (127, "un shell qui n’arrive pas à lancer une commande"),
        (139, "« Erreur de segmentation »"),
    ],
)
def test_a_back_end_gets_the_same_report(french, status, said):
    back_end = back_ends.InProcess(lambda text, data: (status, ""))
    text = text_in_french(lambda: run_programs(back_end, PROGRAMS[:3]), lambda one: one.as_junit())
    assert said in words(text) and "1. nombres" in text


def test_what_is_expected_stands_above_what_came(french):
    program = next(program for program in PROGRAMS if program.name.endswith("-getchar"))
    report = run_programs(back_ends.InProcess(lambda text, data: (1, "")), [program])
    lines = report.render().replace(language.NO_BREAK_SPACE, " ").splitlines()
    assert "    // Test : `getchar` lit un caractère à chaque appel." in lines
    assert r'Entrée :  "ab 1\nz\n"' in lines
    assert "Obtenu :  code de retour 1, aucune sortie" in lines
    assert "1 programme, 1 échec." in lines[-1]


def test_the_programs_are_the_same(french):
    in_french = back_end_suite.files(PROGRAMS)
    language.use("en")
    assert in_french == back_end_suite.files(PROGRAMS)


def test_a_crash_under_windows(french):
    assert words(statuses.crash_in(0xC000_00FD)) == (
        "Débordement de pile (code de retour 0xc00000fd)"
    )


def test_a_refusal_by_french_words(french):
    parser = [sys.executable, "-S", "-X", "utf8", "-c", r"print('lex\xe8me inattendu')"]
    with Command(parser, 30, refuses_with="lexème") as command:
        run = command("")
    assert not run.is_accepted
    assert run.detail == "lexème inattendu (cette ligne contient le texte donné à --refuses-with)"


def test_a_command_in_quotes(french):
    message = why_not_run("./parser {}", OSError(errno.ENOENT, os.strerror(errno.ENOENT)))
    assert "retirez les guillemets" in message and not english_in(message)
