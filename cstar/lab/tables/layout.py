"""Finding the tables on a page: one under another or side by side, upright or transposed.

A table starts at its *corner*. The *titles* are to the right of it, and the *labels* below.
"""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from cstar.lab.tables import titles
from cstar.lab.tables.page import Page
from cstar.lab.tables.spellings import Spellings

_LOOKAHEAD = 8  # the rows below a cell that tell what its column holds


class Grid(NamedTuple):
    """A table, turned so that its labels are the non-terminals."""

    caption: str
    titles: list[str]  # of the columns after the labels
    rows: list[list[str]]  # each is a label, then a cell for each title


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
        self._page = [[*row, ""] for row in page]
        self._spellings = spellings

    def grids(self) -> Iterator[Grid]:
        """The tables of the page."""
        for top, row in enumerate(self._page):
            filled = [column for column, text in enumerate(row) if text]
            # A corner holds a text, or else a title is next to it.
            for left in sorted({*filled, *(column - 1 for column in filled if column)}):
                if (row[left] or row[left + 1]) and (grid := self._take_table(top, left)):
                    yield grid
        yield Grid("", [""], list(self._rows_without_header()))

    def _rows_without_header(self) -> Iterator[list[str]]:
        for row in self._page:
            texts = [text for text in row if text]
            if len(texts) > 1 and self._is_nonterminal(texts[0]):
                yield texts[:2]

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
        """Whether a text names a set or a terminal."""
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

    def _is_transposed(self, top: int, left: int) -> bool:
        """Whether the non-terminals are to the right of a corner, and the titles below it."""
        across = self._page[top][left + 1 : left + 1 + _LOOKAHEAD]
        labels = self._below(top, left)[:3]
        is_upright = _mostly(self._is_nonterminal, labels)
        return (
            not is_upright
            and _mostly(self._is_title, labels)
            and _mostly(self._is_nonterminal, across[: _run_length(across)])
        )

    def _is_upright(self, top: int, left: int) -> bool:
        """Whether the non-terminals are below a corner."""
        corner, title = self._page[top][left : left + 2]
        if self._is_corner(corner) or self._is_corner(title):
            return self._is_corner(corner)
        if self._is_nonterminal(corner) and not self._is_title(title):
            return False
        labels = self._below(top, left)
        if title and self._is_title(title):
            return any(map(self._spellings.nonterminal, labels))
        is_header = bool(title or titles.set_in_caption(corner))
        return is_header and any(map(self._is_nonterminal, labels[:1]))

    def _take_table(self, top: int, left: int) -> Grid | None:
        """The table at a corner, if there is one."""
        is_transposed = self._is_transposed(top, left)
        if not is_transposed and not self._is_upright(top, left):
            return None
        self._raise_second_header_row(top, left)
        right = self._right_edge(top, left, is_transposed)
        first = self._left_edge(top, left)
        if right == first + 1:
            return None
        bottom = self._bottom_edge(top, left, right, is_transposed)
        rows = self._page[top:bottom]
        cells = [[row[left], *row[first:left], *row[left + 1 : right]] for row in rows]
        if not any(row[0] for row in cells[1:]):
            return None
        caption = self._caption(top, left)
        overflow = [self._overflow(row, right) for row in range(top + 1, bottom)]
        for row in rows:
            row[first:right] = [""] * (right - first)
        if is_transposed:
            cells = [list(column) for column in zip(*cells, strict=True)]
        else:
            cells = [[*row, text] for row, text in zip(cells, ["", *overflow], strict=True)]
        return Grid(caption, cells[0][1:], cells[1:])

    def _overflow(self, row: int, right: int) -> str:
        """What a row holds just past the last title, unless it is part of another table."""
        text = self._page[row][right] if right < len(self._page[row]) else ""
        return "" if self._is_nonterminal(text) or self._is_corner(text) else text

    def _caption(self, top: int, left: int) -> str:
        """The corner if it names a set, or else the nearest text above it."""
        upwards = [row[left] for row in reversed(self._page[max(top - 2, 0) : top + 1])]
        if titles.set_in_caption(upwards[0]):
            return upwards[0]
        return next(filter(None, upwards[1:]), "")

    def _raise_second_header_row(self, top: int, left: int) -> None:
        """Make one row of a header that has `Terminals` above the terminals themselves."""
        if top + 1 == len(self._page) or self._page[top + 1][left]:
            return
        header, second = self._page[top : top + 2]
        start = next((c for c in range(left, len(second)) if second[c]), left)
        end = start + _run_length(second[start:])
        is_attached = all(header[left + 1 : start])
        if is_attached and _mostly(self._is_title, second[start:end]):
            header[start:end], second[start:end] = second[start:end], [""] * (end - start)

    def _left_edge(self, top: int, left: int) -> int:
        """A table's first column: that of its labels, unless titles stand before its corner."""
        header, first = self._page[top], left
        while first and self._is_corner(header[left]) and self._is_title(header[first - 1]):
            first -= 1
        return first

    def _right_edge(self, top: int, left: int, is_transposed: bool) -> int:
        """The column after a table's last title."""
        header = self._page[top]
        # A set may have nothing but a caption above it.
        right = left + 2 if titles.set_in_caption(header[left]) else left + 1
        for column in range(left + 1, len(header)):
            title = header[column]
            is_after_gap = column > left + 1 and not header[column - 1]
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

    def _bottom_edge(self, top: int, left: int, right: int, is_transposed: bool) -> int:
        """The row after a table's last."""
        is_label = self._is_title if is_transposed else self._spellings.nonterminal
        header = self._page[top][left:right]
        labels: set[str] = set()
        for row in range(top + 1, len(self._page)):
            label = self._page[row][left]
            if left and label and self._is_corner(self._page[row][left - 1]):
                return row
            # A corner such as `X` may be a non-terminal too, and it comes again with each header.
            if is_label(label) and not (label == header[0] and label in labels):
                labels.add(label)
            elif any(self._page[row][left:right]) and (
                self._is_header(row, left, header)
                or self._starts_again(row, left, labels)
                or self._is_shifted_header(row, left, right)
                or (is_transposed and _mostly(self._is_nonterminal, self._below(row, left)[:1]))
            ):
                return row
        return len(self._page)

    def _is_shifted_header(self, row: int, left: int, right: int) -> bool:
        """Whether a row is the header of a table whose labels are in another column."""
        cells = self._page[row]
        if cells[left]:
            return left > 0 and bool(cells[left - 1]) and self._is_title(cells[left])
        below = self._page[row + 1][:right] if row + 1 < len(self._page) else []
        label = next(filter(None, below), "")
        return self._is_nonterminal(label) and not below[left] and _mostly(self._is_title, cells)

    def _is_header(self, row: int, left: int, header: list[str]) -> bool:
        """Whether a row with no known label is the header or the caption of something else."""
        label, *texts = self._page[row][left : left + len(header)]
        if titles.is_caption(label) or any(map(self._is_corner, (label, *texts))):
            return True
        if (label and label == header[0]) or self._is_transposed(row, left):
            return True
        for title, text in zip(header[1:], texts, strict=True):
            if titles.is_remarks(title) and label:
                continue
            if titles.is_remarks(text) or _names_another_set(text, title):
                return True
        return False

    def _starts_again(self, row: int, left: int, labels: set[str]) -> bool:
        """Whether the labels just below a row are those of the table above it."""
        following = []
        for cells in self._page[row + 1 : row + 1 + _LOOKAHEAD + len(labels)]:
            if cells[left] in labels or self._is_nonterminal(cells[left]):
                following.append(cells[left])
            elif any(cells[left : left + 2]):
                break
        repeated = labels.intersection(following)
        return 2 * len(repeated) >= min(len(labels), len(following)) > 0


def _run_length(texts: list[str]) -> int:
    """How many texts come before the first blank."""
    return texts.index("") if "" in texts else len(texts)


def _names_another_set(text: str, title: str) -> bool:
    """Whether a text under a title is the title of another set, and no formula about it."""
    is_formula = re.search(r"[{∪=+]|\(\w{3}", text) is not None
    return not is_formula and titles.set_in_title(text) not in (None, titles.set_in_title(title))
