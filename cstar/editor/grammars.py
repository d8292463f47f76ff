"""What the editor is told of a grammar file."""

import re
from collections.abc import Iterator

from lsprotocol.types import SymbolKind

from cstar.diagnostics.display import one_of, quote
from cstar.diagnostics.record import CStarError, Diagnostic, Span
from cstar.editor.document import Entry, View
from cstar.grammar import loading
from cstar.grammar.analysis.verdict import Verdict
from cstar.grammar.model import Grammar
from cstar.grammar.symbols import spell
from cstar.source import Source

SUFFIXES = (".grammar", ".ebnf", ".bnf", ".y", ".g4")
_MAX_BAD_LINES = 10
_HEAD = re.compile(
    r"(?<![^\r\n])[ \t\ufeff]*(?:\(\d+\)[ \t]*)?(<[^<>\r\n]+>|[^\s#%|]\S*?)\s*(?:--?>|→|:|=)"
)


class GrammarView(View):
    """A line that cannot be read gets its error, and the rest is read without it."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self.diagnostics = found = list[Diagnostic]()
        grammar = self._read(found)
        self._verdict = grammar and Verdict(grammar)
        self._heads: dict[str, tuple[int, int]] = {}
        for match in _HEAD.finditer(source.text):
            if grammar and (head := match[1].replace(" ", "_")) in grammar.alternatives:
                self._heads.setdefault(head, match.span(1))
        if self._verdict and not found:
            found += [*self._verdict.grammar.warnings, *self._conflicts(self._verdict)]

    def _read(self, errors: list[Diagnostic]) -> Grammar | None:
        text, name = self._source.text, self._source.name
        for _ in range(_MAX_BAD_LINES):
            try:
                return loading.parse(text, ebnf=loading.is_ebnf(name), filename=name)
            except CStarError as error:
                first = error.diagnostics[0]
                starts = [*self._source.line_starts, len(text)]
                start, stop = starts[first.line - 1 : first.line + 1]
                errors += [first] if text[start:stop].strip() or not errors else []
                text = text[:start] + re.sub(r"[^\r\n]", " ", text[start:stop]) + text[stop:]
        return None

    def _conflicts(self, verdict: Verdict) -> Iterator[Diagnostic]:
        terminals: dict[str, list[str]] = {}
        for head, terminal in verdict.unsettled:
            terminals.setdefault(head, []).append(quote(spell([terminal])))
        faults = {
            h: f"{quote(h)} has several rules on {one_of(t, 'and')}" for h, t in terminals.items()
        }
        for head, message in (faults or {verdict.grammar.start: str(verdict)}).items():
            if not verdict.ok:
                span = Span.of(self._source, *self._heads.get(head, (0, 0)))
                advice = "`cstar grammar check` says why, and what to do"
                yield Diagnostic.at(span, "not-ll1", message, advice, severity="warning")

    def _head_at(self, offset: int) -> str | None:
        """The longest that is written there, unless it is part of a longer word."""
        text = self._source.text
        near = text[max(offset - 80, 0) : offset + 80].replace(" ", "_")
        for head in sorted((head for head in self._heads if head in near), key=len, reverse=True):
            edge = r"(?![^\W_A-Z])" * (len(head) > 1)
            pattern = re.compile(re.escape(head).replace("_", "[_ ]") + edge)
            for match in pattern.finditer(text, max(offset - len(head), 0), offset + len(head) + 1):
                if match.start() <= offset <= match.end():
                    return head
        return None

    def _entry(self, head: str) -> Entry:
        place = self._heads[head]
        return Entry(head, "", SymbolKind.Function, place, place, self._source)

    def outline(self) -> Iterator[Entry]:
        return map(self._entry, self._heads)

    def definition(self, offset: int) -> Entry | None:
        return self._entry(head) if (head := self._head_at(offset)) else None

    def describe(self, offset: int) -> str | None:
        if not (self._verdict and (head := self._head_at(offset))):
            return None
        sets, order = self._verdict.sets, self._verdict.grammar.in_order
        first, follow = (
            spell(order(s[head])) if s[head] else "∅" for s in (sets.first, sets.follow)
        )
        null = "yes" if head in sets.nullable else "no"
        return f"NULL({head}) = {null}\nFIRST({head}) = {first}\nFOLLOW({head}) = {follow}"
