"""Turns what the analysis finds into diagnostics, with the dialect's severities."""

import re
from collections.abc import Iterable

from cstar.ast import Call, Function, Node, Param, VarDecl
from cstar.diagnostics.display import quote
from cstar.diagnostics.record import Category, Diagnostic, Edit, Fix, Note, Severity, Span
from cstar.language import tr
from cstar.semantics.meanings import Meaning
from cstar.semantics.symbols import Symbol, type_in
from cstar.source import Source
from cstar.syntax.comments import COMMENT

# Each suggestion compares a name with all the others.
_MAX_SUGGESTIONS = 40
_MAX_NAME_LENGTH = 100


def span_without_text(node: Node, file: str) -> Span:
    """The span of a node whose text is not at hand: only its start has a line and a column."""
    return Span(file, node.line, node.column, node.line, node.column, node.start, node.end)


def span_in(source: Source, node: Node) -> Span:
    """The span of a node or, for a call or a declaration, that of its name."""
    if not source.text:
        return span_without_text(node, source.name)
    start, end = node.start, node.end
    if isinstance(node, Call | Function | VarDecl | Param):
        start = _start_of_name(node, source.text)
        end = start + len(node.name)
    return Span.of(source, max(start, 0), min(end, len(source.text)))


class Reporter:
    """Collects the diagnostics of the file being checked. The errors of its headers go apart."""

    def __init__(self, meaning: Meaning, main: Source) -> None:
        self.found: list[Diagnostic] = []
        self.in_headers: list[Diagnostic] = []
        self.main = main
        self.source = main  # the one being read
        self._sources = {main.name: main}
        self._warnings = meaning.warnings
        self._suggestions = 0

    def start_file(self, source: Source) -> None:
        """The nodes that come next are those of this source."""
        self.source = self._sources[source.name] = source

    @property
    def is_reading_main(self) -> bool:
        """Whether the file being read is the one being checked."""
        return self.source is self.main

    def report(
        self,
        where: Node | Span,
        code: str,
        message: str,
        *extras: Note | Fix | str | None,
        as_warning: bool = False,
        allowed_in_c: bool = False,
    ) -> None:
        """Make a diagnostic. `as_warning` makes it a warning, whatever its code."""
        severity: Severity = "warning" if as_warning or code in self._warnings else "error"
        if severity == "warning" and not self.is_reading_main:
            return
        span = self.span(where) if isinstance(where, Node) else where
        category: Category = "subset" if allowed_in_c else "meaning"
        if not self.source.text:  # there is nothing to edit, so a fix is mere advice
            extras = tuple(extra.message if isinstance(extra, Fix) else extra for extra in extras)
        found = Diagnostic.at(span, code, message, *extras, severity=severity, category=category)
        if self.is_reading_main:
            self.add(found)
        else:
            self.in_headers.append(found)

    def add(self, diagnostic: Diagnostic) -> None:
        """Keep a diagnostic."""
        self.found.append(diagnostic)

    def span(self, node: Node, source: Source | None = None) -> Span:
        """Where a message about a node points."""
        return span_in(source or self.source, node)

    def declaration(self, symbol: Symbol, message: str | None = None) -> Note | None:
        """A note that points at a symbol."""
        if symbol.node is None or symbol.file is None:
            return None
        span = self.span(symbol.node, self._sources[symbol.file])
        return Note(message or tr("it is declared here"), span)

    def suggestion(self, node: Node, name: str, known: Iterable[str]) -> Fix | None:
        """The fix to a known name that is near this one."""
        self._suggestions += 1
        if self._suggestions > _MAX_SUGGESTIONS or len(name) > _MAX_NAME_LENGTH:
            return None
        # A name with an accent has an error of its own, which says to drop the accent.
        meant = _nearest(name, filter(str.isascii, known))
        if meant is None:
            return None
        message = tr("did you mean {name}?", name=quote(meant))
        return Fix(message, (Edit(self.span(node), meant),), certain=False)


def _start_of_name(node: Call | Function | VarDecl | Param, text: str) -> int:
    """A name starts its node, ends it, or comes just after its type."""
    if isinstance(node, Call):
        return node.start
    if isinstance(node, Param) or (isinstance(node, VarDecl) and node.init is None):
        return node.end - len(node.name)
    end_of_type = type_in(node).end
    gap = re.compile(rf"(?:\s|\\|{COMMENT})*").match(text, end_of_type)
    return gap.end() if gap else end_of_type


def _nearest(name: str, known: Iterable[str]) -> str | None:
    """A name that is spelt much like this one, in any case, or else one with the same letters."""
    from difflib import get_close_matches  # which a right program does not wait for

    by_lower_case = {other.lower(): other for other in known if other != name}
    for other in get_close_matches(name.lower(), by_lower_case, n=1, cutoff=0.75):
        return by_lower_case[other]
    for other in by_lower_case:
        if len(other) == len(name) > 2 and sorted(other) == sorted(name.lower()):
            return by_lower_case[other]
    return None
