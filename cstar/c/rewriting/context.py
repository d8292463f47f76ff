"""What every rewrite in a file needs to know, and the form in which it gives its result."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import count, groupby, pairwise
from typing import NamedTuple

from cstar.ast.literals import SPLICE
from cstar.c.file import CFile, Violation, bounds, within
from cstar.c.rewriting.page import SourceStyle
from cstar.c.semantics import constants
from cstar.c.syntax import sym, tree
from cstar.diagnostics.record import Diagnostic, Edit, SharedEdit, Span
from cstar.semantics import headers
from cstar.semantics.analyzer import Unit
from cstar.semantics.unread import Unread

_STRUCTURE = {
    *sym.STATEMENT_ENDS,
    sym.IF,
    sym.ELSE,
    sym.WHILE,
    sym.RETURN,
    sym.JUMP,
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
    """Each list of tokens is in order."""

    def __init__(
        self,
        file: CFile,
        violations: Sequence[Violation],
        errors: Sequence[Diagnostic],
        before: Sequence[Unit],
        unread: Unread,
    ) -> None:
        self.file, self.names, self.tokens = file, file.names, file.tokens
        self.page, self.unread = SourceStyle(file), unread
        self.from_headers = {node.name for unit in before for node in unit.program.declarations}
        self.advice: dict[tree.Node, str] = {}  # the code to write in the place of a node
        stream = file.parsed.stream
        self.dirty = sorted(stream.index_at(e.start) for e in errors if e.category == "subset")
        self.suspect = sorted(bounds(one.place)[0] for one in violations if one.is_suspect)
        wrong = [stream.index_at(error.start) for error in errors if error.category != "subset"]
        # A statement that holds one of these is copied as it is.
        self.opaque = sorted({*wrong, *file.patched, *file.guessed, *file.expanded})
        # One that holds one of these is not even copied.
        breaks = [
            *file.parsed.directives.lines,
            *(s.start() for s in SPLICE.finditer(self.page.text)),
        ]
        labels = (
            index
            for index, token in enumerate(self.tokens)
            if token.kind in (sym.LABEL, sym.NESTED)
        )
        self.breaks = sorted(breaks)
        self.fixed = sorted({*labels, *file.patched, *file.guessed, *self._structural_macros()})

    def _structural_macros(self) -> Iterable[int]:
        for _, run in groupby(self.file.expanded, key=lambda index: self.tokens[index].start):
            indices = list(run)
            kinds = [self.tokens[index].kind for index in indices]
            if _STRUCTURE.intersection(kinds) or kinds.count(sym.LPAREN) != kinds.count(sym.RPAREN):
                yield from indices

    @cached_property
    def has_floats(self) -> bool:
        """Whether any value of the file may be a floating-point number."""
        words = {token.text for token in self.tokens}
        in_file = words & {"float", "double", "atof", "strtod", "difftime"} or any(
            map(constants.FLOAT.fullmatch, words)
        )
        return bool(in_file) or "sqrt" in self.unread.standard or self.unread.has_unknown_header

    def may_be_macro(self, node: tree.Name) -> bool:
        """Whether a header may make this name any text at all."""
        if node in self.names.used or node.text in self.from_headers:
            return False
        is_called = getattr(node.parent, "callee", None) is node
        if node.text in self.unread.standard or node.text in self.unread.names:
            kind = self.unread.standard.get(node.text, headers.Standard("calls", "")).kind
            return kind == "calls" if is_called else node.text in self.unread.open_macros
        return self.unread.has_unknown_header and not (is_called and node.text.islower())

    @cached_property
    def open_nodes(self) -> set[tree.Node]:
        """The expressions that such a macro may cause to group otherwise than they seem to."""
        found: set[tree.Node] = set()
        if self.unread.open_macros or self.unread.has_unknown_header:
            for name in self.file.parsed.tree.walk():
                is_open = isinstance(name, tree.Name) and name.text not in self.unread.standard
                if is_open and isinstance(name, tree.Name) and self.may_be_macro(name):
                    node: tree.Node | None = name
                    while node is not None and node not in found:
                        found.add(node)
                        node = node.parent if _is_exposed(node) else None
        return found

    def is_broken(self, node: tree.Node) -> bool:
        """Whether a directive or a line splice stands inside a node."""
        return within(self.breaks, self.file.offsets(node))

    @cached_property
    def aimed_at(self) -> set[str]:
        """The labels that a `goto` may name."""
        named = (after.text for token, after in pairwise(self.tokens) if token.kind == "goto")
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
            {node.name for node in function.walk() if isinstance(node, tree.Declarator)}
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
        return name in sym.KINDS or any(name in place for place in places)

    def fresh_names(self, stem: str, own: set[str]) -> Iterable[str]:
        """`stem`, `stem2` and so on, but for the file's names and a function's `own` words."""
        numbered = (f"{stem}{'_' * stem[-1].isdigit()}{n}" if n > 1 else stem for n in count(1))
        return (name for name in numbered if name not in own and not self.is_taken(name))

    def including(self, header: str, name: str) -> list[Edit] | None:
        """The edits that declare a standard name. None if its header would clash with the file."""
        known = self.unread.standard, self.names.globals, self.from_headers
        if self.file.is_selfie or any(name in place for place in known):
            return []
        if not headers.names_of(header).keys().isdisjoint(self.names.globals):
            return None
        return [self.at_the_top(f"#include <{header}>")]

    def at_the_top(self, line: str) -> Edit:
        """Add a line after the first run of `#include`s or, if there is none, before all code."""
        page, directives = self.page, self.file.parsed.directives
        stream, first = directives.stream, 0
        while stream.kinds[first : first + 2] == [sym.INCLUDE, sym.STRING]:
            first += 2
        at, text = page.end_of_line(stream.ends[first - 1]) if first else None, page.line_end + line
        if at is None:
            # A macro such as `_GNU_SOURCE` must stay before every header.
            settings = [m.end for m in directives.macros.defined[:1] if m.start == stream.starts[0]]
            is_setting = bool(settings) and directives.macros.defined[0].name.startswith("_")
            at, text = (settings[0], text) if is_setting else (page.top(), line + page.line_end)
        return SharedEdit(Span.of(page.source, at, at), text)

    @cached_property
    def _word_type(self) -> list[Edit] | None:
        is_used = any(token.text == "uint64_t" and not token.is_made for token in self.tokens)
        return [] if is_used else self.including("stdint.h", "uint64_t")

    def completed(self, rewrite: Rewrite) -> Rewrite | None:
        """A rewrite with the `#include` that it needs, if it is the first to write `uint64_t`."""
        if self._word_type == [] or not any("uint64_t" in edit.text for edit in rewrite.edits):
            return rewrite
        if self._word_type is None:
            return None
        return rewrite._replace(edits=[*rewrite.edits, *self._word_type])


def _is_exposed(node: tree.Node) -> bool:
    """Whether no bracket, and no `=`, parts an operand from the operator that it belongs to."""
    above = node.parent
    if isinstance(above, tree.Call | tree.Index | tree.Assignment):
        return node is above.children()[0]
    return isinstance(above, tree.Expression) and not isinstance(
        above, tree.Parentheses | tree.Values
    )
