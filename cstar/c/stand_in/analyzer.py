"""The front end's analyzer, allowing for the liberties and the gaps of stand-ins."""

from collections.abc import Sequence
from typing import Any

from cstar.ast import CallStatement, Deref, Expression, Function
from cstar.c.stand_in import Gaps, StandIn, gaps_of
from cstar.c.stand_in.lookup import StandInLookup, StandInReporter
from cstar.semantics.analyzer import Analyzer, Unit
from cstar.semantics.constants import Constants
from cstar.semantics.expressions import Typer
from cstar.semantics.flow import SILENTLY_DEAD
from cstar.semantics.headers import UnreadHeaders
from cstar.semantics.symbols import INTEGER, ValueType, type_in

_AS_OPERANDS = ("Assign", "CallStatement")


class StandInConstants(Constants):
    """A statement that stands as an operand has no constant value."""

    def value(self, node: Any) -> int | None:
        return None if node.kind in _AS_OPERANDS else super().value(node)


class StandInTyper(Typer):
    """Takes a statement as an operand, and C's other types."""

    scopes: StandInLookup

    def type_of(self, node: Any) -> ValueType | None:
        if node.kind == "Assign":
            found = self.assignment(node)
        elif node.kind == "CallStatement":
            self.type_of(node.call)
            found = None
        else:
            return super().type_of(node)
        self.types[id(node)] = found
        return found

    def dereference(self, node: Deref) -> ValueType | None:
        """In C a pointer may lead to anything. `p[i]` stands as `*(p + i)`."""
        operand = self.value(node.operand)
        if operand is INTEGER:
            is_index = self.reporter.source.text[node.end - 1 : node.end] == "]"
            self.report_not_a_pointer(node, "[]" if is_index else "*")
        return None if operand is None else INTEGER

    def is_unsigned(self, node: Any) -> bool:
        """Of C's types, only `uint64_t` is taken to be."""
        if node.kind in _AS_OPERANDS:
            return False
        symbol = self.symbols.get(id(node))
        typed = symbol.node if symbol else None
        if node.kind == "Cast":
            typed = node
        if typed is not None:
            is_another_word = self.scopes.type_words_differ and type_in(typed).text != "uint64_t"
            if is_another_word or self.types[id(node)] is None:
                return False
        return super().is_unsigned(node)


class StandInAnalyzer(Analyzer):
    """For a program of which some unit is a stand-in."""

    reporter_class = StandInReporter
    lookup_class = StandInLookup
    typer_class = StandInTyper
    constants_class = StandInConstants
    reporter: StandInReporter
    scopes: StandInLookup

    def __init__(self, main: Unit, before: Sequence[Unit], unread: UnreadHeaders) -> None:
        super().__init__(main, before, unread)
        all_gaps = gaps_of(self.units)
        self.mentioned = {name for gaps in all_gaps for name in gaps.mentioned}
        self.scopes.unseen = {name for gaps in all_gaps for name in gaps.names}
        self.reporter.gaps_of_main = main.gaps if isinstance(main, StandIn) else Gaps()

    def unit(self, unit: Unit) -> None:
        self.scopes.gaps = unit.gaps if isinstance(unit, StandIn) else Gaps()
        super().unit(unit)

    def start_body(self, function: Function) -> None:
        super().start_body(function)
        if function.start in self.scopes.gaps.flow_unknown:
            self.flow.reach = SILENTLY_DEAD

    def end_body(self, function: Function) -> None:
        """A macro may read or assign the names that it mentions, and so may skipped text."""
        is_unsure = function.start in self.scopes.gaps.unsure
        for local in self.flow.locals:
            if local.name in self.mentioned:
                self.flow.early_reads.pop(local, None)
            if local.name in self.mentioned or is_unsure:
                self.flow.used.add(local)
        super().end_body(function)

    def statement(self, node: Any) -> None:
        if node.kind == "VarDecl":
            self.local_variable(node)
        elif node.kind == "Function":
            self.scopes.declare_inner_function(node)
        else:
            super().statement(node)

    def call_statement(self, node: CallStatement) -> None:
        expression: Expression = node.call
        if expression.kind == "Call":
            super().call_statement(node)
        else:
            self.typer.type_of(expression)

    def returned_value(self, node: Expression) -> None:
        result: ValueType | None = self.result
        if result is None:
            self.typer.type_of(node)
        else:
            super().returned_value(node)
