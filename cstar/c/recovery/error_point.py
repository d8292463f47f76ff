"""The place where parsing stopped, and what can be asked about it."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from cstar.c.recovery.automaton import State, start_of
from cstar.c.syntax import sym
from cstar.diagnostics.display import quote
from cstar.diagnostics.record import Diagnostic, Edit, Fix, Note
from cstar.language import tr
from cstar.syntax.dialects import Dialect
from cstar.syntax.tokens import Tokens

# How far any search along the tokens goes. It makes the work for one error bounded.
REACH = 200

# These stand for what was skipped.
A_CONDITION = (sym.LPAREN, sym.INTEGER, sym.LT, sym.INTEGER, sym.RPAREN)
A_LOOP = (sym.WHILE, *A_CONDITION)

_A_FUNCTION = (sym.VOID, sym.IDENTIFIER, sym.LPAREN, sym.RPAREN, sym.LBRACE)

_OPENERS = {")": "(", "]": "[", "}": "{"}


class Repair(NamedTuple):
    """Read the tokens from `start` up to `stop` as these kinds."""

    start: int
    stop: int
    kinds: Sequence[str] = ()


class Finding(NamedTuple):
    """An explanation of an error, and the repairs that it implies, the best first."""

    error: Diagnostic
    repairs: Sequence[Repair] = ()
    is_guess: bool = True


class ErrorPoint:
    """The token at `index` is the one refused. Nothing before `floor` may be repaired again."""

    def __init__(self, stream: Tokens, dialect: Dialect, start: State) -> None:
        self.stream = stream
        self.kinds = stream.kinds
        self.dialect = dialect
        self.dialect_title = tr(dialect.title)
        self.states = [start] * (len(stream) + 1)  # the state before each token, from the floor on
        self.index = 0
        self.floor = 0
        self.window = 1_500  # tokens on each side of an error whose indentation is looked at

    @property
    def state(self) -> State:
        """The state in which the token was refused."""
        return self.states[self.index]

    def can(self, *kinds: str) -> bool:
        """Whether these tokens could have come instead."""
        return self.state.after(kinds) is not None

    def kind(self, offset: int = 0) -> str:
        """The kind of a token, counted from the refused one."""
        index = self.index + offset
        return self.kinds[index] if 0 <= index < len(self.kinds) else sym.EOF

    def text(self, offset: int = 0) -> str:
        """The text of a token, counted from the refused one."""
        return "" if self.kind(offset) == sym.EOF else self.stream.texts[self.index + offset]

    def excerpt(self, first: int, stop: int) -> str:
        """Some tokens as they are written."""
        return self.stream.source.text[self.stream.starts[first] : self.stream.ends[stop - 1]]

    def last_where(self, *kinds: str, before: int | None = None) -> int | None:
        """The last token, up to the refused one or another, where one of the kinds could stand."""
        last = self.index if before is None else before
        for index in range(last, max(self.floor, last - REACH) - 1, -1):
            if any(self.states[index][kind] for kind in kinds):
                return index
        return None

    def statement_start(self) -> int | None:
        """Where the statement or the declaration that holds the refused token starts."""
        return self.last_where(sym.IF, sym.EOF)

    def in_dialect(self, repair: Repair, stop: int) -> State | None:
        """The dialect's own state, if any, after a repaired statement's tokens up to `stop`."""
        start = self.last_where(sym.IF, sym.EOF, before=repair.start)
        if start is None:
            return None
        texts = self.stream.texts
        tokens = [(self.kinds[index], texts[index]) for index in range(start, repair.start)]
        tokens += [(kind, sym.C_SPELLING.get(kind, "")) for kind in repair.kinds]
        tokens += zip(self.kinds[repair.stop : stop], texts[repair.stop : stop], strict=True)
        kinds = [self._kind_in_dialect(kind, text) for kind, text in tokens]
        lead = () if self.states[start][sym.EOF] else _A_FUNCTION
        return start_of(self.dialect.name).after([*lead, *kinds])

    def _kind_in_dialect(self, kind: str, text: str) -> str:
        if kind in (sym.TYPE_WORD, sym.TYPE_NAME):
            return sym.UINT64
        own = self.dialect.lexer.lexicon.spelt.get(text, kind)
        return own if own in sym.GAINED else kind

    def function_header(self, first: int) -> int | None:
        """If a function's type, name and parameters start at this token, the token after them."""
        index, words = first, (*sym.DECLARATION_STARTS, sym.IDENTIFIER, sym.STAR)
        while index < first + 8 and self.kinds[index] in words:
            index += 1
        close = self.partner(index) if self.kinds[index] == sym.LPAREN else None
        if close is None or index == first or self.kinds[index - 1] != sym.IDENTIFIER:
            return None
        if self.kinds[first] in (sym.IDENTIFIER, sym.STAR):
            return close + 1 if index == first + 1 and self.kinds[index + 1] in sym.TYPES else None
        type_words = self.stream.span(first, index - 1)
        return close + 1 if type_words.line == type_words.end_line else None

    def partner(self, index: int) -> int | None:
        """The bracket that goes with the one at this index."""
        return self._partners.get(index)

    @cached_property
    def _partners(self) -> dict[int, int]:
        partners = {}
        waiting: dict[str, list[int]] = {opener: [] for opener in _OPENERS.values()}
        for index, text in enumerate(self.stream.texts):
            if text in ("{", "}"):
                waiting["("].clear()
                waiting["["].clear()
            if text in waiting:
                waiting[text].append(index)
            elif text in _OPENERS and waiting[_OPENERS[text]]:
                partners[index] = opener = waiting[_OPENERS[text]].pop()
                partners[opener] = index
        return partners

    def end_of_expression(self, index: int, stops: str = ",") -> int:
        """The first token from `index` on, outside brackets, that ends an expression."""
        texts, last = self.stream.texts, min(index + REACH, len(self.kinds) - 1)
        while index < last and texts[index] not in (";", "{", "}", ")", "]", *stops):
            index = (self.partner(index) or index) + 1
        return index

    def end_of_statement(self, index: int) -> int:
        """The token after the `;` that ends a statement, or after the `}` that ends its line."""
        for _ in range(REACH):
            if self.kinds[index] in (sym.SEMICOLON, sym.RBRACE, sym.EOF):
                break
            index = max(self.partner(index) or index, index) + 1
            closed = self.kinds[index - 1] == sym.RBRACE and self.kinds[index] != sym.ELSE
            if closed and self.stream.span(index - 1).line < self.stream.span(index).line:
                break
        return index + 1 if self.kinds[index] == sym.SEMICOLON else index

    def open_parenthesis(self, index: int | None = None) -> int | None:
        """The innermost `(` that is open at a token, by default the refused one."""
        index, depth = self.index if index is None else index, 0
        for before in range(index - 1, max(index - REACH, 0) - 1, -1):
            if self.kinds[before] in (sym.SEMICOLON, sym.LBRACE, sym.RBRACE):
                break
            depth -= sym.nesting(self.kinds[before])
            if depth < 0:
                return before
        return None

    def error(
        self,
        code: str,
        message: str,
        *extras: Note | Fix | str | None,
        at: int | None = None,
        stop: int | None = None,
    ) -> Diagnostic:
        """An error at the refused token, or at those from `at` up to `stop`."""
        return Diagnostic.slip(
            self.stream.span(self.index if at is None else at, stop), code, message, *extras
        )

    def rewrite(self, first: int, stop: int, text: str) -> Fix:
        """The suggestion to write a text in the place of some tokens."""
        if text:
            message = tr("write {code}", code=quote(text))
        else:
            message = tr("remove {code}", code=quote(self.excerpt(first, stop)))
        return Fix(message, (Edit(self.stream.span(first, stop), text),), False)

    def swap(self, *kinds: str, width: int = 1) -> Repair:
        """The repair that reads the refused token, or `width` tokens, as other kinds."""
        return Repair(self.index, min(self.index + width, len(self.kinds) - 1), kinds)
