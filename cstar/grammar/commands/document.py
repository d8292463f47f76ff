"""What a grammar command has to say, and its forms: text, Markdown, HTML and JSON."""

import html
import json
import re
import textwrap
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import Any, NamedTuple

from cstar.diagnostics.display import width

COLUMNS = 80
_GAP = "  "


class Heading(NamedTuple):
    text: str


class Paragraph(NamedTuple):
    text: str


class Verbatim(NamedTuple):
    text: str


class Cell(NamedTuple):
    """A cell made of several pieces. Each piece, and the cell, has a style for HTML."""

    pieces: Sequence[tuple[str, str]]
    style: str = ""

    def __str__(self) -> str:
        return "/".join(text for text, _ in self.pieces)


class Table(NamedTuple):
    header: Sequence[str]
    rows: Sequence[Sequence[str | Cell]]
    style: str = ""

    def lines(self) -> list[list[str]]:
        """All the cells as plain text, the header first."""
        return [[str(cell) for cell in row] for row in (self.header, *self.rows)]

    def widths(self) -> list[int]:
        """What each column takes if nothing is wrapped."""
        return [max(map(width, column)) for column in zip(*self.lines(), strict=True)]

    def fits(self) -> bool:
        """Whether a terminal shows it without wrapping."""
        return sum(self.widths()) + len(_GAP) * (len(self.header) - 1) <= COLUMNS


Block = Heading | Paragraph | Verbatim | Table


class Answer(ABC):
    """The result of a grammar command."""

    @abstractmethod
    def blocks(self, narrow: bool) -> Iterator[Block]:
        """The result for people. A narrow one is for a terminal."""

    @abstractmethod
    def data(self) -> dict[str, Any]:
        """The result for programs."""

    def render(self, format: str = "text") -> str:
        """As `text`, `markdown` or `json`."""
        if format == "json":
            return json.dumps(self.data(), indent=2) + "\n"
        if format not in ("text", "markdown"):
            raise ValueError(f"unknown format {format!r}")
        write = as_text if format == "text" else as_markdown
        return "\n\n".join(map(write, self.blocks(narrow=format == "text"))) + "\n"

    def __str__(self) -> str:
        return self.render()


def _wrap(text: str, columns: int) -> list[str]:
    if width(text) <= columns:
        return [text]
    return textwrap.wrap(text, columns, break_long_words=False, break_on_hyphens=False)


def as_text(block: Block) -> str:
    """A block in 80 columns, unless a single symbol is wider."""
    match block:
        case Heading(text):
            return f"{text}\n{'=' * min(width(text), COLUMNS)}"
        case Paragraph(text):
            return "\n".join(_wrap(text, COLUMNS))
        case Verbatim(text):
            return text.rstrip("\n")
    rows, widths = block.lines(), block.widths()
    least = [
        max(map(width, {word for cell in column for word in cell.split()}), default=0)
        for column in zip(*rows, strict=True)
    ]
    widths = [max(min(size, COLUMNS), low) for size, low in zip(widths, least, strict=True)]
    while sum(widths) + len(_GAP) * (len(widths) - 1) > COLUMNS and widths != least:
        widest = max(
            (i for i in range(len(widths)) if widths[i] > least[i]), key=widths.__getitem__
        )
        widths[widest] -= 1
    rows.insert(1, ["-" * size for size in widths])
    return "\n".join(
        _GAP.join(
            text + " " * (size - width(text)) for text, size in zip(line, widths, strict=True)
        ).rstrip()
        for row in rows
        for line in zip_longest(*map(_wrap, row, widths), fillvalue="")
    )


def _markdown(text: str) -> str:
    """Text that Markdown leaves as it is. An `_` inside a word and a `>` after `-` are harmless."""
    return re.sub(r"[\\`*\[\]<|&~#$]|(?<![^\W_])_|_(?![^\W_])|^[-+>]", r"\\\g<0>", text)


def as_markdown(block: Block) -> str:
    """A block in GitHub's Markdown."""
    match block:
        case Heading(text):
            return f"### {_markdown(text)}"
        case Paragraph(text):
            return _markdown(text)
        case Verbatim(text):
            fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", text))])
            return f"{fence}\n{text.rstrip()}\n{fence}"
    header, *rows = ([_markdown(cell) for cell in row] for row in block.lines())
    return "\n".join(f"| {' | '.join(row)} |" for row in (header, ["---"] * len(header), *rows))


def as_html(block: Block) -> str:
    """A block as HTML."""
    match block:
        case Heading(text):
            return f"<h2>{html.escape(text)}</h2>"
        case Paragraph(text):
            return f"<p>{html.escape(text)}</p>"
        case Verbatim(text):
            return f"<pre>{html.escape(text)}</pre>"
    head = "".join(
        f'<th scope="col"><span>{html.escape(name)}</span></th>' for name in block.header
    )
    rows = "\n".join(
        f'<tr class="{"" if row[0] else "continued"}">{"".join(map(_html_cell, row))}</tr>'
        for row in block.rows
    )
    return (
        f'<div class="scroll"><table class="{block.style}">\n<thead><tr>{head}</tr></thead>\n'
        f"<tbody>\n{rows}\n</tbody></table></div>"
    )


def _html_cell(cell: str | Cell) -> str:
    if isinstance(cell, str):
        return f"<td>{html.escape(cell)}</td>"
    pieces = (f'<span class="{style}">{html.escape(text)}</span>' for text, style in cell.pieces)
    return f'<td class="{cell.style}">{" ".join(pieces)}</td>'
