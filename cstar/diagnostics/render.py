"""Diagnostics for people, with the source line and a caret, and as JSON for programs."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from cstar.diagnostics.display import escape, on_lines, printable, width
from cstar.diagnostics.record import Diagnostic, Span
from cstar.language import tr, tr_plural
from cstar.source import Source

# A refusal for size takes one line: an excerpt of such input would show nothing.
_ONE_LINE = ("too-deep", "too-much-c", "number-too-long")
_WINDOW = 72  # the most terminal cells that are shown of a source line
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
        can_encode = character.encode(self.encoding, "ignore") != b""
        return printable(character) if can_encode else escape(character)


def headline(diagnostic: Diagnostic, style: Style) -> str:
    """A diagnostic on one line: `file:line:column: error: message [code]`."""
    place = style.paint(printable(diagnostic.place) + ":", "place")
    severity = style.paint(diagnostic.label, diagnostic.severity)
    return f"{place} {severity} {printable(diagnostic.message)} [{diagnostic.code}]"


def human(
    diagnostic: Diagnostic,
    source: Source | None,
    style: Style,
    repeats: Sequence[Diagnostic] = (),
    *,
    others: Iterable[Source] = (),
) -> str:
    """A diagnostic in full: its headline, source line, advice, repeats and notes.

    Lines are quoted from the source, and from the `others` if it points into those.
    """
    sources = {one.name: one for one in (*others, source) if one is not None}
    lines = [headline(diagnostic, style)]
    if diagnostic.code in _ONE_LINE or not diagnostic.has_position:
        return lines[0]
    lines += _excerpt(diagnostic.span, sources.get(diagnostic.file), style, diagnostic.severity)
    advice = [note.message for note in diagnostic.notes if note.span is None]
    for message in advice + [fix.message for fix in diagnostic.fixes]:
        label = style.paint(tr("help:"), "help")
        lines.append(f"  {label} {printable(message)}")
    if repeats:
        label = style.paint(tr("also:"), "note")
        lines.append(f"  {label} {_places_of(repeats)}")
    for message, span in diagnostic.notes:
        if span is not None:
            place = style.paint(f"{printable(span.file)}:{span.line}:{span.column}:", "place")
            label = style.paint(tr("note:"), "note")
            lines.append(f"{place} {label} {printable(message)}")
            lines += _excerpt(span, sources.get(span.file), style, "note")
    return "\n".join(lines)


def _places_of(repeats: Sequence[Diagnostic]) -> str:
    lines = on_lines(repeat.line for repeat in repeats)
    return tr_plural("{n:,} more, on {lines}", "{n:,} more, on {lines}", len(repeats), lines=lines)


def _excerpt(span: Span, source: Source | None, style: Style, role: str) -> list[str]:
    """The span's first line, cut to a window around the span, and the marks under it."""
    if source is None:
        return []
    # Only a slice of the line is copied: it may be the whole of a large file.
    skipped = max(0, span.column - 1 - _WINDOW)
    caret = span.column - 1 - skipped
    text = source.text[span.start - caret : span.start + _WINDOW + 1]
    glyphs = _glyphs(text.partition("\n")[0].partition("\r")[0], style)
    start, end = _window(glyphs, caret)
    opening = "..." if skipped > 0 or start > 0 else ""
    closing = "..." if end < len(glyphs) else ""
    shown = opening + "".join(glyphs[start:end]) + closing
    indent = len(opening) + _total_width(glyphs[start:caret])
    marked = _total_width(glyphs[caret : min(caret + span.end - span.start, end)])
    marks = style.paint("^" + "~" * (marked - 1), role)
    gutter = f"  {span.line}"
    return [f"{gutter} | {shown}".rstrip(" "), f"{' ' * len(gutter)} | {' ' * indent}{marks}"]


def _glyphs(text: str, style: Style) -> list[str]:
    """What is written for each character: spaces for a tab, an escape for an invisible one."""
    glyphs, column = [], 0
    for character in text:
        glyph = " " * (_TAB - column % _TAB) if character == "\t" else style.show(character)
        glyphs.append(glyph)
        column += width(glyph)
    return glyphs


def _window(glyphs: list[str], caret: int) -> tuple[int, int]:
    """The start and the end of a part of the line that fits the window and holds the caret."""
    start, end = 0, len(glyphs)
    while start < caret - _WINDOW // 2 and _total_width(glyphs[start:]) > _WINDOW:
        start += 1
    while end > caret + 1 and _total_width(glyphs[start:end]) > _WINDOW:
        end -= 1
    return start, end


def _total_width(glyphs: list[str]) -> int:
    return sum(map(width, glyphs))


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
