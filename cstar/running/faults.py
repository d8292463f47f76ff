"""What stops a program, and how that is told."""

from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from cstar.ast import Call, Node
from cstar.diagnostics.display import quote
from cstar.diagnostics.record import Diagnostic, Note, Span
from cstar.language import tr
from cstar.semantics.reporter import span_in
from cstar.source import Source

# Of a long chain of calls, these many are shown at each end.
_CALLS_AT_EACH_END = 4


class Site(NamedTuple):
    """A place in the program: a node, and the text that holds it."""

    node: Node
    source: Source

    @property
    def span(self) -> Span:
        """Where a message points."""
        return span_in(self.source, self.node)


class Fault(Exception):
    """The program did something that has no meaning. A string among `notes` is advice."""

    def __init__(self, code: str, message: str, *notes: Note | str | None) -> None:
        super().__init__(message)
        self.code, self.message, self.notes = code, message, notes

    def as_diagnostic(self, site: Site, callers: Sequence[Site]) -> Diagnostic:
        """The fault at its place, with the calls that led there, from the last to the first."""
        notes = [*self.notes, *_call_notes(callers)]
        return Diagnostic.at(site.span, self.code, self.message, *notes, category="run")


def note_at(site: Site | None, message: str) -> Note | None:
    """A note that points at a site, if there is one."""
    return None if site is None else Note(message, site.span)


def _call_notes(callers: Sequence[Site]) -> list[Note]:
    """A note for each call. A recursion has one note, and a long chain loses its middle."""
    # By identity: the calls of a recursion have one Site, and comparing nodes would be slow.
    runs = [list(run) for _, run in groupby(callers, key=id)]
    if len(runs) <= 2 * _CALLS_AT_EACH_END + 1:
        return [_call_note(run) for run in runs]
    inner, outer = runs[:_CALLS_AT_EACH_END], runs[-_CALLS_AT_EACH_END:]
    middle = runs[_CALLS_AT_EACH_END:-_CALLS_AT_EACH_END]
    left_out = sum(len(run) for run in middle)  # two at least
    message = tr("{calls:,} calls are not shown, from this one on", calls=left_out)
    gap = Note(message, middle[0][0].span)
    return [*map(_call_note, inner), gap, *map(_call_note, outer)]


def _call_note(run: Sequence[Site]) -> Note:
    """The note for some calls in a row that were all made at one site."""
    site = run[0]
    assert isinstance(site.node, Call)
    name = quote(site.node.name)
    if len(run) == 1:
        return Note(tr("{name} was called here", name=name), site.span)
    message = tr("{name} was called here, {times:,} times in a row", name=name, times=len(run))
    return Note(message, site.span)
