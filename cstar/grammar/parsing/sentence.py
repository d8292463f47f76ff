"""Cutting a typed sentence, such as `3+4*5` or `aaabb`, into a grammar's terminals."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from cstar.diagnostics.display import all_of, quote
from cstar.grammar.model import Grammar
from cstar.grammar.symbols import EMPTY_WORDS, END, text_of
from cstar.language import tr, tr_in

# Terminals that stand for a class of words, by their usual names.
_TOKEN_CLASSES = {
    re.compile(r"\d+"): ("nb", "num", "number", "nombre", "int", "integer", "entier"),
    re.compile(r"[^\W\d]\w*"): ("id", "ident", "identifier", "name"),
}
_MAX_LEXEME = 200
_MAX_LISTED = 12


class Token(NamedTuple):
    """A terminal, and how the sentence spells it."""

    terminal: str
    lexeme: str


# Text to cut, or terminals, or pairs of a terminal and its spelling, such as C★'s tokens.
Sentence = str | Sequence[str] | Sequence[tuple[object, ...]]


def is_program(grammar: Grammar, text: str) -> bool:
    """Whether a text is a program: the terminals are named SYM_*, and it is no list of them."""
    has_tokens = any(terminal.startswith("SYM_") for terminal in grammar.terminals)
    return has_tokens and not text.lstrip().startswith("SYM_")


def tokenize(grammar: Grammar, sentence: Sentence) -> list[Token]:
    """The terminals of a sentence, with their spellings. Raises CStarError if it cannot be cut."""
    terminals = {text_of(terminal): terminal for terminal in grammar.terminals}
    if isinstance(sentence, str):
        chunks = [word for word in sentence.split() if word in terminals or word not in EMPTY_WORDS]
        if chunks and END not in terminals:
            chunks[-1] = chunks[-1].removesuffix(END)
        return [token for chunk in chunks for token in _cut(grammar, terminals, chunk)]
    tokens = []
    for item in sentence:
        name, lexeme = (item, "") if isinstance(item, str) else item[:2]
        tokens.append(Token(terminals.get(str(name), str(name)), str(lexeme)))
    return tokens


def _cut(grammar: Grammar, terminals: dict[str, str], chunk: str) -> list[Token]:
    """The tokens of a chunk. The longest wins, among those after which the rest can be cut too."""
    if chunk in terminals:
        return [Token(terminals[chunk], chunk)]
    classes = []
    for pattern, names in _TOKEN_CLASSES.items():
        classes += [(pattern, name) for text, name in terminals.items() if text.lower() in names]
    # For each offset from which the rest can be cut, the token that starts there.
    chosen: dict[int, Token | None] = {len(chunk): None}
    for at in reversed(range(len(chunk))):
        options = [
            Token(name, text) for text, name in terminals.items() if chunk.startswith(text, at)
        ]
        for pattern, name in classes:
            if match := pattern.match(chunk, at, at + _MAX_LEXEME):
                options.append(Token(name, match[0]))
        if fitting := [token for token in options if at + len(token.lexeme) in chosen]:
            chosen[at] = max(fitting, key=lambda token: len(token.lexeme))
    if 0 not in chosen:
        raise grammar.refuse("invalid-sentence", _cannot_cut(chunk, list(terminals)))
    tokens, at = [], 0
    while token := chosen[at]:
        tokens.append(token)
        at += len(token.lexeme)
    return tokens


def _cannot_cut(chunk: str, terminals: list[str]) -> str:
    if not terminals:
        return tr("{text} is not made of the grammar's terminals", text=quote(chunk))
    known = [quote(text) for text in terminals]
    if len(known) > _MAX_LISTED:
        known[_MAX_LISTED:] = [tr_in("terminals", "others")]
    return tr(
        "{text} is not made of the grammar's terminals: they are {terminals}",
        text=quote(chunk),
        terminals=all_of(known),
    )
