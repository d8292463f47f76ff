"""Finds English that is left in a French text, or in the code outside `tr`."""

import ast
import re

from tests.messages import ROOT, is_translation

# Words that French does not have, and that few English sentences do without.
_ENGLISH = re.compile(
    r"(?i)(?<![\w'’./-])(the|is|are|was|not|no|of|to|in|and|with|has|have|it|its|this|that|cannot"
    r"|must|may|be|by|from|at|an|than|only|here|write|add|remove|expected|found|after|before|your"
    r"|you|which|one|each|more|too|there|line|file|rule|error|warning|help|wrong|right)(?![\w/-])"
)
_CODE = re.compile(r"`[^`]*`|\[[a-z0-9-]+\]|^ *\d* \|.*", re.MULTILINE)


def english_in(text):
    """The English words of a text, outside backquotes, codes and quoted source lines."""
    return _ENGLISH.findall(_CODE.sub("", text))


def unmarked(file):
    """The strings of a Python file that read as English, and that no `tr` holds."""
    return list(_unmarked(ast.parse((ROOT / file).read_text("utf-8"))))


def _unmarked(node):
    if isinstance(node, ast.Constant) and isinstance(node.value, str):
        if " " in node.value and english_in(node.value):
            yield node.lineno, node.value
    elif not _is_for_programmers(node):
        for child in ast.iter_child_nodes(node):
            if not (is_translation(node) and isinstance(child, ast.Constant)):
                yield from _unmarked(child)


def _is_for_programmers(node):
    """Whether it is a docstring, a text of `--help`, or says that the API was misused."""
    match node:
        case ast.Expr(ast.Constant()) | ast.Assert():
            return True
        case ast.keyword("help" | "epilog"):
            return True
        case ast.Raise(ast.Call(ast.Name(name))):
            return name in ("ValueError", "TypeError", "LookupError", "AttributeError")
    return False
