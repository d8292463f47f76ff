"""A progress bar that shares standard error with the messages."""

import sys
import time

from cstar.cli import console

_DELAY = 0.5  # seconds before a run counts as long
_PERIOD = 0.1
_WIDTH = 30


class Progress:
    """Shown only on a terminal. It must be cleared before anything else is written."""

    def __init__(self, total: int) -> None:
        self._total = total
        self._done = 0
        self._shown = 0
        self._due = time.monotonic() + _DELAY if sys.stderr.isatty() else float("inf")

    def advance(self) -> None:
        """One more file is done."""
        self._done += 1
        if time.monotonic() >= self._due and self._done < self._total:
            self._due = time.monotonic() + _PERIOD
            filled = "#" * (_WIDTH * self._done // self._total)
            line = f"[{filled:<{_WIDTH}}] {self._done}/{self._total} files"
            console.tell(line, end="\r")
            self._shown = len(line)

    def clear(self) -> None:
        """Take the bar off the screen."""
        if self._shown:
            console.tell(" " * self._shown, end="\r")
            self._shown = 0
