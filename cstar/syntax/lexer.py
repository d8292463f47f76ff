"""The ply lexer, run over a whole text at once."""

import re
from functools import cached_property
from itertools import accumulate
from operator import add
from threading import Lock
from types import SimpleNamespace
from typing import Any

from ply import lex

from cstar.ast.literals import SPLICE
from cstar.source import Source
from cstar.syntax import splices
from cstar.syntax.comments import BLOCK_COMMENT
from cstar.syntax.lexicon import HEADER_NAME, INCLUDE_WORD, Lexicon
from cstar.syntax.tokens import INCLUDE, STRING, Tokens

_BUILDING = Lock()


class Lexer:
    """The lexer of one dialect. It keeps nothing from one text to the next."""

    def __init__(self, lexicon: Lexicon) -> None:
        self.lexicon = lexicon

    def build_ply(self, *, validate: bool = False) -> Any:
        """A ply lexer for the lexicon. It writes no table, and leaves ply's globals alone."""
        names = [name for name in dir(self.lexicon) if name.startswith("t_")]
        rules = {name: getattr(self.lexicon, name) for name in names}
        module = SimpleNamespace(tokens=self.lexicon.rule_names, __file__=__file__, **rules)
        with _BUILDING:
            # ply makes the last lexer built the default of every parser in the process.
            defaults = {name: vars(lex).get(name) for name in ("lexer", "token", "input")}
            try:
                return lex.lex(
                    module, optimize=not validate, lextab="", reflags=0, errorlog=lex.NullLogger()
                )
            finally:
                vars(lex).update(defaults)

    def _ply_rules(self) -> dict[str, str]:
        """The pattern of each rule, in the order of ply's `(?P<t_A>...)|(?P<t_B>...)`."""
        (master,) = self.build_ply().lexretext
        _, *parts = re.split(r"\|?\(\?P<t_(\w+)>", master)
        names, bodies = parts[0::2], parts[1::2]
        return {name: body.removesuffix(")") for name, body in zip(names, bodies, strict=True)}

    @cached_property
    def _splitter(self) -> re.Pattern[str]:
        """ply's master pattern, regrouped to match all that is skipped and then one lexeme.

        `token()` runs Python code for each blank and each lexeme. One `split` on this pattern
        makes the same cuts without leaving the regular expression engine.
        """
        rules = self._ply_rules()
        blank, word, sign = (rules.pop(name) for name in ("ignore_BLANK", "WORD", "SIGN"))
        blanks = blank.replace("++", "*+")
        skipped = "|".join(body for name, body in rules.items() if name.startswith("ignore_"))
        others = "|".join(body for name, body in rules.items() if not name.startswith("ignore_"))
        # Words and signs are nine lexemes in ten, and no other rule starts as they do.
        return re.compile(rf"({blanks}(?:(?:{skipped}){blanks})*)({word}|{sign}|{others}|\Z)")

    def scan(self, source: Source) -> Tokens:
        """All the tokens of a source. A lexical error is a token of kind INVALID."""
        if self.lexicon.has_splices and "\\" in source.code and SPLICE.search(source.code):
            return splices.scan(source, self.cut)
        return self.cut(source)

    def cut(self, source: Source) -> Tokens:
        """The tokens of a source whose lines are taken as they stand."""
        # Each match gives three pieces: nothing, what was skipped, and the lexeme.
        pieces = self._splitter.split(source.code)
        gaps, texts = pieces[1::3], pieces[2::3]
        del pieces
        if len(texts) > 1 and not texts[-2]:  # after a final blank, the end is matched twice
            texts.pop()
        # With `map`, these loops too run outside Python.
        widths = map(add, map(len, gaps), map(len, texts))
        ends = list(accumulate(widths))
        kinds = list(map(_Kinds(self.lexicon).__getitem__, texts))
        tokens = Tokens(source, kinds, texts, ends)
        if "#" in source.code and INCLUDE in kinds:
            _split_includes(tokens)
        return tokens


class _Kinds(dict[str, str]):
    """The kind of each lexeme of one text, worked out once for each spelling."""

    def __init__(self, lexicon: Lexicon) -> None:
        super().__init__(lexicon.fixed)
        self._kind_of = lexicon.kind_of

    def __missing__(self, lexeme: str) -> str:
        kind = self[lexeme] = self._kind_of(lexeme)
        return kind


def _split_includes(tokens: Tokens) -> None:
    """Make two tokens of each `#include <x.h>`, which is one lexeme: `<x.h>` is none elsewhere."""
    stop = len(tokens) - tokens.kinds[::-1].index(INCLUDE)  # just after the last one
    parts = re.compile(rf"({INCLUDE_WORD})[ \t]*(?:{BLOCK_COMMENT}[ \t]*)?({HEADER_NAME})")
    rows = []
    for kind, text, end in zip(tokens.kinds[:stop], tokens.texts, tokens.ends, strict=False):
        match = parts.fullmatch(text) if kind == INCLUDE else None
        if match:
            word, header = match.groups()
            start = end - len(text)
            rows += [(INCLUDE, word, start + len(word)), (STRING, header, end)]
        else:
            rows.append((kind, text, end))
    tokens.kinds[:stop], tokens.texts[:stop], tokens.ends[:stop] = zip(*rows, strict=True)
