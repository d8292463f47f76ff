"""The rules that a sheet lists, as `lab sheet` wrote them or as a student typed them."""

import re
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from cstar.grammar import loading
from cstar.grammar.model import Grammar
from cstar.lab.tables.blank import RULES_TITLE
from cstar.lab.tables.page import MAX_RULES, Page, too_large_error
from cstar.lab.tables.spellings import ARROW, unquoted

NAME = "the rules in the sheet"
_RELEASED_TITLE = "The rules"  # of a sheet from `lab sheet` that lists no preferences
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


class Listing:
    """Lines of rules that stand together."""

    def __init__(self, title: str) -> None:
        self.lines: list[_Line] = []
        self.directives: list[str] = []
        self.broken_lines: list[str] = []  # which have a number, but no arrow
        self.places: list[tuple[list[str], slice]] = []  # a row and its cells, for each line
        self.is_from_lab_sheet = title in (RULES_TITLE, _RELEASED_TITLE)
        self.omits_preferences = title == _RELEASED_TITLE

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
        return loading.parse("\n".join(texts), filename=NAME, notation=notation)

    def erase(self) -> None:
        """Blank its cells on their page, so that they are not taken for answers."""
        for row, cells in self.places:
            row[cells] = [""] * len(row[cells])


def listings_in(path: str, pages: list[Page]) -> list[Listing]:
    """The lists of rules in a sheet. A rule in a cell of a table is in none. Raises CStarError."""
    runs = [run for page in pages for run in _runs(page)]
    if sum(len(run.lines) + len(run.directives) for run in runs) > MAX_RULES:
        raise too_large_error(path, f"{MAX_RULES:,} rules")
    listings: list[Listing] = []
    for run in runs:
        if listings and _continues(listings[-1], run):
            listings[-1].lines += run.lines
            listings[-1].directives += run.directives
            listings[-1].broken_lines += run.broken_lines
            listings[-1].places += run.places
        elif run.heads:
            listings.append(run)
    return listings


def _continues(listing: Listing, run: Listing) -> bool:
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


def _runs(page: Page) -> list[Listing]:
    """The runs of rows that each start with a rule, at the left of the page or beside a table."""
    runs = []
    open_runs: dict[int, Listing] = {}  # by the first column of their block
    used: set[int] = set()
    for index, row in enumerate(page):
        if not any(row):
            continue
        used.update(column for column, text in enumerate(row) if text)
        above, open_runs = open_runs, {}
        for block in _blocks(used):
            run = above.get(block.start)
            if run is None or not (any(page[index - 1]) or _goes_on(run, row[block])):
                run = Listing(title=page[index - 2][block.start] if index > 1 else "")
            if _add_row(run, row, block) and not _is_in_table(page, index, block, run):
                open_runs[block.start] = run
                if len(run.places) == 1:
                    runs.append(run)
    return runs


def _goes_on(run: Listing, cells: list[str]) -> bool:
    """Whether the cells after a blank row hold another rule of a run's last non-terminal."""
    line = _line(_joined([text for text in cells if text] or [""]), is_first=False)
    heads = [line.head for line in run.lines if line.head]
    return line is not None and line.head in ("", *heads[-1:])


def _blocks(used: set[int]) -> Iterator[slice]:
    """The stretches of columns that lie between those that have been blank so far."""
    for _, neighbours in groupby(enumerate(sorted(used)), lambda pair: pair[1] - pair[0]):
        columns = [column for _, column in neighbours]
        yield slice(columns[0], columns[-1] + 1)


def _is_in_table(page: Page, index: int, block: slice, run: Listing) -> bool:
    """Whether a run's first rule is the rest of an answer that the row above has begun."""
    if len(run.places) > 1 or index == 0 or page[index][block.start] or run.is_numbered:
        return False
    return page[index - 1][block.start] in run.heads


def _add_row(run: Listing, row: list[str], block: slice) -> bool:
    """Add the lines that a row holds to a run, and say whether it holds any."""
    texts = [text for text in row[block] if text]
    if not texts:
        return False
    lines: list[_Line] = []
    for written in _joined(texts).splitlines():
        written = written.strip()
        if _DIRECTIVE.match(written) and not written.startswith("%prefer"):
            run.directives.append(written)
        elif line := _line(written, is_first=not run.lines and not lines):
            lines.append(line)
        elif _has_next_number(run, written):
            run.broken_lines.append(written)
        elif written:
            return False
    run.lines += lines
    run.places.append((row, block))
    return True


def _has_next_number(run: Listing, text: str) -> bool:
    """Whether a text goes on with a run's numbers, and so is meant for a rule."""
    found = re.match(rf"{_NUMBER}\s+\S", text)
    last = run.lines[-1].number if run.lines else ""
    return bool(found and last and int(found["number"]) == int(last) + 1)


def _joined(texts: list[str]) -> str:
    """The line that a row's cells spell, without the remarks in further cells."""
    margin = ""
    if len(texts) > 1 and (re.fullmatch(_NUMBER, texts[0]) or texts[0] == "%prefer"):
        margin, *texts = texts
        if not re.search(ARROW, texts[0]):
            texts[0] = _LOST_ARROW.sub(r"\1 -> ", texts[0])
    if len(texts) > 1 and re.fullmatch(ARROW, texts[1]):
        texts = [f"{texts[0]} {texts[1]}", *texts[2:]]
    text, *rest = texts
    if rest and (re.search(rf"(?:{ARROW})$", text) or text == "|"):
        is_symbol_by_symbol = "|" in rest or not any(" " in cell for cell in rest)
        count = len(rest) if is_symbol_by_symbol else 1
        text, rest = " ".join([text, *rest[:count]]), rest[count:]
    if not margin and len(rest) == 1 and re.fullmatch(_NUMBER, rest[0]):
        margin = rest[0]
    if number := re.fullmatch(_NUMBER, margin):
        margin = f"({number['number']})"
    return f"{margin} {text}".strip()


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
