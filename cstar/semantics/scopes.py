"""The symbol table: declaring names, and finding the symbol behind a use."""

from cstar.ast import Call, Declaration, Function, Name, Param, Program, VarDecl
from cstar.diagnostics.display import quote
from cstar.diagnostics.record import Note
from cstar.semantics.reporter import Reporter
from cstar.semantics.rules import Rules
from cstar.semantics.symbols import INTEGER, Analysis, Symbol, ValueType, declared
from cstar.semantics.unread import Unread

# What a block declares, each name with the symbol that it hides.
Scope = dict[str, Symbol | None]


class Scopes:
    """`variables` maps each visible name to its symbol, so a use is one lookup at any depth."""

    def __init__(
        self, analysis: Analysis, rules: Rules, unread: Unread, reporter: Reporter, main: Program
    ) -> None:
        self.analysis = analysis
        self.rules = rules
        self.unread = unread
        self.reporter = reporter
        self.variables: dict[str, Symbol] = {}
        self.functions = analysis.functions
        self.complained: set[str] = set()  # undeclared names, which are reported once a function
        self._ended: dict[str, Symbol] = {}
        self._later = {node.name: node for node in reversed(main.declarations)}

    def _add(self, symbol: Symbol) -> Symbol:
        symbol.id = len(self.analysis.symbols)
        self.analysis.symbols.append(symbol)
        return symbol

    def start_function(self) -> None:
        """Forget what was said of the last one."""
        self.complained.clear()
        self._ended.clear()

    def declare_local(self, node: VarDecl | Param, scope: Scope) -> Symbol:
        """A parameter, or a variable of the innermost block."""
        file, type_ = self.reporter.source.name, declared(node.type)
        symbol = self._add(
            Symbol(node.name, "parameter" if type(node) is Param else "local", type_, node, file)
        )
        self.analysis._symbols[id(node)] = symbol
        if node.name in scope:
            self._clash(
                "redeclared", node, self.variables[node.name], "is already declared in this scope"
            )
        else:
            scope[node.name] = self.variables.get(node.name)
            self.variables[node.name] = symbol
        return symbol

    def leave(self, scope: Scope) -> None:
        """A block ends."""
        for name, hidden in scope.items():
            self._ended[name] = self.variables.pop(name)
            if hidden is not None:
                self.variables[name] = hidden

    def declare_global(self, node: VarDecl) -> None:
        """A global variable, which `extern` may declare any number of times."""
        symbol = self.analysis.globals.get(node.name)
        if symbol is None:
            if self.rules.follows_c and node.name in self.functions:
                self._clash("redeclared", node, self.functions[node.name], "is already a function")
            symbol = self._add(
                Symbol(node.name, "global", declared(node.type), node, self.reporter.source.name)
            )
            self.analysis.globals[node.name] = self.variables[node.name] = symbol
        elif symbol.type is not declared(node.type):
            self._clash("redeclared", node, symbol, f"is already declared as a `{symbol.type}`")
        elif not node.extern and getattr(symbol.node, "extern", False):
            symbol.node, symbol.file = node, self.reporter.source.name
        elif not node.extern:
            self._clash("repeated-global", node, symbol, "is already defined")
        self.analysis._symbols[id(node)] = symbol

    def declare_function(self, node: Function, parameters: tuple[Symbol, ...]) -> Symbol:
        """A prototype or a definition, checked against the earlier ones."""
        file = self.reporter.source.name
        new = Symbol(
            node.name,
            "function",
            declared(node.return_type),
            node,
            file,
            -1,
            parameters,
            (),
            node.variadic,
        )
        symbol = self.functions.get(node.name)
        if symbol is None or symbol.node is None:
            if self.rules.follows_c and node.name in self.analysis.globals:
                self._clash(
                    "redeclared", node, self.analysis.globals[node.name], "is already a variable"
                )
            symbol = self.functions[node.name] = self._add(new)
        elif node.body and getattr(symbol.node, "body", None):
            self._clash("redefined-function", node, symbol, "is already defined")
            symbol = self._add(new)
        else:
            if signature(symbol) != signature(new):
                difference = (
                    f"is `{signature(new)}` here, but was declared as `{signature(symbol)}`"
                )
                self._clash("conflicting-declaration", node, symbol, difference)
            if node.body:
                symbol.node, symbol.file, symbol.type = node, file, new.type
                symbol.parameters, symbol.variadic = parameters, node.variadic
        self.analysis._symbols[id(node)] = symbol
        return symbol

    def _clash(self, code: str, node: Declaration | Param, earlier: Symbol, problem: str) -> None:
        note = self.reporter.declaration(earlier, "this is the earlier declaration")
        self.reporter.report(node, code, f"{quote(node.name)} {problem}", note)

    def missing_variable(self, node: Name) -> Symbol | None:
        """A name that no visible variable has: a built-in, or an error."""
        name, report = node.name, self.reporter.report
        if name in self.rules.variables:
            self.variables[name] = self._add(
                Symbol(name, "global", self.rules.variables[name], None, None)
            )
            return self.variables[name]
        if name in self.functions:
            note = self.reporter.declaration(self.functions[name])
            report(node, "not-a-variable", f"{quote(name)} is a function, not a variable", note)
        elif name not in self.complained and name not in self.unread.names:
            self.complained.add(name)
            clue = self._declared_elsewhere(name) or self.reporter.suggestion(
                node, name, self.variables
            )
            if clue or not self.unread.may_declare_variable(name):
                mild = self.unread.has_library or self.unread.may_declare_variable(name)
                report(
                    node,
                    "undeclared-variable",
                    f"{quote(name)} is not declared here",
                    clue,
                    mild=mild,
                )
        return None

    def _declared_elsewhere(self, name: str) -> Note | None:
        if name in self._ended:
            return self.reporter.declaration(self._ended[name], "this one's block has ended")
        if name in self._later and self.reporter.is_reading_main:
            return Note("its declaration comes later", self.reporter.span(self._later[name]))
        return None

    def missing_function(self, node: Call) -> tuple[Symbol | None, ValueType | None]:
        """A call of something that is not a declared function: its symbol and type, if any."""
        name, report = node.name, self.reporter.report
        if name in self.rules.functions:
            result, *types = self.rules.functions[name]
            parameters = tuple(self._add(Symbol("", "parameter", t, None, None)) for t in types)
            symbol = Symbol(name, "function", result, None, None, parameters=parameters)
            self.functions[name] = self._add(symbol)
            return symbol, result
        if self.rules.follows_c and name in self.variables:
            note = self.reporter.declaration(self.variables[name])
            report(node, "not-a-function", f"{quote(name)} is a variable, not a function", note)
            return None, None
        later = self._later.get(name) if name not in self.unread.names else None
        if later is None and self.unread.may_declare_function(name):
            return None, None
        # C takes an undeclared function to return `int`, and only `void` may then contradict it.
        result_later = declared(later.return_type) if isinstance(later, Function) else None
        if name not in self.complained:
            self.complained.add(name)
            if later is None:
                clue = self.reporter.suggestion(node, name, self.functions)
                report(node, "undeclared-function", f"function {quote(name)} is not declared", clue)
            else:
                advice = "put a prototype before the call" if result_later else None
                mild = self.rules.follows_c and result_later is ValueType.VOID
                message = f"{quote(name)} is called before it is declared"
                report(
                    node,
                    "declared-later",
                    message,
                    advice,
                    self._declared_elsewhere(name),
                    mild=mild,
                )
        return None, result_later or (INTEGER if self.rules.follows_c else None)


def signature(function: Symbol) -> str:
    """A function's type, as in `void (uint64_t, uint64_t*)`."""
    parameters = [
        *(parameter.type.value for parameter in function.parameters),
        *["..."] * function.variadic,
    ]
    return f"{function.type} ({', '.join(parameters)})"
