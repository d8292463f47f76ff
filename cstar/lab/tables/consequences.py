"""Telling a mistake from its consequences.

A wrong cell is a consequence if the course's equation gives it from the student's other cells.
That test alone is too kind. With `S -> a T | c` and `T -> b S`, FOLLOW(S) and FOLLOW(T) contain
each other, and both are {$}. If a student writes {$, c} for both, each follows from the other,
and nothing would be wrong. So such cells are emptied and computed again: `c` does not come back,
and the first is the mistake. The second then does follow from it.
"""

from cstar.grammar.symbols import EMPTY
from cstar.lab.tables.answer_key import AnswerKey, Values
from cstar.lab.tables.sheet import Cell
from cstar.lab.tables.titles import SETS, TABLE


class Consequences:
    """What follows from a student's values. A cell that has none is taken to be right."""

    def __init__(self, key: AnswerKey, values: Values) -> None:
        self._key, self._values = key, key.right | values
        self._in_sets = {cell for figure in SETS for cell in self._consequences_in(figure)}

    def explain(self, cell: Cell, members: frozenset[str]) -> bool:
        """Whether a wrong answer follows rightly from the student's mistakes in other cells."""
        if cell.figure == TABLE:
            return members == self._key.derive(cell, self._values)
        if EMPTY not in members:
            return cell in self._in_sets
        # An ε too many is excused only in FIRST, of a symbol that the student takes for NULL.
        if cell.figure != "FIRST" or not self._values[Cell("NULL", cell.nonterminal)]:
            return False
        return cell in self._in_sets or members - {EMPTY} == self._key.right[cell]

    def _consequences_in(self, figure: str) -> list[Cell]:
        """The wrong cells of a set that the equations give from the student's other values."""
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
