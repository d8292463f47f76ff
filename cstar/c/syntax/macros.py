"""The macros that a file defines itself, and their expansion."""

import re
from bisect import bisect_left
from collections.abc import Iterable
from typing import NamedTuple

from cstar.c.syntax import sym
from cstar.c.syntax.tokens import Token
from cstar.source import Source
from cstar.syntax.lexer import Lexer

# Expansion can grow exponentially. Past this many tokens, a macro is left as a name.
_BUDGET = 200_000
_MAX_DEPTH = 50

_HEAD = re.compile(r"\s*([A-Za-z_]\w*)(?:\(([^)]*)\))?(.*)", re.DOTALL)
# The lexer would take `#` for the start of a directive, so `#` and `##` go by other signs.
_QUOTE, _PASTE = "\x01", "\x02"
_HASHES = re.compile(r""""(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|(##?)""")

_Token = tuple[str, str]  # a kind and a text
_Pending = tuple[Token, frozenset[str]]  # a token, and the macros that it comes from


class Macro(NamedTuple):
    """A `#define`, which lies between `start` and `end`."""

    name: str
    parameters: list[str] | None
    body: list[_Token]
    text: str  # of the body
    start: int
    end: int


class Macros:
    """Each name's definitions, in the order of the file."""

    def __init__(self, lexer: Lexer, size: int) -> None:
        self.defined: list[Macro] = []
        self._history: dict[str, tuple[list[int], list[Macro | None]]] = {}
        self._lexer = lexer
        self._budget = _BUDGET + 10 * size

    def cut(self, text: str) -> list[_Token]:
        """The tokens of the rest of a directive."""
        signs = {"#": _QUOTE, "##": _PASTE}
        stream = self._lexer.scan(Source(_HASHES.sub(lambda m: signs.get(m[1], m[0]), text)))
        return list(zip(stream.kinds[:-1], stream.texts, strict=False))

    def define(self, text: str, start: int, end: int) -> bool:
        """Take note of what follows a `#define`, and say whether it had a name."""
        if head := _HEAD.match(text):
            name, listed, body = head.groups()
            names = None if listed is None else re.findall(r"\w+|\.\.\.", listed)
            self.defined.append(Macro(name, names, self.cut(body), body.strip(), start, end))
            self.change(name, start, self.defined[-1])
        return head is not None

    def change(self, name: str, offset: int, macro: Macro | None) -> None:
        """From this offset on, a name is this macro, or none."""
        offsets, macros = self._history.setdefault(name, ([], []))
        offsets.append(offset)
        macros.append(macro)

    def at(self, name: str, offset: int) -> Macro | None:
        """The macro that a name is at some place."""
        offsets, macros = self._history.get(name, ((), ()))
        index = bisect_left(offsets, offset)
        return macros[index - 1] if index else None

    def expand(self, tokens: list[Token]) -> list[Token]:
        """The tokens with each use of a macro replaced by its text."""
        if not self._history:
            return tokens
        return [token for token, _ in self._expanded([(token, frozenset()) for token in tokens], 0)]

    def _expanded(self, tokens: list[_Pending], depth: int) -> list[_Pending]:
        done, pending = [], tokens[::-1]
        while pending:
            token, sources = pending.pop()
            macro = self.at(token.text, token.start) if token.text in self._history else None
            if macro and macro.name not in sources and len(sources) + depth < _MAX_DEPTH:
                use = self._use(macro, (token, sources), pending) if self._budget > 0 else None
                if use is not None:
                    (last, its), arguments = use
                    span = token.start, last.end
                    pending += reversed(
                        self._replace(macro, *span, arguments, sources & its, depth)
                    )
                    continue
            done.append((token, sources))
        return done

    def _use(
        self, macro: Macro, name: _Pending, pending: list[_Pending]
    ) -> tuple[_Pending, list[list[_Pending]]] | None:
        """Take a macro's arguments, and give its last token too. None if they are not all there."""
        if macro.parameters is None:
            return name, []
        arguments: list[list[_Pending]] = [[]]
        depth, count = 0, len(macro.parameters)
        for index in range(len(pending) - 1, -1, -1):
            token = pending[index][0]
            self._budget -= 1
            depth += (token.kind == sym.LPAREN) - (token.kind == sym.RPAREN)
            if depth <= 0:
                if token.kind != sym.RPAREN or depth < 0:
                    return None
                last, pending[index:] = pending[index], []
                return last, arguments
            if depth == 1 and token.kind == sym.COMMA and len(arguments) < count:
                arguments.append([])
            elif index < len(pending) - 1:
                arguments[-1].append(pending[index])
        return None

    def _replace(
        self,
        macro: Macro,
        start: int,
        end: int,
        arguments: list[list[_Pending]],
        sources: frozenset[str],
        depth: int,
    ) -> list[_Pending]:
        names = ["__VA_ARGS__" if name == "..." else name for name in macro.parameters or ()]
        given = dict(zip(names, [*arguments, *[[]] * len(names)], strict=False))
        own = sources | {macro.name}
        made: list[tuple[_Token, frozenset[str]]] = []
        sign, joinable = "", False
        for index, (kind, text) in enumerate(macro.body):
            if text in (_QUOTE, _PASTE):
                sign = text
                continue
            new = [((kind, text), own)]
            if sign == _QUOTE:
                new = [((sym.STRING, '""'), own)]
            elif text in given:
                is_pasted = sign or [text for _, text in macro.body[index + 1 : index + 2]] == [
                    _PASTE
                ]
                argument = given[text] if is_pasted else self._expanded(given[text], depth + 1)
                new = [((token.kind, token.text), its) for token, its in argument]
            if sign == _PASTE and joinable and new:
                joined = made.pop()[0][1] + new[0][0][1]
                self._budget -= len(joined)
                new[:1] = [(token, own) for token in self.cut(joined)]
            made += new
            sign, joinable = "", bool(new) or (sign == _PASTE and joinable)
            if len(made) > self._budget:
                break
        self._budget -= len(made) + 1
        return [(expanded(token, start, end), its) for token, its in made]

    def words(self) -> Iterable[str]:
        """The names that the macros mention."""
        return (
            text for macro in self.defined for kind, text in macro.body if kind == sym.IDENTIFIER
        )


def expanded(token: _Token, start: int, end: int) -> Token:
    """A token of a macro, at the place of the macro's use. Its own faults are the macro's."""
    kind, text = token
    if kind == sym.INVALID:
        starts = {'"': sym.STRING, "'": sym.CHAR, **dict.fromkeys("0123456789.", sym.INTEGER)}
        return Token(starts.get(text[0], sym.IDENTIFIER), text, start, end, True, is_expanded=True)
    return Token(kind, text, start, end, is_expanded=True)
