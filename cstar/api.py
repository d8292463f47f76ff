"""The public functions: each joins a few stages of the front end."""

from collections.abc import Sequence
from dataclasses import dataclass
from os import PathLike
from typing import NamedTuple

from cstar import including, reading
from cstar.ast import Expression, Node, Program
from cstar.diagnostics.record import CStarError, Diagnostic, load_source
from cstar.diagnostics.selection import up_to
from cstar.limits import MAX_ERRORS, ExpansionBudget, paused_collector
from cstar.semantics import Analysis, analyzer
from cstar.semantics.analyzer import Unit
from cstar.semantics.symbols import Deferred
from cstar.semantics.unread import SOME_HEADER, Unread
from cstar.source import NotTextError, Source, StrPath, decode
from cstar.syntax import warnings
from cstar.syntax.dialects import dialect_named
from cstar.syntax.memory import Memory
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
    if not found.is_valid:
        with_fixes = found.fixing((), including.unread_by(found.unit()))
        raise CStarError(with_fixes(up_to(MAX_ERRORS, found.errors())[0]))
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
    found = examine(
        Source(text, filename),
        dialect,
        syntax_only,
        _paths(include_dirs),
        _paths(prelude),
        max_errors,
    )
    kept, truncated = up_to(max_errors, found.result.diagnostics)
    return Result(found.result.program, found.with_fixes(kept), found.result.analysis, truncated)


def analyze(
    program: Program,
    *,
    text: str = "",
    filename: str = "<tree>",
    include_dirs: Sequence[StrPath] = (),
    prelude: StrPath | Sequence[StrPath] = (),
    max_errors: int | None = MAX_ERRORS,
) -> Result:
    """What `check` finds after parsing, for a tree that was built, transformed or loaded.

    Give the `text` that its positions refer to for exact spans and fixes. If a node stands in the
    tree twice, `Result.program` is a copy in which none does, and the analysis is about that copy.
    """
    from cstar.ast.copying import unshared
    from cstar.semantics.built import fault_of

    if fault := fault_of(program, filename):
        return Result(program, (fault,))
    unit = Unit(Source(text, filename), unshared(program))
    before, unread, errors = including.gather(unit, _paths(prelude), _paths(include_dirs))
    analysis, diagnostics = analyzer.analyze(unit, before, unread)
    diagnostics += errors
    kept, truncated = up_to(max_errors, sorted(diagnostics, key=lambda found: found.start))
    return Result(unit.program, kept, analysis, truncated)


class Examination(NamedTuple):
    """A result before any of it is cut, with the stand-in that was analyzed and its files.

    The rewrites of C take work, so `with_fixes` adds them only to the errors that it is given.
    """

    result: Result
    program: Program
    analysis: Analysis | None
    sources: dict[str, Source]
    with_fixes: reading.WithFixes


def examine(
    source: Source,
    dialect: str,
    syntax_only: bool,
    include_dirs: Sequence[StrPath],
    preludes: Sequence[StrPath],
    max_slips: int | None,
    memory: Memory | None = None,
    opened: including.Opened | None = None,
    budget: ExpansionBudget | None = None,
) -> Examination:
    """What `check` does. An editor adds its memory of the last version, and its unsaved texts."""
    analysis = public = None
    budget = budget or ExpansionBudget()
    with paused_collector:
        found = reading.read(
            source, dialect_named(dialect), max_slips or None, memory=memory, budget=budget
        )
        unit = found.unit()
        if syntax_only:
            gathered = including.Gathered([], including.unread_by(unit), [])
        else:
            gathered = including.gather(unit, preludes, include_dirs, opened, budget)
        before, unread, diagnostics = gathered
        as_written = found.refused.unrepaired_functions() if found.refused else found.program
        diagnostics += [*found.errors(), *warnings.find(as_written, found.tokens)]
        if not syntax_only:
            analysis, faults = analyzer.analyze(unit, before, unread)
            diagnostics += faults
            public = analysis
            if unread.has_stand_ins:  # which are private: the result is about what parsed
                parsed = [other for other in before if other.gaps is None]
                own = Unit(source, found.program), parsed, Unread([SOME_HEADER])
                public = Deferred(lambda: analyzer.analyze(*own)[0])
    diagnostics = including.without_certainty_near_macros(diagnostics, source, before)
    diagnostics.sort(key=lambda diagnostic: diagnostic.start)
    sources = {one.source.name: one.source for one in (*before, unit)}
    result = Result(found.program, tuple(diagnostics), public)
    return Examination(result, unit.program, analysis, sources, found.fixing(before, unread))


def lines_where_a_sign_matters(source: Source, dialect: str) -> list[int]:
    """After the unsafe fix of types: those on which a negative input would be misread."""
    from cstar.c.lowering.retyping.doubts import lines_in_doubt

    return lines_in_doubt(source, dialect_named(dialect))


def _paths(paths: StrPath | Sequence[StrPath]) -> Sequence[StrPath]:
    return [paths] if isinstance(paths, str | PathLike) else paths


def tokenize(text: str, *, dialect: str = "tp", filename: str = "<string>") -> list[Token]:
    """The tokens of a text, down to SYM_EOF. Raises CStarError on a lexical error."""
    language = dialect_named(dialect)
    tokens = language.lexer.scan(Source(text, filename))
    if INVALID in tokens.kinds:
        from cstar.c.parse import errors_in_tokens

        raise CStarError(up_to(MAX_ERRORS, errors_in_tokens(tokens, language, MAX_ERRORS))[0])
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
