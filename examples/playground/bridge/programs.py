"""The Program view: a program's problems, its tree, its tokens, its dump and its symbols."""

import cstar
from cstar import ast
from cstar.language import tr_in

from .data import Data, Document

FILE = "program.c"
_SHOWN_FIELDS = ("op", "name", "text", "path")  # a node has one of these at most


def document(state: Data) -> Document:
    """The program's text."""
    return Document(state["program"], FILE)


def checked(state: Data) -> cstar.Result:
    """The result of `cstar check` on the program."""
    return cstar.check(state["program"], dialect=state["dialect"], filename=FILE)


def first_syntax_error(state: Data) -> cstar.Diagnostic | None:
    """Why the parser refuses the program, if it does."""
    try:
        cstar.parse(state["program"], dialect=state["dialect"], filename=FILE)
    except cstar.CStarError as error:
        return error.diagnostics[0]
    return None


def problems(state: Data) -> list[Data]:
    """The errors and the warnings."""
    source = document(state)
    return [source.problem(found) for found in checked(state).diagnostics]


def _row(label: str, detail: str, span: Data, depth: int = 0) -> Data:
    return {"label": label, "detail": detail, "depth": depth, **span}


def tree(state: Data) -> Data:
    """The nodes in prefix order. After an error, they are those of the declarations that parsed."""
    source, result = document(state), checked(state)
    nodes = []
    pending: list[tuple[ast.Node, int]] = [(result.program, 0)]
    while pending:
        node, depth = pending.pop()
        detail = "".join(getattr(node, field, "") for field in _SHOWN_FIELDS)
        stars = "*" * getattr(node, "pointers", 0)
        nodes.append(_row(node.kind, detail + stars, source.span(node), depth))
        pending += [(child, depth + 1) for child in reversed(ast.children(node))]
    return {"nodes": nodes, "isWhole": result.ok or first_syntax_error(state) is None}


def tokens(state: Data) -> list[Data]:
    """A row for each token."""
    source = document(state)
    found = cstar.tokenize(source.text, dialect=state["dialect"], filename=FILE)
    return [_row(token.kind, token.text, source.span(token)) for token in found]


def dump(state: Data) -> str:
    """What `cstar ast` prints."""
    program = cstar.parse(state["program"], dialect=state["dialect"], filename=FILE)
    return cstar.to_json(program, indent=True)


def symbols(state: Data) -> list[Data]:
    """A row for each global and each function, with its variables below it."""
    source, analysis = document(state), checked(state).analysis
    kinds = {
        "function": tr_in("playground", "function"),
        "global": tr_in("playground", "global"),
        "parameter": tr_in("playground", "parameter"),
        "local": tr_in("playground", "local"),
    }
    rows = []
    for top in analysis.symbols if analysis else ():
        if top.kind in ("function", "global") and top.file == FILE:
            for one in (top, *top.parameters, *top.locals):
                span = source.span(one.node) if one.node else {}
                depth = 0 if one is top else 1
                rows.append(_row(one.name, f"{kinds[one.kind]}, {one.type}", span, depth))
    return rows
