"""The code that a program's preludes and headers bring, for a dump that holds it all."""

from collections.abc import Sequence
from typing import NamedTuple

from cstar.ast import Declaration, Include, Program
from cstar.ast.base import unchecked_copy
from cstar.diagnostics.record import Diagnostic


class IncludedFile(NamedTuple):
    """A prelude or a header that is wholly in the dialect."""

    name: str
    program: Program
    is_prelude: bool

    def declarations(self) -> list[Declaration]:
        """What the file gives to a program: a prelude keeps its `main` to itself."""
        return [
            node
            for node in self.program.declarations
            if not (self.is_prelude and node.kind == "Function" and node.name == "main")
        ]


class IncludedCode(NamedTuple):
    """All that comes before a program's own declarations."""

    files: Sequence[IncludedFile] = ()  # each after all that it includes
    includes: Sequence[Include] = ()  # the `#include`s that gave none of those files
    errors: Sequence[Diagnostic] = ()  # why a user's header is left out, and what is wrong in one

    def joined_to(self, program: Program) -> Program:
        """One program with all the code. It includes only the headers that are left out."""
        included = [node for file in self.files for node in file.declarations()]
        includes = {(node.path, node.system): node for node in self.includes}
        declarations = (*included, *program.declarations)
        return unchecked_copy(program, includes=tuple(includes.values()), declarations=declarations)
