"""Linking: each function and variable that `main` can reach must be defined somewhere."""

import inspect
from functools import cache

from cstar.ast import Assign, Call, Name, Node, walk
from cstar.diagnostics.display import all_of, quote
from cstar.diagnostics.record import CStarError, Diagnostic
from cstar.language import tr, tr_plural
from cstar.limits import MAX_ERRORS
from cstar.running import library
from cstar.running.faults import Site
from cstar.semantics import Analysis, Symbol
from cstar.semantics.meanings import MEANINGS

_MAIN_PARAMETERS = 3  # argc, argv and the environment


class LinkedProgram:
    """A program that has all that it needs. Making one raises CStarError if it has not."""

    def __init__(self, analysis: Analysis) -> None:
        self.analysis = analysis
        self.meaning = MEANINGS[analysis.dialect]
        self.file = analysis._main_source.name
        self.callers_of_macros: set[Symbol] = set()
        self._errors: dict[str, Diagnostic] = {}  # the first about each name
        self.main = self._find_main()
        self.functions = self._reachable_functions()
        if self._errors:
            raise CStarError(list(self._errors.values())[:MAX_ERRORS])

    def definition(self, name: str) -> Symbol | None:
        """The function that a call runs. None if the program does not define it."""
        for candidate in (name, self.meaning.defined_as.get(name, name)):
            function = self.analysis.functions.get(candidate)
            if function is not None and function.is_defined:
                return function
        return None

    def site(self, node: Node, function: Symbol) -> Site:
        """The site of a node of a function."""
        assert function.file is not None
        return Site(node, self.analysis._sources[function.file])

    def _find_main(self) -> Symbol:
        main = self.definition("main")
        if main is not None and len(main.parameters) <= _MAIN_PARAMETERS:
            return main
        message = tr("there is no `main` to run")
        if main is not None:
            message = tr(
                "`main` takes {taken} parameters, and {most} is the most",
                taken=len(main.parameters),
                most=_MAIN_PARAMETERS,
            )
        raise CStarError([Diagnostic.about_file(self.file, "no-main", message)])

    def _reachable_functions(self) -> list[Symbol]:
        """`main`, the functions that it calls, and so on. The names in each are checked."""
        functions, seen = [self.main], {self.main}
        for function in functions:  # the list grows on the way
            assert function.body is not None
            for node in walk(function.body):
                if isinstance(node, Name):
                    self._check_variable(node, function)
                elif isinstance(node, Assign):
                    self._check_target(node, function)
                elif isinstance(node, Call):
                    callee = self.definition(node.name)
                    self._check_call(node, callee, function)
                    if callee is not None and callee not in seen:
                        seen.add(callee)
                        functions.append(callee)
        return functions

    def _check_variable(self, node: Name, function: Symbol) -> None:
        symbol = self.analysis.symbol_of(node)
        if symbol is None and node.name in library.CONSTANTS:
            return
        is_built_in = symbol is not None and symbol.node is None
        if symbol is None or not (symbol.is_defined or is_built_in):
            self._refuse_undefined(node, function)

    def _check_target(self, node: Assign, function: Symbol) -> None:
        if isinstance(node.target, Name) and self.analysis.symbol_of(node.target) is None:
            message = tr("{name} is not a variable of the program", name=quote(node.target.name))
            self._refuse(node.target, function, "undefined-name", message)

    def _check_call(self, node: Call, callee: Symbol | None, function: Symbol) -> None:
        """`check` does not know the library's parameters, nor those of a later definition."""
        given = len(node.args)
        if node.name in self.meaning.macros:
            self.callers_of_macros.add(function)
        elif callee is not None:
            wanted = len(callee.parameters)
            if given < wanted or (given > wanted and not callee.variadic):
                self._refuse(node, function, "argument-count", _other_count(node, wanted))
        elif node.name not in library.FUNCTIONS:
            has = all_of([quote(name) for name in library.C_FUNCTIONS])
            advice = (
                tr("if another file defines it, give that file with `--prelude`"),
                tr("of C's library, there are only {functions}", functions=has),
            )
            self._refuse_undefined(node, function, *advice)
        elif not _library_takes(node.name, given):
            self._refuse(node, function, "argument-count", _impossible_count(node))

    def _refuse_undefined(self, node: Name | Call, function: Symbol, *advice: str) -> None:
        message = tr("{name} is not defined in the program", name=quote(node.name))
        self._refuse(node, function, "undefined-name", message, *advice)

    def _refuse(
        self, node: Name | Call, function: Symbol, code: str, message: str, *advice: str
    ) -> None:
        span = self.site(node, function).span
        error = Diagnostic.at(span, code, message, *advice, category="meaning")
        self._errors.setdefault(node.name, error)


def _other_count(call: Call, parameters: int) -> str:
    """The message for a call that does not suit the definition of its function."""
    return tr_plural(
        "{name} is defined with {n:,} parameter, and is given {given}",
        "{name} is defined with {n:,} parameters, and is given {given}",
        parameters,
        name=quote(call.name),
        given=len(call.args),
    )


def _impossible_count(call: Call) -> str:
    """The message for a call that does not suit a function of the library."""
    return tr_plural(
        "{name} cannot take {n:,} argument",
        "{name} cannot take {n:,} arguments",
        len(call.args),
        name=quote(call.name),
    )


@cache
def _library_takes(name: str, given: int) -> bool:
    """Whether a function of the library can be called with so many arguments."""
    try:
        inspect.signature(getattr(library.Library, name)).bind("self", *range(given))
    except TypeError:
        return False
    return True
