"""`check`: is the grammar LL(1), and if not, why not?"""

from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from itertools import islice
from typing import Any, NamedTuple

from cstar.diagnostics.display import one_of
from cstar.diagnostics.record import CStarError
from cstar.grammar.analysis import structure
from cstar.grammar.analysis.lookahead import Lookahead
from cstar.grammar.analysis.prediction import Entry, choose
from cstar.grammar.analysis.shortest import Shortest, ShortestContexts, shortest_first
from cstar.grammar.analysis.verdict import Verdict
from cstar.grammar.commands import handout, operands
from cstar.grammar.commands.answer import (
    Answer,
    Block,
    Heading,
    Paragraph,
    Table,
    Verbatim,
    code,
    command,
    plain,
)
from cstar.grammar.commands.ll_star import LLStar
from cstar.grammar.graphs import cyclic_components, shortest_cycle
from cstar.grammar.loading import builtin
from cstar.grammar.model import Grammar, Rule
from cstar.grammar.parsing.earley import Earley
from cstar.grammar.symbols import Word, dotted, spell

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
        self._recursive = {symbol for group in verdict.knots for symbol in group}
        self.left_recursion = [shortest_cycle(verdict.corners, group) for group in verdict.knots]
        self.cycles = [shortest_cycle(units, group) for group in cyclic_components(units)]
        self.unreachable, self.unproductive = verdict.unreachable, verdict.unproductive
        self.is_ll1, self.ok, self.lost_sentence = verdict.is_ll1, verdict.ok, verdict.lost_sentence
        self._is_of_c_star = handout.is_of_c_star(grammar)
        self._wide_operands = operands.wide_operands(grammar) if self._is_of_c_star else []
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
        remedy = plain(self._remedy(terminal, kind, rules, preferred))
        if line := self._preference_for_else(head, terminal):
            remedy += f" {line}"
        return Conflict(head, terminal, kind, rules, preferred, example, remedy)

    def _preference_for_else(self, head: str, terminal: str) -> str | None:
        """The `%prefer` line that a grammar of C★ needs, if this conflict is its dangling else."""
        if not self._is_of_c_star or head in self._recursive:
            return None
        if not handout.is_dangling_else(self.verdict, head, terminal):
            return None
        (taking,) = (
            rule for rule, from_follow in self.verdict.cells[head][terminal] if not from_follow
        )
        return None if self.verdict.choice(head, terminal) == taking else f"%prefer {taking}"

    def _remedy_for_else(self, rules: tuple[Rule, ...]) -> str:
        has_preference = any(rule in self.grammar.preferred for rule in rules)
        action = (
            f"make this the only {code('%prefer')} of {code(rules[0].head)}"
            if has_preference
            else "add this line"
        )
        return (
            "This is the dangling else, which the handout expects. To give each "
            f"{code('else')} to the nearest {code('if')}, {action}:"
        )

    def _remedy(
        self, terminal: str, kind: str, rules: tuple[Rule, ...], preferred: Rule | None
    ) -> str:
        head, rewrite = code(rules[0].head), command("cstar grammar rewrite")
        if self._preference_for_else(rules[0].head, terminal):
            return self._remedy_for_else(rules)
        if rules[0].head in self._recursive:
            return f"Remove the left recursion of {head}, as {rewrite} does."
        causes = [wide for wide in self._wide_operands if rules[0].head in wide.wider_symbols]
        if causes and kind == "FIRST/FOLLOW":
            return operands.advice(causes)
        if preferred and self.lost_sentence is None:
            return f"None is needed: the grammar prefers rule {preferred.number}."
        if preferred:
            return (
                f"Preferring rule {preferred.number} may be what loses sentences: prefer another."
            )
        if kind == "FOLLOW/FOLLOW":
            return "Several rules derive the empty word: keep it in only one."
        if kind == "FIRST/FOLLOW":
            return (
                f"The terminal can both start {head} and follow it. Merge {head} with what follows "
                f"it and factor, or name the rule that wins with {code('%prefer')}."
            )
        if len({rule.body[:1] for rule in rules}) < len(rules):
            return f"Factor the common prefix on the left, as {rewrite} does."
        return (
            f"Replace the leading non-terminals by their rules, then factor, as {rewrite} tries to."
        )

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
                f"Only the first {_MAX_EXPLAINED} conflicts are shown; JSON lists them all."
            )
        yield from map(Paragraph, self._remarks())
        yield from self.star.blocks()

    def _explanation(self, group: list[Conflict]) -> Iterator[Block]:
        """The heading and the table for some conflicts between the same rules."""
        first = group[0]
        terminals = [code(spell([conflict.terminal])) for conflict in group]
        rows = [(f"rule {rule.number}", code(rule)) for rule in first.rules]
        in_heading = terminals
        if len(terminals) > 4:
            in_heading = [*terminals[:3], f"{len(terminals) - 3} more"]
            rows.append(("on", " ".join(terminals)))
        if first.example is not None:
            example = self._shown((*first.example, first.terminal), len(first.example))
            rows.append(("input", code(example)))
        remedy = self._remedy(first.terminal, first.kind, first.rules, first.preferred)
        rows.append(("remedy", remedy))
        listed = one_of(in_heading, "and")
        yield Heading(f"{first.kind} conflict: {code(first.nonterminal)} on {listed}")
        yield Table(("what", "detail"), rows, "prose")
        if line := self._preference_for_else(first.nonterminal, first.terminal):
            yield Verbatim(line)  # a cell could wrap it, and it is there to be copied

    def _remarks(self) -> Iterator[str]:
        for loop in self.left_recursion:
            forms = [loop[0], *(f"{symbol} ..." for symbol in loop[1:])]
            yield f"Left recursion: {code(' => '.join(forms))}"
        for loop in self.cycles:
            yield f"Cycle: {code(' => '.join(loop))}"
        if self.unreachable:
            yield f"Unreachable from {code(self.grammar.start)}: {code(' '.join(self.unreachable))}"
        if self.unproductive:
            names = code(" ".join(self.unproductive))
            yield f"Unproductive (no derivation ends): {names}. One of these may lack the rule ε."
        if self.ambiguous_sentence is not None:
            sentence = code(self._shown(self.ambiguous_sentence))
            yield f"No k works, as the grammar is ambiguous. This has two trees: {sentence}"
        elif self.least_k is None and not self.verdict.endless:
            unsure = "" if self._ruled_out == MAX_K else " A greater k takes too much work to try."
            yield f"It is LL(k) for no k up to {self._ruled_out}.{unsure}"
        elif self.least_k and self.least_k > 1:
            yield f"It is LL({self.least_k}), and no smaller k works."
        elif self.least_k and self.conflicts:
            yield "Without its useless symbols, it is LL(1)."


def _kind_of_conflict(cell: list[Entry]) -> str:
    by_first = [entry for entry in cell if not entry.from_follow]
    if len(by_first) > 1:
        return "FIRST/FIRST"
    return "FIRST/FOLLOW" if by_first else "FOLLOW/FOLLOW"


def check(grammar: Grammar | None = None) -> CheckAnswer:
    """The conflicts of the LL(1) table, and all else that stands in a predictive parser's way."""
    return CheckAnswer(grammar or builtin())
