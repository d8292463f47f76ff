"""Algorithms on any context-free grammar, and the grammars of C★.

Each command of `cstar grammar` is a function here. All but `report` give an Answer, which has
the result as attributes and prints it with `render("text" | "markdown" | "json")`.
"""

from cstar.grammar.commands.check import check
from cstar.grammar.commands.compare import compare
from cstar.grammar.commands.report import report
from cstar.grammar.commands.rewrite import rewrite
from cstar.grammar.commands.sets import sets
from cstar.grammar.commands.table import table
from cstar.grammar.commands.trace import trace
from cstar.grammar.commands.trees import trees
from cstar.grammar.document import Answer
from cstar.grammar.loading import builtin, load, parse
from cstar.grammar.model import Grammar, Rule

__all__ = [
    "Answer",
    "Grammar",
    "Rule",
    "builtin",
    "check",
    "compare",
    "load",
    "parse",
    "report",
    "rewrite",
    "sets",
    "table",
    "trace",
    "trees",
]
