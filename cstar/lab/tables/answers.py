"""Answers that a program holds cell by cell: marking them, and saving them as a sheet."""

from collections.abc import Mapping
from typing import NamedTuple

from cstar.grammar.model import Grammar
from cstar.grammar.symbols import END
from cstar.lab.tables.answer_key import AnswerKey
from cstar.lab.tables.blank import pages, pages_as_csv
from cstar.lab.tables.marking import Status, mark_cells
from cstar.lab.tables.page import check_size
from cstar.lab.tables.reasons import reasons
from cstar.lab.tables.sheet import Cell, FilledSheet
from cstar.lab.tables.spellings import Spellings, with_plain_spaces
from cstar.lab.tables.titles import SETS, TABLE


class MarkedCell(NamedTuple):
    """A cell's mark. The `hints` give no answer away; the `reasons` do."""

    status: Status
    hints: tuple[str, ...]
    reasons: tuple[str, ...]


def mark(
    grammar: Grammar, answers: Mapping[Cell, str], *, optional_follow: bool = False
) -> dict[Cell, MarkedCell]:
    """The mark of each cell that is filled or should be, as `cstar lab mark` gives it.

    Raises ValueError for a cell that the grammar's figures lack.
    """
    check_size(grammar, grammar.name)
    sheet = FilledSheet.of_answers(_filled_cells(grammar, answers), Spellings(grammar))
    key = AnswerKey(grammar)
    marked = {}
    for one in mark_cells(key, sheet, optional_follow=optional_follow).marks:
        hints = tuple(reasons(key, one, hints=True))
        marked[one.cell] = MarkedCell(one.status, hints, tuple(reasons(key, one, hints=False)))
    return marked


def as_sheet(grammar: Grammar, answers: Mapping[Cell, str]) -> bytes:
    """The CSV file of `cstar lab sheet`, with the answers. Raises ValueError as `mark` does."""
    check_size(grammar, grammar.name)
    return pages_as_csv(pages(grammar, _filled_cells(grammar, answers)))


def _filled_cells(grammar: Grammar, answers: Mapping[Cell, str]) -> dict[Cell, str]:
    """The answers that are not blank, each on one line."""
    columns: set[tuple[str, str | None]] = {(figure, None) for figure in SETS}
    columns |= {(TABLE, terminal) for terminal in (*grammar.terminals, END)}
    filled = {}
    for place, text in answers.items():
        cell = Cell(*place)  # a plain tuple will do
        is_row = cell.nonterminal in grammar.alternatives
        if not is_row or (cell.figure, cell.terminal) not in columns:
            raise ValueError(f"the figures of {grammar.name} have no {cell!r}")
        if not isinstance(text, str):
            raise TypeError(f"an answer is the text of its cell, and {cell} has {text!r}")
        if text.strip():
            filled[cell] = " ".join(with_plain_spaces(text).split())
    return filled
