"""The stated limits, and the settings that Python needs to handle input of that size."""

import gc
import sys
from collections.abc import Callable
from threading import RLock

MAX_FILE_BYTES = 64 * 1024 * 1024
MAX_NESTING = 1_200  # brackets, statements and prefix operators, all together
MAX_HEIGHT = 12_000  # of a tree; each operator of `a + b + c + ...` adds one level
MAX_NUMBER_LENGTH = 1_000
MAX_ERRORS = 20
MAX_C_TOKENS = 100_000  # of a refused file that is read as C, before and after its macros
MAX_EXPANSION = 50_000  # tokens that macros may give, beyond ten for each token that is written

# The limits of a program under `cstar run`.
MAX_HEAP_BYTES = 256 * 1024 * 1024
MIN_BLOCK_BYTES = 128  # what a smaller block counts for
STACK_BYTES = 16 * 1024 * 1024
CALL_BYTES = 64  # what a call takes of the stack, besides a word for each of its values
MAX_FIELD_WIDTH = 1_000_000  # in a format

# A walk may make several calls for each level of a tree, and a running program fills its stack.
_RECURSION_LIMIT = 8 * MAX_HEIGHT + STACK_BYTES // CALL_BYTES

_Undo = Callable[[], object]


class ExpansionBudget:
    """How many more tokens macros may expand to.

    A file, its headers and each round of its fixes are separate texts. Each text has an
    allowance of its own, and past that they all draw on one reserve.
    """

    def __init__(self) -> None:
        self._reserve = MAX_EXPANSION
        self._allowance = 0

    def start_text(self, tokens: int) -> None:
        """Give the next text its allowance, in proportion to its number of tokens."""
        self._allowance = min(10 * tokens, 2 * MAX_C_TOKENS)

    def spend(self, amount: int) -> bool:
        """Take some tokens from the budget, and say whether it had that many."""
        if self._allowance >= amount:
            self._allowance -= amount
            return True
        self._reserve -= amount
        return self._reserve >= 0


class _SharedSetting:
    """A process-wide setting that holds while any thread is inside a `with` on it."""

    def __init__(self, apply: Callable[[], _Undo]) -> None:
        self._apply = apply
        self._lock = RLock()
        self._users = 0

    def __enter__(self) -> None:
        with self._lock:
            if self._users == 0:
                self._undo = self._apply()
            self._users += 1

    def __exit__(self, *exception: object) -> None:
        with self._lock:
            self._users -= 1
            if self._users == 0:
                self._undo()


def _raise_recursion_limit() -> _Undo:
    before = sys.getrecursionlimit()
    sys.setrecursionlimit(max(before, _RECURSION_LIMIT))
    return lambda: sys.setrecursionlimit(before)


def _pause_collector() -> _Undo:
    was_enabled = gc.isenabled()
    gc.disable()
    return gc.enable if was_enabled else gc.disable


# Calls from Python to Python take no C stack, so a high limit is safe for them. Code that
# recurses under it must not do so through a generator, `map` or `f(*args)`, which do take some.
deep_recursion = _SharedSetting(_raise_recursion_limit)

# A tree has no cycles, so collecting while one grows is work that frees nothing.
paused_collector = _SharedSetting(_pause_collector)
