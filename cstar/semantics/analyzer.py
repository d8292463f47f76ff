"""One pass over the declarations and statements of a program and of what it includes."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import assert_never

from cstar.ast import (
    Block,
    CallStatement,
    Expression,
    Function,
    If,
    Program,
    Return,
    Statement,
    VarDecl,
)
from cstar.diagnostics.display import quote
from cstar.diagnostics.record import Diagnostic, Span
from cstar.language import tr
from cstar.limits import deep_recursion, paused_collector
from cstar.semantics.constants import Constants
from cstar.semantics.expressions import Typer
from cstar.semantics.flow import DEAD, LIVE, SILENTLY_DEAD, Flow
from cstar.semantics.headers import UnreadHeaders
from cstar.semantics.lookup import Lookup
from cstar.semantics.meanings import MEANINGS
from cstar.semantics.reporter import Reporter
from cstar.semantics.symbols import VOID, Analysis
from cstar.source import Source

_NEVER_RETURN = ("exit", "abort")


@dataclass(frozen=True)
class Unit:
    """A file and its tree."""

    source: Source
    program: Program
    is_prelude: bool = False  # its `main` is then left out
    skips_bodies: bool = False  # only the declarations are read


class Analyzer:
    """Checks a program after its preludes and headers, which come in `before`."""

    # The one seam for the reader of C, which subclasses the analyzer and puts its own parts here.
    # It may override any public method, which is why some of those do so little.
    reporter_class = Reporter
    lookup_class = Lookup
    typer_class = Typer
    constants_class = Constants

    def __init__(self, main: Unit, before: Sequence[Unit], unread: UnreadHeaders) -> None:
        self.units = [*before, main]
        self.analysis = Analysis([unit.program for unit in self.units])
        self.analysis._main_source = main.source
        self.analysis._sources = {unit.source.name: unit.source for unit in self.units}
        meaning = MEANINGS[main.program.dialect]
        self.reporter = self.reporter_class(meaning, main.source)
        self.scopes = self.lookup_class(self.analysis, meaning, unread, self.reporter, main.program)
        self.typer = self.typer_class(self.scopes, self.constants_class())
        self.report = self.reporter.report
        self.flow = self.typer.flow  # that of the function being read
        self.result = VOID  # the type that it returns

    def run(self) -> tuple[Analysis, list[Diagnostic]]:
        """What is known of all the units, and what is wrong with the main one."""
        with deep_recursion, paused_collector:
            for unit in self.units:
                self.unit(unit)
        return self.analysis, self.reporter.found

    def unit(self, unit: Unit) -> None:
        """The declarations of one file."""
        self.reporter.start_file(unit.source)
        for node in unit.program.declarations:
            match node.kind:
                case "VarDecl":
                    self.scopes.declare_global(node)
                    self.initial_value(node)
                case "Function":
                    if not (unit.is_prelude and node.name == "main"):
                        self.function(node, with_body=not unit.skips_bodies)
                case _:
                    assert_never(node)

    def initial_value(self, node: VarDecl) -> None:
        """The value that a declaration gives, if any."""
        if node.init is not None:
            wanted = self.scopes.type_named(node.type)
            self.typer.convert(node.init, self.typer.value(node.init), wanted)

    def function(self, node: Function, *, with_body: bool) -> None:
        """A prototype or a definition. Its parameters belong to its outermost block."""
        self.scopes.enter_function(node)
        parameters = tuple(self.scopes.declare_local(param) for param in node.params)
        symbol = self.scopes.declare_function(node, parameters)
        if node.body is not None and with_body:
            self.start_body(node)
            if node.body.kind == "Block":
                self.block(node.body)
            else:
                self.statement(node.body)
            symbol.locals = tuple(self.flow.locals)
            self.end_body(node)
        self.scopes.leave()

    def start_body(self, function: Function) -> None:
        """Forget what was known of the last function."""
        self.flow = self.typer.flow = Flow()
        self.result = self.scopes.type_named(function.return_type)
        self.typer.is_variadic = function.variadic

    def end_body(self, function: Function) -> None:
        """What can only be said at the end of a function."""
        source, flow = self.reporter.source, self.flow
        # In C, `int main` returns 0 when it falls off its end.
        is_int_main = function.name == "main" and function.return_type.text == "int"
        if flow.reach is LIVE and self.result is not VOID and not is_int_main:
            end = Span.of(source, function.end - 1, function.end) if source.text else function
            message = tr("{name} can end without returning a value", name=quote(function.name))
            self.report(end, "missing-return", message)
        for local, use in flow.early_reads.items():
            message = tr("{name} is read before anything is assigned to it", name=quote(local.name))
            self.report(use, "read-before-assignment", message, self.reporter.declaration(local))
        for local in flow.locals:
            if local not in flow.used and local.node is not None:
                message = tr("{name} is never used", name=quote(local.name))
                self.report(local.node, "unused-variable", message)

    def statement(self, node: Statement) -> None:
        """Any statement. A match on `kind` is as exhaustive as one on classes, and faster."""
        if self.flow.reach is DEAD:
            self.report(node, "unreachable-code", tr("this code is never reached"))
            self.flow.reach = SILENTLY_DEAD
        match node.kind:
            case "Assign":
                self.typer.assignment(node)
            case "CallStatement":
                self.call_statement(node)
            case "If":
                self.if_statement(node)
            case "Return":
                self.return_statement(node)
            case "While":
                self.loop(node.condition, [node.body])
            case "Block":
                self.scopes.enter()
                self.block(node)
                self.scopes.leave()
            case _:
                assert_never(node)

    def block(self, node: Block) -> None:
        """What a block holds, in the scope that has just been entered."""
        for declaration in node.declarations:
            self.local_variable(declaration)
        for statement in node.statements:
            self.statement(statement)

    def local_variable(self, node: VarDecl) -> None:
        """The declaration of a variable in a block."""
        local = self.scopes.declare_local(node)
        self.flow.declare(local)
        if self.scopes.variables.get(local.name) is not local:
            self.flow.used.add(local)  # it is a repeat, which has had its error
        if node.init is not None or node.extern:  # no dialect has these, but a built tree may
            self.initial_value(node)
            self.flow.write(local)

    def call_statement(self, node: CallStatement) -> None:
        """A call whose result is dropped. Nothing follows one of the library's `exit`."""
        self.typer.type_of(node.call)
        if node.call.name in _NEVER_RETURN:
            symbol = self.scopes.functions.get(node.call.name)
            if symbol is None or symbol.body is None:
                self.flow.reach = SILENTLY_DEAD

    def condition(self, node: Expression) -> tuple[bool, bool]:
        """Whether a condition may be true, and whether it may be false."""
        self.typer.value(node)
        constant = self.typer.constants.value(node)
        if constant is None:
            return True, True
        return constant != 0, constant == 0

    def if_statement(self, node: If) -> None:
        """Both ways start from the test, and meet after the statement."""
        may_be_true, may_be_false = self.condition(node.condition)
        flow = self.flow
        test = flow.here()
        flow.enter_branch(test, is_possible=may_be_true)
        self.statement(node.then)
        end_of_then = flow.leave_branch()
        flow.enter_branch(test, is_possible=may_be_false)
        if node.otherwise is not None:
            self.statement(node.otherwise)
        flow.join(end_of_then, flow.leave_branch())

    def loop(self, condition: Expression, turn: Sequence[Statement]) -> None:
        """A loop that tests its condition before each turn, and so may make none."""
        may_be_true, may_be_false = self.condition(condition)
        flow = self.flow
        test, is_reached = flow.here(), flow.reach is LIVE
        flow.enter_branch(test, is_possible=may_be_true)
        flow.enter_loop()
        for statement in turn:
            self.statement(statement)
        flow.leave_loop()
        flow.join(test, flow.leave_branch())
        if is_reached and not may_be_false:
            flow.reach = DEAD  # there is no `break`

    def return_statement(self, node: Return) -> None:
        """A returned value must suit the function's type."""
        if node.value is None:
            if self.result is not VOID:
                self.report(node, "missing-return", tr("this `return` needs a value"))
        else:
            self.returned_value(node.value)
        if self.flow.reach is LIVE:
            self.flow.reach = DEAD

    def returned_value(self, node: Expression) -> None:
        """What follows a `return`."""
        if self.result is VOID:
            self.typer.type_of(node)
            self.report(node, "unexpected-return-value", tr("a `void` function returns no value"))
        else:
            self.typer.convert(node, self.typer.value(node), self.result)
