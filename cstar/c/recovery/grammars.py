"""The grammars that the recognizer runs on: each dialect's own, and C's."""

import json
from functools import cache
from pathlib import Path

from cstar.c.recovery.tables import C
from cstar.c.syntax import sym
from cstar.c.syntax.sym import KINDS
from cstar.grammar import loading
from cstar.grammar.analysis.prediction import choices
from cstar.grammar.analysis.shortest import Shortest
from cstar.grammar.model import Grammar, Rule
from cstar.grammar.symbols import Production

# C★'s two constraints on `extern`, as rules that take the place of those for `def_ou_decl`.
_CONSTRAINTS = """
    def_ou_decl -> SYM_EXTERN declared | defined
    declared    -> SYM_VOID SYM_IDENTIFIER signature SYM_SEMICOLON
                 | SYM_UINT64 pointeur? SYM_IDENTIFIER declared'
    declared'   -> signature SYM_SEMICOLON | autres_vars SYM_SEMICOLON
    defined     -> SYM_VOID SYM_IDENTIFIER signature instruction
                 | SYM_UINT64 pointeur? SYM_IDENTIFIER defined'
    defined'    -> signature instruction | autres_vars SYM_SEMICOLON
    signature   -> SYM_LPARENTHESIS parametres SYM_RPARENTHESIS
"""
_TERMINALS = {
    **KINDS,
    "NAME": sym.IDENTIFIER,
    "NUMBER": sym.INTEGER,
    "CHARACTER": sym.CHAR,
    "STRING": sym.STRING,
    "END": sym.EOF,
}


@cache
def grammar_of(language: str) -> Grammar:
    """The LL(1) grammar of C or of a dialect, whose terminals are kinds of token."""
    if language == C:
        grammar = loading.load(Path(__file__).parents[1] / "syntax" / "c.ebnf", notation="ebnf")
        rules = list(grammar.rules)
    else:
        grammar = loading.builtin(language)
        patch = loading.parse(_CONSTRAINTS, notation="plain").rules if language == "tp" else ()
        patched = {rule.head for rule in patch}
        rules = [*(rule for rule in grammar.rules if rule.head not in patched), *patch]

    def in_kinds(rule: Rule) -> Production:
        spelt = _TERMINALS if language == C else {}
        return rule.head, tuple(spelt.get(symbol, symbol) for symbol in rule.body)

    return Grammar(map(in_kinds, rules), preferred=map(in_kinds, grammar.preferred))


@cache
def shortest_in_c() -> Shortest:
    """The shortest words of C's symbols."""
    return Shortest(grammar_of(C))


def tables_as_json() -> str:
    """What tables.json must hold: each rule, on a line, with the kinds of token that choose it."""
    parts = []
    for language in (C, "tp", "selfie"):
        grammar = grammar_of(language)
        tokens, lines = choices(grammar), []
        for rule in grammar.rules:
            kinds = grammar.in_order(k for k, chosen in tokens[rule.head].items() if chosen == rule)
            lines.append(json.dumps([rule.head, " ".join(rule.body), " ".join(kinds)]))
        top = json.dumps({"start": grammar.start, "terminals": " ".join(grammar.terminals)})
        parts.append(f'"{language}": {top[:-1]}, "rules": [\n' + ",\n".join(lines) + "\n]}")
    return "{" + ",\n".join(parts) + "}\n"
