"""`check`: is the grammar LL(1), and if not, why not?"""

from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from itertools import islice
from typing import Any, NamedTuple

from cstar.diagnostics.display import all_of
from cstar.diagnostics.record import CStarError
from cstar.grammar.analysis import structure
from cstar.grammar.analysis.lookahead import Lookahead
from cstar.grammar.analysis.prediction import Entry, choose
from cstar.grammar.analysis.shortest import Shortest, ShortestContexts, shortest_first
from cstar.grammar.analysis.verdict import Verdict
from cstar.grammar.commands import handout
from cstar.grammar.commands.answer import (
    Answer,
    Block,
    Heading,
    Paragraph,
    Table,
    Verbatim,
    code,
    plain,
)
from cstar.grammar.commands.ll_star import LLStar
from cstar.grammar.commands.remedies import Remedies
from cstar.grammar.graphs import cyclic_components, shortest_cycle
from cstar.grammar.loading import builtin
from cstar.grammar.model import Grammar, Rule
from cstar.grammar.parsing.earley import Earley
from cstar.grammar.symbols import Word, dotted, spell
from cstar.language import tr, tr_in, tr_plural

MAX_K = 3
_MAX_EXPLAINED = 50  # conflicts that get an example
_MAX_WITNESSES = 10  # sentences that are parsed in search of an ambiguity
_MAX_OPERATIONS = 500_000
_MAX_STEPS = 20_000


class Conflict(NamedTuple):
    """A cell of the table with several rules."""

    nonterminal: str
    terminal: str
    kind: str  # FIRST/FIRST, FIRST/FOLLOW or FOLLOW/FOLLOW
    rules: tuple[Rule, ...]
    preferred: Rule | None  # the rule that the grammar declares the winner
    example: Word | None  # a shortest input after which the terminal meets the conflict
    remedy: str


class CheckAnswer(Answer):
    """Why a grammar is LL(1) or not. It is `ok` if its preferences let a predictive parser run."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar, self.warnings = grammar, grammar.warnings
        self.verdict = verdict = Verdict(grammar)
        self._sets = sets = verdict.sets
        self._shortest = shortest = Shortest(grammar)
        self._contexts = cache(lambda follower: ShortestContexts(sets, shortest, follower))
        self._witnesses: set[Word] = set()  # sentences whose derivations meet a conflict
        units = structure.units(grammar)
        self.left_recursion = [shortest_cycle(verdict.corners, group) for group in verdict.knots]
        self.cycles = [shortest_cycle(units, group) for group in cyclic_components(units)]
        self.unreachable, self.unproductive = verdict.unreachable, verdict.unproductive
        self.is_ll1, self.ok, self.lost_sentence = verdict.is_ll1, verdict.ok, verdict.lost_sentence
        self._is_of_c_star = handout.is_of_c_star(grammar)
        self._remedies = Remedies(verdict)
        self.summary = verdict.summary(self._shown)
        self.conflicts: list[Conflict] = []
        settled = [cell for cell in verdict.conflicts if verdict.choice(*cell)]
        for head, terminal in [*verdict.unsettled, *settled]:
            self.conflicts.append(self._conflict(terminal, verdict.cells[head][terminal]))
        self.ambiguous_sentence = self._find_ambiguity()
        # The least k up to 3 for which it is LL(k), and the greatest that has been ruled out.
        self.least_k, self._ruled_out = self._find_k()
        needs_more = self.least_k is None and verdict.is_sound and self.ambiguous_sentence is None
        self.star = LLStar(grammar, [head for head, _ in verdict.unsettled] if needs_more else [])

    def _shown(self, sentence: Word, mark: int | None = None) -> str:
        """Some input, as C if the grammar is C★'s, with `•` before the terminal at `mark`."""
        if self._is_of_c_star:
            return handout.as_c(sentence, mark)
        return spell(sentence) if mark is None else dotted(sentence, mark)

    def _conflict(self, terminal: str, cell: list[Entry]) -> Conflict:
        rules = tuple(entry.rule for entry in cell)
        head, kind = rules[0].head, _kind_of_conflict(cell)
        example = None
        if len(self.conflicts) < _MAX_EXPLAINED:
            context = self._contexts(None if kind == "FIRST/FIRST" else terminal).to(head)
            if context:
                example = self._shortest.word(context.before)
                forms = (context.before + rule.body + context.after for rule in rules[:3])
                self._witnesses |= self._shortest.words(forms)
        preferred = choose(self.grammar, cell)
        remedy = plain(self._remedies.advice(head, terminal, kind))
        if line := self._remedies.preference_for_else(head, terminal):
            remedy += f" {line}"
        return Conflict(head, terminal, kind, rules, preferred, example, remedy)

    def _find_ambiguity(self) -> Word | None:
        """A sentence with two trees, if one lies by a conflict. It rules out every k at once."""
        parser = Earley(self._sets)
        for sentence in shortest_first(self._witnesses)[:_MAX_WITNESSES]:
            with suppress(CStarError):
                chart = parser.parse(sentence, _MAX_STEPS)
                if len(list(islice(chart.derivations(), 2))) > 1 or chart.has_cycle:
                    return sentence
        return None

    def _find_k(self) -> tuple[int | None, int]:
        if self.is_ll1:
            return 1, 0
        if not self.verdict.is_sound or self.ambiguous_sentence is not None:
            return None, MAX_K
        # A conflict among symbols that no sentence uses stops no parser.
        first_k = 1 if self.unreachable or self.unproductive else 2
        for k in range(first_k, MAX_K + 1):
            try:
                if Lookahead(self.grammar, k, _MAX_OPERATIONS).is_ll():
                    return k, k - 1
            except CStarError:
                return None, k - 1
        return None, MAX_K

    def facts(self) -> dict[str, Any]:
        conflicts = [
            conflict._asdict()
            | {"rules": [rule.number for rule in conflict.rules]}
            | {"preferred": conflict.preferred and conflict.preferred.number}
            for conflict in self.conflicts
        ]
        return {
            "ok": self.ok,
            "ll1": self.is_ll1,
            "least_k": self.least_k,
            "ruled_out_k": self._ruled_out,
            "conflicts": conflicts,
            "left_recursion": self.left_recursion,
            "cycles": self.cycles,
            "unreachable": self.unreachable,
            "unproductive": self.unproductive,
            "ambiguous_sentence": self.ambiguous_sentence,
            "lost_sentence": self.lost_sentence,
            **self.star.facts(),
        }

    def render(self, format: str = "text") -> str:
        """As `text`, `markdown` or `json`, or the automata of LL(*) alone as `dot`."""
        return self.star.as_dot() if format == "dot" else super().render(format)

    def blocks(self, narrow: bool) -> Iterator[Block]:
        yield Paragraph(self.summary)
        yield from self.details()

    def details(self) -> Iterator[Block]:
        """The blocks after the verdict. Rules that clash on several terminals are shown once."""
        groups: dict[object, list[Conflict]] = {}
        for conflict in self.conflicts:
            groups.setdefault((conflict.kind, conflict.rules), []).append(conflict)
        for group in list(groups.values())[:_MAX_EXPLAINED]:
            yield from self._explanation(group)
        if len(groups) > _MAX_EXPLAINED:
            yield Paragraph(
                tr(
                    "Only the first {number} conflicts are shown; JSON lists them all.",
                    number=_MAX_EXPLAINED,
                )
            )
        yield from map(Paragraph, self._remarks_on_symbols())
        if remark := self._remark_on_k():
            yield Paragraph(remark)
        yield from self.star.blocks()

    def _explanation(self, group: list[Conflict]) -> Iterator[Block]:
        """The heading and the table for some conflicts between the same rules."""
        first = group[0]
        terminals = [code(spell([conflict.terminal])) for conflict in group]
        rows = [(tr("rule {number}", number=rule.number), code(rule)) for rule in first.rules]
        in_heading = terminals
        if len(terminals) > 4:
            in_heading = [*terminals[:3], tr_plural("{n} more", "{n} more", len(terminals) - 3)]
            rows.append((tr_in("conflict", "on"), " ".join(terminals)))
        if first.example is not None:
            example = self._shown((*first.example, first.terminal), len(first.example))
            rows.append((tr_in("conflict", "input"), code(example)))
        remedy = self._remedies.advice(first.nonterminal, first.terminal, first.kind)
        rows.append((tr_in("conflict", "remedy"), remedy))
        title = tr(
            "{kind} conflict: {head} on {terminals}",
            kind=first.kind,
            head=code(first.nonterminal),
            terminals=all_of(in_heading),
        )
        yield Heading(title)
        yield Table((tr_in("grammar", "what"), tr_in("grammar", "detail")), rows, "prose")
        if line := self._remedies.preference_for_else(first.nonterminal, first.terminal):
            yield Verbatim(line)  # a cell could wrap it, and it is there to be copied

    def _remarks_on_symbols(self) -> Iterator[str]:
        for loop in self.left_recursion:
            forms = [loop[0], *(f"{symbol} ..." for symbol in loop[1:])]
            yield tr("Left recursion: {derivation}", derivation=code(" => ".join(forms)))
        for loop in self.cycles:
            yield tr("Cycle: {derivation}", derivation=code(" => ".join(loop)))
        if self.unreachable:
            start, names = code(self.grammar.start), code(" ".join(self.unreachable))
            yield tr_plural(
                "Unreachable from {start}: {names}",
                "Unreachable from {start}: {names}",
                len(self.unreachable),
                start=start,
                names=names,
            )
        if self.unproductive:
            yield tr_plural(
                "Unproductive (no derivation ends): {names}. It may lack the rule ε.",
                "Unproductive (no derivation ends): {names}. One of these may lack the rule ε.",
                len(self.unproductive),
                names=code(" ".join(self.unproductive)),
            )

    def _remark_on_k(self) -> str | None:
        if self.ambiguous_sentence is not None:
            return tr(
                "No k works, as the grammar is ambiguous. This has two trees: {sentence}",
                sentence=code(self._shown(self.ambiguous_sentence)),
            )
        if self.least_k is None and not self.verdict.endless:
            remark = tr("It is LL(k) for no k up to {k}.", k=self._ruled_out)
            if self._ruled_out < MAX_K:
                remark += " " + tr("A greater k takes too much work to try.")
            return remark
        if self.least_k and self.least_k > 1:
            return tr("It is LL({k}), and no smaller k works.", k=self.least_k)
        if self.least_k and self.conflicts:
            return tr("Without its useless symbols, it is LL(1).")
        return None


def _kind_of_conflict(cell: list[Entry]) -> str:
    by_first = [entry for entry in cell if not entry.from_follow]
    if len(by_first) > 1:
        return "FIRST/FIRST"
    return "FIRST/FOLLOW" if by_first else "FOLLOW/FOLLOW"


def check(grammar: Grammar | None = None) -> CheckAnswer:
    """The conflicts of the LL(1) table, and all else that stands in a predictive parser's way."""
    return CheckAnswer(grammar or builtin())
