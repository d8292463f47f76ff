"""The visible pages of an xlsx or ods workbook. Each is a zip archive of XML files.

openpyxl is not used to read: it either ignores merged cells, or makes an object for each cell
of a merged range, however large. It also gives a formula or its value, but not both.
"""

import datetime
import posixpath
import re
from collections.abc import Iterator
from typing import NoReturn
from xml.etree.ElementTree import Element, TreeBuilder, XMLParser
from zipfile import ZipFile

from cstar.lab.tables.page import MAX_XML_BYTES, Page, PageBuilder, TooLargeError
from cstar.language import tr

_DATE_FORMATS = ("14", "15", "16", "17", "22")  # the numbers of those that Excel has built in
_DAY_ZERO = datetime.date(1899, 12, 30)


class _PlainTreeBuilder(TreeBuilder):
    """Builds a tree whose names have no namespace."""

    def start(self, tag: str, attributes: dict[str, str]) -> Element:
        plain = {name.rpartition("}")[2]: value for name, value in attributes.items()}
        return super().start(tag.rpartition("}")[2], plain)

    def doctype(self, *declaration: str) -> NoReturn:
        raise ValueError(tr("it has a DOCTYPE"))  # whose entities could expand to any size


class _Archive:
    """The XML files of a workbook, of which only so much is unzipped."""

    def __init__(self, zipped: ZipFile) -> None:
        self._zipped = zipped
        self._bytes_left = MAX_XML_BYTES

    def tree(self, name: str) -> Element:
        """The root of one file."""
        with self._zipped.open(name) as stream:
            data = stream.read(self._bytes_left + 1)
        self._bytes_left -= len(data)
        if self._bytes_left < 0:
            raise TooLargeError(
                tr("it has more than {most} MB once it is unzipped", most=MAX_XML_BYTES >> 20)
            )
        parser = XMLParser(target=_PlainTreeBuilder())
        parser.feed(data)
        root: Element = parser.close()
        return root


def read_workbook(path: str) -> list[Page]:
    """The pages of a workbook. A damaged one raises the errors of zip, zlib or XML."""
    builder = PageBuilder()
    with ZipFile(path) as zipped:
        if "content.xml" in zipped.namelist():
            _read_ods(_Archive(zipped).tree("content.xml"), builder)
        else:
            _XlsxReader(_Archive(zipped), builder).read()
    return builder.pages


def _as_typed(date: datetime.date) -> str:
    """The numbers of two rules, which the spreadsheet took for a date."""
    return f"{date.day}/{date.month}"


class _XlsxReader:
    """Reads Excel's format, in which a cell refers to a shared string and to a style."""

    def __init__(self, archive: _Archive, builder: PageBuilder) -> None:
        self._archive, self._builder = archive, builder
        self._parts: dict[str, str] = {}  # the name of each file, by its id
        self._strings: list[str] = []
        self._date_styles: set[str] = set()
        for link in archive.tree("xl/_rels/workbook.xml.rels"):
            name = posixpath.join("/xl", link.attrib["Target"]).lstrip("/")
            self._parts[link.attrib["Id"]] = name
            if link.attrib["Type"].endswith("/sharedStrings"):
                self._strings = [_xlsx_string(item) for item in archive.tree(name)]
            elif link.attrib["Type"].endswith("/styles"):
                self._date_styles = _date_styles(archive.tree(name))

    def read(self) -> None:
        """Give the builder each visible page."""
        for sheet in self._archive.tree("xl/workbook.xml").iterfind("sheets/sheet"):
            if sheet.get("state", "visible") == "visible":
                self._read_page(self._archive.tree(self._parts[sheet.attrib["id"]]))
                self._builder.end_page(sheet.get("name", ""))

    def _read_page(self, page: Element) -> None:
        row = -1
        for cells in page.iterfind("sheetData/row"):
            row = int(cells.attrib["r"]) - 1 if "r" in cells.attrib else row + 1
            column = -1
            for cell in cells.iterfind("c"):
                column = _position(cell.attrib["r"])[1] if "r" in cell.attrib else column + 1
                self._builder.put(self._text(cell), row, column)
        for merged in page.iterfind("mergeCells/mergeCell"):
            corners = merged.attrib["ref"].split(":")
            (top, left), (bottom, right) = _position(corners[0]), _position(corners[-1])
            text = self._builder.text_at(top, left)
            self._builder.put(text, top, left, bottom - top + 1, right - left + 1)

    def _text(self, cell: Element) -> str:
        """A cell's value or, for a formula that has none, the formula."""
        kind, value, formula = cell.get("t", "n"), cell.findtext("v"), cell.findtext("f")
        if kind == "inlineStr":
            return "".join(map(_xlsx_string, cell.iterfind("is")))
        if kind == "str" and value is not None:
            return value
        if not value:
            return "" if formula is None else f"={formula or '...'}"
        if kind == "s":
            return self._strings[int(value)]
        if kind == "b":
            return "TRUE" if value == "1" else "FALSE"
        if kind == "d":
            return _as_typed(datetime.datetime.fromisoformat(value))
        if kind != "n":
            return value
        # A small number is no date that was typed, but a rule's number in a cell that once was.
        if cell.get("s") in self._date_styles and 1_000 < float(value) < 100_000:
            return _as_typed(_DAY_ZERO + datetime.timedelta(days=float(value)))
        return f"{float(value):.12g}"


def _xlsx_string(item: Element) -> str:
    """A string, which comes in several runs if it has several colours."""
    runs = [*item.iterfind("t"), *item.iterfind("r/t")]
    return "".join(run.text or "" for run in runs).replace("_x000D_", "")


def _date_styles(styles: Element) -> set[str]:
    """The numbers of the styles that show a number as a date."""
    formats = set(_DATE_FORMATS)
    for custom in styles.iterfind("numFmts/numFmt"):
        code = re.sub(r'"[^"]*"|\[[^\[\]]*\]', "", custom.attrib["formatCode"])
        if re.search("[dy]", code, re.IGNORECASE):
            formats.add(custom.attrib["numFmtId"])
    numbered = enumerate(styles.iterfind("cellXfs/xf"))
    return {str(number) for number, style in numbered if style.get("numFmtId") in formats}


def _position(reference: str) -> tuple[int, int]:
    """The row and the column, from 0, of a cell such as `AB12`."""
    found = re.fullmatch(r"([A-Z]{1,3})(\d{1,7})", reference)
    if found is None:
        raise ValueError(tr("a cell has no valid address"))
    column = 0
    for letter in found[1]:
        column = 26 * column + ord(letter) - ord("A") + 1
    return int(found[2]) - 1, column - 1


def _read_ods(content: Element, builder: PageBuilder) -> None:
    """Read LibreOffice's format, in which equal rows or cells are written once, with a count."""
    hidden_styles = {
        style.get("name")
        for style in content.iter("style")
        if style.find("table-properties[@display='false']") is not None
    }
    for table in content.iterfind("body/spreadsheet/table"):
        if table.get("style-name") in hidden_styles:
            continue
        row = 0
        for cells in table.iter("table-row"):
            rows = int(cells.get("number-rows-repeated", 1))
            column = 0
            for cell in cells:
                columns = int(cell.get("number-columns-repeated", 1))
                if cell.tag == "table-cell":  # and not one that a merged cell covers
                    height = rows * int(cell.get("number-rows-spanned", 1))
                    width = columns * int(cell.get("number-columns-spanned", 1))
                    builder.put(_ods_text(cell), row, column, height, width)
                column += columns
            row += rows
        builder.end_page(table.get("name", ""))


def _ods_text(cell: Element) -> str:
    """What a cell shows, without its comment, or the formula that has no value."""
    if date := cell.get("date-value"):
        return _as_typed(datetime.datetime.fromisoformat(date))
    if truth := cell.get("boolean-value"):
        return truth
    paragraphs = ["".join(_ods_pieces(paragraph)) for paragraph in cell.iterfind("p")]
    if paragraphs:
        return "\n".join(paragraphs)
    formula = cell.get("formula", "").removeprefix("of:")
    return cell.get("value", cell.get("string-value", formula))


def _ods_pieces(element: Element) -> Iterator[str]:
    """The pieces of a paragraph's text. Spaces and line breaks are elements."""
    if element.tag in ("s", "tab"):
        yield " "
    elif element.tag == "line-break":
        yield "\n"
    yield element.text or ""
    for child in element:
        yield from _ods_pieces(child)
        yield child.tail or ""
