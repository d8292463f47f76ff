"""A student's grammar of C★: its spellings of the tokens, and its sentences as C."""

from collections.abc import Sequence
from itertools import cycle, pairwise, zip_longest

from cstar.grammar.analysis.verdict import Verdict
from cstar.grammar.loading import builtin
from cstar.grammar.model import Grammar, Rule
from cstar.grammar.symbols import END, Production, Word, fresh, text_of
from cstar.language import tr, tr_in
from cstar.syntax import tokens

# A name that could mean two tokens is left out: `egal` may be `=` or `==`, and `fin` may end the
# file or a block.
_OTHER_NAMES = {
    tokens.IDENTIFIER: "identifer id ident idf name nom identifiant identificateur",
    tokens.INTEGER: "int num number nb nbr nombre entier cst cste constante",
    tokens.CHAR: "character car carac caractere caractère",
    tokens.STRING: "str chaine chaîne texte",
    tokens.UINT64: "uint64_t",
    tokens.LPAREN: "lparen lpar",
    tokens.RPAREN: "rparen rpar",
    tokens.COMMA: "virgule",
    tokens.SEMICOLON: "semi point_virgule pointvirgule",
    tokens.MINUS: "moins",
    tokens.STAR: "star mul mult times etoile étoile fois",
    tokens.DIV: "slash",
    tokens.MOD: "modulo percent",
    tokens.EQUALITY: "eq eqeq",
    tokens.NOTEQ: "neq ne ≠",
    tokens.LEQ: "le ≤ ⩽",
    tokens.GEQ: "ge ≥ ⩾",
    tokens.EOF: "fdf",
}
_KIND_OF_NAME = {
    name: kind
    for kind in (*tokens.TP_SPELLING, *tokens.DESCRIPTIONS, tokens.EOF)
    for name in (kind.removeprefix("SYM_").lower(), *_OTHER_NAMES.get(kind, "").split())
}
_KIND_OF_TEXT = {text: kind for kind, text in tokens.TP_SPELLING.items()}
# A text for each kind of token but a name.
SAMPLES = tokens.SPELLING | {
    tokens.INTEGER: "1",
    tokens.CHAR: "'c'",
    tokens.STRING: '"s"',
    tokens.EOF: "",
}


def token_named(word: str) -> str | None:
    """The `SYM_*` name of a token that is spelt out, or named in any case, with `SYM_` or not."""
    name = word.lower().strip("<>").removeprefix("sym_")
    return _KIND_OF_TEXT.get(word) or _KIND_OF_NAME.get(name)


def is_of_c_star(grammar: Grammar) -> bool:
    """Whether a grammar, right or wrong, is meant for C★.

    It has `uint64_t` and most of the other tokens, and they are most of its terminals.
    """
    kinds = {token_named(text_of(terminal)) for terminal in grammar.terminals} - {None}
    terminals = max(len(grammar.terminals), len(builtin("tp").terminals))
    return tokens.UINT64 in kinds and len(kinds) > terminals / 2


def is_dangling_else(verdict: Verdict, head: str, terminal: str) -> bool:
    """Whether a cell of the table is a conflict between taking an `else` and leaving it."""
    from_follow = sorted(entry.from_follow for entry in verdict.cells[head].get(terminal, []))
    return token_named(text_of(terminal)) == tokens.ELSE and from_follow == [False, True]


def as_in_the_handout(grammar: Grammar) -> Grammar:
    """The same rules and numbers, with the handout's names for the tokens and with its SYM_EOF."""
    names = {}
    for terminal in grammar.terminals:
        kind = token_named(text_of(terminal))
        if kind and kind not in grammar.alternatives:
            names[terminal] = kind

    def renamed(rule: Rule) -> Production:
        return rule.head, tuple(names.get(symbol, symbol) for symbol in rule.body)

    productions = [renamed(rule) for rule in grammar.rules]
    numbers = [rule.number for rule in grammar.rules]
    if tokens.EOF not in names.values():
        start = fresh("fichier", {*grammar.nonterminals, *grammar.terminals})
        productions.insert(0, (start, (grammar.start, tokens.EOF)))
        numbers.insert(0, max(numbers) + 1)
    preferred = map(renamed, grammar.preferred)
    return Grammar(productions, name=grammar.name, preferred=preferred, numbers=numbers)


def as_c(sentence: Word, mark: int | None = None) -> str:
    """Tokens, in any of their spellings, as a program, with `•` before one of them."""
    texts = [text_of(terminal) for terminal in sentence if terminal != END]
    kinds = [token_named(text) or text for text in texts]
    variables = cycle("abcdeghijklmnpqrstuvwxyz")
    words = []
    for kind, following in zip_longest(kinds, kinds[1:]):
        if kind != tokens.IDENTIFIER:
            words.append(SAMPLES.get(kind, kind))
        else:
            words.append("f" if following == tokens.LPAREN else next(variables))
    if mark is not None:
        words.insert(mark, "•")
    return tidy(words)


def token_shown(kind: str) -> str:
    """A token in the user's words."""
    if kind == tokens.EOF:
        return tr_in("token", "the end")
    if kind in tokens.DESCRIPTIONS:
        return tr(tokens.DESCRIPTIONS[kind])
    return f"`{tokens.SPELLING.get(kind, kind)}`"


def tidy(words: Sequence[str]) -> str:
    """Tokens with spaces where C has them. Empty words are left out."""
    text = ""
    for before, word in pairwise(["", *filter(None, words)]):
        is_call = word == "(" and before.isidentifier() and before not in tokens.SPELLING.values()
        if before not in ("", "(") and word not in (",", ";", ")") and not is_call:
            text += " "
        text += word
    return text
