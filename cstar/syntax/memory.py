"""What an editor keeps of a text's last version: the tokens and declarations that still stand."""

from bisect import bisect_left
from typing import Any, NamedTuple

from cstar.ast import Block, Declaration, walk
from cstar.ast.literals import SPLICE
from cstar.source import Source
from cstar.syntax import tokens as t
from cstar.syntax.lexer import Lexer
from cstar.syntax.parser import Parser
from cstar.syntax.tokens import Tokens


class _Known(NamedTuple):
    text: str
    size: int  # in tokens
    nodes: list[Declaration]
    fields: list[dict[str, Any]]  # of every node below, once they have had to move


class Memory:
    """A declaration that is used again has its nodes moved in place, which spoils the old tree."""

    def __init__(self) -> None:
        self._tokens: Tokens | None = None
        self._known: dict[int, _Known] = {}  # by the offset of the first token
        self._old: dict[int, _Known] = {}
        self._growth = 0

    def scan(self, lexer: Lexer, source: Source) -> Tokens:
        """What the lexer would give for a new version."""
        old, self._old, self._known = self._tokens, self._known, {}
        self._growth = len(source.text) - len(old.source.text if old else "")
        self._tokens = (old and _patched(old, lexer, source)) or lexer.scan(source)
        return self._tokens

    def declaration(self, parser: Parser, tokens: Tokens) -> list[Declaration]:
        """What the parser would give. The same text, from a token on, is the same tokens."""
        first, source = parser.position, tokens.source
        start = tokens.ends[first] - len(tokens.written[first])
        for before in (start, start - self._growth):
            known = self._old.get(before)
            if known and source.text.startswith(known.text, start):
                line, column = source.position(start)
                if known.nodes[0].column == column:
                    _move(self._old.pop(before), start - before, line - known.nodes[0].line)
                    self._known[start] = known
                    parser.go_to(first + known.size)
                    return known.nodes
        nodes = parser.declaration()
        body = getattr(nodes[0], "body", None)
        if nodes[0].start == start and isinstance(body, Block | None):  # no `else` can add to it
            text = source.text[start : tokens.ends[parser.position - 1]]
            self._known[start] = _Known(text, parser.position - first, nodes, [])
        return nodes


def _move(known: _Known, characters: int, lines: int) -> None:
    if (characters or lines) and not known.fields:
        known.fields.extend({id(n): vars(n) for top in known.nodes for n in walk(top)}.values())
    for fields in known.fields if characters else ():
        fields["start"] += characters
        fields["end"] += characters
    for fields in known.fields if lines else ():
        fields["line"] += lines


def _patched(old: Tokens, lexer: Lexer, source: Source) -> Tokens | None:
    """Lex again from a `;` on an earlier line to one after the edit. None if that may not do."""
    before, text = old.source.code, source.code
    most, growth = min(len(before), len(text)), len(text) - len(before)
    same = bisect_left(range(most), True, key=lambda n: not text.startswith(before[: n + 1]))
    tail = bisect_left(range(most - same), True, key=lambda n: not text.endswith(before[-n - 1 :]))
    first = old.index_at(text.rfind("\n", 0, same)) - 1
    while first >= 0 and old.kinds[first] != t.SEMICOLON:
        first -= 1
    last = old.index_at(len(before) - tail)
    while last < len(old) and old.kinds[last] != t.SEMICOLON:
        last += 1
    if first < 0 or last == len(old) or old.written is not old.texts:
        return None
    start, stop = old.ends[first] - 1, old.ends[last] + growth
    window = text[start:stop]
    new = lexer.cut(Source(window))
    is_closed = new.kinds[-2] == t.SEMICOLON and new.ends[-2] == len(window)
    if not is_closed or t.INVALID in new.kinds or "#" in window or SPLICE.search(window):
        return None
    ends = old.ends[:first] + [end + start for end in new.ends[:-1]]
    return Tokens(
        source,
        old.kinds[:first] + new.kinds[:-1] + old.kinds[last + 1 :],
        old.texts[:first] + new.texts[:-1] + old.texts[last + 1 :],
        ends + [end + growth for end in old.ends[last + 1 :]],
    )
