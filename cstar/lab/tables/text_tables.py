"""The rows of a text file: Markdown tables, or values apart by commas, semicolons or tabs."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

_SEPARATORS = ",;\t"
_SAMPLE_ROWS = 2_000
# The first cell of a row, if it was cut at the right separator: a few words, and no other one.
_LABEL = re.compile(r"[^\s,;]+(?: [^\s,;]+){0,2}")
_CSV_HEADER = re.compile(r'^"?Non[- ]terminal"?[,;]', re.MULTILINE)  # in English or in French
_DASHES = re.compile(r"[-:|+= \t]*")
_BAR = re.compile(r"(?<!\\)\|")
_LATEX = {"varepsilon": "ε", "epsilon": "ε", "emptyset": "∅", "varnothing": "∅"}
_LATEX |= {"rightarrow": "→", "to": "→"}


def rows_in(text: str, *, is_markdown: bool) -> Iterator[list[str]]:
    """The rows of a text, in whichever form it has. Raises csv.Error."""
    lines = text.split("\n")
    # `lab sheet` writes CSV under any name, `tables.md` too.
    has_separators = "\t" in text or _CSV_HEADER.search(text)
    if any(map(_is_under_markdown_header, lines)) or (is_markdown and not has_separators):
        return _markdown_rows(lines)
    separator = max(_SEPARATORS, key=lambda sign: _labelled_rows(text, sign))
    return csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)


def _labelled_rows(text: str, separator: str) -> int:
    """How many rows a separator cuts into a label and other cells."""
    found = 0
    for line in islice(io.StringIO(text), _SAMPLE_ROWS):
        label, *others = line.split(separator)
        label = label.strip().strip('"')
        if others and (not label or _LABEL.fullmatch(label)):
            found += 1
    return found


def _is_under_markdown_header(line: str) -> bool:
    return "|" in line and "-" in line and _DASHES.fullmatch(line) is not None


def _markdown_rows(lines: list[str]) -> Iterator[list[str]]:
    """The rows of the tables. Any other line is a row of one cell."""
    is_in_table = False
    for line, following in zip(lines, [*lines[1:], ""], strict=True):
        line = line.strip()
        is_between_bars = len(line) > 1 and line[0] == line[-1] == "|"
        if is_in_table and _is_under_markdown_header(line):
            continue
        is_in_table = "|" in line and (
            is_in_table or is_between_bars or _is_under_markdown_header(following)
        )
        if is_in_table:
            cells = _BAR.split(line.removeprefix("|"))
            yield [_without_markup(cell.strip()) for cell in cells]
        else:
            yield [_without_bullet(line)]


def _without_bullet(line: str) -> str:
    """A line outside the tables, which may be a rule in a list or between backquotes."""
    if line.startswith("```"):
        return ""
    return re.sub(r"`([^`]+)`", r"\1", re.sub(r"^[-*] +", "", line))


def _without_markup(cell: str) -> str:
    """What a cell of a Markdown table shows."""
    cell = re.sub(r"<br ?/?>", "\n", cell)
    cell = re.sub(r"</?(?:span|font)\b[^<>]*>", "", cell)  # the handout asks for two colours
    cell = re.sub(r"`([^`]+)`", r"\1", cell)
    cell = re.sub(r"\*\*([^*]+)\*\*", r"\1", cell)
    cell = re.sub(r"^([*_])(\w[^*]*)\1$", r"\2", cell)
    cell = re.sub(r"(?<!\\)\$([^\s$,;](?:\\\$|[^$])*)\$", r"\1", cell)
    cell = re.sub(r"\\([a-z]+)", lambda command: _LATEX.get(command[1], command[0]), cell)
    return re.sub(r"\\([^\w\s]|_)", r"\1", cell)
