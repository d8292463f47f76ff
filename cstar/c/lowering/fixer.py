"""What a rule's fix can call on: all that a Context has, and the rewrites that rules share."""

from functools import cached_property

from cstar.c.lowering.advice import advice_for
from cstar.c.lowering.allocation import allocate
from cstar.c.lowering.context import Context
from cstar.c.lowering.function_edits import FunctionEdits
from cstar.c.lowering.retyping import retype
from cstar.c.lowering.rewrite import Rewrite
from cstar.c.lowering.start_up import StartUp
from cstar.c.semantics.bindings import Binding
from cstar.c.syntax import tree
from cstar.diagnostics.record import Edit


class Fixer(Context):
    """Each of its parts is made when a fix first needs it."""

    @cached_property
    def _edits(self) -> FunctionEdits:
        return FunctionEdits(self)

    @cached_property
    def start_up(self) -> StartUp:
        """The start of `main`."""
        return StartUp(self)

    @cached_property
    def retyped(self) -> tuple[set[tree.Node], Rewrite]:
        """The nodes whose type is to become `uint64_t`, and the one rewrite for them all."""
        return retype(self)

    def lowered(self, node: tree.Node, *, must_remove: bool, advise: bool) -> Rewrite | None:
        """The passes' rewrite of the part that holds a node, if it mends that node."""
        part = self._edits.holding(node)
        if part is None or not part.was_free(node):
            return None
        if must_remove and not part.has_removed(node):
            return None
        if not advise or part.rewrite.message:
            return part.rewrite
        return part.rewrite._replace(message=advice_for(node, part, self))

    def allocated(self, binding: Binding, count: str, values: list[str]) -> list[Edit] | None:
        """The edits that make a variable a pointer to some words."""
        return allocate(binding, count, values, self, self.start_up)
