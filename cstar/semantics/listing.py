"""The symbol table as text."""

from cstar.diagnostics.display import printable
from cstar.semantics.scopes import plain_spelling, signature
from cstar.semantics.symbols import Analysis, Symbol

_MAX_WIDTH = 40  # of a column: one long name does not widen every row


def as_text(analysis: Analysis) -> str:
    """The globals, then each function with its parameters and locals under it."""
    rows = [("name", "kind", "type", "declared at")]
    rows += [_row(symbol, "") for symbol in analysis.globals.values()]
    for function in analysis.functions.values():
        rows.append(_row(function, ""))
        rows += [_row(own, "  ") for own in (*function.parameters, *function.locals) if own.node]
    widths = [min(max(map(len, column)), _MAX_WIDTH) for column in zip(*rows, strict=True)]
    lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
    return "".join(f"{line}\n" for line in lines)


def _row(symbol: Symbol, margin: str) -> tuple[str, str, str, str]:
    node = symbol.node
    place = printable(f"{symbol.file}:{node.line}:{node.column}") if node else "built in"
    type_ = signature(symbol) if symbol.kind == "function" else plain_spelling(symbol)
    return margin + symbol.name, symbol.kind, type_, place
