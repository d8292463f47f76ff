"""The part of `check` that says what to do about a conflict."""

from cstar.grammar.analysis.verdict import Verdict
from cstar.grammar.commands import handout, operands
from cstar.grammar.commands.answer import code, command
from cstar.grammar.model import Rule
from cstar.language import tr

_PREFER = code("%prefer")
_REWRITE = command("cstar grammar rewrite")


class Remedies:
    """The remedies for one grammar's conflicts. A conflict is the cell of a head and a terminal."""

    def __init__(self, verdict: Verdict) -> None:
        self._verdict = verdict
        self._recursive = {symbol for group in verdict.knots for symbol in group}
        self._is_of_c_star = handout.is_of_c_star(verdict.grammar)
        self._wide_operands = operands.wide_operands(verdict.grammar) if self._is_of_c_star else []

    def preference_for_else(self, head: str, terminal: str) -> str | None:
        """The `%prefer` line that a grammar of C★ needs, if this conflict is its dangling else."""
        if not self._is_of_c_star or head in self._recursive:
            return None
        if not handout.is_dangling_else(self._verdict, head, terminal):
            return None
        (taking,) = (
            rule for rule, from_follow in self._verdict.cells[head][terminal] if not from_follow
        )
        return None if self._verdict.choice(head, terminal) == taking else f"%prefer {taking}"

    def advice(self, head: str, terminal: str, kind: str) -> str:
        """What to do about a conflict, whose kind is such as `FIRST/FOLLOW`."""
        rules = [entry.rule for entry in self._verdict.cells[head][terminal]]
        if self.preference_for_else(head, terminal):
            return self._advice_on_else(rules)
        if head in self._recursive:
            return tr(
                "Remove the left recursion of {head}, as {rewrite} does.",
                head=code(head),
                rewrite=_REWRITE,
            )
        causes = [wide for wide in self._wide_operands if head in wide.wider_symbols]
        if causes and kind == "FIRST/FOLLOW":
            return operands.advice(causes)
        if preferred := self._verdict.choice(head, terminal):
            return self._advice_on_preference(preferred.number)
        return _advice_by_kind(kind, rules)

    def _advice_on_else(self, rules: list[Rule]) -> str:
        what = tr("This is the dangling else, which the handout expects.")
        if any(rule in self._verdict.grammar.preferred for rule in rules):
            how = tr(
                "To give each {else_} to the nearest {if_}, make this the only {prefer} of {head}:",
                else_=code("else"),
                if_=code("if"),
                prefer=_PREFER,
                head=code(rules[0].head),
            )
        else:
            how = tr(
                "To give each {else_} to the nearest {if_}, add this line:",
                else_=code("else"),
                if_=code("if"),
            )
        return f"{what} {how}"

    def _advice_on_preference(self, number: int) -> str:
        if self._verdict.lost_sentence is None:
            return tr("None is needed: the grammar prefers rule {number}.", number=number)
        return tr(
            "Preferring rule {number} may be what loses sentences: prefer another.", number=number
        )


def _advice_by_kind(kind: str, rules: list[Rule]) -> str:
    if kind == "FOLLOW/FOLLOW":
        return tr("Several rules derive the empty word: keep it in only one.")
    if kind == "FIRST/FOLLOW":
        return tr(
            "The terminal can both start {head} and follow it. Merge {head} with what follows it "
            "and factor, or name the rule that wins with {prefer}.",
            head=code(rules[0].head),
            prefer=_PREFER,
        )
    if len({rule.body[:1] for rule in rules}) < len(rules):
        return tr("Factor the common prefix on the left, as {rewrite} does.", rewrite=_REWRITE)
    return tr(
        "Replace the leading non-terminals by their rules, then factor, as {rewrite} tries to.",
        rewrite=_REWRITE,
    )
