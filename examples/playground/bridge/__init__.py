"""What the page asks of cstar. A question takes the page's state, and gives plain data."""

import json
from collections.abc import Callable

import cstar
import cstar.language

from . import figures, grammars, programs, running, steps
from .data import Data, Refusal

QUESTIONS: dict[str, Callable[[Data], object]] = {
    "program problems": programs.problems,
    "tree": programs.tree,
    "tokens": programs.tokens,
    "dump": programs.dump,
    "symbols": programs.symbols,
    "run": running.run,
    "program steps": steps.of_program,
    "grammar problems": grammars.problems,
    "report": grammars.report,
    "rewriting": grammars.rewriting,
    "sentence steps": steps.of_sentence,
    "sentence trees": grammars.trees,
    "comparison": grammars.comparison,
    "figures": figures.marked_figures,
    "csv": figures.csv,
}


def answer(question: str, state: str, language: str = "en") -> str:
    """The one entry point: JSON in, and JSON out, with its messages in a language."""
    cstar.language.use(language)
    try:
        return json.dumps({"value": QUESTIONS[question](json.loads(state))})
    except (cstar.CStarError, Refusal) as error:
        return json.dumps({"error": str(error)})
