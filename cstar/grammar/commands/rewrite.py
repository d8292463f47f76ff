"""`rewrite`: towards LL(1), or to a normal form, step by step."""

from collections.abc import Iterator
from typing import Any

from cstar.grammar.analysis.verdict import Verdict
from cstar.grammar.commands.answer import Answer, Block, Heading, Paragraph, Verbatim
from cstar.grammar.loading import builtin
from cstar.grammar.model import Grammar
from cstar.grammar.rewriting import normal_forms, substitution, transformations
from cstar.grammar.rewriting.draft import Draft, Step
from cstar.grammar.symbols import Word, spell
from cstar.language import tr, tr_plural


def _towards_ll1(draft: Draft) -> None:
    transformations.remove_left_recursion(draft)
    transformations.factor(draft)
    substitution.uncover_prefixes(draft)


_TARGETS = {"ll1": _towards_ll1, "cnf": normal_forms.chomsky, "greibach": normal_forms.greibach}


class RewriteAnswer(Answer):
    """The rewritten `grammar` and its `steps`. As text, the whole answer is a grammar file."""

    def __init__(self, grammar: Grammar, to: str) -> None:
        draft = Draft(grammar)
        if grammar.unfolded:
            helpers = set(grammar.unfolded)
            touched = {
                head: list(bodies)
                for head, bodies in draft.rules.items()
                if head in helpers or any(helpers.intersection(body) for body in bodies)
            }
            draft.steps.append(Step(tr("Unfold the EBNF operators"), touched))
        draft.prune()
        _TARGETS[to](draft)
        self.grammar = draft.grammar()
        self.steps = draft.steps
        self._to = to
        self._verdict = Verdict(self.grammar)
        self.is_ll1 = self._verdict.is_ll1
        self.warnings = grammar.warnings

    @property
    def verdict(self) -> str:
        """One sentence on what the result is."""
        if self._to != "ll1":
            author = "Chomsky" if self._to == "cnf" else "Greibach"
            return tr("The result is in {author} normal form.", author=author)
        if not self._verdict.ok:
            return tr_plural(
                "The result is still not LL(1): `cstar grammar check` explains its {n:,} conflict.",
                "The result is still not LL(1): `cstar grammar check` explains its {n:,} "
                "conflicts.",
                len(self._verdict.unsettled or self._verdict.conflicts),
            )
        if self.is_ll1:
            return tr("The result is LL(1).")
        return tr("The result is LL(1), given its preferences.")

    def facts(self) -> dict[str, Any]:
        steps = [step._asdict() for step in self.steps]
        return {"to": self._to, "ll1": self.is_ll1, "steps": steps, "grammar": str(self.grammar)}

    def blocks(self, narrow: bool) -> Iterator[Block]:
        for number, step in enumerate(self.steps, 1):
            title = tr("Step {number}. {title}", number=number, title=step.title)
            lines = [_new_rules(head, bodies) for head, bodies in step.rules.items()]
            if narrow:
                yield Verbatim("\n#   ".join([f"# {title}", *lines]))
            else:
                yield from (Heading(title), Verbatim("\n".join(lines)))
        if narrow:
            yield Verbatim(f"# {self.verdict}\n{self.grammar}")
        else:
            yield from (Heading(tr("Result")), Paragraph(self.verdict), Verbatim(str(self.grammar)))


def _new_rules(head: str, bodies: list[Word]) -> str:
    if not bodies:
        return tr("{symbol} is dropped", symbol=head)
    return f"{head} -> {' | '.join(map(spell, bodies))}"


def rewrite(grammar: Grammar | None = None, *, to: str = "ll1") -> RewriteAnswer:
    """An equivalent grammar: `ll1` (no left recursion, factored), `cnf` or `greibach`.

    Raises CStarError if the grammar generates nothing, or if the result would be too large.
    """
    if to not in _TARGETS:
        raise ValueError(f"unknown form {to!r}: choose from {', '.join(_TARGETS)}")
    return RewriteAnswer(grammar or builtin(), to)
