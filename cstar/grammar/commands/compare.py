"""`compare`: a bounded search for a sentence on which two grammars disagree."""

from collections.abc import Iterator
from functools import cache
from typing import Any

from cstar.diagnostics.display import all_of, one_of, printable, quote
from cstar.grammar.analysis.repetitions import Repetition, repetitions
from cstar.grammar.analysis.shortest import shortest_first
from cstar.grammar.commands import handout, operands
from cstar.grammar.commands.answer import Answer, Block, Paragraph, Table, Verbatim, code
from cstar.grammar.commands.groupings import Grouping, first_wrong_grouping
from cstar.grammar.commands.language import Language
from cstar.grammar.commands.stops import Stop, stop_at
from cstar.grammar.loading import builtin
from cstar.grammar.model import Grammar
from cstar.grammar.symbols import Word, spell, text_of
from cstar.language import tr, tr_in, tr_plural
from cstar.syntax import tokens

DEFAULT_LENGTH = 12
_LIST_LENGTH = 6
_MAX_LISTED = 30


@cache
def _builtin_language(name: str, max_length: int) -> Language:
    return Language(builtin(name), max_length)


@cache
def _long_lists() -> dict[Word, Repetition]:
    """Programs of C★ that each have one long list, with what makes that list shorter."""
    return {each.sentence(_LIST_LENGTH): each for each in sorted(repetitions(builtin("figure1")))}


def _with_shortest_list(sentence: Word, refusing: Language) -> Word:
    """A refused program, with no more items in its long list, if it has one, than it takes."""
    if repetition := _long_lists().get(sentence):
        for times in range(_LIST_LENGTH):
            if not refusing.accepts(repetition.sentence(times)):
                return repetition.sentence(times)
    return sentence


def _listed(items: list[str]) -> str:
    if len(items) > _MAX_LISTED:
        items = [*items[:_MAX_LISTED], tr_plural("{n} more", "{n} more", len(items) - _MAX_LISTED)]
    return all_of(items)


def _renaming_advice(grammar: Grammar, unknown: list[str], lacking: list[str]) -> Iterator[str]:
    """Sentences on the terminals of a grammar that are no token of C★, and on what to do."""
    names = _listed([code(quote(name)) for name in unknown])
    yield tr_plural(
        "{grammar} has a terminal that is no token of C★: {names}.",
        "{grammar} has terminals that are no token of C★: {names}.",
        len(unknown),
        grammar=printable(grammar.name),
        names=names,
    )
    endings = {text_of(rule.body[-1]) for rule in grammar.alternatives[grammar.start] if rule.body}
    if len(unknown) == 1 and len(lacking) == 1:
        yield tr(
            "Is {name} your name for {token}, which the grammar lacks? If so, rename it {kind}.",
            name=names,
            token=handout.token_shown(lacking[0]),
            kind=code(lacking[0]),
        )
    elif not lacking and endings == set(unknown):
        yield tr(
            "Is {name} your name for the end of the file? If so, rename it {kind}.",
            name=names,
            kind=code(tokens.EOF),
        )
    else:
        if lacking:
            kinds = _listed([f"{code(kind)} ({handout.token_shown(kind)})" for kind in lacking])
            yield tr("It lacks {tokens}.", tokens=kinds)
        yield tr(
            "If such a terminal stands for a token, give it that token's name. If it is meant as "
            "a non-terminal, correct its name or give it a rule."
        )


class CompareAnswer(Answer):
    """A `sentence` on which two grammars differ, if one was found. To find none is no proof."""

    def __init__(self, first: Grammar, second: Grammar | None, max_length: int) -> None:
        self.warnings = first.warnings + (second.warnings if second else ())
        if second:
            mine = Language(first, max_length)
            least = most = Language(second, max_length)
        else:
            # A grammar of C★ may or may not enforce the two constraints on `extern`: it must
            # accept all that Figure 1 does, and no more than the LL(1) form does.
            mine = Language(handout.as_in_the_handout(first), max_length)
            least = _builtin_language("figure1", max_length)
            most = _builtin_language("tp", max_length)
        self._names = (printable(first.name), printable(second.name) if second else "C★")
        self._first = first
        self._only_in_first = sorted(mine.terminals.keys() - most.terminals.keys())
        only_in_second = sorted(most.terminals.keys() - mine.terminals.keys() - {tokens.EOF})
        # Against C★: the terminals that are no token, and the tokens that no terminal names.
        self.unknown_terminals = [] if second else self._only_in_first
        self.lacking_tokens = [] if second else only_in_second
        self.complete_length = min(mine.length, least.length, most.length)
        of_first = mine.samples(self.complete_length)
        of_second = least.samples(self.complete_length)
        if second is None:
            of_second.update(_long_lists())
        self.tried = len(of_first | of_second)
        self.sentence: Word | None = None
        self.accepted_by: str | None = None  # "first", "second", or "both" if they group it apart
        self.grouping: Grouping | None = None
        self.stop: Stop | None = None
        self._wide_operands: list[operands.WideOperand] = []
        for sentence in shortest_first(of_first | of_second):
            if sentence in of_first and not most.accepts(sentence):
                self.accepted_by, refusing = "first", most
            elif sentence in of_second and not mine.accepts(sentence):
                self.accepted_by, refusing = "second", mine
            else:
                continue
            self.sentence = sentence
            if second is None:
                self.sentence = shown = _with_shortest_list(sentence, refusing)
                self.stop = stop_at(first, mine.chart(shown), shown, refusing.chart(shown).read)
            return
        if second is None:
            self._compare_parsers(first, mine)

    def _compare_parsers(self, written: Grammar, mine: Language) -> None:
        """The sentences are the same, but the preferences and the trees may not be."""
        verdict = mine.verdict
        if (lost := verdict.lost_sentence) is not None:
            self.sentence, self.accepted_by = lost, "second"
            at = verdict.reach(lost)
            self.stop = stop_at(written, mine.chart(lost), lost, at, is_preferred=True)
        elif grouping := first_wrong_grouping(verdict):
            self.grouping, self.sentence, self.accepted_by = grouping, grouping.sentence, "both"
            self._wide_operands = operands.wide_operands(written)

    @property
    def same_language(self) -> bool:
        """Whether no sentence was found that one grammar alone accepts. The trees may differ."""
        return self.accepted_by in (None, "both")

    def facts(self) -> dict[str, Any]:
        return {
            "sentence": self.sentence,
            "accepted_by": self.accepted_by,
            "complete_length": self.complete_length,
            "tried": self.tried,
            "stop": self.stop and self.stop._asdict(),
            "grouping": self.grouping and self.grouping._asdict(),
            "unknown_terminals": self.unknown_terminals,
            "lacking_tokens": self.lacking_tokens,
        }

    def blocks(self, narrow: bool) -> Iterator[Block]:
        if self.unknown_terminals:
            advice = _renaming_advice(self._first, self.unknown_terminals, self.lacking_tokens)
            yield Paragraph(" ".join(advice))
        if self.sentence is None:
            yield self._no_difference()
        elif self.grouping is not None:
            yield from self._other_grouping(self.grouping)
        else:
            yield from (
                self._refused_program(self.stop) if self.stop else self._refused(self.sentence)
            )
            if self._only_in_first and not self.unknown_terminals:
                first, names = self._names[0], code(spell(self._only_in_first[:_MAX_LISTED]))
                yield Paragraph(
                    tr("Terminals that only {grammar} has: {names}", grammar=first, names=names)
                )

    def _no_difference(self) -> Paragraph:
        first, second = self._names
        found = tr(
            "No difference was found between {first} and {second}.", first=first, second=second
        )
        warning = tr_plural(
            "This is not a proof: the search tried {n:,} sentence, taking all those of up to "
            "{length} and a sample of longer ones.",
            "This is not a proof: the search tried {n:,} sentences, taking all those of up to "
            "{length} and a sample of longer ones.",
            self.tried,
            length=tr_plural("{n:,} terminal", "{n:,} terminals", self.complete_length),
        )
        return Paragraph(f"{found} {warning}")

    def _other_grouping(self, grouping: Grouping) -> Iterator[Block]:
        first, second = self._names
        yield Paragraph(
            tr("{grammar} has the sentences of C★, but groups this otherwise:", grammar=first)
        )
        yield Verbatim(grouping.code)
        header = (tr_in("grammar", "grammar"), tr_in("grammar", "grouping"))
        yield Table(header, [(first, code(grouping.yours)), (second, code(grouping.right))])
        if self._wide_operands:
            yield Paragraph(operands.advice(self._wide_operands))

    def _accepting_and_refusing(self) -> tuple[str, str]:
        first, second = self._names
        return (first, second) if self.accepted_by == "first" else (second, first)

    def _refused(self, sentence: Word) -> Iterator[Block]:
        one, other = self._accepting_and_refusing()
        yield Paragraph(
            tr("{one} accepts this sentence, and {other} refuses it:", one=one, other=other)
        )
        yield Verbatim(spell(sentence))

    def _refused_program(self, stop: Stop) -> Iterator[Block]:
        one, other = self._accepting_and_refusing()
        if stop.is_preferred:
            refusal = tr(
                "{one} accepts this program, and {other} refuses it at the •, because of its "
                "%prefer:",
                one=one,
                other=other,
            )
        else:
            refusal = tr(
                "{one} accepts this program, and {other} refuses it at the •:", one=one, other=other
            )
        yield Paragraph(refusal)
        yield Verbatim(stop.program)
        yield Paragraph(tr("The rule of {grammar} in force there:", grammar=self._names[0]))
        yield Verbatim(stop.rule)
        if self.accepted_by == "second" and stop.expected and not stop.is_preferred:
            yield Paragraph(tr("It expects {tokens}.", tokens=one_of([*map(code, stop.expected)])))


def compare(
    first: Grammar, second: Grammar | None = None, *, max_length: int = DEFAULT_LENGTH
) -> CompareAnswer:
    """Look for a short sentence that only one grammar accepts.

    The second defaults to C★. The first must then also group its operators and its `else` alike.
    """
    return CompareAnswer(first, second, max_length)
