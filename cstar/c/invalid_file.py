"""A refused text, from its tokens to its errors, the declarations that parsed, and a stand-in."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from operator import attrgetter
from typing import TYPE_CHECKING

from cstar import ast
from cstar.c import parse, to_ast, too_much
from cstar.c.excerpt import Excerpt, excerpt
from cstar.c.failures import PartialParse, parse_the_rest
from cstar.c.file import CFile, within
from cstar.c.rules import review
from cstar.c.rules.rule import Violation
from cstar.c.stand_in import StandIn
from cstar.c.syntax import sym, tree
from cstar.c.syntax.macros import ExpansionError
from cstar.diagnostics.record import CStarError, Diagnostic
from cstar.limits import MAX_C_TOKENS, ExpansionBudget
from cstar.semantics.analyzer import Unit
from cstar.semantics.headers import UnreadHeaders
from cstar.syntax.cursor import MismatchError
from cstar.syntax.dialects import Dialect
from cstar.syntax.tokens import Tokens
from cstar.syntax.toplevel import Parsed, TopLevel

if TYPE_CHECKING:
    from cstar.c.fixes import Fixes


def read(
    top: TopLevel, dialect: Dialect, limit: int | None, budget: ExpansionBudget
) -> "InvalidFile":
    """Read as C a text that the parser has refused: an excerpt, where that is enough.

    Raises TooDeepError or, if it cannot be read as C, CStarError with the first error alone.
    """
    if _has_token_beyond_c(top.tokens):
        raise CStarError([parse.first_refusal(top.tokens, dialect)])
    partial = parse_the_rest(top, dialect.parser(top.tokens))
    is_too_long = len(top.tokens) > MAX_C_TOKENS
    try:
        part = excerpt(partial)
        if part and len(part.stream) <= MAX_C_TOKENS:
            invalid = InvalidFile(partial, part, dialect, limit, budget)
            # The fixes of C must see the whole file. An editor asks for those later.
            is_enough = invalid.has_only_mistakes or partial.is_for_editor or is_too_long
            if is_enough and invalid.agrees_with_parser(part.borders):
                return invalid
        if is_too_long:
            raise CStarError(too_much.too_long(partial, dialect, budget))
        return InvalidFile(partial, Excerpt(top.tokens, [], []), dialect, limit, budget)
    except ExpansionError as error:
        raise CStarError(too_much.too_expanded(partial, dialect, error.offset)) from None


def _has_token_beyond_c(tokens: Tokens) -> bool:
    """A dialect may gain a token that C lacks. Only its own grammar can then find the error."""
    return any(text not in sym.KINDS and kind in tokens.kinds for kind, text in sym.GAINED.items())


def _text_of_first_failure(partial: PartialParse) -> str:
    start, stop, _ = partial.failures[0] if partial.failures else (0, 0, 0)
    ends = [0, *partial.tokens.ends[:stop]]
    return partial.tokens.source.text[ends[start] : ends[stop]]


class InvalidFile:
    """What can be said of a text that the parser does not take."""

    def __init__(
        self,
        partial: PartialParse,
        part: Excerpt,
        dialect: Dialect,
        limit: int | None,
        budget: ExpansionBudget,
    ) -> None:
        self._stream, self._dialect = partial.tokens, dialect
        self._can_fix = not part.left_out or partial.is_for_editor
        self._left_out = [node for one in part.left_out for node in one.nodes]
        self._by_first_token = {one.first: one for one in partial.parsed}
        self._file = file = CFile(parse.read(part.stream, dialect, limit, budget), dialect)
        items = file.parsed.tree.items
        # The items of the C tree that the dialect's parser takes too, each with its nodes.
        self._valid_items = {item: found for item in items if (found := self._parse_item(item))}
        declarations = [node for found in self._valid_items.values() for node in found]
        self.program = self._program(self._includes(), self._with_the_rest(declarations))
        # The parser took a macro for a name, so what holds one must still be judged as C.
        for item in items:
            if within(file.expanded, item):
                self._valid_items.pop(item, None)
        self._violations = review.review(file, (i for i in items if i not in self._valid_items))
        self.first_failure = _text_of_first_failure(partial)

    def _with_the_rest(self, declarations: list[ast.Declaration]) -> list[ast.Declaration]:
        if not self._left_out:
            return declarations
        return sorted([*declarations, *self._left_out], key=attrgetter("start"))

    def agrees_with_parser(self, declarations: list[Parsed]) -> bool:
        """Whether recovery has read each of these as the parser did."""
        taken = {id(nodes) for nodes in self._valid_items.values()}
        return all(id(one.nodes) in taken for one in declarations)

    @property
    def has_only_mistakes(self) -> bool:
        """Whether errors were found, and each is one in C too."""
        categories = [one.rule.category for one in self._violations]
        categories += [error.category for error in self._file.parsed.errors]
        return bool(categories) and "subset" not in categories

    def _program(
        self, includes: list[ast.Include], declarations: list[ast.Declaration]
    ) -> ast.Program:
        return self._dialect.parser(self._stream, len(self._stream) - 1).program(
            includes, declarations
        )

    def _includes(self) -> list[ast.Include]:
        """The `#include`s that come before every declaration."""
        found = []
        for include in self._file.parsed.directives.includes:
            with suppress(MismatchError):
                if include.start < self._file.first_declaration:
                    at = self._stream.index_at(include.start)
                    found.append(self._dialect.parser(self._stream, at).include())
        return found

    def _parse_item(self, item: tree.Node) -> list[ast.Declaration]:
        """The declarations that the parser makes of an item, if it needed no repair."""
        file, stream = self._file, self._stream
        if isinstance(item, tree.Declaration) and not within(
            file.patched, (item.first + 1, item.last)
        ):
            start, end = file.offsets(item)
            parser = self._dialect.parser(stream, stream.index_at(start))
            with suppress(MismatchError):
                if known := self._by_first_token.get(parser.position):
                    found = known.nodes
                    parser.go_to(known.stop)
                else:
                    found = parser.declaration() if parser.kind != sym.EOF else []
                if stream.ends[parser.position - 1] == end and not file.tokens[item.first].is_made:
                    return found
        return []

    @cached_property
    def stand_in(self) -> StandIn:
        """The stand-in, which has every declaration and every `#include`."""
        declarations, lost = to_ast.make(self._file, self._valid_items)
        program = self._program(
            self._file.parsed.directives.includes, self._with_the_rest(declarations)
        )
        return StandIn(self._stream.source, program, gaps=lost)

    @property
    def has_slips(self) -> bool:
        """Whether the text is not even C."""
        return bool(self._file.parsed.patches)

    def unrepaired_functions(self) -> ast.Program:
        """The stand-in's functions whose statements are those of the text."""
        file = self._file
        plain = {
            file.offsets(item)[0]
            for item in file.parsed.tree.items
            if not within(file.patched, item) and not within(file.expanded, item)
        }
        plain |= {node.start for node in self._left_out}
        kept = [node for node in self.stand_in.program.declarations if node.start in plain]
        return self._program(list(self.program.includes), kept)

    @cached_property
    def _found_by_rules(self) -> list[tuple[Diagnostic, Violation]]:
        return [(review.as_diagnostic(self._file, one), one) for one in self._violations]

    @cached_property
    def errors(self) -> list[Diagnostic]:
        """The errors, in order. Those of category `subset` have no fix yet."""
        found = [*self._file.parsed.errors, *(error for error, _ in self._found_by_rules)]
        if not found:  # it is C, and what the dialect lacks has no name of its own
            return [replace(parse.first_refusal(self._stream, self._dialect), category="subset")]
        return sorted(found, key=lambda error: error.start)

    def fixes(self, headers: Sequence[Unit], unread: UnreadHeaders) -> "Fixes | None":
        """What works out the fixes of those errors, which depend on what the headers declare."""
        if not self._can_fix:
            return None
        from cstar.c.fixes import Fixes  # a mere slip does not wait for the lowering to load

        return Fixes(self._file, self.errors, self._found_by_rules, headers, unread)
