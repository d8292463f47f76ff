"""Where a sign could still matter, in a file whose types have been changed."""

from contextlib import suppress

from cstar import operators
from cstar.c import parse
from cstar.c.file import CFile
from cstar.c.lowering.retyping.obstacles import destination
from cstar.c.lowering.retyping.signed import HELPERS
from cstar.c.semantics.signs import Signs
from cstar.c.syntax import tree
from cstar.c.syntax.macros import ExpansionError
from cstar.limits import ExpansionBudget, deep_recursion
from cstar.source import Source
from cstar.syntax.cursor import TooDeepError
from cstar.syntax.dialects import Dialect


def lines_in_doubt(source: Source, dialect: Dialect) -> list[int]:
    """The lines that order, divide or make a float of a word that comes from an input."""
    with deep_recursion, suppress(TooDeepError, ExpansionError):
        parsed = parse.read(dialect.lexer.scan(source), dialect, 0, ExpansionBudget())
        return _lines(CFile(parsed, dialect))
    return []


def _lines(file: CFile) -> list[int]:
    signs, lines = Signs(file.parsed.tree, file.names), set()
    for name, declarator in file.names.definitions.items():
        if declarator.parent is not None and not _is_helper(name):
            operations = (n for n in declarator.parent.walk() if _is_in_doubt(n, file, signs))
            lines |= {file.span(node).line for node in operations}
    return sorted(lines)


def _is_helper(name: str) -> bool:
    return name.rstrip("0123456789") in HELPERS


def _is_in_doubt(node: tree.Node, file: CFile, signs: Signs) -> bool:
    if isinstance(node, tree.Expression) and file.names.type_of(node).is_word:
        converted_to = destination(node, file.names)
        if converted_to and converted_to.kind == "float" and signs.depends_on_input(node):
            return True
    if not isinstance(node, tree.Binary | tree.Assignment):
        return False
    if node.op not in (*operators.ORDERINGS, "/", "%", ">>", "/=", "%=", ">>="):
        return False
    operands = [part for part in node.children() if isinstance(part, tree.Expression)]
    match operands[0]:
        case tree.Call(tree.Name(name)) if _is_helper(name) and node.op in operators.ORDERINGS:
            return False
    return any(file.names.type_of(one).is_word and signs.depends_on_input(one) for one in operands)
