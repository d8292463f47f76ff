"""`compare`: a bounded search for a sentence on which two grammars disagree."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from cstar.diagnostics.display import count, one_of, printable
from cstar.grammar.analysis import sampling
from cstar.grammar.analysis.first_follow import Sets
from cstar.grammar.commands import handout
from cstar.grammar.commands.answer import Answer, Block, Paragraph, Table, Verbatim, code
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
        longer = [s for s in varied if complete < len(s) <= _MAX_SAMPLE_LENGTH]
        longer.sort(key=lambda sentence: (len(sentence), sentence))
        return [s for s in self.short if len(s) <= complete] + longer[:_MAX_SAMPLES]

    def accepts(self, sentence: Word) -> bool:
        if len(sentence) <= self.length:
            return sentence in self.short
        return self.chart(sentence).accepted

    def chart(self, sentence: Word) -> Chart:
        return self._parser.parse([self.terminals.get(text, "") for text in sentence])


class CompareAnswer(Answer):
    """`sentence` is None if no difference was found, which proves nothing."""

    def __init__(self, first: Grammar, second: Grammar | None, max_length: int) -> None:
        self.warnings = first.warnings + (second.warnings if second else ())
        # Against C★, a grammar may or may not enforce the two constraints on `extern`: it must
        # accept all that Figure 1 does, and no more than the LL(1) form does.
        mine = _Language(first if second else handout.as_in_the_handout(first), max_length)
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
        self.accepted_by: str | None = None  # "first", "second", or "both" if they group it apart
        self.grouping: handout.Grouping | None = None
        self.stop: Stop | None = None
        for sentence, side, other in trials:
            if not other.accepts(sentence):
                self.sentence, self.accepted_by = sentence, ("first", "second")[side]
                self.stop = (
                    None if second else _stop(first, mine, sentence, other.chart(sentence).read)
                )
                return
        if second is None:
            self._compare_parsers(first, mine)

    def _compare_parsers(self, written: Grammar, mine: _Language) -> None:
        """The sentences are the same, but the preferences and the trees may not be."""
        groupings = handout.Groupings(mine.grammar)
        verdict = groupings.verdict
        if verdict.lost_sentence is not None:
            self.sentence, self.accepted_by = verdict.lost_sentence, "second"
            self.stop = _stop(
                written, mine, self.sentence, verdict.reach(self.sentence), is_preferred=True
            )
        elif grouping := groupings.first_wrong():
            self.grouping, self.sentence, self.accepted_by = grouping, grouping.sentence, "both"

    def facts(self) -> dict[str, Any]:
        names = ("sentence", "accepted_by", "complete_length", "tried")
        return {
            **{name: getattr(self, name) for name in names},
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
            cause = ", because of its %prefer" * self.stop.is_preferred
            yield Paragraph(
                f"{accepting} accepts this program, and {refusing} refuses it at the •{cause}:"
            )
            yield Verbatim(self.stop.program)
            yield Paragraph(f"The rule of {first} in force there:")
            yield Verbatim(self.stop.rule)
            if self.accepted_by == "second" and self.stop.expected and not cause:
                yield Paragraph(f"It expects {one_of([*map(code, self.stop.expected)])}.")
        if self._strangers:
            yield Paragraph(f"Terminals that only {first} has: {code(spell(self._strangers[:30]))}")


def _stop(
    written: Grammar, mine: _Language, sentence: Word, at: int, *, is_preferred: bool = False
) -> Stop:
    """The rule is shown as the student wrote it, whatever its spelling of the tokens."""
    chart = mine.chart(sentence)
    rule, done, expected = chart.in_force(at)
    if chart.read > at and not is_preferred:  # it is C★ that stops: show the rule that goes on
        rule, done = chart.reading(at)
    index = rule.number - 1 - (len(mine.grammar.rules) - len(written.rules))
    head, body = (written.rules[index] if index >= 0 else rule)[1:]
    dotted = " ".join(
        [
            head,
            "->",
            *(spell([symbol]) for symbol in body[:done]),
            "•",
            *(spell([s]) for s in body[done:]),
        ]
    )
    wanted = [handout.token_shown(kind) for kind in mine.grammar.in_order(expected)]
    return Stop(handout.as_c(sentence, at), dotted, wanted, is_preferred)


def compare(
    first: Grammar, second: Grammar | None = None, *, max_length: int = DEFAULT_LENGTH
) -> CompareAnswer:
    """Look for a short sentence that only one grammar accepts.

    The second defaults to C★. The first must then also group its operators and its `else` alike.
    """
    return CompareAnswer(first, second, max_length)
