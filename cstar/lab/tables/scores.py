"""What `lab mark` prints: one sheet in detail, or a row of scores for each sheet of a class."""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import Any

from cstar.diagnostics.display import printable
from cstar.grammar.commands.answer import Answer, Block, Heading, Paragraph, Table
from cstar.lab.tables import writers
from cstar.lab.tables.marked_sheet import STATUSES, MarkedSheet
from cstar.lab.tables.marking import Mark, Status
from cstar.lab.tables.reasons import reasons
from cstar.lab.tables.titles import FIGURES, TABLE
from cstar.language import tr, tr_in, tr_plural

_NOT_RIGHT = [status for status in STATUSES if status != "right"]
_CSV_COLUMNS = (
    *("file", *FIGURES, "right", "wrong", "consequence", "not done", "error"),
    *("not read", "grammar"),
)
_MAX_OFTEN_WRONG = 10


class Scores(Answer):
    """The results of some sheets. With `hints`, no form of them gives an answer away."""

    def __init__(
        self,
        sheets: list[MarkedSheet],
        *,
        hints: bool,
        is_class: bool,
        skipped_files: Mapping[str, str] | None = None,
    ) -> None:
        """`skipped_files` says why each other file of a folder was not marked."""
        self.sheets, self._hints, self._is_class = sheets, hints, is_class
        self._skipped_files = skipped_files or {}
        warnings = (warning for marked in sheets for warning in marked.grammar_warnings)
        self.warnings = tuple(dict.fromkeys(warnings))
        wrong = (mark.cell for marked in sheets for mark in marked.marks if mark.status == "wrong")
        self.most_often_wrong = Counter(wrong).most_common(_MAX_OFTEN_WRONG)

    def facts(self) -> dict[str, Any]:
        often = [{**cell._asdict(), "sheets": number} for cell, number in self.most_often_wrong]
        skipped = [{"file": file, "reason": why} for file, why in self._skipped_files.items()]
        return {
            "sheets": [self._sheet_facts(marked) for marked in self.sheets],
            "most_often_wrong": often,
            "skipped_files": skipped,
        }

    def _sheet_facts(self, marked: MarkedSheet) -> dict[str, Any]:
        grammar = None
        if choice := marked.choice:
            grammar = {"name": choice.fixed_name, "origin": choice.origin, "why": choice.reason}
        listed = [mark for mark in marked.marks if self._is_listed(mark)]
        return {
            "file": marked.path,
            "error": marked.error_message,
            "skipped": marked.skipped,
            "scores": {figure: marked.tally(figure) for figure in FIGURES},
            "cells": [self._mark_facts(marked, mark) for mark in listed],
            "grammar": grammar,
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
        assert marked.key is not None  # as the sheet has marks
        return reasons(marked.key, mark, hints=self._hints)

    def _is_listed(self, mark: Mark) -> bool:
        is_blank = not mark.typed and mark.status in ("not done", "not read")
        if self._hints and mark.cell.figure == TABLE and is_blank:
            return False  # to say which blank cells want a rule is to give half of the answer
        return mark.status != "right"

    def as_csv(self) -> bytes:
        """A row for each sheet: the right cells of each figure, then the totals."""
        rows: list[list[object]] = [list(_CSV_COLUMNS)]
        for marked in self.sheets:
            row: dict[str, object] = {"file": marked.path, "error": marked.error_message or ""}
            if not marked.error:
                row |= {figure: marked.tally(figure)["right"] for figure in FIGURES}
                row |= marked.tally()
            if marked.choice:
                row["grammar"] = marked.choice.fixed_name
            rows.append([row.get(column, "") for column in _CSV_COLUMNS])
        return writers.as_csv_file(rows)

    def blocks(self, narrow: bool) -> Iterator[Block]:
        return self._class_blocks() if self._is_class else self._sheet_blocks(self.sheets[0])

    def _class_blocks(self) -> Iterator[Block]:
        rows = [_class_row(marked) for marked in self.sheets]
        sheet = tr_in("scores", "sheet")
        yield Table((sheet, *FIGURES, *map(_status_name, _NOT_RIGHT)), rows)
        grammars = [
            (printable(marked.path), printable(marked.choice.grammar.name))
            for marked in self.sheets
            if marked.choice and not marked.error
        ]
        names = {name for _, name in grammars}
        if len(names) == 1:
            yield Paragraph(tr("Grammar: {grammar}.", grammar=names.pop()))
        elif names:
            yield Table((sheet, tr_in("scores", "grammar")), grammars)
        if self.most_often_wrong:
            yield Heading(tr("Most often wrong"))
            often = [(str(cell), str(number)) for cell, number in self.most_often_wrong]
            yield Table((tr_in("scores", "cell"), tr_in("scores", "sheets")), often)

    def _sheet_blocks(self, marked: MarkedSheet) -> Iterator[Block]:
        yield Paragraph(printable(tr("Grammar: {grammar}.", grammar=marked.choice)))
        rows = []
        for mark in filter(self._is_listed, marked.marks):
            labels = (str(mark.cell), _status_name(mark.status))
            for reason in self._reasons(marked, mark):
                rows.append((*labels, printable(reason)))
                labels = ("", "")  # a cell is named beside its first reason only
        if rows:
            header = (tr_in("scores", "cell"), tr_in("scores", "mark"), tr_in("scores", "why"))
            yield Table(header, rows)
        scores = [(figure, *map(str, marked.tally(figure).values())) for figure in FIGURES]
        yield Table((tr_in("scores", "figure"), *map(_status_name, STATUSES)), scores)
        for figure in FIGURES:
            if names := ", ".join(self._not_done(marked, figure)):
                yield Paragraph(tr("Not done in {figure}: {names}.", figure=figure, names=names))
        if unread := marked.tally()["not read"]:
            yield Paragraph(
                tr_plural(
                    "Not read, so neither right nor wrong: {n:,} cell.",
                    "Not read, so neither right nor wrong: {n:,} cells.",
                    unread,
                )
            )

    def _not_done(self, marked: MarkedSheet, figure: str) -> list[str]:
        """The blank rows of a figure that is begun, and the forgotten cells of the other rows."""
        marks = [mark for mark in marked.marks if mark.cell.figure == figure]
        begun = {mark.cell.nonterminal for mark in marks if mark.status != "not done"}
        names = []
        for cell in (mark.cell for mark in marks if begun and mark.status == "not done"):
            is_named = cell.nonterminal in begun and not self._hints
            names.append(str(cell) if is_named else cell.nonterminal)
        return list(dict.fromkeys(names))


def _status_name(status: Status) -> str:
    """A status as people read it. CSV and JSON have the status itself."""
    return {
        "right": tr_in("scores", "right"),
        "wrong": tr_in("scores", "wrong"),
        "consequence": tr_in("scores", "consequence"),
        "not done": tr_in("scores", "not done"),
        "not read": tr_in("scores", "not read"),
    }[status]


def _class_row(marked: MarkedSheet) -> list[str]:
    """A sheet's score in each figure, then its counts of the cells that are not right."""
    scores = []
    for figure in FIGURES:
        tally = marked.tally(figure)
        scores.append(f"{tally['right']}/{sum(tally.values())}")
    scores += [str(marked.tally()[status]) for status in _NOT_RIGHT]
    if marked.error:
        scores = [tr_in("scores", "unread"), *("" for _ in scores[1:])]
    return [printable(marked.path), *scores]
