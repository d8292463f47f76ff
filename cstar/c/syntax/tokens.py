"""A token of C, which knows where it comes from."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from cstar.c.syntax import sym
from cstar.source import Source
from cstar.syntax.tokens import Tokens

INTEGER_SHAPE = re.compile(
    r"(0[xX][0-9A-Fa-f]+|0[bB][01]+|0[0-7]*|[1-9][0-9]*)([uU]?(?:ll?|LL?)?|(?:ll?|LL?)[uU])"
)
FLOAT_SHAPE = (
    r"(?:(?:\d+\.\d*|\.\d+)(?:[eE][+-]?\d+)?|\d+[eE][+-]?\d+|0[xX][0-9A-Fa-f.]+[pP][+-]?\d+)"
    r"[fFlLiIjJ]{0,2}"
)


@dataclass(slots=True, eq=False)
class Token:
    """A token. One that a repair makes up has no width, and no text unless it has a spelling."""

    kind: str
    text: str
    start: int
    end: int
    is_faulty: bool = False  # it has had a lexical error
    is_unsure: bool = False  # a syntax error here would only echo a lexical one
    is_expanded: bool = False  # it comes from a macro, and has the span of the macro's use
    is_made: bool = False
    follows_extension: bool = False  # one that was taken out just before it may govern it
    defined_at: int = -1  # the offset of the `#define` whose text it is, if any


def as_stream(source: Source, tokens: Sequence[Token]) -> Tokens:
    """The tokens as the parallel lists that a parser reads."""
    kinds, texts = [token.kind for token in tokens], [token.text for token in tokens]
    stream = Tokens(source, kinds, texts, [token.end for token in tokens])
    stream.starts = [token.start for token in tokens]
    return stream


def indentation(stream: Tokens, index: int) -> int | None:
    """The margin before a token that starts its line; None for any other."""
    gap = stream.source.text[stream.ends[index - 1] if index else 0 : stream.starts[index]]
    cut = max(gap.rfind("\n"), gap.rfind("\r"))
    return None if index and cut < 0 else len(gap[cut + 1 :].expandtabs(4))


def made_text(kind: str) -> str:
    """The text of a token that a repair makes up: that of any member of its class."""
    return sym.C_SPELLING.get(kind) or sym.CLASSES.get(kind, "").partition(" ")[0]
