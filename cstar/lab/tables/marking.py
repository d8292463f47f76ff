"""Marking a sheet cell by cell, and telling a mistake from its consequences."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from cstar.grammar.symbols import EMPTY, END
from cstar.lab.tables.answer_key import AnswerKey, Values
from cstar.lab.tables.cells import CellReader, Interpretation, means_not_needed, union
from cstar.lab.tables.sheet import Cell, FilledSheet
from cstar.lab.tables.titles import SETS, TABLE

Status = Literal["right", "wrong", "consequence", "not done", "not read"]
_GIVEN_TWICE = "it is given twice, with different answers"
_NO_PREFERENCE = (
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


class Marking:
    """The marking of one sheet. `marks` has every cell that is filled or should be."""

    def __init__(
        self,
        key: AnswerKey,
        sheet: FilledSheet,
        *,
        optional_follow: bool = False,
        knows_preferences: bool = True,
    ) -> None:
        self._key, self._knows_preferences = key, knows_preferences
        self._reader = CellReader(sheet.spellings)
        self._doubts = dict(sheet.doubts.reasons)
        self._optional_rows = key.optional_rows(optional_follow=optional_follow)
        self._texts: dict[Cell, str] = {}
        self.answers: dict[Cell, Interpretation] = {}
        for cell, versions in sheet.answers.items():
            # A grammar that ends with SYM_EOF has no other use for `$`, so a student may mean that.
            if key.eof and cell.terminal == END:
                cell = cell._replace(terminal=key.eof)
                if cell in sheet.answers:
                    continue
            self._read_cell(cell, versions)
        self._begun_rows = {(cell.figure, cell.nonterminal) for cell in self.answers}
        # The student's values, with the right one wherever there is none.
        self._values = key.right | {
            cell: answer.members - {EMPTY}
            for cell, answer in self.answers.items()
            if not answer.unknown and cell not in self._doubts
        }
        self._consequences = {cell for figure in SETS for cell in self._consequences_in(figure)}
        self.marks = [mark for mark in map(self._mark, key.right) if mark is not None]

    def _read_cell(self, cell: Cell, versions: list[list[str]]) -> None:
        """Find a cell's answer. If it is given twice, a version that cannot be read is passed."""
        answers = [self._read_pieces(cell, pieces) for pieces in versions]
        readable = [answer for answer in answers if not answer.unknown]
        if len(set(readable)) > 1:
            self._doubts[cell] = _GIVEN_TWICE
        answer = (readable or answers)[0]
        text = " ".join(versions[answers.index(answer)])
        is_empty_cell = cell.figure == TABLE and not self._key.right[cell]
        if is_empty_cell and text == "0" and 0 not in self._key.grammar.by_number:
            return  # a formula that copies a blank cell shows 0
        is_optional = (cell.figure, cell.nonterminal) in self._optional_rows
        if is_optional and means_not_needed(text) and not self._is_right(cell, answer):
            return
        self.answers[cell], self._texts[cell] = answer, text

    def _read_pieces(self, cell: Cell, pieces: list[str]) -> Interpretation:
        """What the pieces of one answer say. A `?` alone is right, or else it is not read."""
        answer = union([self._nearest(cell, text) for text in pieces])
        text = " ".join(pieces)
        if self._reader.may_mean_unsure(cell.figure, text) and not self._is_right(cell, answer):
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
        return min(self._interpretations(cell, text), key=distance, default=unread)

    def _consequences_in(self, figure: str) -> list[Cell]:
        """The wrong cells of a set that the equations give from the student's other values.

        Cells that only uphold one another do not count, so the least solution must give them too.
        """
        key, values = self._key, self._values
        cells = [cell for cell in key.right if cell.figure == figure]
        wrong = [cell for cell in cells if values[cell] != key.right[cell]]
        candidates = [cell for cell in wrong if key.derive(cell, values) == values[cell]]
        while True:
            least = self._least_solution(candidates)
            baseless = [cell for cell in candidates if least[cell] != values[cell]]
            if not baseless:
                return candidates
            candidates.remove(baseless[0])

    def _least_solution(self, cells: list[Cell]) -> Values:
        """The student's values, with some cells emptied and computed again to a fixed point."""
        values = self._values | dict.fromkeys(cells, frozenset[str]())
        while True:
            updated = values | {cell: self._key.derive(cell, values) for cell in cells}
            if updated == values:
                return values
            values = updated

    def _mark(self, cell: Cell) -> Mark | None:
        """A cell's mark, or None for a cell that is rightly empty."""
        if cell not in self.answers:
            return self._mark_blank(cell)
        answer, typed = self.answers[cell], self._texts[cell]
        if answer.unknown:
            return Mark(cell, "not read", typed, unknown=answer.unknown)
        doubt = self._doubts.get(cell, "")
        if self._is_right(cell, answer) and doubt != _GIVEN_TWICE:
            is_empty = cell.figure == TABLE and not answer.members
            return None if is_empty else Mark(cell, "right", typed)
        members, right = self._counted_members(cell, answer), self._key.right[cell]
        is_one_of_conflict = cell.figure == TABLE and len(members) == 1 and members < right
        if is_one_of_conflict and not self._knows_preferences:
            doubt = _NO_PREFERENCE
        if doubt:
            return Mark(cell, "not read", typed, doubt=doubt)
        is_consequence = not answer.misplaced and self._is_consequence(cell, members)
        status: Status = "consequence" if is_consequence else "wrong"
        return Mark(cell, status, typed, right - members, members - right, (), answer.misplaced)

    def _counted_members(self, cell: Cell, answer: Interpretation) -> frozenset[str]:
        """An answer's members. Some courses put ε in FIRST of a symbol that is NULL."""
        if cell.figure == "FIRST" and self._key.right[Cell("NULL", cell.nonterminal)]:
            return answer.members - {EMPTY}
        return answer.members

    def _is_right(self, cell: Cell, answer: Interpretation) -> bool:
        key = self._key
        if answer.unknown or answer.misplaced:
            return False
        accepted = [key.right[cell]]
        if cell.terminal and (chosen := key.verdict.choice(cell.nonterminal, cell.terminal)):
            # Where a preference settles a conflict, the preferred rule alone is right too.
            accepted.append(frozenset({str(chosen.number)}))
        if key.eof and cell.figure == "FOLLOW" and key.right[cell] == {END}:
            # The handout has no `$`: nothing follows the end of the file, or that end itself.
            accepted += [frozenset(), frozenset({key.eof})]
        return self._counted_members(cell, answer) in accepted

    def _is_consequence(self, cell: Cell, members: frozenset[str]) -> bool:
        """Whether a wrong answer follows rightly from the student's mistakes in other cells."""
        if cell.figure == TABLE:
            return members == self._key.derive(cell, self._values)
        if EMPTY not in members:
            return cell in self._consequences
        # An ε too many is excused only in FIRST, of a symbol that the student takes for NULL.
        if cell.figure != "FIRST" or not self._values[Cell("NULL", cell.nonterminal)]:
            return False
        return cell in self._consequences or members - {EMPTY} == self._key.right[cell]

    def _mark_blank(self, cell: Cell) -> Mark | None:
        right = self._key.right[cell]
        row = (cell.figure, cell.nonterminal)
        is_begun = row in self._begun_rows
        if (cell.figure == TABLE and not right) or (row in self._optional_rows and not is_begun):
            return None
        if cell in self._doubts:
            return Mark(cell, "not read", doubt=self._doubts[cell])
        if cell.figure != TABLE:
            return Mark(cell, "not done")
        # In a row that the student has worked on, a cell may be blank on purpose.
        is_meant = is_begun and not self._key.derive(cell, self._values)
        return Mark(cell, "consequence" if is_meant else "not done", missing=right)
