"""The Figures view: Figures 2 to 5 of a grammar, the marks of their cells, and their sheet."""

from cstar import grammar, lab
from cstar.grammar.symbols import END
from cstar.language import tr

from . import grammars
from .data import Data, Refusal

MAX_CELLS = 10_000  # of the table: each is a field of the page


def _answers(state: Data, rules: grammar.Grammar) -> dict[lab.Cell, str]:
    """The answers for this grammar. The link keeps those of a symbol that an edit has removed."""
    answers = {}
    for *place, text in state["cells"]:
        cell = lab.Cell(*place)
        is_column = cell.terminal is None or cell.terminal in (*rules.terminals, END)
        if cell.nonterminal in rules.nonterminals and is_column:
            answers[cell] = text
    return answers


def marked_figures(state: Data) -> Data:
    """The numbered rules, the rows and the columns of the figures, and the marks."""
    rules = grammars.parsed(state)
    if len(rules.nonterminals) * len(rules.terminals) > MAX_CELLS:
        raise Refusal(
            tr("The table has more than {limit:,} cells: use `cstar lab sheet`.", limit=MAX_CELLS)
        )
    answers = _answers(state, rules)
    marks = [_mark(cell, answers, mark) for cell, mark in lab.mark(rules, answers).items()]
    return {
        "rules": [_rule(rule, rules) for rule in rules.rules],
        "nonterminals": rules.nonterminals,
        "terminals": [*rules.terminals, END],
        "marks": marks,
    }


def _rule(rule: grammar.Rule, rules: grammar.Grammar) -> Data:
    text = tr("{rule} (preferred)", rule=rule) if rule in rules.preferred else str(rule)
    return {"number": rule.number, "head": rule.head, "body": rule.body, "text": text}


def _mark(cell: lab.Cell, answers: dict[lab.Cell, str], mark: lab.MarkedCell) -> Data:
    typed = answers.get(cell, "")
    # On a finished sheet a blank may be a consequence. Here the student has yet to reach it.
    status = mark.status if typed.strip() else "not done"
    return {**mark._asdict(), "cell": cell, "name": str(cell), "typed": typed, "status": status}


def csv(state: Data) -> str:
    """The text of a CSV file for `cstar lab mark`, with its byte-order mark."""
    rules = grammars.parsed(state)
    return lab.as_sheet(rules, _answers(state, rules)).decode()
