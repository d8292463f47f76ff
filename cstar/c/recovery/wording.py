"""Tokens and sets of tokens, in the user's words."""

from collections.abc import Iterable

from cstar.c.syntax import tokens as c
from cstar.diagnostics.display import one_of, quote
from cstar.syntax import tokens as t
from cstar.syntax.tokens import Tokens

_DESCRIBED = {
    t.IDENTIFIER: "a name",
    t.INTEGER: "a number",
    t.CHAR: "a character",
    t.STRING: "a string",
    t.EOF: "the end of the input",
}

_OF_C = (t.INTEGER, t.CHAR, t.STRING, t.PLUS, t.MINUS, t.LPAREN, t.SIZEOF, t.SEMICOLON)
_AFTER = (t.LPAREN, t.ASSIGN, t.STRING)

# A phrase, the kinds that must all be possible for it to apply, and the others that it covers.
_PHRASES: tuple[tuple[str, set[str], set[str]], ...] = (
    ("a statement", {t.IF, t.WHILE, t.RETURN, "for"}, {t.IDENTIFIER, t.STAR, *_OF_C}),
    ("a statement", {t.IF, t.WHILE, t.RETURN}, {t.IDENTIFIER, t.STAR}),
    ("a declaration", {t.VOID, t.EOF}, {t.UINT64, t.EXTERN, t.INCLUDE, t.SEMICOLON}),
    ("a type", {t.VOID, c.TYPE_WORD}, {t.UINT64, t.EXTERN}),
    (
        "an expression",
        {t.IDENTIFIER, t.INTEGER},
        {t.LPAREN, t.PLUS, t.MINUS, t.STAR, t.CHAR, t.STRING, t.SIZEOF},
    ),
    ("an operator", {c.OPERATOR}, {*t.ADDITIVE, *t.MULTIPLICATIVE, *t.COMPARISONS, *_AFTER}),
    ("an operator", {*t.ADDITIVE, *t.MULTIPLICATIVE}, {t.LPAREN}),
    ("a comparison", {*t.COMPARISONS}, set()),
)


def kind_name(kind: str) -> str:
    """`a name`, or the token's spelling in quotes."""
    return _DESCRIBED.get(kind) or quote(c.SPELLING[kind])


def token_name(tokens: Tokens, index: int) -> str:
    """A token as it is written."""
    return kind_name(t.EOF) if tokens.kinds[index] == t.EOF else quote(tokens.texts[index])


def describe(expected: Iterable[str]) -> str:
    """Some kinds of token, such as "`;` or an operator"."""
    kinds = set(expected)
    if t.RBRACE in kinds:
        kinds.discard(t.LBRACE)  # inside a block, another block is just one of the statements
    phrases = []
    for phrase, needed, covered in _PHRASES:
        if needed <= kinds:
            phrases.append(phrase)
            kinds -= needed | covered
    names = [kind_name(kind) for kind in (*t.SPELLING, "]", ":", *_DESCRIBED) if kind in kinds]
    names = names if names or phrases else [kind_name(kind) for kind in sorted(kinds)]
    return one_of(names + phrases if t.SEMICOLON in kinds or t.RPAREN in kinds else phrases + names)
