"""The part of `compare` that says where a program is refused, and which rule to look at."""

from typing import NamedTuple

from cstar.grammar.analysis.first_follow import Sets
from cstar.grammar.commands import handout
from cstar.grammar.loading import builtin
from cstar.grammar.model import Grammar, Rule
from cstar.grammar.parsing.derivation import Tree
from cstar.grammar.parsing.earley import Chart, Earley
from cstar.grammar.symbols import Word, dotted
from cstar.syntax import tokens


class Stop(NamedTuple):
    """Where a program is refused, and the student's rule there. Both texts have a `•`."""

    program: str
    rule: str
    expected: list[str]
    is_preferred: bool  # the grammar has the program, but its preferences refuse it


def stop_at(
    written: Grammar, chart: Chart, sentence: Word, at: int, *, is_preferred: bool = False
) -> Stop:
    """The stop at a position of a sentence.

    `written` is the student's grammar as it is in the file. `chart.grammar` has the same rules and
    numbers, with the handout's names for the tokens. The rule is found there, and shown as written.
    """
    rule, dot, expected = chart.in_force(at)
    if chart.read == at:
        rule, dot = _list_that_ends(chart, sentence, at) or (rule, dot)
    elif not is_preferred:  # it is C★ that stops: show the rule that goes on
        rule, dot = chart.scanning_rule(at)
    # `as_in_the_handout` may have added a rule for SYM_EOF, which the student did not write.
    rule = written.by_number.get(rule.number, rule)
    dotted_rule = f"{rule.head} -> {dotted(rule.body, dot)}"
    wanted = [handout.token_shown(kind) for kind in chart.grammar.in_order(expected)]
    return Stop(handout.as_c(sentence, at), dotted_rule, wanted, is_preferred)


def _list_that_ends(chart: Chart, sentence: Word, at: int) -> tuple[Rule, int] | None:
    """If C★ goes on with a list, the student's innermost rule around the list's last item."""
    start = _start_of_last_item(sentence, at)
    if start is None:
        return None
    nullable = Sets(chart.grammar).nullable
    for rule, dot, origin in chart.started_rules(at):
        # A rule that starts with the item is the item's own, unless it could have been empty.
        if origin < start or (origin == start and rule.head in nullable):
            return rule, dot
    return None


def _start_of_last_item(sentence: Word, at: int) -> int | None:
    """Where the item before a position starts, if in C★ another item of its list starts there."""
    tp = builtin("tp")
    derivation = next(Earley(Sets(tp)).parse(sentence).derivations(), None)
    if derivation is None:
        return None
    for parent in Tree(tp, derivation).vertices:
        for child in parent.below:
            if parent.start < child.start == at < child.end:
                is_list = child.symbol == parent.symbol or sentence[at] == tokens.COMMA
                return parent.start if is_list else None
    return None
