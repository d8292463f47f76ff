"""The answers of a filled sheet, each placed in the cell that its label and its title name."""

from typing import NamedTuple

from cstar.diagnostics.display import quote
from cstar.grammar.symbols import END, spell
from cstar.lab.tables import titles
from cstar.lab.tables.cells import CellReader
from cstar.lab.tables.page import Page
from cstar.lab.tables.spellings import Spellings, unquoted
from cstar.lab.tables.table_finder import Grid, grids_in
from cstar.lab.tables.titles import SETS, TABLE

_TICKS = {"", "x", "X", "×", "✓", "1", "0"}


class Cell(NamedTuple):
    """A cell to fill. Only those of the table have a terminal."""

    figure: str
    nonterminal: str
    terminal: str | None = None

    def __str__(self) -> str:
        if self.terminal is None:
            return f"{self.figure}({self.nonterminal})"
        return f"table[{self.nonterminal}, {spell([self.terminal])}]"


class Column(NamedTuple):
    """What a title stands for: a set, or a terminal of the table."""

    figure: str
    terminal: str | None = None

    def cell(self, head: str) -> Cell:
        """The cell of this column in a non-terminal's row."""
        return Cell(self.figure, head, self.terminal)


class FilledSheet:
    """The answers that some pages hold, and what keeps others from being placed."""

    def __init__(self, pages: list[Page], spellings: Spellings) -> None:
        # Each answer that is given for a cell, in pieces if it runs over several rows or columns.
        self.answers: dict[Cell, list[list[str]]] = {}
        self.doubts: dict[Cell, str] = {}  # why a cell's answer may be other than it seems
        self.skipped: list[str] = []  # a warning on each part that could not be placed
        self.rows: set[tuple[str, str]] = set()  # the figure and the non-terminal of each
        self.columns: set[Column] = set()
        self.unknown_labels: set[str] = set()  # of rows that hold something
        self.answered_labels: set[str] = set()  # those of them whose rows hold answers
        self.unknown_terminals: set[str] = set()
        self.spellings, self._reader = spellings, CellReader(spellings)
        self._set_columns = tuple(Column(name) for name in SETS)
        terminals = (*spellings.grammar.terminals, END)
        self._table_columns = tuple(Column(TABLE, terminal) for terminal in terminals)
        # A warning on text with no place, by its row if that is known, and its possible columns.
        self._unplaced: dict[tuple[str | None, tuple[Column, ...]], str] = {}
        for page in pages:
            for grid in grids_in(page, spellings):
                self._read_grid(grid)
        for (head, columns), warning in self._unplaced.items():
            self._doubt_absent_cells(head, columns, warning)
        self.skipped = list(dict.fromkeys(self.skipped))

    @property
    def heads(self) -> set[str]:
        """The non-terminals that have a row in some figure."""
        return {head for _, head in self.rows}

    def _read_grid(self, grid: Grid) -> None:
        columns = self._columns_of(grid)
        self.columns.update(columns.values())
        remarks = {index for index, title in enumerate(grid.titles) if titles.is_remarks(title)}
        titled = {index for index, title in enumerate(grid.titles) if title} - remarks
        titled.update(columns)
        pieces: dict[Cell, list[str]] = {}
        head = None
        for label, *texts in grid.rows:
            above = head
            if label:
                head = self.spellings.nonterminal(label)
            # A row without a label may hold the rest of the answers above it.
            elif head and not self._holds_answers(head, texts, columns):
                head = None
            if head != above:
                pieces = {}
            if head is None:
                # A caption that is merged across the table has the same text in each cell.
                if columns and {texts[index] for index in titled} - {"", label}:
                    self._note_unknown_row(label, texts, columns)
                continue
            self.rows.update((column.figure, head) for column in columns.values())
            for index, text in enumerate(texts):
                if text and index in columns:
                    self._add_piece(pieces, columns[index].cell(head), text)
                elif text and index not in remarks:
                    self._note_unknown_column(grid.titles[index], head, text, index, columns)

    def _columns_of(self, grid: Grid) -> dict[int, Column]:
        """What each title that is understood stands for, by its index."""
        spellings = self.spellings
        terminals = {index: spellings.terminal(title) for index, title in enumerate(grid.titles)}
        is_table = len(set(terminals.values()) - {None}) > 1
        columns = {}
        for index, title in enumerate(grid.titles):
            name = titles.set_in_title(title)
            # A grammar may have a terminal `null`.
            if name and not (is_table and unquoted(title) in spellings.grammar.terminals):
                columns[index] = Column(name)
            elif terminals[index]:
                columns[index] = Column(TABLE, terminals[index])
        captioned = titles.set_in_caption(grid.caption)
        others = [title for title in grid.titles[1:] if title and not titles.is_remarks(title)]
        if captioned and not columns and not others:
            return {0: Column(captioned)}
        is_ticked = all(text in _TICKS for row in grid.rows for text in row[1:])
        if titles.set_in_title(grid.caption) and is_table and is_ticked:
            return {}  # a set as a row of ticks must not pass for rules
        return columns

    def _holds_answers(self, head: str, texts: list[str], columns: dict[int, Column]) -> bool:
        """Whether a row holds answers, and no other text, in the columns that are understood."""
        filled = [(column, texts[index]) for index, column in columns.items() if texts[index]]
        readable = [self._reader.can_read(column.figure, head, text) for column, text in filled]
        return bool(readable) and all(readable)

    def _add_piece(self, pieces: dict[Cell, list[str]], cell: Cell, text: str) -> None:
        if cell not in pieces or cell.figure == "NULL":  # a truth has no pieces
            pieces[cell] = []
            self.answers.setdefault(cell, []).append(pieces[cell])
        if text not in pieces[cell]:
            pieces[cell].append(text)

    def _note_unknown_row(self, label: str, texts: list[str], columns: dict[int, Column]) -> None:
        if label:
            self.unknown_labels.add(label)
            if self._holds_answers(self.spellings.grammar.start, texts, columns):
                self.answered_labels.add(label)
            warning = f"the row {quote(label)} is no non-terminal of the grammar"
        else:
            warning = f"the row that holds {quote(next(filter(None, texts)))} has no label"
        self.skipped.append(warning)
        for column in columns.values():
            places = self._table_columns if column.figure == TABLE else (column,)
            self._unplaced.setdefault((None, places), warning)

    def _note_unknown_column(
        self, title: str, head: str, text: str, index: int, columns: dict[int, Column]
    ) -> None:
        before = columns.get(index - 1)
        if not title and columns:
            # A separator inside a cell, as in `a,b` without quotes, pushes the rest of its row.
            if before and self._reader.can_read(before.figure, head, text):
                warning = f"the row {quote(head)} has more cells than its header"
                self.skipped.append(warning)
                self.doubts |= {column.cell(head): warning for column in columns.values()}
            if index > max(columns):
                return
        figures = {column.figure for column in columns.values()}
        if TABLE in figures:
            self.unknown_terminals.add(title)
            warning, places = f"the column {quote(title)} is no terminal", self._table_columns
        else:
            warning = f"the column {quote(title)} is not understood"
            places = self._set_columns if figures else self._set_columns + self._table_columns
        if not title:
            warning = "some answers stand under no title"
        self.skipped.append(warning)
        self._unplaced.setdefault((head, places), warning)

    def _doubt_absent_cells(
        self, known_head: str | None, columns: tuple[Column, ...], warning: str
    ) -> None:
        """Some text has no place: it may be meant for any row or column that the sheet lacks."""
        for head in [known_head] if known_head else self.spellings.grammar.nonterminals:
            for column in columns:
                lacks_row = (column.figure, head) not in self.rows
                if lacks_row or (known_head and column not in self.columns):
                    self.doubts.setdefault(column.cell(head), warning)
