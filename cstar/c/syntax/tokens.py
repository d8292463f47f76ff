"""A token of C, which knows where it comes from."""

from collections.abc import Sequence
from dataclasses import dataclass

from cstar.c.syntax import sym
from cstar.source import Source
from cstar.syntax.tokens import Tokens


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


def made_text(kind: str) -> str:
    """The text of a token that a repair makes up: that of any member of its class."""
    return sym.C_SPELLING.get(kind) or sym.CLASSES.get(kind, "").partition(" ")[0]
