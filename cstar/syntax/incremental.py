"""For an editor: lexing and parsing only what has changed since the last version of a text."""

from bisect import bisect_left
from typing import Any, NamedTuple

from cstar.ast import Block, Declaration, Function, walk
from cstar.ast.literals import SPLICE
from cstar.source import Source
from cstar.syntax.lexer import Lexer
from cstar.syntax.parser import Parser
from cstar.syntax.tokens import INVALID, SEMICOLON, Tokens


class _Kept(NamedTuple):
    """A top-level declaration, as it was parsed."""

    text: str
    size: int  # in tokens
    nodes: list[Declaration]
    fields: list[dict[str, Any]]  # those of every node below, listed when they first move


class IncrementalParser:
    """Keeps the tokens and the declarations of the last version.

    Nodes are frozen for everyone else, but a declaration that is used again has its positions
    changed in place: copying it would cost as much as parsing it. That spoils the last tree.
    """

    def __init__(self) -> None:
        self._tokens: Tokens | None = None
        self._new: dict[int, _Kept] = {}  # by the offset of the first token
        self._old: dict[int, _Kept] = {}
        self._growth = 0  # of the text, in characters

    def scan(self, lexer: Lexer, source: Source) -> Tokens:
        """What the lexer would give for a new version."""
        self._old, self._new = self._new, {}
        tokens = None
        if self._tokens is not None:
            self._growth = len(source.text) - len(self._tokens.source.text)
            tokens = _relexed(self._tokens, lexer, source)
        self._tokens = tokens or lexer.scan(source)
        return self._tokens

    def declaration(self, parser: Parser) -> list[Declaration]:
        """What the parser would give for its next declaration."""
        first, tokens = parser.position, parser.tokens
        start = tokens.start_of(first)
        if kept := self._reused(tokens.source, start):
            self._new[start] = kept
            parser.go_to(first + kept.size)
            return kept.nodes
        nodes = parser.declaration()
        if nodes[0].start == start and not _could_take_an_else(nodes[0]):
            text = tokens.source.text[start : tokens.ends[parser.position - 1]]
            self._new[start] = _Kept(text, parser.position - first, nodes, [])
        return nodes

    def _reused(self, source: Source, start: int) -> _Kept | None:
        """The old declaration whose text now stands at an offset, moved there."""
        for old_start in (start, start - self._growth):  # it lies before the edit, or after it
            kept = self._old.get(old_start)
            if kept and source.text.startswith(kept.text, start):
                line, column = source.position(start)
                if kept.nodes[0].column == column:
                    del self._old[old_start]
                    _move(kept, characters=start - old_start, lines=line - kept.nodes[0].line)
                    return kept
        return None


def _could_take_an_else(node: Declaration) -> bool:
    """A body without braces may go on in the next version, though its own text is the same."""
    return isinstance(node, Function) and not isinstance(node.body, Block | None)


def _move(kept: _Kept, *, characters: int, lines: int) -> None:
    if (characters or lines) and not kept.fields:
        distinct = {id(node): node for top in kept.nodes for node in walk(top)}
        kept.fields.extend(vars(node) for node in distinct.values())
    if characters:
        for fields in kept.fields:
            fields["start"] += characters
            fields["end"] += characters
    if lines:
        for fields in kept.fields:
            fields["line"] += lines


def _common_ends(old: str, new: str) -> tuple[int, int]:
    """The lengths of the start and of the end that two texts share. The two do not overlap."""

    def starts_differ(index: int) -> bool:
        return not new.startswith(old[: index + 1])

    def ends_differ(index: int) -> bool:
        return not new.endswith(old[-index - 1 :])

    # A binary search leaves the comparing of characters to `str`, which is far faster than a loop.
    shorter = min(len(old), len(new))
    head = bisect_left(range(shorter), True, key=starts_differ)
    return head, bisect_left(range(shorter - head), True, key=ends_differ)


def _relexed(old: Tokens, lexer: Lexer, source: Source) -> Tokens | None:
    """The tokens, lexed again only from a `;` on a line before the edit to a `;` after it.

    None where the edit may reach further, as one that opens a comment does.
    """
    old_text, text = old.source.code, source.code
    head, tail = _common_ends(old_text, text)
    first = old.index_at(text.rfind("\n", 0, head)) - 1
    while first >= 0 and old.kinds[first] != SEMICOLON:
        first -= 1
    last = old.index_at(len(old_text) - tail)
    while last < len(old) and old.kinds[last] != SEMICOLON:
        last += 1
    has_splices = old.written is not old.texts
    if first < 0 or last == len(old) or has_splices:
        return None

    growth = len(text) - len(old_text)
    start = old.start_of(first)
    window = text[start : old.ends[last] + growth]
    new = lexer.cut(Source(window))
    ends_with_its_semicolon = new.kinds[-2] == SEMICOLON and new.ends[-2] == len(window)
    if not ends_with_its_semicolon or INVALID in new.kinds:
        return None
    if "#" in window or SPLICE.search(window):
        return None

    # The window's own last token is its EOF.
    kinds = old.kinds[:first] + new.kinds[:-1] + old.kinds[last + 1 :]
    texts = old.texts[:first] + new.texts[:-1] + old.texts[last + 1 :]
    ends = old.ends[:first]
    ends += [end + start for end in new.ends[:-1]]
    ends += [end + growth for end in old.ends[last + 1 :]]
    return Tokens(source, kinds, texts, ends)
