"""Rows of text to and from CSV and xlsx."""

import csv
import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from types import ModuleType

from cstar.diagnostics.display import printable
from cstar.diagnostics.record import CStarError, Diagnostic, load_source
from cstar.limits import MAX_FILE_BYTES

Rows = list[list[str]]
SUFFIXES = (".csv", ".tsv", ".xlsx")
_MAX_ROWS, _MAX_COLUMNS = 20_000, 2_000
_HEADER_ROW = 2  # of a page, under its title
_NARROW, _WIDE = 6, 40  # the least widths of columns, in characters


def refuse(path: str, message: str) -> CStarError:
    """The error for a file that is no sheet."""
    return CStarError([Diagnostic.about_file(path, "unreadable-file", message)])


def _openpyxl(path: str) -> ModuleType:
    try:
        import openpyxl
    except ImportError:
        advice = "xlsx needs `pip install 'cstar-frontend[xlsx]'`; CSV needs nothing"
        raise refuse(path, advice) from None
    return openpyxl


def as_csv(rows: Iterable[Sequence[object]]) -> str:
    """CSV in which no cell is a formula."""
    text = io.StringIO()
    writer = csv.writer(text)
    for row in rows:
        writer.writerow(_as_plain_text(str(cell)) for cell in row)
    return text.getvalue()


def _as_plain_text(text: str) -> str:
    """The text, after a `'` if a spreadsheet would take it for a formula."""
    return re.sub(r"^(?=\s*[=+@-])", "'", printable(text))


def as_xlsx(pages: dict[str, Rows], path: str) -> bytes:
    """A workbook whose cells are all text, the blank ones too."""
    openpyxl = _openpyxl(path)
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in pages.items():
        page = book.create_sheet(title)
        page.freeze_panes = "B3"
        for number, row in enumerate(rows, 1):
            for column, text in enumerate(row, 1):
                cell = page.cell(number, column, printable(text) or None)
                cell.data_type = "s" if text else "n"  # a string, or nothing
                cell.number_format = "@"  # what is typed in it stays text
                cell.font = openpyxl.styles.Font(bold=number <= _HEADER_ROW)
        for column, width in enumerate(_column_widths(rows), 1):
            page.column_dimensions[openpyxl.utils.get_column_letter(column)].width = width
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


def _column_widths(page: Rows) -> Iterator[float]:
    """Widths that fit the texts. On a page of three columns, the blank ones get room to write."""
    columns = list(zip(*page[1:], strict=True))
    for index, (header, *texts) in enumerate(columns):
        is_for_writing = len(columns) == 3 and index > 0 and not any(texts)
        longest = max(len(text) for text in (header, *texts))
        yield max(_WIDE if is_for_writing else _NARROW, longest * 1.3 + 2)


def possible_rows(path: str) -> list[Rows]:
    """A file's rows, once for each separator that it may have. Raises CStarError."""
    suffix = Path(path).suffix.lower()
    try:
        if Path(path).exists() and not Path(path).is_file():
            raise refuse(path, "this is not a regular file")
        if suffix in (".ods", ".xls", ".numbers", ".pdf"):
            raise refuse(path, f"{suffix} files are not read: save the sheet as xlsx or CSV")
        if suffix == ".xlsx" or zipfile.is_zipfile(path):
            return [_read_xlsx(path)]
        text = load_source(path).code
        return [list(csv.reader(io.StringIO(text), delimiter=sign)) for sign in ",;\t"]
    except OSError as error:
        raise CStarError([Diagnostic.unreadable(path, error)]) from None
    except csv.Error as error:
        raise refuse(path, f"this is not CSV: {error}") from None


def _read_xlsx(path: str) -> Rows:
    openpyxl = _openpyxl(path)
    with Path(path).open("rb") as stream, warnings.catch_warnings(action="ignore"):
        try:
            if sum(part.file_size for part in zipfile.ZipFile(stream).infolist()) > MAX_FILE_BYTES:
                raise ValueError("it is too large")
            rows = []
            for page in openpyxl.load_workbook(stream, read_only=True).worksheets:
                page.reset_dimensions()
                for row in page.iter_rows(max_row=_MAX_ROWS, values_only=True):
                    if row:
                        rows.append([_as_typed(value) for value in row[:_MAX_COLUMNS]])
        except Exception as error:  # zip, XML and openpyxl each raise errors of their own
            raise refuse(path, f"this is not an xlsx workbook: {error}") from None
    return rows


def _as_typed(value: object) -> str:
    """What was typed, before the spreadsheet took it for a date or a formula."""
    if isinstance(value, datetime.date):
        return f"{value.day}/{value.month}"
    return "" if value is None else str(value)
