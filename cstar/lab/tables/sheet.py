"""The layout of a sheet: writing a blank one, and finding the answers in a filled one."""

import re
import unicodedata
from pathlib import Path
from typing import NamedTuple

from cstar.diagnostics.display import quote
from cstar.grammar.model import Grammar
from cstar.grammar.symbols import END, quoted, spell, text_of
from cstar.lab.tables import readers, writers
from cstar.lab.tables.cells import CellReader
from cstar.lab.tables.page import Page as Rows
from cstar.lab.tables.page import refuse

SETS = ("NULL", "FIRST", "FOLLOW")
TABLE = "table"
FIGURES = (*SETS, TABLE)
_INSTRUCTIONS = {
    "NULL": "yes or no",
    "FIRST": "terminals between braces",
    "FOLLOW": "terminals between braces, with $ for the end",
}
# How a student may head the column of each set, in English or in French.
_TITLES = {
    "NULL": r"\b(null(able)?|annulable|effacable)s?\b",
    "FIRST": r"\b(first|premier|debut)s?\b",
    "FOLLOW": r"\b(follow|suivant)s?\b",
}


class Cell(NamedTuple):
    """A cell to fill. Only those of the table have a terminal."""

    figure: str
    nonterminal: str
    terminal: str | None = None

    def __str__(self) -> str:
        if self.terminal is None:
            return f"{self.figure}({self.nonterminal})"
        return f"table[{self.nonterminal}, {spell([self.terminal])}]"


def _label(symbol: str) -> str:
    """A symbol as a sheet shows it: in quotes, unless a spreadsheet is sure to leave it as text."""
    starts_as_text = re.match(r"[^\W\d]|[<'\"]|\$$", symbol)
    if starts_as_text and symbol.lower() not in ("true", "false", "<", "<="):
        return symbol
    return quoted(text_of(symbol))


def pages(grammar: Grammar) -> dict[str, Rows]:
    """The numbered rules, then the four blank figures. Each page has a title and a header."""
    heads = [_label(head) for head in grammar.nonterminals]

    def blank_figure(title: str, columns: list[str]) -> Rows:
        rows = [[head, *("" for _ in columns)] for head in heads]
        return [[title], ["Non-terminal", *columns], *rows]

    rules = [
        [str(number), f"{_label(head)} -> {spell(body)}"] for number, head, body in grammar.rules
    ]
    by_name = {"Rules": [["The rules"], ["Number", "Rule"], *rules]}
    for number, name in enumerate(SETS, start=2):
        title = f"Figure {number}: {name} ({_INSTRUCTIONS[name]})"
        by_name[name] = blank_figure(title, [name, "Explanation"])
    terminals = [_label(terminal) for terminal in (*grammar.terminals, END)]
    by_name["Table"] = blank_figure("Figure 5: the LL(1) table (numbers of rules)", terminals)
    return by_name


def blank(grammar: Grammar, path: str) -> bytes:
    """A blank sheet: xlsx if the path says so, else CSV with the byte-order mark for Excel."""
    if Path(path).suffix.lower() == ".xlsx":
        return writers.as_xlsx(pages(grammar), path, header_row=2)
    rows: Rows = []
    for page in pages(grammar).values():
        if rows:
            rows.append([])
        rows += page
    return writers.as_csv_file(rows)


class FilledSheet:
    """The answers that some rows hold. Each header says what the columns below it mean."""

    def __init__(self, rows: Rows, reader: CellReader) -> None:
        self.cells: dict[Cell, str] = {}  # the text of each cell that is not blank
        self.skipped: list[str] = []  # a warning on each part that could not be placed
        self.rule_heads: dict[int, str] = {}  # the head of each rule that the sheet lists
        self.answer_rows = 0
        self._reader = reader
        self._columns: dict[int, tuple[str, str | None]] = {}  # the figure and terminal of each
        self._head_column = 0
        for row in rows:
            self._read_row([text.strip() for text in row])

    def _read_row(self, row: list[str]) -> None:
        texts = [text for text in row if text]
        is_under_header = bool(self._columns)
        label = row[self._head_column] if self._head_column < len(row) else ""
        if is_under_header and (head := self._reader.nonterminal(label)):
            self._read_answers(head, row)
        elif len(texts) == 2 and re.fullmatch(r"\d{1,6}", texts[0]) and " -> " in texts[1]:
            number, rule = texts
            self.rule_heads[int(number)] = rule.split(" -> ")[0]
        elif columns := self._read_header(row):
            self._columns = columns
            first = min(columns)
            titled = [index for index in range(first) if row[index]]
            self._head_column = max(titled, default=first - 1)
        elif is_under_header and label and len(texts) > 1:
            self.skipped.append(f"the row {quote(label)} is no non-terminal of the grammar")

    def _read_answers(self, head: str, row: list[str]) -> None:
        self.answer_rows += 1
        for index, text in enumerate(row):
            if text and index in self._columns:
                figure, terminal = self._columns[index]
                cell = Cell(figure, head, terminal)
                if self.cells.setdefault(cell, text) != text:
                    self.skipped.append(f"{cell} is given twice: the first is marked")

    def _read_header(self, row: list[str]) -> dict[int, tuple[str, str | None]]:
        """The columns that a row names, terminals or else sets. It is a header if it names any."""
        titles = {index: text for index, text in enumerate(row) if text and index > 0}
        sets, terminals = {}, {}
        for index, title in titles.items():
            if name := _set_named(title):
                sets[index] = name
            if terminal := self._reader.terminal(title):
                terminals[index] = terminal
        is_table = terminals and len(terminals) >= max(len(sets), len(titles) / 2)
        if not is_table:
            return {index: (name, None) for index, name in sets.items()}
        for index, title in titles.items():
            if index not in terminals and index > min(terminals):
                self.skipped.append(f"the column {quote(title)} is no terminal")
        return {index: (TABLE, terminal) for index, terminal in terminals.items()}


def _set_named(text: str) -> str | None:
    """The set whose column a text heads. The title of a figure or an explanation heads none."""
    plain = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode().lower()
    named = [name for name, title in _TITLES.items() if re.search(title, plain)]
    is_title = len(named) == 1 and len(plain) < 40 and not re.search("expl|figure", plain)
    return named[0] if is_title else None


def read(path: str, reader: CellReader) -> FilledSheet:
    """The answers in a file. Raises CStarError if it is no sheet, or one for another grammar."""
    sheet = FilledSheet([row for page in readers.read_pages(path) for row in page], reader)
    heads = {number: reader.nonterminal(head) for number, head in sheet.rule_heads.items()}
    if heads and heads != {rule.number: rule.head for rule in reader.grammar.rules}:
        message = (
            f"its rules are not those of {reader.grammar.name}: name its grammar with --grammar"
        )
        raise refuse(path, message)
    if sheet.answer_rows == 0:
        message = (
            f"no row for a non-terminal of {reader.grammar.name} stands under a header such as "
            "NULL, FIRST or FOLLOW: see `cstar lab sheet`, and --grammar"
        )
        raise refuse(path, message)
    return sheet
