"""The rare constructs that are not worth a grammar: each gets its error, and is taken out whole."""

from cstar.c.syntax import sym
from cstar.c.syntax.tokens import Token
from cstar.diagnostics.display import quote
from cstar.diagnostics.record import Diagnostic, Span
from cstar.source import Source
from cstar.syntax.dialects import Dialect

# A word that takes parentheses, and the kind that the whole is read as, if any.
_WORDS = {
    **dict.fromkeys(("__attribute__", "__attribute", "_Alignas", "_Static_assert"), ""),
    **dict.fromkeys(("__asm__", "__asm"), ""),
    **dict.fromkeys(("__typeof__", "__typeof"), sym.TYPE_NAME),
    "_Generic": sym.IDENTIFIER,
}
_WIDE_PREFIXES = ("L", "u", "U", "u8")


def remove(
    tokens: list[Token], source: Source, dialect: Dialect
) -> tuple[list[Token], list[Diagnostic]]:
    """The tokens without them, and their errors."""
    done: list[Token] = []
    errors = []
    index = 0
    while index < len(tokens):
        token, (stop, kind, what) = tokens[index], _extent(tokens, index)
        if what and not token.is_expanded:
            span, message = (
                Span.of(source, token.start, token.end),
                f"{dialect.title} has no {what}",
            )
            errors.append(Diagnostic.at(span, "no-extension", message, category="subset"))
        if not what:
            done.append(token)
        elif kind:
            done.append(Token(kind, "", token.start, tokens[stop - 1].end, True, is_expanded=True))
        index = stop
    return done, errors


def _extent(tokens: list[Token], index: int) -> tuple[int, str, str]:
    """Where the construct at a token stops, the kind to read it as, and its name if it is one."""
    token = tokens[index]
    if token.text in _WIDE_PREFIXES:
        after = tokens[index + 1]
        if after.kind in (sym.STRING, sym.CHAR) and after.start == token.end:
            return index + 2, after.kind, "wide characters"
    elif token.text in _WORDS and (stop := _after_parentheses(tokens, index + 1)):
        ends = token.text == "_Static_assert" and tokens[stop].kind == sym.SEMICOLON
        return stop + ends, _WORDS[token.text], quote(token.text)
    elif token.kind == sym.LPAREN and tokens[index + 1].kind == sym.LBRACE:
        stop = _after_parentheses(tokens, index)
        if stop and (tokens[stop - 3].kind, tokens[stop - 2].kind) == (sym.SEMICOLON, sym.RBRACE):
            return stop, sym.IDENTIFIER, "statements inside an expression"
    return index + 1, "", ""


def _after_parentheses(tokens: list[Token], opener: int) -> int | None:
    depth = 0
    for index in range(opener, min(opener + 500, len(tokens))):
        depth += (tokens[index].kind == sym.LPAREN) - (tokens[index].kind == sym.RPAREN)
        if depth <= 0:
            return index + 1 if index > opener else None
    return None
