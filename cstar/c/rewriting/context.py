"""What every rewrite in a file needs to know, and the form in which it gives its result."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import count, groupby, pairwise
from typing import NamedTuple

from cstar.ast.literals import SPLICE
from cstar.c.file import Departure, Study, bounds, within
from cstar.c.rewriting.page import Page
from cstar.c.semantics import constants as values
from cstar.c.syntax import tokens as c
from cstar.c.syntax import tree as w
from cstar.diagnostics.record import Diagnostic, Edit, SharedEdit, Span
from cstar.semantics import headers
from cstar.semantics.analyzer import Unit
from cstar.semantics.unread import Unread
from cstar.syntax import tokens as t

_STRUCTURE = {
    *c.STATEMENT_ENDS,
    t.IF,
    t.ELSE,
    t.WHILE,
    t.RETURN,
    c.JUMP,
    "for",
    "do",
    "switch",
    "case",
}


class Rewrite(NamedTuple):
    """Edits that mend the errors that start between two offsets, or those of one code there."""

    start: int
    end: int
    edits: Sequence[Edit]
    is_certain: bool = True
    code: str | None = None
    message: str | None = None


class Context:
    """Each list of rows is in order."""

    def __init__(
        self,
        study: Study,
        departures: Sequence[Departure],
        errors: Sequence[Diagnostic],
        before: Sequence[Unit],
        unread: Unread,
    ) -> None:
        self.study, self.names, self.rows = study, study.names, study.rows
        self.page, self.unread = Page(study), unread
        self.from_headers = {node.name for unit in before for node in unit.program.declarations}
        self.advice: dict[w.Node, str] = {}  # the code to write in the place of a node
        tokens = study.wide.tokens
        self.dirty = sorted(tokens.index_at(e.start) for e in errors if e.category == "subset")
        self.suspect = sorted(bounds(one.place)[0] for one in departures if one.is_suspect)
        wrong = [tokens.index_at(error.start) for error in errors if error.category != "subset"]
        # A statement that holds one of these is copied as it is.
        self.opaque = sorted({*wrong, *study.patched, *study.guessed, *study.expanded})
        # One that holds one of these is not even copied.
        breaks = [
            *study.wide.directives.lines,
            *(s.start() for s in SPLICE.finditer(self.page.text)),
        ]
        labels = (index for index, row in enumerate(self.rows) if row.kind in (c.LABEL, c.NESTED))
        self.breaks = sorted(breaks)
        self.fixed = sorted({*labels, *study.patched, *study.guessed, *self._structural_macros()})

    def _structural_macros(self) -> Iterable[int]:
        for _, run in groupby(self.study.expanded, key=lambda index: self.rows[index].start):
            indices = list(run)
            kinds = [self.rows[index].kind for index in indices]
            if _STRUCTURE.intersection(kinds) or kinds.count(t.LPAREN) != kinds.count(t.RPAREN):
                yield from indices

    @cached_property
    def has_floats(self) -> bool:
        """Whether any value of the file may be a floating-point number."""
        words = {row.text for row in self.rows}
        in_file = words & {"float", "double", "atof", "strtod", "difftime"} or any(
            map(values.FLOAT.fullmatch, words)
        )
        return bool(in_file) or "sqrt" in self.unread.standard or self.unread.has_unknown_header

    def may_be_macro(self, node: w.Name) -> bool:
        """Whether a header may make this name any text at all."""
        if node in self.names.used or node.text in self.from_headers:
            return False
        is_called = getattr(node.parent, "callee", None) is node
        if node.text in self.unread.standard or node.text in self.unread.names:
            kind = self.unread.standard.get(node.text, headers.Standard("calls", "")).kind
            return kind == "calls" if is_called else node.text in self.unread.open_macros
        return self.unread.has_unknown_header and not (is_called and node.text.islower())

    @cached_property
    def open_nodes(self) -> set[w.Node]:
        """The expressions that such a macro may cause to group otherwise than they seem to."""
        found: set[w.Node] = set()
        if self.unread.open_macros or self.unread.has_unknown_header:
            for name in self.study.wide.tree.walk():
                is_open = isinstance(name, w.Name) and name.text not in self.unread.standard
                if is_open and isinstance(name, w.Name) and self.may_be_macro(name):
                    node: w.Node | None = name
                    while node is not None and node not in found:
                        found.add(node)
                        node = node.parent if _is_exposed(node) else None
        return found

    def is_broken(self, node: w.Node) -> bool:
        """Whether a directive or a line splice stands inside a node."""
        return within(self.breaks, self.study.offsets(node))

    @cached_property
    def aimed_at(self) -> set[str]:
        """The labels that a `goto` may name."""
        named = (after.text for row, after in pairwise(self.rows) if row.kind == "goto")
        return {*named, *self.unread.mentioned}

    @cached_property
    def main_is_called(self) -> bool:
        """Whether `main` may run more than once."""
        return any(use.text == "main" for use in self.names.used)

    @cached_property
    def locals_of_main(self) -> set[str]:
        """The names that `main` declares."""
        function = self.names.globals["main"].declarator.parent
        return (
            {node.name for node in function.walk() if isinstance(node, w.Declarator)}
            if function
            else set()
        )

    def is_taken(self, name: str) -> bool:
        """Whether a name means anything outside the functions."""
        unread = self.unread
        places = (
            self.names.globals,
            self.from_headers,
            unread.standard,
            unread.names,
            unread.mentioned,
        )
        return name in c.KINDS or any(name in place for place in places)

    def fresh_names(self, stem: str, own: set[str]) -> Iterable[str]:
        """`stem`, `stem2` and so on, but for the file's names and a function's `own` words."""
        numbered = (f"{stem}{'_' * stem[-1].isdigit()}{n}" if n > 1 else stem for n in count(1))
        return (name for name in numbered if name not in own and not self.is_taken(name))

    def including(self, header: str, name: str) -> list[Edit] | None:
        """The edits that declare a standard name. None if its header would clash with the file."""
        known = self.unread.standard, self.names.globals, self.from_headers
        if self.study.is_selfie or any(name in place for place in known):
            return []
        if not headers.names_of(header).keys().isdisjoint(self.names.globals):
            return None
        return [self.at_the_top(f"#include <{header}>")]

    def at_the_top(self, line: str) -> Edit:
        """Add a line after the first run of `#include`s or, if there is none, before all code."""
        page, directives = self.page, self.study.wide.directives
        tokens, first = directives.tokens, 0
        while tokens.kinds[first : first + 2] == [t.INCLUDE, t.STRING]:
            first += 2
        at, text = page.end_of_line(tokens.ends[first - 1]) if first else None, page.line_end + line
        if at is None:
            # A macro such as `_GNU_SOURCE` must stay before every header.
            settings = [m.end for m in directives.macros.defined[:1] if m.start == tokens.starts[0]]
            is_setting = bool(settings) and directives.macros.defined[0].name.startswith("_")
            at, text = (settings[0], text) if is_setting else (page.top(), line + page.line_end)
        return SharedEdit(Span.of(page.source, at, at), text)

    @cached_property
    def _word_type(self) -> list[Edit] | None:
        is_used = any(row.text == "uint64_t" and not row.is_made for row in self.rows)
        return [] if is_used else self.including("stdint.h", "uint64_t")

    def completed(self, rewrite: Rewrite) -> Rewrite | None:
        """A rewrite with the `#include` that it needs, if it is the first to write `uint64_t`."""
        if self._word_type == [] or not any("uint64_t" in edit.text for edit in rewrite.edits):
            return rewrite
        if self._word_type is None:
            return None
        return rewrite._replace(edits=[*rewrite.edits, *self._word_type])


def _is_exposed(node: w.Node) -> bool:
    """Whether no bracket, and no `=`, parts an operand from the operator that it belongs to."""
    above = node.parent
    if isinstance(above, w.Call | w.Index | w.Assignment):
        return node is above.children()[0]
    return isinstance(above, w.Expression) and not isinstance(above, w.Parentheses | w.Values)
