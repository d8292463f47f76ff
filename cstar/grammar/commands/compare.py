"""`compare`: a bounded search for a sentence on which two grammars disagree."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from cstar.diagnostics.display import count, one_of, printable
from cstar.grammar.analysis import sampling
from cstar.grammar.analysis.first_follow import Sets
from cstar.grammar.analysis.shortest import shortest_first
from cstar.grammar.analysis.verdict import Verdict
from cstar.grammar.commands import handout
from cstar.grammar.commands.answer import Answer, Block, Paragraph, Table, Verbatim, code
from cstar.grammar.commands.groupings import Grouping, first_wrong_grouping
from cstar.grammar.generating import enumeration
from cstar.grammar.loading import builtin
from cstar.grammar.model import Grammar
from cstar.grammar.parsing.earley import Chart, Earley
from cstar.grammar.symbols import Word, spell, text_of

DEFAULT_LENGTH = 12
_MAX_SAMPLES = 3_000
_MAX_SAMPLE_LENGTH = 60


class Stop(NamedTuple):
    """Where a program is refused, and the student's rule there. Both texts have a `•`."""

    program: str
    rule: str
    expected: list[str]
    is_preferred: bool  # the grammar has the program, but its preferences refuse it


class _Language:
    """A grammar's sentences as texts, since a terminal's quotes depend on its grammar."""

    def __init__(self, grammar: Grammar, max_length: int) -> None:
        self.grammar = grammar
        self.terminals = {text_of(terminal): terminal for terminal in grammar.terminals}
        self._parser = Earley(Sets(grammar))
        short, self.length = enumeration.all_up_to(grammar, max_length)
        self.short = {tuple(map(text_of, sentence)) for sentence in short}

    def samples(self, complete: int) -> list[Word]:
        """All the sentences up to a length, and a bounded choice of longer ones."""
        varied = (tuple(map(text_of, sentence)) for sentence in sampling.varied(self.grammar))
        longer = [sentence for sentence in varied if complete < len(sentence) <= _MAX_SAMPLE_LENGTH]
        short = [sentence for sentence in self.short if len(sentence) <= complete]
        return short + shortest_first(longer)[:_MAX_SAMPLES]

    def accepts(self, sentence: Word) -> bool:
        if len(sentence) <= self.length:
            return sentence in self.short
        return self.chart(sentence).accepted

    def chart(self, sentence: Word) -> Chart:
        return self._parser.parse([self.terminals.get(text, "") for text in sentence])


class CompareAnswer(Answer):
    """A `sentence` on which two grammars differ, if one was found. To find none is no proof."""

    def __init__(self, first: Grammar, second: Grammar | None, max_length: int) -> None:
        self.warnings = first.warnings + (second.warnings if second else ())
        # Against C★, a grammar may or may not enforce the two constraints on `extern`: it must
        # accept all that Figure 1 does, and no more than the LL(1) form does.
        mine = _Language(first if second else handout.as_in_the_handout(first), max_length)
        least = _Language(second or builtin("figure1"), max_length)
        most = least if second else _Language(builtin("tp"), max_length)
        self._names = (first.name, second.name if second else "C★")
        self._unknown_terminals = sorted(mine.terminals.keys() - most.terminals.keys())
        self.complete_length = min(mine.length, least.length, most.length)
        of_first = set(mine.samples(self.complete_length))
        of_second = set(least.samples(self.complete_length))
        self.tried = len(of_first | of_second)
        self.sentence: Word | None = None
        self.accepted_by: str | None = None  # "first", "second", or "both" if they group it apart
        self.grouping: Grouping | None = None
        self.stop: Stop | None = None
        for sentence in shortest_first(of_first | of_second):
            if sentence in of_first and not most.accepts(sentence):
                self.accepted_by, refusing = "first", most
            elif sentence in of_second and not mine.accepts(sentence):
                self.accepted_by, refusing = "second", mine
            else:
                continue
            self.sentence = sentence
            if second is None:
                self.stop = _stop(first, mine, sentence, refusing.chart(sentence).read)
            return
        if second is None:
            self._compare_parsers(first, mine)

    def _compare_parsers(self, written: Grammar, mine: _Language) -> None:
        """The sentences are the same, but the preferences and the trees may not be."""
        verdict = Verdict(mine.grammar)
        if verdict.lost_sentence is not None:
            self.sentence, self.accepted_by = verdict.lost_sentence, "second"
            self.stop = _stop(
                written, mine, self.sentence, verdict.reach(self.sentence), is_preferred=True
            )
        elif grouping := first_wrong_grouping(verdict):
            self.grouping, self.sentence, self.accepted_by = grouping, grouping.sentence, "both"

    def facts(self) -> dict[str, Any]:
        return {
            "sentence": self.sentence,
            "accepted_by": self.accepted_by,
            "complete_length": self.complete_length,
            "tried": self.tried,
            "stop": self.stop and self.stop._asdict(),
            "grouping": self.grouping and self.grouping._asdict(),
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
        if self.grouping is not None:
            yield Paragraph(f"{first} has the sentences of C★, but groups this otherwise:")
            yield Verbatim(self.grouping.code)
            yield Table(
                ("grammar", "grouping"),
                [(first, code(self.grouping.yours)), (second, code(self.grouping.right))],
            )
            return
        accepting, refusing = (first, second) if self.accepted_by == "first" else (second, first)
        if self.stop is None:
            yield Paragraph(f"{accepting} accepts this sentence, and {refusing} refuses it:")
            yield Verbatim(spell(self.sentence))
        else:
            cause = ", because of its %prefer" if self.stop.is_preferred else ""
            yield Paragraph(
                f"{accepting} accepts this program, and {refusing} refuses it at the •{cause}:"
            )
            yield Verbatim(self.stop.program)
            yield Paragraph(f"The rule of {first} in force there:")
            yield Verbatim(self.stop.rule)
            if self.accepted_by == "second" and self.stop.expected and not self.stop.is_preferred:
                yield Paragraph(f"It expects {one_of([*map(code, self.stop.expected)])}.")
        if self._unknown_terminals:
            yield Paragraph(
                f"Terminals that only {first} has: {code(spell(self._unknown_terminals[:30]))}"
            )


def _stop(
    written: Grammar, mine: _Language, sentence: Word, at: int, *, is_preferred: bool = False
) -> Stop:
    """The stop at a position. Its rule is shown with the student's spelling of the tokens."""
    chart = mine.chart(sentence)
    rule, done, expected = chart.in_force(at)
    if chart.read > at and not is_preferred:  # it is C★ that stops: show the rule that goes on
        rule, done = chart.scanning_rule(at)
    rule = written.by_number.get(rule.number, rule)  # one for the end of the file may be ours
    dotted = f"{rule.head} -> {spell([*rule.body[:done], '•', *rule.body[done:]])}"
    wanted = [handout.token_shown(kind) for kind in mine.grammar.in_order(expected)]
    return Stop(handout.as_c(sentence, at), dotted, wanted, is_preferred)


def compare(
    first: Grammar, second: Grammar | None = None, *, max_length: int = DEFAULT_LENGTH
) -> CompareAnswer:
    """Look for a short sentence that only one grammar accepts.

    The second defaults to C★. The first must then also group its operators and its `else` alike.
    """
    return CompareAnswer(first, second, max_length)
