"""The rare constructs that are not worth a grammar: each gets its error, and is taken out whole."""

from cstar.c.syntax import tokens as c
from cstar.c.syntax.tokens import Row
from cstar.diagnostics.display import quote
from cstar.diagnostics.record import Diagnostic, Span
from cstar.source import Source
from cstar.syntax import tokens as t
from cstar.syntax.dialects import Dialect

# A word that takes parentheses, and the kind that the whole is read as, if any.
_WORDS = {
    **dict.fromkeys(("__attribute__", "__attribute", "_Alignas", "_Static_assert"), ""),
    **dict.fromkeys(("__asm__", "__asm"), ""),
    **dict.fromkeys(("__typeof__", "__typeof"), c.TYPE_NAME),
    "_Generic": t.IDENTIFIER,
}
_WIDE_PREFIXES = ("L", "u", "U", "u8")


def remove(rows: list[Row], source: Source, dialect: Dialect) -> tuple[list[Row], list[Diagnostic]]:
    """The rows without them, and their errors."""
    done: list[Row] = []
    errors = []
    index = 0
    while index < len(rows):
        row, (stop, kind, what) = rows[index], _extent(rows, index)
        if what and not row.is_expanded:
            span, message = Span.of(source, row.start, row.end), f"{dialect.title} has no {what}"
            errors.append(Diagnostic.at(span, "no-extension", message, category="subset"))
        if not what:
            done.append(row)
        elif kind:
            done.append(Row(kind, "", row.start, rows[stop - 1].end, True, is_expanded=True))
        index = stop
    return done, errors


def _extent(rows: list[Row], index: int) -> tuple[int, str, str]:
    """Where the construct at a row stops, the kind to read it as, and its name if it is one."""
    row = rows[index]
    if row.text in _WIDE_PREFIXES:
        after = rows[index + 1]
        if after.kind in (t.STRING, t.CHAR) and after.start == row.end:
            return index + 2, after.kind, "wide characters"
    elif row.text in _WORDS and (stop := _after_parentheses(rows, index + 1)):
        ends = row.text == "_Static_assert" and rows[stop].kind == t.SEMICOLON
        return stop + ends, _WORDS[row.text], quote(row.text)
    elif row.kind == t.LPAREN and rows[index + 1].kind == t.LBRACE:
        stop = _after_parentheses(rows, index)
        if stop and (rows[stop - 3].kind, rows[stop - 2].kind) == (t.SEMICOLON, t.RBRACE):
            return stop, t.IDENTIFIER, "statements inside an expression"
    return index + 1, "", ""


def _after_parentheses(rows: list[Row], opener: int) -> int | None:
    depth = 0
    for index in range(opener, min(opener + 500, len(rows))):
        depth += (rows[index].kind == t.LPAREN) - (rows[index].kind == t.RPAREN)
        if depth <= 0:
            return index + 1 if index > opener else None
    return None
