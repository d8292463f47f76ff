"""What Windows must be asked: to show colours on a console, and the language of its user."""

import ctypes
import locale
import msvcrt
import sys
from ctypes import wintypes
from functools import cache
from typing import TextIO

assert sys.platform == "win32"  # mypy reads no further on another system

_ENABLE_VIRTUAL_TERMINAL_PROCESSING = 0x4


@cache
def enable_colours(stream: TextIO) -> bool:
    """Ask a stream's console to obey escapes, and say whether it will."""
    kernel32 = ctypes.WinDLL("kernel32")
    handle = wintypes.HANDLE(msvcrt.get_osfhandle(stream.fileno()))
    mode = wintypes.DWORD()
    if not kernel32.GetConsoleMode(handle, ctypes.byref(mode)):
        return False
    return bool(kernel32.SetConsoleMode(handle, mode.value | _ENABLE_VIRTUAL_TERMINAL_PROCESSING))


def display_locale() -> str:
    """The language that Windows shows its menus in, as in `fr_FR`."""
    return locale.windows_locale.get(ctypes.WinDLL("kernel32").GetUserDefaultUILanguage(), "")
