"""Comments. `#` always starts one, but for two uses; `//` and `/*` may be terminals."""

import re

from cstar.grammar.formats.notations import File, Notation, Piece
from cstar.grammar.formats.rule_splitter import QUOTED
from cstar.grammar.symbols import ARROWS

_STARTS = re.compile(rf"""(?<![\w'’′>])(?:{QUOTED})|(?<![^\s?*+()|])#(?!include\b)|//|/\*|\(\*""")
_LINE_END = re.compile(r"[\r\n]|\Z")
_HEAD = re.compile(r"(?:^|[\r\n])[ \t]*(?:\(\d+\)\s*)?([^\s|#/]+?)[ \t]*(?:->|→|::=|:|=)")
_OTHERS = {"/*": "*/", "(*": "*)"}


def remove(file: File, notation: Notation | None, base: str) -> None:
    """Blank them. With no notation given, `base` is the one that would keep `//` as a terminal."""
    text, stretches, at = file.text, [], 0
    heads = set(_HEAD.findall(text))
    has_any = (
        notation.has_c_comments if notation else bool(re.search(r"(?:^|[\r\n])[ \t]*/[/*]", text))
    )
    is_iso = bool(re.search(r"(?:^|[\r\n])[ \t]*(?:\(\*|\w+[ \t]*=[ \t])", text)) and not re.search(
        "->|→|::=", text
    )
    has_operators = notation.operators == "strict" if notation else base == "ebnf"
    used = set(re.sub(r"(?://|/\*)[^|\r\n]*|#.*", " ", text).split())
    unclosed = set()
    while found := _STARTS.search(text, at):
        mark, start, at = found[0], found.start(), found.end()
        end = (_LINE_END.search(text, at) or found).start()
        if mark in _OTHERS:
            end = text.find(_OTHERS[mark], at) + 2 if mark not in unclosed else 1
            if end < 2:
                unclosed.add(mark)
                continue
        if mark == "#" and not has_operators and text[start - 1 : start].strip():
            is_comment = False  # it is inside a symbol
        elif mark == "#":
            is_comment = _is_comment(file, notation, start, end, heads)
        elif mark == "(*":
            is_comment = is_iso and notation != Notation()
        elif mark in ("//", "/*") and not has_any and notation is None:
            is_comment = has_any = not _may_be_symbols(text, start, end, heads, used)
            if is_comment:
                file.guess(
                    Piece(mark, start),
                    f"`{mark}` is read as starting a comment",
                    base,
                    "if it is a terminal",
                )
        else:
            is_comment = has_any and mark in ("//", "/*")
        if is_comment:
            stretches.append((start, end))
            at = end
    file.blank(stretches)


def _before(text: str, start: int) -> str:
    """What comes just before on the line: an arrow, a bar, a symbol or nothing."""
    line = re.split(r"[\r\n]", text[max(start - 80, 0) : start])[-1]
    return "".join(line.split()[-1:])


def _may_be_symbols(text: str, start: int, end: int, heads: set[str], used: set[str]) -> bool:
    """As in `T -> T // F`, `op -> * | //` and `comment -> /* text */`."""
    before = _before(text, start)
    words = text[start + 2 : end].removesuffix("*/").split("|")[0].split()
    if not text[start + 2 : start + 3].isspace() and end > start + 2:
        return text[start - 1 : start].isspace() is False and before[-1:].isalnum()
    if text[start + 1] == "*" and words and words[0] in (*ARROWS, "empty", "vide", "epsilon"):
        return False
    if before in (".", ";") or not words:
        return before in (*ARROWS, "|")
    # A comment's words are seldom all symbols that the rules use elsewhere.
    return (len(words) <= 3 and words[0] in heads) or (bool(before) and used.issuperset(words))


def _is_comment(
    file: File, notation: Notation | None, start: int, end: int, heads: set[str]
) -> bool:
    """A `#` that is a whole alternative is the empty word, as some courses write it."""
    before, rest = _before(file.text, start), file.text[start + 1 : end].split()
    is_alone = before in (*ARROWS, "|") and rest[:1] in ([], ["|"], ["."], [";"])
    if notation is not None:
        return not (is_alone and notation.has_other_empties)
    looks_like_rule = rest[:1] == ["|"] or (
        len(rest) in (1, 2) and rest[0] in heads and before in (*ARROWS, "|")
    )
    if before and looks_like_rule and not is_alone:
        advice = "a terminal is written `'#'`; `%notation plain` says that comments are meant"
        file.warn(
            Piece("#", start),
            "notation-guess",
            "`#` starts a comment, so the rest of the line is not read",
            advice,
        )
    return not is_alone
