"""The rare constructs that are not worth a grammar: each gets its error, and is taken out whole.

Most are extensions of gcc. Each function below knows one form, and gives its extent.
"""

from collections.abc import Container
from typing import NamedTuple

from cstar.c.syntax import sym
from cstar.c.syntax.tokens import Token
from cstar.diagnostics.display import quote
from cstar.diagnostics.record import Diagnostic, Span
from cstar.language import tr, tr_later
from cstar.source import Source
from cstar.syntax.dialects import Dialect

_MAX_LENGTH = 500  # of a construct, in tokens

# The words that take parentheses, and the kind that the whole is read as, if any.
_WORDS = {
    **dict.fromkeys("__attribute__ __attribute __declspec _Alignas alignas _Pragma".split(), ""),
    **dict.fromkeys("_Static_assert static_assert asm __asm__ __asm".split(), ""),
    **dict.fromkeys("typeof __typeof__ __typeof _Atomic".split(), sym.TYPE_NAME),
    **dict.fromkeys("_Generic __builtin_types_compatible_p".split(), sym.IDENTIFIER),
}
_NOT_RESERVED = ("asm", "typeof", "alignas", "static_assert")  # a program may use these as names
_OF_ASM = ("volatile", "__volatile__", "__volatile", "inline", "goto")
_PREFIXES = ("__real__", "__imag__", "__real", "__imag", "__extension__")
_WIDE_PREFIXES = ("L", "u", "U", "u8")
_END_AN_OPERAND = (sym.IDENTIFIER, sym.INTEGER, sym.CHAR, sym.STRING, sym.RPAREN, "]", sym.STEP)


class _Extension(NamedTuple):
    """An extension, up to the token at `stop`. It is read as a token of `kind`, or as nothing."""

    stop: int
    kind: str = ""
    message: str = tr_later("{dialect} has no {code}")  # the code is its first token


class Removal(NamedTuple):
    """The tokens without the extensions, their errors, and the words that they held."""

    tokens: list[Token]
    errors: list[Diagnostic]
    words: set[str]


def remove(tokens: list[Token], source: Source, dialect: Dialect) -> Removal:
    """The token that follows an extension is marked, since the extension may govern it."""
    done = Removal([], [], set())
    own_names = {
        token.text
        for index, token in enumerate(tokens)
        if token.text in _NOT_RESERVED and tokens[index - 1].kind in (*sym.TYPES, sym.STAR)
    }
    index = 0
    while index < len(tokens):
        token = tokens[index]
        found = _extension_at(tokens, index, own_names) if token.text in _STARTS else None
        if found is None:
            done.tokens.append(token)
            index += 1
            continue
        if not token.is_expanded:
            span = Span.of(source, token.start, token.end)
            message = tr(found.message, dialect=tr(dialect.title), code=quote(token.text))
            done.errors.append(Diagnostic.at(span, "no-extension", message, category="subset"))
        if found.kind:
            end = tokens[max(found.stop - 1, index)].end
            stand_in = Token(found.kind, "", token.start, end, is_faulty=True, is_expanded=True)
            stand_in.follows_extension = True
            done.tokens.extend([token, stand_in] if token.kind == "?" else [stand_in])
        else:
            tokens[found.stop].follows_extension = True
        done.words.update(t.text for t in tokens[index : found.stop] if t.kind == sym.IDENTIFIER)
        index = found.stop
    return done


def _extension_at(tokens: list[Token], index: int, own_names: Container[str]) -> _Extension | None:
    text = tokens[index].text
    if text in _WORDS:
        return None if text in own_names else _word_with_parentheses(tokens, index)
    return _STARTS[text](tokens, index)


def _word_with_parentheses(tokens: list[Token], index: int) -> _Extension | None:
    """`__attribute__((unused))`, or `asm volatile ("nop")`"""
    word, opener = tokens[index].text, index + 1
    while "asm" in word and tokens[opener].text in _OF_ASM:
        opener += 1
    stop = _after_parentheses(tokens, opener)
    return _Extension(stop, _WORDS[word]) if stop else None


def _wide_literal(tokens: list[Token], index: int) -> _Extension | None:
    """`L'a'`"""
    literal = tokens[index + 1]
    if literal.kind in (sym.STRING, sym.CHAR) and literal.start == tokens[index].end:
        return _Extension(index + 2, literal.kind, tr_later("{dialect} has no wide characters"))
    return None


def _prefix(tokens: list[Token], index: int) -> _Extension | None:
    """`__real__ z`. Before a declaration, `__extension__` is read as a qualifier."""
    if tokens[index + 1].kind in sym.DECLARATION_STARTS:
        return None
    return _Extension(index + 1)


def _statement_expression(tokens: list[Token], index: int) -> _Extension | None:
    """`({ int n = f(); n * n; })`"""
    stop = _after_parentheses(tokens, index) if tokens[index + 1].kind == sym.LBRACE else None
    if stop is None or tokens[stop - 2].kind != sym.RBRACE:
        return None
    if tokens[stop - 3].kind not in (sym.SEMICOLON, sym.RBRACE):
        return None
    message = tr_later("{dialect} has no statements inside an expression")
    return _Extension(stop, sym.IDENTIFIER, message)


def _omitted_operand(tokens: list[Token], index: int) -> _Extension | None:
    """`a ?: b`"""
    if tokens[index + 1].kind == ":" and tokens[index + 1].start == tokens[index].end:
        message = tr_later("{dialect} has no `?:` without its middle operand")
        return _Extension(index + 1, sym.IDENTIFIER, message)
    return None


def _range(tokens: list[Token], index: int) -> _Extension | None:
    """The end of `case 1 ... 9:`, or of `[0 ... 9] = 1`"""
    if tokens[index - 1].kind not in _END_AN_OPERAND:
        return None
    stop = _find(tokens, index + 1, (":", "]", sym.COMMA, *sym.STATEMENT_ENDS))
    is_range = stop is not None and stop > index + 1 and tokens[stop].kind in (":", "]")
    message = tr_later("{dialect} has no ranges")
    return _Extension(stop, message=message) if stop and is_range else None


def _label_as_value(tokens: list[Token], index: int) -> _Extension | None:
    """`&&end`, if the file has such a label"""
    name = tokens[index + 1]
    if tokens[index - 1].kind in _END_AN_OPERAND or name.start != tokens[index].end:
        return None
    nearby = range(max(index - _MAX_LENGTH, 0), min(index + _MAX_LENGTH, len(tokens) - 1))
    if any(tokens[at].text == name.text and tokens[at + 1].kind == ":" for at in nearby):
        return _Extension(index + 2, sym.IDENTIFIER, tr_later("{dialect} has no labels as values"))
    return None


def _computed_goto(tokens: list[Token], index: int) -> _Extension | None:
    """`goto *p`"""
    if tokens[index + 1].kind != sym.STAR or tokens[index + 2].kind == sym.SEMICOLON:
        return None
    stop = _find(tokens, index, sym.STATEMENT_ENDS)
    return _Extension(stop, message=tr_later("{dialect} has no computed `goto`")) if stop else None


def _local_label(tokens: list[Token], index: int) -> _Extension | None:
    """`__label__ end`"""
    stop = _find(tokens, index, sym.STATEMENT_ENDS)
    return _Extension(stop) if stop else None


_STARTS = {
    **dict.fromkeys(_WORDS, _word_with_parentheses),
    **dict.fromkeys(_WIDE_PREFIXES, _wide_literal),
    **dict.fromkeys(_PREFIXES, _prefix),
    "(": _statement_expression,
    "?": _omitted_operand,
    "...": _range,
    "&&": _label_as_value,
    "goto": _computed_goto,
    "__label__": _local_label,
}


def _find(tokens: list[Token], start: int, kinds: Container[str]) -> int | None:
    indices = range(start, min(start + _MAX_LENGTH, len(tokens)))
    return next((index for index in indices if tokens[index].kind in kinds), None)


def _after_parentheses(tokens: list[Token], opener: int) -> int | None:
    depth = 0
    for index in range(opener, min(opener + _MAX_LENGTH, len(tokens))):
        depth += sym.nesting(tokens[index].kind)
        if depth <= 0:
            return index + 1 if index > opener else None
    return None
