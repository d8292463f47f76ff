"""A header that gives a later stage no code, and the error that says why."""

from pathlib import Path
from typing import NamedTuple

from cstar.ast import Include
from cstar.diagnostics.display import quote
from cstar.diagnostics.record import Diagnostic
from cstar.semantics import headers
from cstar.semantics.reporter import span_in
from cstar.source import Source
from cstar.syntax.dialects import dialect_named

NOT_FILES = ("<string>", "<tree>")  # the default names of a text that has no folder


class LeftOut(NamedTuple):
    """An `#include` that gave no code in the dialect."""

    include: Include
    includer: Source
    path: Path | None  # None if there is no such file
    line: int | None = None  # the header's first line that the dialect refuses

    @property
    def is_the_users(self) -> bool:
        """Whether the header is one of the program's, and not one of the library's."""
        is_of_the_system = self.include.system and self.path is None
        return not is_of_the_system and not headers.is_standard(self.include.path)

    def error(self, dialect: str) -> Diagnostic:
        """Why a stage that needs the header's code cannot have it."""
        if self.path is not None:
            problem = f"is not in {dialect_named(dialect).title}"
            advice = "`cstar check` on the header says why"
            if self.line is not None:
                advice += f": start with what it says of line {self.line}"
        elif self.includer.name in NOT_FILES:
            problem = "was not found"
            advice = "give the program's `filename`, since its headers are looked for beside it"
        else:
            problem = "was not found"
            advice = "give its folder with `-I`, or under `include-dirs` in cstar.toml"
        message = f"the header {quote(self.include.path)} {problem}, so its code is left out"
        span = span_in(self.includer, self.include)
        return Diagnostic.at(span, "header-left-out", message, advice, category="meaning")
