"""The symbol table: declaring names, and checking each against the earlier ones."""

from collections.abc import Callable, Iterable
from copy import copy

from cstar.ast import Declaration, Function, Param, Program, VarDecl
from cstar.diagnostics.display import quote
from cstar.semantics.reporter import Reporter
from cstar.semantics.rules import Rules
from cstar.semantics.symbols import Analysis, Symbol, declared, known, type_in, written_type
from cstar.semantics.unread import Unread

# What a block declares, each name with the symbol that it hides.
Scope = dict[str, Symbol | None]

# What a standard header's name is, and the declarations that cannot have it too.
_TAKEN = {
    "macros": ("a macro", ("function", "global", "parameter", "local")),
    "types": ("a type", ("function", "global")),
    "calls": ("a macro", ("function",)),
    "functions": ("a function", ("global",)),
    "variables": ("a variable", ("function", "global")),
}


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
        self._unsure: set[str] = set()
        self._ended: dict[str, Symbol] = {}
        self._inner_functions: dict[str, Symbol] = {}
        self._later = {node.name: node for node in reversed(main.declarations)}
        # A declaration whose name a slip has lost is taken to be that of the next unknown name.
        self._nameless_locals = self._nameless_globals = 0

    def _add(self, symbol: Symbol) -> Symbol:
        symbol.id = len(self.analysis.symbols)
        self.analysis.symbols.append(symbol)
        if symbol.name in self.unread.standard and symbol.node is not None:
            self._check_free(symbol, symbol.node)
        return symbol

    def _check_free(self, symbol: Symbol, node: Declaration | Param) -> None:
        kind, header = self.unread.standard[symbol.name]
        what, barred = _TAKEN.get(kind, ("", ()))
        is_typedef = type_in(node).text == "typedef"
        is_repeat = (
            is_typedef
            if kind == "types"
            else kind == "variables" and getattr(node, "extern", False)
        )
        if symbol.kind in barred and not is_repeat:
            message = f"{quote(symbol.name)} is already {what} of <{header}>"
            self.reporter.report(node, "redeclared", message, "choose another name")

    def start_function(self, unsure: Iterable[str]) -> None:
        """Forget what was said of the last one. Nothing will be said of the unsure names."""
        self._unsure = set(unsure)
        self.complained = set(unsure)
        self._ended.clear()
        self._nameless_locals = 0

    def declare_local(self, node: VarDecl | Param, scope: Scope) -> Symbol:
        """A parameter, or a variable of the innermost block."""
        file, type_ = self.reporter.source.name, declared(node.type)
        symbol = self._add(
            Symbol(node.name, "parameter" if node.kind == "Param" else "local", type_, node, file)
        )
        self._enter(node, symbol, scope)
        return symbol

    def _enter(self, node: Declaration | Param, symbol: Symbol, scope: Scope) -> None:
        self.analysis._symbols[id(node)] = symbol
        if not node.name:
            self._nameless_locals += 1
        elif node.name not in scope:
            scope[node.name] = self.variables.get(node.name)
            self.variables[node.name] = symbol
        elif not _may_repeat(symbol, self.variables[node.name]):
            earlier = self.variables[node.name]
            self._clash("redeclared", node, earlier, "is already declared in this scope")

    def leave(self, scope: Scope) -> None:
        """A block ends."""
        for name, hidden in scope.items():
            self._ended[name] = self.variables.pop(name)
            if hidden is not None:
                self.variables[name] = hidden

    def declare_global(self, node: VarDecl) -> None:
        """A global variable, which `extern` may declare any number of times."""
        self._nameless_globals += not node.name
        symbol = self.analysis.globals.get(node.name) if node.name else None
        if symbol is None:
            if self.rules.follows_c and node.name and node.name in self.functions:
                self._clash("redeclared", node, self.functions[node.name], "is already a function")
            symbol = self._add(
                Symbol(node.name, "global", declared(node.type), node, self.reporter.source.name)
            )
            self.analysis.globals[node.name] = self.variables[node.name] = symbol
        elif self._differ(symbol.node, node):
            self._clash(
                "redeclared", node, symbol, f"is already declared as a `{self._type(symbol)}`"
            )
        elif self.rules.follows_c and node.init and getattr(symbol.node, "init", None):
            self._clash("redeclared", node, symbol, "already has a value")
        elif not node.extern and getattr(symbol.node, "extern", False):
            symbol.node, symbol.file = node, self.reporter.source.name
        elif not node.extern:
            self._clash("repeated-global", node, symbol, "is already defined")
        self.analysis._symbols[id(node)] = symbol

    def _function(self, node: Function, parameters: tuple[Symbol, ...]) -> Symbol:
        file, result = self.reporter.source.name, declared(node.return_type)
        symbol = Symbol(
            node.name, "function", result, node, file, -1, parameters, (), node.variadic
        )
        if self.reporter.is_doubtful(node):
            symbol.parameters, symbol.variadic, symbol._known = (), True, None
        return symbol

    def _built_in(self, name: str) -> Symbol:
        """No declaration changes it."""
        if name not in self.functions:
            result, *types = self.rules.functions[name]
            parameters = tuple(self._add(Symbol("", "parameter", t, None, None)) for t in types)
            symbol = Symbol(name, "function", result, None, None, parameters=parameters)
            self.functions[name] = self._add(symbol)
        return self.functions[name]

    def declare_function(self, node: Function, parameters: tuple[Symbol, ...]) -> Symbol:
        """A prototype or a definition, checked against the earlier ones."""
        new = self._function(node, parameters)
        self._nameless_globals += not node.name
        symbol = self.functions.get(node.name) if node.name else None
        if node.name in self.rules.functions:
            symbol = self._built_in(node.name)
            if node.body and node.name not in self.rules.bootstrapped | self.rules.macros:
                message = f"{quote(node.name)} is built in, so this definition is ignored"
                self.reporter.report(node, "redefined-function", message, "choose another name")
            symbol = self._add(new) if node.body else symbol
        elif symbol is None:
            if self.rules.follows_c and node.name and node.name in self.analysis.globals:
                self._clash(
                    "redeclared", node, self.analysis.globals[node.name], "is already a variable"
                )
            self._compare(node, new, self._inner_functions.get(node.name))
            symbol = self._add(new)
            if node.name:
                self.functions[node.name] = symbol
        elif node.body and symbol.body:
            self._clash("redefined-function", node, symbol, "is already defined")
            symbol = self._add(new)
        else:
            self._compare(node, new, symbol)
            if node.body:
                if not self.rules.follows_c and _arity(symbol) != _arity(new):
                    symbol._promised = copy(symbol)
                symbol.node, symbol.file = node, new.file
                symbol.type, symbol._known = new.type, new._known
                symbol.parameters, symbol.variadic = new.parameters, new.variadic
        self.analysis._symbols[id(node)] = symbol
        return symbol

    def declare_inner_function(self, node: Function, scope: Scope) -> None:
        """One that a stand-in declares in a block, where it hides a variable as a local does."""
        own: Scope = {}
        nameless = self._nameless_locals
        new = self._function(node, tuple([self.declare_local(p, own) for p in node.params]))
        self.leave(own)
        self._nameless_locals = nameless
        if node.body is None:
            earlier = self.functions.get(node.name) or self._inner_functions.get(node.name)
            self._compare(node, new, earlier)
            self._inner_functions.setdefault(node.name, new)
        self._enter(node, new, scope)

    def _compare(self, node: Function, new: Symbol, old: Symbol | None) -> None:
        if (
            old is None
            or old.node is None
            or any(s.variadic and not s.parameters for s in (old, new))
        ):
            return
        counts_differ = _arity(old) != _arity(new)
        pairs = zip(old.parameters, new.parameters, strict=False)
        results_differ = self._differ(old.node, node)
        if counts_differ or results_differ or any(self._differ(a.node, b.node) for a, b in pairs):
            here, there = (signature(symbol, self._type) for symbol in (new, old))
            is_c = not results_differ and (is_open_in_c(old) or is_open_in_c(new))
            problem = f"is `{here}` here, but was declared as `{there}`"
            self._clash("conflicting-declaration", node, old, problem, is_c=is_c)

    def _differ(self, one: Declaration | Param | None, other: Declaration | Param | None) -> bool:
        """Whether two declarations are known to give different types."""
        if one is None or other is None:
            return False
        first, second = type_in(one), type_in(other)
        if known(first) is None or known(second) is None:
            return False
        words_differ = self.rules.follows_c and first.text != second.text
        return words_differ or known(first) is not known(second)

    def _type(self, symbol: Symbol) -> str:
        if symbol.node is None or not self.rules.follows_c:
            return symbol.type.value
        return written_type(symbol.node)

    def _clash(
        self, code: str, node: Declaration | Param, old: Symbol, problem: str, *, is_c: bool = False
    ) -> None:
        is_guess = old.node is not None and self.reporter.is_doubtful(old.node, old.file)
        if node.name not in self._unsure and not is_guess:
            note = self.reporter.declaration(old, "this is the earlier declaration")
            self.reporter.report(node, code, f"{quote(node.name)} {problem}", note, is_c=is_c)


def _arity(function: Symbol) -> tuple[int, bool]:
    return len(function.parameters), function.variadic


def _may_repeat(one: Symbol, other: Symbol) -> bool:
    """In C, a block may declare twice what is defined outside it."""
    both_extern = all(getattr(symbol.node, "extern", False) for symbol in (one, other))
    return one.kind == other.kind and (both_extern or one.kind == "function")


def is_open_in_c(function: Symbol) -> bool:
    """`extern void g();` has no parameter in C★, but in C it leaves them open."""
    return isinstance(function.node, Function) and function.node.extern and not function.parameters


def signature(function: Symbol, spell: Callable[[Symbol], str] = lambda s: s.type.value) -> str:
    """A function's type, as in `void (uint64_t, uint64_t*)`."""
    parameters = [*map(spell, function.parameters), *["..."] * function.variadic]
    return f"{spell(function)} ({', '.join(parameters)})"
