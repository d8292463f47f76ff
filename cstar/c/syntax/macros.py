"""The macros that a file defines itself, and their expansion."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import accumulate, chain, repeat
from typing import NamedTuple

from cstar.c.syntax import sym
from cstar.c.syntax.tokens import Token
from cstar.limits import ExpansionBudget
from cstar.source import Source
from cstar.syntax.lexer import Lexer

_MAX_DEPTH = 50  # of macros inside macros; a deeper one is left as a name

_HEAD = re.compile(r"\s*([A-Za-z_]\w*)(?:\(([^)]*)\))?(.*)", re.DOTALL)
# The lexer would take `#` for the start of a directive, so `#` and `##` go by other signs.
_QUOTE, _PASTE = "\x01", "\x02"
_HASHES = re.compile(r""""(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|(##?)""")
_OF_ARITHMETIC = {sym.INTEGER, sym.CHAR, sym.LPAREN, sym.RPAREN, *sym.ADDITIVE, *sym.MULTIPLICATIVE}

Lexeme = tuple[str, str]  # a kind and a text


class ExpansionError(Exception):
    """The macro that is used at this offset has run through the budget."""

    def __init__(self, offset: int) -> None:
        self.offset = offset


@dataclass(eq=False)
class Macro:
    """A `#define`, which lies between `start` and `end`."""

    name: str
    parameters: list[str] | None
    body: list[Lexeme]
    text: str  # of the body, as it is written
    start: int
    end: int
    is_mended: bool = False  # a slip has been taken out of its body

    @property
    def is_constant_operand(self) -> bool:
        """Whether it is one literal, or arithmetic on literals in one pair of parentheses."""
        kinds = [kind for kind, _ in self.body]
        if self.parameters is not None:
            return False
        if kinds in ([sym.INTEGER], [sym.CHAR], [sym.STRING]):
            return True
        depths = list(accumulate(map(sym.nesting, kinds)))
        is_enclosed = len(kinds) > 2 and all(depths[:-1]) and depths[-1] == 0
        return is_enclosed and _OF_ARITHMETIC.issuperset(kinds)


class _Pending(NamedTuple):
    """A token, and the macros that it comes from, which are not expanded in it again."""

    token: Token
    sources: frozenset[str]


class Macros:
    """Each name's definitions, in the order of the file."""

    def __init__(self, lexer: Lexer, budget: ExpansionBudget) -> None:
        self.defined: list[Macro] = []
        self.can_quote = False  # whether any has a `#` or a `##`, and so sees an argument's text
        self._history: dict[str, tuple[list[int], list[Macro | None]]] = {}
        self._lexer, self._budget = lexer, budget

    def cut(self, text: str) -> list[Lexeme]:
        """The tokens of the rest of a directive."""
        signs = {"#": _QUOTE, "##": _PASTE}
        stream = self._lexer.scan(Source(_HASHES.sub(lambda m: signs.get(m[1], m[0]), text)))
        return list(zip(stream.kinds[:-1], stream.texts, strict=False))

    def define(self, text: str, start: int, end: int) -> bool:
        """Take note of what follows a `#define`, and say whether it had a name."""
        if head := _HEAD.match(text):
            name, listed, body = head.groups()
            names = None if listed is None else re.findall(r"\w+|\.\.\.", listed)
            macro = Macro(name, names, self.cut(body), body.strip(), start, end)
            self.can_quote |= any(text in (_QUOTE, _PASTE) for _, text in macro.body)
            self.defined.append(macro)
            self.change(name, start, macro)
        return head is not None

    def change(self, name: str, offset: int, macro: Macro | None) -> None:
        """From this offset on, a name is this macro, or none."""
        offsets, macros = self._history.setdefault(name, ([], []))
        index = bisect_right(offsets, offset)
        offsets.insert(index, offset)
        macros.insert(index, macro)

    def rename(self, macro: Macro, name: str) -> None:
        """Read a `#define` as that of another name."""
        offsets, macros = self._history[macro.name]
        index = macros.index(macro)
        del offsets[index], macros[index]
        macro.name = name
        self.change(name, macro.start, macro)

    def at(self, name: str, offset: int) -> Macro | None:
        """The macro that a name is at some place."""
        offsets, macros = self._history.get(name, ((), ()))
        index = bisect_left(offsets, offset)
        return macros[index - 1] if index else None

    def defined_at(self, offset: int) -> Macro | None:
        """The macro whose `#define` starts at an offset."""
        index = bisect_left(self.defined, offset, key=lambda macro: macro.start)
        return next((one for one in self.defined[index : index + 1] if one.start == offset), None)

    def is_ever_defined(self, name: str) -> bool:
        """Whether a name is a macro anywhere in the file."""
        return name in self._history

    def words(self) -> Iterable[str]:
        """The names that the macros mention."""
        for macro in self.defined:
            names = (text for kind, text in macro.body if kind == sym.IDENTIFIER)
            yield from (name for name in names if name not in (macro.parameters or ()))

    def expand(self, tokens: list[Token]) -> list[Token]:
        """The tokens with each use of a macro replaced by its text. Raises ExpansionError."""
        if not any(token.text in self._history for token in tokens):
            return tokens
        pending = [_Pending(token, frozenset()) for token in tokens]
        return [token for token, _ in self._expanded(pending, 0)]

    def _spend(self, amount: int, use: Token) -> None:
        if not self._budget.spend(amount):
            raise ExpansionError(use.start)

    def _expanded(self, tokens: list[_Pending], depth: int) -> list[_Pending]:
        done, pending = [], tokens[::-1]
        while pending:
            name = pending.pop()
            token, sources = name
            macro = self.at(token.text, token.start) if token.text in self._history else None
            is_active = macro and macro.name not in sources and len(sources) + depth < _MAX_DEPTH
            use = self._take_use(macro, name, pending) if macro and is_active else None
            if macro is None or use is None:
                done.append(name)
                continue
            last, arguments = use
            replacement = self._replace(macro, token, arguments, sources & last.sources, depth)
            for new, its_sources in reversed(replacement):
                placed = expanded((new.kind, new.text), token.start, last.token.end)
                placed.defined_at = new.defined_at
                pending.append(_Pending(placed, its_sources))
        return done

    def _take_use(
        self, macro: Macro, name: _Pending, pending: list[_Pending]
    ) -> tuple[_Pending, list[list[_Pending]]] | None:
        """Take a macro's arguments, and give its last token too. None if they are not all there."""
        if macro.parameters is None:
            return name, []
        arguments: list[list[_Pending]] = [[]]
        depth = 0
        for index in range(len(pending) - 1, -1, -1):
            kind = pending[index].token.kind
            self._spend(1, name.token)
            depth += sym.nesting(kind)
            if depth <= 0:
                if kind != sym.RPAREN or depth < 0:
                    return None
                last, pending[index:] = pending[index], []
                return last, arguments
            if depth == 1 and kind == sym.COMMA and len(arguments) < len(macro.parameters):
                arguments.append([])
            elif index < len(pending) - 1:
                arguments[-1].append(pending[index])
        return None

    def _replace(
        self,
        macro: Macro,
        use: Token,
        arguments: list[list[_Pending]],
        sources: frozenset[str],
        depth: int,
    ) -> list[_Pending]:
        """A macro's body, with the arguments in the place of the parameters."""
        names = ["__VA_ARGS__" if name == "..." else name for name in macro.parameters or ()]
        given = dict(zip(names, chain(arguments, repeat([])), strict=False))
        texts = [text for _, text in macro.body]

        def own(lexeme: Lexeme) -> _Pending:
            token = Token(*lexeme, use.start, use.end, defined_at=macro.start)
            return _Pending(token, sources | {macro.name})

        made: list[_Pending] = []
        sign, can_join = "", False
        for index, (kind, text) in enumerate(macro.body):
            if text in (_QUOTE, _PASTE):
                sign = text
                continue
            if sign == _QUOTE:
                new = [own((sym.STRING, '""'))]
            elif text not in given:
                new = [own((kind, text))]
            elif sign or texts[index + 1 : index + 2] == [_PASTE]:
                new = list(given[text])
            else:
                new = self._expanded(given[text], depth + 1)
            if sign == _PASTE and can_join and new:
                joined = made.pop().token.text + new[0].token.text
                self._spend(len(joined), use)
                new[:1] = map(own, self.cut(joined))
            self._spend(len(new) + 1, use)
            made += new
            sign, can_join = "", bool(new) or (sign == _PASTE and can_join)
        return made


def expanded(lexeme: Lexeme, start: int, end: int) -> Token:
    """A token of a macro, at the place of the macro's use. Its own faults are the macro's."""
    kind, text = lexeme
    if kind != sym.INVALID:
        return Token(kind, text, start, end, is_expanded=True)
    starts = {'"': sym.STRING, "'": sym.CHAR, **dict.fromkeys("0123456789.", sym.INTEGER)}
    kind = starts.get(text[0], sym.IDENTIFIER)
    return Token(kind, text, start, end, is_faulty=True, is_expanded=True)
