"""A page of a spreadsheet as rows of text, and the limits on the size of a sheet."""

from collections.abc import Iterable

from cstar.diagnostics.record import CStarError, Diagnostic
from cstar.grammar.model import Grammar
from cstar.lab.tables import titles
from cstar.lab.tables.spellings import with_plain_spaces
from cstar.language import tr

Page = list[list[str]]  # its rows, which are all of one length

MAX_TEXT_BYTES = 2 << 20
MAX_WORKBOOK_BYTES = 32 << 20  # it may hold pictures
MAX_XML_BYTES = 8 << 20  # of a workbook, once it is unzipped
MAX_FILLED_CELLS = 50_000
MAX_RULES = 2_000  # lines of rules
MAX_CELLS = 500_000  # with the blank ones between them


def sheet_error(path: str, message: str) -> CStarError:
    """The error for a sheet that gets no mark."""
    return CStarError([Diagnostic.about_file(path, "unreadable-file", message)])


def check_size(grammar: Grammar, path: str) -> None:
    """Raise CStarError if the table of a sheet's grammar would pass the limit on cells."""
    if len(grammar.nonterminals) * len(grammar.terminals) > MAX_CELLS:
        reason = tr("it has more than {most:,} cells in the table of its grammar", most=MAX_CELLS)
        raise too_large_error(path, reason)


def too_large_error(path: str, reason: str) -> CStarError:
    """The error for a sheet that passes a limit."""
    message = tr("this is too large for a sheet: {reason}", reason=reason)
    return CStarError([Diagnostic.about_file(path, "too-large", message)])


class TooLargeError(Exception):
    """A file passes one of the limits, which the message names."""


class PageBuilder:
    """Gathers the pages of one file. Raises TooLargeError as soon as they pass a limit."""

    def __init__(self) -> None:
        self.pages: list[Page] = []
        self._texts: dict[tuple[int, int], str] = {}
        self._filled_cells = self._cells = self._characters = 0

    def text_at(self, row: int, column: int) -> str:
        """What a cell of the current page holds."""
        return self._texts.get((row, column), "")

    def put(self, text: str, row: int, column: int, height: int = 1, width: int = 1) -> None:
        """Put a text in a cell or, if it is merged or repeated, in each cell of a rectangle."""
        text = with_plain_spaces(text).strip()
        if not text or height < 1 or width < 1:
            return
        self._filled_cells += height * width
        self._characters += height * width * len(text)
        if self._filled_cells > MAX_FILLED_CELLS:
            raise TooLargeError(tr("it has more than {most:,} filled cells", most=MAX_FILLED_CELLS))
        if self._characters > MAX_TEXT_BYTES:
            raise TooLargeError(tr("it has more than {most} MB of text", most=MAX_TEXT_BYTES >> 20))
        for down in range(height):
            for across in range(width):
                self._texts[row + down, column + across] = text

    def end_page(self, name: str = "") -> None:
        """Add the current page to `pages`, and start another."""
        if self._texts and titles.set_in_title(name):  # a name such as `FIRST` is its caption
            left = min(column for _, column in self._texts)
            top = min(row for row, _ in self._texts)
            self._texts = {(row + 1, column): text for (row, column), text in self._texts.items()}
            self._texts[top, left] = name
        rows = _with_short_gaps(row for row, _ in self._texts)
        columns = _with_short_gaps(column for _, column in self._texts)
        self._cells += len(rows) * len(columns)
        if self._cells > MAX_CELLS:
            raise TooLargeError(tr("it has more than {most:,} cells", most=MAX_CELLS))
        self.pages.append([[self.text_at(row, column) for column in columns] for row in rows])
        self._texts = {}


def _with_short_gaps(used: Iterable[int]) -> list[int]:
    """The numbers of the rows or columns that are used, and of one blank one before each."""
    return sorted({near for number in used for near in (number - 1, number) if near >= 0})
