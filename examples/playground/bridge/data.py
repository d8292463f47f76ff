"""Places and diagnostics, in the form that the page takes."""

from collections.abc import Sequence
from itertools import accumulate
from typing import Any, Protocol

import cstar
from cstar.language import tr

Data = dict[str, Any]


class Refusal(Exception):
    """The page will not do what is asked. The message says why."""


class Located(Protocol):
    """A token, a node or a diagnostic."""

    @property
    def start(self) -> int: ...

    @property
    def end(self) -> int: ...


class Document:
    """The text in the page's editor, under the name that cstar knows it by."""

    def __init__(self, text: str, name: str) -> None:
        self.text, self.name = text, name
        # JavaScript counts two units for a character such as an emoji.
        self._units: Sequence[int] = range(len(text) + 1)
        if not text.isascii():
            sizes = (2 if ord(character) > 0xFFFF else 1 for character in text)
            self._units = [0, *accumulate(sizes)]

    def span(self, thing: Located) -> Data:
        """Where something is, in JavaScript's offsets."""
        return {"from": self._units[thing.start], "to": self._units[thing.end]}

    def problem(self, found: cstar.Diagnostic) -> Data:
        """A diagnostic. One in a header is shown at its first note in this text, if it has one."""
        places: list[Located] = [found] if found.file == self.name else []
        notes = []
        for message, span in found.notes:
            if span is None:
                notes.append(message)
            elif span.file == self.name:
                notes.append(tr("{note} (line {line})", note=message, line=span.line))
                places.append(span)
            else:
                notes.append(f"{message} ({_place_in(span.file, span.line)})")
        is_own = found.file == self.name
        line = tr("Line {line}", line=found.line)
        return {
            **(self.span(places[0]) if places else {"from": 0, "to": 0}),
            "place": line if is_own else _place_in(found.file, found.line),
            "severity": found.severity,
            "code": found.code,
            "message": found.message,
            "notes": notes,
            "fixes": self._fixes(found) if is_own else [],
        }

    def _fixes(self, found: cstar.Diagnostic) -> list[Data]:
        fixes = []
        for fix in found.fixes:
            changes = [{**self.span(edit.span), "insert": edit.text} for edit in fix.edits]
            fixes.append({"title": fix.title, "changes": changes})
        return fixes


def _place_in(file: str, line: int) -> str:
    return tr("{file}, line {line}", file=file, line=line)
