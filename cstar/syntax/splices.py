"""Line splices: C joins a line that ends with a backslash to the next, before it cuts tokens."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator
from itertools import accumulate

from cstar.ast.literals import ESCAPE, SPLICE
from cstar.diagnostics.record import Diagnostic, Span
from cstar.language import tr, tr_later
from cstar.source import Source
from cstar.syntax.comments import COMMENT
from cstar.syntax.tokens import INCLUDE, INVALID, STRING, Tokens

_DESPITE_SPACE = tr_later(
    "this backslash joins the next line to this one, despite the space after it"
)
_IN_ESCAPE = tr_later("this backslash continues the escape on the next line")
_IN_TOKEN = tr_later("this backslash continues the token on the next line")
_IN_LINE_COMMENT = tr_later("this backslash makes the next line part of the comment")
_OPENS_COMMENT = tr_later("this backslash opens a comment on the next line")
_ENDS_COMMENT = tr_later("this backslash ends the comment on the next line")


class _Joined:
    """A text without its splices."""

    def __init__(self, source: Source) -> None:
        self.splices = list(SPLICE.finditer(source.code))
        self.text = SPLICE.sub("", source.code)
        self._removed = [0, *accumulate(len(splice[0]) for splice in self.splices)]
        # Where each splice was, in the joined text.
        self.seams = [
            splice.start() - removed
            for splice, removed in zip(self.splices, self._removed, strict=False)
        ]

    def start(self, offset: int) -> int:
        """Where something that starts at this offset starts in the source."""
        return offset + self._removed[bisect_right(self.seams, offset)]

    def end(self, offset: int) -> int:
        """Where something that ends at this offset ends in the source."""
        return offset + self._removed[bisect_left(self.seams, offset)]


def scan(source: Source, cut: Callable[[Source], Tokens]) -> Tokens:
    """The tokens of the joined text, at their places in the source."""
    joined = _Joined(source)
    found = cut(Source(joined.text))
    starts = [*map(joined.start, found.starts)]
    tokens = Tokens(source, found.kinds, [*found.texts], [*map(joined.end, found.ends)])
    tokens.ends[-1] = starts[-1]
    tokens.starts = starts
    tokens.written = [source.code[start:end] for _, _, start, end in tokens.rows()]
    for index, kind in enumerate(tokens.kinds):
        if kind == STRING and tokens.kinds[index - 1] != INCLUDE:
            tokens.texts[index] = tokens.written[index]  # a String's `text` is as written
    tokens.warnings = [*_warnings(source, joined, found)]
    return tokens


def _warnings(source: Source, joined: _Joined, tokens: Tokens) -> Iterator[Diagnostic]:
    surprises = _surprises(joined, tokens)
    for splice, seam in zip(joined.splices, joined.seams, strict=True):
        message = surprises.get(seam)
        if message is None and splice[0].rstrip("\r\n") != "\\":
            message = _DESPITE_SPACE
        if message is not None:
            span = Span.of(source, splice.start(), splice.start() + 1)
            advice = tr("C reads the two lines as one: if that is not meant, remove the backslash")
            yield Diagnostic.slip(span, "line-splice", tr(message), advice, severity="warning")


def _surprises(joined: _Joined, tokens: Tokens) -> dict[int, str]:
    """What each seam does that a reader would not expect. Between tokens, it does nothing."""
    surprises: dict[int, str] = {}

    def inside(start: int, end: int, message: str) -> None:
        seams = joined.seams[bisect_right(joined.seams, start) : bisect_left(joined.seams, end)]
        surprises.update(dict.fromkeys(seams, message))

    for index in {tokens.index_at(seam) for seam in joined.seams}:
        start, end, kind = tokens.starts[index], tokens.ends[index], tokens.kinds[index]
        if kind == STRING:
            for escape in ESCAPE.finditer(joined.text, start, end):
                inside(*escape.span(), _IN_ESCAPE)
        elif kind != INVALID:
            inside(start, end, _IN_TOKEN)
        end_of_previous = tokens.ends[index - 1] if index else 0
        for comment in re.compile(COMMENT).finditer(joined.text, end_of_previous, start):
            if comment[0].startswith("//"):
                inside(*comment.span(), _IN_LINE_COMMENT)
            else:
                inside(comment.start(), comment.start() + 2, _OPENS_COMMENT)
                inside(comment.end() - 2, comment.end(), _ENDS_COMMENT)
    return surprises
