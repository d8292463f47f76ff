"""Marking a sheet cell by cell."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from cstar.grammar.symbols import EMPTY, END
from cstar.lab.tables.answer_key import AnswerKey, Values
from cstar.lab.tables.cells import CellReader, Interpretation, means_not_needed, union
from cstar.lab.tables.consequences import Consequences
from cstar.lab.tables.sheet import Cell, FilledSheet
from cstar.lab.tables.titles import TABLE
from cstar.language import tr, tr_later

Status = Literal["right", "wrong", "consequence", "not done", "not read"]
_NO_PREFERENCE = tr_later(
    "it holds one rule of a conflict, and the rules in the sheet do not say which is preferred: "
    "name the grammar with --grammar"
)


class Mark(NamedTuple):
    """One cell's result. `missing` and `extra` are against the right answer."""

    cell: Cell
    status: Status
    typed: str = ""
    missing: frozenset[str] = frozenset()
    extra: frozenset[str] = frozenset()
    unknown: tuple[str, ...] = ()
    misplaced: tuple[str, ...] = ()
    doubt: str = ""  # why it is not read, if no word of it is to blame


class Marking(NamedTuple):
    """The marking of one sheet."""

    answers: dict[Cell, Interpretation]
    marks: list[Mark]  # of every cell that is filled or should be


def mark_cells(
    key: AnswerKey,
    sheet: FilledSheet,
    *,
    optional_follow: bool = False,
    knows_preferences: bool = True,
) -> Marking:
    """Read each answer, find what follows from the wrong ones, then mark each cell."""
    optional_rows = key.optional_rows(optional_follow=optional_follow)
    answers = _Answers(key, sheet, optional_rows)
    answers.read()
    consequences = Consequences(key, answers.sure_values())
    marker = _Marker(key, answers, consequences, optional_rows, knows_preferences=knows_preferences)
    marks = [mark for cell in key.right if (mark := marker.mark(cell))]
    return Marking(answers.readings, marks)


class _Answers:
    """What a student typed in each cell, and what it means."""

    def __init__(
        self, key: AnswerKey, sheet: FilledSheet, optional_rows: set[tuple[str, str]]
    ) -> None:
        self._key, self._sheet, self._optional_rows = key, sheet, optional_rows
        self._reader = CellReader(sheet.spellings)
        self.texts: dict[Cell, str] = {}
        self.readings: dict[Cell, Interpretation] = {}
        self.doubts = dict(sheet.doubts.reasons)
        self.given_twice: set[Cell] = set()  # with different answers

    def read(self) -> None:
        """Read each cell that is filled."""
        for cell, versions in self._sheet.answers.items():
            # A grammar that ends with SYM_EOF has no other use for `$`, so a student may mean that.
            if self._key.eof and cell.terminal == END:
                cell = cell._replace(terminal=self._key.eof)
                if cell in self._sheet.answers:
                    continue
            self._read_cell(cell, versions)

    def sure_values(self) -> Values:
        """The members of each answer that is read without a doubt."""
        return {
            cell: answer.members - {EMPTY}
            for cell, answer in self.readings.items()
            if not answer.unknown and cell not in self.doubts
        }

    def _read_cell(self, cell: Cell, versions: list[list[str]]) -> None:
        """Find a cell's answer. If it is given twice, a version that cannot be read is passed."""
        answers = [self._read_pieces(cell, pieces) for pieces in versions]
        readable = [answer for answer in answers if not answer.unknown]
        if len(set(readable)) > 1:
            self.given_twice.add(cell)
            self.doubts[cell] = tr("it is given twice, with different answers")
        answer = (readable or answers)[0]
        text = " ".join(versions[answers.index(answer)])
        is_empty_cell = cell.figure == TABLE and not self._key.right[cell]
        if is_empty_cell and text == "0" and 0 not in self._key.grammar.by_number:
            return  # a formula that copies a blank cell shows 0
        is_optional = (cell.figure, cell.nonterminal) in self._optional_rows
        if is_optional and means_not_needed(text) and not self._key.accepts(cell, answer):
            return
        self.readings[cell], self.texts[cell] = answer, text

    def _read_pieces(self, cell: Cell, pieces: list[str]) -> Interpretation:
        """What the pieces of one answer say. A `?` alone is right, or else it is not read."""
        answer = union([self._nearest(cell, text) for text in pieces])
        text = " ".join(pieces)
        if self._reader.may_mean_unsure(cell.figure, text) and not self._key.accepts(cell, answer):
            return Interpretation(unknown=(text,))
        return answer

    def _interpretations(self, cell: Cell, text: str) -> Iterator[Interpretation]:
        eof, right = self._key.eof, self._key.right[cell]
        for answer in self._reader.interpretations(cell.figure, cell.nonterminal, text):
            if eof and END in answer.members and END not in right:
                answer = answer._replace(members=answer.members - {END} | {eof})
            yield answer

    def _nearest(self, cell: Cell, text: str) -> Interpretation:
        """The interpretation of a cell's text that comes nearest to the right answer."""
        right = self._key.right[cell]

        def distance(answer: Interpretation) -> tuple[int, int, int]:
            return len(answer.unknown), len(answer.misplaced), len(answer.members ^ right)

        unread = Interpretation(unknown=(text,))
        answers = list(self._interpretations(cell, text))
        sure = [answer for answer in answers if not answer.is_guess]
        accepted = [a for a in answers if not a.unknown and self._key.accepts(cell, a)]
        if accepted and all(answer.is_guess for answer in accepted):
            return unread
        return min(sure, key=distance, default=unread)


class _Marker:
    """Gives each cell its mark, once the answers are read."""

    def __init__(
        self,
        key: AnswerKey,
        answers: _Answers,
        consequences: Consequences,
        optional_rows: set[tuple[str, str]],
        *,
        knows_preferences: bool,
    ) -> None:
        self._key, self._answers, self._consequences = key, answers, consequences
        self._optional_rows, self._knows_preferences = optional_rows, knows_preferences
        self._begun_rows = {(cell.figure, cell.nonterminal) for cell in answers.readings}

    def mark(self, cell: Cell) -> Mark | None:
        """A cell's mark, or None for a cell that is rightly empty."""
        if cell not in self._answers.readings:
            return self._mark_blank(cell)
        answer, typed = self._answers.readings[cell], self._answers.texts[cell]
        if answer.unknown:
            return Mark(cell, "not read", typed, unknown=answer.unknown)
        if self._key.accepts(cell, answer) and cell not in self._answers.given_twice:
            is_empty = cell.figure == TABLE and not answer.members
            return None if is_empty else Mark(cell, "right", typed)
        members, right = self._key.counted_members(cell, answer), self._key.right[cell]
        is_one_of_conflict = cell.figure == TABLE and len(members) == 1 and members < right
        doubt = self._answers.doubts.get(cell, "")
        if is_one_of_conflict and not self._knows_preferences:
            doubt = tr(_NO_PREFERENCE)
        if doubt:
            return Mark(cell, "not read", typed, doubt=doubt)
        is_consequence = not answer.misplaced and self._consequences.explain(cell, members)
        status: Status = "consequence" if is_consequence else "wrong"
        return Mark(
            cell,
            status,
            typed,
            missing=right - members,
            extra=members - right,
            misplaced=answer.misplaced,
        )

    def _mark_blank(self, cell: Cell) -> Mark | None:
        right = self._key.right[cell]
        row = (cell.figure, cell.nonterminal)
        is_begun = row in self._begun_rows
        if (cell.figure == TABLE and not right) or (row in self._optional_rows and not is_begun):
            return None
        if cell in self._answers.doubts:
            return Mark(cell, "not read", doubt=self._answers.doubts[cell])
        if cell.figure != TABLE:
            return Mark(cell, "not done")
        # In a row that the student has worked on, a cell may be blank on purpose.
        is_meant = is_begun and self._consequences.explain(cell, frozenset())
        return Mark(cell, "consequence" if is_meant else "not done", missing=right)
