"""The public functions: each joins a few stages of the front end."""

from collections.abc import Sequence
from dataclasses import dataclass
from os import PathLike

from cstar import including, reading
from cstar.ast import Expression, Node, Program
from cstar.diagnostics.record import CStarError, Diagnostic, load_source
from cstar.limits import MAX_ERRORS, paused_collector
from cstar.semantics import Analysis
from cstar.semantics.analyzer import Unit, analyze
from cstar.semantics.unread import Unread
from cstar.source import NotTextError, Source, StrPath, decode
from cstar.syntax import warnings
from cstar.syntax.dialects import dialect_named
from cstar.syntax.tokens import INVALID, Token


@dataclass(frozen=True)
class Result:
    """What `check` found. After a syntax error, `program` holds the declarations that parsed."""

    program: Program
    diagnostics: tuple[Diagnostic, ...]
    analysis: Analysis | None = None  # None with `syntax_only`
    truncated: bool = False  # whether there were more errors than `max_errors`

    @property
    def ok(self) -> bool:
        """Whether there is no error. There may be warnings."""
        return all(found.severity != "error" for found in self.diagnostics)


def parse(text: str, *, dialect: str = "tp", filename: str = "<string>") -> Program:
    """The tree of a program. Raises CStarError, with the syntax errors."""
    found = reading.read(Source(text, filename), dialect_named(dialect), MAX_ERRORS)
    if found.errors:
        raise CStarError(found.errors[:MAX_ERRORS])
    return found.program


def parse_file(path: StrPath, *, dialect: str = "tp") -> Program:
    """The tree of a file, in any usual encoding. Raises CStarError, or OSError."""
    source = load_source(path)
    return parse(source.text, dialect=dialect, filename=source.name)


def parse_expression(text: str, *, dialect: str = "tp", filename: str = "<string>") -> Expression:
    """The tree of one expression, such as `x * (y + 4)`. Raises CStarError."""
    return reading.read_expression(Source(text, filename), dialect_named(dialect))


def check(
    text: str,
    *,
    dialect: str = "tp",
    filename: str = "<string>",
    syntax_only: bool = False,
    include_dirs: Sequence[StrPath] = (),
    prelude: StrPath | Sequence[StrPath] = (),
    max_errors: int | None = MAX_ERRORS,
) -> Result:
    """All that is wrong with a program, in source order. Never raises on bad source.

    Headers are looked for beside `filename` and in `include_dirs`. A prelude is a file whose
    declarations come first; one that cannot be used raises OSError or CStarError.
    """
    source, limit = Source(text, filename), max_errors or None
    analysis = None
    with paused_collector:
        found = reading.read(source, dialect_named(dialect), limit)
        diagnostics = [*found.errors, *warnings.find(found.program, found.tokens)]
        if not syntax_only:
            unit = Unit(source, found.program)
            before, headers = including.gather(unit, _paths(prelude), _paths(include_dirs))
            analysis, faults = analyze(unit, before, Unread(found.unread_names, headers))
            diagnostics += faults
    kept, truncated = _up_to(limit, diagnostics)
    return Result(found.program, kept, analysis, truncated)


def _paths(paths: StrPath | Sequence[StrPath]) -> Sequence[StrPath]:
    return [paths] if isinstance(paths, str | PathLike) else paths


def _up_to(limit: int | None, found: list[Diagnostic]) -> tuple[tuple[Diagnostic, ...], bool]:
    """The diagnostics in order, as far as the last error allowed, and whether any were cut."""
    found.sort(key=lambda diagnostic: diagnostic.start)
    errors = [index for index, diagnostic in enumerate(found) if diagnostic.severity == "error"]
    if limit is None or len(errors) <= limit:
        return tuple(found), False
    return tuple(found[: errors[limit]]), True


def tokenize(text: str, *, dialect: str = "tp", filename: str = "<string>") -> list[Token]:
    """The tokens of a text, down to SYM_EOF. Raises CStarError on a lexical error."""
    language = dialect_named(dialect)
    tokens = language.lexer.scan(Source(text, filename))
    if INVALID in tokens.kinds:
        from cstar.recovery.lexical import clean

        raise CStarError(clean(tokens, language, MAX_ERRORS).errors[:MAX_ERRORS])
    return list(tokens)


def to_json(
    program: Node, *, positions: bool = True, indent: bool = False, analysis: Analysis | None = None
) -> str:
    """A tree as JSON format 1. With its analysis, types and symbols are added."""
    from cstar.ast import json_writer

    annotate = analysis.annotations if analysis else None
    return json_writer.write(program, positions=positions, indent=indent, annotate=annotate)


def from_json(text: str | bytes, *, filename: str = "<json>") -> Program:
    """The program in a dump. Raises CStarError if it is malformed or of an unknown version."""
    from cstar.ast import json_reader

    try:
        source = Source(text, filename) if isinstance(text, str) else decode(text).source(filename)
    except NotTextError as error:
        raise CStarError([Diagnostic.unreadable(filename, error)]) from None
    return json_reader.read(source)


def to_source(node: Node, *, dialect: str | None = None) -> str:
    """Source text for any node. The dialect defaults to a Program's own, else to tp."""
    from cstar.ast import unparse

    return unparse.write(node, dialect_named(dialect or getattr(node, "dialect", "tp")).name)
