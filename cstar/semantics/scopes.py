"""The symbol table: declaring names, and checking each against the earlier ones."""

from collections.abc import Callable
from copy import copy

from cstar.ast import Declaration, Function, Param, Program, Type, VarDecl
from cstar.diagnostics.display import quote
from cstar.language import tr, tr_later
from cstar.semantics.headers import UnreadHeaders
from cstar.semantics.meanings import Meaning
from cstar.semantics.reporter import Reporter
from cstar.semantics.symbols import Analysis, Symbol, ValueType, type_in, value_type

Declared = Declaration | Param

# For each sort of name that a standard header has, the kinds of symbol that cannot have it too.
_TAKEN = {
    "macros": (
        ("function", "global", "parameter", "local"),
        tr_later("{name} is already a macro of <{header}>"),
    ),
    "types": (("function", "global"), tr_later("{name} is already a type of <{header}>")),
    "calls": (("function",), tr_later("{name} is already a macro of <{header}>")),
    "functions": (("global",), tr_later("{name} is already a function of <{header}>")),
    "variables": (("function", "global"), tr_later("{name} is already a variable of <{header}>")),
}


class Scopes:
    """`variables` maps each visible name to its symbol, so a use is one lookup at any depth."""

    def __init__(
        self,
        analysis: Analysis,
        meaning: Meaning,
        unread: UnreadHeaders,
        reporter: Reporter,
        main: Program,
    ) -> None:
        self.analysis = analysis
        self.meaning = meaning
        self.unread = unread
        self.reporter = reporter
        self.variables: dict[str, Symbol] = {}
        self.functions = analysis.functions
        # For each open block, the names that it declares, each with the symbol that it hides.
        self.blocks: list[dict[str, Symbol | None]] = []
        # These serve to explain a name that is not found.
        self.top_level = {node.name: node for node in reversed(main.declarations)}
        self.ended: dict[str, Symbol] = {}  # the locals of this function whose block has ended
        self.reported: set[str] = set()  # each is reported once in a function

    def type_named(self, node: Type) -> ValueType:
        """The type that a declaration or a cast names."""
        return value_type(node)

    def enter_function(self, node: Function) -> None:
        """Open the scope of a function's parameters, and forget the last function."""
        self.ended.clear()
        self.reported.clear()
        self.enter()

    def enter(self) -> None:
        """A block starts."""
        self.blocks.append({})

    def leave(self) -> None:
        """The innermost block ends."""
        for name, hidden in self.blocks.pop().items():
            self.ended[name] = self.variables.pop(name)
            if hidden is not None:
                self.variables[name] = hidden

    def add(self, symbol: Symbol) -> Symbol:
        """Give a new symbol its number."""
        symbol.id = len(self.analysis.symbols)
        self.analysis.symbols.append(symbol)
        if symbol.name in self.unread.standard and symbol.node is not None:
            self.check_against_header(symbol, symbol.node)
        return symbol

    def check_against_header(self, symbol: Symbol, node: Declared) -> None:
        """A declaration has a name that an included standard header has too."""
        kind, header = self.unread.standard[symbol.name]
        barred, sentence = _TAKEN.get(kind, ((), ""))
        repeats_it = kind == "variables" and not isinstance(node, Param) and node.extern
        if symbol.kind in barred and not repeats_it:
            message = tr(sentence, name=quote(symbol.name), header=header)
            self.reporter.report(node, "redeclared", message, tr("choose another name"))

    def declare_local(self, node: VarDecl | Param) -> Symbol:
        """A parameter, or a variable of the innermost block."""
        file, type_ = self.reporter.source.name, self.type_named(node.type)
        symbol = Symbol(
            node.name, "parameter" if node.kind == "Param" else "local", type_, node, file
        )
        self.analysis._symbols[id(node)] = self.add(symbol)
        self.put_in_block(node, symbol)
        return symbol

    def put_in_block(self, node: Declared, symbol: Symbol) -> None:
        """Make a symbol visible until the innermost block ends."""
        block = self.blocks[-1]
        if node.name in block:
            earlier = self.variables[node.name]
            message = tr("{name} is already declared in this scope", name=quote(node.name))
            self.clash("redeclared", node, earlier, message)
        else:
            block[node.name] = self.variables.get(node.name)
            self.variables[node.name] = symbol

    def declare_global(self, node: VarDecl) -> None:
        """A global variable, which `extern` may declare any number of times."""
        file, symbol = self.reporter.source.name, self.analysis.globals.get(node.name)
        if symbol is None:
            if self.meaning.has_one_name_space and node.name in self.functions:
                message = tr("{name} is already a function", name=quote(node.name))
                self.clash("redeclared", node, self.functions[node.name], message)
            symbol = self.add(Symbol(node.name, "global", self.type_named(node.type), node, file))
            self.analysis.globals[node.name] = self.variables[node.name] = symbol
        else:
            self.redeclare_global(node, symbol)
        self.analysis._symbols[id(node)] = symbol

    def redeclare_global(self, node: VarDecl, symbol: Symbol) -> None:
        """One more declaration of a global. Its definition takes the place of an `extern`."""
        earlier = symbol.node
        assert isinstance(earlier, VarDecl)
        if self.types_differ(earlier, node):
            name, type_ = quote(node.name), self.spelling(symbol)
            message = tr("{name} is already declared as a `{type}`", name=name, type=type_)
            self.clash("redeclared", node, symbol, message)
        elif earlier.extern and not node.extern:
            symbol.node, symbol.file = node, self.reporter.source.name
        elif not node.extern:
            message = tr("{name} is already defined", name=quote(node.name))
            self.clash("repeated-global", node, symbol, message)

    def declare_function(self, node: Function, parameters: tuple[Symbol, ...]) -> Symbol:
        """A prototype or a definition, checked against the earlier ones."""
        new = self.function_symbol(node, parameters)
        if node.name in self.meaning.functions:
            symbol = self._redeclare_built_in(node, new)
        elif node.name in self.functions:
            symbol = self._redeclare_function(node, new, self.functions[node.name])
        else:
            symbol = self.declare_new_function(node, new)
        self.analysis._symbols[id(node)] = symbol
        return symbol

    def function_symbol(self, node: Function, parameters: tuple[Symbol, ...]) -> Symbol:
        """What a prototype or a definition says of its function."""
        file, result = self.reporter.source.name, self.type_named(node.return_type)
        symbol = Symbol(node.name, "function", result, node, file)
        symbol.parameters, symbol.variadic = parameters, node.variadic
        return symbol

    def declare_new_function(self, node: Function, new: Symbol) -> Symbol:
        """The first declaration of a function."""
        if self.meaning.has_one_name_space and node.name in self.analysis.globals:
            variable = self.analysis.globals[node.name]
            message = tr("{name} is already a variable", name=quote(node.name))
            self.clash("redeclared", node, variable, message)
        self.functions[node.name] = self.add(new)
        return new

    def _redeclare_function(self, node: Function, new: Symbol, old: Symbol) -> Symbol:
        """A function keeps its one symbol, which a definition brings up to date."""
        if node.body and old.body:
            message = tr("{name} is already defined", name=quote(node.name))
            self.clash("redefined-function", node, old, message)
            return self.add(new)
        self.compare_functions(node, new, old)
        if node.body:
            if self.meaning.calls_follow_prototype and _arity(old) != _arity(new):
                old._prototype = copy(old)
            old.node, old.file, old.type = node, new.file, new.type
            old.parameters, old.variadic = new.parameters, new.variadic
        return old

    def _redeclare_built_in(self, node: Function, new: Symbol) -> Symbol:
        built_in = self.built_in_function(node.name)
        if node.body is None:
            return built_in
        if node.name not in self.meaning.bootstrapped | self.meaning.macros:
            message = tr("{name} is built in, so this definition is ignored", name=quote(node.name))
            self.reporter.report(node, "redefined-function", message, tr("choose another name"))
        return self.add(new)

    def built_in_function(self, name: str) -> Symbol:
        """The symbol of a built-in function, made at its first use. No declaration changes it."""
        if name not in self.functions:
            result, *types = self.meaning.functions[name]
            parameters = [Symbol("", "parameter", type_, node=None, file=None) for type_ in types]
            symbol = Symbol(name, "function", result, node=None, file=None)
            symbol.parameters = tuple(map(self.add, parameters))
            self.functions[name] = self.add(symbol)
        return self.functions[name]

    def compare_functions(self, node: Function, new: Symbol, old: Symbol) -> None:
        """Two declarations of a function must agree."""
        pairs = zip(old.parameters, new.parameters, strict=False)
        parameters_differ = any(self.types_differ(one.node, other.node) for one, other in pairs)
        results_differ = self.types_differ(old.node, node)
        if results_differ or parameters_differ or _arity(old) != _arity(new):
            allowed_in_c = not results_differ and (is_open_in_c(old) or is_open_in_c(new))
            message = tr(
                "{name} is `{new}` here, but was declared as `{old}`",
                name=quote(node.name),
                new=signature(new, self.spelling),
                old=signature(old, self.spelling),
            )
            self.clash("conflicting-declaration", node, old, message, allowed_in_c=allowed_in_c)

    def types_differ(self, one: Declared | None, other: Declared | None) -> bool:
        """Whether two declarations give different types."""
        if one is None or other is None:
            return False
        return self.type_named(type_in(one)) is not self.type_named(type_in(other))

    def spelling(self, symbol: Symbol) -> str:
        """The type of a variable or of a function's result, for a message."""
        return plain_spelling(symbol)

    def clash(
        self, code: str, node: Declared, old: Symbol, message: str, *, allowed_in_c: bool = False
    ) -> None:
        """Report a declaration that an earlier one forbids."""
        note = self.reporter.declaration(old, tr("this is the earlier declaration"))
        self.reporter.report(node, code, message, note, allowed_in_c=allowed_in_c)


def _arity(function: Symbol) -> tuple[int, bool]:
    return len(function.parameters), function.variadic


def is_open_in_c(function: Symbol) -> bool:
    """`extern void g();` has no parameter in C★, but in C it leaves them open."""
    return isinstance(function.node, Function) and function.node.extern and not function.parameters


def plain_spelling(symbol: Symbol) -> str:
    """The type of a variable or of a function's result, as C★ writes it."""
    return symbol.type.value


def signature(function: Symbol, spelling: Callable[[Symbol], str] = plain_spelling) -> str:
    """A function's type, as in `void (uint64_t, uint64_t*)`."""
    parameters = [spelling(parameter) for parameter in function.parameters]
    if function.variadic:
        parameters.append("...")
    return f"{spelling(function)} ({', '.join(parameters)})"
