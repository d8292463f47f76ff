"""The second step of the pipeline: a program's preludes and headers are found and parsed."""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from copy import deepcopy
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from cstar.ast import Include
from cstar.diagnostics.record import CStarError, Diagnostic, Edit, Fix, Span, load_source
from cstar.language import tr
from cstar.limits import MAX_ERRORS, ExpansionBudget
from cstar.parsing import ParsedFile, parse_program
from cstar.semantics import headers
from cstar.semantics.analyzer import Unit
from cstar.semantics.headers import SOME_HEADER, UnreadHeaders
from cstar.semantics.included import IncludedCode, IncludedFile
from cstar.semantics.left_out import NOT_FILES, LeftOut
from cstar.semantics.reporter import span_without_text
from cstar.source import Source, StrPath
from cstar.syntax.dialects import dialect_named
from cstar.syntax.guards import without_guard

OpenTexts = Callable[[str], str | None]  # gives the text of a file that is open in an editor

# A class's files share their headers and their prelude, so each text is parsed once.
_MAX_CACHED = 16
_cache: dict[tuple[str, str], ParsedFile] = {}


class Includes(NamedTuple):
    """What comes before a program."""

    units: list[Unit]  # each after all that it includes
    unread: UnreadHeaders
    errors: list[Diagnostic]  # of the program's own `#include`s
    in_dialect: Sequence[Unit] = ()  # the units whose whole text the parser took
    left_out: Sequence[LeftOut] = ()

    @classmethod
    def none_read(cls, main: Unit) -> "Includes":
        """What is known of a program's headers from their names alone."""
        return cls([], UnreadHeaders([include.path for include in main.program.includes]), [])

    def code(self, dialect: str, errors_in_headers: Sequence[Diagnostic]) -> IncludedCode:
        """The headers' code for a later stage, with an error for each one that it cannot use."""
        files = [IncludedFile(u.source.name, u.program, u.is_prelude) for u in self.in_dialect]
        names = {file.name for file in files}
        errors = [one.error(dialect) for one in self.left_out if one.is_the_users]
        errors += [error for error in errors_in_headers if error.file in names]
        return IncludedCode(files, [one.include for one in self.left_out], errors)

    def lost_for_want_of_a_filename(self) -> list[LeftOut]:
        """The user's headers that could not be looked for beside the program."""
        return [
            one
            for one in self.left_out
            if one.is_the_users and one.path is None and one.includer.name in NOT_FILES
        ]


def read_includes(
    main: Unit,
    *,
    preludes: Sequence[StrPath],
    folders: Sequence[StrPath],
    skips_prelude_bodies: bool = False,
    open_texts: OpenTexts | None = None,
    budget: ExpansionBudget | None = None,
) -> Includes:
    """Read the preludes of a program, and the headers that they and it include, each once."""
    if not preludes and not main.program.includes:
        return Includes.none_read(main)
    reader = _HeaderReader(main, folders, open_texts, budget or ExpansionBudget())
    units = [read_prelude(path, main.program.dialect, open_texts) for path in preludes]
    return reader.read([replace(unit, skips_bodies=skips_prelude_bodies) for unit in units])


def read_prelude(path: StrPath, dialect: str, open_texts: OpenTexts | None = None) -> Unit:
    """A file of declarations. Raises OSError or CStarError if it cannot be used."""
    source = _load(path, open_texts)
    parsed = _parse_once(source.text, dialect, budget=None)
    if not parsed.is_valid:
        errors = parse_program(source, dialect_named(dialect), max_slips=MAX_ERRORS).errors()
        raise CStarError(errors[:MAX_ERRORS])
    return Unit(source, parsed.program, is_prelude=True)


class _HeaderReader:
    def __init__(
        self,
        main: Unit,
        folders: Sequence[StrPath],
        open_texts: OpenTexts | None,
        budget: ExpansionBudget,
    ) -> None:
        self.main = main
        self.folders = [Path(folder) for folder in folders]
        self.open_texts = open_texts
        self.budget = budget
        self.seen = {_real_path(main)}
        self.unread: list[str] = []
        self.errors: list[Diagnostic] = []
        self.refused: set[str] = set()  # the names of the headers that are not in the dialect
        self.left_out: list[LeftOut] = []

    def read(self, preludes: list[Unit]) -> Includes:
        """A depth-first search. It keeps its own stack, as a chain of headers may be long."""
        preludes = [unit for unit in preludes if _real_path(unit) not in self.seen]
        self.seen.update(map(_real_path, preludes))
        stack = [(unit, iter(unit.program.includes)) for unit in (self.main, *reversed(preludes))]
        finished = []
        while stack:
            unit, includes = stack[-1]
            include = next(includes, None)
            if include is None:
                finished.append(unit)
                stack.pop()
            elif header := self.follow(include, unit):
                stack.append((header, iter(header.program.includes)))
        finished.pop()  # the program itself
        units = _with_trees_of_their_own(finished)
        in_dialect = [unit for unit in units if unit.source.name not in self.refused]
        return Includes(units, UnreadHeaders(self.unread), self.errors, in_dialect, self.left_out)

    def follow(self, include: Include, includer: Unit) -> Unit | None:
        """The header that an `#include` names, if it can be read and has not been yet."""
        path = next(self.places(include, includer.source.name), None)
        if path is None:
            self.left_out.append(LeftOut(include, includer.source, path))
            meant = headers.meant_by(include.path, include.system)
            self.unread.append(meant or include.path)
            if meant and includer is self.main:
                self.errors.append(_misspelt(include, meant, includer.source))
            return None
        real = os.path.realpath(path)
        if real in self.seen:
            return None
        self.seen.add(real)
        header = self.header(path)
        if header is None:
            self.left_out.append(LeftOut(include, includer.source, path))
        elif header.source.name in self.refused:
            line = _refused_line(header.source, self.main.program.dialect)
            self.left_out.append(LeftOut(include, includer.source, path, line))
        return header

    def places(self, include: Include, includer: str) -> Iterator[Path]:
        """The regular files that an include may name: a pipe or a device could block for ever."""
        folders = self.folders
        if not include.system and includer not in NOT_FILES:
            folders = [Path(includer).parent, *folders]
        for folder in folders:
            with suppress(OSError, ValueError):
                path = folder / include.path
                is_open = self.open_texts is not None and self.open_texts(str(path)) is not None
                if is_open or path.is_file():
                    yield path

    def header(self, path: Path) -> Unit | None:
        """A header, in the dialect or in C. One that is not read whole may declare anything."""
        try:
            source = _load(path, self.open_texts)
        except (OSError, CStarError):
            self.unread.append(SOME_HEADER)
            return None
        dialect = self.main.program.dialect
        parsed = _parse_once(_header_text(source, dialect), dialect, self.budget)
        if parsed.fatal_errors or (parsed.as_c and parsed.as_c.has_slips):
            self.unread.append(SOME_HEADER)
        if not parsed.is_valid:
            self.refused.add(source.name)
        return replace(parsed.unit(), source=source)


def is_header(source: Source) -> bool:
    """Whether a file is named as a header."""
    return source.name.lower().endswith(".h")


def main_text(source: Source, dialect: str) -> str:
    """The text to parse of a file that is given by name. A header is read as if included."""
    return _header_text(source, dialect) if is_header(source) else source.text


def _header_text(header: Source, dialect: str) -> str:
    """A header's text, less its include guard if all the rest is in the dialect."""
    text = without_guard(header.code)
    if text != header.code and _refusal(text, dialect) is None:
        return text
    return header.text


def _refused_line(header: Source, dialect: str) -> int | None:
    """The line at which the dialect's parser stops in a header, leaving its guard aside."""
    offset = _refusal(without_guard(header.code), dialect)
    return None if offset is None else header.position(offset)[0]


@lru_cache(_MAX_CACHED)  # as for `_parse_once`: each file and each edit asks again
def _refusal(text: str, dialect: str) -> int | None:
    return dialect_named(dialect).refusal(text)


def _with_trees_of_their_own(units: list[Unit]) -> list[Unit]:
    """Two files with one text get one tree from the cache, but an analysis tells nodes apart."""
    seen: set[int] = set()
    own = []
    for unit in units:
        is_shared = id(unit.program) in seen
        seen.add(id(unit.program))
        own.append(replace(unit, program=deepcopy(unit.program)) if is_shared else unit)
    return own


def _real_path(unit: Unit) -> str:
    return os.path.realpath(unit.source.name)


def _load(path: StrPath, open_texts: OpenTexts | None) -> Source:
    text = open_texts(os.fspath(path)) if open_texts else None
    return load_source(path) if text is None else Source(text, os.fspath(path))


def _parse_once(text: str, dialect: str, budget: ExpansionBudget | None) -> ParsedFile:
    parsed = _cache.get((text, dialect))
    if parsed is None:
        parsed = parse_program(Source(text), dialect_named(dialect), max_slips=1, budget=budget)
        if len(_cache) >= _MAX_CACHED:
            _cache.clear()
        if not parsed.fatal_errors:  # another file, with a budget of its own, may get further
            _cache[text, dialect] = parsed
    return parsed


def _misspelt(include: Include, meant: str, source: Source) -> Diagnostic:
    written = f"<{include.path}>" if include.system else f'"{include.path}"'
    message = tr(
        "there is no header {written}: did you mean <{meant}>?", written=written, meant=meant
    )
    start = source.text.find(written, include.start)
    if start < 0:  # a tree without its text
        span = span_without_text(include, source.name)._replace(end=include.start)
        return Diagnostic.at(span, "misspelt-header", message, category="meaning")
    span = Span.of(source, start, start + len(written))
    text = f"<{meant}>"
    fix = Fix(tr("write `{code}`", code=text), (Edit(span, text),), certain=False)
    advice = tr("if it is a header of yours, give its folder with `-I`")
    return Diagnostic.at(span, "misspelt-header", message, fix, advice, category="meaning")
