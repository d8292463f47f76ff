"""Finds English that is left in a French text, or in the code outside `tr`."""

import ast
import re

from tests.messages import ROOT, is_translation

# Words that French does not have, and that few English sentences do without.
_ENGLISH = re.compile(
    r"(?i)(?<![\w'’./-])(the|is|are|was|not|no|of|to|in|and|with|has|have|it|its|this|that|cannot"
    r"|must|may|be|by|from|at|an|than|only|here|write|add|remove|expected|found|after|before|your"
    r"|you|which|one|each|more|too|there|line|file|rule|error|warning|help|wrong|right|unknown"
    r"|invalid|missing|use|looks|needs|never|any|takes|does|should|already|nothing|as)(?![\w/-])"
)
_CODE = re.compile(r"`[^`]*`|\[[a-z0-9-]+\]|^ *\d* \|.*", re.MULTILINE)
# Strings that read as English and must stay so: fixed values of JSON and CSV, titles that the
# reader of sheets knows, and code.
_FIXED = {
    *("not read", "not done", " right", "accepts an invalid program", "has another tree"),
    *("The rules", "The rules of the grammar"),
    *("if not", '"line": ', "tuple[str, _Trie] | Rule", "run echo.c -- one two < input.txt"),
}
# Their sentences are for a programmer who misuses the API.
_FILES_OF_THE_API = ("cstar/ast/base.py", "cstar/ast/visitors.py", "cstar/semantics/symbols.py")


def english_in(text):
    """The English words of a text, outside backquotes, codes and quoted source lines."""
    return _ENGLISH.findall(_CODE.sub("", text))


def unmarked(file):
    """The strings of a Python file that read as English, and that no `tr` holds."""
    if file in _FILES_OF_THE_API:
        return []
    return list(_unmarked(ast.parse((ROOT / file).read_text("utf-8"))))


def _unmarked(node):
    if isinstance(node, ast.Constant) and isinstance(node.value, str):
        text = node.value
        is_program = text.count("\n") > 1
        if " " in text and english_in(text) and not is_program and text not in _FIXED:
            yield node.lineno, text
    elif not _is_for_programmers(node):
        for child in ast.iter_child_nodes(node):
            if not (is_translation(node) and isinstance(child, ast.Constant)):
                yield from _unmarked(child)


def _is_for_programmers(node):
    """Whether it is a docstring, `--help`, a list of words, a pattern, or about a misused API."""
    match node:
        case ast.Expr(ast.Constant()) | ast.Assert():
            return True
        case ast.Attribute(ast.Constant(), "split") | ast.Call(ast.Attribute(ast.Name("re"))):
            return True
        case ast.keyword("help" | "epilog"):
            return True
        case ast.Raise(ast.Call(ast.Name(name))):
            return name in ("ValueError", "TypeError", "LookupError", "AttributeError")
    return False
