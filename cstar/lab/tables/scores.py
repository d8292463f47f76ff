"""What `lab mark` prints: one sheet in detail, or a row of scores for each sheet of a class."""

from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple, get_args

from cstar.diagnostics.display import printable
from cstar.diagnostics.record import CStarError
from cstar.grammar.commands.answer import Answer, Block, Heading, Paragraph, Table
from cstar.lab.tables import sheet, writers
from cstar.lab.tables.grammar_choice import GrammarChoice, choose_grammar
from cstar.lab.tables.grammar_choice import MarkOptions as MarkOptions
from cstar.lab.tables.marking import AnswerKey, Mark, Marking, Status
from cstar.lab.tables.reasons import reasons
from cstar.lab.tables.sheet import FIGURES, TABLE

_STATUSES = get_args(Status)
_NOT_RIGHT = [status for status in _STATUSES if status != "right"]
_MAX_OFTEN_WRONG = 10


class MarkedSheet(NamedTuple):
    """The marks of one file. If it could not be read, it has an `error` and no marks."""

    path: str
    marks: list[Mark]
    skipped: list[str]
    error: CStarError | None = None
    choice: GrammarChoice | None = None  # the grammar, and why that one
    key: AnswerKey | None = None

    @property
    def error_message(self) -> str | None:
        """Why the file could not be read."""
        return self.error.diagnostics[0].message if self.error else None

    def tally(self, figure: str | None = None) -> dict[str, int]:
        """How many cells have each status, in one figure or in all."""
        statuses = [mark.status for mark in self.marks if figure in (None, mark.cell.figure)]
        return {status: statuses.count(status) for status in _STATUSES}


def mark_sheet(path: str, options: MarkOptions) -> MarkedSheet:
    """Read a sheet and mark it."""
    try:
        choice = choose_grammar(path, options)
        key = AnswerKey(choice.grammar)
        filled = sheet.read(path, key.reader)
    except CStarError as error:
        return MarkedSheet(path, marks=[], skipped=[], error=error)
    return MarkedSheet(path, Marking(key, filled).marks, filled.skipped, None, choice, key)


class Scores(Answer):
    """The results of some sheets. With `hints`, no form of them gives an answer away."""

    def __init__(self, sheets: list[MarkedSheet], *, hints: bool, is_class: bool) -> None:
        self._hints, self._is_class = hints, is_class
        self.sheets = sheets
        wrong = (mark.cell for marked in sheets for mark in marked.marks if mark.status == "wrong")
        self.most_often_wrong = Counter(wrong).most_common(_MAX_OFTEN_WRONG)

    def facts(self) -> dict[str, Any]:
        often = [{**cell._asdict(), "sheets": number} for cell, number in self.most_often_wrong]
        return {
            "sheets": [self._sheet_facts(marked) for marked in self.sheets],
            "most_often_wrong": often,
        }

    def _sheet_facts(self, marked: MarkedSheet) -> dict[str, Any]:
        return {
            "file": marked.path,
            "error": marked.error_message,
            "skipped": marked.skipped,
            "scores": {figure: marked.tally(figure) for figure in FIGURES},
            "cells": [
                self._mark_facts(marked, mark) for mark in marked.marks if self._is_listed(mark)
            ],
        }

    def _mark_facts(self, marked: MarkedSheet, mark: Mark) -> dict[str, Any]:
        facts = {
            **mark.cell._asdict(),
            "status": mark.status,
            "typed": mark.typed,
            "reasons": self._reasons(marked, mark),
        }
        if not self._hints and mark.status != "not done":
            facts |= {"missing": sorted(mark.missing), "extra": sorted(mark.extra)}
        return facts

    def _reasons(self, marked: MarkedSheet, mark: Mark) -> list[str]:
        assert marked.key is not None
        return reasons(marked.key, mark, hints=self._hints)

    def _is_listed(self, mark: Mark) -> bool:
        if self._hints and mark.cell.figure == TABLE and mark.status == "not done":
            return False  # to say which blank cells want a rule is to give half of the answer
        return mark.status != "right"

    def as_csv(self) -> str:
        """A row for each sheet: the right cells of each figure, then the totals."""
        rows: list[list[object]] = [["file", *FIGURES, *_STATUSES[:-1], "error"]]
        for marked in self.sheets:
            numbers: list[object] = [marked.tally(figure)["right"] for figure in FIGURES]
            numbers += list(marked.tally().values())[:-1]
            if marked.error:
                numbers = ["" for _ in numbers]
            rows.append([marked.path, *numbers, marked.error_message or ""])
        return writers.as_csv(rows)

    def blocks(self, narrow: bool) -> Iterator[Block]:
        return self._class_blocks() if self._is_class else self._sheet_blocks(self.sheets[0])

    def _class_blocks(self) -> Iterator[Block]:
        rows = [_class_row(marked) for marked in self.sheets]
        yield Table(("sheet", *FIGURES, *_NOT_RIGHT), rows)
        if self.most_often_wrong:
            yield Heading("Most often wrong")
            often = [(str(cell), str(number)) for cell, number in self.most_often_wrong]
            yield Table(("cell", "sheets"), often)

    def _sheet_blocks(self, marked: MarkedSheet) -> Iterator[Block]:
        rows = []
        for mark in marked.marks:
            labels: tuple[str, str] = (str(mark.cell), mark.status)
            for reason in self._reasons(marked, mark):
                rows.append((*labels, printable(reason)))
                labels = ("", "")  # a cell is named beside its first reason only
        if rows:
            yield Table(("cell", "mark", "why"), rows)
        scores = [(figure, *map(str, marked.tally(figure).values())) for figure in FIGURES]
        yield Table(("figure", *_STATUSES), scores)
        for figure in FIGURES:
            marks = [mark for mark in marked.marks if mark.cell.figure == figure]
            blank = [mark for mark in marks if mark.status == "not done"]
            if 0 < len(blank) < len(marks):
                heads = dict.fromkeys(mark.cell.nonterminal for mark in blank)
                yield Paragraph(f"Not done in {figure}: {', '.join(heads)}.")


def _class_row(marked: MarkedSheet) -> list[str]:
    """A sheet's score in each figure, then its counts of the cells that are not right."""
    scores = []
    for figure in FIGURES:
        tally = marked.tally(figure)
        scores.append(f"{tally['right']}/{sum(tally.values())}")
    scores += [str(marked.tally()[status]) for status in _NOT_RIGHT]
    if marked.error:
        scores = ["unread", *("" for _ in scores[1:])]
    return [printable(marked.path), *scores]
