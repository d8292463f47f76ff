"""`table`: the prediction table, for one token of lookahead or for k."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from cstar.diagnostics.record import CStarError
from cstar.grammar.analysis.lookahead import MAX_K, MAX_OPERATIONS, Lookahead
from cstar.grammar.analysis.prediction import Cells, Entry, choose
from cstar.grammar.analysis.verdict import Verdict
from cstar.grammar.commands.answer import Answer, Block, Cell, Heading, Mention, Paragraph, Table
from cstar.grammar.commands.sets import numbered_rules
from cstar.grammar.loading import builtin
from cstar.grammar.model import Grammar
from cstar.grammar.symbols import END, spell
from cstar.language import tr, tr_in, tr_plural

_MAX_GRID_COLUMNS = 60
_MAX_GRID_CELLS = 100_000
_CONFLICTS_LISTED = 50


class TableAnswer(Answer):
    """A table, as `cells[non-terminal][lookahead]`. For k > 1, a lookahead has spaces in it."""

    def __init__(self, grammar: Grammar, k: int, verdict: Verdict | None = None) -> None:
        self.grammar = grammar
        self.k = k
        llk = Lookahead(grammar, k, MAX_OPERATIONS) if k > 1 else None
        self.warnings = grammar.warnings
        self._ll1 = ll1 = verdict or Verdict(grammar)
        self.cells: Cells = llk.strong_cells() if llk else ll1.cells
        used = {lookahead for row in self.cells.values() for lookahead in row}
        self._columns = sorted(used) if llk else [*grammar.terminals, END]
        self._rank = {lookahead: rank for rank, lookahead in enumerate(self._columns)}
        self.conflicts: list[tuple[str, str]] = []
        for head in self.cells:
            self.conflicts += [(head, ahead) for ahead, cell in self._row(head) if len(cell) > 1]
        self.is_strong = ll1.is_sound and not self.conflicts
        # Whether it is LL(k) at all, which for k = 1 is the same. None if the work ran out.
        self.is_ll: bool | None = self.is_strong
        if llk and ll1.is_sound and self.conflicts:
            self.is_ll = None
            with suppress(CStarError):
                self.is_ll = llk.is_ll()

    def _row(self, head: str) -> list[tuple[str, list[Entry]]]:
        return sorted(self.cells[head].items(), key=lambda item: self._rank[item[0]])

    def _shown(self, lookahead: str) -> str:
        return spell([lookahead]) if self.k == 1 else lookahead

    def facts(self) -> dict[str, Any]:
        return {
            "k": self.k,
            "strong": self.is_strong,
            "ll": self.is_ll,
            "rules": [rule._asdict() for rule in self.grammar.rules],
            "table": {head: self._row_as_data(head) for head in self.cells},
        }

    def _row_as_data(self, head: str) -> dict[str, list[dict[str, Any]]]:
        return {
            lookahead: [{"rule": entry.rule.number, "from": _origin(entry)} for entry in cell]
            for lookahead, cell in self._row(head)
        }

    def blocks(self, narrow: bool) -> Iterator[Block]:
        grid = self._grid() if len(self._columns) <= _MAX_GRID_COLUMNS else None
        if grid and (grid.fits() or not narrow):
            yield from numbered_rules(self.grammar)
        else:
            grid = None
        yield from self._table(grid)
        yield Paragraph(" ".join(self._verdict()))
        if self.conflicts:
            yield self._table_of_conflicts()

    def _table_of_conflicts(self) -> Table:
        header = (
            tr_in("grammar", "non-terminal"),
            tr_in("grammar", "lookahead"),
            tr_in("grammar", "rules"),
            tr_in("grammar", "preferred"),
        )
        rows = []
        for head, lookahead in self.conflicts[:_CONFLICTS_LISTED]:
            cell = self.cells[head][lookahead]
            rows.append((head, self._shown(lookahead), str(_cell(cell)), self._winner(cell)))
        return Table(header, rows)

    def table_alone(self) -> Iterator[Block]:
        """The table, for a page that has listed the rules."""
        return self._table(self._grid())

    def _table(self, grid: Table | None) -> Iterator[Block]:
        yield Heading(tr("LL({k}) table", k=self.k))
        if grid:
            yield Paragraph(
                tr("A bare rule number comes from FIRST, and one in parentheses from FOLLOW.")
            )
        yield grid or self._listing()

    def _grid(self) -> Table | None:
        if len(self._columns) * len(self.cells) > _MAX_GRID_CELLS:
            return None
        rows: list[list[str | Cell]] = [
            [head, *(_cell(row[ahead]) if ahead in row else "" for ahead in self._columns)]
            for head, row in self.cells.items()
        ]
        return Table(["", *map(self._shown, self._columns)], rows, "grid")

    def _listing(self) -> Table:
        """The same entries by rule, for a table too wide to be a grid."""
        lookaheads = defaultdict(list)
        for head in self.cells:
            for lookahead, cell in self._row(head):
                for entry in cell:
                    lookaheads[entry].append(self._shown(lookahead))
        join = " ".join if self.k == 1 else ", ".join
        rows = [
            (
                str(rule.number),
                str(rule),
                join(lookaheads[Entry(rule, from_follow=False)]),
                join(lookaheads[Entry(rule, from_follow=True)]),
            )
            for rule in self.grammar.rules
        ]
        header = (
            tr_in("grammar", "n"),
            tr_in("grammar", "rule"),
            tr_in("grammar", "from FIRST"),
            tr_in("grammar", "from FOLLOW"),
        )
        return Table(header, rows)

    def _winner(self, cell: list[Entry]) -> str:
        rule = choose(self.grammar, cell)
        return str(rule.number) if rule else tr_in("preferred rule", "none")

    def _verdict(self) -> Iterator[str]:
        """The sentences that come after the table."""
        if self.is_strong and self.k == 1:
            yield tr("No cell holds two rules: the grammar is LL(1).")
        elif self.is_strong:
            yield tr("No cell holds two rules: the grammar is strong LL({k}).", k=self.k)
        elif self.k == 1:
            yield str(self._ll1)
        elif not self.conflicts:
            yield tr(
                "The grammar is not LL({k}): {reasons}.", k=self.k, reasons=self._ll1.reasons()
            )
        else:
            yield tr_plural(
                "The grammar is not strong LL({k}): it has {n:,} conflict.",
                "The grammar is not strong LL({k}): it has {n:,} conflicts.",
                len(self.conflicts),
                k=self.k,
            )
            yield self._whether_ll()
        if len(self.conflicts) > _CONFLICTS_LISTED:
            yield tr("The first {number} follow.", number=_CONFLICTS_LISTED)

    def _whether_ll(self) -> str:
        if self.is_ll is None:
            return tr("Whether it is LL({k}) takes too much work to tell.", k=self.k)
        if self.is_ll:
            return tr("It is LL({k}), with a row for each context of a non-terminal.", k=self.k)
        return tr("Nor is it LL({k}).", k=self.k)


def _origin(entry: Entry) -> str:
    return "follow" if entry.from_follow else "first"


def _mention(entry: Entry) -> Mention:
    number = str(entry.rule.number)
    return Mention(f"({number})" if entry.from_follow else number, _origin(entry), entry.rule)


def _cell(entries: list[Entry]) -> Cell:
    pieces = [_mention(entry) for entry in entries]
    return Cell(pieces, "conflict" if len(entries) > 1 else "")


def table(grammar: Grammar | None = None, *, k: int = 1) -> TableAnswer:
    """The prediction table; for k > 1, that of a strong LL(k) parser."""
    if not 1 <= k <= MAX_K:
        raise ValueError(f"k must be between 1 and {MAX_K}")
    return TableAnswer(grammar or builtin(), k)
