"""The ways of writing a grammar, and the file that is being read."""

from typing import Literal, NamedTuple

from cstar.diagnostics.record import CStarError, Diagnostic, Span
from cstar.source import Source


class Notation(NamedTuple):
    """What the signs of a file mean. Arrows, rule numbers and an end marker need no choice."""

    # `E+T` is one symbol; is cut at its signs and non-terminals; is cut into letters too.
    glue: Literal["none", "symbols", "letters"] = "none"
    # `? * + ( )` are terminals; are operators where they look it; are always operators.
    operators: Literal["none", "loose", "strict"] = "none"
    has_brackets: bool = False  # `[ ]` is an option, and `{ }` a repetition
    has_stops: bool = False  # a rule's last `.` or `;` ends it
    has_c_comments: bool = False
    has_other_empties: bool = False  # `λ` and the like
    has_angles: bool = False  # `<a name>` is a symbol wherever it stands


_TOOLS = Notation(operators="strict", has_stops=True, has_c_comments=True)
_FREE = Notation(has_stops=True, has_c_comments=True, has_other_empties=True, has_angles=True)
NOTATIONS = {
    "plain": Notation(),
    "ebnf": Notation(operators="strict"),
    "bnf": _FREE,
    "lecture": _FREE._replace(glue="symbols", operators="loose"),
    "letters": _FREE._replace(glue="letters", operators="loose"),
    "wirth": _FREE._replace(operators="strict", has_brackets=True),
    "yacc": _TOOLS._replace(operators="none"),
    "antlr": _TOOLS,
}


class Piece(NamedTuple):
    """Some text of the file. One that is a `sign` belongs to the notation, not to the grammar."""

    text: str
    start: int
    is_sign: bool = False


class Statement(NamedTuple):
    """A rule or a preference, with its right side not yet cut into symbols."""

    head: Piece
    arrow: str
    lines: list[Piece]  # the text of its right side on each line; a `|` sign may part two


class File:
    """`text` starts as the source, and has blanks in the place of all that has been dealt with."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.text = source.code
        self.warnings: list[Diagnostic] = []
        self.start: Piece | None = None  # the start symbol, if the file names one
        self.aliases: dict[str, str] = {}  # a tool's other spellings of its tokens

    def blank(self, stretches: list[tuple[int, int]]) -> None:
        """Take some text out, keeping the lines and the offsets. The stretches are in order."""
        pieces, done = [], 0
        for start, end in stretches:
            gone = self.text[max(start, done) : end]
            pieces += [self.text[done:start], "".join(c if c in "\r\n" else " " for c in gone)]
            done = max(end, done)
        self.text = "".join(pieces) + self.text[done:]

    def span(self, piece: Piece) -> Span:
        """Where a piece stands."""
        return Span.of(self.source, piece.start, piece.start + len(piece.text))

    def refuse(self, piece: Piece, message: str, advice: str | None = None) -> CStarError:
        """The error for a malformed file."""
        return CStarError([Diagnostic.at(self.span(piece), "invalid-grammar", message, advice)])

    def warn(self, piece: Piece, code: str, message: str, advice: str | None = None) -> None:
        """Add a warning."""
        found = Diagnostic.at(self.span(piece), code, message, advice, severity="warning")
        self.warnings.append(found)

    def guess(self, piece: Piece, reading: str, other: str, otherwise: str) -> None:
        """Say how something was read, and which notation reads it `otherwise`."""
        advice = f"{otherwise}, use `--notation {other}`, or add the line `%notation {other}`"
        self.warn(piece, "notation-guess", reading, advice)
