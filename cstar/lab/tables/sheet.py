"""The layout of a sheet: writing a blank one, and finding the answers in a filled one."""

import re
import unicodedata
from pathlib import Path
from typing import NamedTuple

from cstar.diagnostics.display import quote
from cstar.grammar.model import Grammar
from cstar.grammar.symbols import END, quoted, spell, text_of
from cstar.lab.tables import spreadsheets
from cstar.lab.tables.cells import Names
from cstar.lab.tables.spreadsheets import Rows

SETS = ("NULL", "FIRST", "FOLLOW")
TABLE = "table"
FIGURES = (*SETS, TABLE)
_TITLES = {
    "NULL": r"\b(null(able)?|annulable|effacable)s?\b",
    "FIRST": r"\b(first|premier|debut)s?\b",
    "FOLLOW": r"\b(follow|suivant)s?\b",
}


class Place(NamedTuple):
    """A cell to fill. Only those of the table have a terminal."""

    figure: str
    nonterminal: str
    terminal: str | None = None

    def __str__(self) -> str:
        if self.terminal is None:
            return f"{self.figure}({self.nonterminal})"
        return f"table[{self.nonterminal}, {spell([self.terminal])}]"


def _label(symbol: str) -> str:
    """In quotes, unless a spreadsheet is sure to leave it as text."""
    is_word = re.match(r"[^\W\d]|[<'\"]|\$$", symbol) and symbol.lower() not in ("true", "false")
    return symbol if is_word and symbol != "<" and symbol != "<=" else quoted(text_of(symbol))


def pages(grammar: Grammar) -> dict[str, Rows]:
    """The numbered rules, then the four blank figures. Each page has a title and a header."""
    heads = [*map(_label, grammar.nonterminals)]
    columns = [*map(_label, (*grammar.terminals, END))]
    rules = [[str(n), f"{_label(head)} -> {spell(body)}"] for n, head, body in grammar.rules]
    found = {"Rules": [["The rules"], ["Number", "Rule"], *rules]}
    hows = ("yes or no", "terminals between braces", "terminals between braces, with $ for the end")
    for number, (name, how) in enumerate(zip(SETS, hows, strict=True), 2):
        top = [[f"Figure {number}: {name} ({how})"], ["Non-terminal", name, "Explanation"]]
        found[name] = top + [[head, "", ""] for head in heads]
    top = [["Figure 5: the LL(1) table (numbers of rules)"], ["Non-terminal", *columns]]
    found["Table"] = top + [[head, *[""] * len(columns)] for head in heads]
    return found


def blank(grammar: Grammar, path: str) -> bytes:
    """The file's contents: xlsx if its name says so, else CSV with the mark that Excel needs."""
    if Path(path).suffix.lower() == ".xlsx":
        return spreadsheets.as_xlsx(pages(grammar), path)
    rows = [row for page in pages(grammar).values() for row in (*page, [])]
    return spreadsheets.as_csv(rows[:-1]).encode("utf-8-sig")


class Filled:
    """`cells` has the text of each cell that is not blank; `skipped` says what was not placed."""

    def __init__(self, rows: Rows, names: Names) -> None:
        self.cells: dict[Place, str] = {}
        self.skipped: list[str] = []
        self.heads: dict[int, str] = {}  # by number, those of the rules that the sheet lists
        self.rows = 0
        self._names = names
        self._columns: dict[int, tuple[str, str | None]] = {}
        self._key = 0  # the column of the non-terminals
        for row in rows:
            self._read([cell.strip() for cell in row])

    def _read(self, row: list[str]) -> None:
        texts = [*filter(None, row)]
        label = "".join(row[self._key : self._key + 1])
        head = self._names.nonterminal(label) if self._columns else None
        if head is not None:
            self.rows += 1
            for index, text in enumerate(row):
                if text and index in self._columns:
                    figure, terminal = self._columns[index]
                    place = Place(figure, head, terminal)
                    if self.cells.setdefault(place, text) != text:
                        self.skipped.append(f"{place} is given twice: the first is marked")
        elif len(texts) == 2 and re.fullmatch(r"\d{1,6}", texts[0]) and " -> " in texts[1]:
            self.heads[int(texts[0])] = texts[1].split(" -> ")[0]
        elif not self._read_header(row) and label and self._columns and len(texts) > 1:
            self.skipped.append(f"the row {quote(label)} is no non-terminal of the grammar")

    def _read_header(self, row: list[str]) -> bool:
        """A header names sets, or else terminals, to the right of the non-terminals' column."""
        cells = {index: text for index, text in enumerate(row) if text and index}
        sets = {i: name for i, text in cells.items() if (name := _set_named(text))}
        terminals = {i: t for i, text in cells.items() if (t := self._names.terminal(text))}
        if terminals and len(terminals) >= max(len(sets), (len(cells) + 1) // 2):
            self._columns = {index: (TABLE, terminal) for index, terminal in terminals.items()}
            others = (
                text for i, text in cells.items() if i not in terminals and i > min(terminals)
            )
            self.skipped += [f"the column {quote(text)} is no terminal" for text in others]
        elif sets:
            self._columns = {index: (name, None) for index, name in sets.items()}
        else:
            return False
        first = min(self._columns)
        self._key = max((i for i in range(first) if row[i]), default=first - 1)
        return True


def _set_named(text: str) -> str | None:
    plain = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode().lower()
    named = [name for name, title in _TITLES.items() if re.search(title, plain)]
    is_title = len(named) == 1 and len(plain) < 40 and not re.search("expl|figure", plain)
    return named[0] if is_title else None


def read(path: str, names: Names) -> Filled:
    """The answers in a file. Raises CStarError if it is no sheet, or one for another grammar."""
    sheets = (Filled(rows, names) for rows in spreadsheets.readings(path))
    sheet = max(sheets, key=lambda one: (one.rows, len(one.heads)))
    heads = {number: names.nonterminal(head) for number, head in sheet.heads.items()}
    if heads and heads != {rule.number: rule.head for rule in names.grammar.rules}:
        message = (
            f"its rules are not those of {names.grammar.name}: name its grammar with --grammar"
        )
        raise spreadsheets.refuse(path, message)
    if not sheet.rows:
        message = (
            f"no row for a non-terminal of {names.grammar.name} stands under a header such as "
            "NULL, FIRST or FOLLOW: see `cstar lab sheet`, and --grammar"
        )
        raise spreadsheets.refuse(path, message)
    return sheet
