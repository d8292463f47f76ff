"""The files that a program relies on: its headers, and any preludes."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from pathlib import Path

from cstar import reading
from cstar.ast import Include
from cstar.diagnostics.record import CStarError, load_source
from cstar.limits import MAX_ERRORS
from cstar.semantics.analyzer import Unit
from cstar.semantics.unread import SOME_HEADER, Unread
from cstar.source import Source, StrPath
from cstar.syntax.dialects import dialect_named

Opened = Callable[[str], str | None]  # gives the text of a file that is open in an editor


@lru_cache(maxsize=16)
def _read(text: str, dialect: str) -> reading.Reading:
    """A class's files share their headers and their prelude, so each text is read once."""
    return reading.read(Source(text), dialect_named(dialect), 1)


def _load(path: StrPath, opened: Opened | None) -> Source:
    text = opened(os.fspath(path)) if opened else None
    return load_source(path) if text is None else Source(text, os.fspath(path))


def prelude(path: StrPath, dialect: str, opened: Opened | None = None) -> Unit:
    """A file of declarations. Raises OSError or CStarError if it cannot be used."""
    source = _load(path, opened)
    found = _read(source.text, dialect)
    if not found.is_valid:
        errors = reading.read(source, dialect_named(dialect), MAX_ERRORS).errors()
        raise CStarError(errors[:MAX_ERRORS])
    return Unit(source, found.program, is_prelude=True)


def unread_by(main: Unit) -> Unread:
    """What a program relies on, if no header is read."""
    return _unread([include.path for include in main.program.includes], [main])


def _unread(includes: list[str], units: list[Unit]) -> Unread:
    return Unread(includes, [unit.gaps for unit in units if unit.gaps is not None])


def gather(
    main: Unit,
    preludes: Iterable[StrPath],
    folders: Sequence[StrPath],
    opened: Opened | None = None,
) -> tuple[list[Unit], Unread]:
    """The files to read before the program, in order, and what could not be read."""
    dialect = main.program.dialect
    firsts = [prelude(path, dialect, opened) for path in preludes]
    if not firsts and not main.program.includes:
        return [], unread_by(main)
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
        path = next(_places(include, unit.source.name, folders, opened), None)
        if path:
            if (real := os.path.realpath(path)) in seen:
                continue
            seen.add(real)
        header, is_whole = _header(path, dialect, opened) if path else (None, False)
        if header is not None:
            pending.append((header, iter(header.program.includes)))
        if not is_whole:
            unread.append(SOME_HEADER if path else include.path)
    return units[:-1], _unread(unread, units)


def _places(
    include: Include, including: str, folders: Sequence[StrPath], opened: Opened | None
) -> Iterator[Path]:
    """The regular files that an include may name: a pipe or a device could block for ever."""
    is_file = including not in ("<string>", "<tree>") and not include.system
    for folder in [Path(including).parent] * is_file + [*map(Path, folders)]:
        with suppress(OSError, ValueError):
            path = folder / include.path
            if (opened and opened(str(path)) is not None) or path.is_file():
                yield path


def _header(path: Path, dialect: str, opened: Opened | None) -> tuple[Unit | None, bool]:
    """A header in the dialect or in C, and whether all that it declares is known."""
    try:
        source = _load(path, opened)
    except (OSError, CStarError):
        return None, False
    found = _read(source.text, dialect)
    is_whole = found.too_deep is None and not (found.refused and found.refused.has_slips)
    return found.unit()._replace(source=source), is_whole
