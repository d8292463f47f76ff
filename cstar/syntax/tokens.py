"""The kinds of token, under the handout's names, and the tokens of one text."""

from bisect import bisect_right
from collections.abc import Iterator
from functools import cached_property
from operator import sub
from typing import NamedTuple

from cstar import operators
from cstar.diagnostics.record import Diagnostic, Edit, Span
from cstar.language import tr_later
from cstar.source import Source

IDENTIFIER = "SYM_IDENTIFIER"
INTEGER = "SYM_INTEGER"
CHAR = "SYM_CHAR"
STRING = "SYM_STRING"
INCLUDE = "SYM_INCLUDE"
EOF = "SYM_EOF"

UINT64 = "SYM_UINT64"
VOID = "SYM_VOID"
EXTERN = "SYM_EXTERN"
IF = "SYM_IF"
ELSE = "SYM_ELSE"
WHILE = "SYM_WHILE"
RETURN = "SYM_RETURN"
SIZEOF = "SYM_SIZEOF"

LPAREN = "SYM_LPARENTHESIS"
RPAREN = "SYM_RPARENTHESIS"
LBRACE = "SYM_LBRACE"
RBRACE = "SYM_RBRACE"
COMMA = "SYM_COMMA"
SEMICOLON = "SYM_SEMICOLON"
ASSIGN = "SYM_ASSIGN"
PLUS = "SYM_PLUS"
MINUS = "SYM_MINUS"
STAR = "SYM_ASTERISK"
DIV = "SYM_DIV"
MOD = "SYM_MOD"
EQUALITY = "SYM_EQUALITY"
NOTEQ = "SYM_NOTEQ"
LT = "SYM_LT"
LEQ = "SYM_LEQ"
GT = "SYM_GT"
GEQ = "SYM_GEQ"
ELLIPSIS = "SYM_ELLIPSIS"

# No rule holds these two: a keyword or operator of C that the dialect lacks, and a lexical error.
RESERVED = "SYM_RESERVED"
INVALID = "SYM_INVALID"

# The tokens that have one spelling. A dialect's lexer gives only those of its own table.
_IN_BOTH_DIALECTS = {
    SEMICOLON: ";",
    COMMA: ",",
    LPAREN: "(",
    RPAREN: ")",
    LBRACE: "{",
    RBRACE: "}",
    ASSIGN: "=",
    PLUS: "+",
    MINUS: "-",
    STAR: "*",
    DIV: "/",
    MOD: "%",
    EQUALITY: "==",
    NOTEQ: "!=",
    LT: "<",
    LEQ: "<=",
    GT: ">",
    GEQ: ">=",
    UINT64: "uint64_t",
    VOID: "void",
    IF: "if",
    ELSE: "else",
    WHILE: "while",
    RETURN: "return",
}
TP_SPELLING = {
    **_IN_BOTH_DIALECTS,
    EXTERN: "extern",
    INCLUDE: "#include",
}
SELFIE_SPELLING = {
    **_IN_BOTH_DIALECTS,
    ELLIPSIS: "...",
    SIZEOF: "sizeof",
}
SPELLING = TP_SPELLING | SELFIE_SPELLING
KIND_OF = {text: kind for kind, text in SPELLING.items()}

# The tokens that have many spellings, as a message names them.
DESCRIPTIONS = {
    IDENTIFIER: tr_later("a name"),
    INTEGER: tr_later("a number"),
    CHAR: tr_later("a character"),
    STRING: tr_later("a string"),
}


def operators_like(op: str) -> frozenset[str]:
    """The kinds of the binary operators that have the same priority as this one."""
    priorities = operators.PRIORITIES
    same = [one for one in operators.BINARY_OPERATORS if priorities[one] == priorities[op]]
    return frozenset(KIND_OF[one] for one in same)


ADDITIVE = operators_like("+")
MULTIPLICATIVE = operators_like("*")
COMPARISONS = frozenset(KIND_OF[op] for op in operators.COMPARISONS)


class Token(NamedTuple):
    """A token: its kind, such as `SYM_IF`, its text, and its place as a node has it."""

    kind: str
    text: str
    line: int
    column: int
    start: int
    end: int


class Tokens:
    """The tokens of a source, down to EOF, as parallel lists: a token is known by its index."""

    def __init__(self, source: Source, kinds: list[str], texts: list[str], ends: list[int]) -> None:
        self.source = source
        self.kinds = kinds
        self.texts = texts
        self.ends = ends
        self.written = texts  # they differ only where a line splice cuts a token
        self.warnings: list[Diagnostic] = []

    @cached_property
    def starts(self) -> list[int]:
        """Where each token starts. The parser does without this list."""
        return list(map(sub, self.ends, map(len, self.texts)))

    def start_of(self, index: int) -> int:
        """Where one token starts, without the cost of `starts`."""
        return self.ends[index] - len(self.written[index])

    def index_at(self, offset: int) -> int:
        """The token that holds an offset, or else the first after it."""
        return bisect_right(self.ends, offset, hi=len(self.ends) - 1)

    def rows(self) -> Iterator[tuple[str, str, int, int]]:
        """The kind, text, start and end of each token."""
        return zip(self.kinds, self.texts, self.starts, self.ends, strict=True)

    def __iter__(self) -> Iterator[Token]:
        for kind, text, start, end in self.rows():
            yield Token(kind, text, *self.source.position(start), start, end)

    def __len__(self) -> int:
        return len(self.kinds)

    def span(self, first: int, stop: int | None = None) -> Span:
        """The span of one token, or of those from `first` up to `stop`."""
        last = first if stop is None else stop - 1
        return Span.of(self.source, self.starts[first], self.ends[last])

    def before(self, index: int) -> Span:
        """The empty span just before a token."""
        return Span.of(self.source, self.starts[index], self.starts[index])

    def after(self, index: int) -> Span:
        """The empty span just after a token."""
        return Span.of(self.source, self.ends[index], self.ends[index])

    def wrap(self, first: int, stop: int, opening: str, closing: str) -> tuple[Edit, Edit]:
        """The edits that put two texts around some tokens."""
        return Edit(self.before(first), opening), Edit(self.after(stop - 1), closing)
