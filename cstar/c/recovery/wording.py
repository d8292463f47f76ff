"""Tokens and sets of tokens, in the user's words."""

from collections.abc import Iterable

from cstar.c.syntax import sym
from cstar.diagnostics.display import one_of, quote
from cstar.syntax.tokens import Tokens

_DESCRIBED = {
    sym.IDENTIFIER: "a name",
    sym.INTEGER: "a number",
    sym.CHAR: "a character",
    sym.STRING: "a string",
    sym.EOF: "the end of the input",
}

_OF_C = (
    sym.INTEGER,
    sym.CHAR,
    sym.STRING,
    sym.PLUS,
    sym.MINUS,
    sym.LPAREN,
    sym.SIZEOF,
    sym.SEMICOLON,
)
_AFTER = (sym.LPAREN, sym.ASSIGN, sym.STRING)

# A phrase, the kinds that must all be possible for it to apply, and the others that it covers.
_PHRASES: tuple[tuple[str, set[str], set[str]], ...] = (
    ("a statement", {sym.IF, sym.WHILE, sym.RETURN, "for"}, {sym.IDENTIFIER, sym.STAR, *_OF_C}),
    ("a statement", {sym.IF, sym.WHILE, sym.RETURN}, {sym.IDENTIFIER, sym.STAR}),
    ("a declaration", {sym.VOID, sym.EOF}, {sym.UINT64, sym.EXTERN, sym.INCLUDE, sym.SEMICOLON}),
    ("a type", {sym.VOID, sym.TYPE_WORD}, {sym.UINT64, sym.EXTERN}),
    (
        "an expression",
        {sym.IDENTIFIER, sym.INTEGER},
        {sym.LPAREN, sym.PLUS, sym.MINUS, sym.STAR, sym.CHAR, sym.STRING, sym.SIZEOF},
    ),
    (
        "an operator",
        {sym.OPERATOR},
        {*sym.ADDITIVE, *sym.MULTIPLICATIVE, *sym.COMPARISONS, *_AFTER},
    ),
    ("an operator", {*sym.ADDITIVE, *sym.MULTIPLICATIVE}, {sym.LPAREN}),
    ("a comparison", {*sym.COMPARISONS}, set()),
)


def kind_name(kind: str) -> str:
    """`a name`, or the token's spelling in quotes."""
    return _DESCRIBED.get(kind) or quote(sym.C_SPELLING[kind])


def token_name(stream: Tokens, index: int) -> str:
    """A token as it is written."""
    return kind_name(sym.EOF) if stream.kinds[index] == sym.EOF else quote(stream.texts[index])


def describe(expected: Iterable[str]) -> str:
    """Some kinds of token, such as "`;` or an operator"."""
    kinds = set(expected)
    if sym.RBRACE in kinds:
        kinds.discard(sym.LBRACE)  # inside a block, another block is just one of the statements
    phrases = []
    for phrase, needed, covered in _PHRASES:
        if needed <= kinds:
            phrases.append(phrase)
            kinds -= needed | covered
    names = [kind_name(kind) for kind in (*sym.SPELLING, "]", ":", *_DESCRIBED) if kind in kinds]
    names = names if names or phrases else [kind_name(kind) for kind in sorted(kinds)]
    return one_of(
        names + phrases if sym.SEMICOLON in kinds or sym.RPAREN in kinds else phrases + names
    )
