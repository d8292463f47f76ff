"""The flow through one function: what can be reached, and which locals may have a value."""

from cstar.ast import Name
from cstar.semantics.symbols import Symbol

# Code after a `return` is worth a warning. Code after `exit(1)` is not: it is how one keeps a
# compiler quiet.
DEAD, SILENTLY_DEAD, LIVE = range(3)

# A point of the function: its reach, and a bit for each local that some path to it assigns.
Point = tuple[int, int]


class Flow:
    """Follows the statements in source order, in one pass."""

    def __init__(self) -> None:
        self.reach = LIVE
        self.assigned = 0
        self.ranks: dict[Symbol, int] = {}  # of the function's locals
        self.used: set[Symbol] = set()
        self.early_reads: dict[Symbol, Name] = {}
        self.loops = 0
        self.guards = 0  # conditions around this point, inside the outermost loop
        self._doubtful: list[tuple[Symbol, Name]] = []

    def write(self, local: Symbol) -> None:
        """A local is assigned."""
        self.used.add(local)
        self.assigned |= 1 << self.ranks[local]

    def read(self, local: Symbol, node: Name) -> None:
        """A local is read. Under a condition in a loop, an earlier turn may have assigned it."""
        self.used.add(local)
        if not self.assigned >> self.ranks[local] & 1 and self.reach == LIVE:
            if self.guards:
                self._doubtful.append((local, node))
            else:
                self.early_reads.setdefault(local, node)

    def enter_branch(self, start: Point, *, possible: bool = True) -> None:
        """Go back to the test of an `if` or a `while`, and take one way from it."""
        self.reach, self.assigned = start
        if not possible:
            self.reach = min(self.reach, SILENTLY_DEAD)
        self.guards += self.loops > 0

    def leave_branch(self) -> Point:
        """Where the way ends."""
        self.guards -= self.loops > 0
        return self.reach, self.assigned

    def join(self, one: Point, other: Point) -> None:
        """Two ways meet. One that is dead brings nothing."""
        self.reach = max(one[0], other[0])
        self.assigned = (one[1] if one[0] == LIVE else 0) | (other[1] if other[0] == LIVE else 0)
        if not self.loops:
            for local, node in self._doubtful:
                if not self.assigned >> self.ranks[local] & 1:
                    self.early_reads.setdefault(local, node)
            self._doubtful.clear()
