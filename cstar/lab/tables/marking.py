"""Marking a sheet cell by cell, and telling a mistake from its consequences."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from cstar.grammar.analysis.verdict import Verdict
from cstar.grammar.model import Grammar
from cstar.grammar.symbols import EMPTY, END, Word
from cstar.lab.tables.cells import YES, CellReader, Interpretation
from cstar.lab.tables.sheet import SETS, TABLE, Cell, FilledSheet
from cstar.syntax.tokens import EOF

Status = Literal["right", "wrong", "consequence", "not done", "not read"]
_Values = dict[Cell, frozenset[str]]  # the members of each cell; a true NULL holds YES


class Mark(NamedTuple):
    """One cell's result. `missing` and `extra` are against the right answer."""

    cell: Cell
    status: Status
    typed: str = ""
    missing: frozenset[str] = frozenset()
    extra: frozenset[str] = frozenset()
    unknown: tuple[str, ...] = ()


class AnswerKey:
    """The right answers for a grammar, and the course's equation for each cell."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self.reader = CellReader(grammar)
        self.verdict = Verdict(grammar)
        self.right: _Values = {}
        sets, heads = self.verdict.sets, grammar.nonterminals
        null = {head: {YES} if head in sets.nullable else set() for head in heads}
        for figure, members in ("NULL", null), ("FIRST", sets.first), ("FOLLOW", sets.follow):
            for head in heads:
                self.right[Cell(figure, head)] = frozenset(members[head])
        for head in heads:
            for terminal in (*grammar.terminals, END):
                entries = self.verdict.cells[head].get(terminal, ())
                numbers = frozenset(str(entry.rule.number) for entry in entries)
                self.right[Cell(TABLE, head, terminal)] = numbers

    def derive(self, cell: Cell, values: _Values) -> frozenset[str]:
        """What a cell should hold, given some values of the others."""
        figure, head, terminal = cell
        if figure == "FOLLOW":
            return self._derive_follow(head, values)
        members: set[str] = set()
        for rule in self.grammar.alternatives[head]:
            first, is_nullable = _first_of(rule.body, values)
            if figure == "NULL":
                if is_nullable:
                    members.add(YES)
            elif figure == "FIRST":
                members |= first
            elif terminal in first or (is_nullable and terminal in values[Cell("FOLLOW", head)]):
                members.add(str(rule.number))
        return frozenset(members)

    def _derive_follow(self, head: str, values: _Values) -> frozenset[str]:
        members = {END} if head == self.grammar.start else set()
        for rule in self.grammar.rules:
            for index, symbol in enumerate(rule.body):
                if symbol == head:
                    first, is_nullable = _first_of(rule.body[index + 1 :], values)
                    members |= first
                    if is_nullable:
                        members |= values[Cell("FOLLOW", rule.head)]
        return frozenset(members)


def _first_of(symbols: Word, values: _Values) -> tuple[set[str], bool]:
    """FIRST of some symbols, and whether they are NULL, according to some values of the cells."""
    first: set[str] = set()
    for symbol in symbols:
        first |= values.get(Cell("FIRST", symbol), {symbol})
        if not values.get(Cell("NULL", symbol)):
            return first, False
    return first, True


class Marking:
    """The marking of one sheet.

    `marks` has every cell of the sets, and those of the table that are filled or should be.
    """

    def __init__(self, key: AnswerKey, sheet: FilledSheet) -> None:
        self._key = key
        self._texts = dict(sheet.cells)
        # A grammar that ends with SYM_EOF has no other use for `$`, so a student may mean that.
        start_rules = key.grammar.alternatives[key.grammar.start]
        self._ends_with_eof = all(rule.body[-1:] == (EOF,) for rule in start_rules)
        for cell in sheet.cells:
            if self._ends_with_eof and cell.terminal == END:
                self._texts.setdefault(cell._replace(terminal=EOF), self._texts.pop(cell))
        self._answers = {
            cell: self._nearest_answer(cell, text) for cell, text in self._texts.items()
        }
        # The student's values, with the right one wherever there is none.
        self._values = key.right | {
            cell: answer.members - {EMPTY}
            for cell, answer in self._answers.items()
            if not answer.unknown
        }
        self._consequences = {cell for figure in SETS for cell in self._consequences_in(figure)}
        self.marks = [mark for mark in map(self._mark, key.right) if mark is not None]

    def _interpretations(self, cell: Cell, text: str) -> Iterator[Interpretation]:
        reader = self._key.reader
        if cell.figure == "NULL":
            yield from reader.truth(text)
        elif cell.figure == TABLE:
            yield from reader.rules(text, cell.nonterminal)
        else:
            for members, unknown in reader.terminals(text):
                if self._ends_with_eof and END in members and END not in self._key.right[cell]:
                    members = (members - {END}) | {EOF}
                yield Interpretation(members, unknown)

    def _nearest_answer(self, cell: Cell, text: str) -> Interpretation:
        """The interpretation of a cell's text that comes nearest to the right answer."""
        right = self._key.right[cell]
        return min(
            self._interpretations(cell, text),
            key=lambda answer: (len(answer.unknown), len(answer.members ^ right)),
            default=Interpretation(frozenset(), unknown=(text,)),
        )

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

    def _least_solution(self, cells: list[Cell]) -> _Values:
        """The student's values, with some cells emptied and computed again to a fixed point."""
        values = self._values | dict.fromkeys(cells, frozenset[str]())
        while True:
            updated = values | {cell: self._key.derive(cell, values) for cell in cells}
            if updated == values:
                return values
            values = updated

    def _mark(self, cell: Cell) -> Mark | None:
        """A cell's mark, or None for a cell of the table that is rightly empty."""
        if cell not in self._answers:
            return self._mark_blank(cell)
        members, unknown = self._answers[cell]
        right = self._key.right[cell]
        if cell.figure == TABLE:
            if not (members or right or unknown):
                return None
            # Where a preference settles a conflict, the preferred rule alone is right too.
            chosen = self._key.verdict.choice(cell.nonterminal, cell.terminal or "")
            if chosen and members == {str(chosen.number)}:
                right = members
        elif cell.figure == "FIRST" and self._key.right[Cell("NULL", cell.nonterminal)]:
            members -= {EMPTY}  # some courses put ε in FIRST of a symbol that is NULL
        status: Status
        if unknown:
            status = "wrong"
        elif members == right:
            status = "right"
        else:
            status = "consequence" if self._is_consequence(cell, members) else "wrong"
        is_unreadable = bool(unknown) and not members
        return Mark(
            cell,
            status,
            typed=self._texts[cell],
            missing=frozenset() if is_unreadable else right - members,
            extra=members - right,
            unknown=unknown,
        )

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
        if cell.figure != TABLE:
            return Mark(cell, "not done")
        right = self._key.right[cell]
        if not right:
            return None
        # In a row that the student has worked on, a cell may be blank on purpose.
        is_meant = not self._key.derive(cell, self._values) and any(
            other.figure == TABLE and other.nonterminal == cell.nonterminal
            for other in self._answers
        )
        return Mark(cell, "consequence" if is_meant else "not done", missing=right)
