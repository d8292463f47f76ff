"""A test program, and how it was made."""

from enum import Enum, auto
from functools import cache
from typing import NamedTuple

import cstar
from cstar.grammar.analysis.verdict import Verdict
from cstar.grammar.loading import builtin
from cstar.grammar.symbols import Word
from cstar.lab.testing.layout import layout


class EditKind(Enum):
    """The ways to spoil a sentence."""

    DROP = auto()
    DOUBLE = auto()
    REPLACE = auto()
    INSERT = auto()


class Edit(NamedTuple):
    """A change to a valid sentence: `new` takes the place of its tokens from `start` to `end`."""

    kind: EditKind
    original: Word
    start: int
    end: int
    new: Word = ()

    @property
    def old(self) -> Word:
        """The tokens that go."""
        return self.original[self.start : self.end]

    @property
    def result(self) -> Word:
        """The sentence once it is changed."""
        return self.original[: self.start] + self.new + self.original[self.end :]


class Case(NamedTuple):
    """A test program. One made from the grammar has a `sentence`, and any other a `subject`."""

    text: str
    tree: cstar.ast.Program | None  # None if it is not C★
    sentence: Word = ()
    edit: Edit | None = None  # what made it, if it is a near miss
    subject: str | None = None
    decision: str | None = None  # why the handout does not settle it
    name: str = ""  # its path in a suite that is saved

    @property
    def is_valid(self) -> bool:
        """Whether a parser should accept it."""
        return self.tree is not None


@cache
def ll1_table() -> Verdict:
    """The LL(1) table of C★. It leaves aside the constraints on `extern`."""
    return Verdict(builtin("tp"))


def table_accepts(sentence: Word) -> bool:
    """Whether the LL(1) table of C★ accepts a sentence."""
    return ll1_table().reach(sentence) > len(sentence)


def case_of(sentence: Word, edit: Edit | None = None) -> Case | None:
    """The test program for a sentence, or None if its verdict rests on our reading of `extern`."""
    text = layout(sentence)
    if not table_accepts(sentence):
        return Case(text, None, sentence, edit)
    try:
        return Case(text, cstar.parse(text), sentence)
    except cstar.CStarError:
        return None
