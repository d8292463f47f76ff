"""`code`: the recursive-descent recognizer that the LL(1) table describes."""

from cstar.diagnostics.display import quote
from cstar.grammar.analysis.verdict import Verdict
from cstar.grammar.generating.c import CWriter
from cstar.grammar.generating.python import PythonWriter
from cstar.grammar.generating.recognizer import Plan
from cstar.grammar.loading import builtin
from cstar.grammar.model import Grammar
from cstar.grammar.symbols import spell

_WRITERS = {"python": PythonWriter, "c": CWriter}


def code(grammar: Grammar | None = None, *, language: str = "python") -> str:
    """A program in `python` or `c`. Raises CStarError if the table cannot drive a parser."""
    if language not in _WRITERS:
        raise ValueError(f"unknown language {language!r}: choose from {', '.join(_WRITERS)}")
    verdict = Verdict(grammar or builtin())
    if not verdict.can_run:
        sentence = str(verdict)
        message = sentence[0].lower() + sentence[1:].removesuffix(".")
        if verdict.unsettled:
            head, terminal = verdict.unsettled[0]
            one, other = (quote(str(entry.rule)) for entry in verdict.cells[head][terminal][:2])
            message += f"; on {quote(spell([terminal]))}, both {one} and {other} apply"
        raise verdict.grammar.refuse("not-ll1", message)
    return _WRITERS[language](Plan(verdict)).program()
