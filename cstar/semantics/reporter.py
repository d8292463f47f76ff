"""Turns what the analysis finds into diagnostics, with the dialect's severities."""

import re
from collections.abc import Iterable

from cstar.ast import Call, Function, Node, Param, VarDecl
from cstar.diagnostics.display import quote
from cstar.diagnostics.record import Category, Diagnostic, Edit, Fix, Note, Severity, Span
from cstar.semantics.rules import Rules
from cstar.semantics.symbols import Symbol, type_in
from cstar.semantics.unread import Gaps
from cstar.source import Source

# Each suggestion compares a name with all the others.
_MAX_SUGGESTIONS = 40


def span_without_text(node: Node, file: str) -> Span:
    """Of the lines and columns, only those of a node's start are known."""
    return Span(file, node.line, node.column, node.line, node.column, node.start, node.end)


class Reporter:
    """Collects the diagnostics of the file being checked. Those of its headers are dropped."""

    def __init__(self, rules: Rules, main: Source, gaps: Gaps) -> None:
        self.found: list[Diagnostic] = []
        self.source = main  # the one being read
        self.sources = {main.name: main}
        self._main = main
        self._gaps = gaps
        self._rules = rules
        self._suggestions = 0

    @property
    def is_reading_main(self) -> bool:
        """Whether the file being read is the one being checked."""
        return self.source is self._main

    def is_doubtful(self, node: Node, file: str | None = None) -> bool:
        """Whether a node, by default of the file being read, rests on a guess at a slip."""
        return (file or self.source.name) == self._main.name and self._gaps.is_doubtful(node.start)

    def report(
        self,
        where: Node | Span,
        code: str,
        message: str,
        *extras: Note | Fix | str | None,
        mild: bool = False,
        is_c: bool = False,
    ) -> None:
        """Add a diagnostic. A mild one is a warning whatever its code; `is_c` if C allows it."""
        if self.is_reading_main:
            span = self.span(where) if isinstance(where, Node) else where
            severity: Severity = "warning" if mild or code in self._rules.warnings else "error"
            category: Category = "subset" if is_c else "meaning"
            if not self._main.text:
                extras = tuple(x.message if isinstance(x, Fix) else x for x in extras)
            if not self._gaps.is_doubtful(span.start):
                self.found.append(
                    Diagnostic.at(
                        span, code, message, *extras, severity=severity, category=category
                    )
                )

    def span(self, node: Node, source: Source | None = None) -> Span:
        """That of a node or, for a call or a declaration, of its name."""
        source, start, end = source or self.source, node.start, node.end
        if not source.text:
            return span_without_text(node, source.name)
        if isinstance(node, Call):
            end = start + len(node.name)
        elif isinstance(node, Function) or (isinstance(node, VarDecl) and node.init):
            type_ = type_in(node)
            gap = re.compile(r"(?:\s|\\|/\*.*?\*/|//[^\r\n]*)*", re.DOTALL).match(
                source.text, type_.end
            )
            start = gap.end() if gap else type_.end
            end = start + len(node.name)
        elif isinstance(node, VarDecl | Param):
            start = end - len(node.name)
        return Span.of(source, max(start, 0), min(end, len(source.text)))

    def declaration(self, symbol: Symbol, message: str = "it is declared here") -> Note | None:
        """A note that points at a symbol."""
        if symbol.node is None or symbol.file is None:
            return None
        return Note(message, self.span(symbol.node, self.sources[symbol.file]))

    def suggestion(self, node: Node, name: str, known: Iterable[str]) -> Fix | None:
        """The fix to a known name that is near this one."""
        self._suggestions += 1
        if self._suggestions > _MAX_SUGGESTIONS or len(name) > 100:
            return None
        from difflib import get_close_matches

        by_case = {other.lower(): other for other in known if other != name}
        anagrams = (
            other
            for other in by_case
            if len(other) == len(name) > 2 and sorted(other) == sorted(name)
        )
        near = get_close_matches(name.lower(), by_case, 1, 0.75) or list(anagrams)
        if not near:
            return None
        meant = by_case[near[0]]
        return Fix(f"did you mean {quote(meant)}?", (Edit(self.span(node), meant),), False)
