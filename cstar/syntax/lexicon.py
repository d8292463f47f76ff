"""The lexical rules of each dialect: how text is cut into lexemes, and the kind of each.

The `t_` attributes are ply's. They cut as C does, errors included, so that every character
belongs to one lexeme and none is read twice. ply tries the longest pattern first; only t_STRAY
and t_OPEN_COMMENT rely on that, and both are shorter than the rules that they yield to.
"""

import re

from cstar.ast import literals
from cstar.limits import MAX_NUMBER_LENGTH
from cstar.syntax import tokens
from cstar.syntax.comments import BLOCK_COMMENT, LINE_COMMENT, OPEN_COMMENT

C_KEYWORDS = frozenset(
    "auto break case char const continue default do double else enum extern float for goto if "
    "inline int long register restrict return short signed sizeof static struct switch typedef "
    "union unsigned void volatile while _Alignas _Alignof _Atomic _Bool _Complex _Generic "
    "_Imaginary _Noreturn _Static_assert _Thread_local".split()
)

_SIGNS = (
    r"[(),;{}\[\]?:~]|<<=?|>>=?|[<>=!*%^]=?|\+[+=]?|-[=>]?|/(?![/*])=?|&[&=]?|\|[|=]?"
    r"|\.\.\.|\.(?![0-9])"
)
_REST_OF_LINE = (
    rf"""(?:[^\r\n\\/"]++|{BLOCK_COMMENT}|{LINE_COMMENT}|"(?:[^"\\\r\n]|\\[^\r\n])*+"?"""
    r"|\\(?:\r\n|[\s\S])?|/(?!\*))*+"
)
INCLUDE_WORD = r"\#[ \t]*include\b"
HEADER_NAME = r'(?:<[^<>\r\n]*>|"[^"\r\n]*")'

_SIGN_STARTS = frozenset("(),;{}[]?:~<>=!*%^+-/&|.")


def _between(quote: str) -> str:
    """A quoted lexeme. One that is left open ends with its line."""
    plain = rf"[^{quote}\\\r\n]*"
    return rf"{quote}{plain}(?:\\[^\r\n]?{plain})*+{quote}?"


class Lexicon:
    """Dialect tp, whose lexical rules are those of C."""

    rule_names = (
        "WORD",
        "FOREIGN_WORD",
        "NUMBER",
        "SIGN",
        "STRING",
        "CHAR",
        "DIRECTIVE",
        "PASTED",
        "OPEN_COMMENT",
        "STRAY",
    )

    t_ignore_BLANK = r"[ \t\n\r\f\v]++"
    t_ignore_COMMENT = rf"{LINE_COMMENT}|{BLOCK_COMMENT}"
    t_WORD = r"[A-Za-z_][A-Za-z0-9_]*+\w*+"  # the ASCII class is faster than `\w`
    t_FOREIGN_WORD = r"[^\W\x00-\x7f]\w*"
    t_NUMBER = r"[0-9.](?:(?<=[0-9])|(?=[0-9]))[\w.]*(?:(?<=[eEpP])[+-][\w.]*)*"
    t_SIGN = rf"--|{_SIGNS}"
    t_STRING = _between('"')
    t_CHAR = _between("'")
    t_DIRECTIVE = (
        rf"{INCLUDE_WORD}(?:[ \t]*(?:{BLOCK_COMMENT}[ \t]*)?{HEADER_NAME})?|\#{_REST_OF_LINE}"
    )
    t_PASTED = r"""[“”„«][^“”»"\r\n]*[“”»"]?|[‘’][^‘’'\r\n]{0,4}[‘’']"""
    t_OPEN_COMMENT = OPEN_COMMENT
    t_STRAY = r"."

    # The tokens that the dialect spells one way only, and the lexemes of C that it sets aside.
    spelt = {text: kind for kind, text in tokens.TP_SPELLING.items()}
    reserved = {*C_KEYWORDS, "..."}
    name_shape = r"[A-Za-z_][A-Za-z0-9_]*"
    integer_shape = r"[1-9][0-9]*|0[0-7]*|0[xX][0-9A-Fa-f]+"
    char_shape = r"'(?:[\x00-&(-\[\]-\x7f]|\\(?:[^0-7xuU\r\n]|[0-7]{1,3}|x[0-9A-Fa-f]+))'"
    escape_marks = "abfnrtv\\'\"?01234567xuU"
    has_includes = True
    has_splices = True

    def __init__(self) -> None:
        self.fixed = {**dict.fromkeys(self.reserved, tokens.RESERVED), **self.spelt, "": tokens.EOF}
        self._is_name = re.compile(self.name_shape).fullmatch
        self._is_integer = re.compile(self.integer_shape).fullmatch

    def kind_of(self, lexeme: str) -> str:
        """The kind of a lexeme that is not among the fixed ones."""
        if self._is_name(lexeme):
            return tokens.IDENTIFIER
        if self._is_integer(lexeme):
            return tokens.INTEGER if _fits_in_a_word(lexeme) else tokens.INVALID
        if lexeme[0] == '"':
            is_valid = is_closed(lexeme) and not self.bad_escape(lexeme)
            return tokens.STRING if is_valid else tokens.INVALID
        if lexeme[0] == "'" and re.fullmatch(self.char_shape, lexeme):
            is_valid = len(lexeme) == 3 or not self.bad_escape(lexeme)
            return tokens.CHAR if is_valid else tokens.INVALID
        if lexeme[0] == "#" and self.has_includes and re.match(INCLUDE_WORD, lexeme):
            return tokens.INCLUDE
        is_sign_of_c = _SIGN_STARTS.issuperset(lexeme) and not lexeme.startswith("/*")
        return tokens.RESERVED if is_sign_of_c else tokens.INVALID

    def bad_escape(self, lexeme: str) -> re.Match[str] | None:
        """The first escape in a quoted lexeme that the dialect does not have."""
        for escape in literals.ESCAPE.finditer(lexeme):
            if escape[0][1:2] not in self.escape_marks:
                return escape
            try:
                literals.escape_value(escape[0])
            except ValueError:
                return escape
        return None


class SelfieLexicon(Lexicon):
    """Dialect selfie, whose lexical rules are those of starc."""

    t_SIGN = _SIGNS
    t_CHAR = r"'[^\r\n]'(?!')|" + _between("'")

    spelt = {
        **{text: kind for kind, text in tokens.SELFIE_SPELLING.items()},
        **dict.fromkeys(("int", "char", "unsigned", "const"), tokens.UINT64),
    }
    reserved = set()
    name_shape = r"[A-Za-z][A-Za-z0-9_]*|__LINE__|__func__"
    integer_shape = r"0|[1-9][0-9]*"
    char_shape = r"'[\x00-\x7f]'"
    escape_marks = "ntb\\'\"%"
    has_includes = False
    has_splices = False


def _fits_in_a_word(number: str) -> bool:
    """The length comes first, since Python refuses to convert a very long number."""
    return (
        len(number) <= MAX_NUMBER_LENGTH and literals.integer_value(number) <= literals.MAX_INTEGER
    )


def is_closed(lexeme: str) -> bool:
    """Whether a quoted lexeme ends with its own quote, and not with an escaped one."""
    body = lexeme[1:-1]
    backslashes = len(body) - len(body.rstrip("\\"))
    return len(lexeme) > 1 and lexeme[-1] == lexeme[0] and backslashes % 2 == 0
