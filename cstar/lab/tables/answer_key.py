"""The right answers for a grammar, and the cells that a student owes."""

from cstar.grammar.analysis.verdict import Verdict
from cstar.grammar.commands.handout import token_named
from cstar.grammar.loading import builtin
from cstar.grammar.model import Grammar
from cstar.grammar.symbols import EMPTY, END, Word, text_of
from cstar.lab.tables.cells import YES, Interpretation
from cstar.lab.tables.sheet import Cell
from cstar.lab.tables.titles import FIGURES, TABLE
from cstar.syntax.tokens import EOF

Values = dict[Cell, frozenset[str]]  # the members of each cell; a true NULL holds YES


class AnswerKey:
    """The right answers for a grammar, and the course's equation for each cell."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self.verdict = Verdict(grammar)
        self.eof = _final_eof(grammar)
        self.right: Values = {}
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

    def optional_rows(self, *, optional_follow: bool) -> set[tuple[str, str]]:
        """The figure and the non-terminal of each row that may be left blank."""
        grammar, handout = self.grammar, builtin("tp")
        rows: set[tuple[str, str]] = set()
        shared = set(grammar.nonterminals) & set(handout.nonterminals)
        if 2 * len(shared) >= len(grammar.nonterminals):
            # The handout's figures have no row for `fichier`, nor has Figure 2 for `return`.
            rows.add(("NULL", "return"))
            if grammar.start == handout.start or grammar.start not in shared:
                rows.update((figure, grammar.start) for figure in FIGURES)
        if optional_follow:
            not_null = set(grammar.nonterminals) - self.verdict.sets.nullable
            rows.update(("FOLLOW", head) for head in not_null)
        return rows

    def counted_members(self, cell: Cell, answer: Interpretation) -> frozenset[str]:
        """An answer's members. Some courses put ε in FIRST of a symbol that is NULL."""
        if cell.figure == "FIRST" and self.right[Cell("NULL", cell.nonterminal)]:
            return answer.members - {EMPTY}
        return answer.members

    def accepts(self, cell: Cell, answer: Interpretation) -> bool:
        """Whether an answer is right."""
        if answer.unknown or answer.misplaced:
            return False
        accepted = [self.right[cell]]
        if cell.terminal and (chosen := self.verdict.choice(cell.nonterminal, cell.terminal)):
            # Where a preference settles a conflict, the preferred rule alone is right too.
            accepted.append(frozenset({str(chosen.number)}))
        if self.eof and cell.figure == "FOLLOW" and self.right[cell] == {END}:
            # The handout has no `$`: nothing follows the end of the file, or that end itself.
            accepted += [frozenset(), frozenset({self.eof})]
        return self.counted_members(cell, answer) in accepted

    def derive(self, cell: Cell, values: Values) -> frozenset[str]:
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

    def _derive_follow(self, head: str, values: Values) -> frozenset[str]:
        members = {END} if head == self.grammar.start else set()
        for rule in self.grammar.rules:
            for index, symbol in enumerate(rule.body):
                if symbol == head:
                    first, is_nullable = _first_of(rule.body[index + 1 :], values)
                    members |= first
                    if is_nullable:
                        members |= values[Cell("FOLLOW", rule.head)]
        return frozenset(members)


def _first_of(symbols: Word, values: Values) -> tuple[set[str], bool]:
    """FIRST of some symbols, and whether they are NULL, according to some values of the cells."""
    first: set[str] = set()
    for symbol in symbols:
        first |= values.get(Cell("FIRST", symbol), {symbol})
        if not values.get(Cell("NULL", symbol)):
            return first, False
    return first, True


def _final_eof(grammar: Grammar) -> str | None:
    """The terminal such as SYM_EOF that ends every rule of the start symbol, if one does."""
    endings = {rule.body[-1:] for rule in grammar.alternatives[grammar.start]}
    for terminal in grammar.terminals:
        if endings == {(terminal,)} and token_named(text_of(terminal)) == EOF:
            return terminal
    return None
