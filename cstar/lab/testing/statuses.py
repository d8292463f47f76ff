"""What an exit status says of how a process ended.

A status is negative only under POSIX, for a signal, and is above 255 only under Windows.
"""

import re
import signal

# A shell gives 128 plus the number of the signal that ended its command. So does Git's, on Windows.
_SHELL_ABORT = 134
_SHELL_CRASHES = {
    132: "Illegal instruction",
    _SHELL_ABORT: "Aborted",
    136: "Floating point exception",
    139: "Segmentation fault",
}

_WINDOWS_ABORT = 0xC000_0409
_WINDOWS_CRASHES = {
    0x8000_0003: "Breakpoint",
    0xC000_0005: "Access violation",
    0xC000_001D: "Illegal instruction",
    0xC000_0094: "Division by zero",
    0xC000_00FD: "Stack overflow",
    0xC000_0135: "A DLL that it needs was not found",
    0xC000_0374: "Heap corruption",
    _WINDOWS_ABORT: "Aborted",
}
# The codes of Windows's own exceptions. `exit(-1)` gives 0xFFFFFFFF, which is not among them.
_WINDOWS_EXCEPTIONS = range(0xC000_0000, 0xD000_0000)

# With the older C library of Windows, `abort` exits with 3, and only its message tells it apart.
_OLD_WINDOWS_ABORT = 3
_OLD_WINDOWS_ABORT_MESSAGE = re.compile(
    r"^Assertion failed[:!]|terminate it in an unusual way|^abnormal program termination",
    re.MULTILINE,
)


def crash_in(status: int) -> str | None:
    """The signal or the exception that ended a process, if its status tells of one."""
    if status < 0:
        return signal.strsignal(-status) or f"signal {-status}"
    if status in _WINDOWS_CRASHES:
        return f"{_WINDOWS_CRASHES[status]} (status {status:#x})"
    if status in _WINDOWS_EXCEPTIONS:
        return f"status {status:#x}"
    return _SHELL_CRASHES.get(status)


def is_abort(status: int, errors: str) -> bool:
    """Whether a process ended by `assert` or `abort`, given what it wrote on standard error."""
    if status == _OLD_WINDOWS_ABORT:
        return _OLD_WINDOWS_ABORT_MESSAGE.search(errors) is not None
    return status in (-signal.SIGABRT, _SHELL_ABORT, _WINDOWS_ABORT)
