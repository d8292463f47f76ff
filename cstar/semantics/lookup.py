"""What a name stands for where it is used: a declaration, a built-in, a header's, or an error."""

from cstar.ast import Call, Declaration, Function, Name, Type
from cstar.diagnostics.display import quote
from cstar.diagnostics.record import Edit, Fix, Note
from cstar.language import tr
from cstar.semantics import headers
from cstar.semantics.scopes import Scopes
from cstar.semantics.symbols import INTEGER, Symbol, ValueType

_SPELT_OUT = {"NULL": "0", "true": "1", "false": "0"}


class Lookup(Scopes):
    """The symbol table, with what to do when a name is not in it."""

    def variable(self, node: Name, *, is_read: bool) -> Symbol | None:
        """The variable that a name stands for. If there is none, that is reported."""
        return self.variables.get(node.name) or self.missing_variable(node, is_read=is_read)

    def missing_variable(self, node: Name, *, is_read: bool) -> Symbol | None:
        """A name that no visible variable has: a built-in, or an error."""
        name = node.name
        if name in self.meaning.variables:
            built_in = Symbol(name, "global", self.meaning.variables[name], node=None, file=None)
            self.variables[name] = self.add(built_in)
            return built_in
        if name in self.functions:
            self.report_not_a_variable(node, self.functions[name], is_read=is_read)
        elif name in _SPELT_OUT and is_read and self._is_surely_undeclared(name):
            self._report_spelt_out(node)
        elif self.claim_first_report(name):
            self._report_undeclared_variable(node)
        return None

    def report_not_a_variable(self, node: Name, function: Symbol, *, is_read: bool) -> None:
        """A function's name stands alone. C lets it be read, as a pointer."""
        message = tr("{name} is a function, not a variable", name=quote(node.name))
        advice = tr("to call it, add its arguments in parentheses") if is_read else None
        note = self.reporter.declaration(function)
        self.reporter.report(node, "not-a-variable", message, advice, note, allowed_in_c=is_read)

    def _report_spelt_out(self, node: Name) -> None:
        text = _SPELT_OUT[node.name]
        if node.name == "NULL" and not self.meaning.zero_is_a_pointer:
            text = f"(uint64_t*) {text}"
        edit = Edit(self.reporter.span(node), text)
        fix = Fix(tr("write `{code}`", code=text), (edit,), certain=True)
        self.reporter.report(node, "undeclared-variable", self._about_variable(node.name), fix)

    def _report_undeclared_variable(self, node: Name) -> None:
        """A header that was not read may declare it. Then only a near or misplaced name warns."""
        name = node.name
        clue = (
            self._declared_elsewhere(name)
            or self._advice_to_include(name)
            or self.reporter.suggestion(node, name, self.variables)
        )
        as_warning = self.unread.has_unknown_header
        if not as_warning or isinstance(clue, Note | Fix):
            message = self._about_variable(name)
            self.reporter.report(node, "undeclared-variable", message, clue, as_warning=as_warning)

    def function(self, node: Call) -> tuple[Symbol | None, ValueType | None]:
        """The function that is called and the type of its result, as far as they are known."""
        symbol = self.functions.get(node.name)
        is_hidden = self.meaning.has_one_name_space and node.name in self.variables
        if symbol is None or is_hidden:
            return self.missing_function(node)
        return symbol, symbol.type

    def missing_function(self, node: Call) -> tuple[Symbol | None, ValueType | None]:
        """A call of what is not a declared function: a built-in, or an error."""
        name = node.name
        if name in self.meaning.functions:
            built_in = self.built_in_function(name)
            return built_in, built_in.type
        if self.meaning.has_one_name_space and name in self.variables:
            message = tr("{name} is a variable, not a function", name=quote(name))
            note = self.reporter.declaration(self.variables[name])
            self.reporter.report(node, "not-a-function", message, note)
            return None, None
        later = self.top_level.get(name)
        if later is None and (self.unread.has_unknown_header or self.is_declared_unseen(name)):
            return None, None
        if self.claim_first_report(name):
            if later is None:
                self._report_undeclared_function(node)
            else:
                self._report_declared_later(node, later)
        if isinstance(later, Function):
            return None, self.type_named(later.return_type)
        return None, self.implicit_result()

    def implicit_result(self) -> ValueType | None:
        """The type that an undeclared function is taken to return."""
        return INTEGER if self.meaning.has_implicit_int else None

    def suits_implicit_int(self, result: Type) -> bool:
        """Whether gcc lets a function have this type, once a call has taken it to be `int`."""
        return result.base == "void" and not result.pointers

    def _report_undeclared_function(self, node: Call) -> None:
        name = node.name
        clue = self._advice_to_include(name) or self.reporter.suggestion(node, name, self.functions)
        self.reporter.report(node, "undeclared-function", self._about_function(name), clue)

    def _report_declared_later(self, node: Call, later: Declaration) -> None:
        advice, as_warning = None, False
        if isinstance(later, Function):
            advice = tr("put a prototype before the call")
            as_warning = self.meaning.has_implicit_int and self.suits_implicit_int(
                later.return_type
            )
        message = tr("{name} is called before it is declared", name=quote(node.name))
        note = self._declared_elsewhere(node.name)
        self.reporter.report(node, "declared-later", message, advice, note, as_warning=as_warning)

    def is_declared_unseen(self, name: str) -> bool:
        """Whether a standard header has a name. Those that start with `__` are the compiler's."""
        standard = self.unread.standard
        return name in standard or (bool(standard) and name.startswith("__"))

    def claim_first_report(self, name: str) -> bool:
        """Whether a name that was not found is to be reported. If so, it will not be again."""
        if name in self.reported or self.is_declared_unseen(name):
            return False
        self.reported.add(name)
        return True

    def _is_the_programs(self, name: str) -> bool:
        """Whether the program declares a name, though not where it is used."""
        return name in self.ended or name in self.top_level

    def _is_surely_undeclared(self, name: str) -> bool:
        if self._is_the_programs(name) or self.is_declared_unseen(name):
            return False
        return not self.unread.has_unknown_header

    def _declared_elsewhere(self, name: str) -> Note | None:
        if name in self.ended:
            return self.reporter.declaration(self.ended[name], tr("this one's block has ended"))
        if name in self.top_level and self.reporter.is_reading_main:
            return Note(tr("its declaration comes later"), self.reporter.span(self.top_level[name]))
        return None

    def _standard_header(self, name: str) -> str | None:
        """The standard header that has a name, unless the program has its own."""
        if not self.meaning.has_standard_headers or self._is_the_programs(name):
            return None
        entry = headers.every_name().get(name)
        return entry.header if entry and entry.kind != "usual" else None

    def _about_variable(self, name: str) -> str:
        """The message for a variable that is not declared."""
        if header := self._standard_header(name):
            return tr(
                "{name} is not declared here: it belongs to <{header}>",
                name=quote(name),
                header=header,
            )
        return tr("{name} is not declared here", name=quote(name))

    def _about_function(self, name: str) -> str:
        """The message for a function that is not declared."""
        if header := self._standard_header(name):
            return tr(
                "function {name} is not declared: it belongs to <{header}>",
                name=quote(name),
                header=header,
            )
        return tr("function {name} is not declared", name=quote(name))

    def _advice_to_include(self, name: str) -> str | None:
        header = self._standard_header(name)
        return tr("add `#include <{header}>`", header=header) if header else None
