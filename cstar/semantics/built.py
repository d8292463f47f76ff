"""What the parser guarantees and the analyzer relies on, checked in a tree that was not parsed."""

from cstar.ast import Cast, Param, Program, VarDecl, walk
from cstar.ast.traversal import height
from cstar.diagnostics.record import Diagnostic
from cstar.limits import MAX_HEIGHT
from cstar.semantics.reporter import span_without_text
from cstar.semantics.symbols import VOID, declared


def fault_of(program: Program, filename: str) -> Diagnostic | None:
    """Why a tree cannot be analyzed, if it cannot."""
    if height(program, MAX_HEIGHT + 1) > MAX_HEIGHT:
        message = f"the tree is more than {MAX_HEIGHT:,} levels deep"
        return Diagnostic.about_file(filename, "too-deep", message)
    for node in walk(program):
        if isinstance(node, VarDecl | Param | Cast) and declared(node.type) is VOID:
            span = span_without_text(node, filename)
            return Diagnostic.at(span, "invalid-ast", f"a {node.kind} cannot have the type `void`")
    return None
