"""The flow through one function: what can be reached, and which locals may have a value."""

from enum import IntEnum

from cstar.ast import Name
from cstar.semantics.symbols import Symbol


class Reach(IntEnum):
    """Whether a point can be reached. Where two ways meet, the greater holds."""

    DEAD = 0  # as after a `return`, where more code is worth a warning
    SILENTLY_DEAD = 1  # as after `exit(1)`, where more code is how one keeps a compiler quiet
    LIVE = 2


DEAD, SILENTLY_DEAD, LIVE = Reach

# A point of the function: its reach, and the locals that some path to it assigns. A set of locals
# is an integer with a bit for each, so that it costs nothing to copy at each branch.
Point = tuple[Reach, int]


class Flow:
    """Follows the statements in source order, in one pass."""

    def __init__(self) -> None:
        self.reach = LIVE
        self.locals: dict[Symbol, int] = {}  # each with the rank of its bit
        self.used: set[Symbol] = set()
        self.early_reads: dict[Symbol, Name] = {}  # the first read of a local that has no value
        self._assigned = 0
        self._loops = 0  # around this point
        self._branches_in_loop = 0  # around this point, inside the outermost loop
        self._pending_reads: list[tuple[Symbol, Name]] = []

    def declare(self, local: Symbol) -> None:
        """A local is declared."""
        self.locals[local] = len(self.locals)

    def write(self, local: Symbol) -> None:
        """A local is assigned."""
        self.used.add(local)
        self._assigned |= 1 << self.locals[local]

    def read(self, local: Symbol, node: Name) -> None:
        """A local is read. Under a condition in a loop, an earlier turn may have assigned it."""
        self.used.add(local)
        if self._may_have_value(local) or self.reach is not LIVE:
            return
        if self._branches_in_loop:
            self._pending_reads.append((local, node))
        else:
            self.early_reads.setdefault(local, node)

    def _may_have_value(self, local: Symbol) -> bool:
        return self._assigned & (1 << self.locals[local]) != 0

    def here(self) -> Point:
        """The point that has been reached."""
        return self.reach, self._assigned

    def enter_branch(self, test: Point, *, is_possible: bool) -> None:
        """Go back to the test of an `if` or of a loop, and take one way from it."""
        self.reach, self._assigned = test
        if not is_possible:
            self.reach = min(self.reach, SILENTLY_DEAD)
        if self._loops:
            self._branches_in_loop += 1

    def leave_branch(self) -> Point:
        """The point where that way ends."""
        if self._loops:
            self._branches_in_loop -= 1
        return self.reach, self._assigned

    def enter_loop(self) -> None:
        """What follows may run several times."""
        self._loops += 1

    def leave_loop(self) -> None:
        """That part has ended."""
        self._loops -= 1

    def join(self, one: Point, other: Point) -> None:
        """Two ways meet. Outside any loop, the reads that waited for its end are settled."""
        self.reach, self._assigned = DEAD, 0
        for reach, assigned in (one, other):
            if reach > self.reach:
                self.reach = reach
            if reach is LIVE:
                self._assigned |= assigned
        if not self._loops:
            for local, node in self._pending_reads:
                if not self._may_have_value(local):
                    self.early_reads.setdefault(local, node)
            self._pending_reads.clear()
