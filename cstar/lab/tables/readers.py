"""Reading a file of any format as pages of text."""

import csv
import zipfile
from pathlib import Path

from cstar.diagnostics.record import CStarError, Diagnostic, load_source
from cstar.lab.tables import text_tables
from cstar.lab.tables.page import (
    MAX_CELLS,
    MAX_TEXT_BYTES,
    MAX_WORKBOOK_BYTES,
    Page,
    PageBuilder,
    TooLargeError,
    sheet_error,
    too_large_error,
)
from cstar.lab.tables.workbooks import read_workbook
from cstar.language import tr, tr_later

_WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".ods")
_UNREAD_SPREADSHEETS = (".xls", ".numbers", ".fods")
_UNREAD_SUFFIXES = (*_UNREAD_SPREADSHEETS, ".pdf", ".odt", ".docx")
# A folder's spreadsheets in a format that is not read get an error, and are not passed over.
SPREADSHEET_SUFFIXES = (".csv", ".tsv", *_WORKBOOK_SUFFIXES, *_UNREAD_SPREADSHEETS)
_NOT_ZIP = tr_later("File is not a zip file")  # as Python says it


def read_pages(path: str) -> list[Page]:
    """The visible pages of a file. Raises CStarError."""
    file = Path(path)
    suffix = file.suffix.lower()
    try:
        size = file.stat().st_size
        if not file.is_file():
            raise sheet_error(path, tr("this is not a regular file"))
        if suffix in _UNREAD_SUFFIXES:
            message = tr(
                "{suffix} files are not read: save the sheet as xlsx, ods or CSV", suffix=suffix
            )
            raise sheet_error(path, message)
        is_workbook = suffix in _WORKBOOK_SUFFIXES or zipfile.is_zipfile(path)
        limit = MAX_WORKBOOK_BYTES if is_workbook else MAX_TEXT_BYTES
        if size > limit:
            raise TooLargeError(tr("it has more than {most} MB", most=limit >> 20))
        return _read_workbook(path) if is_workbook else _read_text(path)
    except OSError as error:
        raise CStarError([Diagnostic.unreadable(path, error)]) from None
    except TooLargeError as error:
        raise too_large_error(path, str(error)) from None


def _read_workbook(path: str) -> list[Page]:
    try:
        return read_workbook(path)
    except (TooLargeError, PermissionError):
        raise
    except Exception as error:  # zip, zlib and XML each raise errors of their own
        cause = tr(_NOT_ZIP) if str(error) == _NOT_ZIP else str(error)
        message = tr("this is not an xlsx or ods workbook: {cause}", cause=cause)
        raise sheet_error(path, message) from None


def _read_text(path: str) -> list[Page]:
    text = load_source(path).code.lstrip(" ")  # a byte-order mark has become a space
    if text.count("\n") > MAX_CELLS:
        raise TooLargeError(tr("it has more than {most:,} lines", most=MAX_CELLS))
    builder = PageBuilder()
    try:
        rows = text_tables.rows_in(text, is_markdown=path.lower().endswith(".md"))
        for row, cells in enumerate(rows):
            for column, cell in enumerate(cells):
                builder.put(cell, row, column)
    except csv.Error as error:
        raise sheet_error(path, tr("this is not CSV: {cause}", cause=error)) from None
    builder.end_page()
    return builder.pages
