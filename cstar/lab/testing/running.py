"""Running a student's command on one program: no shell, bounded, and nothing left behind."""

import errno
import os
import re
import signal
import subprocess
import sys
import tempfile
import threading
import time
import unicodedata
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from enum import StrEnum
from pathlib import Path
from typing import IO, NamedTuple, Self

MAX_OUTPUT = 64 << 20  # a parser that traces its calls writes much on a long program
MAX_RUNAWAYS = 5  # hangs or floods, after which the rest of a suite would take too long
_POLL = 0.02  # seconds between two looks at a running command
_WINDOWS_CRASH = 0xC000_0000  # under Windows, a status from this one up is an exception's
# A shell, such as that of `sh -c`, gives this plus the signal that ended the parser.
_SHELL_OFFSET = 128
_FATAL_SIGNALS = (signal.SIGABRT, signal.SIGFPE, signal.SIGILL, signal.SIGSEGV)
# What the C library says when it aborts because memory was overwritten.
_CORRUPTION = re.compile(r"^\*\*\* .* detected|^\w+\(\): |double free|^corrupted ", re.MULTILINE)


class Fault(StrEnum):
    """What a parser can do wrong. Each value reads well after "Your parser"."""

    HANGS = "hangs"
    CRASHES = "crashes"
    FLOODS = "floods"
    REFUSES = "refuses a valid program"
    ACCEPTS = "accepts an invalid program"
    MISREADS = "has another tree"


RUNAWAYS = (Fault.HANGS, Fault.FLOODS)  # the faults that take long


class Run(NamedTuple):
    """What a parser did on one program."""

    is_accepted: bool
    output: str = ""
    detail: str = ""  # the line in which it gives its verdict, or more on the fault
    fault: Fault | None = None  # if it hangs, crashes or floods, and so gives no verdict
    is_aborted: bool = False  # it refused by `assert` or `abort`

    @classmethod
    def failed(cls, fault: Fault, detail: str) -> "Run":
        """A run that gave no verdict."""
        return cls(is_accepted=False, detail=detail, fault=fault)


class Ending(NamedTuple):
    """What a command wrote, and how it ended."""

    status: int
    output: str
    errors: str
    runaway: Fault | None = None  # if it was killed, since it hangs or floods
    detail: str = ""  # more on that

    @property
    def crash(self) -> str | None:
        """The signal or the exception that ended it, if its status tells of one."""
        if (number := _signal_in(self.status)) is not None:
            return signal.strsignal(number) or f"signal {number}"
        return f"status {self.status:#x}" if self.status >= _WINDOWS_CRASH else None


class Command:
    """A student's command, for use in a `with`.

    `{}` stands for the program's file; with none, the program is the input.
    """

    def __init__(self, words: list[str], timeout: float, refuses_with: str | None = None) -> None:
        self.words, self.timeout = words, timeout
        self.refuses_with = refuses_with  # a text in its output that means a refusal
        self._stopped = threading.Event()  # set, it ends the runs that are under way

    def __enter__(self) -> Self:
        self._scratch = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        return self

    def __exit__(self, *exception: object) -> None:
        self._scratch.cleanup()

    def __call__(self, text: str) -> Run:
        """Run the command as a parser. Raises OSError if it cannot be started."""
        program = self._save(text)
        return self._verdict(self.execute(program, Path(os.devnull) if self.has_file else program))

    @property
    def has_file(self) -> bool:
        """Whether the command is given the program's file."""
        return any("{}" in word for word in self.words)

    def execute(self, program: Path, standard_input: Path) -> Ending:
        """Run the command on a file. Raises OSError if it cannot be started."""
        words = [word.replace("{}", str(program)) for word in self.words]
        with (
            standard_input.open("rb") as stdin,
            tempfile.TemporaryFile() as out,
            tempfile.TemporaryFile() as err,
        ):
            process = subprocess.Popen(
                words, stdin=stdin, stdout=out, stderr=err, start_new_session=True
            )
            try:
                runaway, detail = self._wait(process, out, err)
            finally:
                _kill(process)
            # Without the folder's name, the output depends on the program alone.
            folder = f"{program.parent}{os.sep}"
            output, errors = _text(out).replace(folder, ""), _text(err).replace(folder, "")
            return Ending(process.returncode, output, errors, runaway, detail)

    @contextmanager
    def threads(self, jobs: int) -> Iterator[ThreadPoolExecutor]:
        """A pool that drops its queue, and ends the runs under way, when the block is left."""
        pool = ThreadPoolExecutor(jobs)
        try:
            yield pool
        finally:
            self._stopped.set()
            pool.shutdown(cancel_futures=True)
            self._stopped.clear()

    def _save(self, text: str) -> Path:
        """Write a program in this thread's folder. A new folder for each program is slow."""
        program = Path(self._scratch.name, str(threading.get_ident()), "program.c")
        program.parent.mkdir(parents=True, exist_ok=True)
        program.unlink(missing_ok=True)  # to overwrite a file makes Linux write it to the disk
        program.write_bytes(text.encode())
        return program

    def _wait(
        self, process: subprocess.Popen[bytes], *outputs: IO[bytes]
    ) -> tuple[Fault | None, str]:
        """Wait for a process to end. If it floods or hangs, gives that fault and its detail."""
        deadline = time.monotonic() + self.timeout
        # With a timeout, `wait` sleeps between looks, and so takes twice as long as a C parser.
        waiter = threading.Thread(target=process.wait, daemon=True)
        waiter.start()
        while True:
            waiter.join(_POLL)
            if sum(os.fstat(output.fileno()).st_size for output in outputs) > MAX_OUTPUT:
                return Fault.FLOODS, f"it wrote more than {MAX_OUTPUT >> 20} MB"
            if process.returncode is not None:
                return None, ""
            if time.monotonic() > deadline or self._stopped.is_set():
                return Fault.HANGS, f"it still ran after {self.timeout:g} s"

    def _verdict(self, ending: Ending) -> Run:
        """What a parser's run means."""
        if ending.runaway:
            return Run.failed(ending.runaway, ending.detail)
        status, output, errors = ending.status, ending.output, ending.errors
        last_line = (errors.strip() or output.strip()).rpartition("\n")[2]
        if _signal_in(status) == signal.SIGABRT:
            if _CORRUPTION.search(errors):
                return Run.failed(Fault.CRASHES, last_line)
            return Run(False, output, last_line, is_aborted=True)
        if ending.crash:
            return Run.failed(Fault.CRASHES, ending.crash)
        if self.refuses_with:
            wanted = unicodedata.normalize("NFC", self.refuses_with)
            for line in unicodedata.normalize("NFC", f"{errors}\n{output}").splitlines():
                if wanted in line:
                    return Run(False, output, f"{line} (which has the text of --refuses-with)")
        return Run(status == 0, output, last_line)


def why_not_run(program: str, error: OSError) -> str:
    """The message for a command that could not be started."""
    message = f"cannot run {program}: {error.strerror}"
    is_file = os.path.isfile(program)  # noqa: PTH113 (`Path` raises on too long a name)
    if error.errno == errno.ENOENT and is_file and os.sep not in program:
        return f"{message}. Write .{os.sep}{program}"
    if error.errno in (errno.ENOENT, errno.ENOEXEC) and is_file:
        return f"{message}. A script starts with a line such as #!/bin/sh, and has LF line ends"
    if error.errno == errno.EACCES and is_file:
        return f"{message}. Try chmod +x {program}"
    if error.errno == errno.ENOENT and "{}" in program and " " in program:
        return f"{message}. No shell is used: leave out the quotes, or put the steps in a script"
    return message


def _signal_in(status: int) -> int | None:
    """The signal that ended a process, if its status tells of one."""
    if status < 0:
        return -status
    return status - _SHELL_OFFSET if status - _SHELL_OFFSET in _FATAL_SIGNALS else None


def _text(stream: IO[bytes]) -> str:
    size = min(stream.seek(0, os.SEEK_END), MAX_OUTPUT)
    stream.seek(0)
    data = stream.read(size)
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        return data.decode("cp1252", "replace")  # as a French program writes under Windows


def _kill(process: subprocess.Popen[bytes]) -> None:
    """Kill the process, and those that it started."""
    if sys.platform != "win32":
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, signal.SIGKILL)
    process.kill()
    process.wait()


def prepare_process() -> None:
    """Make this process fit to start parsers by the thousand."""
    if sys.platform == "win32":
        return
    import resource

    # The runs are in sessions of their own, which only this process can end: it must unwind.
    for number in (signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, lambda number, _: sys.exit(_SHELL_OFFSET + number))
    # A parser that aborts would leave a core file at each run.
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
