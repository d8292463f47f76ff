"""The front end's symbol table and reporter, saying nothing that rests on a gap or on a guess."""

from typing import cast

from cstar.ast import Call, Function, Name, Node, Program, Type, VarDecl
from cstar.c.constructs import Construct, has, has_type_word
from cstar.c.stand_in import Gaps
from cstar.diagnostics.display import quote
from cstar.diagnostics.record import Diagnostic
from cstar.language import tr
from cstar.semantics.headers import UnreadHeaders
from cstar.semantics.lookup import Lookup
from cstar.semantics.meanings import Meaning
from cstar.semantics.reporter import Reporter
from cstar.semantics.scopes import Declared
from cstar.semantics.symbols import Analysis, Symbol, ValueType, type_in, value_type, written_type
from cstar.syntax.dialects import DIALECTS

# The type of a symbol that C★ has nothing like. The typer takes None anywhere.
_UNKNOWN = cast(ValueType, None)


class StandInReporter(Reporter):
    """Drops what is said of text that was guessed at."""

    gaps_of_main = Gaps()

    def is_doubtful(self, node: Node, file: str | None) -> bool:
        """Whether a node of some file rests on a guess at a slip."""
        return file == self.main.name and self.gaps_of_main.is_doubtful(node.start)

    def add(self, diagnostic: Diagnostic) -> None:
        if not self.gaps_of_main.is_doubtful(diagnostic.start):
            super().add(diagnostic)


class StandInLookup(Lookup):
    """A declaration whose name a slip has lost is taken to be that of the next unknown name."""

    reporter: StandInReporter

    def __init__(
        self,
        analysis: Analysis,
        meaning: Meaning,
        unread: UnreadHeaders,
        reporter: Reporter,
        main: Program,
    ) -> None:
        super().__init__(analysis, meaning, unread, reporter, main)
        self.dialect = DIALECTS[main.dialect]
        self.type_words_differ = not has_type_word(self.dialect, "int")  # from `uint64_t`
        self.gaps = Gaps()  # of the unit being read
        self.unseen: set[str] = set()  # the names that macros have, or skipped text may declare
        self.unsure: frozenset[str] = frozenset()  # those whose scope in this function is a guess
        self.inner_functions: dict[str, Symbol] = {}  # the first prototype of each, in a block
        self.nameless_locals = 0
        self.nameless_globals = 0

    # Types

    def type_named(self, node: Type) -> ValueType:
        return value_type(node) if node.base in ("uint64_t", "void") else _UNKNOWN

    def types_differ(self, one: Declared | None, other: Declared | None) -> bool:
        if one is None or other is None:
            return False
        first, second = type_in(one), type_in(other)
        if _UNKNOWN in (self.type_named(first), self.type_named(second)):
            return False
        words_differ = self.type_words_differ and first.text != second.text
        return words_differ or super().types_differ(one, other)

    def spelling(self, symbol: Symbol) -> str:
        if symbol.node is None:
            return super().spelling(symbol)
        if self.type_words_differ:
            return written_type(symbol.node)
        return value_type(type_in(symbol.node)).value

    # Declarations

    def enter_function(self, node: Function) -> None:
        super().enter_function(node)
        self.unsure = self.gaps.unsure.get(node.start, frozenset())
        self.reported |= self.unsure
        self.nameless_locals = 0

    def check_against_header(self, symbol: Symbol, node: Declared) -> None:
        """C lets a `typedef` be repeated."""
        is_type = self.unread.standard[symbol.name].kind == "types"
        if not (is_type and type_in(node).text == "typedef"):
            super().check_against_header(symbol, node)

    def put_in_block(self, node: Declared, symbol: Symbol) -> None:
        if not node.name:
            self.nameless_locals += 1
        elif node.name not in self.blocks[-1] or not _may_repeat(symbol, self.variables[node.name]):
            super().put_in_block(node, symbol)

    def declare_global(self, node: VarDecl) -> None:
        super().declare_global(node)
        if not node.name:
            self.nameless_globals += 1
            del self.analysis.globals[""], self.variables[""]

    def redeclare_global(self, node: VarDecl, symbol: Symbol) -> None:
        """Where a global's value is C's and not the dialect's, it is given once."""
        has_two_values = node.init is not None and getattr(symbol.node, "init", None) is not None
        is_rule_of_c = not has(self.dialect, Construct.GLOBAL_VALUE)
        if has_two_values and is_rule_of_c and not self.types_differ(symbol.node, node):
            message = tr("{name} already has a value", name=quote(node.name))
            self.clash("redeclared", node, symbol, message)
        else:
            super().redeclare_global(node, symbol)

    def declare_new_function(self, node: Function, new: Symbol) -> Symbol:
        if not node.name:
            self.nameless_globals += 1
            return self.add(new)
        if node.name in self.inner_functions:
            self.compare_functions(node, new, self.inner_functions[node.name])
        return super().declare_new_function(node, new)

    def declare_inner_function(self, node: Function) -> None:
        """A function that is declared in a block, where it hides a variable as a local does."""
        nameless = self.nameless_locals
        self.enter()
        parameters = tuple(self.declare_local(param) for param in node.params)
        self.leave()
        self.nameless_locals = nameless
        new = self.function_symbol(node, parameters)
        if node.body is None:
            if earlier := self.functions.get(node.name) or self.inner_functions.get(node.name):
                self.compare_functions(node, new, earlier)
            self.inner_functions.setdefault(node.name, new)
        self.analysis._symbols[id(node)] = new
        self.put_in_block(node, new)

    def function_symbol(self, node: Function, parameters: tuple[Symbol, ...]) -> Symbol:
        symbol = super().function_symbol(node, parameters)
        if self.reporter.is_doubtful(node, symbol.file):
            symbol.type, symbol.parameters, symbol.variadic = _UNKNOWN, (), True
        return symbol

    def compare_functions(self, node: Function, new: Symbol, old: Symbol) -> None:
        if old.node is not None and _has_known_parameters(old) and _has_known_parameters(new):
            super().compare_functions(node, new, old)

    def clash(
        self, code: str, node: Declared, old: Symbol, message: str, *, allowed_in_c: bool = False
    ) -> None:
        is_guess = old.node is not None and self.reporter.is_doubtful(old.node, old.file)
        if node.name not in self.unsure and not is_guess:
            super().clash(code, node, old, message, allowed_in_c=allowed_in_c)

    # Uses

    def variable(self, node: Name, *, is_read: bool) -> Symbol | None:
        symbol = super().variable(node, is_read=is_read)
        if symbol is None or symbol.kind != "function":
            return symbol
        if not self._is_excused(node.name):
            self.report_not_a_variable(node, symbol, is_read=is_read)
        return None

    def missing_variable(self, node: Name, *, is_read: bool) -> Symbol | None:
        if self._is_excused(node.name) and node.name not in self.meaning.variables:
            return None
        return super().missing_variable(node, is_read=is_read)

    def _is_excused(self, name: str) -> bool:
        return name in self.unsure or name in self.unseen

    def missing_function(self, node: Call) -> tuple[Symbol | None, ValueType | None]:
        name, variable = node.name, self.variables.get(node.name)
        if variable and variable.kind == "function":
            return variable, variable.type
        if name not in self.meaning.functions:
            if not name or name in self.unseen:
                return None, None
            is_in_doubt = self.meaning.has_one_name_space and name in self.unsure
            if variable and (variable.type is _UNKNOWN or is_in_doubt):
                return None, None
        return super().missing_function(node)

    def implicit_result(self) -> ValueType | None:
        return None

    def suits_implicit_int(self, result: Type) -> bool:
        return result.text in ("int", "void", "...") and not result.pointers

    def is_declared_unseen(self, name: str) -> bool:
        return name in self.unseen or name.startswith("__") or super().is_declared_unseen(name)

    def claim_first_report(self, name: str) -> bool:
        if not super().claim_first_report(name):
            return False
        if self.nameless_locals:
            self.nameless_locals -= 1
            return False
        if self.nameless_globals:
            self.nameless_globals -= 1
            self.unseen.add(name)
            return False
        return True


def _has_known_parameters(function: Symbol) -> bool:
    return bool(function.parameters) or not function.variadic


def _may_repeat(one: Symbol, other: Symbol) -> bool:
    """In C, a block may declare twice what is defined outside it."""
    if one.kind != other.kind:
        return False
    both_extern = all(getattr(symbol.node, "extern", False) for symbol in (one, other))
    return one.kind == "function" or both_extern
