"""Tokens and sets of tokens, in the user's words."""

from collections.abc import Iterable
from typing import NamedTuple

from cstar.c.syntax import sym
from cstar.diagnostics.display import one_of, quote
from cstar.language import tr, tr_in, tr_later
from cstar.syntax.tokens import DESCRIPTIONS, Tokens


class _Phrase(NamedTuple):
    """Words for several kinds of token at once."""

    text: str
    needs: set[str]  # the kinds that must all be expected for it to apply
    covers: set[str]  # the others that it then stands for


def _gained(spellings: str) -> set[str]:
    """The kinds that a dialect gives to these tokens of C, if it has any of them."""
    return {kind for kind, text in sym.GAINED.items() if text in spellings.split()}


_KEYWORDS = {sym.IF, sym.WHILE, sym.RETURN}
_OPERANDS = {sym.INTEGER, sym.CHAR, sym.STRING, sym.PLUS, sym.MINUS, sym.LPAREN, sym.SIZEOF}
_ARITHMETIC = {*sym.ADDITIVE, *sym.MULTIPLICATIVE}

# Where a phrase stands twice, the first is for C's grammar and the second for a dialect's.
_PHRASES = (
    _Phrase(
        tr_later("a statement"),
        {*_KEYWORDS, "for"},
        {sym.IDENTIFIER, sym.STAR, sym.SEMICOLON, *_OPERANDS},
    ),
    _Phrase(
        tr_later("a statement"),
        _KEYWORDS,
        {sym.IDENTIFIER, sym.STAR, *_gained("for do switch break continue goto ++ --")},
    ),
    _Phrase(
        tr_later("a declaration"),
        {sym.VOID, sym.EOF},
        {sym.UINT64, sym.EXTERN, sym.INCLUDE, sym.SEMICOLON},
    ),
    _Phrase(tr_later("a type"), {sym.VOID, sym.TYPE_WORD}, {sym.UINT64, sym.EXTERN}),
    _Phrase(
        tr_later("an expression"),
        {sym.IDENTIFIER, sym.INTEGER},
        {sym.STAR, *_OPERANDS, *_gained("! ~ & ++ --")},
    ),
    _Phrase(
        tr_later("an operator"),
        {sym.OPERATOR},
        {*_ARITHMETIC, *sym.COMPARISONS, sym.LPAREN, sym.ASSIGN, sym.STRING},
    ),
    _Phrase(
        tr_later("an operator"), _ARITHMETIC, {sym.LPAREN, *_gained("<< >> & | ^ && || ? [ ++ --")}
    ),
    _Phrase(tr_later("a comparison"), {*sym.COMPARISONS}, set()),
)
_IN_ORDER = (*sym.SHARED, *sym.GAINED, "]", ":", *DESCRIPTIONS, sym.EOF)


def kind_name(kind: str) -> str:
    """`a name`, or the token's spelling in quotes."""
    if kind == sym.EOF:
        return tr_in("of a program", "the end of the input")
    if kind in DESCRIPTIONS:
        return tr(DESCRIPTIONS[kind])
    return quote(sym.GAINED.get(kind) or sym.C_SPELLING[kind])


def token_name(stream: Tokens, index: int) -> str:
    """A token as it is written."""
    return kind_name(sym.EOF) if stream.kinds[index] == sym.EOF else quote(stream.texts[index])


def describe(expected: Iterable[str]) -> str:
    """Some kinds of token, such as "`;` or an operator"."""
    kinds = set(expected)
    if sym.RBRACE in kinds:
        kinds.discard(sym.LBRACE)  # inside a block, another block is just one of the statements
    phrases = []
    for phrase in _PHRASES:
        if phrase.needs <= kinds:
            phrases.append(tr(phrase.text))
            kinds -= phrase.needs | phrase.covers
    names = [kind_name(kind) for kind in _IN_ORDER if kind in kinds]
    if not names and not phrases:
        names = [kind_name(kind) for kind in sorted(kinds)]
    is_closer_expected = sym.SEMICOLON in kinds or sym.RPAREN in kinds
    return one_of(names + phrases if is_closer_expected else phrases + names)
