"""The public functions: each joins a few stages of the front end."""

from dataclasses import dataclass

from cstar.ast import Node, Program
from cstar.diagnostics.record import CStarError, Diagnostic, load_source
from cstar.limits import MAX_ERRORS
from cstar.source import NotTextError, Source, StrPath, decode
from cstar.syntax import reading, warnings
from cstar.syntax.dialects import dialect_named
from cstar.syntax.tokens import INVALID, Token


@dataclass(frozen=True)
class Result:
    """What `check` found. After a syntax error, `program` holds the declarations that parsed."""

    program: Program
    diagnostics: tuple[Diagnostic, ...]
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


def check(
    text: str,
    *,
    dialect: str = "tp",
    filename: str = "<string>",
    syntax_only: bool = False,
    max_errors: int | None = MAX_ERRORS,
) -> Result:
    """All that is wrong with a program, in source order. Never raises on bad source."""
    limit = max_errors or None
    found = reading.read(Source(text, filename), dialect_named(dialect), limit)
    diagnostics = [*found.errors, *warnings.find(found.program, found.tokens)]
    return Result(found.program, *_up_to(limit, diagnostics))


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
        from cstar.syntax.recovery.lexical import clean

        raise CStarError(clean(tokens, language, MAX_ERRORS).errors[:MAX_ERRORS])
    return list(tokens)


def to_json(program: Node, *, positions: bool = True, indent: bool = False) -> str:
    """A tree as JSON format 1. With `indent`, each member has a line."""
    from cstar.ast import json_writer

    return json_writer.write(program, positions=positions, indent=indent)


def from_json(text: str | bytes, *, filename: str = "<json>") -> Program:
    """The program in a dump. Raises CStarError if it is malformed or of an unknown version."""
    from cstar.ast import json_reader

    try:
        text = text if isinstance(text, str) else decode(text).text
    except NotTextError as error:
        raise CStarError([Diagnostic.unreadable(filename, error)]) from None
    return json_reader.read(Source(text, filename))


def to_source(node: Node, *, dialect: str | None = None) -> str:
    """Source text for any node. The dialect defaults to a Program's own, else to tp."""
    from cstar.ast import unparse

    return unparse.write(node, dialect_named(dialect or getattr(node, "dialect", "tp")).name)
