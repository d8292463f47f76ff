"""Running a student's command on one program: no shell, bounded, and nothing left behind."""

import errno
import os
import re
import subprocess
import sys
import tempfile
import threading
import time
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from enum import StrEnum
from functools import cached_property
from pathlib import Path
from typing import IO, NamedTuple, Self, TypeVar

from cstar.diagnostics.display import reason_for
from cstar.lab.testing import statuses
from cstar.language import tr, tr_plural

if sys.platform == "win32":
    from cstar.lab.testing import windows as system
else:
    from cstar.lab.testing import posix as system

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")

MAX_OUTPUT = 64 << 20  # a parser that traces its calls writes much on a long program
MAX_RUNAWAYS = 5  # hangs or floods, after which the rest of a suite would take too long
_POLL = 0.02  # seconds between two looks at a running command
# What the C library says when it aborts because memory was overwritten.
_CORRUPTION = re.compile(r"^\*\*\* .* detected|^\w+\(\): |double free|^corrupted ", re.MULTILINE)


class Fault(StrEnum):
    """What a parser can do wrong. The values are those of the JSON, in every language."""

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
        return statuses.crash_in(self.status)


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

    @cached_property
    def _words_to_start(self) -> list[str]:
        return [system.find_program(self.words[0]), *self.words[1:]]

    def execute(self, program: Path, standard_input: Path) -> Ending:
        """Run the command on a file. Raises OSError if it cannot be started."""
        words = [word.replace("{}", str(program)) for word in self._words_to_start]
        with (
            standard_input.open("rb") as stdin,
            tempfile.TemporaryFile() as out,
            tempfile.TemporaryFile() as err,
        ):
            with system.started(words, stdin, out, err) as process:
                runaway, detail = self._wait(process, out, err)
            # Without the folder's name, the output depends on the program alone.
            folder = f"{program.parent}{os.sep}"
            output, errors = _text(out).replace(folder, ""), _text(err).replace(folder, "")
            return Ending(process.returncode, output, errors, runaway, detail)

    @contextmanager
    def in_threads(
        self, work: Callable[[_Item], _Result], items: Iterable[_Item], jobs: int
    ) -> Iterator[Iterator[_Result]]:
        """The result for each item, in order. Leaving the block ends the work that is left."""
        pool = ThreadPoolExecutor(jobs)
        try:
            yield map(_result_of, [pool.submit(work, item) for item in items])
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
                return Fault.FLOODS, tr("it wrote more than {size} MB", size=MAX_OUTPUT >> 20)
            if process.returncode is not None:
                return None, ""
            if time.monotonic() > deadline or self._stopped.is_set():
                return Fault.HANGS, tr("it still ran after {seconds:g} s", seconds=self.timeout)

    def _verdict(self, ending: Ending) -> Run:
        """What a parser's run means."""
        if ending.runaway:
            return Run.failed(ending.runaway, ending.detail)
        status, output, errors = ending.status, ending.output, ending.errors
        last_line = (errors.strip() or output.strip()).rpartition("\n")[2]
        if statuses.is_abort(status, errors):
            if _CORRUPTION.search(errors):
                return Run.failed(Fault.CRASHES, last_line)
            return Run(False, output, last_line, is_aborted=True)
        if ending.crash:
            return Run.failed(Fault.CRASHES, ending.crash)
        if self.refuses_with:
            wanted = unicodedata.normalize("NFC", self.refuses_with)
            for line in unicodedata.normalize("NFC", f"{errors}\n{output}").splitlines():
                if wanted in line:
                    detail = tr("{line} (which has the text of --refuses-with)", line=line)
                    return Run(False, output, detail)
        return Run(status == 0, output, last_line)


def prepare_process() -> None:
    """Make this process fit to start parsers by the thousand."""
    system.prepare_process()


def too_many_runaways() -> str:
    """Why the rest of a suite is not run, after MAX_RUNAWAYS hangs or floods."""
    return tr_plural(
        "it hangs or floods on {n} program", "it hangs or floods on {n} programs", MAX_RUNAWAYS
    )


def why_not_run(program: str, error: OSError) -> str:
    """The message for a command that could not be started."""
    message = tr("cannot run {program}: {reason}", program=program, reason=reason_for(error))
    if error.errno == errno.ENOENT and "{}" in program and " " in program:
        advice = tr("No shell is used: leave out the quotes, or put the steps in a script")
        return f"{message}. {advice}"
    return system.start_advice(program, error) or message


def _result_of(future: Future[_Result]) -> _Result:
    """Wait for a result in short steps: under Windows, Ctrl-C does not interrupt a wait."""
    while not future.done():
        wait([future], _POLL)
    return future.result()


def _text(stream: IO[bytes]) -> str:
    size = min(stream.seek(0, os.SEEK_END), MAX_OUTPUT)
    stream.seek(0)
    data = stream.read(size)
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        return data.decode("cp1252", "replace")  # as a French program writes under Windows
