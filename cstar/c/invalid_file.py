"""A refused text, from its tokens to its errors, the declarations that parsed, and a stand-in."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from operator import attrgetter

from cstar import ast
from cstar.c import parse as reading
from cstar.c import to_ast as stand_in
from cstar.c.excerpt import Excerpt, excerpt
from cstar.c.file import Study, within
from cstar.c.rules import review
from cstar.c.syntax import tree as w
from cstar.diagnostics.record import Diagnostic
from cstar.semantics.analyzer import Unit
from cstar.semantics.unread import Unread
from cstar.syntax import tokens as t
from cstar.syntax.cursor import MismatchError
from cstar.syntax.dialects import Dialect
from cstar.syntax.pieces import Piece, Pieces


def refusal_of(pieces: Pieces, dialect: Dialect, limit: int | None) -> "Refused":
    """Recovery reads an excerpt where that is enough, and else the whole. Raises TooDeepError."""
    pieces.resume(dialect.parser(pieces.tokens))
    if part := excerpt(pieces):
        refused = Refused(pieces, part, dialect, limit)
        # A rewrite must see the whole file, but an editor asks for those later.
        if refused.holds(part.borders) and (pieces.memory or not refused.has_departures):
            return refused
    return Refused(pieces, Excerpt(pieces.tokens, [], []), dialect, limit)


class Refused:
    """What can be said of a text that the parser does not take."""

    def __init__(self, pieces: Pieces, part: Excerpt, dialect: Dialect, limit: int | None) -> None:
        self._tokens, self._dialect = pieces.tokens, dialect
        self._left_out = [node for piece in part.left_out for node in piece.nodes]
        self._pieces = {piece.first: piece for piece in pieces.found}
        self._study = study = Study(reading.read(part.tokens, dialect, limit), dialect)
        items = study.wide.tree.items
        self._parsed = {item: found for item in items if (found := self._as_written(item))}
        declarations = [node for found in self._parsed.values() for node in found]
        self.program = self._program(self._includes(), self._with_the_rest(declarations))
        for item in items:
            if within(study.expanded, item):
                self._parsed.pop(item, None)
        self._departures = review.review(study, (i for i in items if i not in self._parsed))
        start, stop, _ = pieces.gaps[0] if pieces.gaps else (0, 0, 0)
        ends = [0, *self._tokens.ends[:stop]]
        self.first_failure = study.source.text[ends[start] : ends[stop]]

    def _with_the_rest(self, declarations: list[ast.Declaration]) -> list[ast.Declaration]:
        if not self._left_out:
            return declarations
        return sorted([*declarations, *self._left_out], key=attrgetter("start"))

    def holds(self, pieces: list[Piece]) -> bool:
        """Whether recovery has read each of these as the parser did."""
        taken = {id(nodes) for nodes in self._parsed.values()}
        return all(id(piece.nodes) in taken for piece in pieces)

    @property
    def has_departures(self) -> bool:
        """Whether some of what is wrong is right in C."""
        categories = [one.category for one in self._departures]
        categories += [error.category for error in self._study.wide.errors]
        return not categories or "subset" in categories

    def _program(
        self, includes: list[ast.Include], declarations: list[ast.Declaration]
    ) -> ast.Program:
        return self._dialect.parser(self._tokens, len(self._tokens) - 1).program(
            includes, declarations
        )

    @cached_property
    def _first_declaration(self) -> int:
        """Where it starts. What a slip has left at the top of the file is none."""
        study = self._study
        for item in study.wide.tree.items:
            if isinstance(item, w.Declaration) and not within(
                study.patched, (item.first, item.first + 2)
            ):
                return study.offsets(item)[0]
        return len(study.source.text)

    def _late_includes(self) -> Iterator[Diagnostic]:
        tokens, message = self._tokens, "`#include` must come before every declaration"
        for include in self._study.wide.directives.includes:
            at = tokens.index_at(include.start)
            if include.start > self._first_declaration and tokens.kinds[at] == t.INCLUDE:
                advice = "move it to the top of the file"
                yield Diagnostic.at(
                    tokens.span(at), "late-include", message, advice, category="subset"
                )

    def _includes(self) -> list[ast.Include]:
        """Those that come before every declaration."""
        found = []
        for include in self._study.wide.directives.includes:
            with suppress(MismatchError):
                if include.start < self._first_declaration:
                    at = self._tokens.index_at(include.start)
                    found.append(self._dialect.parser(self._tokens, at).include())
        return found

    def _as_written(self, item: w.Node) -> list[ast.Declaration]:
        """The declarations that the parser makes of an item, if it needed no repair."""
        study, tokens = self._study, self._tokens
        if isinstance(item, w.Declaration) and not within(
            study.patched, (item.first + 1, item.last)
        ):
            start, end = study.offsets(item)
            parser = self._dialect.parser(tokens, tokens.index_at(start))
            with suppress(MismatchError):
                if piece := self._pieces.get(parser.position):
                    found = piece.nodes
                    parser.go_to(piece.stop)
                else:
                    found = parser.declaration() if parser.kind != t.EOF else []
                if tokens.ends[parser.position - 1] == end and not study.rows[item.first].is_made:
                    return found
        return []

    @cached_property
    def unit(self) -> Unit:
        """The stand-in, which has every declaration and every `#include`."""
        declarations, lost = stand_in.make(self._study, self._parsed)
        program = self._program(
            self._study.wide.directives.includes, self._with_the_rest(declarations)
        )
        return Unit(self._tokens.source, program, gaps=lost)

    @property
    def has_slips(self) -> bool:
        """Whether the text is not even C."""
        return bool(self._study.wide.patches)

    def as_written(self) -> ast.Program:
        """The stand-in's functions whose statements are those of the text."""
        study = self._study
        plain = {
            study.offsets(item)[0]
            for item in study.wide.tree.items
            if not within(study.patched, item) and not within(study.expanded, item)
        }
        plain |= {node.start for node in self._left_out}
        kept = [node for node in self.unit.program.declarations if node.start in plain]
        return self._program(list(self.program.includes), kept)

    def errors(self, before: Sequence[Unit] = (), unread: Unread | None = None) -> list[Diagnostic]:
        """The errors, in order. With what the headers declare, they come with their fixes."""
        study = self._study
        found = [
            *study.wide.errors,
            *self._late_includes(),
            *(review.as_diagnostic(study, d) for d in self._departures),
        ]
        found.sort(key=lambda error: error.start)
        if not found:  # it is C, and what the dialect lacks has no name of its own
            return [replace(reading.first_refusal(self._tokens, self._dialect), category="subset")]
        if unread is None or not (self._departures or self.has_departures):
            return found
        from cstar.c.rewriting import with_fixes

        return with_fixes(study, self._departures, found, before, unread)
