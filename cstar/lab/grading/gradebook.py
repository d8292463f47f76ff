"""A row for each student: as text, as JSON, and for a spreadsheet."""

import unicodedata
from collections.abc import Iterator
from typing import Any

from cstar.diagnostics.display import printable
from cstar.grammar.commands.answer import Answer, Block, Heading, Table
from cstar.lab.grading.grades import FigureScore, Grade, GrammarVerdicts, ParserScore, Problem
from cstar.lab.tables.titles import FIGURES

_VERDICTS = ("LL(1)", "language", "grouping")
_OF_PARSER = ("parser bugs", "failures")
_WORDS = {True: "yes", False: "no", None: ""}


class Gradebook(Answer):
    """The grades of a class. `skipped` names the entries of its folder that are no student."""

    def __init__(self, grades: list[Grade], skipped: list[str]) -> None:
        self.grades, self._skipped = grades, skipped

    def blocks(self, narrow: bool) -> Iterator[Block]:
        yield summary(self.grades)
        notes = []
        for grade in self.grades:
            for index, note in enumerate(grade.notes):
                notes.append((name_of(grade) if index == 0 else "", printable(note)))
        if notes:
            yield Heading("Notes")
            yield Table(("student", "note"), notes)

    def facts(self) -> dict[str, Any]:
        students = [
            {
                "student": grade.student,
                "grammar": _facts_of(grade.grammar),
                "figures": {figure: _facts_of(score) for figure, score in grade.figures.items()},
                "parser": None if grade.parser is None else _facts_of(grade.parser),
                "notes": grade.notes,
            }
            for grade in self.grades
        ]
        return {"students": students, "skipped_files": self._skipped}

    def rows(self) -> list[list[str | int]]:
        """A header and the rows. Each number has its cell, since Excel takes `3/4` for a date."""
        header = ["student", *_VERDICTS]
        for figure in FIGURES:
            header += [f"{figure} right", f"{figure} consequence", f"{figure} total"]
        header += ["not read", *_OF_PARSER, "notes"]
        return [[*header], *map(_spreadsheet_row, self.grades)]


def name_of(grade: Grade) -> str:
    """A student's name, fit to show. macOS writes an accent apart from its letter."""
    return printable(unicodedata.normalize("NFC", grade.student))


def summary(grades: list[Grade]) -> Table:
    """The short form of some students' results."""
    rows = []
    for grade in grades:
        row = [name_of(grade), *_verdict_cells(grade.grammar)]
        for score in grade.figures.values():
            if isinstance(score, Problem):
                row.append(score)
            else:
                row.append(f"{score.tally['right']}/{score.total}")
        if grade.parser is not None:
            row += map(str, _parser_cells(grade.parser))
        rows.append(row)
    of_parser = () if grades[0].parser is None else _OF_PARSER
    return Table(("student", *_VERDICTS, *FIGURES, *of_parser), rows, wraps=False)


def _verdict_cells(grammar: GrammarVerdicts | Problem) -> list[str]:
    if isinstance(grammar, Problem):
        return [str(grammar), "", ""]
    language = str(Problem.UNREAD) if grammar.is_c_star is None else _WORDS[grammar.is_c_star]
    return [_WORDS[grammar.is_ll1], language, _WORDS[grammar.groups_as_c_star]]


def _parser_cells(parser: ParserScore | Problem | None) -> list[str | int]:
    if isinstance(parser, ParserScore):
        return [parser.bugs, parser.failures]
    return [str(parser or ""), ""]


def _spreadsheet_row(grade: Grade) -> list[str | int]:
    row: list[str | int] = [name_of(grade), *_verdict_cells(grade.grammar)]
    unread = 0
    for score in grade.figures.values():
        if isinstance(score, Problem):
            row += [str(score), "", ""]
        else:
            row += [score.tally["right"], score.tally["consequence"], score.total]
            unread += score.tally["not read"]
    return [*row, unread, *_parser_cells(grade.parser), " | ".join(grade.notes)]


def _facts_of(result: GrammarVerdicts | FigureScore | ParserScore | Problem) -> dict[str, Any]:
    if isinstance(result, Problem):
        return {"problem": str(result)}
    return {"problem": None, **result._asdict()}
