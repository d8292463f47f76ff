"""What a file gets from its headers, as far as a fix must know."""

from collections.abc import Sequence

from cstar import ast
from cstar.c.file import CFile
from cstar.c.semantics import types
from cstar.c.semantics.types import CType
from cstar.c.stand_in import gaps_of
from cstar.semantics.analyzer import Unit
from cstar.semantics.headers import UnreadHeaders


class Included:
    """The headers and the preludes that were read, and what is known of the others."""

    def __init__(self, file: CFile, units: Sequence[Unit], unread: UnreadHeaders) -> None:
        self.units = units
        self.standard = unread.standard
        self.has_unknown_header = unread.has_unknown_header
        self.declared = {node.name: node for unit in units for node in unit.program.declarations}
        gaps = gaps_of(units)
        self.is_in_dialect = not gaps and not unread.has_unknown_header
        self.macros = {name for one in gaps for name in one.macros}
        # The words of lines that may be on in another build count as macros.
        self.possible_macros = {name for one in gaps for name in one.names}
        others = {name for one in gaps for name in one.names - one.constants}
        in_their_macros = {name for one in gaps for name in one.mentioned}
        self.mentioned = in_their_macros | file.gaps().mentioned  # by any macro, the file's own too
        self.used_unseen = in_their_macros | file.parsed.unread_words
        self.constants = self.macros - others

    def type_of(self, name: str) -> CType | None:
        """The type of a variable or a function, if a header declares it with `uint64_t`."""
        node = self.declared.get(name)
        if node is None:
            return None
        written = node.return_type if isinstance(node, ast.Function) else node.type
        if written.text != "uint64_t" or written.pointers > 1:
            return None
        type_ = types.pointer_to(types.WORD) if written.pointers else types.WORD
        return CType("function", target=type_) if isinstance(node, ast.Function) else type_
