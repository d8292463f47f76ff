"""The grammars that the recognizer runs on: each dialect's own, and C's."""

from functools import cache
from pathlib import Path

from cstar.grammar.model import Grammar, Production, Rule
from cstar.grammar.reading import loading
from cstar.recovery.kinds import KINDS
from cstar.syntax import tokens as t

C = "C"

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
    "NAME": t.IDENTIFIER,
    "NUMBER": t.INTEGER,
    "CHARACTER": t.CHAR,
    "STRING": t.STRING,
    "END": t.EOF,
}


@cache
def grammar_of(language: str) -> Grammar:
    """The LL(1) grammar of C or of a dialect, whose terminals are kinds of token."""
    if language == C:
        grammar = loading.load(Path(__file__).with_name("c.ebnf"), notation="ebnf")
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
