"""What is known of one student's work. It is plain data, which a process can send to another."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, NamedTuple

from cstar.grammar.commands.answer import Block
from cstar.language import tr, tr_later

_NOTES = {
    "folder": tr_later("folder: {note}"),
    "grammar": tr_later("grammar: {note}"),
    "sheets": tr_later("sheets: {note}"),
    "parser": tr_later("parser: {note}"),
}


class Problem(StrEnum):
    """Why a piece of work has no result. It stands in the result's cell."""

    MISSING = "missing"
    SEVERAL = "several"  # files, of which any may be the one
    UNREAD = "unread"
    BROKEN = "broken"  # a parser whose failures cannot be counted


class GrammarVerdicts(NamedTuple):
    """The verdicts on a grammar."""

    file: str
    is_ll1: bool  # but for the dangling else, which the handout expects
    is_c_star: bool | None  # no program tells them apart; None if its tokens are not understood
    groups_as_c_star: bool | None  # None if it is not even the same language


class FigureScore(NamedTuple):
    """The marks of one figure."""

    file: str
    grammar: str  # the one that it was marked with
    tally: dict[str, int]  # how many cells have each status

    @property
    def total(self) -> int:
        """The cells that are owed or filled."""
        return sum(self.tally.values())


class ParserScore(NamedTuple):
    """The result of a parser on the whole suite."""

    programs: int
    failures: int
    bugs: int  # the failures, grouped by their likely cause
    reports: list[dict[str, Any]]  # as in the JSON of `lab test`


@dataclass
class Remarks:
    """What there is to say of a piece of work."""

    notes: list[str] = field(default_factory=list)  # for the teacher, and the student too
    feedback: list[Block] = field(default_factory=list)  # for the student

    def note_at(self, place: str, message: str) -> None:
        """Add a note on a file, or on a place in it."""
        self.notes.append(tr("{place}: {message}", place=place, message=message))


class Grade(NamedTuple):
    """The results of one student."""

    student: str  # the name of the folder
    grammar: GrammarVerdicts | Problem
    figures: dict[str, FigureScore | Problem]
    parser: ParserScore | Problem | None  # None if no command was given
    remarks: dict[str, Remarks]  # on the folder, the grammar, the sheets and the parser

    @property
    def notes(self) -> list[str]:
        """What the cells of the student's row cannot say."""
        return [
            tr(_NOTES[piece], note=note)
            for piece, said in self.remarks.items()
            for note in said.notes
        ]
