"""Advice on a failure: a known mistake in the command, or else the program's check that failed."""

import re
import sys
from collections.abc import Sequence
from typing import NamedTuple

from cstar.lab.back_end.outcome import Failure, Outcome
from cstar.language import tr, tr_later

_ASSEMBLY = re.compile(r"^\s*(\.(text|globa?l|section)\b|_?main:)", re.MULTILINE)
_CHECKS = range(10, 20)  # the statuses with which a program tells of a wrong result
_SHELL_CANNOT_RUN = (126, 127)
_CMD_CANNOT_RUN = 9009

_SHELL_ADVICE = tr_later(
    "That is a shell's status for a step that it cannot start. Check the names in your "
    "script, and that its lines end with LF, not CRLF."
)
_CMD_ADVICE = tr_later(
    "That is the status of Windows for a program that it cannot find. Check the names in "
    "your command and in your script."
)
_ALWAYS_ZERO = tr_later(
    "It always exits with 0. Exit with the value that `main` returns, and print only what "
    "the program writes."
)
_ALWAYS_FAILS = tr_later(
    "It fails on every program: try the command by hand on this one. No shell is used, so "
    "`&&` and `|` need a script."
)

if sys.platform == "win32":
    _COMPILE_AND_RUN = tr_later(
        "The command must compile the file and then run it. Put the steps in a script, such as "
        'this run.bat, and give `-- run.bat "{}"`:'
    )
    _SCRIPT = """\
compiler "%~1" > "%~1.s" && gcc "%~1.s" -o "%~1.exe" && "%~1.exe"
exit /b %errorlevel%
"""
else:
    _COMPILE_AND_RUN = tr_later(
        "The command must compile the file and then run it. Put the steps in a script, such as "
        "this run.sh, and give `-- sh run.sh {}`:"
    )
    _SCRIPT = """\
./compiler "$1" > "$1.s" && riscv64-linux-gnu-gcc -static "$1.s" -o "$1.exe" &&
exec qemu-riscv64 "$1.exe"
"""


class Hint(NamedTuple):
    """A piece of advice, and the code that goes with it."""

    text: str
    code: str = ""


def hint(failed: Outcome, outcomes: Sequence[Outcome]) -> Hint | None:
    """Advice on a failure, in the light of all the outcomes."""
    program, ending = failed
    if failed.failure == Failure.TIME_OUT:
        return Hint(tr("If it is only slow, give it more time with --timeout."))
    if failed.failure in (Failure.CRASH, Failure.FLOOD):
        return None
    if _ASSEMBLY.search(ending.output):
        return _compile_and_run(tr("That looks like assembly."))
    if all(one.ending.status in _SHELL_CANNOT_RUN for one in outcomes):
        return Hint(tr(_SHELL_ADVICE))
    if all(one.ending.status == _CMD_CANNOT_RUN for one in outcomes):
        return Hint(tr(_CMD_ADVICE))
    if all(one.ending.status == 0 for one in outcomes):
        if not any(one.ending.output for one in outcomes):
            return _compile_and_run(tr("It always exits with 0, and writes nothing."))
        return Hint(tr(_ALWAYS_ZERO))
    if ending.output and not program.output:
        return Hint(tr("This program writes nothing: send your own messages to standard error."))
    if all(one.failure for one in outcomes):
        return Hint(tr(_ALWAYS_FAILS))
    return _failed_check(failed)


def _compile_and_run(symptom: str) -> Hint:
    """The advice for a command that only compiles."""
    return Hint(f"{symptom} {tr(_COMPILE_AND_RUN)}", _SCRIPT)


def _failed_check(failed: Outcome) -> Hint | None:
    """The line of the program that gives this status, if it is that of one of its checks."""
    if failed.ending.status in _CHECKS:
        for line in failed.program.outline.splitlines():
            if f"return {failed.ending.status};" in line:
                return Hint(tr("That status comes from this line:"), line.strip())
    return None
