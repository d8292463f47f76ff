"""Rows of text to and from CSV and xlsx."""

import csv
import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Sequence
from pathlib import Path
from types import ModuleType

from cstar.diagnostics.display import printable
from cstar.diagnostics.record import CStarError, Diagnostic, load_source
from cstar.limits import MAX_FILE_BYTES

Rows = list[list[str]]
SUFFIXES = (".csv", ".tsv", ".xlsx")
_MAX_ROWS, _MAX_COLUMNS = 20_000, 2_000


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
    cells = ((re.sub(r"^(?=\s*[=+@-])", "'", printable(str(c))) for c in row) for row in rows)
    csv.writer(text).writerows(cells)
    return text.getvalue()


def as_xlsx(pages: dict[str, Rows], path: str) -> bytes:
    """A workbook whose cells are all text, the blank ones too. A page's row 2 is its header."""
    openpyxl = _openpyxl(path)
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in pages.items():
        page = book.create_sheet(title)
        page.freeze_panes = "B3"
        for number, row in enumerate(rows, 1):
            for column, text in enumerate(row, 1):
                cell = page.cell(number, column, printable(text) or None)
                cell.data_type, cell.number_format = "s" if text else "n", "@"
                cell.font = openpyxl.styles.Font(bold=number <= 2)
        for column, texts in enumerate(zip(*rows[1:], strict=True), 1):
            least = 40 if column > 1 and len(rows[1]) == 3 and not any(texts[1:]) else 6
            letter = openpyxl.utils.get_column_letter(column)
            page.column_dimensions[letter].width = max(least, *(len(t) * 1.3 + 2 for t in texts))
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


def readings(path: str) -> list[Rows]:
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
        return [[*csv.reader(io.StringIO(text), delimiter=sign)] for sign in ",;\t"]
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
                found = page.iter_rows(max_row=_MAX_ROWS, values_only=True)
                rows += [[*map(_typed, row[:_MAX_COLUMNS])] for row in found if row]
        except Exception as error:  # openpyxl lets through those of zip, XML and its own checks
            raise refuse(path, f"this is not an xlsx workbook: {error}") from None
    return rows


def _typed(value: object) -> str:
    """What was typed, before the spreadsheet took it for a date or a formula."""
    if isinstance(value, datetime.date):
        return f"{value.day}/{value.month}"
    return "" if value is None else str(value)
