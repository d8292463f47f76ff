"""C's tokens: the kinds that it has beyond the dialects', and a token as recovery keeps it."""

from collections.abc import Sequence
from dataclasses import dataclass

from cstar.source import Source
from cstar.syntax import tokens as t
from cstar.syntax.tokens import Tokens

# The terminals of c.ebnf that stand for several tokens. Any other is named as it is spelt.
TYPE_WORD, QUALIFIER, RECORD, JUMP = "TYPE_WORD", "QUALIFIER", "RECORD", "JUMP"
MEMBER, STEP, NOT, OPERATOR, COMPOUND = "MEMBER", "STEP", "NOT", "OPERATOR", "COMPOUND"
TYPE_NAME, LABEL, MACRO, NESTED = "TYPE_NAME", "LABEL", "MACRO", "NESTED"
ELIF = "ELIF"  # which no rule holds

_CLASSES = {
    TYPE_WORD: "int char short long signed unsigned float double _Bool _Complex __int128",
    QUALIFIER: "const static volatile register auto inline restrict typedef _Atomic _Noreturn "
    "_Thread_local __inline __inline__ __restrict __restrict__ __extension__",
    RECORD: "struct union",
    JUMP: "break continue",
    MEMBER: ". ->",
    STEP: "++ --",
    NOT: "! ~",
    OPERATOR: "&& || | ^ << >>",
    COMPOUND: "+= -= *= /= %= &= |= ^= <<= >>=",
    t.SIZEOF: "_Alignof",
}
_OWN = "[ ] ? : & for do switch case default goto enum".split()

KINDS = {
    **{text: kind for kind, text in t.SPELLING.items()},
    **{text: text for text in _OWN},
    **{text: kind for kind, texts in _CLASSES.items() for text in texts.split()},
}
SPELLING = {**t.SPELLING, **{text: text for text in _OWN}, NESTED: "{"}

TYPES = (t.UINT64, t.VOID, TYPE_WORD, TYPE_NAME)
DECLARATION_STARTS = (*TYPES, t.EXTERN, QUALIFIER, RECORD, "enum")
STATEMENT_ENDS = (t.SEMICOLON, t.LBRACE, t.RBRACE, NESTED, t.EOF)


@dataclass(slots=True, eq=False)
class Row:
    """A token. One that a repair makes up has no width, and no text unless it has a spelling."""

    kind: str
    text: str
    start: int
    end: int
    is_faulty: bool = False  # it has had a lexical error
    is_unsure: bool = False  # a syntax error here would only echo a lexical one
    is_expanded: bool = False  # it comes from a macro, and has the span of the macro's use
    is_made: bool = False


def as_tokens(source: Source, rows: Sequence[Row]) -> Tokens:
    """The rows as parallel lists."""
    kinds, texts = [row.kind for row in rows], [row.text for row in rows]
    tokens = Tokens(source, kinds, texts, [row.end for row in rows])
    tokens.starts = [row.start for row in rows]
    return tokens


def made_text(kind: str) -> str:
    """The text of a token that a repair makes up: that of any member of its class."""
    return SPELLING.get(kind) or _CLASSES.get(kind, "").partition(" ")[0]
