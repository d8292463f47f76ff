"""A row for each student: as text, as JSON, and for a spreadsheet."""

import unicodedata
from collections.abc import Iterator, Sequence
from typing import Any, TypeVar

from cstar.diagnostics.display import printable
from cstar.grammar.commands.answer import Answer, Block, Heading, Table
from cstar.lab.grading.grades import FigureScore, Grade, GrammarVerdicts, ParserScore, Problem
from cstar.lab.tables.titles import FIGURES
from cstar.language import tr_in

_VERDICTS = ("LL(1)", "language", "grouping")
_OF_PARSER = ("parser bugs", "failures")
_WORDS = {True: "yes", False: "no", None: ""}

_Cell = TypeVar("_Cell", bound=str | int)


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
            yield Heading(tr_in("gradebook", "Notes"))
            yield Table((tr_in("gradebook", "student"), tr_in("gradebook", "note")), notes)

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

    def workbook_pages(self) -> dict[str, list[list[str | int]]]:
        """The `rows` for people, on a page with a name."""
        header, *rows = self.rows()
        page = [_translated(header)]
        page += [[name, *_translated(results), notes] for name, *results, notes in rows]
        return {tr_in("gradebook", "Grades"): page}


def _translated(cells: Sequence[_Cell]) -> list[_Cell | str]:
    """Some titles or results for people. CSV and JSON keep the words that programs know."""
    words: dict[object, str] = {
        "student": tr_in("gradebook", "student"),
        "language": tr_in("gradebook", "language"),
        "grouping": tr_in("gradebook", "grouping"),
        "not read": tr_in("gradebook", "not read"),
        "parser bugs": tr_in("gradebook", "parser bugs"),
        "failures": tr_in("gradebook", "failures"),
        "notes": tr_in("gradebook", "notes"),
        "yes": tr_in("gradebook", "yes"),
        "no": tr_in("gradebook", "no"),
        Problem.MISSING: tr_in("gradebook", "missing"),
        Problem.SEVERAL: tr_in("gradebook", "several"),
        Problem.UNREAD: tr_in("gradebook", "unread"),
        Problem.BROKEN: tr_in("gradebook", "broken"),
    }
    for figure in FIGURES:
        words[f"{figure} right"] = tr_in("gradebook", "{figure} right", figure=figure)
        words[f"{figure} consequence"] = tr_in("gradebook", "{figure} consequence", figure=figure)
        words[f"{figure} total"] = tr_in("gradebook", "{figure} total", figure=figure)
    return [words.get(cell, cell) for cell in cells]


def name_of(grade: Grade) -> str:
    """A student's name, fit to show. macOS writes an accent apart from its letter."""
    return printable(unicodedata.normalize("NFC", grade.student))


def summary(grades: list[Grade]) -> Table:
    """The short form of some students' results."""
    rows = []
    for grade in grades:
        row = _verdict_cells(grade.grammar)
        for score in grade.figures.values():
            if isinstance(score, Problem):
                row.append(score)
            else:
                row.append(f"{score.tally['right']}/{score.total}")
        if grade.parser is not None:
            row += map(str, _parser_cells(grade.parser))
        rows.append([name_of(grade), *_translated(row)])
    of_parser = () if grades[0].parser is None else _OF_PARSER
    return Table(_translated(["student", *_VERDICTS, *FIGURES, *of_parser]), rows, wraps=False)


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
