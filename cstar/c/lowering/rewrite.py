"""What a fix gives."""

from collections.abc import Sequence
from typing import NamedTuple

from cstar.diagnostics.record import Edit


class Rewrite(NamedTuple):
    """The edits that mend an error. With no edit, the message says why there is none."""

    edits: Sequence[Edit]
    is_certain: bool = True
    message: str | None = None  # what to say in the place of the rule's own advice
