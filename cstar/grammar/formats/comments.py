"""Removing a grammar file's comments, whose marks may also be terminals or the empty word."""

import re

from cstar.grammar.formats.grammar_file import GUESS, GrammarFile, OtherReading, Token
from cstar.grammar.formats.notations import NOTATIONS, QUOTED, Notation
from cstar.grammar.symbols import ARROWS, QUOTES
from cstar.language import tr

# Quoted terminals are matched too, so that no mark is found inside one.
_MARK = re.compile(rf"""(?<![\w'’′>])(?:{QUOTED})|(?<![^\s?*+()|])#(?!include\b)|//|/\*|\(\*""")
_LINE_END = re.compile(r"[\r\n]")
_HEAD = re.compile(r"(?:^|[\r\n])[ \t]*(?:\(\d+\)\s*)?([^\s|#/]+?)[ \t]*(?:->|→|::=|:|=)")
_CLOSER_OF = {"/*": "*/", "(*": "*)"}
_BEFORE_ALTERNATIVE = (*ARROWS, "|")


def remove(file: GrammarFile, notation: Notation | None, default: str) -> None:
    """Blank the comments. With no notation given, `default` is the one that makes no guess."""
    text, judge = file.text, _CommentJudge(file, notation, default)
    comments, at = [], 0
    unclosed = set()  # marks whose closer need not be searched for again
    while found := _MARK.search(text, at):
        mark, at = Token(found[0], found.start()), found.end()
        if mark.text.startswith(QUOTES) or mark.text in unclosed:
            continue
        end = _end_of_comment(text, mark)
        if end is None:
            unclosed.add(mark.text)
        elif judge.is_comment(mark, end):
            comments.append((mark.start, end))
            at = end
    file.blank(comments)


def _end_of_comment(text: str, mark: Token) -> int | None:
    """Where the comment would end that a mark starts. None if it is never closed."""
    if closer := _CLOSER_OF.get(mark.text):
        at = text.find(closer, mark.end)
        return at + len(closer) if at >= 0 else None
    line_end = _LINE_END.search(text, mark.end)
    return line_end.start() if line_end else len(text)


class _CommentJudge:
    """Says, of each mark of a file in turn, whether it starts a comment."""

    def __init__(self, file: GrammarFile, notation: Notation | None, default: str) -> None:
        self.file, self.notation, self.default = file, notation, default
        self.text = text = file.text
        self.heads = set(_HEAD.findall(text))
        self.words_outside = set(re.sub(r"(?://|/\*)[^|\r\n]*|#.*", " ", text).split())
        self.has_operators = (notation or NOTATIONS[default]).operators == "strict"
        self.has_iso_comments = notation != NOTATIONS["plain"] and looks_like_iso_ebnf(text)
        self.has_c_comments = notation.has_c_comments if notation else has_c_comment_line(text)

    def is_comment(self, mark: Token, end: int) -> bool:
        """Whether the text from a mark up to `end` is a comment."""
        if mark.text == "#":
            return self._is_hash_comment(mark, end)
        if mark.text == "(*":
            return self.has_iso_comments
        is_open_question = self.notation is None and not self.has_c_comments
        if is_open_question and not self._may_be_terminal(mark, end):
            message = tr("`{mark}` is read as starting a comment", mark=mark.text)
            self.file.warn_of_guess(mark, message, OtherReading.A_TERMINAL, self.default)
            self.has_c_comments = True
        return self.has_c_comments

    def _may_be_terminal(self, mark: Token, end: int) -> bool:
        """Whether `//` or `/*` may be a terminal, as in `T -> T // F` and `c -> /* text */`."""
        before, inside = self._word_before(mark), self.text[mark.end : end]
        if inside and not inside[0].isspace():
            return self._touches_before(mark) and before[-1].isalnum()
        words = inside.removesuffix("*/").split("|")[0].split()
        if before in (".", ";") or not words:
            return before in _BEFORE_ALTERNATIVE
        if mark.text == "/*" and words[0] in (*ARROWS, "empty", "vide", "epsilon"):
            return False
        if len(words) <= 3 and words[0] in self.heads:
            return True
        # A comment's words are seldom all symbols that the rules use elsewhere.
        return bool(before) and self.words_outside.issuperset(words)

    def _is_hash_comment(self, mark: Token, end: int) -> bool:
        """Whether `#` starts a comment. As a whole alternative it may be the empty word."""
        if self._touches_before(mark) and not self.has_operators:
            return False  # it is inside a symbol
        before, words = self._word_before(mark), self.text[mark.end : end].split()
        starts_alternative = before in _BEFORE_ALTERNATIVE
        if starts_alternative and (not words or words[0] in ("|", ".", ";")):
            return self.notation is not None and not self.notation.has_other_empties
        hides_bar = bool(before) and words[:1] == ["|"]
        hides_symbols = starts_alternative and len(words) <= 2 and words[0] in self.heads
        if self.notation is None and (hides_bar or hides_symbols):
            message = tr("`#` starts a comment, so the rest of the line is not read")
            advice = tr(
                "a terminal is written `'#'`; `%notation plain` says that comments are meant"
            )
            self.file.warn(mark, GUESS, message, advice)
        return True

    def _touches_before(self, mark: Token) -> bool:
        return mark.start > 0 and not self.text[mark.start - 1].isspace()

    def _word_before(self, mark: Token) -> str:
        """What comes just before a mark on its line: an arrow, a bar, a symbol or nothing."""
        line = re.split(r"[\r\n]", self.text[max(mark.start - 80, 0) : mark.start])[-1]
        words = line.split()
        return words[-1] if words else ""


def has_c_comment_line(text: str) -> bool:
    """Guess that a file has C's comments because a line starts with one, as in `// sums`."""
    return re.search(r"(?:^|[\r\n])[ \t]*/[/*]", text) is not None


def looks_like_iso_ebnf(text: str) -> bool:
    """Guess that `(* *)` is a comment because the file has no arrow, as in `s = a ; (* b *)`."""
    has_iso_line = re.search(r"(?:^|[\r\n])[ \t]*(?:\(\*|\w+[ \t]*=[ \t])", text) is not None
    return has_iso_line and not any(arrow in text for arrow in ARROWS)
