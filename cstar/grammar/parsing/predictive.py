"""The predictive parser, which looks ahead by one terminal, by k, or by an automaton."""

from collections.abc import Callable
from itertools import islice

from cstar.diagnostics.display import count, one_of
from cstar.diagnostics.record import CStarError
from cstar.grammar.analysis.lookahead import MAX_OPERATIONS, Lookahead
from cstar.grammar.analysis.lookahead_automata import Automata, Decision
from cstar.grammar.analysis.verdict import Verdict
from cstar.grammar.model import Rule
from cstar.grammar.parsing.recording import Run
from cstar.grammar.symbols import END, spell

# From the stack and the position, the rule to take and a remark, or else what was expected.
Oracle = Callable[[list[str], int], tuple[Rule | None, str]]


def parse(run: Run, oracle: Oracle) -> list[Rule] | None:
    """The leftmost derivation, or None if the sentence is refused."""
    stack, position, rules = [END, run.grammar.start], 0, []
    while (stack[-1], position) != (END, len(run.input) - 1):
        top = stack[-1]
        rule, remark = oracle(stack, position) if top in run.grammar.alternatives else (None, "")
        if rule is not None:
            run.record(stack, position, f"{rule}{remark}")
            stack[-1:] = reversed(rule.body)
            rules.append(rule)
        elif top == run.input[position] != END and not remark:
            run.record(stack, position, f"match {spell([top])}")
            stack.pop()
            position += 1
        else:
            run.record(stack, position, f"error: expected {remark or spell([top])}")
            return None
    run.record(stack, position, "accept")
    return rules


def _refusal(verdict: Verdict, kind: str) -> CStarError:
    message = f"the grammar is not {kind}: see `cstar grammar check`, or use `--method backtrack`"
    return verdict.grammar.refuse("not-ll1", message)


def _by_table(run: Run, verdict: Verdict) -> Oracle:
    def oracle(stack: list[str], position: int) -> tuple[Rule | None, str]:
        if rule := verdict.choice(stack[-1], run.input[position]):
            return rule, ""
        wanted = [spell([t]) for t in run.grammar.in_order(verdict.cells[stack[-1]])]
        return None, one_of(wanted or ["nothing"])

    return oracle


def by_one(run: Run) -> Oracle:
    """The LL(1) table says which rule to take. A preference that loses sentences is obeyed."""
    verdict = Verdict(run.grammar)
    if verdict.unsettled or verdict.knots:
        raise _refusal(verdict, "LL(1)")
    return _by_table(run, verdict)


def by_several(run: Run, k: int) -> Oracle:
    """The next k terminals do, given all that is on the stack."""
    verdict, sets = Verdict(run.grammar), Lookahead(run.grammar, k, MAX_OPERATIONS)
    if verdict.knots or (verdict.unsettled and not sets.is_ll()):
        raise _refusal(verdict, f"LL({k})")

    def oracle(stack: list[str], position: int) -> tuple[Rule | None, str]:
        ahead, rules = run.input[position : position + k], run.grammar.alternatives[stack[-1]]
        solid = (i for i in range(len(stack) - 2, -1, -1) if stack[i] not in verdict.sets.nullable)
        below = stack[min([*islice(solid, k)], default=0) : -1][::-1]
        views = {rule: sets.first_of((*rule.body, *below)) for rule in rules}
        fitting = [rule for rule in rules if ahead in views[rule]]
        if len(fitting) > 1:
            fitting = [rule for rule in fitting if rule in run.grammar.preferred] or fitting
        if fitting:
            return fitting[0], f"  (on {spell(ahead)})" * (len(rules) > 1)
        wanted = [spell(word) for word in sorted(set().union(*views.values()))]
        return None, one_of([*wanted[:8], *["others"] * (len(wanted) > 8)] or ["nothing"])

    return oracle


def by_automata(run: Run) -> Oracle:
    """Where the table has a conflict, an automaton reads ahead as far as it must."""
    verdict = Verdict(run.grammar)
    automata, table = Automata(run.grammar, MAX_OPERATIONS), _by_table(run, verdict)
    heads = dict.fromkeys(head for head, _ in verdict.unsettled)
    found = [] if verdict.knots else [automata.decide(head) for head in heads]
    decisions = {one.head: one for one in found if isinstance(one, Decision)}
    if verdict.knots or len(decisions) < len(heads):
        raise _refusal(verdict, "LL(*)")

    def oracle(stack: list[str], position: int) -> tuple[Rule | None, str]:
        if stack[-1] not in decisions:
            return table(stack, position)
        ahead = (run.input[index] for index in range(position, len(run.input)))
        rule, length = decisions[stack[-1]].choose(ahead)
        run.budget.spend(length // 50)
        if rule is None:
            return None, f"other input by terminal {position + length}"
        return rule, f"  (after reading {count(length, 'terminal')} ahead)"

    return oracle
