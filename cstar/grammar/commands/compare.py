"""`compare`: a bounded search for a sentence on which two grammars disagree."""

from collections.abc import Iterator
from typing import Any

from cstar.diagnostics.display import count, printable
from cstar.grammar.analysis import sampling
from cstar.grammar.analysis.first_follow import Sets
from cstar.grammar.commands.document import Answer, Block, Paragraph, Verbatim
from cstar.grammar.model import Grammar, Word, fresh, spell, text_of
from cstar.grammar.parsing.earley import Earley
from cstar.grammar.reading.loading import builtin

DEFAULT_LENGTH = 12
_MAX_SAMPLES = 3_000
_MAX_SAMPLE_LENGTH = 60
_EOF = "SYM_EOF"


class _Language:
    """A grammar's sentences as texts, since a terminal's quotes depend on its grammar."""

    def __init__(self, grammar: Grammar, max_length: int) -> None:
        self.grammar = grammar
        self.terminals = {text_of(terminal): terminal for terminal in grammar.terminals}
        self._parser = Earley(Sets(grammar))
        short, self.length = sampling.all_up_to(grammar, max_length)
        self.short = {tuple(map(text_of, sentence)) for sentence in short}

    def samples(self, complete: int) -> list[Word]:
        """All the sentences up to a length, and a bounded choice of longer ones."""
        varied = (tuple(map(text_of, sentence)) for sentence in sampling.varied(self.grammar))
        longer = [s for s in varied if complete < len(s) <= _MAX_SAMPLE_LENGTH]
        longer.sort(key=lambda sentence: (len(sentence), sentence))
        return [s for s in self.short if len(s) <= complete] + longer[:_MAX_SAMPLES]

    def accepts(self, sentence: Word) -> bool:
        if len(sentence) <= self.length:
            return sentence in self.short
        return self._parser.parse([self.terminals.get(text, "") for text in sentence]).accepted


class CompareAnswer(Answer):
    """`sentence` is None if no difference was found, which proves nothing."""

    def __init__(self, first: Grammar, second: Grammar | None, max_length: int) -> None:
        # Against C★, a grammar may or may not enforce the two constraints on `extern`: it must
        # accept all that Figure 1 does, and no more than the LL(1) form does.
        mine = _Language(first if second else _as_in_the_handout(first), max_length)
        least = _Language(second or builtin("figure1"), max_length)
        most = least if second else _Language(builtin("tp"), max_length)
        self._names = (first.name, second.name if second else "C★")
        self._strangers = sorted(mine.terminals.keys() - most.terminals.keys())
        self.complete_length = min(mine.length, least.length, most.length)
        trials = [(s, 0, most) for s in mine.samples(self.complete_length)]
        trials += [(s, 1, mine) for s in least.samples(self.complete_length)]
        trials.sort(key=lambda trial: (len(trial[0]), trial[:2]))
        self.tried = len({sentence for sentence, _, _ in trials})
        self.sentence: Word | None = None
        self.accepted_by: str | None = None  # "first" or "second"
        for sentence, side, other in trials:
            if not other.accepts(sentence):
                self.sentence, self.accepted_by = sentence, ("first", "second")[side]
                break

    def data(self) -> dict[str, Any]:
        return {
            name: getattr(self, name)
            for name in ("sentence", "accepted_by", "complete_length", "tried")
        }

    def blocks(self, narrow: bool) -> Iterator[Block]:
        first, second = map(printable, self._names)
        if self.sentence is None:
            yield Paragraph(
                f"No difference was found between {first} and {second}. This is not a proof: the "
                f"search tried {count(self.tried, 'sentence')}, which are all those of up to "
                f"{count(self.complete_length, 'terminal')} and a sample of longer ones."
            )
            return
        accepting, refusing = (first, second) if self.accepted_by == "first" else (second, first)
        yield Paragraph(f"{accepting} accepts this sentence, and {refusing} refuses it:")
        yield Verbatim(spell(self.sentence))
        if self._strangers:
            yield Paragraph(f"Terminals that only {first} has: {spell(self._strangers[:30])}")


def _as_in_the_handout(grammar: Grammar) -> Grammar:
    """A student's grammar, whether or not it copies the handout's misprint and its SYM_EOF."""
    misprint = {"SYM_IDENTIFER": "SYM_IDENTIFIER"} if "SYM_IDENTIFER" in grammar.terminals else {}
    rules = [(head, tuple(misprint.get(s, s) for s in body)) for _, head, body in grammar.rules]
    if _EOF not in grammar.terminals:
        start = fresh("fichier", {*grammar.nonterminals, *grammar.terminals})
        rules.insert(0, (start, (grammar.start, _EOF)))
    return Grammar(rules, name=grammar.name)


def compare(
    first: Grammar, second: Grammar | None = None, *, max_length: int = DEFAULT_LENGTH
) -> CompareAnswer:
    """Look for a short sentence that only one grammar accepts. The second defaults to C★."""
    return CompareAnswer(first, second, max_length)
