"""The passes, in their order. Each is a function from a tree to a tree that means the same in C.

Its docstring shows a before and an after, what is gone once it has run, and what it needs to be
gone already. nodes.py has the few words that they share.
"""

from cstar.c.lowering.context import Context
from cstar.c.lowering.nodes import CannotLowerError, Exit
from cstar.c.lowering.passes.bits import lower_bits
from cstar.c.lowering.passes.commas import lower_commas
from cstar.c.lowering.passes.conditions import lower_conditions
from cstar.c.lowering.passes.declarations import lower_declarations
from cstar.c.lowering.passes.for_loops import restore_for_loops
from cstar.c.lowering.passes.indexing import lower_indexing
from cstar.c.lowering.passes.jumps import lower_jumps
from cstar.c.lowering.passes.literals import lower_literals
from cstar.c.lowering.passes.loops import lower_loops
from cstar.c.lowering.passes.sequences import lower_sequences
from cstar.c.lowering.passes.side_effects import lower_side_effects
from cstar.c.lowering.passes.switches import lower_switches
from cstar.c.lowering.passes.temporaries import name_temporaries
from cstar.c.lowering.passes.tidy import tidy
from cstar.c.lowering.passes.widening import widen
from cstar.c.lowering.passes.word_constants import lower_word_constants
from cstar.c.syntax.tree import Block, Sequence

PASSES = (
    lower_declarations,
    lower_loops,
    lower_switches,
    lower_commas,
    lower_conditions,
    lower_indexing,
    lower_side_effects,
    lower_bits,
    lower_literals,
    lower_sequences,
    lower_jumps,
    widen,
    lower_word_constants,
    tidy,
    name_temporaries,
    restore_for_loops,
)


def run_all(root: Block, context: Context) -> Block:
    """A tree after each pass in turn. Raises CannotLowerError."""
    for one_pass in PASSES:
        root = one_pass(root, context)
    if any(isinstance(node, Sequence | Exit) for node in root.walk()):
        raise CannotLowerError  # what only the passes understand must never reach a file
    return root
