"""A progress bar that shares standard error with the messages."""

import sys
import time

from cstar.cli import console

_DELAY = 0.5  # seconds before a run counts as long
_PERIOD = 0.1  # seconds between two drawings
_WIDTH = 30


class Progress:
    """A bar, shown only on a terminal. It must be cleared before anything else is written."""

    def __init__(self, total: int, unit: str) -> None:
        self._total, self._unit = total, unit
        self._done = 0
        self._width_on_screen = 0
        self._next_drawing = time.monotonic() + _DELAY if sys.stderr.isatty() else float("inf")

    def advance(self) -> None:
        """Count one more file, program or student as done."""
        self._done += 1
        if time.monotonic() >= self._next_drawing and self._done < self._total:
            self._next_drawing = time.monotonic() + _PERIOD
            filled = "#" * (_WIDTH * self._done // self._total)
            line = f"[{filled:<{_WIDTH}}] {self._done}/{self._total} {self._unit}"
            console.print_message(line, end="\r")
            self._width_on_screen = len(line)

    def clear(self) -> None:
        """Take the bar off the screen."""
        if self._width_on_screen:
            console.print_message(" " * self._width_on_screen, end="\r")
            self._width_on_screen = 0
