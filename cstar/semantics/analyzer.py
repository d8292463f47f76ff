"""One pass over the declarations and statements of a program and of what it includes."""

from collections.abc import Sequence
from typing import NamedTuple

from cstar.ast import (
    Block,
    CallStatement,
    Declaration,
    Function,
    If,
    Program,
    Return,
    Statement,
    VarDecl,
    While,
)
from cstar.diagnostics.display import quote
from cstar.diagnostics.record import Diagnostic, Span
from cstar.limits import deep_recursion, paused_collector
from cstar.semantics.expressions import Typer
from cstar.semantics.flow import DEAD, LIVE, SILENTLY_DEAD, Flow
from cstar.semantics.lookup import Lookup
from cstar.semantics.reporter import Reporter
from cstar.semantics.rules import RULES
from cstar.semantics.scopes import Scope
from cstar.semantics.symbols import VOID, Analysis, ValueType, known
from cstar.semantics.unread import Gaps, Unread
from cstar.source import Source

_NEVER_RETURN = ("exit", "abort")


class Unit(NamedTuple):
    """A file and its tree. Of a prelude, only the declarations are read, and not its `main`."""

    source: Source
    program: Program
    is_prelude: bool = False
    gaps: Gaps | None = None  # None unless the tree is a stand-in


def analyze(
    main: Unit, before: Sequence[Unit], unread: Unread
) -> tuple[Analysis, list[Diagnostic]]:
    """Analyze a program after its preludes and headers. The diagnostics are its own alone."""
    units = [*before, main]
    analysis, rules = Analysis([unit.program for unit in units]), RULES[main.program.dialect]
    reporter = Reporter(rules, main.source, main.gaps or Gaps())
    analyzer = _Analyzer(Lookup(analysis, rules, unread, reporter, main.program))
    with deep_recursion, paused_collector:
        for unit in units:
            reporter.source = reporter.sources[unit.source.name] = unit.source
            analyzer.gaps = unit.gaps or Gaps()
            for node in unit.program.declarations:
                if node.kind == "VarDecl":
                    analyzer.variable(node)
                elif not (unit.is_prelude and node.name == "main"):
                    analyzer.function(node, with_body=not unit.is_prelude)
    return analysis, reporter.found


class _Analyzer:
    def __init__(self, scopes: Lookup) -> None:
        self.scopes = scopes
        self.report = scopes.reporter.report
        self.typer = Typer(scopes)
        self.flow = self.typer.flow
        self.result: ValueType | None = VOID
        self.gaps = Gaps()

    def variable(self, node: VarDecl) -> None:
        self.scopes.declare_global(node)
        self.initialize(node)

    def initialize(self, node: VarDecl) -> None:
        if node.init is not None:
            self.typer.convert(node.init, self.typer.value(node.init), known(node.type))

    def function(self, node: Function, *, with_body: bool) -> None:
        scope: Scope = {}
        self.scopes.start_function(self.gaps.unsure.get(node.start, ()))
        parameters = tuple([self.scopes.declare_local(param, scope) for param in node.params])
        symbol = self.scopes.declare_function(node, parameters)
        if node.body is not None and with_body:
            self.flow = self.typer.flow = Flow()
            self.flow.reach = SILENTLY_DEAD if node.start in self.gaps.flow_unknown else LIVE
            self.result, self.typer.is_variadic = known(node.return_type), node.variadic
            if node.body.kind == "Block":
                self.block(node.body, scope)  # the parameters belong to the outermost block
            else:
                self.statement(node.body)
            symbol.locals = tuple(self.flow.ranks)
            self.conclude(node)
        self.scopes.leave(scope)

    def conclude(self, function: Function) -> None:
        """What can only be said at the end of a function."""
        reporter, flow = self.scopes.reporter, self.flow
        # In C, `int main` returns 0 when it falls off its end.
        is_c_main = function.name == "main" and function.return_type.text == "int"
        if flow.reach == LIVE and self.result is not VOID and not is_c_main:
            brace = Span.of(reporter.source, function.end - 1, function.end)
            end = brace if reporter.source.text else function
            self.report(
                end, "missing-return", f"{quote(function.name)} can end without returning a value"
            )
        hidden = self.scopes.unread.mentioned
        for local, use in flow.early_reads.items():
            if local.name not in hidden:
                message = f"{quote(local.name)} is read before anything is assigned to it"
                self.report(use, "read-before-assignment", message, reporter.declaration(local))
        for local in flow.ranks if function.start not in self.gaps.unsure else ():
            if local not in flow.used and local.node is not None and local.name not in hidden:
                self.report(local.node, "unused-variable", f"{quote(local.name)} is never used")

    def statement(self, node: Statement) -> None:
        if self.flow.reach == DEAD:
            self.report(node, "unreachable-code", "this code is never reached")
            self.flow.reach = SILENTLY_DEAD
        match node.kind:
            case "Assign":
                self.typer.assignment(node)
            case "CallStatement":
                self.call(node)
            case "If":
                self.conditional(node)
            case "Return":
                self.exit(node)
            case "While":
                self.loop(node)
            case "Block":
                scope: Scope = {}
                self.block(node, scope)
                self.scopes.leave(scope)

    def block(self, node: Block, scope: Scope) -> None:
        items: tuple[Declaration | Statement, ...] = (*node.declarations, *node.statements)
        for item in items:
            if item.kind == "VarDecl":
                self.local(item, scope)
            elif item.kind == "Function":  # in a stand-in
                self.scopes.declare_inner_function(item, scope)
            else:
                self.statement(item)

    def local(self, node: VarDecl, scope: Scope) -> None:
        local = self.scopes.declare_local(node, scope)
        self.flow.ranks[local] = len(self.flow.ranks)
        if self.scopes.variables.get(local.name) is not local:
            self.flow.used.add(local)  # it is a repeat, which has had its error
        if node.init is not None or node.extern:
            self.initialize(node)
            self.flow.write(local)

    def call(self, node: CallStatement) -> None:
        self.typer.effect(node.call)
        if node.call.kind == "Call" and node.call.name in _NEVER_RETURN:
            symbol = self.scopes.functions.get(node.call.name)
            if symbol is None or symbol.body is None:
                self.flow.reach = SILENTLY_DEAD

    def conditional(self, node: If) -> None:
        self.typer.value(node.condition)
        flow, truth = self.flow, self.typer.constants.value(node.condition)
        test = flow.reach, flow.assigned
        flow.enter_branch(test, possible=truth != 0)
        self.statement(node.then)
        then = flow.leave_branch()
        flow.enter_branch(test, possible=not truth)
        if node.otherwise is not None:
            self.statement(node.otherwise)
        flow.join(then, flow.leave_branch())

    def loop(self, node: While) -> None:
        self.typer.value(node.condition)
        flow, truth = self.flow, self.typer.constants.value(node.condition)
        reach, _ = test = flow.reach, flow.assigned
        flow.enter_branch(test, possible=truth != 0)
        flow.loops += 1
        self.statement(node.body)
        flow.loops -= 1
        flow.join(test, flow.leave_branch())
        if truth and reach == LIVE:
            flow.reach = DEAD  # there is no `break`

    def exit(self, node: Return) -> None:
        if node.value is None:
            if self.result is not VOID:
                self.report(node, "missing-return", "this `return` needs a value")
        elif self.result is None:
            self.typer.effect(node.value)
        elif self.result is VOID:
            self.typer.effect(node.value)
            self.report(node.value, "unexpected-return-value", "a `void` function returns no value")
        else:
            self.typer.convert(node.value, self.typer.value(node.value), self.result)
        if self.flow.reach == LIVE:
            self.flow.reach = DEAD
