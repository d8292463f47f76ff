"""How the file is laid out, and the edits that keep to that: margins, line ends and comments."""

import re
from collections import Counter
from functools import cached_property

from cstar.c.file import CFile
from cstar.c.syntax import sym, tree
from cstar.c.syntax.comments import comment_spans
from cstar.c.syntax.tree import Comment
from cstar.diagnostics.record import Edit, SharedEdit, Span
from cstar.source import LINE_END
from cstar.syntax.comments import BLOCK_COMMENT, LINE_COMMENT

_MARGIN = re.compile(r"[ \t]*")
_REST_OF_LINE = re.compile(rf"(?:[ \t]*{BLOCK_COMMENT})*+[ \t]*+(?:{LINE_COMMENT})?(?=[\r\n]|\Z)")
_LABEL = re.compile(rf"[ \t]*{BLOCK_COMMENT}")  # as in `12 /* MONTHS */`
_EXPONENT = re.compile(r"\b0[xX]\w*[eE]$")  # to which C would join a sign
_BRACES_SAMPLED = 200


class SourceStyle:
    """Tokens are known by their index. New text has LF line ends, and no margin of its own."""

    def __init__(self, file: CFile) -> None:
        self._file = file
        self._tokens = file.tokens
        self.text = file.source.text
        found = LINE_END.search(self.text)
        self.line_end = found[0] if found else "\n"

    # The file's habits

    @cached_property
    def _opening_braces(self) -> list[int]:
        found = [index for index, token in enumerate(self._tokens) if token.kind == sym.LBRACE]
        return found[:_BRACES_SAMPLED]

    @cached_property
    def indent(self) -> str:
        """The commonest step from a block's margin to that of its statements."""
        steps: Counter[str] = Counter()
        for brace in self._opening_braces:
            outer, inner = self.margin(brace), self.margin(brace + 1)
            if inner.startswith(outer) and inner != outer:
                steps[inner.removeprefix(outer)] += 1
        return steps.most_common(1)[0][0] if steps else "  "

    @cached_property
    def brace_has_own_line(self) -> bool:
        """Whether most `{` start a line. A function's does not count: many set it apart."""
        inner = [brace for brace in self._opening_braces if self.margin(brace)]
        alone = [brace for brace in inner if self.starts_line(self._tokens[brace].start)]
        return 2 * len(alone) > len(inner)

    @cached_property
    def _star_touches_name(self) -> bool:
        before_name = re.findall(r"(?:_t|int|char) \*\w", self.text)
        return len(before_name) > len(re.findall(r"\w\* \w", self.text))

    def pointer(self, name: str) -> str:
        """What follows a type to declare a pointer, with the star where the file puts it."""
        return f" *{name}" if self._star_touches_name else f"* {name}"

    # Lines

    def line_start(self, offset: int) -> int:
        """Where the line that holds an offset starts."""
        source = self._file.source
        return source.line_starts[source.position(offset)[0] - 1]

    def _blanks_at(self, offset: int) -> str:
        found = _MARGIN.match(self.text, offset)
        return found[0] if found else ""

    def margin(self, index: int) -> str:
        """The blanks that start a token's line."""
        return self._blanks_at(self.line_start(self._tokens[index].start))

    def inner_margin(self, block: tree.Node) -> str:
        """The margin of the statements of a block."""
        if block.first + 1 < block.last and self.starts_line(self._tokens[block.first + 1].start):
            return self.margin(block.first + 1)
        return self.margin(block.first) + self.indent

    def starts_line(self, offset: int) -> bool:
        """Whether only blanks stand before an offset on its line."""
        start = self.line_start(offset)
        return start + len(self._blanks_at(start)) >= offset

    def is_in_a_block_of_one_line(self, node: tree.Node) -> bool:
        """Whether the innermost braces around a node share a line."""
        first, last = (self._tokens[brace].start for brace in self._braces_around[node.first])
        return self.line_start(first) == self.line_start(last)

    @cached_property
    def _braces_around(self) -> list[list[int]]:
        """For each token, the innermost `{` and `}` that it stands between."""
        found, pairs = [], [[0, 0]]
        for index, token in enumerate(self._tokens):
            found.append(pairs[-1])
            if token.kind in (sym.LBRACE, sym.NESTED):
                pairs.append([index, index])
            elif token.kind == sym.RBRACE and len(pairs) > 1:
                pairs.pop()[1] = index
        return found

    def end_of_line(self, offset: int) -> int | None:
        """Where the line ends, if only comments stand on the rest of it."""
        found = _REST_OF_LINE.match(self.text, offset)
        return found.end() if found else None

    # Text and comments

    def extent(self, node: tree.Node) -> tuple[int, int]:
        """A node's offsets. A comment just after a number or a `)` goes with its expression."""
        start, end = self._file.offsets(node)
        can_have_label = self._tokens[node.last].kind in (sym.INTEGER, sym.CHAR, sym.RPAREN)
        label = _LABEL.match(self.text, end)
        is_on_one_line = label is not None and len(label[0].splitlines()) == 1
        if label and is_on_one_line and can_have_label and isinstance(node, tree.Expression):
            return start, label.end()
        return start, end

    def text_of(self, node: tree.Node) -> str:
        """A written node as new text."""
        return self._without_margin(*self.extent(node))

    def _without_margin(self, start: int, end: int) -> str:
        text = LINE_END.sub("\n", self.text[start:end])
        if "\n" not in text:
            return text
        return text.replace("\n" + self._blanks_at(self.line_start(start)), "\n")

    def with_margin(self, text: str, margin: str) -> str:
        """New text as the file is to hold it, with a margin on each line but the first."""
        return re.sub(r"\n(?!\n)", "\n" + margin, text).replace("\n", self.line_end)

    def between(self, start: int, end: int) -> list[Comment]:
        """The comments and the empty lines between two offsets that have no token between."""
        found, done = [], start
        for first, stop in [*comment_spans(self.text, start, end), (end, end)]:
            line_ends = len(LINE_END.findall(self.text, done, first))
            if line_ends > 1:
                found.append(Comment("", done))
            if first < stop:
                text = self._without_margin(first, stop)
                found.append(Comment(text, first, is_trailing=line_ends == 0))
            done = stop
        return found

    def after(self, index: int) -> list[Comment]:
        """The comments and the empty lines between a token and the next."""
        return self.between(self._tokens[index].end, self._tokens[index + 1].start)

    def comments(self, first: int, last: int) -> list[Comment]:
        """The comments from one token to another, each on a line of its own."""
        if "/" not in self.text[self._tokens[first].end : self._tokens[last].start]:
            return []
        found = [comment for index in range(first, last) for comment in self.after(index)]
        return [comment.copy(is_trailing=False) for comment in found if comment.text]

    def printed_comments(self, root: tree.Node) -> list[int]:
        """The offsets of the comments that the written nodes of a tree hold, in order."""
        if not root.is_written:
            return sorted([at for child in root.children() for at in self.printed_comments(child)])
        return [start for start, _ in comment_spans(self.text, *self.extent(root))]

    def comments_of(self, items: list[tree.Node]) -> list[tree.Node]:
        """All the comments of some statements, which is what is kept of those that never run."""
        found: list[tree.Node] = []
        for item in items:
            if isinstance(item, Comment):
                found.append(item)
            elif not item.is_written:
                found += self.comments_of(item.children())
            elif not isinstance(item, tree.Expression):  # or else it has a spare
                found += self.comments(item.first, item.last)
        return found

    # Edits

    def span(self, start: int, end: int) -> Span:
        """The span between two offsets."""
        return Span.of(self._file.source, start, end)

    def edit(self, start: int, end: int, text: str) -> Edit:
        """Replace some text, keeping the new one from joining its neighbours."""
        before, after = self.text[max(start - 1, 0) : start], self.text[end : end + 1]
        whole = joined(before, text, after)
        return Edit(self.span(start, end), whole[len(before) : len(whole) - len(after)])

    def removal(self, start: int, end: int) -> Edit:
        """Remove some text: its whole line if it has it to itself, else the blanks on one side."""
        stop = end + len(self._blanks_at(end))
        line_end = LINE_END.match(self.text, stop)
        if self.starts_line(start) and line_end:
            return self.edit(self.line_start(start), line_end.end(), "")
        if self.starts_line(start):
            return self.edit(start, stop, "")
        if self.text[start - 1] not in " \t":
            return self.edit(start, end, "")
        if stop > end and not line_end:
            return self.edit(start, stop, "")
        while self.text[start - 1] in " \t":
            start -= 1
        return self.edit(start, end, "")

    def line_under(self, index: int, text: str, margin: str) -> Edit:
        """Add a line under that of a token or, if more code follows there, add to that line."""
        end = self._tokens[index].end
        if (end_of_line := self.end_of_line(end)) is not None:
            return Edit(self.span(end_of_line, end_of_line), self.with_margin(f"\n{text}", margin))
        text = self.with_margin(f"\n{text}\n", margin) if "//" in text else f" {text}"
        return Edit(self.span(end, end), text)

    def line_above(self, index: int, text: str) -> SharedEdit:
        """Add a line above that of a token, and above the comments that lead up to it."""
        at = self._tokens[index].start
        written = self._file.parsed.directives.stream  # which has the directives too
        before = written.ends[written.index_at(at) - 1] if written.index_at(at) else 0
        for start, end in reversed([*comment_spans(self.text, before, at)]):
            gap = self.text[end:at]
            is_attached = gap.isspace() and len(LINE_END.findall(gap)) <= 1
            if not (is_attached and self.starts_line(start)):
                break
            at = start
        return SharedEdit(self.span(at, at), self.with_margin(text + "\n", ""))

    def line_at_the_top(self, line: str) -> SharedEdit:
        """Add a line after the first run of `#include`s or, if there is none, before all code."""
        directives = self._file.parsed.directives
        stream, first = directives.stream, 0
        while stream.kinds[first : first + 2] == [sym.INCLUDE, sym.STRING]:
            first += 2
        after = self.end_of_line(stream.ends[first - 1]) if first else None
        for macro in directives.macros.defined[:1]:
            if macro.start == stream.starts[0] and macro.name.startswith("_"):
                after = macro.end  # a macro such as `_GNU_SOURCE` must stay before every header
        if after is not None:
            return SharedEdit(self.span(after, after), self.line_end + line)
        start = stream.starts[0]
        has_heading = [comment.text for comment in self.between(0, start)[-1:]] == [""]
        at = self.line_start(start if has_heading and self.starts_line(start) else 0)
        return SharedEdit(self.span(at, at), line + self.line_end)


def joined(*pieces: str) -> str:
    """The pieces end to end, with a space where two would make one token or open a comment."""
    text = ""
    for piece in pieces:
        if text and piece and _would_join(text, piece):
            text += " "
        text += piece
    return text


def _would_join(left: str, right: str) -> bool:
    seam = left[-1] + right[0]
    if seam.replace("_", "a").isalnum() or seam in ("/*", "//", "--", "++", "&&"):
        return True
    return right[0] in "+-" and _EXPONENT.search(left[-30:]) is not None
