"""A sentence of C★, written out as a program for a person to read."""

from itertools import cycle

from cstar.grammar.commands.handout import tidy
from cstar.grammar.model import Word
from cstar.syntax import tokens as t

_SAMPLES = {t.CHAR: "'c'", t.STRING: '"s"', t.EOF: ""}


def layout(sentence: Word) -> str:
    """A statement on each line, and a name or a number of its own for each."""
    fresh = {t.IDENTIFIER: cycle("fabcdeghijkmnpqrstuvwxyz"), t.INTEGER: cycle("123456789")}
    lines: list[str] = []
    words: list[str] = []
    depth = 0
    for kind in sentence:
        word = next(fresh[kind]) if kind in fresh else _SAMPLES.get(kind, t.SPELLING.get(kind, ""))
        if words and kind in (t.RBRACE, t.INCLUDE, t.EOF):
            lines.append("  " * depth + tidy(words))
            words = []
        depth = max(depth - (kind == t.RBRACE), 0)
        words += ['"lib.h"'] if words == ["#include"] and kind == t.STRING else [word]
        if kind in (t.SEMICOLON, t.LBRACE, t.RBRACE) or words[-1] == '"lib.h"':
            lines.append("  " * depth + tidy(words))
            words = []
        depth += kind == t.LBRACE
    return "".join(f"{line}\n" for line in lines)
