"""How the file is laid out: its margins, its line ends, its comments, and where to add to it."""

import re
from collections import Counter
from functools import cached_property

from cstar.c.file import CFile
from cstar.c.rewriting.code import Line, Printer
from cstar.c.syntax import sym, tree
from cstar.diagnostics.record import Edit, SharedEdit, Span
from cstar.source import LINE_END

COMMENT = re.compile(r"//[^\r\n]*|/\*.*?\*/", re.DOTALL)
_MARGIN = re.compile(r"[ \t]*")
_REST_OF_LINE = re.compile(
    r"(?:[ \t]*/\*(?>.*?\*/))*+[ \t]*+(?://[^\r\n]*)?(?=[\r\n]|\Z)", re.DOTALL
)
_EXPONENT = re.compile(r"\b0[xX]\w*[eE]$")  # to which C would join a sign
_SAMPLE = 200


class SourceStyle:
    """Questions about the text around the tokens."""

    def __init__(self, file: CFile) -> None:
        self.file = file
        self.tokens = file.tokens
        self.source = file.source
        self.text = file.source.text
        found = LINE_END.search(self.text)
        self.line_end = found[0] if found else "\n"

    def line_start(self, offset: int) -> int:
        """Where the line that holds an offset starts."""
        return self.source.line_starts[self.source.position(offset)[0] - 1]

    def margin(self, token: int) -> str:
        """The blanks that start a token's line."""
        found = _MARGIN.match(self.text, self.line_start(self.tokens[token].start))
        return found[0] if found else ""

    def starts_line(self, offset: int) -> bool:
        """Whether only blanks stand before an offset on its line."""
        found = _MARGIN.match(self.text, self.line_start(offset))
        return found is not None and found.end() >= offset

    def same_line(self, one: int, other: int) -> bool:
        """Whether two tokens start on one line."""
        return self.line_start(self.tokens[one].start) == self.line_start(self.tokens[other].start)

    def end_of_line(self, offset: int) -> int | None:
        """Where the line ends, if only comments stand on the rest of it."""
        found = _REST_OF_LINE.match(self.text, offset)
        return found.end() if found else None

    def relative(self, start: int, end: int, margin: str) -> str:
        """A piece of the text, with LF line ends and with a margin taken off its further lines."""
        return LINE_END.sub("\n", self.text[start:end]).replace("\n" + margin, "\n")

    def absolute(self, text: str, margin: str) -> str:
        """The reverse."""
        return re.sub(r"\n(?!\n)", "\n" + margin, text).replace("\n", self.line_end)

    def between(self, start: int, end: int) -> list[Line]:
        """The comments and the empty lines in a gap between two tokens."""
        found, done = [], start
        for comment in [*COMMENT.finditer(self.text, start, end), None]:
            breaks = len(LINE_END.findall(self.text, done, comment.start() if comment else end))
            found += [Line("", "comment")] * (breaks > 1)
            if comment:
                margin = _MARGIN.match(self.text, self.line_start(comment.start()))
                text = self.relative(*comment.span(), margin[0] if margin else "")
                found.append(Line(text, "comment" if breaks else "trailing"))
                done = comment.end()
        return found

    def after(self, token: int) -> list[Line]:
        """What lies between a token and the next."""
        return self.between(self.tokens[token].end, self.tokens[token + 1].start)

    def comments(self, first: int, last: int) -> list[Line]:
        """Those between the tokens of a place."""
        if "/" not in self.text[self.tokens[first].end : self.tokens[last].start]:
            return []
        found = (line for token in range(first, last) for line in self.after(token) if line.text)
        return [line._replace(kind="comment") for line in found]

    @cached_property
    def _habits(self) -> tuple[str, bool]:
        steps: Counter[str] = Counter()
        own_lines: Counter[bool] = Counter()
        openers = [i for i, token in enumerate(self.tokens) if token.kind == sym.LBRACE][:_SAMPLE]
        for opener in openers:
            outer, inner = self.margin(opener), self.margin(opener + 1)
            if inner.startswith(outer) and inner != outer:
                steps[inner[len(outer) :]] += 1
            # Many put a function's brace on its own line, and no other.
            own_lines[self.starts_line(self.tokens[opener].start)] += 1000 if outer else 0
        return next(iter(dict(steps.most_common())), "  "), own_lines[True] > own_lines[False]

    def printer(self) -> Printer:
        """One that indents and places braces as the file does."""
        return Printer(*self._habits)

    @cached_property
    def _star_hugs_name(self) -> bool:
        return len(re.findall(r"(?:_t|int|char) \*\w", self.text)) > len(
            re.findall(r"\w\* \w", self.text)
        )

    def pointer(self, name: str) -> str:
        """What follows a type to declare a pointer, with the star where the file puts it."""
        return f" *{name}" if self._star_hugs_name else f"* {name}"

    def edit(self, start: int, end: int, text: str) -> Edit:
        """Replace some text, keeping the new one from joining its neighbours."""
        before, after = self.text[max(start - 1, 0) : start], self.text[end : end + 1]
        text = joined(before, text, after)[len(before) : -len(after) or None]
        return Edit(Span.of(self.source, start, end), text)

    def removal(self, start: int, end: int) -> Edit:
        """Remove some text: its whole line if it has it to itself, else the blanks on one side."""
        blanks = _MARGIN.match(self.text, end)
        stop = blanks.end() if blanks else end
        line_end = LINE_END.match(self.text, stop)
        if self.starts_line(start):
            return (
                self.edit(self.line_start(start), line_end.end(), "")
                if line_end
                else self.edit(start, stop, "")
            )
        if self.text[start - 1] not in " \t":
            return self.edit(start, end, "")
        if stop > end and not line_end:
            return self.edit(start, stop, "")
        while self.text[start - 1] in " \t":
            start -= 1
        return self.edit(start, end, "")

    def addition(self, token: int, text: str, margin: str) -> SharedEdit:
        """Add a line under that of a token or, if more code follows there, add to that line."""
        end = self.end_of_line(self.tokens[token].end)
        if end is None and "//" not in text:
            at, text = self.tokens[token].end, f" {text}"
        else:
            at, text = (
                end or self.tokens[token].end,
                self.absolute(f"\n{text}" + "\n" * (not end), margin),
            )
        return SharedEdit(Span.of(self.source, at, at), text)

    def above(self, token: int, text: str) -> SharedEdit:
        """Add a line above that of a token, and above the comments that lead up to it."""
        at = self.tokens[token].start
        before = self.tokens[token - 1].end if token else 0
        for comment in reversed([*COMMENT.finditer(self.text, before, at)]):
            gap = self.text[comment.end() : at]
            if (
                not gap.isspace()
                or len(LINE_END.findall(gap)) > 1
                or not self.starts_line(comment.start())
            ):
                break
            at = comment.start()
        return SharedEdit(Span.of(self.source, at, at), text + self.line_end)

    def top(self) -> int:
        """Where the file starts, or its code if a heading and an empty line come first."""
        start = self.file.parsed.directives.stream.starts[0]
        is_apart = self.between(0, start)[-1:] == [Line("", "comment")] and self.starts_line(start)
        return self.line_start(start if is_apart else 0)

    def inner_margin(self, block: tree.Block) -> str:
        """That of the statements of a block."""
        if block.items and self.starts_line(self.tokens[block.first + 1].start):
            return self.margin(block.first + 1)
        return self.margin(block.first) + self.printer().indent


def joined(*pieces: str) -> str:
    """The pieces end to end, with a space where two would make one token or open a comment."""
    done: list[str] = []
    for piece in filter(None, pieces):
        seam = done[-1][-1] + piece[0] if done else ""
        is_word = bool(seam) and seam.replace("_", "a").isalnum()
        is_word = is_word or (seam[1:] in ("+", "-") and bool(_EXPONENT.search(done[-1][-30:])))
        done += [" ", piece] if is_word or seam in ("/*", "//", "--", "++", "&&") else [piece]
    return "".join(done)
