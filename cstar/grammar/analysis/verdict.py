"""Whether a predictive parser can run on a grammar. Every command that says so asks here."""

from collections.abc import Callable

from cstar.diagnostics.display import count, one_of
from cstar.grammar.analysis import sampling, structure
from cstar.grammar.analysis.first_follow import Sets
from cstar.grammar.analysis.prediction import choose, ll1_cells
from cstar.grammar.analysis.shortest import Shortest, shortest_first
from cstar.grammar.graphs import cyclic_components
from cstar.grammar.model import Grammar, Rule
from cstar.grammar.symbols import END, Word, spell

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
        conflicts = count(len(self.conflicts), "conflict")
        if self.is_ll1:
            return "The grammar is LL(1)."
        if self.ok:
            return f"The grammar is LL(1) but for {conflicts}, declared as resolved."
        reasons = [f"it has {conflicts}"] if self.conflicts else []
        if self.lost_sentence is not None:
            lost = show(self.lost_sentence)
            reasons.append(f"its %prefer makes the parser refuse the sentence {lost}")
        if self.knots and not self.conflicts:
            reasons.append("it is left-recursive")
        if self.grammar.start in self.endless:
            reasons.append("it has no sentence")
        elif self.endless:
            reasons.append(f"no derivation from {one_of(self.endless[:5])} ever ends")
        return f"The grammar is not LL(1): {', and '.join(reasons)}."
