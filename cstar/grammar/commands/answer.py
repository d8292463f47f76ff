"""What a grammar command has to say, and its forms: text, Markdown, HTML and JSON."""

import html
import json
import re
import textwrap
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from itertools import zip_longest
from typing import Any, NamedTuple

from cstar.diagnostics.display import width
from cstar.diagnostics.record import Diagnostic
from cstar.diagnostics.render import as_json
from cstar.grammar.model import Rule

COLUMNS = 80
_GAP = "  "

# Around a piece of code in a text. No symbol of a grammar file can hold them.
_OPEN, _CLOSE = "\x02", "\x03"


def code(text: object) -> str:
    """Mark some symbols as code, which a page sets apart and plain text leaves as it is."""
    return f"{_OPEN}{text}{_CLOSE}"


def command(text: str) -> str:
    """Mark a command as code, which plain text puts in backquotes."""
    return code(f"`{text}`")


def plain(text: str) -> str:
    """A text without the marks of its code."""
    return text.replace(_OPEN, "").replace(_CLOSE, "")


class Heading(NamedTuple):
    text: str


class Paragraph(NamedTuple):
    text: str


class Verbatim(NamedTuple):
    text: str


class Mention(NamedTuple):
    """A rule's number in a cell. In HTML it has a style, shows the rule, and links to it."""

    text: str
    style: str
    rule: Rule


class Cell(NamedTuple):
    """A cell made of several pieces, with a style for HTML."""

    pieces: Sequence[Mention]
    style: str = ""

    def __str__(self) -> str:
        return "/".join(piece.text for piece in self.pieces)


class Table(NamedTuple):
    header: Sequence[str]
    rows: Sequence[Sequence[str | Cell]]
    style: str = ""
    wraps: bool = True  # if not, each row keeps to one line, however long

    def lines(self) -> list[list[str]]:
        """All the cells as plain text, the header first."""
        return [[plain(str(cell)) for cell in row] for row in (self.header, *self.rows)]

    def widths(self) -> list[int]:
        """What each column takes if nothing is wrapped."""
        return [max(map(width, column)) for column in zip(*self.lines(), strict=True)]

    def fits(self) -> bool:
        """Whether a terminal shows it without wrapping."""
        return _fit_in_a_line(self.widths())


Block = Heading | Paragraph | Verbatim | Table


class Answer(ABC):
    """The result of a grammar command. `warnings` are those about the files that were read."""

    warnings: tuple[Diagnostic, ...] = ()

    @abstractmethod
    def blocks(self, narrow: bool) -> Iterator[Block]:
        """The result for people. A narrow one is for a terminal."""

    def facts(self) -> dict[str, Any]:
        """What `data` holds, apart from the warnings."""
        return {}

    def data(self) -> dict[str, Any]:
        """The result for programs."""
        return {**self.facts(), "warnings": [as_json(warning) for warning in self.warnings]}

    def render(self, format: str = "text") -> str:
        """As `text`, `markdown` or `json`."""
        if format == "json":
            return json.dumps(self.data(), indent=2) + "\n"
        if format == "markdown":
            return "\n\n".join(map(as_markdown, self.blocks(narrow=False))) + "\n"
        if format != "text":
            raise ValueError(f"unknown format {format!r}")
        return self.as_text()

    def as_text(self, respell: Callable[[str], str] = str) -> str:
        """The result for a terminal. `respell` replaces the characters that it cannot show."""
        return "\n\n".join(as_text(block, respell) for block in self.blocks(narrow=True)) + "\n"

    def __str__(self) -> str:
        return self.render()


def _fit_in_a_line(widths: list[int]) -> bool:
    return sum(widths) + len(_GAP) * (len(widths) - 1) <= COLUMNS


def _wrap(text: str, columns: int) -> list[str]:
    if width(text) <= columns:
        return [text]
    return textwrap.wrap(text, columns, break_long_words=False, break_on_hyphens=False)


def as_text(block: Block, respell: Callable[[str], str] = str) -> str:
    """A block in 80 columns, unless a single symbol is wider.

    It is respelt before it is measured, so that its columns stay in line if `ε` becomes `eps`.
    """
    match block:
        case Heading(text):
            title = respell(plain(text))
            return f"{title}\n{'=' * min(width(title), COLUMNS)}"
        case Paragraph(text):
            return "\n".join(_wrap(respell(plain(text)), COLUMNS))
        case Verbatim(text):
            return respell(text).rstrip("\n")
    header, *rows = ([respell(cell) for cell in row] for row in block.lines())
    return _table_as_text(block._replace(header=header, rows=rows))


def _table_as_text(table: Table) -> str:
    rows = table.lines()
    widths = _narrowed_widths(table) if table.wraps else table.widths()
    rows.insert(1, ["-" * size for size in widths])
    lines = []
    for row in rows:
        for texts in zip_longest(*map(_wrap, row, widths), fillvalue=""):
            lines.append(_GAP.join(map(_padded, texts, widths)).rstrip())
    return "\n".join(lines)


def _narrowed_widths(table: Table) -> list[int]:
    """The widths of the columns, the widest narrowed until the table fits. No word is cut."""
    least = [_widest_word(column) for column in zip(*table.lines(), strict=True)]
    widths = [max(min(size, COLUMNS), low) for size, low in zip(table.widths(), least, strict=True)]
    while not _fit_in_a_line(widths) and widths != least:
        can_shrink = [column for column, size in enumerate(widths) if size > least[column]]
        widest = max(can_shrink, key=lambda column: widths[column])
        widths[widest] -= 1
    return widths


def _widest_word(cells: Sequence[str]) -> int:
    words = re.findall(r"\S+", " ".join(cells), re.ASCII)  # a no-break space is part of its word
    return max(map(width, set(words)), default=0)


def _padded(text: str, size: int) -> str:
    return text + " " * (size - width(text))


def _markdown(text: str) -> str:
    """Text that Markdown leaves as it is. An `_` inside a word and a `>` after `-` are harmless."""
    return re.sub(r"[\\`*\[\]<|&~#$]|(?<![^\W_])_|_(?![^\W_])|^[-+>]", r"\\\g<0>", plain(text))


def as_markdown(block: Block) -> str:
    """A block in GitHub's Markdown."""
    match block:
        case Heading(text):
            return f"### {_markdown(text)}"
        case Paragraph(text):
            return _markdown(text)
        case Verbatim(text):
            longest_run = max(map(len, re.findall("`+", text)), default=0)
            fence = "`" * max(longest_run + 1, 3)
            return f"{fence}\n{text.rstrip()}\n{fence}"
    header, *rows = ([_markdown(cell) for cell in row] for row in block.lines())
    dashes = ["---" for _ in header]
    return "\n".join(f"| {' | '.join(row)} |" for row in (header, dashes, *rows))


def _html(text: str) -> str:
    marked = html.escape(text).replace(f"{_OPEN}`", _OPEN).replace(f"`{_CLOSE}", _CLOSE)
    return marked.replace(_OPEN, "<code>").replace(_CLOSE, "</code>")


def as_html(block: Block, level: int = 2) -> str:
    """A block as HTML. In a table of style `rules`, each row is the target of a link.

    What may scroll has a `tabindex`, so that the keyboard can reach it.
    """
    match block:
        case Heading(text):
            return f"<h{level}>{_html(text)}</h{level}>"
        case Paragraph(text):
            return f"<p>{_html(text)}</p>"
        case Verbatim(text):
            return f'<pre tabindex="0">{html.escape(text)}</pre>'
    head = "".join(f'<th scope="col"><span>{_html(name)}</span></th>' for name in block.header)
    rows = []
    for row in block.rows:
        if block.style == "rules":
            attribute = f' id="rule-{row[0]}"'
        elif not row[0]:
            attribute = ' class="continued"'
        else:
            attribute = ""
        rows.append(f"<tr{attribute}>{''.join(map(_html_cell, row))}</tr>\n")
    return (
        f'<div class="scroll" tabindex="0"><table class="{block.style}">\n'
        f"<thead><tr>{head}</tr></thead>\n"
        f"<tbody>\n{''.join(rows)}</tbody></table></div>"
    )


def _html_cell(cell: str | Cell) -> str:
    if isinstance(cell, str):
        return f"<td>{_html(cell)}</td>"
    pieces = (
        f'<a class="{style}" href="#rule-{rule.number}" title="{html.escape(str(rule))}">{text}</a>'
        for text, style, rule in cell.pieces
    )
    return f'<td class="{cell.style}">{" ".join(pieces)}</td>'
