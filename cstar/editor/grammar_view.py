"""What the editor is told of a grammar file."""

import re
from collections.abc import Iterator

from lsprotocol.types import SymbolKind

from cstar.diagnostics.display import all_of, quote
from cstar.diagnostics.record import CStarError, Diagnostic, Span
from cstar.editor.view import Declaration, View
from cstar.grammar import loading
from cstar.grammar.analysis.verdict import Verdict
from cstar.grammar.model import Grammar
from cstar.grammar.symbols import spell
from cstar.language import tr, tr_in
from cstar.source import Source

_MAX_BAD_LINES = 10
_MAX_NAME_LENGTH = 80  # a longer non-terminal may not be found under the cursor
# The start of a rule: perhaps a number in brackets, then its head, then an arrow.
_HEAD = re.compile(
    r"(?<![^\r\n])[ \t\ufeff]*(?:\(\d+\)[ \t]*)?(<[^<>\r\n]+>|[^\s#%|]\S*?)\s*(?:--?>|→|:|=)"
)


class GrammarView(View):
    """A grammar file. A faulty line gets its error, and the rest is read without it."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._verdict: Verdict | None = None
        self._head_spans: dict[str, tuple[int, int]] = {}  # where each is first defined
        grammar, errors = _read_leniently(source)
        self.diagnostics = errors
        if grammar is None:
            return
        self._verdict = Verdict(grammar)
        for match in _HEAD.finditer(source.text):
            head = match[1].replace(" ", "_")
            if head in grammar.alternatives:
                self._head_spans.setdefault(head, match.span(1))
        if not errors:
            self.diagnostics = [*grammar.warnings, *self._conflicts(self._verdict)]

    def outline(self) -> Iterator[Declaration]:
        return map(self._declaration, self._head_spans)

    def definition(self, offset: int) -> Declaration | None:
        head = self._head_at(offset)
        return self._declaration(head) if head else None

    def describe(self, offset: int) -> str | None:
        head = self._head_at(offset)
        if head is None or self._verdict is None:
            return None
        sets, grammar = self._verdict.sets, self._verdict.grammar
        null = tr_in("NULL", "yes") if head in sets.nullable else tr_in("NULL", "no")
        lines = [f"NULL({head}) = {null}"]
        for name, members in ("FIRST", sets.first[head]), ("FOLLOW", sets.follow[head]):
            shown = spell(grammar.in_order(members)) if members else "∅"
            lines.append(f"{name}({head}) = {shown}")
        return "\n".join(lines)

    def _conflicts(self, verdict: Verdict) -> Iterator[Diagnostic]:
        """A warning on each non-terminal that keeps the grammar from being LL(1)."""
        if verdict.ok:
            return
        terminals: dict[str, list[str]] = {}
        for head, terminal in verdict.unsettled:
            terminals.setdefault(head, []).append(quote(spell([terminal])))
        for head, quoted in terminals.items():
            message = tr(
                "{head} has several rules on {terminals}",
                head=quote(head),
                terminals=all_of(quoted),
            )
            yield self._not_ll1(_written_head(head, verdict.grammar), message)
        if not terminals:
            yield self._not_ll1(verdict.grammar.start, str(verdict))

    def _not_ll1(self, head: str, message: str) -> Diagnostic:
        span = Span.of(self._source, *self._head_spans.get(head, (0, 0)))
        advice = tr("`cstar grammar check` says why, and what to do")
        return Diagnostic.at(span, "not-ll1", message, advice, severity="warning")

    def _head_at(self, offset: int) -> str | None:
        """The longest non-terminal that is written at an offset."""
        text = self._source.text
        near = text[max(offset - _MAX_NAME_LENGTH, 0) : offset + _MAX_NAME_LENGTH].replace(" ", "_")
        candidates = [head for head in self._head_spans if head in near]
        for head in sorted(candidates, key=len, reverse=True):
            start, end = max(offset - len(head), 0), offset + len(head) + 1
            for match in _pattern_of(head).finditer(text, start, end):
                if match.start() <= offset <= match.end():
                    return head
        return None

    def _declaration(self, head: str) -> Declaration:
        span = self._head_spans[head]
        return Declaration(
            head, "", SymbolKind.Function, name_span=span, span=span, source=self._source
        )


def _written_head(head: str, grammar: Grammar) -> str:
    """A non-terminal or, if it stands for an EBNF operator, the one whose rule has the operator."""
    seen = set()
    while head in grammar.unfolded and head not in seen:
        seen.add(head)
        users = (rule.head for rule in grammar.rules if head in rule.body and rule.head != head)
        head = next(users, head)
    return head


def _read_leniently(source: Source) -> tuple[Grammar | None, list[Diagnostic]]:
    """The grammar and its errors. After each error, it is read again with that line blank."""
    text, name = source.text, source.name
    line_starts = [*source.line_starts, len(text)]
    errors: list[Diagnostic] = []
    for _ in range(_MAX_BAD_LINES):
        try:
            return loading.parse(text, ebnf=loading.is_ebnf(name), filename=name), errors
        except CStarError as failure:
            error = failure.diagnostics[0]
        start, end = line_starts[error.line - 1], line_starts[error.line]
        line = text[start:end]
        if line.strip() or not errors:  # a later error on a blank line comes from our blanking
            errors.append(error)
        text = text[:start] + re.sub(r"[^\r\n]", " ", line) + text[end:]
    return None, errors


def _pattern_of(head: str) -> re.Pattern[str]:
    """How a non-terminal may be written: a space may stand for `_`."""
    pattern = re.escape(head).replace("_", "[_ ]")
    # A single letter may touch its neighbours, as in `aAb`. A longer name is only the start of
    # another word if a small letter or a digit follows it.
    if len(head) > 1:
        pattern += r"(?![^\W_A-Z])"
    return re.compile(pattern)
