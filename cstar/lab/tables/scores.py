"""What `lab mark` prints: one sheet in detail, or a row of scores for each sheet of a class."""

from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple, get_args

from cstar.diagnostics.display import printable
from cstar.diagnostics.record import CStarError
from cstar.grammar.commands.answer import Answer, Block, Heading, Paragraph, Table
from cstar.lab.tables import sheet, spreadsheets
from cstar.lab.tables.marking import Key, Mark, Marking, Status
from cstar.lab.tables.reasons import reasons
from cstar.lab.tables.sheet import FIGURES

_STATUSES = get_args(Status)
_MOST_OFTEN = 10


class Marked(NamedTuple):
    """One file. If it could not be read, it has an `error` and no marks."""

    path: str
    marks: list[Mark]
    skipped: list[str]
    error: CStarError | None = None

    def tally(self, figure: str | None = None) -> Counter[str]:
        """How many cells have each status, in one figure or in all."""
        return Counter(m.status for m in self.marks if figure in (None, m.place.figure))


def mark(key: Key, path: str) -> Marked:
    """Read a sheet and mark it."""
    try:
        filled = sheet.read(path, key.names)
    except CStarError as error:
        return Marked(path, [], [], error)
    return Marked(path, Marking(key, filled).marks, filled.skipped)


class Scores(Answer):
    """With `hints`, no form of it gives an answer away."""

    def __init__(self, key: Key, sheets: list[Marked], *, hints: bool, is_class: bool) -> None:
        self._key, self._hints, self._is_class = key, hints, is_class
        self.sheets, self.warnings = sheets, key.grammar.warnings
        wrong = (m.place for one in sheets for m in one.marks if m.status == "wrong")
        self.most_often_wrong = Counter(wrong).most_common(_MOST_OFTEN)

    def _facts_of(self, mark: Mark) -> dict[str, Any]:
        found = {**mark.place._asdict(), "status": mark.status, "typed": mark.typed}
        said = {"reasons": reasons(self._key, mark, hints=self._hints)}
        if self._hints or mark.status == "not done":
            return found | said
        return found | said | {"missing": sorted(mark.missing), "extra": sorted(mark.extra)}

    def facts(self) -> dict[str, Any]:
        sheets = [
            {
                "file": one.path,
                "error": one.error and one.error.diagnostics[0].message,
                "skipped": one.skipped,
                "scores": {f: {s: one.tally(f)[s] for s in _STATUSES} for f in FIGURES},
                "cells": [self._facts_of(m) for m in one.marks if self._is_told(m)],
            }
            for one in self.sheets
        ]
        often = [{**place._asdict(), "sheets": n} for place, n in self.most_often_wrong]
        return {"sheets": sheets, "most_often_wrong": often}

    def _is_told(self, mark: Mark) -> bool:
        """The blank cells of the table that want a rule are half of its answer."""
        is_telling = self._hints and mark.place.terminal and mark.status == "not done"
        return mark.status != "right" and not is_telling

    def as_csv(self) -> str:
        """A row for each sheet: the right cells of each figure, then the totals."""
        rows: list[list[object]] = [["file", *FIGURES, *_STATUSES, "error"]]
        for one in self.sheets:
            numbers = [one.tally(f)["right"] for f in FIGURES] + [one.tally()[s] for s in _STATUSES]
            error = one.error.diagnostics[0].message if one.error else ""
            rows.append([one.path, *("" if error else n for n in numbers), error])
        return spreadsheets.as_csv(rows)

    def blocks(self, narrow: bool) -> Iterator[Block]:
        yield from self._class() if self._is_class else self._details(self.sheets[0])

    def _class(self) -> Iterator[Block]:
        rows = []
        for one in self.sheets:
            scores = [f"{one.tally(f)['right']}/{one.tally(f).total()}" for f in FIGURES]
            row = [*scores, *(str(one.tally()[status]) for status in _STATUSES[1:])]
            rows.append([printable(one.path), *(["unread", *[""] * 6] if one.error else row)])
        yield Table(("sheet", *FIGURES, *_STATUSES[1:]), rows)
        if self.most_often_wrong:
            yield Heading("Most often wrong")
            yield Table(("cell", "sheets"), [(str(p), str(n)) for p, n in self.most_often_wrong])

    def _details(self, one: Marked) -> Iterator[Block]:
        rows = [
            (str(mark.place) * (not index), mark.status * (not index), printable(reason))
            for mark in one.marks
            for index, reason in enumerate(reasons(self._key, mark, hints=self._hints))
        ]
        if rows:
            yield Table(("cell", "mark", "why"), rows)
        scores = [(f, *(str(one.tally(f)[s]) for s in _STATUSES)) for f in FIGURES]
        yield Table(("figure", *_STATUSES), scores)
        for figure in FIGURES:
            blank = (m for m in one.marks if (m.place.figure, m.status) == (figure, "not done"))
            heads = [*dict.fromkeys(mark.place.nonterminal for mark in blank)]
            if heads and one.tally(figure)["not done"] < one.tally(figure).total():
                yield Paragraph(f"Not done in {figure}: {', '.join(heads)}.")
