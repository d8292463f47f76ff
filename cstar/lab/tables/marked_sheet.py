"""From a file to its marks: reading it, choosing its grammar, and checking that the two fit."""

from typing import NamedTuple, get_args

from cstar.diagnostics.record import CStarError, Diagnostic
from cstar.lab.tables import fit, titles
from cstar.lab.tables.answer_key import AnswerKey
from cstar.lab.tables.grammar_choice import GrammarChoice, MarkOptions, choose_grammar
from cstar.lab.tables.marking import Mark, Status, mark_cells
from cstar.lab.tables.page import Page, check_size, sheet_error
from cstar.lab.tables.readers import read_pages
from cstar.lab.tables.sheet import FilledSheet
from cstar.lab.tables.spellings import Spellings
from cstar.language import tr, tr_plural

STATUSES: tuple[Status, ...] = get_args(Status)
_MAX_WARNINGS = 50


class MarkedSheet(NamedTuple):
    """The marks of one file. If it could not be marked, it has an `error` and no marks."""

    path: str
    marks: list[Mark]
    skipped: list[str]  # the warnings
    error: CStarError | None = None
    choice: GrammarChoice | None = None  # the grammar, and why that one
    key: AnswerKey | None = None
    is_no_sheet: bool = False  # it was read, and has nothing like the header of a figure

    @property
    def error_message(self) -> str | None:
        """Why the file could not be marked."""
        return self.error.diagnostics[0].message if self.error else None

    @property
    def grammar_warnings(self) -> tuple[Diagnostic, ...]:
        """The warnings on its grammar's file. Those on the sheet's own rules are in `skipped`."""
        if self.choice is None or self.choice.origin == "sheet":
            return ()
        return self.choice.grammar.warnings

    def tally(self, figure: str | None = None) -> dict[str, int]:
        """How many cells have each status, in one figure or in all."""
        statuses = [mark.status for mark in self.marks if figure in (None, mark.cell.figure)]
        return {status: statuses.count(status) for status in STATUSES}


def mark_sheet(path: str, options: MarkOptions) -> MarkedSheet:
    """Read a sheet and mark it. A bad file gives an `error`, and raises nothing."""
    pages = choice = sheet = None
    try:
        pages = read_pages(path)
        choice, figures = choose_grammar(path, pages, options)
        check_size(choice.grammar, path)
        sheet = FilledSheet(figures, Spellings(choice.grammar))
        return _mark(path, sheet, choice, options)
    except CStarError as error:
        is_no_sheet = pages is not None and not _has_header(pages, sheet)
        return MarkedSheet(
            path, marks=[], skipped=[], error=error, choice=choice, is_no_sheet=is_no_sheet
        )


def _has_header(pages: list[Page], sheet: FilledSheet | None) -> bool:
    """Whether a file has the header of a figure, for its own grammar or for any other."""
    if sheet and sheet.columns:
        return True
    return any(titles.may_head_a_figure(text) for page in pages for row in page for text in row)


def _mark(
    path: str, sheet: FilledSheet, choice: GrammarChoice, options: MarkOptions
) -> MarkedSheet:
    grammar = choice.grammar
    is_assumed = choice.origin in ("fallback", "dialect")
    if sign := fit.sign_in_symbols(sheet, grammar, is_assumed=is_assumed):
        raise _other_grammar(path, choice, sign)
    if not sheet.rows:
        message = tr(
            "no row for a non-terminal of {name} stands under a header such as "
            "NULL, FIRST or FOLLOW: see `cstar lab sheet`, and name its grammar with --grammar",
            name=grammar.name,
        )
        raise sheet_error(path, message)
    key = AnswerKey(grammar)
    marking = mark_cells(
        key,
        sheet,
        optional_follow=options.optional_follow,
        knows_preferences=choice.knows_preferences,
    )
    if sign := fit.sign_in_table(marking, key, is_assumed=is_assumed):
        raise _other_grammar(path, choice, sign)
    warnings = [
        *fit.weaker_signs(marking, key, is_assumed=is_assumed),
        *dict.fromkeys(sheet.doubts.warnings),
    ]
    if choice.origin == "sheet":
        warnings[:0] = [
            tr("in its rules, {warning}", warning=warning.message) for warning in grammar.warnings
        ]
    if len(warnings) > _MAX_WARNINGS:
        hidden = len(warnings) - _MAX_WARNINGS
        warnings[_MAX_WARNINGS:] = [tr_plural("and {n:,} more", "and {n:,} more", hidden)]
    return MarkedSheet(path, marks=marking.marks, skipped=warnings, choice=choice, key=key)


def _other_grammar(path: str, choice: GrammarChoice, sign: str) -> CStarError:
    message = tr(
        "it seems to be for another grammar than {name}: {sign}. "
        "List its numbered rules in it, put its grammar file beside it, or use --grammar",
        name=choice.grammar.name,
        sign=sign,
    )
    return sheet_error(path, message)
