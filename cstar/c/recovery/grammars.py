"""The grammars that the recognizer runs on: each dialect's own, and C's."""

from functools import cache
from typing import Any

from cstar.c.syntax import sym
from cstar.grammar import loading
from cstar.grammar.analysis.prediction import choices
from cstar.grammar.analysis.shortest import Shortest
from cstar.grammar.model import Grammar, Rule
from cstar.grammar.symbols import Production

# The kind of token for each terminal of c.ebnf that is not named after it.
_KINDS_IN_C = {
    **sym.KINDS,
    "NAME": sym.IDENTIFIER,
    "NUMBER": sym.INTEGER,
    "CHARACTER": sym.CHAR,
    "STRING": sym.STRING,
    "END": sym.EOF,
}

# The non-terminals of tp.grammar that lie between an `extern` and the end of its prototype.
_AFTER_EXTERN = ("vars_ou_foncs", "vars_ou_foncs_suite", "decl_ou_instruction")


@cache
def grammar_of_c() -> Grammar:
    grammar = loading.load(sym.GRAMMAR_OF_C, notation="ebnf")

    def in_kinds(rule: Rule) -> Production:
        return rule.head, tuple(_KINDS_IN_C.get(symbol, symbol) for symbol in rule.body)

    return Grammar(map(in_kinds, grammar.rules), preferred=map(in_kinds, grammar.preferred))


def _grammar_of_dialect(name: str) -> Grammar:
    """A dialect's grammar, with the two constraints on `extern` as rules if it has that word.

    A prototype needs `extern`, and a definition has none. So the rules that follow an `extern` get
    copies, in which a function ends with `;`. In the originals, it ends with a statement.
    """
    grammar = loading.builtin(name)
    if sym.EXTERN not in grammar.terminals:
        return grammar
    copies = {head: f"extern_{head}" for head in _AFTER_EXTERN}
    rules: list[Production] = []
    for _, head, body in grammar.rules:
        extern_body = tuple(copies.get(symbol, symbol) for symbol in body)
        if body[:1] == ("declaration?",):
            rules += [(head, body[1:]), (head, (sym.EXTERN, *extern_body[1:]))]
        elif head == "decl_ou_instruction":
            is_prototype = body == (sym.SEMICOLON,)
            rules.append((copies[head] if is_prototype else head, body))
        elif head in copies:
            rules += [(head, body), (copies[head], extern_body)]
        elif head != "declaration?":
            rules.append((head, body))
    return Grammar(rules, preferred=[(rule.head, rule.body) for rule in grammar.preferred])


@cache
def shortest_in_c() -> Shortest:
    """The shortest words of C's symbols."""
    return Shortest(grammar_of_c())


def table_entry(language: str) -> dict[str, Any]:
    """The table of C or of a dialect: each rule, with the kinds of token that choose it."""
    grammar = grammar_of_c() if language == sym.C else _grammar_of_dialect(language)
    rows, rules = choices(grammar), []
    for rule in grammar.rules:
        kinds = grammar.in_order(kind for kind, chosen in rows[rule.head].items() if chosen == rule)
        rules.append([rule.head, " ".join(rule.body), " ".join(kinds)])
    return {"start": grammar.start, "terminals": " ".join(grammar.terminals), "rules": rules}
