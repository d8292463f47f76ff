"""A text that the parser has refused, read as C: its slips, and the tree of what it then says."""

from collections.abc import Iterable
from typing import NamedTuple

from cstar.c.recovery import messages as slips
from cstar.c.recovery.automaton import Automaton
from cstar.c.recovery.error_point import Site
from cstar.c.recovery.search import Slip, find_slips
from cstar.c.syntax import classify as marking
from cstar.c.syntax import extensions
from cstar.c.syntax import lexical_errors as lexical
from cstar.c.syntax import tokens as c
from cstar.c.syntax import tree as w
from cstar.c.syntax.parser import build
from cstar.c.syntax.preprocessor import Directives
from cstar.c.syntax.tokens import Row
from cstar.diagnostics.record import Diagnostic
from cstar.semantics import headers
from cstar.syntax import tokens as t
from cstar.syntax.dialects import Dialect
from cstar.syntax.tokens import Tokens


class Patch(NamedTuple):
    """Where a repair was made: it put in the rows from `start` up to `stop`, and dropped others."""

    start: int
    stop: int
    dropped: list[Row]
    is_guess: bool  # whether the text may have meant something else
    is_certain: bool = False  # whether `--fix` makes the same repair


class Wide(NamedTuple):
    """What could be made of a refused text. The tree's rows are those after the repairs."""

    tree: w.File
    rows: list[Row]
    tokens: Tokens
    patches: list[Patch]
    directives: Directives
    errors: list[Diagnostic]


def read(tokens: Tokens, dialect: Dialect, limit: int | None) -> Wide:
    """The search for slips stops at one more than the limit. Raises TooDeepError."""
    source, directives = tokens.source, Directives(tokens, dialect)
    rows, lexical_errors = lexical.clean(tokens, directives.kept, dialect, limit)
    rows = marking.with_kinds(directives.macros.expand(rows), dialect.name)
    rows, extension_errors = extensions.remove(rows, source, dialect)
    marking.mark_names(rows, source, headers.declared_by(i.path for i in directives.includes))
    found = find_slips(rows, source, dialect, limit)
    rows, patches = _repaired(rows, found)
    repaired = c.as_tokens(source, rows)
    errors = [*directives.errors, *lexical_errors, *extension_errors]
    errors += [slip.error for slip in found if slip.error]
    return Wide(build(repaired), rows, repaired, patches, directives, errors)


def _repaired(rows: list[Row], found: Iterable[Slip]) -> tuple[list[Row], list[Patch]]:
    done: list[Row] = []
    patches, copied = [], 0
    for (start, stop, kinds), error, is_guess in found:
        done += rows[copied:start]
        at, copied = done[-1].end if done else 0, stop
        if kinds == (c.NESTED,):
            done.append(Row(c.NESTED, "{", rows[start].start, rows[start].end))
            continue
        is_certain = error is not None and any(fix.certain for fix in error.fixes)
        patches.append(
            Patch(len(done), len(done) + len(kinds), rows[start:stop], is_guess, is_certain)
        )
        span = (rows[start].start, rows[stop - 1].end) if stop > start else (at, at)
        done += [Row(kind, c.made_text(kind), *span, is_made=True) for kind in kinds]
    done += rows[copied:]
    patches += [Patch(i, i + 1, [], True) for i, row in enumerate(done) if row.is_unsure]
    return done, sorted(patches, key=lambda patch: patch.start)


def lexical_errors(tokens: Tokens, dialect: Dialect, limit: int | None) -> list[Diagnostic]:
    """Those of every token, whatever the directives say."""
    return lexical.clean(tokens, range(len(tokens)), dialect, limit)[1]


def first_refusal(tokens: Tokens, dialect: Dialect, goal: tuple[str, ...] = ()) -> Diagnostic:
    """Where the dialect's own grammar stops, on a text that it refuses."""
    if errors := lexical_errors(tokens, dialect, 0):
        return errors[0]
    site = Site(tokens, dialect, Automaton(dialect.name, goal).start)
    while site.kind() != t.EOF and (following := site.state[site.kind()]):
        site.index += 1
        site.states[site.index] = following
    return slips.refusal(site, site.index, site.state)
