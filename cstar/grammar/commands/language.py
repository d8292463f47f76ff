"""A grammar's language, as `compare` samples it and tests it."""

from functools import cached_property

from cstar.grammar.analysis import sampling
from cstar.grammar.analysis.shortest import shortest_first
from cstar.grammar.analysis.verdict import Verdict
from cstar.grammar.generating import enumeration
from cstar.grammar.model import Grammar
from cstar.grammar.parsing.earley import Chart, Earley
from cstar.grammar.symbols import Word, text_of

_MAX_SAMPLES = 3_000
_MAX_SAMPLE_LENGTH = 60


class Language:
    """A grammar's sentences as texts, since a terminal's quotes depend on its grammar."""

    def __init__(self, grammar: Grammar, max_length: int) -> None:
        self.verdict = Verdict(grammar)
        self.terminals = {text_of(terminal): terminal for terminal in grammar.terminals}
        self._parser = Earley(self.verdict.sets)
        short, self.length = enumeration.all_up_to(grammar, max_length)
        self._short = {tuple(map(text_of, sentence)) for sentence in short}

    @cached_property
    def _varied(self) -> list[Word]:
        sentences = sampling.varied(self.verdict.grammar)
        return shortest_first(tuple(map(text_of, sentence)) for sentence in sentences)

    def samples(self, complete: int) -> set[Word]:
        """All the sentences up to a length, and a bounded choice of longer ones."""
        short = [sentence for sentence in self._short if len(sentence) <= complete]
        longer = [each for each in self._varied if complete < len(each) <= _MAX_SAMPLE_LENGTH]
        return {*short, *longer[:_MAX_SAMPLES]}

    def accepts(self, sentence: Word) -> bool:
        """Whether the grammar derives a sentence."""
        if len(sentence) <= self.length:
            return sentence in self._short
        return self._is_predicted(sentence) or self.chart(sentence).accepted

    def _is_predicted(self, sentence: Word) -> bool:
        """Whether the predictive parser accepts. It is quicker, but may stop at a conflict."""
        return self.verdict.is_sound and self.verdict.accepts(self._as_terminals(sentence))

    def chart(self, sentence: Word) -> Chart:
        """All the ways to read a sentence."""
        return self._parser.parse(self._as_terminals(sentence))

    def _as_terminals(self, sentence: Word) -> Word:
        return tuple(self.terminals.get(text, "") for text in sentence)
