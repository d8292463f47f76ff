"""The public functions. pipeline.py has the steps behind `check`.

What only one function needs is imported inside it, so that `cstar check` starts sooner.
"""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass, replace
from os import PathLike

from cstar import parsing, pipeline
from cstar.ast import Expression, Node, Program
from cstar.diagnostics.record import CStarError, Diagnostic, load_source
from cstar.diagnostics.selection import up_to
from cstar.including import Includes, read_includes
from cstar.limits import MAX_ERRORS
from cstar.semantics import Analysis
from cstar.semantics.analyzer import Unit
from cstar.source import NotTextError, Source, StrPath, decode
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
    source = Source(text, filename)
    parsed = parsing.parse_program(source, dialect_named(dialect), max_slips=MAX_ERRORS)
    if parsed.is_valid:
        return parsed.program
    errors, _ = up_to(MAX_ERRORS, parsed.errors())
    examination = pipeline.Examination(parsed, Includes.none_read(parsed.unit()), None, errors)
    raise CStarError(examination.with_fixes(errors))


def parse_file(path: StrPath, *, dialect: str = "tp") -> Program:
    """The tree of a file, in any usual encoding. Raises CStarError, or OSError."""
    source = load_source(path)
    return parse(source.text, dialect=dialect, filename=source.name)


def parse_expression(text: str, *, dialect: str = "tp", filename: str = "<string>") -> Expression:
    """The tree of one expression, such as `x * (y + 4)`. Raises CStarError."""
    return parsing.parse_expression(Source(text, filename), dialect_named(dialect))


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
    options = pipeline.Options(
        dialect=dialect,
        syntax_only=syntax_only,
        include_dirs=_paths(include_dirs),
        preludes=_paths(prelude),
        skips_prelude_bodies=False,
        max_slips=max_errors,
    )
    found = pipeline.examine(Source(text, filename), options)
    kept, truncated = up_to(max_errors, found.diagnostics)
    return Result(found.parsed.program, found.with_fixes(kept), found.public_analysis(), truncated)


def check_file(
    path: StrPath,
    *,
    dialect: str = "tp",
    include_dirs: Sequence[StrPath] = (),
    prelude: StrPath | Sequence[StrPath] = (),
    max_errors: int | None = MAX_ERRORS,
) -> Result:
    """`check` on a file, in any usual encoding. Raises OSError, or CStarError if it is not text."""
    source = load_source(path)
    return check(
        source.text,
        dialect=dialect,
        filename=source.name,
        include_dirs=include_dirs,
        prelude=prelude,
        max_errors=max_errors,
    )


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

    Give it the `filename`, the `include_dirs` and the `prelude` that `check` had, and for exact
    spans and fixes the `text`. If a node stands in the tree twice, `Result.program` is a copy in
    which none does, and the analysis is about that copy.
    """
    from cstar.semantics.built_trees import flaw_of, outside_the_dialect, unshared

    if not isinstance(program, Program):
        raise TypeError(f"`analyze` takes a whole Program, not a {type(program).__name__}")
    if flaw := flaw_of(program, filename):
        return Result(program, (flaw,))
    main = Unit(Source(text, filename), program)
    includes = read_includes(main, preludes=_paths(prelude), folders=_paths(include_dirs))
    main = replace(main, program=unshared(program, [unit.program for unit in includes.units]))
    analysis, diagnostics = pipeline.analyze(main, includes)
    diagnostics += [*includes.errors, *outside_the_dialect(program, filename)]
    for header in includes.lost_for_want_of_a_filename():
        lost = replace(header.error(program.dialect), severity="warning")
        diagnostics.append(lost)
        # The slip is in the call, and a stage that asks only `ok` would not hear of it.
        warnings.warn(f"{lost.message}: call `cstar.analyze(tree, filename=...)`", stacklevel=2)
    kept, truncated = up_to(max_errors, pipeline.in_order(diagnostics))
    return Result(main.program, kept, analysis, truncated)


def _paths(paths: StrPath | Sequence[StrPath]) -> Sequence[StrPath]:
    return [paths] if isinstance(paths, str | PathLike) else paths


def tokenize(text: str, *, dialect: str = "tp", filename: str = "<string>") -> list[Token]:
    """The tokens of a text, down to SYM_EOF. Raises CStarError on a lexical error."""
    language = dialect_named(dialect)
    tokens = language.lexer.scan(Source(text, filename))
    if INVALID in tokens.kinds:
        from cstar.c.parse import errors_in_tokens

        errors, _ = up_to(MAX_ERRORS, errors_in_tokens(tokens, language, MAX_ERRORS))
        raise CStarError(errors)
    return list(tokens)


def to_json(
    program: Node,
    *,
    positions: bool = True,
    indent: bool = False,
    analysis: Analysis | None = None,
    with_headers: bool = False,
) -> str:
    """A tree as JSON format 1. With its analysis, types and symbols are added.

    The analysis of another tree raises LookupError. `with_headers` adds the code of the preludes
    and the user's headers, and raises CStarError if one is absent, has errors, or is only C.
    """
    from cstar.ast import json_writer
    from cstar.semantics import whole_dump

    if with_headers:
        if analysis is None or not isinstance(program, Program):
            raise ValueError("`with_headers` needs a whole program, and its `analysis`")
        if analysis.header_errors:
            raise CStarError(analysis.header_errors[:MAX_ERRORS])
        return whole_dump.write(program, analysis, positions=positions, indent=indent)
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

    name = dialect or getattr(node, "dialect", "tp")
    return unparse.write(node, dialect_named(name).name)
