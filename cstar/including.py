"""The files that a program relies on: its headers, and any preludes."""

import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

from cstar import reading
from cstar.ast import Include, Program
from cstar.diagnostics.record import CStarError, load_source
from cstar.limits import MAX_ERRORS
from cstar.semantics.analyzer import Unit
from cstar.source import Source, StrPath
from cstar.syntax.dialects import dialect_named


@lru_cache(maxsize=16)
def _parsed(text: str, dialect: str) -> Program | None:
    """A class's files share their headers and their prelude, so each text is parsed once."""
    return reading.quietly(Source(text), dialect_named(dialect))


def prelude(path: StrPath, dialect: str) -> Unit:
    """A file of declarations. Raises OSError or CStarError if it cannot be used."""
    source = load_source(path)
    program = _parsed(source.text, dialect)
    if program is None:
        raise CStarError(reading.read(source, dialect_named(dialect), MAX_ERRORS).errors)
    return Unit(source, program, is_prelude=True)


def gather(
    main: Unit, preludes: Iterable[StrPath], folders: Sequence[StrPath]
) -> tuple[list[Unit], list[str]]:
    """The files to read before the program, in order, and the headers that could not be read."""
    dialect = main.program.dialect
    firsts = [prelude(path, dialect) for path in preludes]
    if not firsts and not main.program.includes:
        return [], []
    own = os.path.realpath(main.source.name)
    firsts = [unit for unit in firsts if os.path.realpath(unit.source.name) != own]
    seen = {own, *(os.path.realpath(unit.source.name) for unit in firsts)}
    units, unread = [], []
    # A file comes after all that it includes. A stack, as a chain of headers may be long.
    pending = [(unit, iter(unit.program.includes)) for unit in (main, *reversed(firsts))]
    while pending:
        unit, includes = pending[-1]
        include = next(includes, None)
        if include is None:
            units.append(pending.pop()[0])
            continue
        path = next(_places(include, unit.source.name, folders), None)
        if path:
            if (real := os.path.realpath(path)) in seen:
                continue
            seen.add(real)
        if path and (header := _header(path, dialect)):
            pending.append((header, iter(header.program.includes)))
        else:
            unread.append(include.path)
    return units[:-1], unread


def _places(include: Include, including: str, folders: Sequence[StrPath]) -> Iterator[Path]:
    """The regular files that an include may name: a pipe or a device could block for ever."""
    is_file = including != "<string>" and not include.system
    for folder in [Path(including).parent] * is_file + [*map(Path, folders)]:
        with suppress(OSError, ValueError):
            if (folder / include.path).is_file():
                yield folder / include.path


def _header(path: Path, dialect: str) -> Unit | None:
    try:
        source = load_source(path)
    except (OSError, CStarError):
        return None
    program = _parsed(source.text, dialect)
    return None if program is None else Unit(source, program)
