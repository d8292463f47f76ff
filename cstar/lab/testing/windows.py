"""Starting and ending a command under Windows. posix.py has the same functions."""

import ctypes
import errno
import os
import re
import subprocess
import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import IO

from cstar.lab.testing import windows_job
from cstar.language import tr

assert sys.platform == "win32"  # mypy reads no further on another system

_CREATE_SUSPENDED = 0x4
_NO_ERROR_DIALOGS = 0x8003  # SEM_FAILCRITICALERRORS, SEM_NOGPFAULTERRORBOX, SEM_NOOPENFILEERRORBOX

_BATCH_SUFFIXES = (".bat", ".cmd")
_PROGRAM_SUFFIXES = (".com", ".exe", *_BATCH_SUFFIXES)
_INTERPRETERS = {
    ".py": "python",
    ".jar": "java -jar",
    ".js": "node",
    ".ps1": "powershell -File",
    ".sh": "sh",
}
_PLAIN_WORD = re.compile(r"[\w.:/\\+-]+")  # what cmd takes as it is, with no quotes
_PERCENT = "CSTAR_PERCENT"  # a variable that holds `%`


def prepare_process() -> None:
    """Make this process fit to start parsers by the thousand."""
    # Children inherit this mode. Without it, a crash or a missing DLL waits for a click.
    ctypes.WinDLL("kernel32").SetErrorMode(_NO_ERROR_DIALOGS)
    # If cstar is killed, this job ends its workers, and a child that is not yet in its own job.
    with suppress(OSError):  # if jobs are forbidden, the first run says so
        windows_job.Job().add(os.getpid())


def find_program(name: str) -> str:
    """The file that cmd would start for a name, or else the name. Windows adds only `.exe`."""
    listed = os.environ.get("PATHEXT", "").lower().split(";")
    suffixes = [suffix for suffix in listed if suffix in _PROGRAM_SUFFIXES] or _PROGRAM_SUFFIXES
    names = [name + suffix for suffix in suffixes]
    if name.lower().endswith(_PROGRAM_SUFFIXES):
        names = [name]
    folders = ["."]
    if Path(name).name == name:
        folders += [folder.strip('"') for folder in os.get_exec_path()]
    for folder in folders:
        for candidate in names:
            if _is_file(Path(folder, candidate)):
                return str(Path(folder, candidate).absolute())
    return name


@contextmanager
def started(
    words: list[str], stdin: IO[bytes], stdout: IO[bytes], stderr: IO[bytes]
) -> Iterator[subprocess.Popen[bytes]]:
    """A new process. After the block it is killed, with all those that it started."""
    is_batch = words[0].lower().endswith(_BATCH_SUFFIXES) and _is_file(Path(words[0]))
    line, variables = _through_cmd(words) if is_batch else (subprocess.list2cmdline(words), None)
    # It is suspended until it is in the job, so no child of it can be outside. In a group of its
    # own, it does not get the Ctrl-C that is meant for cstar.
    flags = _CREATE_SUSPENDED | subprocess.CREATE_NEW_PROCESS_GROUP
    with closing(windows_job.Job()) as job:
        process = subprocess.Popen(
            line, stdin=stdin, stdout=stdout, stderr=stderr, env=variables, creationflags=flags
        )
        try:
            job.add(process.pid)
            windows_job.resume(process.pid)
            yield process
        finally:
            process.kill()
            process.wait()


def _through_cmd(words: list[str]) -> tuple[str, dict[str, str]]:
    """The command line and the environment that run a batch file with these very arguments."""
    if any("\n" in word or "\r" in word for word in words):
        raise OSError(errno.EINVAL, tr("an argument of a batch file cannot hold a line end"))
    cmd = Path(os.environ["SYSTEMROOT"], "System32", "cmd.exe")
    # /d skips the user's start-up script, /q is `@echo off`, and with /v:off a `!` is plain.
    line = f'"{cmd}" /d /q /v:off /s /c "{" ".join(map(_quoted_for_cmd, words))}"'
    return line, {**os.environ, _PERCENT: "%"}


def _quoted_for_cmd(word: str) -> str:
    """A word that cmd leaves whole, and that a program reads back if the batch file passes it."""
    if _PLAIN_WORD.fullmatch(word):
        return word
    word = re.sub(r'(\\+)(?="|$)', r"\1\1", word)  # a lone backslash would escape the quote
    # cmd replaces `%NAME%` even between quotes, but does not read again what it has put there.
    word = word.replace("%", f"%{_PERCENT}%")
    return '"' + word.replace('"', '""') + '"'


def start_advice(program: str, error: OSError) -> str | None:
    """The message for a file that exists and could not be started, if there is advice to give."""
    if Path(find_program(program)).suffix.lower() in _PROGRAM_SUFFIXES:
        if error.errno == errno.ENOEXEC:
            return tr(
                "cannot run {program}: it is not a program for Windows. Compile it again here",
                program=program,
            )
        return None
    if program == "python3":
        return tr("cannot run python3: under Windows, write python or py")
    for suffix, interpreter in _INTERPRETERS.items():
        script = program if program.lower().endswith(suffix) else program + suffix
        if _is_file(Path(script)):
            return tr(
                "cannot run {program}: Windows does not start a {suffix} file. Write {command}",
                program=program,
                suffix=suffix,
                command=f"{interpreter} {subprocess.list2cmdline([script])}",
            )
    if _is_file(Path(program)):
        return tr(
            "cannot run {program}: Windows starts only .exe, .bat and .cmd files. "
            "Compile it for Windows, or write its interpreter before it",
            program=program,
        )
    return None


def _is_file(path: Path) -> bool:
    """Whether a path is a file, or one of the links by which the Microsoft Store gives `python`."""
    return os.path.lexists(path) and not os.path.isdir(path)  # noqa: PTH112 (`Path` can raise)
