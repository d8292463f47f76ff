"""Writing rows as CSV or xlsx, so that no spreadsheet takes a text for a formula."""

import csv
import io
import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import zip_longest

from cstar.diagnostics.display import printable
from cstar.diagnostics.record import CStarError, Diagnostic
from cstar.language import tr

Row = Sequence[str | int | float]

# French Excel cuts a line at `;` and English Excel at `,`. For one of them our quotes fall in
# the middle of a field and protect nothing, so a field may start after either sign.
_BEFORE_FORMULA = re.compile(r"""(?:^|[,;])[\s"]*(?=[=+@-])""")
_NARROW, _WIDE = 6, 40  # the least widths of columns, in characters


def as_csv(rows: Iterable[Sequence[object]], separator: str = ",") -> str:
    """CSV with a `'` wherever a formula could start, whether `,` or `;` is the separator."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator)
    for row in rows:
        writer.writerow(_BEFORE_FORMULA.sub(r"\g<0>'", printable(str(cell))) for cell in row)
    return text.getvalue()


def as_csv_file(rows: Iterable[Sequence[object]], separator: str = ",") -> bytes:
    """The bytes of `as_csv`, after the byte-order mark that tells Excel they are UTF-8."""
    return as_csv(rows, separator).encode("utf-8-sig")


def require_openpyxl(path: str) -> None:
    """Raise CStarError if the workbook at `path` cannot be written, for want of openpyxl."""
    try:
        import openpyxl  # noqa: F401
    except ImportError:
        advice = tr('writing xlsx needs `pip install ".[xlsx]"` in a clone; CSV needs nothing')
        raise CStarError([Diagnostic.about_file(path, "unreadable-file", advice)]) from None


def as_xlsx(
    pages: Mapping[str, Sequence[Row]],
    path: str,
    header_row: int = 1,
    wide_titles: Collection[str] = (),
) -> bytes:
    """A workbook in which numbers are numbers, and all else is text, the blank cells too.

    Each page is bold and frozen down to `header_row`. The columns under `wide_titles` get room
    to write in. Raises CStarError without openpyxl.
    """
    require_openpyxl(path)
    from openpyxl import Workbook
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = Workbook()
    book.remove(book.worksheets[0])
    for title, rows in pages.items():
        page = book.create_sheet(title)
        page.freeze_panes = f"B{header_row + 1}"
        for number, row in enumerate(rows, 1):
            for column, value in enumerate(row, 1):
                cell = page.cell(number, column)
                cell.font = Font(bold=number <= header_row)
                if isinstance(value, str):
                    cell.value = printable(value) or None
                    cell.data_type = "s" if value else "n"  # a string, or nothing
                    cell.number_format = "@"  # what is typed in it stays text
                else:
                    cell.value = value
        for column, width in enumerate(_column_widths(rows[header_row - 1 :], wide_titles), 1):
            page.column_dimensions[get_column_letter(column)].width = width
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


def _column_widths(rows: Sequence[Row], wide_titles: Collection[str]) -> Iterator[float]:
    """Widths that fit the texts of some rows, of which the first is the header."""
    for column in zip_longest(*rows, fillvalue=""):
        longest = max(len(str(value)) for value in column)
        yield max(_WIDE if column[0] in wide_titles else _NARROW, longest * 1.3 + 2)
