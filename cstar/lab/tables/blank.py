"""The sheet that `lab sheet` writes: blank, or with some answers in it."""

import re
from collections.abc import Mapping
from pathlib import Path

from cstar.grammar.model import Grammar, Rule
from cstar.grammar.symbols import EMPTY, END, quoted, spell, text_of
from cstar.lab.tables import writers
from cstar.lab.tables.page import Page
from cstar.lab.tables.sheet import Cell
from cstar.lab.tables.titles import CORNER, SETS, TABLE

RULES_TITLE = "The rules of the grammar"
HEADING_ROWS = 2  # of each page: its title, then its header
_EXPLANATION = "Explanation"
_INSTRUCTIONS = {
    "NULL": "yes or no",
    "FIRST": "terminals between braces",
    "FOLLOW": "terminals between braces, with $ for the end",
}


def _label(symbol: str) -> str:
    """A symbol as a sheet shows it: in quotes, unless a spreadsheet is sure to leave it as text."""
    starts_as_text = re.match(r"[^\W\d]|[<'\"]|\$$", symbol)
    if starts_as_text and symbol.lower() not in ("true", "false", "<", "<="):
        return symbol
    return quoted(text_of(symbol))


def _rule_text(rule: Rule) -> str:
    """A rule as a sheet shows it. A bare `,` before `+` would get the guard against formulas."""
    words = [spell([symbol]) for symbol in rule.body]
    body = [quoted(word) if word in (",", ";") else word for word in words]
    return f"{_label(rule.head)} -> {' '.join(body) or EMPTY}"


def pages(grammar: Grammar, answers: Mapping[Cell, str] | None = None) -> dict[str, Page]:
    """The numbered rules, then the four figures. Each page has a title and a header."""
    answers = answers or {}
    rules = [[str(rule.number), _rule_text(rule)] for rule in grammar.rules]
    rules += [["%prefer", _rule_text(rule)] for rule in grammar.preferred]
    by_name = {"Rules": [[RULES_TITLE], ["Number", "Rule"], *rules]}
    for number, name in enumerate(SETS, start=2):
        page = [[f"Figure {number}: {name} ({_INSTRUCTIONS[name]})"], [CORNER, name, _EXPLANATION]]
        for head in grammar.nonterminals:
            page.append([_label(head), answers.get(Cell(name, head), ""), ""])
        by_name[name] = page
    terminals = (*grammar.terminals, END)
    page = [["Figure 5: the LL(1) table (numbers of rules)"], [CORNER, *map(_label, terminals)]]
    for head in grammar.nonterminals:
        texts = [answers.get(Cell(TABLE, head, terminal), "") for terminal in terminals]
        page.append([_label(head), *texts])
    by_name["Table"] = page
    return by_name


def pages_as_csv(by_name: Mapping[str, Page]) -> bytes:
    """Some pages as one CSV file, with an empty row between them."""
    rows: list[list[str]] = []
    for page in by_name.values():
        if rows:
            rows.append([])
        rows += page
    return writers.as_csv_file(rows)


def blank(grammar: Grammar, path: str) -> bytes:
    """A blank sheet: xlsx if the path says so, else CSV."""
    if Path(path).suffix.lower() == ".xlsx":
        return writers.as_xlsx(
            pages(grammar), path, header_row=HEADING_ROWS, wide_titles=(*SETS, _EXPLANATION)
        )
    return pages_as_csv(pages(grammar))
