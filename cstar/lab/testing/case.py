"""A test program, and how it was made."""

from enum import Enum, auto
from typing import NamedTuple

import cstar
from cstar.grammar.symbols import Word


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
    """A test program. One made from the grammar has a `sentence`, and any other a `subject`.

    Its subject and its decision are in English, and are translated where they are shown.
    """

    text: str
    tree: cstar.ast.Program | None  # None if it is not C★
    sentence: Word = ()
    edit: Edit | None = None  # what made it, if it is a near miss
    subject: str | None = None
    decision: str | None = None  # why the handout does not settle it
    path: str | None = None  # in a suite that is saved; None if it was made during a run

    @property
    def is_generated(self) -> bool:
        """Whether it was made from the grammar, and not written out."""
        return bool(self.sentence)

    @property
    def is_valid(self) -> bool:
        """Whether a parser should accept it."""
        return self.tree is not None
