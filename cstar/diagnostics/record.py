"""A diagnostic and its parts, as plain data."""

import os
from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import IntEnum, auto
from typing import Literal, NamedTuple

from cstar.diagnostics.display import printable, reason_for
from cstar.language import tr
from cstar.source import NotTextError, Source, StrPath, read

Severity = Literal["error", "warning"]
Category = Literal[
    "subset",  # right in C, but not in the dialect
    "syntax",  # a syntax error in C too
    "meaning",  # about names, types or the flow of control
    "run",  # a fault of a running program
    "file",  # anything else
]

# The codes for a file that could not be dealt with at all.
FILE_CODES = frozenset(
    {
        "unreadable-file",
        "unwritable-file",
        "binary-file",
        "too-large",
        "worker-died",
        "invalid-settings",
    }
)
# The codes that are about a grammar or a program as a whole, and not about one of its lines.
_PLACELESS_CODES = frozenset(
    {"empty-language", "not-ll1", "invalid-sentence", "too-much-work", "no-main"}
)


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


class SharedEdit(Edit):
    """An edit that several fixes may need, such as a declaration. It is made once for them all."""

    __slots__ = ()


class Fix(NamedTuple):
    """Edits that mend an error. A `certain` fix keeps the meaning; most others are guesses."""

    message: str
    edits: tuple[Edit, ...]
    certain: bool

    @property
    def unsafe(self) -> bool:
        """Whether it is no guess, but may change the meaning: `--unsafe-fixes` applies it."""
        return isinstance(self, UnsafeFix)

    @property
    def title(self) -> str:
        """The fix's name in an editor's menu."""
        if self.unsafe:
            return tr("{fix} (it may change the meaning)", fix=self.message)
        return self.message


class UnsafeFix(Fix):
    """A fix that may change the meaning. It is a subclass so that `Fix` keeps three fields."""

    __slots__ = ()


class Stage(IntEnum):
    """The order in which `--fix` makes its fixes: each stage changes what the later ones see."""

    SLIPS = auto()
    DIRECTIVES = auto()
    QUALIFIERS = auto()
    TYPES = auto()
    MEMORY = auto()  # arrays and `&n`, which become pointers
    STATEMENTS = auto()  # and all else that the dialect lacks
    WARNINGS = auto()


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
    category: Category = "file"
    # For an error, the stage in which `--fix` applies its fix.
    stage: Stage = field(default=Stage.SLIPS, repr=False, compare=False)
    # If a remark has been added to the message, the message as it was. Its repeats have that one.
    without_remark: str | None = field(default=None, repr=False, compare=False)

    @classmethod
    def at(
        cls,
        span: Span,
        code: str,
        message: str,
        *extras: Note | Fix | str | None,
        severity: Severity = "error",
        category: Category = "file",
    ) -> "Diagnostic":
        """A diagnostic with any notes and fixes; a bare string is a piece of advice."""
        parts = [Note(extra) if isinstance(extra, str) else extra for extra in extras]
        notes = tuple(part for part in parts if isinstance(part, Note))
        fixes = tuple(part for part in parts if isinstance(part, Fix))
        return cls(*span, severity, code, message, notes, fixes, category)

    @classmethod
    def slip(
        cls,
        span: Span,
        code: str,
        message: str,
        *extras: Note | Fix | str | None,
        severity: Severity = "error",
    ) -> "Diagnostic":
        """A diagnostic of category `syntax`."""
        return cls.at(span, code, message, *extras, severity=severity, category="syntax")

    @classmethod
    def about_file(cls, name: str, code: str, message: str) -> "Diagnostic":
        """An error about a file as a whole."""
        return cls.at(Span(name, 1, 1, 1, 1, 0, 0), code, message)

    @classmethod
    def unreadable(cls, name: str, error: OSError | NotTextError) -> "Diagnostic":
        """The error for a file that gave no text."""
        if isinstance(error, NotTextError):
            return cls.about_file(name, error.code, str(error))
        message = tr("cannot read the file: {reason}", reason=reason_for(error))
        return cls.about_file(name, "unreadable-file", message)

    @property
    def span(self) -> Span:
        """Where the diagnostic points."""
        return Span(
            self.file, self.line, self.column, self.end_line, self.end_column, self.start, self.end
        )

    @property
    def has_position(self) -> bool:
        """Whether it is about one place, and not about the whole file."""
        return self.line > 0 and self.code not in FILE_CODES and self.code not in _PLACELESS_CODES

    @property
    def place(self) -> str:
        """`file:line:column`, as editors read it."""
        return f"{self.file}:{self.line}:{self.column}" if self.has_position else self.file

    @property
    def label(self) -> str:
        """The severity, as it stands before the message."""
        return tr("error:") if self.severity == "error" else tr("warning:")

    def __str__(self) -> str:
        return printable(f"{self.place}: {self.label} {self.message} [{self.code}]")


class CStarError(ValueError):
    """Bad input. `diagnostics` says what is wrong with it."""

    def __init__(self, diagnostics: Iterable[Diagnostic]) -> None:
        self.diagnostics = tuple(diagnostics)
        super().__init__(self.diagnostics)

    def __str__(self) -> str:
        return "\n".join(map(str, self.diagnostics))


def load_source(path: StrPath) -> Source:
    """A file's text. Raises OSError or, if the file is not text, CStarError."""
    name = os.fspath(path)
    try:
        return read(path).source(name)
    except NotTextError as error:
        raise CStarError([Diagnostic.unreadable(name, error)]) from None
