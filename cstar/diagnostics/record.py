"""A diagnostic and its parts, as plain data."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, NamedTuple

from cstar.diagnostics.display import printable
from cstar.source import NotTextError, Source

Severity = Literal["error", "warning"]

# These codes are about a file as a whole, so their messages show no position.
FILE_CODES = frozenset({"unreadable-file", "unwritable-file", "binary-file", "too-large"})


class Span(NamedTuple):
    """A stretch of a file. The end is excluded, so an empty span lies between two characters."""

    file: str
    line: int
    column: int
    end_line: int
    end_column: int
    start: int
    end: int

    @classmethod
    def of(cls, source: Source, start: int, end: int) -> "Span":
        """The span between two offsets."""
        return cls(source.name, *source.position(start), *source.position(end), start, end)


class Note(NamedTuple):
    """A second place that explains an error or, without a span, a piece of advice."""

    message: str
    span: Span | None = None


class Edit(NamedTuple):
    """Text to put in the place of a span."""

    span: Span
    text: str


class Fix(NamedTuple):
    """Edits that mend an error. A `certain` fix keeps the meaning; any other is a guess."""

    message: str
    edits: tuple[Edit, ...]
    certain: bool


@dataclass(frozen=True)
class Diagnostic:
    """One error or warning."""

    file: str
    line: int
    column: int
    end_line: int
    end_column: int
    start: int
    end: int
    severity: Severity
    code: str
    message: str
    notes: tuple[Note, ...] = ()
    fixes: tuple[Fix, ...] = ()

    @classmethod
    def at(
        cls,
        span: Span,
        code: str,
        message: str,
        *extras: Note | Fix | str | None,
        severity: Severity = "error",
    ) -> "Diagnostic":
        """A diagnostic with any notes and fixes; a bare string is a piece of advice."""
        parts = [Note(extra) if isinstance(extra, str) else extra for extra in extras]
        notes = tuple(part for part in parts if isinstance(part, Note))
        fixes = tuple(part for part in parts if isinstance(part, Fix))
        return cls(*span, severity, code, message, notes, fixes)

    @classmethod
    def about_file(cls, name: str, code: str, message: str) -> "Diagnostic":
        """An error about a file as a whole."""
        return cls.at(Span(name, 1, 1, 1, 1, 0, 0), code, message)

    @classmethod
    def unreadable(cls, name: str, error: OSError | NotTextError) -> "Diagnostic":
        """The error for a file that gave no text."""
        if isinstance(error, NotTextError):
            return cls.about_file(name, error.code, str(error))
        reason = error.strerror or error
        return cls.about_file(name, "unreadable-file", f"cannot read the file: {reason}")

    @property
    def span(self) -> Span:
        """Where the diagnostic points."""
        return Span(
            self.file, self.line, self.column, self.end_line, self.end_column, self.start, self.end
        )

    @property
    def place(self) -> str:
        """`file:line:column`, as editors read it."""
        return self.file if self.code in FILE_CODES else f"{self.file}:{self.line}:{self.column}"

    def __str__(self) -> str:
        return printable(f"{self.place}: {self.severity}: {self.message} [{self.code}]")


class CStarError(ValueError):
    """Bad input. `diagnostics` says what is wrong with it."""

    def __init__(self, diagnostics: Iterable[Diagnostic]) -> None:
        self.diagnostics = tuple(diagnostics)
        super().__init__(self.diagnostics)

    def __str__(self) -> str:
        return "\n".join(map(str, self.diagnostics))
