"""Finding the tables on a page: one under another or side by side, upright or transposed.

A table starts at its *corner*, here `NT`. The *titles* are to the right of it, and the *labels*
below. Any of them may be blank or misspelt, so each test here is a guess.

    upright               transposed          side by side
    NT  NULL  FIRST       NT     S    A       NT  NULL    NT  a  b
    S   no    a b         NULL   no   yes     S   no      S   1  1
    A   yes   a           FIRST  a b  a       A   yes     A   2  3

Each cell is tried as a corner (`_is_transposed`, `_is_upright`). Then the table's edges are found
(`_left_edge`, `_right_edge`, `_bottom_edge`), and it is cut out of the page (`_cut_out`).
The examples below have `|` between cells, and `/` between rows.
"""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from cstar.lab.tables import titles
from cstar.lab.tables.page import Page
from cstar.lab.tables.spellings import Spellings

_LOOKAHEAD = 8  # the rows below a cell that tell what its column holds
_FEWEST_TITLES = 3  # of a whole transposed table: NULL, FIRST, FOLLOW. Another table may come next


class Grid(NamedTuple):
    """A table, turned so that its labels are the non-terminals."""

    caption: str
    titles: list[str]  # of the columns after the labels
    rows: list[list[str]]  # each is a label, then a cell for each title


class Bounds(NamedTuple):
    """Where a table's header stands on its page."""

    top: int  # the row of the header
    left: int  # the first column
    label_column: int  # that of the corner: `left`, unless titles stand before it
    right: int  # the column after the last
    is_transposed: bool


def grids_in(page: Page, spellings: Spellings) -> Iterator[Grid]:
    """The tables of a page. Answers under no header make a table without titles."""
    return _Finder(page, spellings).grids()


def _mostly(test: Callable[[str], object], texts: list[str]) -> bool:
    """Whether at least half of the texts that are not blank pass a test, and at least one."""
    filled = [text for text in texts if text]
    return 2 * sum(1 for text in filled if test(text)) >= len(filled) > 0


class _Finder:
    """Goes through a page in reading order, and blanks each table that it has found."""

    def __init__(self, page: Page, spellings: Spellings) -> None:
        # A blank column is added so that each cell has a neighbour to its right.
        self._page = [[*row, ""] for row in page]
        self._spellings = spellings

    def grids(self) -> Iterator[Grid]:
        """The tables of the page."""
        for top, row in enumerate(self._page):
            filled = [column for column, text in enumerate(row) if text]
            # A corner holds a text, or else a title is next to it.
            for column in sorted({*filled, *(column - 1 for column in filled if column)}):
                is_left_over = row[column] or row[column + 1]  # by the tables cut out of this row
                if is_left_over and (grid := self._take_table(top, column)):
                    yield grid
        yield Grid(caption="", titles=[""], rows=list(self._rows_without_header()))

    def _rows_without_header(self) -> Iterator[list[str]]:
        """The label and the first answer of each row that is in no table, but looks like work.

        `S | no`, `NULL | no` and `M | S | A` do, and `Groupe | 2` does not.
        """
        for row in filter(any, self._page):
            label, *texts = filter(None, row)
            answers = [text for text in texts if not titles.is_caption(text)]
            has_known_label = self._is_nonterminal(label) or self._is_title(label)
            if answers and (has_known_label or sum(map(self._is_nonterminal, answers)) > 1):
                yield [label, answers[0]]

    def _is_nonterminal(self, text: str) -> bool:
        """Whether a text is first of all a non-terminal: `a` is not, if it is a terminal too."""
        if text in self._spellings.grammar.alternatives:
            return True
        return bool(self._spellings.nonterminal(text)) and not self._spellings.terminal(text)

    def _is_corner(self, text: str) -> bool:
        """Whether a text heads the non-terminals. A grammar may have a symbol `variable`."""
        grammar = self._spellings.grammar
        return titles.is_corner(text) and text not in (*grammar.terminals, *grammar.nonterminals)

    def _is_title(self, text: str) -> bool:
        """Whether a text names a set or a terminal, as `Premiers` and `SYM_IF` do."""
        return bool(self._spellings.terminal(text) or titles.set_in_title(text))

    def _below(self, row: int, column: int) -> list[str]:
        """The next few texts down a column, as far as another table's corner."""
        texts = []
        for cells in self._page[row + 1 : row + 1 + _LOOKAHEAD]:
            if self._is_corner(cells[column]):
                break
            if cells[column]:
                texts.append(cells[column])
        return texts

    def _is_nonterminal_next(self, row: int, column: int) -> bool:
        """Whether the first text below a cell is a non-terminal."""
        below = self._below(row, column)
        return bool(below) and self._is_nonterminal(below[0])

    def _is_transposed(self, top: int, column: int) -> bool:
        """Whether a cell is the corner of a table such as `NT | S | A / NULL | no | yes`."""
        across = self._page[top][column + 1 : column + 1 + _LOOKAHEAD]
        below = [text for text in self._below(top, column) if not titles.is_remarks(text)]
        below = below[:_FEWEST_TITLES]
        return (
            not _mostly(self._is_nonterminal, below)
            and _mostly(self._is_title, below)
            and _mostly(self._is_nonterminal, across[: _run_length(across)])
        )

    def _is_upright(self, top: int, column: int) -> bool:
        """Whether a cell is the corner of a table such as `NT | NULL / S | no`."""
        corner, title = self._page[top][column : column + 2]
        if self._is_corner(corner):
            return True
        if self._is_corner(title):  # `N° | NT`: the corner is the next cell
            return False
        if self._is_nonterminal(corner) and not self._is_title(title):  # `S | no` is an answer
            return False
        if title and self._is_title(title):  # `M | a | b`
            return any(map(self._spellings.nonterminal, self._below(top, column)))
        if title:  # `X | Prmiers`
            return self._is_nonterminal_next(top, column)
        # `FIRST` alone heads the answers below it, unless they have a header of their own.
        if not titles.set_in_caption(corner) or not self._is_nonterminal_next(top, column):
            return False
        following = self._page[top + 1 : top + 1 + _LOOKAHEAD]
        return bool(next(row[column] for row in following if row[column] or row[column + 1]))

    def _take_table(self, top: int, column: int) -> Grid | None:
        """The table whose corner is a cell, if there is one. It is blanked on the page."""
        is_transposed = self._is_transposed(top, column)
        if not is_transposed and not self._is_upright(top, column):
            return None
        self._raise_second_header_row(top, column)
        bounds = Bounds(
            top=top,
            left=self._left_edge(top, column),
            label_column=column,
            right=self._right_edge(top, column, is_transposed=is_transposed),
            is_transposed=is_transposed,
        )
        if bounds.right == bounds.left + 1:  # labels, and no answers
            return None
        rows = self._page[top : self._bottom_edge(bounds)]
        has_labels = any(row[column] for row in rows[1:])
        return self._cut_out(rows, bounds) if has_labels else None

    def _cut_out(self, rows: list[list[str]], bounds: Bounds) -> Grid:
        """The table that some rows of the page hold, where its cells are then blanked."""
        left, label, right = bounds.left, bounds.label_column, bounds.right
        caption = self._caption_above(bounds)
        caption_below = self._take_caption_below(bounds, bottom=bounds.top + len(rows))
        if not titles.set_in_caption(caption):
            caption = caption_below
        # A Grid has its labels first, so `NULL | NT | FIRST` becomes `NT | NULL | FIRST`.
        cells = [[row[label], *row[left:label], *row[label + 1 : right]] for row in rows]
        if bounds.is_transposed:
            cells = [list(column) for column in zip(*cells, strict=True)]
        else:
            # One more column, with no title, shows the rows that are longer than the header.
            cells[0].append("")
            for texts, row in zip(cells[1:], rows[1:], strict=True):
                texts.append(self._overflow(row, right))
        for row in rows:
            row[left:right] = [""] * (right - left)
        return Grid(caption, titles=cells[0][1:], rows=cells[1:])

    def _overflow(self, row: list[str], right: int) -> str:
        """What a row holds just past the last title, unless it is part of another table."""
        text = row[right] if right < len(row) else ""
        return "" if self._is_nonterminal(text) or self._is_corner(text) else text

    def _caption_above(self, bounds: Bounds) -> str:
        """The corner if it names a set, or else the nearest text in the two rows above it."""
        rows = self._page[max(bounds.top - 2, 0) : bounds.top + 1]
        corner, *above = (row[bounds.label_column] for row in reversed(rows))
        return corner if titles.set_in_caption(corner) else next(filter(None, above), "")

    def _take_caption_below(self, bounds: Bounds, bottom: int) -> str:
        """A caption where the handout has it. It is blanked, or it would name the next table."""
        if bottom == len(self._page) or bounds.is_transposed:
            return ""
        row, column = self._page[bottom], bounds.label_column
        caption = row[column]
        header = self._page[bounds.top][column + 1 : bounds.right]
        named = {titles.set_in_title(title) for title in header if self._is_title(title)}
        if not titles.is_figure_caption(caption) or named - {titles.set_in_caption(caption)}:
            return ""
        if any(titles.is_figure_caption(above[column]) for above in self._page[: bounds.top + 1]):
            return ""  # this page has its captions above their tables
        row[column] = ""
        return caption

    def _raise_second_header_row(self, top: int, label_column: int) -> None:
        """Make the one row `NT | a | b` of the header `NT | Terminals / | a | b`."""
        if top + 1 == len(self._page) or self._page[top + 1][label_column]:
            return
        header, second = self._page[top : top + 2]
        start = next((c for c in range(label_column, len(second)) if second[c]), label_column)
        end = start + _run_length(second[start:])
        is_attached = all(header[label_column + 1 : start])
        if is_attached and _mostly(self._is_title, second[start:end]):
            header[start:end], second[start:end] = second[start:end], [""] * (end - start)

    def _left_edge(self, top: int, label_column: int) -> int:
        """A table's first column: that of its labels, but in a header such as `NULL | NT`."""
        header, left = self._page[top], label_column
        while left and self._is_corner(header[label_column]) and self._is_title(header[left - 1]):
            left -= 1
        return left

    def _right_edge(self, top: int, label_column: int, *, is_transposed: bool) -> int:
        """The column after a table's last title. Another table may start there."""
        header, start = self._page[top], label_column + 1
        # A set may have nothing but a caption above it: `FIRST / S | a b`.
        right = start + 1 if titles.set_in_caption(header[label_column]) else start
        for column in range(start, len(header)):
            title = header[column]
            is_after_gap = column > start and not header[column - 1]
            if self._is_corner(title) or (is_transposed and not title):
                break
            is_known = self._is_title(title) or titles.is_remarks(title)
            if not is_transposed and (is_after_gap or not is_known):
                if _mostly(self._is_nonterminal, self._below(top, column)):
                    break
                if is_after_gap and self._is_transposed(top, column - 1):
                    break
            if title:
                right = column + 1
        return right

    def _bottom_edge(self, bounds: Bounds) -> int:
        """The row after a table's last. Blank rows and unknown labels do not end it."""
        is_label = self._is_title if bounds.is_transposed else self._spellings.nonterminal
        column = bounds.label_column
        corner = self._page[bounds.top][column]
        labels: set[str] = set()
        for row in range(bounds.top + 1, len(self._page)):
            cells = self._page[row]
            label = cells[column]
            if column and label and self._is_corner(cells[column - 1]):
                return row
            # A corner such as `X` may be a non-terminal too, and it comes again with each header.
            if is_label(label) and not (label == corner and label in labels):
                labels.add(label)
            elif bounds.is_transposed and titles.is_remarks(label):  # which may hold any text
                if self._is_transposed(row, column):
                    return row
            elif any(cells[column : bounds.right]) and (
                self._is_header(row, bounds)
                or self._starts_again(row, column, labels)
                or self._is_shifted_header(row, bounds)
                or (bounds.is_transposed and self._is_nonterminal_next(row, column))
            ):
                return row
        return len(self._page)

    def _is_shifted_header(self, row: int, bounds: Bounds) -> bool:
        """Whether a row heads a table whose labels are in another column: `| | a / | S | 1`."""
        cells, column = self._page[row], bounds.label_column
        if cells[column]:  # the other table is further left, if this is one of its titles
            return column > 0 and bool(cells[column - 1]) and self._is_title(cells[column])
        below = self._page[row + 1][: bounds.right] if row + 1 < len(self._page) else []
        label = next(filter(None, below), "")
        return self._is_nonterminal(label) and not below[column] and _mostly(self._is_title, cells)

    def _is_header(self, row: int, bounds: Bounds) -> bool:
        """Whether a row with no known label starts something else: `Figure 3`, or `| FOLLOW`."""
        columns = slice(bounds.label_column, bounds.right)
        corner, *header = self._page[bounds.top][columns]
        label, *texts = self._page[row][columns]
        if titles.is_caption(label) or any(map(self._is_corner, (label, *texts))):
            return True
        if (label and label == corner) or self._is_transposed(row, bounds.label_column):
            return True
        # A row without a label may hold the rest of a set: `| b | FIRST(B), by rule 1`.
        goes_on = bool(texts and texts[0]) and not titles.set_in_title(texts[0])
        for title, text in zip(header, texts, strict=True):
            is_explanation = titles.is_remarks(title)  # which may well name a set
            if is_explanation and (label or (goes_on and not titles.is_remarks(text))):
                continue
            if titles.is_remarks(text) or _names_another_set(text, title):
                return True
        return False

    def _starts_again(self, row: int, column: int, labels: set[str]) -> bool:
        """Whether the labels above a row come again below it, as in `S / A / this row / S / A`."""
        following = []
        for cells in self._page[row + 1 : row + 1 + _LOOKAHEAD + len(labels)]:
            if cells[column] in labels or self._is_nonterminal(cells[column]):
                following.append(cells[column])
            elif any(cells[column : column + 2]):
                break
        repeated = labels.intersection(following)
        return 2 * len(repeated) >= min(len(labels), len(following)) > 0


def _run_length(texts: list[str]) -> int:
    """How many texts come before the first blank."""
    return texts.index("") if "" in texts else len(texts)


def _names_another_set(text: str, title: str) -> bool:
    """Whether a text is a new title, as `FOLLOW` is under `FIRST`, and `FOLLOW(A) ∪ {b}` is not."""
    is_formula = re.search(r"[{∪=+]|\(\w{3}", text) is not None
    return not is_formula and titles.set_in_title(text) not in (None, titles.set_in_title(title))
