"""The parsers' docstrings quote their grammars."""

import re

from cstar import grammar
from cstar.syntax.dialects import DIALECTS
from cstar.syntax.tokens import SPELLING


def quoted_rules(dialect):
    """The rules in the docstrings of the methods that a dialect's parser defines."""
    rules = {}
    for method in filter(callable, vars(DIALECTS[dialect].parser).values()):
        for head, right in re.findall(r"(\S+) → (.*)", re.sub(r"\s+\| ", " | ", method.__doc__)):
            rules[head] = {body.replace("'|'", "|") for body in right.strip().split(" | ")}
    return rules


def grammar_rules(dialect):
    return {
        head: {" ".join(SPELLING.get(s, s) for s in rule.body) or "ε" for rule in rules}
        for head, rules in grammar.builtin(dialect).alternatives.items()
    }


def test_the_parser_quotes_its_grammar():
    assert quoted_rules("tp") == grammar_rules("tp")


def test_the_selfie_parser_quotes_its_own_rules():
    quoted = quoted_rules("selfie")
    assert len(quoted) > 20
    assert quoted.items() <= grammar_rules("selfie").items()
