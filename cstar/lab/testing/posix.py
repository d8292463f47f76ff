"""Starting and ending a command under Linux and macOS. windows.py has the same functions."""

import errno
import os
import signal
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO

from cstar.diagnostics.display import reason_for
from cstar.language import tr

assert sys.platform != "win32"  # mypy reads no further on another system

_SHELL_OFFSET = 128  # a shell's status for a signal is this plus the signal's number


def prepare_process() -> None:
    """Make this process fit to start parsers by the thousand."""
    import resource

    # The runs are in sessions of their own, which only this process can end: it must unwind.
    for number in (signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, lambda number, _: sys.exit(_SHELL_OFFSET + number))
    # A parser that aborts would leave a core file at each run.
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


def find_program(name: str) -> str:
    """The name itself, since the system looks for a program as a shell does."""
    return name


@contextmanager
def started(
    words: list[str], stdin: IO[bytes], stdout: IO[bytes], stderr: IO[bytes]
) -> Iterator[subprocess.Popen[bytes]]:
    """A new process. After the block it is killed, with all those that it started."""
    process = subprocess.Popen(
        words, stdin=stdin, stdout=stdout, stderr=stderr, start_new_session=True
    )
    try:
        yield process
    finally:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, signal.SIGKILL)
        process.kill()
        process.wait()


def start_advice(program: str, error: OSError) -> str | None:
    """The message for a file that exists and could not be started, if there is advice to give."""
    if not os.path.isfile(program):  # noqa: PTH113 (`Path` raises on too long a name)
        return None
    if error.errno == errno.ENOENT and "/" not in program:
        advice = tr("Write ./{program}", program=program)
    elif error.errno in (errno.ENOENT, errno.ENOEXEC):
        advice = tr("A script starts with a line such as #!/bin/sh, and has LF line ends")
    elif error.errno == errno.EACCES:
        advice = tr("Try chmod +x {program}", program=program)
    else:
        return None
    message = tr("cannot run {program}: {reason}", program=program, reason=reason_for(error))
    return f"{message}. {advice}"
