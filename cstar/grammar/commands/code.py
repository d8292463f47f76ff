"""`code`: the recursive-descent recognizer that the LL(1) table describes."""

from cstar.diagnostics.display import quote
from cstar.grammar.analysis.verdict import Verdict
from cstar.grammar.generating.c import CWriter
from cstar.grammar.generating.python import PythonWriter
from cstar.grammar.generating.recognizer import Plan
from cstar.grammar.loading import builtin
from cstar.grammar.model import Grammar
from cstar.grammar.symbols import spell
from cstar.language import tr

_WRITERS = {"python": PythonWriter, "c": CWriter}


def code(grammar: Grammar | None = None, *, language: str = "python") -> str:
    """A program in `python` or `c`. Raises CStarError if the table cannot drive a parser."""
    if language not in _WRITERS:
        raise ValueError(f"unknown language {language!r}: choose from {', '.join(_WRITERS)}")
    verdict = Verdict(grammar or builtin())
    if not verdict.can_run:
        raise verdict.grammar.refuse("not-ll1", _why_not(verdict))
    return _WRITERS[language](Plan(verdict)).program()


def _why_not(verdict: Verdict) -> str:
    """Why the table cannot drive a parser, with its first conflict if it has one."""
    if not verdict.unsettled:
        return tr("the grammar is not LL(1): {reasons}", reasons=verdict.reasons())
    head, terminal = verdict.unsettled[0]
    one, other = (quote(str(entry.rule)) for entry in verdict.cells[head][terminal][:2])
    return tr(
        "the grammar is not LL(1): {reasons}; on {terminal}, both {one} and {other} apply",
        reasons=verdict.reasons(),
        terminal=quote(spell([terminal])),
        one=one,
        other=other,
    )
