"""All that a rule's fix can call on. Each part is made when a fix first needs it."""

from functools import cached_property

from cstar.c.lowering.advice import advice_for
from cstar.c.lowering.allocation import allocate
from cstar.c.lowering.context import Context
from cstar.c.lowering.pieces import Pieces
from cstar.c.lowering.retyping import retype
from cstar.c.lowering.rewrite import Rewrite
from cstar.c.lowering.start_up import StartUp
from cstar.c.semantics.bindings import Binding
from cstar.c.syntax import tree
from cstar.diagnostics.record import Edit


class Fixer(Context):
    """A file's context, with the rewrites that several rules share."""

    @cached_property
    def _pieces(self) -> Pieces:
        return Pieces(self)

    @cached_property
    def start_up(self) -> StartUp:
        """The start of `main`."""
        return StartUp(self)

    @cached_property
    def retyped(self) -> tuple[set[tree.Node], Rewrite]:
        """The nodes whose type is to become `uint64_t`, and the one rewrite for them all."""
        return retype(self)

    def lowered(self, node: tree.Node, *, must_remove: bool, advise: bool) -> Rewrite | None:
        """The passes' rewrite of the piece that holds a node, if it mends that node."""
        piece = self._pieces.holding(node)
        if piece is None or not piece.has_changed(node):
            return None
        if must_remove and not piece.has_removed(node):
            return None
        if not advise or piece.rewrite.message:
            return piece.rewrite
        return piece.rewrite._replace(message=advice_for(node, piece, self))

    def allocated(self, binding: Binding, count: str, values: list[str]) -> list[Edit] | None:
        """The edits that make a variable a pointer to some words."""
        return allocate(binding, count, values, self, self.start_up)
