"""The sheet that `lab sheet` writes: blank, or with some answers in it."""

import re
from collections.abc import Mapping
from pathlib import Path

from cstar import language
from cstar.grammar.model import Grammar, Rule
from cstar.grammar.symbols import EMPTY, END, quoted, spell, text_of
from cstar.lab.tables import writers
from cstar.lab.tables.page import Page
from cstar.lab.tables.sheet import Cell
from cstar.lab.tables.titles import SETS, TABLE
from cstar.language import tr, tr_in

HEADING_ROWS = 2  # of each page: its title, then its header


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


def _set_headings(name: str) -> Page:
    """The title and the header of a set's page. In French, the header is the handout's."""
    if name == "NULL":
        title, column = tr("Figure 2: NULL (yes or no)"), tr_in("sheet", "NULL")
    elif name == "FIRST":
        title, column = tr("Figure 3: FIRST (terminals between braces)"), tr_in("sheet", "FIRST")
    else:
        title = tr("Figure 4: FOLLOW (terminals between braces, with $ for the end)")
        column = tr_in("sheet", "FOLLOW")
    return [[title], [tr_in("sheet", "Non-terminal"), column, tr_in("sheet", "Explanation")]]


def _rules_page(grammar: Grammar) -> Page:
    # listings.py knows a sheet of ours by this title, in each language.
    page = [[tr("The rules of the grammar")], [tr_in("sheet", "Number"), tr_in("sheet", "Rule")]]
    page += [[str(rule.number), _rule_text(rule)] for rule in grammar.rules]
    page += [["%prefer", _rule_text(rule)] for rule in grammar.preferred]
    return page


def _table_page(grammar: Grammar, answers: Mapping[Cell, str]) -> Page:
    terminals = (*grammar.terminals, END)
    page = [
        [tr("Figure 5: the LL(1) table (numbers of rules)")],
        [tr_in("sheet", "Non-terminal"), *map(_label, terminals)],
    ]
    for head in grammar.nonterminals:
        texts = [answers.get(Cell(TABLE, head, terminal), "") for terminal in terminals]
        page.append([_label(head), *texts])
    return page


def pages(grammar: Grammar, answers: Mapping[Cell, str] | None = None) -> dict[str, Page]:
    """The numbered rules, then the four figures. Each page has a title and a header."""
    answers = answers or {}
    by_name = {tr_in("sheet", "Rules"): _rules_page(grammar)}
    for name in SETS:
        by_name[name] = page = _set_headings(name)
        for head in grammar.nonterminals:
            page.append([_label(head), answers.get(Cell(name, head), ""), ""])
    by_name[tr_in("sheet", "Table")] = _table_page(grammar, answers)
    return by_name


def pages_as_csv(by_name: Mapping[str, Page]) -> bytes:
    """Some pages as one CSV file, with an empty row between them."""
    rows: list[list[str]] = []
    for page in by_name.values():
        if rows:
            rows.append([])
        rows += page
    # A spreadsheet in French cuts a line at `;`, and would leave commas in one column.
    return writers.as_csv_file(rows, separator=";" if language.current() == "fr" else ",")


def blank(grammar: Grammar, path: str) -> bytes:
    """A blank sheet: xlsx if the path says so, else CSV."""
    if Path(path).suffix.lower() == ".xlsx":
        wide = [title for name in SETS for title in _set_headings(name)[-1][1:]]
        return writers.as_xlsx(pages(grammar), path, header_row=HEADING_ROWS, wide_titles=wide)
    return pages_as_csv(pages(grammar))
