"""A use of a name that the symbol table does not have: a built-in, a header's, or an error."""

from cstar.ast import Call, Declaration, Function, Name
from cstar.diagnostics.display import quote
from cstar.diagnostics.record import Edit, Fix, Note
from cstar.semantics import headers
from cstar.semantics.scopes import Scopes
from cstar.semantics.symbols import INTEGER, Symbol, ValueType, known

_SPELT_OUT = {"NULL": "0", "true": "1", "false": "0"}


class Lookup(Scopes):
    """The symbol table, with what to do when a name is not in it."""

    def missing_variable(self, node: Name, *, is_read: bool) -> Symbol | None:
        """A name that no visible variable has: a built-in, or an error."""
        name, report = node.name, self.reporter.report
        if name in self.rules.variables:
            self.variables[name] = self._add(
                Symbol(name, "global", self.rules.variables[name], None, None)
            )
            return self.variables[name]
        function = self.variables.get(name) or self.functions.get(name)
        if function and name not in self._unsure and name not in self.unread.names:
            message = f"{quote(name)} is a function, not a variable"
            advice = "to call it, add its arguments in parentheses" if is_read else None
            note = self.reporter.declaration(function)
            report(node, "not-a-variable", message, advice, note, is_c=is_read)
        elif name in _SPELT_OUT and is_read and self._is_unknown(name):
            is_cast = name == "NULL" and not self.rules.follows_c
            text = "(uint64_t*) " * is_cast + _SPELT_OUT[name]
            fix = Fix(f"write `{text}`", (Edit(self.reporter.span(node), text),), True)
            message = f"{quote(name)} is not declared here{self._home(name)}"
            report(node, "undeclared-variable", message, fix)
        elif self._is_news(name):
            clue = (
                self._declared_elsewhere(name)
                or self._header_for(name)
                or self.reporter.suggestion(node, name, self.variables)
            )
            mild = self.unread.has_unknown_header
            if not mild or (clue and not isinstance(clue, str)):
                message = f"{quote(name)} is not declared here{self._home(name)}"
                report(node, "undeclared-variable", message, clue, mild=mild)
        return None

    def _is_unknown(self, name: str) -> bool:
        """Whether nothing at all, read or not, can be the declaration of a name."""
        is_own = name in self._ended or name in self._later or name in self._unsure
        return not (is_own or self.unread.declares(name) or self.unread.has_unknown_header)

    def _is_news(self, name: str) -> bool:
        """Whether a name that was not found is worth a message. It then gets no second one."""
        if name in self.complained or self.unread.declares(name):
            return False
        self.complained.add(name)
        if self._nameless_locals:
            self._nameless_locals -= 1
        elif self._nameless_globals:
            self._nameless_globals -= 1
            self.unread.names.add(name)
        else:
            return True
        return False

    def _declared_elsewhere(self, name: str) -> Note | None:
        if name in self._ended:
            return self.reporter.declaration(self._ended[name], "this one's block has ended")
        if name in self._later and self.reporter.is_reading_main:
            return Note("its declaration comes later", self.reporter.span(self._later[name]))
        return None

    def _standard(self, name: str) -> str | None:
        """The standard header that has a name, unless the program has its own."""
        entry = headers.every_name().get(name) if self.rules.follows_c else None
        is_own = name in self._ended or name in self._later
        return entry.header if entry and entry.kind != "usual" and not is_own else None

    def _home(self, name: str) -> str:
        return f": it belongs to <{header}>" if (header := self._standard(name)) else ""

    def _header_for(self, name: str) -> str | None:
        return f"add `#include <{header}>`" if (header := self._standard(name)) else None

    def missing_function(self, node: Call) -> tuple[Symbol | None, ValueType | None]:
        """A call of something that is not a declared function: its symbol and type, if any."""
        name, report = node.name, self.reporter.report
        variable = self.variables.get(name) if name else None
        if variable and variable.kind == "function":
            return variable, variable._known
        if name in self.rules.functions:
            return (symbol := self._built_in(name)), symbol.type
        if not name or name in self.unread.names or (variable and variable._known is None):
            return None, None
        if self.rules.follows_c and variable:
            if name not in self._unsure:
                message = f"{quote(name)} is a variable, not a function"
                report(node, "not-a-function", message, self.reporter.declaration(variable))
            return None, None
        later = self._later.get(name)
        if later is None and (self.unread.has_unknown_header or self.unread.declares(name)):
            return None, None
        if self._is_news(name):
            self._undeclared_call(node, later)
        if isinstance(later, Function):
            return None, known(later.return_type)
        return None, INTEGER if self.rules.follows_c and not self.unread.has_stand_ins else None

    def _undeclared_call(self, node: Call, later: Declaration | None) -> None:
        name, report = node.name, self.reporter.report
        if later is None:
            clue = self._header_for(name) or self.reporter.suggestion(node, name, self.functions)
            message = f"function {quote(name)} is not declared{self._home(name)}"
            report(node, "undeclared-function", message, clue)
            return
        # C takes an undeclared function to return `int`, and only `void` may then contradict it.
        result = later.return_type if isinstance(later, Function) else None
        fits = result is not None and result.text in ("int", "void", "...") and not result.pointers
        advice = "put a prototype before the call" if result else None
        message = f"{quote(name)} is called before it is declared"
        note = self._declared_elsewhere(name)
        report(node, "declared-later", message, advice, note, mild=fits and self.rules.follows_c)
