"""Working out a file's notation from what its rules hold.

A sign is a terminal, as in the plain notation, unless the file gives a reason to read it otherwise.
Each module that `detect_notation` calls settles one question. Its guesses are small functions, and
its `decide` weighs them. Either answer, if the other was likely too, is reported in a warning.
slash.py alone decides nothing, and only warns. named_terminals.py has a guess that two modules
share, and start_symbol.py one for the reader.
"""

from cstar.grammar.formats.detection import (
    brackets,
    empty_word,
    glue,
    operators,
    slash,
    terminators,
)
from cstar.grammar.formats.detection.hypothesis import Hypothesis
from cstar.grammar.formats.grammar_file import GrammarFile, RawRule
from cstar.grammar.formats.notations import Notation


def detect_notation(file: GrammarFile, rules: list[RawRule], default: str) -> Notation:
    """The notation of some rules. `default` is `plain`, or `ebnf` for a file that says so."""
    hypothesis = Hypothesis(file, rules, default)
    # The order matters: each question is asked of the rules as the earlier answers cut them.
    hypothesis = terminators.decide(hypothesis)
    hypothesis = brackets.decide(hypothesis)
    hypothesis = operators.decide(hypothesis)
    hypothesis = glue.decide(hypothesis)
    hypothesis = empty_word.decide(hypothesis)
    slash.warn_if_bar(hypothesis)
    return hypothesis.notation
