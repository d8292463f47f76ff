"""Running a student's command on one program: no shell, bounded, and nothing left behind."""

import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from pathlib import Path
from typing import IO, NamedTuple

MAX_OUTPUT = 1 << 20
_POLL = 0.02
_WINDOWS_FAULT = 0xC000_0000


class Run(NamedTuple):
    """`trouble` is `hangs`, `crashes` or `floods`; if there is none, the verdict counts."""

    is_accepted: bool
    output: str = ""
    said: str = ""  # the last line of its standard error, or more on the trouble
    trouble: str | None = None


class Command:
    """`{}` stands for the program's file; without it, the program is the standard input."""

    def __init__(self, words: list[str], timeout: float) -> None:
        self.words, self.timeout = words, timeout
        self.stopped = threading.Event()  # set it to end the runs that are under way

    def __call__(self, text: str) -> Run:
        """Raises OSError if the command cannot be started."""
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            program = Path(folder, "program.c")
            program.write_bytes(text.encode())
            words = [word.replace("{}", str(program)) for word in self.words]
            with (
                (program if words == self.words else Path(os.devnull)).open("rb") as given,
                Path(folder, "out").open("w+b") as out,
                Path(folder, "err").open("w+b") as err,
            ):
                process = subprocess.Popen(
                    words, stdin=given, stdout=out, stderr=err, start_new_session=True
                )
                try:
                    trouble = self._watch(process, out, err)
                finally:
                    _end(process)
                said = "".join(_text(err).strip().splitlines()[-1:]).replace(folder + os.sep, "")
                return trouble or Run(process.returncode == 0, _text(out), said)

    def _watch(self, process: subprocess.Popen[bytes], *streams: IO[bytes]) -> Run | None:
        deadline = time.monotonic() + self.timeout
        while True:
            with suppress(subprocess.TimeoutExpired):
                process.wait(_POLL)
            if sum(os.fstat(stream.fileno()).st_size for stream in streams) > MAX_OUTPUT:
                return Run(False, "", f"it wrote more than {MAX_OUTPUT >> 20} MB", "floods")
            if (status := process.returncode) is None:
                if time.monotonic() > deadline or self.stopped.is_set():
                    return Run(False, "", f"it still ran after {self.timeout:g} s", "hangs")
            elif status < 0:
                return Run(False, "", signal.strsignal(-status) or f"signal {-status}", "crashes")
            else:
                is_fault = status >= _WINDOWS_FAULT
                return Run(False, "", f"status {status:#x}", "crashes") if is_fault else None


def _text(stream: IO[bytes]) -> str:
    stream.seek(0)
    return stream.read(MAX_OUTPUT).decode("utf-8", "replace")


def _end(process: subprocess.Popen[bytes]) -> None:
    """Kill the process, and those that it started."""
    if sys.platform != "win32":
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, signal.SIGKILL)
    process.kill()
    process.wait()
