"""The symbol table as text."""

from cstar.diagnostics.display import printable
from cstar.semantics.scopes import signature
from cstar.semantics.symbols import Analysis, Symbol


def as_text(analysis: Analysis) -> str:
    """The globals, then each function with its parameters and locals under it."""
    rows = [("name", "kind", "type", "declared at")]
    rows += [_row(symbol, "") for symbol in analysis.globals.values()]
    for function in analysis.functions.values():
        rows.append(_row(function, ""))
        rows += [_row(own, "  ") for own in (*function.parameters, *function.locals) if own.node]
    widths = [min(max(map(len, column)), 40) for column in zip(*rows, strict=True)]
    return "".join("  ".join(map(str.ljust, row, widths)).rstrip() + "\n" for row in rows)


def _row(symbol: Symbol, margin: str) -> tuple[str, str, str, str]:
    node = symbol.node
    place = printable(f"{symbol.file}:{node.line}:{node.column}") if node else "built in"
    type_ = signature(symbol) if symbol.kind == "function" else symbol.type.value
    return margin + symbol.name, symbol.kind, type_, place
