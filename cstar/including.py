"""The files that a program relies on: its headers, and any preludes."""

import os
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from cstar import reading
from cstar.ast import Include
from cstar.diagnostics.record import CStarError, Diagnostic, Edit, Fix, Span, load_source
from cstar.limits import MAX_ERRORS, ExpansionBudget
from cstar.semantics import headers
from cstar.semantics.analyzer import Unit
from cstar.semantics.unread import SOME_HEADER, Unread
from cstar.source import Source, StrPath
from cstar.syntax.dialects import dialect_named

Opened = Callable[[str], str | None]  # gives the text of a file that is open in an editor


_MAX_KEPT = 16
# A class's files share their headers and their prelude, so each text is read once.
_kept: dict[tuple[str, str], reading.Reading] = {}


class Gathered(NamedTuple):
    """The files to read before a program, in order, and what could not be read."""

    units: list[Unit]
    unread: Unread
    errors: list[Diagnostic]  # of the program's own `#include`s


def _read(text: str, dialect: str, budget: ExpansionBudget | None) -> reading.Reading:
    found = _kept.get((text, dialect))
    if found is None:
        found = reading.read(Source(text), dialect_named(dialect), 1, budget=budget)
        if len(_kept) >= _MAX_KEPT:
            _kept.clear()
        if not found.past_a_limit:  # which another file, with its own budget, may not be
            _kept[text, dialect] = found
    return found


def _load(path: StrPath, opened: Opened | None) -> Source:
    text = opened(os.fspath(path)) if opened else None
    return load_source(path) if text is None else Source(text, os.fspath(path))


def prelude(path: StrPath, dialect: str, opened: Opened | None = None) -> Unit:
    """A file of declarations. Raises OSError or CStarError if it cannot be used."""
    source = _load(path, opened)
    found = _read(source.text, dialect, None)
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
    budget: ExpansionBudget | None = None,
) -> Gathered:
    """Find and read the preludes and the headers of a program."""
    budget = budget or ExpansionBudget()
    dialect = main.program.dialect
    firsts = [prelude(path, dialect, opened) for path in preludes]
    if not firsts and not main.program.includes:
        return Gathered([], unread_by(main), [])
    own = os.path.realpath(main.source.name)
    firsts = [unit for unit in firsts if os.path.realpath(unit.source.name) != own]
    seen = {own, *(os.path.realpath(unit.source.name) for unit in firsts)}
    units, unread, errors = [], [], []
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
        elif meant := headers.meant_by(include.path, include.system):
            unread.append(meant)
            errors += [_misspelt(include, meant, main.source)] if unit is main else []
            continue
        header, is_whole = _header(path, dialect, opened, budget) if path else (None, False)
        if header is not None:
            pending.append((header, iter(header.program.includes)))
        if not is_whole:
            unread.append(SOME_HEADER if path else include.path)
    return Gathered(units[:-1], _unread(unread, units), errors)


def _misspelt(include: Include, meant: str, source: Source) -> Diagnostic:
    written = f"<{include.path}>" if include.system else f'"{include.path}"'
    message = f"there is no header {written}: did you mean <{meant}>?"
    start = source.text.find(written, include.start)
    if start < 0:  # a tree without its text
        line, column = include.line, include.column
        span = Span(source.name, line, column, line, column, include.start, include.start)
        return Diagnostic.at(span, "misspelt-header", message, category="meaning")
    span = Span.of(source, start, start + len(written))
    fix = Fix(f"write `<{meant}>`", (Edit(span, f"<{meant}>"),), False)
    advice = "if it is a header of yours, give its folder with `-I`"
    return Diagnostic.at(span, "misspelt-header", message, fix, advice, category="meaning")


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


def _header(
    path: Path, dialect: str, opened: Opened | None, budget: ExpansionBudget
) -> tuple[Unit | None, bool]:
    """A header in the dialect or in C, and whether all that it declares is known."""
    try:
        source = _load(path, opened)
    except (OSError, CStarError):
        return None, False
    found = _read(source.text, dialect, budget)
    is_whole = not found.past_a_limit and not (found.refused and found.refused.has_slips)
    return found.unit()._replace(source=source), is_whole


def without_certainty_near_macros(
    diagnostics: list[Diagnostic], source: Source, units: Sequence[Unit]
) -> list[Diagnostic]:
    """A header's macro may be any text, so no fix of a statement that holds one is certain."""
    macros = {
        name for unit in units if unit.gaps for name in unit.gaps.macros - unit.gaps.constants
    }

    def checked(fix: Fix) -> Fix:
        if not fix.certain:
            return fix
        start, end = fix.edits[0].span.start, fix.edits[-1].span.end
        start = max(source.text.rfind(sign, 0, start) for sign in ";{}") + 1
        return fix._replace(certain=macros.isdisjoint(re.findall(r"\w+", source.text[start:end])))

    if not macros:
        return diagnostics
    return [replace(one, fixes=tuple(map(checked, one.fixes))) for one in diagnostics]
