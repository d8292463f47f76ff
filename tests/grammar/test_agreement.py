"""The hand-written parsers are those of the grammar files. Changing one side alone fails here."""

import random
from functools import cache

import pytest

import cstar
from cstar import grammar
from cstar.c.recovery.automaton import Automaton
from cstar.grammar import loading
from cstar.grammar.analysis import sampling
from cstar.grammar.analysis.first_follow import Sets
from cstar.grammar.parsing import predictive
from cstar.grammar.parsing.earley import Earley
from cstar.syntax.tokens import SPELLING
from tests.support import accepted
from tests.support.programs import mutate

TEXTS = {
    **SPELLING,
    "SYM_IDENTIFIER": "a",
    "SYM_INTEGER": "1",
    "SYM_CHAR": "'c'",
    "SYM_STRING": '"s"',
}
EBNF = {"tp": "figure1", "selfie": "selfie-ebnf"}


def sentences(dialect):
    """The sentences of both forms of the grammar, and two mutations of each."""
    rng, ll1 = random.Random(1), grammar.builtin(dialect)
    vocabulary = [terminal for terminal in ll1.terminals if terminal != "SYM_EOF"]
    for form in (ll1, grammar.builtin(EBNF[dialect])):
        for *kinds, end in sorted(sampling.varied(form)):
            yield [*kinds, end]
            if kinds:
                for _ in range(2):
                    yield [*mutate(kinds, rng, vocabulary), end]


def breaks_a_constraint(rules):
    """Whether a derivation of C★ has a prototype without `extern`, or a body with it."""
    extern = False
    for rule in rules:
        if rule.head == "declaration?":
            extern = bool(rule.body)
        if rule.head == "decl_ou_instruction" and extern != (rule.body == ("SYM_SEMICOLON",)):
            return True
    return False


@pytest.mark.parametrize("dialect", EBNF)
def test_four_recognizers_agree(dialect, monkeypatch):
    monkeypatch.setattr(predictive, "Verdict", cache(predictive.Verdict))  # one table will do
    ll1, earley = grammar.builtin(dialect), Earley(Sets(grammar.builtin(EBNF[dialect])))
    automaton, used, verdicts = Automaton(dialect), set(), []
    for kinds in sentences(dialect):
        tree = grammar.trace(ll1, kinds).tree
        verdicts.append(tree is not None and not breaks_a_constraint(tree.rules))
        text = " ".join(TEXTS[kind] for kind in kinds[:-1])
        assert accepted(text, dialect) == verdicts[-1], text
        assert earley.parse(kinds).accepted == verdicts[-1], text
        assert (automaton.start.after(kinds) is not None) == verdicts[-1], text
        used.update(tree.rules if verdicts[-1] else ())
    assert used == set(ll1.rules)
    assert min(verdicts.count(True), verdicts.count(False)) > 500


@pytest.mark.parametrize("dialect", EBNF)
def test_the_dangling_else_is_the_one_conflict(dialect):
    answer = grammar.check(grammar.builtin(dialect))
    (conflict,) = answer.conflicts
    assert conflict[:3] == ("else?", "SYM_ELSE", "FIRST/FOLLOW")
    assert conflict.preferred.body[0] == "SYM_ELSE"
    assert (answer.ok, answer.is_ll1, answer.unreachable, answer.unproductive) == (
        True,
        False,
        [],
        [],
    )


@pytest.mark.parametrize("name", ["tp", "figure1"])
def test_both_forms_pass_as_a_students_rewriting(name):
    answer = grammar.compare(grammar.rewrite(grammar.builtin(name)).grammar)
    assert answer.sentence is None
    assert "not a proof" in answer.render()


@pytest.mark.parametrize(
    ("old", "new", "accepted_by"),
    [
        ("SYM_MOD facteur autres_facteurs", "SYM_MOD facteur", "second"),
        ("SYM_COMMA expression autres_arguments", "SYM_COMMA expression", "second"),
        ("SYM_COMMA parametre autres_parametres", "SYM_COMMA parametre", "second"),
        ("| SYM_ASTERISK dereferencement\n", "| SYM_ASTERISK facteur\n", "first"),
        (
            "instructions         -> instruction",
            "instructions -> vars_decl instructions | instruction",
            "first",
        ),
    ],
)
def test_a_students_mistake_is_found(old, new, accepted_by):
    answer = grammar.compare(grammar.parse(loading.builtin_text("tp").replace(old, new)))
    assert answer.accepted_by == accepted_by and not answer.same_language
    text = " ".join(TEXTS[kind] for kind in answer.sentence[:-1])
    assert cstar.check(text, syntax_only=True).ok == (accepted_by == "second")
