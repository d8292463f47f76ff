"""Whether a predictive parser can run on a grammar. Every command that says so asks here."""

from collections.abc import Callable, Iterator

from cstar.diagnostics.display import one_of
from cstar.grammar.analysis import sampling, structure
from cstar.grammar.analysis.first_follow import Sets
from cstar.grammar.analysis.prediction import choose, ll1_cells
from cstar.grammar.analysis.shortest import Shortest, shortest_first
from cstar.grammar.graphs import cyclic_components
from cstar.grammar.model import Grammar, Rule
from cstar.grammar.symbols import END, Word, spell
from cstar.language import tr, tr_plural

_MAX_TRIED = 20  # settled conflicts that are searched for a lost sentence


class Verdict:
    """How far a grammar is from LL(1). `ok` counts the declared preferences; `is_ll1` does not."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self.sets = Sets(grammar)
        self.cells = ll1_cells(self.sets)
        self.conflicts: list[tuple[str, str]] = []
        for head, row in self.cells.items():
            crowded = [terminal for terminal, cell in row.items() if len(cell) > 1]
            self.conflicts += [(head, terminal) for terminal in grammar.in_order(crowded)]
        self.unsettled = [cell for cell in self.conflicts if self.choice(*cell) is None]
        self.corners = structure.left_corners(grammar)
        # The groups of non-terminals that are left-recursive through one another.
        self.knots = cyclic_components(self.corners)
        self.unreachable = structure.unreachable(grammar)
        self.unproductive = structure.unproductive(grammar)
        # The non-terminals that the parser can be sent to, and that it could never finish.
        unreachable = set(self.unreachable)
        self.endless = [symbol for symbol in self.unproductive if symbol not in unreachable]
        self.is_sound = not self.knots and not self.endless
        self.can_run = self.is_sound and not self.unsettled
        # A sentence of the grammar that the preferences make the parser refuse.
        self.lost_sentence = self._find_lost_sentence() if self.can_run and self.conflicts else None
        self.is_ll1 = self.is_sound and not self.conflicts
        self.ok = self.can_run and self.lost_sentence is None

    def choice(self, head: str, terminal: str) -> Rule | None:
        """The rule that the parser takes."""
        return choose(self.grammar, self.cells[head].get(terminal, []))

    def accepts(self, sentence: Word) -> bool:
        """Whether the predictive parser accepts a sentence."""
        return self.reach(sentence) > len(sentence)

    def reach(self, sentence: Word) -> int:
        """Where the predictive parser stops. Past the end of the sentence, it has accepted."""
        stack = [END, self.grammar.start]
        for position, terminal in enumerate((*sentence, END)):
            while stack[-1] in self.cells:
                if (rule := self.choice(stack.pop(), terminal)) is None:
                    return position
                stack += reversed(rule.body)
            if stack.pop() != terminal:
                return position
        return len(sentence) + 1

    def _find_lost_sentence(self) -> Word | None:
        shortest = Shortest(self.grammar)
        sentences: set[Word] = set()
        for head, terminal in self.conflicts[:_MAX_TRIED]:
            sentences |= sampling.at_conflict(self.sets, shortest, head, terminal)
        for sentence in shortest_first(sentences):
            if not self.accepts(sentence):
                return sentence
        return None

    def __str__(self) -> str:
        return self.summary(spell)

    def summary(self, show: Callable[[Word], str]) -> str:
        """The verdict in a sentence. `show` gives the text of a sentence that is lost."""
        if self.is_ll1:
            return tr("The grammar is LL(1).")
        if self.ok:
            return tr_plural(
                "The grammar is LL(1) but for {n:,} conflict, declared as resolved.",
                "The grammar is LL(1) but for {n:,} conflicts, declared as resolved.",
                len(self.conflicts),
            )
        return tr("The grammar is not LL({k}): {reasons}.", k=1, reasons=self.reasons(show))

    def reasons(self, show: Callable[[Word], str] = spell) -> str:
        """Why a grammar is not `ok`, as clauses with `and` between them."""
        text, *others = self._clauses(show)
        for clause in others:
            text = tr("{reasons}, and {reason}", reasons=text, reason=clause)
        return text

    def _clauses(self, show: Callable[[Word], str]) -> Iterator[str]:
        if self.conflicts:
            yield tr_plural("it has {n:,} conflict", "it has {n:,} conflicts", len(self.conflicts))
        if self.lost_sentence is not None:
            lost = show(self.lost_sentence)
            yield tr("its %prefer makes the parser refuse the sentence {sentence}", sentence=lost)
        if self.knots and not self.conflicts:
            yield tr("it is left-recursive")
        if self.grammar.start in self.endless:
            yield tr("it has no sentence")
        elif self.endless:
            yield tr("no derivation from {heads} ever ends", heads=one_of(self.endless[:5]))
