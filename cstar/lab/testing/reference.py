"""The right verdict on a sentence, from the LL(1) table of C★ and from our own parser."""

from functools import cache

import cstar
from cstar.grammar.analysis.verdict import Verdict
from cstar.grammar.loading import builtin
from cstar.grammar.symbols import Word
from cstar.lab.testing.case import Case, Edit
from cstar.lab.testing.program_text import program_text
from cstar.syntax import tokens


@cache
def ll1_table() -> Verdict:
    """The LL(1) table of C★. It leaves aside the constraints on `extern`."""
    return Verdict(builtin("tp"))


def terminals_but_eof() -> list[str]:
    """The terminals of C★ that may stand inside a file."""
    return [kind for kind in ll1_table().grammar.terminals if kind != tokens.EOF]


def table_accepts(sentence: Word) -> bool:
    """Whether the LL(1) table of C★ accepts a sentence."""
    return ll1_table().accepts(sentence)


def case_of(sentence: Word, edit: Edit | None = None) -> Case | None:
    """The test program for a sentence, or None if its verdict rests on our reading of `extern`."""
    text = program_text(sentence)
    if not table_accepts(sentence):
        return Case(text, None, sentence, edit)
    try:
        return Case(text, cstar.parse(text), sentence)
    except cstar.CStarError:
        return None
