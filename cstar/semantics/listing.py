"""The symbol table as text."""

from cstar.diagnostics.display import printable
from cstar.language import tr_in
from cstar.semantics.scopes import plain_spelling, signature
from cstar.semantics.symbols import Analysis, Symbol

_MAX_WIDTH = 40  # of a column: one long name does not widen every row


def as_text(analysis: Analysis) -> str:
    """The globals, then each function with its parameters and locals under it."""
    rows = [
        (
            tr_in("symbol", "name"),
            tr_in("symbol", "kind"),
            tr_in("symbol", "type"),
            tr_in("symbol", "declared at"),
        )
    ]
    rows += [_row(symbol, "") for symbol in analysis.globals.values()]
    for function in analysis.functions.values():
        rows.append(_row(function, ""))
        rows += [_row(own, "  ") for own in (*function.parameters, *function.locals) if own.node]
    widths = [min(max(map(len, column)), _MAX_WIDTH) for column in zip(*rows, strict=True)]
    lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
    return "".join(f"{line}\n" for line in lines)


def _row(symbol: Symbol, margin: str) -> tuple[str, str, str, str]:
    node = symbol.node
    place = f"{symbol.file}:{node.line}:{node.column}" if node else tr_in("symbol", "built in")
    type_ = signature(symbol) if symbol.kind == "function" else plain_spelling(symbol)
    return margin + symbol.name, _kind(symbol), type_, printable(place)


def _kind(symbol: Symbol) -> str:
    match symbol.kind:
        case "function":
            return tr_in("symbol", "function")
        case "global":
            return tr_in("symbol", "global")
        case "parameter":
            return tr_in("symbol", "parameter")
        case "local":
            return tr_in("symbol", "local")
