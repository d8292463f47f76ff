"""Directives, and the fixes that do the preprocessor's work."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING

from cstar.c.file import CFile, within
from cstar.c.lowering.rewrite import Rewrite
from cstar.c.rules.rule import (
    Problem,
    Violation,
    rule,
    token_fix,
)
from cstar.c.syntax import sym, tree
from cstar.c.syntax.comments import comments_in, without_comments
from cstar.c.syntax.macros import Macro
from cstar.diagnostics.record import Diagnostic, Edit, Span, Stage
from cstar.language import tr
from cstar.semantics import headers

if TYPE_CHECKING:
    from cstar.c.lowering.fixer import Fixer

_OF_A_CONSTANT = {
    *(sym.INTEGER, sym.CHAR, sym.STRING, sym.IDENTIFIER, sym.UINT64, sym.LPAREN, sym.RPAREN),
    *sym.ADDITIVE,
    *sym.MULTIPLICATIVE,
}
_ALSO_OF_A_CONSTANT = ("<<", ">>", "~", "&", "|", "^", "sizeof", "int", "long", "unsigned")


def _move_to_the_top(fixer: Fixer, violation: Violation) -> Rewrite | None:
    """That is certain only if no macro can steer the header, and it cannot name what is above."""
    directives, span = fixer.file.parsed.directives, violation.problem.place
    assert isinstance(span, Span)
    stream = directives.stream
    at = stream.index_at(span.start) + 1
    if stream.kinds[at] != sym.STRING:
        return None
    name, has_only_includes = stream.texts[at], len(directives.includes) == len(directives.lines)
    moved = fixer.style.line_at_the_top(f"#include {name}")
    edits = [moved, fixer.style.removal(span.start, stream.ends[at])]
    return Rewrite(edits, is_certain=has_only_includes and headers.is_standard(name[1:-1]))


@rule("late-include", on=tree.File, fix=_move_to_the_top)
def late_include(file: CFile, node: tree.File) -> Iterator[Problem]:
    """An `#include` after a declaration"""
    stream = file.parsed.directives.stream
    for include in file.parsed.directives.includes:
        at = stream.index_at(include.start)
        if include.start > file.first_declaration and stream.kinds[at] == sym.INCLUDE:
            message = tr("`#include` must come before every declaration")
            yield Problem(stream.span(at), message, tr("move it to the top of the file"))


@token_fix("no-directive", stage=Stage.DIRECTIVES)
def obey(fixer: Fixer, error: Diagnostic) -> Rewrite | None:
    """A directive goes, once the text says what it did."""
    directives = fixer.file.parsed.directives
    stream = directives.stream
    if macro := directives.macros.defined_at(error.start):
        return _write_out(fixer, macro)
    if stretches := directives.conditionals.get(stream.index_at(error.start)):
        edits = [_remove(fixer, stream.starts[a], stream.ends[b]) for a, b in stretches]
        return Rewrite(edits, is_certain=False)
    text = fixer.style.text[error.start : error.end]
    if re.match(
        r"#\s*(warning|pragma\s+(once|GCC\s+(diagnostic|optimize|target)|warning))\b", text
    ):
        return Rewrite([_remove(fixer, error.start, error.end)], is_certain=False)
    return None


def _remove(fixer: Fixer, start: int, end: int, *, label: str = "") -> Edit:
    """Remove some lines, but for their comments, which a label may introduce."""
    style = fixer.style
    if comments := comments_in(style.text[start:end]):
        return style.edit(start, end, label + style.line_end.join(comments))
    return style.removal(start, end)


def _write_out(fixer: Fixer, macro: Macro) -> Rewrite | None:
    """`#define N 10` goes, and each `N` becomes `10 /* N */`: which is just what C does."""
    if not _is_constant(macro) or _is_seen_elsewhere(fixer, macro):
        return None
    stream = fixer.file.parsed.directives.stream
    text = " ".join(re.sub(r"\\[ \t]*[\r\n]+", " ", without_comments(macro.text)).splitlines())
    text = text.strip()
    if re.fullmatch(r"\(\w+\)", text):
        text = text[1:-1]
    label = f"/* {macro.name} */"
    edits = [_remove(fixer, macro.start, macro.end, label=f"{label} ")]
    for index in fixer.file.parsed.directives.uses[macro.name]:
        if stream.starts[index] > macro.start:
            use = fixer.file.token_at(stream.starts[index])
            if fixer.pins.follows_foreign_macro(use) or within(fixer.file.guessed, use):
                return None
            edits.append(
                fixer.style.edit(stream.starts[index], stream.ends[index], f"{text} {label}")
            )
    return Rewrite(edits)


def _is_constant(macro: Macro) -> bool:
    """Whether it has no parameter, and holds only operands, arithmetic and words of a type."""
    for kind, text in macro.body:
        if kind not in _OF_A_CONSTANT and text not in _ALSO_OF_A_CONSTANT and not text[0].isdigit():
            return False
    return macro.parameters is None and bool(macro.body) and not macro.is_mended


def _is_seen_elsewhere(fixer: Fixer, macro: Macro) -> bool:
    """Whether another directive, a header or a file that includes this one may look at a macro."""
    directives, included = fixer.file.parsed.directives, fixer.included
    if directives.mentions[macro.name] > 1 or macro.name in directives.unseen:
        return True
    if macro.name in included.used_unseen or macro.name in included.macros:
        return True
    if directives.macros.can_quote or fixer.file.source.name.endswith(".h"):
        return True
    later = [include.path for include in directives.includes if include.start > macro.start]
    is_setting = macro.name.startswith("_") or macro.name == "NDEBUG"
    return (bool(later) and is_setting) or not all(map(headers.is_standard, later))
