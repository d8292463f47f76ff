"""A job object, which is how Windows holds a process together with all those that it starts."""

import ctypes
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from ctypes import wintypes

assert sys.platform == "win32"  # mypy reads no further on another system

# The constants and the structures are those of winnt.h.
_BASIC_ACCOUNTING_INFORMATION = 1
_EXTENDED_LIMIT_INFORMATION = 9
_DIE_ON_UNHANDLED_EXCEPTION = 0x400  # with no dialog
_KILL_ON_JOB_CLOSE = 0x2000
_PROCESS_TERMINATE = 0x1
_PROCESS_SET_QUOTA = 0x100
_PROCESS_SUSPEND_RESUME = 0x800

_MAX_WAIT = 5  # seconds for killed processes to go
_POLL = 0.001

_kernel32 = ctypes.WinDLL("kernel32", use_last_error=True)
_kernel32.CreateJobObjectW.restype = wintypes.HANDLE
_kernel32.OpenProcess.restype = wintypes.HANDLE
_ntdll = ctypes.WinDLL("ntdll")


class _BasicLimits(ctypes.Structure):
    _fields_ = [
        ("time_limits", ctypes.c_int64 * 2),
        ("flags", wintypes.DWORD),
        ("working_set_sizes", ctypes.c_size_t * 2),
        ("active_process_limit", wintypes.DWORD),
        ("affinity", ctypes.c_size_t),
        ("classes", wintypes.DWORD * 2),
    ]


class _ExtendedLimits(ctypes.Structure):
    _fields_ = [
        ("basic", _BasicLimits),
        ("io_counters", ctypes.c_uint64 * 6),
        ("memory_sizes", ctypes.c_size_t * 4),
    ]


class _Accounting(ctypes.Structure):
    _fields_ = [
        ("times", ctypes.c_int64 * 4),
        ("page_faults", wintypes.DWORD),
        ("total_processes", wintypes.DWORD),
        ("active_processes", wintypes.DWORD),
        ("terminated_processes", wintypes.DWORD),
    ]


class Job:
    """A set of processes, which their children join. Its methods raise OSError.

    Windows kills them all when the process that made the job ends, in whatever way.
    """

    def __init__(self) -> None:
        self._handle = wintypes.HANDLE(_checked(_kernel32.CreateJobObjectW(None, None)))
        limits = _ExtendedLimits()
        limits.basic.flags = _KILL_ON_JOB_CLOSE | _DIE_ON_UNHANDLED_EXCEPTION
        _checked(
            _kernel32.SetInformationJobObject(
                self._handle,
                _EXTENDED_LIMIT_INFORMATION,
                ctypes.byref(limits),
                ctypes.sizeof(limits),
            )
        )

    def add(self, pid: int) -> None:
        """Put a process in the job. The children that it already has stay outside."""
        with _opened(pid, _PROCESS_SET_QUOTA | _PROCESS_TERMINATE) as process:
            _checked(_kernel32.AssignProcessToJobObject(self._handle, process))

    def close(self) -> None:
        """Kill the processes, and wait for them to go, since they keep their files locked."""
        try:
            _checked(_kernel32.TerminateJobObject(self._handle, 1))
            deadline = time.monotonic() + _MAX_WAIT
            while self._active_processes() > 0 and time.monotonic() < deadline:
                time.sleep(_POLL)
        finally:
            _kernel32.CloseHandle(self._handle)

    def _active_processes(self) -> int:
        counts = _Accounting()
        _checked(
            _kernel32.QueryInformationJobObject(
                self._handle,
                _BASIC_ACCOUNTING_INFORMATION,
                ctypes.byref(counts),
                ctypes.sizeof(counts),
                None,
            )
        )
        return int(counts.active_processes)


def resume(pid: int) -> None:
    """Let a process run that was created suspended. Raises OSError."""
    # ResumeThread would need the handle of its thread, which `subprocess` closes.
    with _opened(pid, _PROCESS_SUSPEND_RESUME) as process:
        if status := _ntdll.NtResumeProcess(process):
            raise ctypes.WinError(_ntdll.RtlNtStatusToDosError(status))


@contextmanager
def _opened(pid: int, rights: int) -> Iterator[wintypes.HANDLE]:
    process = wintypes.HANDLE(_checked(_kernel32.OpenProcess(rights, False, pid)))
    try:
        yield process
    finally:
        _kernel32.CloseHandle(process)


def _checked(result: int | None) -> int:
    """The result of a function of kernel32, which gives zero or NULL if it fails."""
    if not result:
        raise ctypes.WinError(ctypes.get_last_error())
    return result
