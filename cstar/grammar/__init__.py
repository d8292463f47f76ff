"""Algorithms on any context-free grammar, and the grammars of C★.

Each command of `cstar grammar` is a function here. All but `report` and `code` give an Answer,
which has the result as attributes and prints it with `render("text" | "markdown" | "json")`.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from cstar.grammar.loading import builtin, load, parse
from cstar.grammar.model import Grammar, Rule

__all__ = [
    "Answer",
    "Grammar",
    "Rule",
    "builtin",
    "check",
    "code",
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

if TYPE_CHECKING:
    from cstar.grammar.commands.answer import Answer
    from cstar.grammar.commands.check import check
    from cstar.grammar.commands.code import code
    from cstar.grammar.commands.compare import compare
    from cstar.grammar.commands.report import report
    from cstar.grammar.commands.rewrite import rewrite
    from cstar.grammar.commands.sets import sets
    from cstar.grammar.commands.table import table
    from cstar.grammar.commands.trace import trace
    from cstar.grammar.commands.trees import trees
else:
    # Recovery needs a grammar and its table, but none of the commands: they load on first use.

    def __getattr__(name):
        if name not in __all__:
            raise AttributeError(f"module 'cstar.grammar' has no attribute {name!r}")
        module = "commands.answer" if name == "Answer" else f"commands.{name}"
        return getattr(import_module(f"cstar.grammar.{module}"), name)

    def __dir__():
        return sorted({*globals(), *__all__})
