"""A grammar file while it is being read: its text, its tokens and its warnings."""

from collections.abc import Iterable, Iterator
from enum import Enum
from typing import NamedTuple

from cstar.diagnostics.record import CStarError, Diagnostic, Span
from cstar.language import tr, tr_later
from cstar.source import Source

GUESS = "notation-guess"


class Token(NamedTuple):
    """Some text of the file: a symbol, a metasymbol, or a line that is still to be cut."""

    text: str
    start: int
    is_meta: bool = False  # it belongs to the notation, as `|` does, and not to the grammar

    @property
    def end(self) -> int:
        """The offset just after the token."""
        return self.start + len(self.text)

    @property
    def metasymbol(self) -> str | None:
        """The text of a metasymbol. None for any other token, such as a terminal `*`."""
        return self.text if self.is_meta else None


class RawRule(NamedTuple):
    """A rule or a preference, with its right side not yet cut into symbols."""

    head: Token
    arrow: str
    lines: list[Token]  # the right side, line by line; a metasymbol `|` may part two lines


class TokenizedRule(NamedTuple):
    """A rule or a preference, with its right side cut into symbols and metasymbols."""

    head: Token
    right: list[Token]


def alternatives(right: Iterable[Token]) -> Iterator[list[Token]]:
    """The stretches between the bars of a right side."""
    body: list[Token] = []
    for token in right:
        if token.metasymbol == "|":
            yield body
            body = []
        else:
            body.append(token)
    yield body


class OtherReading(Enum):
    """What a sign may be, if the reader has guessed wrong. Each value is the advice to give."""

    A_TERMINAL = tr_later("if it is a terminal, use `{option}`, or add the line `{line}`")
    TERMINALS = tr_later("if they are terminals, use `{option}`, or add the line `{line}`")
    ONE_TERMINAL = tr_later("if it is one terminal, use `{option}`, or add the line `{line}`")
    LETTERS = tr_later("if each letter is a symbol, use `{option}`, or add the line `{line}`")
    A_COMMENT = tr_later("if it starts a comment, use `{option}`, or add the line `{line}`")
    A_TERMINATOR = tr_later("if it only ends the rule, use `{option}`, or add the line `{line}`")
    AN_OPTION = tr_later("if its `?` marks an option, use `{option}`, or add the line `{line}`")
    A_BRACKET = tr_later(
        "if it marks an option or a repetition, use `{option}`, or add the line `{line}`"
    )


class GrammarFile:
    """A file whose `text` starts as the source, and gets blanks over all that is dealt with."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.text = source.code
        self.warnings: list[Diagnostic] = []
        self.start: Token | None = None  # the start symbol, if the file names one
        self.aliases: dict[str, str] = {}  # a tool's other spellings of its tokens
        self.uncut_words: set[str] = set()  # those that look glued, as `Ep` does, and are not cut

    def blank(self, stretches: list[tuple[int, int]]) -> None:
        """Take some text out, keeping the lines and the offsets. The stretches are in order."""
        parts, done = [], 0
        for start, end in stretches:
            gone = self.text[max(start, done) : end]
            parts += [self.text[done:start], "".join(c if c in "\r\n" else " " for c in gone)]
            done = max(end, done)
        self.text = "".join(parts) + self.text[done:]

    def refuse(self, token: Token, message: str, advice: str | None = None) -> CStarError:
        """The error for a malformed file."""
        return CStarError([Diagnostic.at(self._span(token), "invalid-grammar", message, advice)])

    def warn(self, token: Token, code: str, message: str, advice: str | None = None) -> None:
        """Add a warning."""
        warning = Diagnostic.at(self._span(token), code, message, advice, severity="warning")
        self.warnings.append(warning)

    def warn_of_guess(self, token: Token, message: str, other: OtherReading, notation: str) -> None:
        """Say how a token was read, and which notation would read it the other way."""
        advice = tr(other.value, option=f"--notation {notation}", line=f"%notation {notation}")
        self.warn(token, GUESS, message, advice)

    def has_guesses(self) -> bool:
        """Whether anything was read one way that could well be read another."""
        return any(warning.code == GUESS for warning in self.warnings)

    def _span(self, token: Token) -> Span:
        return Span.of(self.source, token.start, token.end)
