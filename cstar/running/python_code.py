"""Python code, built as a tree of Python's `ast` module. No text of the program is pasted in.

The line number of a Python node is the index of a site in the program. So when a fault is raised,
Python's own traceback tells its place and the calls that led there, at no cost until then.
"""

import ast as py
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from types import CodeType, TracebackType

from cstar.running.faults import Site

_FILE_NAME = "<C* program>"


def name(identifier: str) -> py.Name:
    return py.Name(identifier, py.Load())


def target(identifier: str) -> py.Name:
    return py.Name(identifier, py.Store())


def assign(identifier: str, value: py.expr) -> py.stmt:
    return py.Assign([target(identifier)], value)


def call(function: str, *arguments: py.expr) -> py.Call:
    return py.Call(name(function), list(arguments), [])


def compare(left: py.expr, op: py.cmpop, right: py.expr) -> py.expr:
    return py.Compare(left, [op], [right])


def define(function: str, parameters: Sequence[str], body: list[py.stmt]) -> py.stmt:
    arguments = py.arguments([], [py.arg(one) for one in parameters], None, [], [], None, [])
    return py.FunctionDef(function, arguments, body, [])


class PythonCode:
    """The code of one program, as it is being written."""

    def __init__(self, *, counts_steps: bool, max_steps: int | None) -> None:
        self._functions: list[py.stmt] = []
        self._statements = self._functions  # where the next one goes
        # There is no line 0, and Python gives line 1 to a node that has none.
        self.sites: list[Site | None] = [None, None]
        self._counts_steps = counts_steps or max_steps is not None
        self._max_steps = max_steps
        self._uncounted_steps = 0

    def emit(self, statement: py.stmt) -> None:
        """Add a statement."""
        self._statements.append(statement)

    @contextmanager
    def block(self) -> Iterator[list[py.stmt]]:
        """Inside this `with`, statements go to a new block, which it gives."""
        outer, self._statements = self._statements, []
        yield self._statements
        if not self._statements:
            self.emit(py.Pass())
        self._statements = outer

    def at(self, site: Site, expression: py.expr) -> py.expr:
        """An expression that may raise a fault, marked with its site."""
        expression.lineno = expression.end_lineno = self.number(site)
        return expression

    def number(self, site: Site) -> int:
        """Add a site to the list, and give its index."""
        self.sites.append(site)
        return len(self.sites) - 1

    def fault_if(self, test: py.expr, raises: py.expr) -> None:
        """Add a check. `raises` is the call of a function that raises a fault."""
        self.emit(py.If(test, [py.Expr(raises)], []))

    def note_step(self) -> None:
        """Note the step of an operator. It is counted with that of its statement or of a call."""
        self._uncounted_steps += 1

    def emit_step_count(self, site: Site) -> None:
        """Add the code that counts the step of a statement or a call, and those noted."""
        steps, self._uncounted_steps = self._uncounted_steps + 1, 0
        if not self._counts_steps:
            return
        counter = py.Attribute(name("counter"), "steps", py.Store())
        self.emit(py.AugAssign(counter, py.Add(), py.Constant(steps)))
        if self._max_steps is not None:
            total = py.Attribute(name("counter"), "steps", py.Load())
            limit = py.Constant(self._max_steps)
            raises = self.at(site, call("too_many_steps", limit))
            self.fault_if(compare(total, py.Gt(), limit), raises)

    def compiled(self) -> CodeType:
        """The code that defines all the functions."""
        return compile(py.fix_missing_locations(py.Module(self._functions, [])), _FILE_NAME, "exec")

    def sites_in(self, traceback: TracebackType | None) -> list[Site]:
        """The sites that an exception has gone through, from its own out to `main`."""
        sites = []
        while traceback is not None:
            if traceback.tb_frame.f_code.co_filename == _FILE_NAME:
                sites.append(self.sites[traceback.tb_lineno])
            traceback = traceback.tb_next
        return [site for site in reversed(sites) if site is not None]
