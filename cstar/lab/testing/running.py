"""Running a student's command on one program: no shell, bounded, and nothing left behind."""

import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from enum import StrEnum
from pathlib import Path
from typing import IO, NamedTuple

MAX_OUTPUT = 1 << 20
_POLL = 0.02  # seconds between two looks at a running command
_WINDOWS_CRASH = 0xC000_0000  # under Windows, a status from this one up is an exception's


class Fault(StrEnum):
    """What a parser can do wrong. Each value reads well after "Your parser"."""

    HANGS = "hangs"
    CRASHES = "crashes"
    FLOODS = "floods"
    REFUSES = "refuses a valid program"
    ACCEPTS = "accepts an invalid program"
    MISREADS = "has another tree"


class Run(NamedTuple):
    """What a parser did on one program."""

    is_accepted: bool
    output: str = ""
    detail: str = ""  # the last line of its standard error, or more on the fault
    fault: Fault | None = None  # if it hangs, crashes or floods, and so gives no verdict

    @classmethod
    def failed(cls, fault: Fault, detail: str) -> "Run":
        """A run that gave no verdict."""
        return cls(is_accepted=False, detail=detail, fault=fault)


class Command:
    """A parser's command. `{}` stands for the program's file; with none, it is the input."""

    def __init__(self, words: list[str], timeout: float) -> None:
        self.words, self.timeout = words, timeout
        self.stopped = threading.Event()  # set it to end the runs that are under way

    def __call__(self, text: str) -> Run:
        """Run the command on a program. Raises OSError if it cannot be started."""
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            program = Path(folder, "program.c")
            program.write_bytes(text.encode())
            words = [word.replace("{}", str(program)) for word in self.words]
            reads_stdin = words == self.words
            stdin_path = program if reads_stdin else Path(os.devnull)
            with (
                stdin_path.open("rb") as stdin,
                Path(folder, "out").open("w+b") as out,
                Path(folder, "err").open("w+b") as err,
            ):
                process = subprocess.Popen(
                    words, stdin=stdin, stdout=out, stderr=err, start_new_session=True
                )
                try:
                    failure = self._wait(process, out, err)
                finally:
                    _kill(process)
                last_line = "".join(_text(err).strip().splitlines()[-1:])
                detail = last_line.replace(folder + os.sep, "")
                return failure or Run(process.returncode == 0, _text(out), detail)

    def _wait(self, process: subprocess.Popen[bytes], *outputs: IO[bytes]) -> Run | None:
        """Wait for a process to end. Gives a failed run if it floods, hangs or crashes."""
        deadline = time.monotonic() + self.timeout
        while True:
            with suppress(subprocess.TimeoutExpired):
                process.wait(_POLL)
            if sum(os.fstat(output.fileno()).st_size for output in outputs) > MAX_OUTPUT:
                return Run.failed(Fault.FLOODS, f"it wrote more than {MAX_OUTPUT >> 20} MB")
            if process.returncode is not None:
                return _crash(process.returncode)
            if time.monotonic() > deadline or self.stopped.is_set():
                return Run.failed(Fault.HANGS, f"it still ran after {self.timeout:g} s")


def _crash(status: int) -> Run | None:
    """A failed run, if an exit status is that of a crash."""
    if status < 0:
        return Run.failed(Fault.CRASHES, signal.strsignal(-status) or f"signal {-status}")
    if status >= _WINDOWS_CRASH:
        return Run.failed(Fault.CRASHES, f"status {status:#x}")
    return None


def _text(stream: IO[bytes]) -> str:
    stream.seek(0)
    return stream.read(MAX_OUTPUT).decode("utf-8", "replace")


def _kill(process: subprocess.Popen[bytes]) -> None:
    """Kill the process, and those that it started."""
    if sys.platform != "win32":
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, signal.SIGKILL)
    process.kill()
    process.wait()
