"""A C tree with what is known of it: its text, its names, and where it rests on a guess."""

from bisect import bisect_left
from collections.abc import Sequence
from functools import cached_property

from cstar.c.constructs import Construct, has
from cstar.c.forms import has_form
from cstar.c.parse import ParsedC, Patch
from cstar.c.semantics.bindings import Bindings
from cstar.c.stand_in import Gaps
from cstar.c.syntax import sym, tree
from cstar.diagnostics.display import quote
from cstar.diagnostics.record import Edit, Fix, Span
from cstar.language import tr
from cstar.semantics import headers
from cstar.syntax.dialects import Dialect

Place = tree.Node | int | tuple[int, int]  # a node, a token, or a first and a last token


def bounds(place: Place) -> tuple[int, int]:
    """The first and the last token of a place."""
    if isinstance(place, tree.Node):
        return place.first, place.last
    return (place, place) if isinstance(place, int) else place


def within(tokens: Sequence[int], place: Place) -> bool:
    """Whether any of some tokens, which are in order, lies in a place."""
    first, last = bounds(place)
    index = bisect_left(tokens, first)
    return index < len(tokens) and tokens[index] <= last


class CFile:
    """What the rules, the fixes and the stand-in all ask about. Lists of tokens are in order."""

    def __init__(self, parsed: ParsedC, dialect: Dialect) -> None:
        self.parsed = parsed
        self.tokens = parsed.tokens
        self.source = parsed.stream.source
        self.dialect = dialect
        self.dialect_title = tr(dialect.title)
        self.names = Bindings(parsed.tree, parsed.tokens)
        paths = parsed.directives.header_names
        self.standard = headers.declared_by(paths)
        self.has_own_headers = not all(map(headers.is_standard, paths))
        self.expanded = [index for index, token in enumerate(self.tokens) if token.is_expanded]
        self.guesses = [(self.around(patch), patch) for patch in parsed.patches if patch.is_guess]
        self.guessed = sorted({i for (a, b), _ in self.guesses for i in range(a, b + 1)})
        self.patched = sorted({i for patch in parsed.patches for i in self._touched(patch)})
        self.reshaped = [
            patch.start if patch.stop > patch.start else patch.start - 1
            for patch in parsed.patches
            if self._moves_braces(patch)
        ]

    def _moves_braces(self, patch: Patch) -> bool:
        """Whether a repair may have changed which statements belong to which block."""
        changed = [*patch.dropped, *self.tokens[patch.start : patch.stop]]
        return any(token.kind in (sym.LBRACE, sym.RBRACE, "for") for token in changed)

    def patches_in(self, node: tree.Node) -> list[Patch]:
        """The repairs that were made in a node."""
        patches = self.parsed.patches
        first, stop = (
            bisect_left(patches, i, key=lambda p: p.start) for i in (node.first, node.last + 1)
        )
        return patches[first:stop]

    def _touched(self, patch: Patch) -> range:
        """The tokens that a repair put in or, if it only dropped some, the next one."""
        return range(patch.start, max(patch.stop, patch.start + 1))

    def around(self, patch: Patch) -> tuple[int, int]:
        """The statement that holds a repair. A brace that comes or goes is in no statement."""
        changed = [*patch.dropped, *self.tokens[patch.start : patch.stop]]
        if changed and all(token.kind == sym.RBRACE for token in changed):
            return patch.start, patch.start - 1
        first, last = patch.start, patch.stop
        if changed and not patch.dropped:  # it only adds tokens
            last -= 1
        if changed and changed[-1].kind == sym.SEMICOLON and changed[-1].is_made:
            last = min(patch.stop, len(self.tokens) - 1)  # the two halves may be one statement
        while first > 0 and self.tokens[first - 1].kind not in sym.STATEMENT_ENDS:
            first -= 1
        while self.tokens[min(last, len(self.tokens) - 1)].kind not in sym.STATEMENT_ENDS:
            last += 1
        return first, min(last, len(self.tokens) - 1)

    def offsets(self, place: Place) -> tuple[int, int]:
        """Where a place starts and ends in the text."""
        first, last = bounds(place)
        start = self.tokens[first].start
        return start, max(self.tokens[last].end, start)

    def span(self, place: Place) -> Span:
        """The span of a place."""
        return Span.of(self.source, *self.offsets(place))

    def text(self, place: Place) -> str:
        """A place as it is written."""
        start, end = self.offsets(place)
        return self.source.text[start:end]

    def suggest(self, place: Place, text: str, message: str | None = None) -> Fix:
        """A guess at what was meant."""
        message = message or tr("write `{code}`", code=text)
        return Fix(message, (Edit(self.span(place), text),), False)

    def has(self, construct: Construct) -> bool:
        """Whether the dialect has a construct."""
        return has(self.dialect, construct)

    def has_form(self, node: tree.Node) -> bool:
        """Whether the dialect has the construct that a node is, in that form."""
        return has_form(self.dialect, node)

    def has_token(self, token: int) -> bool:
        """Whether the dialect has a token. If so, it has some form of that token's construct."""
        return self.tokens[token].text in self.dialect.lexer.lexicon.spelt

    def lacks(self, code: str, token: int | None = None) -> str:
        """The message for a keyword or an operator. With its token, for one form of it."""
        if token is not None and self.has_token(token):
            return tr(
                "{dialect} has no {code} of this form", dialect=self.dialect_title, code=quote(code)
            )
        return tr("{dialect} has no {code}", dialect=self.dialect_title, code=quote(code))

    def is_void_list(self, node: tree.Signature) -> bool:
        """Whether the parameters are `(void)`."""
        return node.last == node.first + 2 and self.tokens[node.first + 1].kind == sym.VOID

    def is_type_definition(self, node: tree.Declaration) -> bool:
        """Whether this is a `typedef`, or declares a structure and nothing else."""
        is_bare = node.specifiers.record is not None and not node.declarators
        return is_bare or "typedef" in self.names.words(node.specifiers)

    def token_at(self, offset: int) -> int:
        """The token that holds an offset, or else the first after it."""
        return self.parsed.stream.index_at(offset)

    def node_at(self, offset: int) -> tree.Node:
        """The smallest node that holds the token at an offset."""
        index = self.token_at(offset)
        node: tree.Node = self.parsed.tree
        while below := [part for part in node.children() if part.first <= index <= part.last]:
            node = below[0]
        return node

    @cached_property
    def first_declaration(self) -> int:
        """The offset where it starts. What a slip has left at the top of the file is none."""
        for item in self.parsed.tree.items:
            head = (item.first, item.first + 2)
            if isinstance(item, tree.Declaration) and not within(self.patched, head):
                return self.offsets(item)[0]
        return len(self.source.text)

    def gaps(self) -> Gaps:
        """What a stand-in lacks for the file as a whole."""
        macros, unseen = self.parsed.directives.macros, self.parsed.directives.unseen
        defined = {macro.name for macro in macros.defined}
        others = {macro.name for macro in macros.defined if not macro.is_constant_operand}
        return Gaps(
            names=frozenset(defined | unseen),
            macros=frozenset(defined),
            constants=frozenset(defined - others - unseen),
            mentioned=frozenset({*macros.words(), *unseen, *self.parsed.unread_words}),
        )
