"""The answers of a filled sheet, each placed in the cell that its label and its title name."""

from collections.abc import Collection, Mapping
from itertools import product
from typing import NamedTuple, Self

from cstar.diagnostics.display import quote
from cstar.grammar.model import Grammar
from cstar.grammar.symbols import END, spell
from cstar.lab.tables import titles
from cstar.lab.tables.cells import CellReader
from cstar.lab.tables.page import Page
from cstar.lab.tables.spellings import Spellings, unquoted
from cstar.lab.tables.table_finder import Grid, grids_in
from cstar.lab.tables.titles import SETS, TABLE
from cstar.language import tr

_TICKS = {"", "x", "X", "×", "✓", "✔", "✗", "✘", "1", "0"}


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


class Unplaced(NamedTuple):
    """Where a text may belong, if its title is not understood."""

    head: str
    columns: tuple[Column, ...]


class Doubts:
    """The parts of a sheet that are not understood, and the cells that they make doubtful."""

    def __init__(self, grammar: Grammar) -> None:
        self.reasons: dict[Cell, str] = {}  # why a cell's answer may be other than it seems
        self.warnings: list[str] = []
        self.unknown_labels: set[str] = set()  # of rows that hold something
        self.answered_labels: set[str] = set()  # those of them whose rows hold answers
        self.unknown_terminals: set[str] = set()
        self._heads = grammar.nonterminals
        self._set_columns = tuple(Column(name) for name in SETS)
        self._table_columns = tuple(Column(TABLE, name) for name in (*grammar.terminals, END))
        self._unplaced: dict[Unplaced, str] = {}  # each with the first warning on it
        self._left_out = ""  # the first reason to think that a filled row is not marked

    def note_left_out(self, reason: str) -> None:
        """Note a filled row that is not marked. It may belong to any figure."""
        self._left_out = self._left_out or reason

    def note_unknown_row(self, label: str, texts: list[str], *, holds_answers: bool) -> None:
        """Note a row whose label is blank, or is no non-terminal."""
        if label:
            self.unknown_labels.add(label)
            if holds_answers:
                self.answered_labels.add(label)
            warning = tr("the row {label} is no non-terminal of the grammar", label=quote(label))
        else:
            text = next(filter(None, texts))
            warning = tr("the row that holds {text} has no label", text=quote(text))
        self.warnings.append(warning)
        self.note_left_out(warning)

    def note_unknown_column(self, title: str, head: str, columns: Collection[Column]) -> None:
        """Note a text under a title that is not understood, beside some `columns` that are."""
        figures = {column.figure for column in columns}
        if TABLE in figures:
            self.unknown_terminals.add(title)
            warning = tr("the column {title} is no terminal", title=quote(title))
            places = self._table_columns
        else:
            warning = tr("the column {title} is not understood", title=quote(title))
            places = self._set_columns if figures else self._set_columns + self._table_columns
        if not title:
            warning = tr("some answers stand under no title")
        self.warnings.append(warning)
        self._unplaced.setdefault(Unplaced(head, places), warning)
        if not columns:
            self.note_left_out(warning)

    def note_long_row(self, head: str, columns: Collection[Column]) -> None:
        """Note a row with an answer too many, any of which may be in the wrong column."""
        warning = tr("the row {label} has more cells than its header", label=quote(head))
        self.warnings.append(warning)
        self.reasons |= {column.cell(head): warning for column in columns}

    def doubt_absent_cells(self, rows: set[tuple[str, str]], columns: set[Column]) -> None:
        """Doubt each cell that a sheet lacks, if an unplaced text may be meant for it."""
        for (head, places), warning in self._unplaced.items():
            for column in places:
                if (column.figure, head) not in rows or column not in columns:
                    self.reasons.setdefault(column.cell(head), warning)
        if self._left_out:
            for head, column in product(self._heads, self._set_columns + self._table_columns):
                if (column.figure, head) not in rows:
                    self.reasons.setdefault(column.cell(head), self._left_out)


class FilledSheet:
    """The answers that some pages hold. What cannot be placed goes to its `doubts`."""

    def __init__(self, pages: list[Page], spellings: Spellings) -> None:
        # Each answer that is given for a cell, in pieces if it runs over several rows or columns.
        self.answers: dict[Cell, list[list[str]]] = {}
        self.rows: set[tuple[str, str]] = set()  # the figure and the non-terminal of each
        self.columns: set[Column] = set()
        self.doubts = Doubts(spellings.grammar)
        self.spellings, self._reader = spellings, CellReader(spellings)
        for page in pages:
            for grid in grids_in(page, spellings):
                self._read_grid(grid)
        for cell, versions in self.answers.items():
            if any(version != versions[0] for version in versions):
                reason = tr("{cell} is given twice, maybe once for another figure", cell=cell)
                self.doubts.note_left_out(reason)
        self.doubts.doubt_absent_cells(self.rows, self.columns)
        self._doubt_blanks_among_ticks()

    @classmethod
    def of_answers(cls, answers: Mapping[Cell, str], spellings: Spellings) -> Self:
        """A sheet with no page to read, as the cell of each answer is known."""
        sheet = cls([], spellings)
        sheet.answers = {cell: [[text]] for cell, text in answers.items()}
        return sheet

    @property
    def heads(self) -> set[str]:
        """The non-terminals that have a row in some figure."""
        return {head for _, head in self.rows}

    def _doubt_blanks_among_ticks(self) -> None:
        """If NULL has one sign alone, such as `X`, a blank may be the other answer."""
        cells = [Cell(figure, head) for figure, head in self.rows if figure == "NULL"]
        texts = {text for cell in cells for (text,) in self.answers.get(cell, [])}
        if len(texts) == 1 and texts <= _TICKS:
            reason = tr("it is blank in a column of ticks: write yes or no in each row")
            self.doubts.reasons |= {cell: reason for cell in cells if cell not in self.answers}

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
                filled = {index for index, text in enumerate(texts) if text not in ("", label)}
                if columns and filled & titled:
                    is_answered = self._holds_answers(self.spellings.grammar.start, texts, columns)
                    self.doubts.note_unknown_row(label, texts, holds_answers=is_answered)
                elif filled - remarks:
                    text = quote(texts[min(filled - remarks)])
                    reason = tr("the row that holds {text} is in no figure", text=text)
                    self.doubts.note_left_out(reason)
                continue
            self.rows.update((column.figure, head) for column in columns.values())
            for index, text in enumerate(texts):
                if text and index in columns:
                    self._add_piece(pieces, columns[index].cell(head), text)
                elif text and index not in remarks:
                    self._note_stray_text(
                        text, head, columns, index=index, title=grid.titles[index]
                    )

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

    def _note_stray_text(
        self, text: str, head: str, columns: dict[int, Column], *, index: int, title: str
    ) -> None:
        """Tell `doubts` of a text in the row of `head`, in none of the known columns."""
        if not title and columns:
            # A separator inside a cell, as in `a,b` without quotes, pushes the rest of its row.
            before = columns.get(index - 1)
            if before and self._reader.can_read(before.figure, head, text):
                self.doubts.note_long_row(head, columns.values())
            if index > max(columns):
                return
        self.doubts.note_unknown_column(title, head, columns.values())
