"""The blank sheet that `lab sheet` writes."""

import re
from pathlib import Path

from cstar.grammar.model import Grammar, Rule
from cstar.grammar.symbols import EMPTY, END, quoted, spell, text_of
from cstar.lab.tables import writers
from cstar.lab.tables.titles import CORNER, SETS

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


def pages(grammar: Grammar) -> dict[str, list[list[str]]]:
    """The numbered rules, then the four blank figures. Each page has a title and a header."""
    heads = [_label(head) for head in grammar.nonterminals]

    def blank_figure(title: str, columns: list[str]) -> list[list[str]]:
        rows = [[head, *("" for _ in columns)] for head in heads]
        return [[title], [CORNER, *columns], *rows]

    rules = [[str(rule.number), _rule_text(rule)] for rule in grammar.rules]
    rules += [["%prefer", _rule_text(rule)] for rule in grammar.preferred]
    by_name = {"Rules": [[RULES_TITLE], ["Number", "Rule"], *rules]}
    for number, name in enumerate(SETS, start=2):
        title = f"Figure {number}: {name} ({_INSTRUCTIONS[name]})"
        by_name[name] = blank_figure(title, [name, _EXPLANATION])
    terminals = [_label(terminal) for terminal in (*grammar.terminals, END)]
    by_name["Table"] = blank_figure("Figure 5: the LL(1) table (numbers of rules)", terminals)
    return by_name


def blank(grammar: Grammar, path: str) -> bytes:
    """A blank sheet: xlsx if the path says so, else CSV."""
    if Path(path).suffix.lower() == ".xlsx":
        return writers.as_xlsx(
            pages(grammar), path, header_row=HEADING_ROWS, wide_titles=(*SETS, _EXPLANATION)
        )
    rows: list[list[str]] = []
    for page in pages(grammar).values():
        if rows:
            rows.append([])
        rows += page
    return writers.as_csv_file(rows)
