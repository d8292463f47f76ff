"""A header that gives a later stage no code, and the error that says why."""

from pathlib import Path
from typing import NamedTuple

from cstar.ast import Include
from cstar.diagnostics.display import quote
from cstar.diagnostics.record import Diagnostic
from cstar.language import tr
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
        header = quote(self.include.path)
        if self.path is None:
            message = tr(
                "the header {header} was not found, so its code is left out", header=header
            )
        else:
            message = tr(
                "the header {header} is not in {dialect}, so its code is left out",
                header=header,
                dialect=tr(dialect_named(dialect).title),
            )
        span = span_in(self.includer, self.include)
        return Diagnostic.at(span, "header-left-out", message, self._advice(), category="meaning")

    def _advice(self) -> str:
        if self.line is not None:
            return tr(
                "`cstar check` on the header says why: start with what it says of line {line}",
                line=self.line,
            )
        if self.path is not None:
            return tr("`cstar check` on the header says why")
        if self.includer.name in NOT_FILES:
            return tr("give the program's `filename`, since its headers are looked for beside it")
        return tr("give its folder with `-I`, or under `include-dirs` in cstar.toml")
