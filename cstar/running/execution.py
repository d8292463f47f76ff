"""One run of a program: it is linked, translated to Python, and its `main` is called."""

import io
import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, NoReturn

from cstar.api import Result
from cstar.diagnostics.display import quote
from cstar.diagnostics.record import CStarError, Diagnostic
from cstar.language import tr, tr_plural
from cstar.limits import MAX_ERRORS, MAX_HEAP_BYTES, STACK_BYTES, deep_recursion, paused_collector
from cstar.running import library
from cstar.running.expressions import python_name
from cstar.running.faults import Fault
from cstar.running.library import Exit, Library, Streams
from cstar.running.linking import LinkedProgram
from cstar.running.memory import MASK, WORD, Memory, signed
from cstar.running.python_code import PythonCode
from cstar.running.statements import FunctionTranslator

FAULT_STATUS = 70


@dataclass(frozen=True)
class Run:
    """How a run went."""

    status: int  # from 0 to 255; 70 after a fault
    output: bytes = b""  # what the program wrote to its standard output
    steps: int = 0
    fault: Diagnostic | None = None
    error_output: bytes = b""  # and to its standard error


@dataclass(slots=True)
class _Counter:
    """The steps so far, to which the Python code adds."""

    steps: int = 0


def run(
    result: Result,
    *,
    stdin: bytes = b"",
    arguments: Sequence[str | bytes] = (),
    max_steps: int | None = None,
) -> Run:
    """Run a checked program. Raises CStarError if it has errors, or uses what is not defined."""
    if isinstance(arguments, str | bytes):
        raise TypeError("`arguments` is a list of strings, not one string")
    if max_steps is not None and max_steps < 0:
        raise ValueError("`max_steps` cannot be negative")
    output, error_output = _Capture(), _Capture()
    streams = Streams(io.BytesIO(stdin), output.write, error_output.write)
    done = execute(link(result), streams, arguments, counts_steps=True, max_steps=max_steps)
    return replace(done, output=bytes(output.data), error_output=bytes(error_output.data))


class _Capture:
    """What a program writes, kept in memory."""

    def __init__(self) -> None:
        self.data = bytearray()

    def write(self, data: bytes) -> None:
        if len(self.data) + len(data) > MAX_HEAP_BYTES:
            message = tr("the output passes {limit} MB", limit=MAX_HEAP_BYTES // 2**20)
            raise Fault("out-of-memory", message)
        self.data += data


def link(result: Result) -> LinkedProgram:
    """The program of a result. Raises CStarError if it cannot be run."""
    if not isinstance(result, Result):
        raise TypeError(
            "only a Result can be run: use `cstar.check(text)` or `cstar.analyze(tree)`"
        )
    if not result.ok:
        raise CStarError(one for one in result.diagnostics if one.severity == "error")
    if result.analysis is None:
        raise ValueError("a program that was checked with `syntax_only` cannot be run")
    if result.analysis.header_errors:
        raise CStarError(result.analysis.header_errors[:MAX_ERRORS])
    return LinkedProgram(result.analysis)


def execute(
    program: LinkedProgram,
    streams: Streams,
    arguments: Sequence[str | bytes],
    *,
    counts_steps: bool,
    max_steps: int | None,
) -> Run:
    """Run a program, whose output goes to the streams. Counting its steps makes it slower."""
    memory, counter = Memory(), _Counter()
    functions = Library(memory, streams, program.meaning)
    code = PythonCode(counts_steps=counts_steps, max_steps=max_steps)
    names = _names_for_the_code(program, code, memory, functions, counter)
    try:
        with deep_recursion:
            with paused_collector:
                for function in program.functions:
                    FunctionTranslator(function, program, code, memory).translate()
                exec(code.compiled(), names)
            main = names[python_name(program.main)]
            status = main(STACK_BYTES, *_main_arguments(program, arguments, memory)) or 0
    except Exit as stop:
        status = stop.status
        _free_traceback(stop)
    except (Fault, ZeroDivisionError, MemoryError, RecursionError) as error:
        steps = counter.steps if max_steps is None else min(counter.steps, max_steps)
        fault = _diagnostic(error, program, code)
        _free_traceback(error)
        return Run(FAULT_STATUS, steps=steps, fault=fault)
    finally:
        functions.close_files()
    return Run(status % 256, steps=counter.steps)


def _main_arguments(
    program: LinkedProgram, arguments: Sequence[str | bytes], memory: Memory
) -> list[int]:
    """`argc`, `argv` and an empty environment: as many of those as `main` takes."""
    words = [program.file, *arguments]
    strings = [memory.allocate_string(os.fsencode(word)) for word in words]
    argv, environment = memory.allocate_arguments([*strings, 0]), memory.allocate_arguments([0])
    values = [len(words), argv, environment][: len(program.main.parameters)]
    if program.main.variadic:
        values.append(memory.allocate_arguments([]))
    return values


def _diagnostic(error: Exception, program: LinkedProgram, code: PythonCode) -> Diagnostic:
    """What stopped the program. Python itself finds some faults."""
    match error:
        case Fault():
            fault = error
        case ZeroDivisionError():
            fault = Fault("division-by-zero", tr("this divides by zero"))
        case MemoryError():
            fault = Fault("out-of-memory", tr("this machine has no more memory for the program"))
        case _:
            fault = _full_stack()
    assert program.main.node is not None
    start = program.site(program.main.node, program.main)
    site, *callers = code.sites_in(error.__traceback__) or [start]
    return fault.as_diagnostic(site, callers)


def _free_traceback(error: Exception) -> None:
    """Free a traceback in a loop. Python would recurse, too deeply for a browser's stack."""
    entries = []
    entry = error.__traceback__
    while entry is not None:
        entries.append(entry)
        entry = entry.tb_next
    while entries:
        entries.pop().tb_next = None


def _names_for_the_code(
    program: LinkedProgram,
    code: PythonCode,
    memory: Memory,
    functions: Library,
    counter: _Counter,
) -> dict[str, Any]:
    """All that the Python code can reach. Python's own built-ins are not among it."""

    def set_site(index: int) -> None:
        memory.site = code.sites[index]

    return {
        "__builtins__": {},
        **{name: getattr(functions, name) for name in library.FUNCTIONS},
        "global_values": {one.id: one.initial for one in program.analysis.globals.values()},
        "load": memory.load,
        "store": memory.store,
        "allocate_arguments": memory.allocate_arguments,
        "release": memory.release,
        "set_site": set_site,
        "words_between": _words_between,
        "counter": counter,
        "GOES_ON": object(),
        "unassigned_variable": _unassigned_variable,
        "no_result": _no_result,
        "stack_overflow": _stack_overflow,
        "too_many_steps": _too_many_steps,
    }


def _words_between(left: int, right: int) -> int:
    return (signed(left - right) // WORD) & MASK


def _unassigned_variable(name: str) -> NoReturn:
    message = tr("{name} is read, but nothing was assigned to it", name=quote(name))
    raise Fault("unassigned-read", message)


def _no_result(name: str) -> NoReturn:
    message = tr("the result of {name} is used, but it returned none", name=quote(name))
    raise Fault("unassigned-read", message)


def _full_stack() -> Fault:
    message = tr("the calls in progress fill the stack of {size} MB", size=STACK_BYTES // 2**20)
    return Fault("stack-overflow", message, tr("a recursion needs a case that ends it"))


def _stack_overflow() -> NoReturn:
    raise _full_stack()


def _too_many_steps(limit: int) -> NoReturn:
    message = tr_plural(
        "the program is still running after {n:,} step",
        "the program is still running after {n:,} steps",
        limit,
    )
    raise Fault("too-many-steps", message)
