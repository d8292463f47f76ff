"""The rules that a sheet lists, as `lab sheet` wrote them or as a student typed them."""

import re
from typing import NamedTuple

from cstar.grammar import loading
from cstar.grammar.model import Grammar
from cstar.lab.tables.blank import HEADING_ROWS
from cstar.lab.tables.page import MAX_RULES, Page, too_large_error
from cstar.lab.tables.spellings import ARROW, folded, unquoted
from cstar.language import tr, tr_later

NAME = tr_later("the rules in the sheet")
# What `lab sheet` writes above the rules, in each language. The catalog cannot say it: a sheet may
# be in another language than the one in use, and must outlive a change of wording.
_RULES_TITLES = ("The rules of the grammar", "La grammaire de cette feuille")  # no accent to lose
_OLD_RULES_TITLE = "The rules"  # of a sheet from `lab sheet` that lists no preferences
_HEADER = re.compile(r"(?:n|n°|number|numero)(?:rule|regle)")  # once it is folded
# Excel shows `(1)` as -1. A line with several alternatives may have several numbers.
_NUMBER = r"[(\[-]?(?:[Rr](?:ègle |ule )?|[Nn]° ?)?(?P<number>\d{1,6})(?:[,/ -]+\d+)* ?[)\].:]?"
_HEAD = r"<[^<>]+>|(?![(\[]|-?\d)\S+?(?: \?)?"
_RULE = re.compile(rf"(?:{_NUMBER}\s*(?=\D))??(?:(?P<head>{_HEAD})\s*)??(?:{ARROW})(?P<body>.*)")
_ALTERNATIVE = re.compile(rf"(?:{_NUMBER}\s*)?\|(?P<body>.*)")
# Windows-1252 has no `→`, and a file saved in it has `?` instead.
_LOST_ARROW = re.compile(r"^(\S+(?: \?)?) \? (?=\S)")
_FINAL_NUMBER = re.compile(r"(.*?)\s\((\d{1,6})\)\s*(?:\||$)")
_DIRECTIVE = re.compile(r"%(?:prefer|start|notation)\b")
_MAX_LINE = 2_000


class _Line(NamedTuple):
    """A rule or, with no head, another alternative of the rule above."""

    number: str
    head: str
    body: str
    is_preference: bool = False


class _ParsedRow(NamedTuple):
    """What a row of a listing holds. One cell may have several lines."""

    lines: list[_Line]
    directives: list[str]
    broken_lines: list[str]


class _Place(NamedTuple):
    """Where a row of a listing stands in its sheet."""

    page: int
    row: int
    columns: slice


class Listing:
    """Lines of rules that stand together."""

    def __init__(self, title: str) -> None:
        self.lines: list[_Line] = []
        self.directives: list[str] = []
        self.broken_lines: list[str] = []  # which have a number, but no arrow
        self.places: list[_Place] = []
        self.is_from_lab_sheet = title in (*_RULES_TITLES, _OLD_RULES_TITLE)
        self.omits_preferences = title == _OLD_RULES_TITLE

    @property
    def heads(self) -> set[str]:
        """The non-terminals that it defines."""
        return {line.head for line in self.lines if line.head and not line.is_preference}

    @property
    def is_numbered(self) -> bool:
        """Whether it gives numbers of its own."""
        return any(line.number for line in _with_final_numbers(self.lines))

    def grammar(self, *, has_question_mark: bool) -> Grammar:
        """The grammar that it spells. Raises CStarError.

        A `?` alone is what Windows-1252 makes of `ε`, unless the sheet has it as a terminal.
        """
        lines = _with_final_numbers(self.lines)
        words = {word for line in lines for word in re.findall(r"[\w'?]+", line.body)}
        texts = list(self.directives)
        for number, head, body, is_preference in lines:
            if not has_question_mark and "ε" not in words:
                body = re.sub(r"(^|\|)\s*\?\s*(?=\||$)", r"\1 ε ", body)
            # A spreadsheet may give a capital to the first word of a cell.
            if len(head) > 2 and head not in words and head.lower() in words:
                head = head.lower()
            margin = "%prefer " if is_preference else f"({number}) " if number else ""
            texts.append(f"{margin}{head} -> {body}" if head else f"{margin}| {body}")
        notation = "plain" if self.is_from_lab_sheet else None
        return loading.parse("\n".join(texts), filename=tr(NAME), notation=notation)

    def extend(self, more: "_ParsedRow | Listing", places: list[_Place]) -> None:
        """Add the lines of a row, or of another listing."""
        self.lines += more.lines
        self.directives += more.directives
        self.broken_lines += more.broken_lines
        self.places += places


def without_listings(pages: list[Page], listings: list[Listing]) -> list[Page]:
    """A copy of some pages with the listings blanked, so that they are not taken for answers."""
    copies = [[list(row) for row in page] for page in pages]
    for listing in listings:
        for page, row, columns in listing.places:
            copies[page][row][columns] = [""] * (columns.stop - columns.start)
    return copies


def listings_in(path: str, pages: list[Page]) -> list[Listing]:
    """The lists of rules in a sheet. A rule in a cell of a table is in none. Raises CStarError."""
    runs = [run for number, page in enumerate(pages) for run in _runs(page, number)]
    if sum(len(run.lines) + len(run.directives) for run in runs) > MAX_RULES:
        raise too_large_error(path, tr("it has more than {most:,} rules", most=MAX_RULES))
    listings: list[Listing] = []
    for run in runs:
        if listings and _is_rest_of_listing(listings[-1], run):
            listings[-1].extend(run, run.places)
        elif run.heads:
            listings.append(run)
    return listings


def _is_rest_of_listing(listing: Listing, run: Listing) -> bool:
    """Whether a run is the rest of a listing, after a gap, and not a remark or another grammar."""
    if not run.heads:
        return True
    if run.is_numbered or listing.is_numbered:
        numbers = {line.number for line in listing.lines} - {""}
        is_fresh = not any(line.number in numbers for line in run.lines)
        return run.is_numbered and listing.is_numbered and is_fresh
    bodies = " ".join(line.body for line in listing.lines)
    is_used = any(head.rstrip(" ?") in bodies for head in run.heads)
    return is_used and not run.heads & listing.heads


def _runs(page: Page, page_number: int) -> list[Listing]:
    """The runs of rows that each start with a rule, at the left of the page or beside a table."""
    runs = []
    open_runs: dict[int, Listing] = {}  # by their first column
    used: set[int] = set()  # the columns that have held a text so far
    for index, row in enumerate(page):
        if not any(row):
            continue
        used.update(column for column, text in enumerate(row) if text)
        above, open_runs = open_runs, {}
        for columns in _consecutive_columns(used):
            cells = [text for text in row[columns] if text]
            if not cells:
                continue
            run = above.get(columns.start)
            if run and not any(page[index - 1]) and not _has_same_head(run, cells):
                run = None  # a blank row has ended it
            parsed = _parse_row(cells, previous=run.lines[-1] if run and run.lines else None)
            if parsed is None:
                continue
            place = _Place(page_number, index, columns)
            if run:
                run.extend(parsed, [place])
            else:
                run = Listing(_title_above(page, place))
                run.extend(parsed, [place])
                if _is_in_table(page, place, run):
                    continue
                runs.append(run)
                # Its header is no answer, although `n` or `number` may be a symbol.
                if index and _HEADER.fullmatch(folded("".join(page[index - 1][columns]))):
                    run.places.append(place._replace(row=index - 1))
            open_runs[columns.start] = run
    return runs


def _title_above(page: Page, place: _Place) -> str:
    """The text where `lab sheet` puts the title of a listing that starts at a place."""
    return page[place.row - HEADING_ROWS][place.columns.start] if place.row >= HEADING_ROWS else ""


def _has_same_head(run: Listing, cells: list[str]) -> bool:
    """Whether some cells hold another rule of a run's last non-terminal."""
    line = _line(_joined(cells), is_first=False)
    heads = [line.head for line in run.lines if line.head]
    return line is not None and line.head in ("", *heads[-1:])


def _consecutive_columns(columns: set[int]) -> list[slice]:
    """The stretches of some columns: {0, 1, 2, 5} gives 0:3 and 5:6."""
    starts = sorted(column for column in columns if column - 1 not in columns)
    stops = sorted(column + 1 for column in columns if column + 1 not in columns)
    return [slice(start, stop) for start, stop in zip(starts, stops, strict=True)]


def _is_in_table(page: Page, place: _Place, run: Listing) -> bool:
    """Whether a new run is the rest of an answer: it has no label, and its head is that above."""
    row, column = place.row, place.columns.start
    if row == 0 or page[row][column] or run.is_numbered:
        return False
    return page[row - 1][column] in run.heads


def _parse_row(cells: list[str], previous: _Line | None) -> _ParsedRow | None:
    """What the filled cells of a row hold, or None if they are no part of a listing."""
    parsed = _ParsedRow(lines=[], directives=[], broken_lines=[])
    for written in _joined(cells).splitlines():
        written = written.strip()
        if _DIRECTIVE.match(written) and not written.startswith("%prefer"):
            parsed.directives.append(written)
        elif line := _line(written, is_first=previous is None and not parsed.lines):
            parsed.lines.append(line)
        elif previous and _has_next_number(previous, written):
            parsed.broken_lines.append(written)
        elif written:
            return None
    return parsed


def _has_next_number(previous: _Line, text: str) -> bool:
    """Whether a text has the number after a rule's, and so is meant for a rule."""
    found = re.match(rf"{_NUMBER}\s+\S", text)
    return bool(found and previous.number and int(found["number"]) == int(previous.number) + 1)


def _joined(texts: list[str]) -> str:
    """The line that a row's cells spell, without the remarks in further cells.

    The examples have `;` between cells, and each ends as `(3) A -> a A`.
    """
    margin = ""
    # The number has a cell of its own: `3; A -> a A`, or `3; A ? a A` in Windows-1252.
    if len(texts) > 1 and _is_margin(texts[0]):
        margin, *texts = texts
        if not re.search(ARROW, texts[0]):
            texts[0] = _LOST_ARROW.sub(r"\1 -> ", texts[0])
    # So has the arrow: `3; A; ->; a A`.
    if len(texts) > 1 and re.fullmatch(ARROW, texts[1]):
        texts = [f"{texts[0]} {texts[1]}", *texts[2:]]
    text, *rest = texts
    # So has the right side, or each of its symbols: `3; A ->; a A` or `3; A ->; a; A`.
    if rest and (re.search(rf"(?:{ARROW})$", text) or text == "|"):
        is_symbol_by_symbol = "|" in rest or not any(" " in cell for cell in rest)
        count = len(rest) if is_symbol_by_symbol else 1
        text, rest = " ".join([text, *rest[:count]]), rest[count:]
    # The number comes last: `A -> a A; 3`.
    if not margin and len(rest) == 1 and _is_margin(rest[0]):
        margin = rest[0]
    # The number is dressed otherwise: `r3; A -> a A`.
    if number := re.fullmatch(_NUMBER, margin):
        margin = f"({number['number']})"
    return f"{margin} {text}".strip()


def _is_margin(text: str) -> bool:
    """Whether a cell holds a rule's number, or the `%prefer` that stands in its place."""
    return text == "%prefer" or re.fullmatch(_NUMBER, text) is not None


def _line(text: str, *, is_first: bool) -> _Line | None:
    is_preference = text.startswith("%prefer")
    text = text.removeprefix("%prefer").strip()
    if not is_first and (found := _ALTERNATIVE.fullmatch(text)):
        return _Line(found["number"] or "", "", found["body"].strip())
    found = _RULE.fullmatch(text) if len(text) <= _MAX_LINE else None
    if found is None or (is_first and not found["head"]):
        return None
    head = unquoted(found["head"] or "")
    return _Line(found["number"] or "", head, found["body"].strip(), is_preference)


def _with_final_numbers(lines: list[_Line]) -> list[_Line]:
    """The lines, with their numbers in the margin if they are all written as in `A -> a (2)`."""
    rules = [line for line in lines if not line.is_preference]
    if any(line.number or not re.search(r"\s\(\d+\)$", line.body) for line in rules):
        return lines
    numbered = []
    for line in rules:
        for index, (body, number) in enumerate(_FINAL_NUMBER.findall(line.body)):
            numbered.append(_Line(number, "" if index else line.head, body))
    return numbered + [line for line in lines if line.is_preference]
