"""`trace`: a top-down parser at work on a sentence, step by step."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from cstar.diagnostics.display import printable
from cstar.diagnostics.record import CStarError
from cstar.grammar.analysis.lookahead import MAX_K
from cstar.grammar.commands.answer import Answer, Block, Heading, Paragraph, Table, Verbatim
from cstar.grammar.loading import builtin
from cstar.grammar.model import Grammar, Rule
from cstar.grammar.parsing import backtracking, goals, predictive
from cstar.grammar.parsing.derivation import CUT, Tree
from cstar.grammar.parsing.recording import Run
from cstar.grammar.parsing.sentence import Sentence, tokenize
from cstar.grammar.symbols import Word, spell
from cstar.language import tr, tr_in

METHODS = ("predictive", "star", "backtrack", "goals")
_MAX_PLAIN_STEPS = 20_000  # past which backtracking starts again, and prunes thoroughly


class TraceAnswer(Answer):
    """A parser's `steps`, and its `tree` if it accepts. For `goals`, `found` has each TROUVE."""

    def __init__(self, run: Run, tree: Tree | None, rightmost: bool) -> None:
        self.steps, self.found, self.warnings = run.steps, run.found, run.grammar.warnings
        self._outputs = run.outputs
        self.tree = tree
        self.accepted = tree is not None
        self._rightmost = rightmost

    def facts(self) -> dict[str, Any]:
        steps = [step._asdict() for step in self.steps]
        for step, found in zip(steps, self.found, strict=False):
            step["found"] = found
        return {"accepted": self.accepted, "steps": steps, "tree": self.tree and self.tree.data()}

    def render(self, format: str = "text") -> str:
        """As `text`, `markdown` or `json`, or the tree alone as `dot`."""
        if format == "dot":
            return Tree.as_dot([self.tree] if self.tree else [])
        return super().render(format)

    def blocks(self, narrow: bool) -> Iterator[Block]:
        stacks = ("BUT", "TROUVE") if self.found else (tr_in("grammar", "stack"),)
        room = 200
        if narrow:
            room = 16 if self.found else 24
        rows = [
            [_fit(stack, room, keep_end=True), _fit(ahead, room, keep_end=False), output]
            for (stack, ahead, _), output in zip(self.steps, self._outputs, strict=True)
        ]
        for row, found in zip(rows, self.found, strict=False):
            row.insert(1, _fit(found, room, keep_end=True))
        yield Table((*stacks, tr_in("grammar", "input"), tr_in("grammar", "output")), rows)
        if self.tree is None:
            yield Paragraph(tr("The sentence is refused."))
            return
        yield Heading(tr("Rightmost derivation") if self._rightmost else tr("Leftmost derivation"))
        forms = self.tree.forms(rightmost=self._rightmost)
        yield Verbatim("   " + "\n=> ".join(map(spell, forms)))
        yield Heading(tr("Derivation tree"))
        yield Verbatim(self.tree.as_text())


def _fit(symbols: Word, room: int, *, keep_end: bool) -> str:
    """As many symbols as fit, from the end that matters."""
    shown = symbols
    for size in range(len(symbols) - 1, 0, -1):
        if sum(map(len, shown)) + len(shown) <= room + 1:
            break
        shown = (CUT, *symbols[-size:]) if keep_end else (*symbols[:size], CUT)
    return printable(spell(shown)) if shown else ""


def _run(
    grammar: Grammar, terminals: list[str], method: str, k: int
) -> tuple[Run, list[Rule] | None]:
    if method == "backtrack":
        with suppress(CStarError):
            run = Run(grammar, terminals, _MAX_PLAIN_STEPS)
            return run, backtracking.parse(run, backtracking.Pruner(run, is_thorough=False))
    run = Run(grammar, terminals)
    if method == "backtrack":
        return run, backtracking.parse(run, backtracking.Pruner(run, is_thorough=True))
    if method == "goals":
        return run, goals.parse(run)
    if method == "star":
        return run, predictive.parse(run, predictive.ll_star_predictor(run))
    if k > 1:
        return run, predictive.parse(run, predictive.llk_predictor(run, k))
    return run, predictive.parse(run, predictive.ll1_predictor(run))


def trace(
    grammar: Grammar | None,
    sentence: Sentence,
    *,
    method: str = "predictive",
    k: int = 1,
    rightmost: bool = False,
) -> TraceAnswer:
    """Parse a sentence by one of the METHODS; `predictive` looks k terminals ahead.

    The sentence is a text, a list of terminals, or what `cstar.tokenize` gives.
    """
    if method not in METHODS:
        raise ValueError(f"unknown method {method!r}: choose from {', '.join(METHODS)}")
    if not 1 <= k <= MAX_K or (k > 1 and method != "predictive"):
        raise ValueError(f"k must be between 1 and {MAX_K}, and is for the predictive method")
    grammar = grammar or builtin()
    tokens = tokenize(grammar, sentence)
    run, rules = _run(grammar, [token.terminal for token in tokens], method, k)
    lexemes = [token.lexeme for token in tokens]
    return TraceAnswer(run, None if rules is None else Tree(grammar, rules, lexemes), rightmost)
