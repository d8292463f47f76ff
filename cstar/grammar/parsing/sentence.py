"""Cutting a typed sentence, such as `3+4*5` or `aaabb`, into a grammar's terminals."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from cstar.diagnostics.display import one_of, quote
from cstar.grammar.model import Grammar
from cstar.grammar.symbols import EMPTY_WORDS, END, text_of

# Terminals that stand for a class of words, by their usual names.
_CLASSES = {
    re.compile(r"\d+"): ("nb", "num", "number", "nombre", "int", "integer", "entier"),
    re.compile(r"[^\W\d]\w*"): ("id", "ident", "identifier", "name"),
}


class _Piece(NamedTuple):
    """A terminal, and how the sentence spells it."""

    terminal: str
    lexeme: str


# Text to cut, or terminals, or pairs of a terminal and its spelling, such as C★'s tokens.
Sentence = str | Sequence[str] | Sequence[tuple[object, ...]]


def read(grammar: Grammar, sentence: Sentence) -> tuple[list[str], list[str]]:
    """The terminals and their spellings. Raises CStarError for a text that cannot be cut."""
    terminals = {text_of(terminal): terminal for terminal in grammar.terminals}
    if not isinstance(sentence, str):
        pairs = [(item, "") if isinstance(item, str) else item[:2] for item in sentence]
        return [terminals.get(str(t), str(t)) for t, _ in pairs], [str(text) for _, text in pairs]
    chunks = [c for c in sentence.split() if c in terminals or c not in EMPTY_WORDS]
    if chunks and END not in terminals:
        chunks[-1] = chunks[-1].removesuffix(END)
    words = [word for chunk in chunks for word in _cut(grammar, terminals, chunk)]
    return [word.terminal for word in words], [word.lexeme for word in words]


def _cut(grammar: Grammar, terminals: dict[str, str], chunk: str) -> list[_Piece]:
    """The longest terminal wins, among those after which the rest can be cut too."""
    if chunk in terminals:
        return [_Piece(terminals[chunk], chunk)]
    classes = [
        (pattern, terminal)
        for pattern, names in _CLASSES.items()
        for text, terminal in terminals.items()
        if text.lower() in names
    ]
    chosen: dict[int, _Piece | None] = {len(chunk): None}
    for at in reversed(range(len(chunk))):
        options = [
            _Piece(name, text) for text, name in terminals.items() if chunk.startswith(text, at)
        ]
        options += [
            _Piece(name, m[0]) for p, name in classes if (m := p.match(chunk, at, at + 200))
        ]
        if fitting := [word for word in options if at + len(word.lexeme) in chosen]:
            chosen[at] = max(fitting, key=lambda word: len(word.lexeme))
    if 0 not in chosen:
        known = [quote(text) for text in list(terminals)[:12]] + ["others"] * (len(terminals) > 12)
        listed = f": they are {one_of(known, 'and')}" if known else ""
        message = f"{quote(chunk)} is not made of the grammar's terminals{listed}"
        raise grammar.refuse("invalid-sentence", message)
    words, at = [], 0
    while word := chosen[at]:
        words.append(word)
        at += len(word.lexeme)
    return words
