"""A refused text, from its tokens to its errors, the declarations that parsed, and a stand-in."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from operator import attrgetter

from cstar import ast
from cstar.c import parse, to_ast
from cstar.c.excerpt import Excerpt, excerpt
from cstar.c.file import CFile, within
from cstar.c.rules import review
from cstar.c.syntax import sym, tree
from cstar.diagnostics.record import Diagnostic
from cstar.semantics.analyzer import Unit
from cstar.semantics.unread import Unread
from cstar.syntax.cursor import MismatchError
from cstar.syntax.dialects import Dialect
from cstar.syntax.pieces import Piece, Pieces


def refusal_of(pieces: Pieces, dialect: Dialect, limit: int | None) -> "InvalidFile":
    """Recovery reads an excerpt where that is enough, and else the whole. Raises TooDeepError."""
    pieces.resume(dialect.parser(pieces.tokens))
    if part := excerpt(pieces):
        refused = InvalidFile(pieces, part, dialect, limit)
        # A rewrite must see the whole file, but an editor asks for those later.
        if refused.holds(part.borders) and (pieces.memory or not refused.has_departures):
            return refused
    return InvalidFile(pieces, Excerpt(pieces.tokens, [], []), dialect, limit)


class InvalidFile:
    """What can be said of a text that the parser does not take."""

    def __init__(self, pieces: Pieces, part: Excerpt, dialect: Dialect, limit: int | None) -> None:
        self._stream, self._dialect = pieces.tokens, dialect
        self._left_out = [node for piece in part.left_out for node in piece.nodes]
        self._pieces = {piece.first: piece for piece in pieces.found}
        self._file = file = CFile(parse.read(part.stream, dialect, limit), dialect)
        items = file.parsed.tree.items
        self._parsed = {item: found for item in items if (found := self._as_written(item))}
        declarations = [node for found in self._parsed.values() for node in found]
        self.program = self._program(self._includes(), self._with_the_rest(declarations))
        for item in items:
            if within(file.expanded, item):
                self._parsed.pop(item, None)
        self._violations = review.review(file, (i for i in items if i not in self._parsed))
        start, stop, _ = pieces.gaps[0] if pieces.gaps else (0, 0, 0)
        ends = [0, *self._stream.ends[:stop]]
        self.first_failure = file.source.text[ends[start] : ends[stop]]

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
        categories = [one.category for one in self._violations]
        categories += [error.category for error in self._file.parsed.errors]
        return not categories or "subset" in categories

    def _program(
        self, includes: list[ast.Include], declarations: list[ast.Declaration]
    ) -> ast.Program:
        return self._dialect.parser(self._stream, len(self._stream) - 1).program(
            includes, declarations
        )

    @cached_property
    def _first_declaration(self) -> int:
        """Where it starts. What a slip has left at the top of the file is none."""
        file = self._file
        for item in file.parsed.tree.items:
            if isinstance(item, tree.Declaration) and not within(
                file.patched, (item.first, item.first + 2)
            ):
                return file.offsets(item)[0]
        return len(file.source.text)

    def _late_includes(self) -> Iterator[Diagnostic]:
        stream, message = self._stream, "`#include` must come before every declaration"
        for include in self._file.parsed.directives.includes:
            at = stream.index_at(include.start)
            if include.start > self._first_declaration and stream.kinds[at] == sym.INCLUDE:
                advice = "move it to the top of the file"
                yield Diagnostic.at(
                    stream.span(at), "late-include", message, advice, category="subset"
                )

    def _includes(self) -> list[ast.Include]:
        """Those that come before every declaration."""
        found = []
        for include in self._file.parsed.directives.includes:
            with suppress(MismatchError):
                if include.start < self._first_declaration:
                    at = self._stream.index_at(include.start)
                    found.append(self._dialect.parser(self._stream, at).include())
        return found

    def _as_written(self, item: tree.Node) -> list[ast.Declaration]:
        """The declarations that the parser makes of an item, if it needed no repair."""
        file, stream = self._file, self._stream
        if isinstance(item, tree.Declaration) and not within(
            file.patched, (item.first + 1, item.last)
        ):
            start, end = file.offsets(item)
            parser = self._dialect.parser(stream, stream.index_at(start))
            with suppress(MismatchError):
                if piece := self._pieces.get(parser.position):
                    found = piece.nodes
                    parser.go_to(piece.stop)
                else:
                    found = parser.declaration() if parser.kind != sym.EOF else []
                if stream.ends[parser.position - 1] == end and not file.tokens[item.first].is_made:
                    return found
        return []

    @cached_property
    def unit(self) -> Unit:
        """The stand-in, which has every declaration and every `#include`."""
        declarations, lost = to_ast.make(self._file, self._parsed)
        program = self._program(
            self._file.parsed.directives.includes, self._with_the_rest(declarations)
        )
        return Unit(self._stream.source, program, gaps=lost)

    @property
    def has_slips(self) -> bool:
        """Whether the text is not even C."""
        return bool(self._file.parsed.patches)

    def as_written(self) -> ast.Program:
        """The stand-in's functions whose statements are those of the text."""
        file = self._file
        plain = {
            file.offsets(item)[0]
            for item in file.parsed.tree.items
            if not within(file.patched, item) and not within(file.expanded, item)
        }
        plain |= {node.start for node in self._left_out}
        kept = [node for node in self.unit.program.declarations if node.start in plain]
        return self._program(list(self.program.includes), kept)

    def errors(self, before: Sequence[Unit] = (), unread: Unread | None = None) -> list[Diagnostic]:
        """The errors, in order. With what the headers declare, they come with their fixes."""
        file = self._file
        found = [
            *file.parsed.errors,
            *self._late_includes(),
            *(review.as_diagnostic(file, d) for d in self._violations),
        ]
        found.sort(key=lambda error: error.start)
        if not found:  # it is C, and what the dialect lacks has no name of its own
            return [replace(parse.first_refusal(self._stream, self._dialect), category="subset")]
        if unread is None or not (self._violations or self.has_departures):
            return found
        from cstar.c.rewriting import with_fixes

        return with_fixes(file, self._violations, found, before, unread)
