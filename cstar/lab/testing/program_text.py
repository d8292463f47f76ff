"""A sentence of C★, written out as a program for a person to read."""

from itertools import cycle

from cstar.grammar.commands.handout import SAMPLES, tidy
from cstar.grammar.symbols import Word
from cstar.syntax import tokens

_HEADER = '"lib.h"'
LETTERS = "fabcdghjkmnpqstxyz"  # for names. None starts a keyword: that is a test of its own
_STARTS_A_LINE = (tokens.RBRACE, tokens.INCLUDE, tokens.EOF)
_ENDS_A_LINE = (tokens.SEMICOLON, tokens.LBRACE, tokens.RBRACE)


def program_text(sentence: Word) -> str:
    """The text of a sentence, with a statement on each line. Names and numbers vary in turn."""
    fresh = {
        tokens.IDENTIFIER: cycle(LETTERS),
        tokens.INTEGER: cycle("123456789"),
    }
    lines: list[str] = []
    words: list[str] = []
    depth = 0

    def end_line() -> None:
        lines.append("  " * depth + tidy(words) + "\n")
        words.clear()

    for kind in sentence:
        if words and kind in _STARTS_A_LINE:
            end_line()
        if kind == tokens.RBRACE and depth > 0:
            depth -= 1
        if kind == tokens.STRING and words == ["#include"]:
            words.append(_HEADER)
            end_line()
        else:
            words.append(next(fresh[kind]) if kind in fresh else SAMPLES[kind])
        if kind in _ENDS_A_LINE:
            end_line()
        if kind == tokens.LBRACE:
            depth += 1
    return "".join(lines)
