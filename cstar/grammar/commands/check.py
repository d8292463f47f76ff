"""`check`: is the grammar LL(1), and if not, why not?"""

from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from itertools import islice
from typing import Any, NamedTuple

from cstar.diagnostics.display import count
from cstar.diagnostics.record import CStarError
from cstar.grammar.analysis import structure
from cstar.grammar.analysis.first_follow import Sets
from cstar.grammar.analysis.lookahead import Lookahead
from cstar.grammar.analysis.prediction import Entry, choose, ll1_cells
from cstar.grammar.analysis.shortest import Approaches, Shortest
from cstar.grammar.commands.document import Answer, Block, Heading, Paragraph, Table
from cstar.grammar.model import Grammar, Rule, Word, spell
from cstar.grammar.parsing.earley import Earley
from cstar.grammar.reading.loading import builtin

MAX_K = 3
_EXPLAINED = 50  # conflicts that get an example
_TRIED_FOR_AMBIGUITY = 10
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
    """`ok` is true if a predictive parser can run: the declared preferences count."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self._sets = sets = Sets(grammar)
        self._shortest = shortest = Shortest(grammar)
        self._approaches = cache(lambda follower: Approaches(sets, shortest, follower))
        self._witnesses: list[Word] = []
        corners, units = structure.left_corners(grammar), structure.units(grammar)
        knots = structure.knots(corners)
        self._recursive = {symbol for knot in knots for symbol in knot}
        self.left_recursion = [structure.shortest_loop(corners, knot) for knot in knots]
        self.cycles = [structure.shortest_loop(units, knot) for knot in structure.knots(units)]
        self.unreachable = structure.unreachable(grammar)
        self.unproductive = structure.unproductive(grammar)
        self.conflicts: list[Conflict] = []
        for row in ll1_cells(sets).values():
            for terminal in grammar.in_order(t for t, cell in row.items() if len(cell) > 1):
                self.conflicts.append(self._conflict(terminal, row[terminal]))
        sound = not knots and grammar.start not in self.unproductive
        self.is_ll1 = sound and not self.conflicts
        self.ok = sound and all(conflict.preferred for conflict in self.conflicts)
        self.ambiguous_sentence = self._find_ambiguity()
        # The least k up to 3 for which it is LL(k), and the greatest that has been ruled out.
        self.least_k, self._ruled_out = self._find_k(hopeless=not sound)

    def _conflict(self, terminal: str, cell: list[Entry]) -> Conflict:
        rules = tuple(entry.rule for entry in cell)
        head, by_first = rules[0].head, sum(not entry.from_follow for entry in cell)
        kind = ("FOLLOW/FOLLOW", "FIRST/FOLLOW", "FIRST/FIRST")[min(by_first, 2)]
        example = None
        if len(self.conflicts) < _EXPLAINED:
            context = self._approaches(None if by_first > 1 else terminal).to(head)
            if context:
                example = self._shortest.word(context.before)
                forms = (context.before + rule.body + context.after for rule in rules[:3])
                self._witnesses += [w for w in map(self._shortest.word, forms) if w is not None]
        preferred = choose(self.grammar, cell)
        remedy = (
            f"None is needed: the grammar prefers rule {preferred.number}." if preferred else ""
        )
        return Conflict(
            head, terminal, kind, rules, preferred, example, remedy or self._remedy(kind, rules)
        )

    def _remedy(self, kind: str, rules: tuple[Rule, ...]) -> str:
        head = rules[0].head
        if head in self._recursive:
            return f"Remove the left recursion of {head}, as `cstar grammar rewrite` does."
        if kind == "FOLLOW/FOLLOW":
            return "Several rules derive the empty word: keep it in only one."
        if kind == "FIRST/FOLLOW":
            return (
                f"The terminal can both start {head} and follow it. Merge {head} with what follows "
                "it and factor, or name the rule that wins with %prefer."
            )
        if len({rule.body[:1] for rule in rules}) < len(rules):
            return "Factor the common prefix on the left, as `cstar grammar rewrite` does."
        return "Replace the leading non-terminals by their rules, then factor on the left."

    def _find_ambiguity(self) -> Word | None:
        """A sentence with two trees, if one lies by a conflict. It rules out every k at once."""
        parser = Earley(self._sets)
        for sentence in sorted(set(self._witnesses), key=lambda w: (len(w), w))[
            :_TRIED_FOR_AMBIGUITY
        ]:
            with suppress(CStarError):
                chart = parser.parse(sentence, _MAX_STEPS)
                if len(list(islice(chart.derivations(), 2))) > 1 or chart.has_cycle:
                    return sentence
        return None

    def _find_k(self, hopeless: bool) -> tuple[int | None, int]:
        if self.is_ll1:
            return 1, 0
        if hopeless or self.ambiguous_sentence is not None:
            return None, MAX_K
        # A conflict among symbols that no sentence uses stops no parser.
        for k in range(1 if self.unreachable or self.unproductive else 2, MAX_K + 1):
            try:
                if Lookahead(self.grammar, k, _MAX_OPERATIONS).is_ll():
                    return k, k - 1
            except CStarError:
                return None, k - 1
        return None, MAX_K

    def data(self) -> dict[str, Any]:
        conflicts = [
            conflict._asdict()
            | {"rules": [rule.number for rule in conflict.rules]}
            | {"preferred": conflict.preferred and conflict.preferred.number}
            for conflict in self.conflicts
        ]
        lists = ("left_recursion", "cycles", "unreachable", "unproductive", "ambiguous_sentence")
        return {
            "ok": self.ok,
            "ll1": self.is_ll1,
            "least_k": self.least_k,
            "ruled_out_k": self._ruled_out,
            "conflicts": conflicts,
            **{name: getattr(self, name) for name in lists},
        }

    def blocks(self, narrow: bool) -> Iterator[Block]:
        yield Paragraph(self._verdict())
        for conflict in self.conflicts[:_EXPLAINED]:
            terminal = spell([conflict.terminal])
            yield Heading(f"{conflict.kind} conflict: {conflict.nonterminal} on {terminal}")
            rows = [(f"rule {rule.number}", str(rule)) for rule in conflict.rules]
            if conflict.example is not None:
                read = spell(conflict.example) + " " if conflict.example else ""
                rows.append(("input", f"{read}• {terminal}"))
            yield Table(("what", "detail"), [*rows, ("remedy", conflict.remedy)])
        if len(self.conflicts) > _EXPLAINED:
            yield Paragraph(
                f"Only the first {_EXPLAINED} conflicts are shown; JSON lists them all."
            )
        yield from map(Paragraph, self._remarks())

    def _verdict(self) -> str:
        if self.is_ll1:
            return "The grammar is LL(1)."
        conflicts = count(len(self.conflicts), "conflict")
        if self.ok:
            return f"The grammar is LL(1) but for {conflicts}, declared as resolved."
        return "The grammar is not LL(1)" + (f": it has {conflicts}." if self.conflicts else ".")

    def _remarks(self) -> Iterator[str]:
        for loop in self.left_recursion:
            yield f"Left recursion: {' => '.join([loop[0], *(s + ' ...' for s in loop[1:])])}"
        for loop in self.cycles:
            yield f"Cycle: {' => '.join(loop)}"
        if self.unreachable:
            yield f"Unreachable from {self.grammar.start}: {' '.join(self.unreachable)}"
        if self.unproductive:
            yield f"Unproductive (no derivation ends): {' '.join(self.unproductive)}"
        for terminal in self.grammar.terminals:
            if _looks_glued(terminal, self.grammar):
                yield f"{terminal} is read as one terminal: white space separates symbols."
        if self.ambiguous_sentence is not None:
            sentence = spell(self.ambiguous_sentence)
            yield f"No k works, as the grammar is ambiguous. This has two trees: {sentence}"
        elif self.least_k is None:
            unsure = "" if self._ruled_out == MAX_K else " A greater k takes too much work to try."
            yield f"It is LL(k) for no k up to {self._ruled_out}.{unsure}"
        elif self.least_k > 1:
            yield f"It is LL({self.least_k}), and no smaller k works."
        elif self.conflicts:
            yield "Without its useless symbols, it is LL(1)."


def _looks_glued(terminal: str, grammar: Grammar) -> bool:
    """As `aSb` and `a|b` do, which is how the courses print rules."""
    if "|" in terminal.strip("|'\""):
        return True
    is_word = terminal.isupper() and len(terminal) > 3
    return (
        not is_word
        and len(terminal) <= 6
        and any(c.isupper() and c in grammar.alternatives for c in terminal)
    )


def check(grammar: Grammar | None = None) -> CheckAnswer:
    """The conflicts of the LL(1) table, and all else that stands in a predictive parser's way."""
    return CheckAnswer(grammar or builtin())
