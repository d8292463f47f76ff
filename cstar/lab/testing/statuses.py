"""What an exit status says of how a process ended.

A status is negative only under POSIX, for a signal, and is above 255 only under Windows.
"""

import re
import signal

from cstar.language import tr, tr_later

# A shell gives 128 plus the number of the signal that ended its command. So does Git's, on Windows.
_SHELL_ABORT = 134
_SHELL_CRASHES = {
    132: tr_later("Illegal instruction"),
    _SHELL_ABORT: tr_later("Aborted"),
    136: tr_later("Floating point exception"),
    139: tr_later("Segmentation fault"),
}
# What the C library calls the other signals that may end a student's program.
_OTHER_SIGNALS = (
    tr_later("Bus error"),
    tr_later("Broken pipe"),
    tr_later("Killed"),
    tr_later("Terminated"),
    tr_later("Trace/breakpoint trap"),
    tr_later("CPU time limit exceeded"),
    tr_later("File size limit exceeded"),
)

_WINDOWS_ABORT = 0xC000_0409
_WINDOWS_CRASHES = {
    0x8000_0003: tr_later("Breakpoint"),
    0xC000_0005: tr_later("Access violation"),
    0xC000_001D: tr_later("Illegal instruction"),
    0xC000_0094: tr_later("Division by zero"),
    0xC000_00FD: tr_later("Stack overflow"),
    0xC000_0135: tr_later("A DLL that it needs was not found"),
    0xC000_0374: tr_later("Heap corruption"),
    _WINDOWS_ABORT: tr_later("Aborted"),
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
        return _signal_name(-status)
    if status in _WINDOWS_CRASHES:
        return tr("{crash} (status {status:#x})", crash=tr(_WINDOWS_CRASHES[status]), status=status)
    if status in _WINDOWS_EXCEPTIONS:
        return tr("status {status:#x}", status=status)
    return tr(_SHELL_CRASHES[status]) if status in _SHELL_CRASHES else None


def _signal_name(number: int) -> str:
    name = signal.strsignal(number) or f"signal {number}"
    return tr(name) if name in (*_SHELL_CRASHES.values(), *_OTHER_SIGNALS) else name


def is_abort(status: int, errors: str) -> bool:
    """Whether a process ended by `assert` or `abort`, given what it wrote on standard error."""
    if status == _OLD_WINDOWS_ABORT:
        return _OLD_WINDOWS_ABORT_MESSAGE.search(errors) is not None
    return status in (-signal.SIGABRT, _SHELL_ABORT, _WINDOWS_ABORT)
