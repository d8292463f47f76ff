"""Diagnostics for people, with the source line and a caret, and as JSON for programs."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from cstar.diagnostics.display import escape, on_lines, printable, width
from cstar.diagnostics.record import Diagnostic, Span
from cstar.source import Source

# A refusal for size takes one line: an excerpt of such input would show nothing.
_ONE_LINE = ("too-deep", "too-much-c", "number-too-long")
_WINDOW = 72
_TAB = 4
_COLOURS = {"error": "1;31", "warning": "1;35", "note": "1;36", "help": "1;32", "place": "1"}


class Style(NamedTuple):
    """What the terminal can show."""

    colour: bool = False
    encoding: str = "utf-8"

    def paint(self, text: str, role: str) -> str:
        """The text in the colour of its role."""
        return f"\x1b[{_COLOURS[role]}m{text}\x1b[0m" if self.colour else text

    def show(self, character: str) -> str:
        """One character of a source line, as it will be written."""
        return (
            printable(character) if character.encode(self.encoding, "ignore") else escape(character)
        )


def headline(diagnostic: Diagnostic, style: Style) -> str:
    """`file:line:column: error: message [code]`."""
    place = style.paint(printable(diagnostic.place) + ":", "place")
    severity = style.paint(diagnostic.severity + ":", diagnostic.severity)
    return f"{place} {severity} {printable(diagnostic.message)} [{diagnostic.code}]"


def human(
    diagnostic: Diagnostic, source: Source | None, style: Style, repeats: Sequence[Diagnostic] = ()
) -> str:
    """The headline, the excerpt, the advice, the lines of any repeats, and the second places."""
    lines = [headline(diagnostic, style)]
    if diagnostic.code in _ONE_LINE or not diagnostic.has_position:
        return lines[0]
    lines += _excerpt(diagnostic.span, source, style, diagnostic.severity)
    advice = [note.message for note in diagnostic.notes if note.span is None]
    for message in advice + [fix.message for fix in diagnostic.fixes]:
        lines.append(f"  {style.paint('help:', 'help')} {printable(message)}")
    if repeats:
        places = f"{len(repeats):,} more, on {on_lines(repeat.line for repeat in repeats)}"
        lines.append(f"  {style.paint('also:', 'note')} {places}")
    for message, span in diagnostic.notes:
        if span is not None:
            place = style.paint(f"{printable(span.file)}:{span.line}:{span.column}:", "place")
            lines.append(f"{place} {style.paint('note:', 'note')} {printable(message)}")
            lines += _excerpt(span, source, style, "note")
    return "\n".join(lines)


def _excerpt(span: Span, source: Source | None, style: Style, role: str) -> list[str]:
    """The span's first line, cut to a window around the span, and the marks under it."""
    if source is None or source.name != span.file:
        return []
    at = span.column - 1
    line_start = span.start - at
    # Only a slice of the line is copied: it may be the whole of a large file.
    left = max(0, at - _WINDOW)
    text = source.text[line_start + left : span.start + _WINDOW + 1]
    text = text.partition("\n")[0].partition("\r")[0]
    at -= left
    cells = _cells(text, style)
    first, last = 0, len(cells)
    while first < at - _WINDOW // 2 and sum(map(width, cells[first:])) > _WINDOW:
        first += 1
    while last > at + 1 and sum(map(width, cells[first:last])) > _WINDOW:
        last -= 1
    lead = "..." if left + first else ""
    shown = lead + "".join(cells[first:last]) + ("..." if last < len(cells) else "")
    indent = len(lead) + sum(map(width, cells[first:at]))
    marked = sum(map(width, cells[at : min(at + span.end - span.start, last)]))
    marks = style.paint("^" + "~" * (marked - 1), role)
    gutter = f"  {span.line}"
    return [f"{gutter} | {shown}".rstrip(" "), f"{' ' * len(gutter)} | {' ' * indent}{marks}"]


def _cells(text: str, style: Style) -> list[str]:
    cells, column = [], 0
    for character in text:
        cells.append(" " * (_TAB - column % _TAB) if character == "\t" else style.show(character))
        column += width(cells[-1])
    return cells


def as_json(diagnostic: Diagnostic) -> dict[str, Any]:
    """One member of the array that `check --format json` prints."""
    return {
        **_location(diagnostic.span),
        "severity": diagnostic.severity,
        "code": diagnostic.code,
        "message": diagnostic.message,
        "notes": [{"message": note.message, **_location(note.span)} for note in diagnostic.notes],
        "fixes": [
            {
                "message": fix.message,
                "certain": fix.certain,
                "edits": [{**_location(edit.span), "text": edit.text} for edit in fix.edits],
                "unsafe": fix.unsafe,
            }
            for fix in diagnostic.fixes
        ],
        "category": diagnostic.category,
    }


def _location(span: Span | None) -> dict[str, Any]:
    keys = ("file", "line", "column", "end_line", "end_column")
    return {key: getattr(span, key, None) for key in keys}
