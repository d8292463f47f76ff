"""What indentation says about braces. A wrong brace often stops the parser many lines later."""

from collections.abc import Iterator
from typing import NamedTuple

from cstar.c.recovery.error_point import ErrorPoint, Repair
from cstar.c.syntax import sym
from cstar.c.syntax.sym import DECLARATION_STARTS, LABEL
from cstar.c.syntax.tokens import indentation

BRACES = (sym.LBRACE, sym.RBRACE)
_OUTDENTED = (LABEL, "case", "default")  # their margin says nothing of their block


class _Mark(NamedTuple):
    """A token as the layout sees it. One that a repair brings in has no index."""

    kind: str
    margin: int | None
    position: int | None = None


class Layout:
    """The lines of the function around an error."""

    def __init__(self, point: ErrorPoint, first: int) -> None:
        self.point = point
        self.first = max(first, point.index - point.window)
        self.marks = []
        for index in range(self.first, min(point.index + point.window, len(point.kinds))):
            mark = _Mark(point.kinds[index], indentation(point.stream, index), index)
            if mark.kind in _OUTDENTED:
                mark = mark._replace(margin=None)
            if index >= point.index and mark.margin == 0 and mark.kind in DECLARATION_STARTS:
                break
            self.marks.append(mark)
        self.faults = _count_faults(self.marks)

    def brace_repairs(self) -> Iterator[Repair]:
        """Where a brace may be missing or one too many, if the layout suggests any."""
        if not self.faults:
            return
        last_margin = 0
        for index, (kind, margin, _) in enumerate(self.marks, self.first):
            if self.point.floor <= index <= self.point.index:
                if kind in BRACES:
                    yield Repair(index, index + 1)
                    yield Repair(
                        index, index + 1, [sym.RBRACE if kind == sym.LBRACE else sym.LBRACE]
                    )
                if margin is not None and margin != last_margin:
                    yield Repair(index, index, [sym.LBRACE if margin > last_margin else sym.RBRACE])
            last_margin = last_margin if margin is None else margin

    def faults_after(self, repair: Repair) -> int:
        """How many lines would disagree with the braces after a repair."""
        touched = (*repair.kinds, *self.point.kinds[repair.start : repair.stop])
        if repair.start < self.first or not any(kind in BRACES for kind in touched):
            return self.faults
        start, stop = repair.start - self.first, repair.stop - self.first
        margin = self.marks[start].margin if start < min(stop, len(self.marks)) else None
        new = [_Mark(kind, margin) for kind in repair.kinds]
        return _count_faults(self.marks[:start] + new + self.marks[stop:])

    def open_brace(self, index: int) -> int | None:
        """The innermost `{` that is open at a token."""
        opened = []
        for kind, _, position in self.marks[: max(index - self.first, 0)]:
            if kind == sym.LBRACE:
                opened.append(position)
            elif kind == sym.RBRACE and opened:
                opened.pop()
        return opened[-1] if opened else None


def _count_faults(marks: list[_Mark]) -> int:
    """A block's lines lie right of the line that opens it, and its `}` lies level with it."""
    faults = parentheses = statement_margin = 0
    blocks: list[int] = []
    for (kind, margin, position), following in zip(marks, [*marks[1:], None], strict=False):
        is_fault = False
        if kind == sym.RBRACE:
            level = blocks.pop() if blocks else -1
            if margin is not None or level < 0:
                is_fault = margin != level
            elif position is None and following:
                # A `}` that is put in belongs before a line that lies outside its block.
                is_fault = following.margin is None or following.margin > level
        elif margin is not None and not parentheses:
            is_fault = margin <= blocks[-1] if blocks else margin > 0
        if is_fault:
            faults += 1
        if margin is not None and not parentheses:
            statement_margin = margin
        if kind == sym.LBRACE:
            blocks.append(statement_margin)
        parentheses = max(parentheses + sym.nesting(kind), 0)
        if kind in (sym.SEMICOLON, *BRACES):
            parentheses = 0
    return faults + len(blocks)
