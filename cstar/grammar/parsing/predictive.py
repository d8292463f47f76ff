"""The predictive parser, which looks ahead by one terminal, by k, or by an automaton."""

from collections.abc import Callable
from itertools import islice
from typing import NamedTuple

from cstar.diagnostics.display import one_of
from cstar.diagnostics.record import CStarError
from cstar.grammar.analysis.lookahead import MAX_OPERATIONS, Lookahead
from cstar.grammar.analysis.lookahead_automata import AutomatonBuilder, Decision
from cstar.grammar.analysis.verdict import Verdict
from cstar.grammar.model import Rule
from cstar.grammar.parsing.recording import Action, Run
from cstar.grammar.symbols import END, spell
from cstar.language import tr, tr_in, tr_plural

_MAX_EXPECTED = 8


class Prediction(NamedTuple):
    """The rule to take, with any remark for the trace."""

    rule: Rule
    remark: str = ""


class Mismatch(NamedTuple):
    """No rule fits the input."""

    reason: str


# Chooses a rule for the non-terminal on top of a stack, at a position of the input.
Predictor = Callable[[list[str], int], Prediction | Mismatch]


def parse(run: Run, predict: Predictor) -> list[Rule] | None:
    """The leftmost derivation, or None if the sentence is refused."""
    stack, position, rules = [END, run.grammar.start], 0, []
    while (stack[-1], position) != (END, len(run.input) - 1):
        top = stack[-1]
        if top in run.grammar.alternatives:
            found = predict(stack, position)
            if isinstance(found, Mismatch):
                run.record(stack, position, Action.ERROR, found.reason)
                return None
            run.record(stack, position, Action.APPLY, f"{found.rule}{found.remark}")
            stack[-1:] = reversed(found.rule.body)
            rules.append(found.rule)
        elif top == run.input[position] and top != END:
            run.record(stack, position, Action.MATCH, spell([top]))
            stack.pop()
            position += 1
        else:
            run.record(stack, position, Action.ERROR, _expected([spell([top])]))
            return None
    run.record(stack, position, Action.ACCEPT)
    return rules


def _expected(inputs: list[str]) -> str:
    """The reason for an error, given what could have come next."""
    if not inputs:
        return tr_in("trace", "expected nothing")
    return tr_in("trace", "expected {input}", input=one_of(inputs))


def _refusal(verdict: Verdict, kind: str) -> CStarError:
    message = tr(
        "the grammar is not {kind}: see `cstar grammar check`, or use `--method backtrack`",
        kind=kind,
    )
    return verdict.grammar.refuse("not-ll1", message)


def _table_predictor(run: Run, verdict: Verdict) -> Predictor:
    def predict(stack: list[str], position: int) -> Prediction | Mismatch:
        if rule := verdict.choice(stack[-1], run.input[position]):
            return Prediction(rule)
        expected = run.grammar.in_order(verdict.cells[stack[-1]])
        return Mismatch(_expected([spell([terminal]) for terminal in expected]))

    return predict


def ll1_predictor(run: Run) -> Predictor:
    """A predictor that reads the LL(1) table. A preference that loses sentences is obeyed."""
    verdict = Verdict(run.grammar)
    if verdict.unsettled or verdict.knots:
        raise _refusal(verdict, "LL(1)")
    return _table_predictor(run, verdict)


def llk_predictor(run: Run, k: int) -> Predictor:
    """A predictor that compares the next k terminals with what the whole stack can derive."""
    verdict, sets = Verdict(run.grammar), Lookahead(run.grammar, k, MAX_OPERATIONS)
    if verdict.knots or (verdict.unsettled and not sets.is_ll()):
        raise _refusal(verdict, f"LL({k})")

    def predict(stack: list[str], position: int) -> Prediction | Mismatch:
        ahead, rules = run.input[position : position + k], run.grammar.alternatives[stack[-1]]
        below = _first_symbols_below(stack, k, verdict.sets.nullable)
        lookaheads = {rule: sets.first_of((*rule.body, *below)) for rule in rules}
        fitting = [rule for rule in rules if ahead in lookaheads[rule]]
        if len(fitting) > 1:
            fitting = [rule for rule in fitting if rule in run.grammar.preferred] or fitting
        if fitting:
            remark = tr("(on {ahead})", ahead=spell(ahead))
            return Prediction(fitting[0], f"  {remark}" if len(rules) > 1 else "")
        expected = [spell(word) for word in sorted(set().union(*lookaheads.values()))]
        if len(expected) > _MAX_EXPECTED:
            expected[_MAX_EXPECTED:] = [tr_in("terminals", "others")]
        return Mismatch(_expected(expected))

    return predict


def _first_symbols_below(stack: list[str], k: int, nullable: frozenset[str]) -> list[str]:
    """The symbols under the top of a stack, top first, down to the k-th that cannot vanish."""
    symbols = []
    for symbol in islice(reversed(stack), 1, None):
        symbols.append(symbol)
        if symbol not in nullable:
            k -= 1
        if k == 0:
            break
    return symbols


def ll_star_predictor(run: Run) -> Predictor:
    """A predictor that, where the table has a conflict, reads ahead as far as it must."""
    verdict = Verdict(run.grammar)
    if verdict.knots:
        raise _refusal(verdict, "LL(*)")
    builder, table = AutomatonBuilder(run.grammar, MAX_OPERATIONS), _table_predictor(run, verdict)
    heads = dict.fromkeys(head for head, _ in verdict.unsettled)
    outcomes = [builder.decide(head) for head in heads]
    decisions = {outcome.head: outcome for outcome in outcomes if isinstance(outcome, Decision)}
    if len(decisions) < len(heads):
        raise _refusal(verdict, "LL(*)")

    def predict(stack: list[str], position: int) -> Prediction | Mismatch:
        if stack[-1] not in decisions:
            return table(stack, position)
        ahead = (run.input[index] for index in range(position, len(run.input)))
        rule, length = decisions[stack[-1]].choose(ahead)
        run.budget.spend(length // 50)
        if rule is None:
            return Mismatch(
                tr("expected other input by terminal {number}", number=position + length)
            )
        remark = tr_plural(
            "(after reading {n:,} terminal ahead)", "(after reading {n:,} terminals ahead)", length
        )
        return Prediction(rule, f"  {remark}")

    return predict
