"""`trace`: a top-down parser at work on a sentence, step by step."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from cstar.diagnostics.display import one_of, printable
from cstar.grammar.analysis import structure
from cstar.grammar.analysis.prediction import choices
from cstar.grammar.analysis.shortest import Shortest
from cstar.grammar.commands.document import Answer, Block, Heading, Paragraph, Table, Verbatim
from cstar.grammar.model import END, Budget, Grammar, Rule, Word, spell
from cstar.grammar.parsing import sentence as sentences
from cstar.grammar.parsing.derivation import CUT, WINDOW, Tree, last_few
from cstar.grammar.reading.loading import builtin

MAX_STEPS = 200_000


class Step(NamedTuple):
    """A row of the trace. The stack has its top last; both it and the input are cut to a window."""

    stack: Word
    input: Word
    action: str


class _Run:
    """What the two methods share: the input, and the record of steps."""

    def __init__(self, grammar: Grammar, terminals: Sequence[str]) -> None:
        self.grammar = grammar
        self.input = (*terminals, END)
        self.steps: list[Step] = []
        self.budget = Budget(grammar, MAX_STEPS, "the trace takes more than {} steps")

    def record(self, stack: Sequence[str], position: int, action: str) -> None:
        self.budget.spend()
        ahead = self.input[position : position + WINDOW + 1]
        shown = (*ahead[:-1], CUT) if len(ahead) > WINDOW else ahead
        self.steps.append(Step(last_few(stack), shown, action))

    def predictive(self) -> list[Rule] | None:
        """The table says which rule to expand by."""
        grammar = self.grammar
        table = choices(grammar)
        unsettled = any(None in row.values() for row in table.values())
        if unsettled or structure.knots(structure.left_corners(grammar)):
            message = (
                "the grammar is not LL(1): see `cstar grammar check`, or use `--method backtrack`"
            )
            raise grammar.refuse("not-ll1", message)
        stack, position, rules = [END, grammar.start], 0, []
        while (stack[-1], position) != (END, len(self.input) - 1):
            top, terminal = stack[-1], self.input[position]
            if rule := table.get(top, {}).get(terminal):
                self.record(stack, position, str(rule))
                stack[-1:] = reversed(rule.body)
                rules.append(rule)
            elif top == terminal != END and top not in table:
                self.record(stack, position, f"match {spell([top])}")
                stack.pop()
                position += 1
            else:
                wanted = [spell([t]) for t in grammar.in_order(table.get(top, [top]))]
                self.record(stack, position, f"error: expected {one_of(wanted or ['nothing'])}")
                return None
        self.record(stack, position, "accept")
        return rules

    def backtrack(self) -> list[Rule] | None:
        """Try the rules in order; at a dead end, go back to the last choice and try its next.

        Giving up a stack that needs more input than is left is what tames left recursion.
        """
        grammar, shortest = self.grammar, Shortest(self.grammar)
        # For each expansion in force: the stack and position before it, and the rule's rank.
        trail: list[tuple[Word, int, int]] = []
        stack: Word = (END, grammar.start)
        position = rank = 0
        while (stack, position) != ((END,), len(self.input) - 1):
            top, left = stack[-1], len(self.input) - 1 - position
            self.budget.spend(len(stack) // 50)
            if not shortest.is_productive(stack[1:]) or shortest.length(stack[1:]) > left:
                failure = "too little input is left"
            elif top in grammar.alternatives:
                rule = grammar.alternatives[top][rank]
                self.record(stack, position, str(rule))
                trail.append((stack, position, rank))
                stack, rank = stack[:-1] + rule.body[::-1], 0
                continue
            elif top == self.input[position] != END:
                self.record(stack, position, f"match {spell([top])}")
                stack, position = stack[:-1], position + 1
                continue
            else:
                failure = f"expected {spell([top])}"
            while trail and trail[-1][2] + 1 == len(grammar.alternatives[trail[-1][0][-1]]):
                trail.pop()
            self.record(stack, position, f"{'go back' if trail else 'error'}: {failure}")
            if not trail:
                return None
            stack, position, rank = trail.pop()
            rank += 1
        self.record(stack, position, "accept")
        return [grammar.alternatives[before[-1]][rank] for before, _, rank in trail]


class TraceAnswer(Answer):
    """`tree` is None if the sentence is refused."""

    def __init__(self, steps: list[Step], tree: Tree | None) -> None:
        self.steps = steps
        self.tree = tree
        self.accepted = tree is not None

    def data(self) -> dict[str, Any]:
        steps = [step._asdict() for step in self.steps]
        return {"accepted": self.accepted, "steps": steps, "tree": self.tree and self.tree.data()}

    def render(self, format: str = "text") -> str:
        """As `text`, `markdown` or `json`, or the tree alone as `dot`."""
        return (
            Tree.as_dot([self.tree] if self.tree else [])
            if format == "dot"
            else super().render(format)
        )

    def blocks(self, narrow: bool) -> Iterator[Block]:
        room = 24 if narrow else 200
        rows = [
            (_fit(stack, room, keep_end=True), _fit(ahead, room, keep_end=False), action)
            for stack, ahead, action in self.steps
        ]
        yield Table(("stack", "input", "output"), rows)
        if self.tree is None:
            yield Paragraph("The sentence is refused.")
            return
        yield Heading("Leftmost derivation")
        yield Verbatim("   " + "\n=> ".join(map(spell, self.tree.forms())))
        yield Heading("Derivation tree")
        yield Verbatim(self.tree.as_text())


def _fit(symbols: Word, room: int, *, keep_end: bool) -> str:
    """As many symbols as fit, from the end that matters."""
    shown = symbols
    for size in range(len(symbols) - 1, 0, -1):
        if sum(map(len, shown)) + len(shown) <= room + 1:
            break
        shown = (CUT, *symbols[-size:]) if keep_end else (*symbols[:size], CUT)
    return printable(spell(shown))


def trace(
    grammar: Grammar | None, sentence: sentences.Sentence, *, method: str = "predictive"
) -> TraceAnswer:
    """Parse a sentence by the `predictive` or the `backtrack` method.

    The sentence is a text, a list of terminals, or what `cstar.tokenize` gives.
    """
    if method not in ("predictive", "backtrack"):
        raise ValueError(f"unknown method {method!r}: choose from predictive, backtrack")
    grammar = grammar or builtin()
    terminals, lexemes = sentences.read(grammar, sentence)
    run = _Run(grammar, terminals)
    rules = run.predictive() if method == "predictive" else run.backtrack()
    return TraceAnswer(run.steps, None if rules is None else Tree(grammar, rules, lexemes))
