"""The algorithm of Brasseur and Cohen (1965), with its two stacks.

The rules of a non-terminal make a tree, in which they share their common prefixes. BUT holds the
goals being sought, and TROUVE those that were reached. At a dead end, the last goal reached goes
back from TROUVE to BUT to be formed another way; one that has no other way is dropped.

As in the paper, `A -> A x` is kept without its first `A`: once an `A` is reached, as many `x` as
possible are made to follow it. Any other left recursion is refused.
"""

from typing import NamedTuple

from cstar.grammar.analysis import structure
from cstar.grammar.analysis.first_follow import derivers
from cstar.grammar.model import Grammar, Rule
from cstar.grammar.parsing.derivation import WINDOW, last_few
from cstar.grammar.parsing.recording import Run
from cstar.grammar.symbols import END, spell

# A point of a tree of rules. A branch is a symbol and the next point, or the rule that ends there.
_Point = list["tuple[str, _Point] | Rule"]


class _Goal(NamedTuple):
    """An entry of BUT, which is a linked list: the point to go on from, once it is reached."""

    symbol: str
    then: _Point
    below: "_Goal | None"


class _Found(NamedTuple):
    """An entry of TROUVE, which is one too."""

    rule: Rule
    below: "_Found | None"


class _State(NamedTuple):
    point: _Point
    branch: int
    position: int
    goal: _Goal | None
    found: _Found | None


def _trees(grammar: Grammar) -> tuple[dict[str, _Point], dict[str, _Point]]:
    """For each non-terminal, the tree of its rules, and that of what may follow it again."""
    roots: dict[str, _Point] = {head: [] for head in grammar.nonterminals}
    repeats: dict[str, _Point] = {head: [] for head in grammar.nonterminals}
    for rule in grammar.rules:
        is_repeat = rule.body[:1] == (rule.head,)
        point = (repeats if is_repeat else roots)[rule.head]
        for symbol in rule.body[is_repeat:]:
            shared = (b[1] for b in point if not isinstance(b, Rule) and b[0] == symbol)
            if (following := next(shared, None)) is None:
                point.append((symbol, following := []))
            point = following
        point.append(rule)
    return roots, repeats


def _check(grammar: Grammar) -> None:
    """A rule that repeats must not lead straight back to its own head, nor may any other."""
    others = [(h, body) for _, h, body in grammar.rules if body[:1] != (h,)]
    nullable = derivers(grammar, ())
    repeats = [(h, body[1:]) for _, h, body in grammar.rules if body[:1] == (h,)]
    tails = [(head, body if head in nullable else (END,)) for head, body in repeats]
    hidden = structure.left_recursive_groups(Grammar([*others, *tails]))
    if hidden or structure.cyclic_groups(grammar):
        message = (
            "the paper's algorithm takes no left recursion but `A -> A x`: use `--method backtrack`"
        )
        raise grammar.refuse("not-ll1", message)


def parse(run: Run) -> list[Rule] | None:
    """The leftmost derivation of the first structure that is found, or None."""
    grammar = run.grammar
    _check(grammar)
    roots, repeats = _trees(grammar)
    # The rule that stands for "no more `x`" comes after those that repeat.
    leaving = {head: [*point, Rule(0, head, ())] for head, point in repeats.items() if point}
    trail: list[tuple[_State, str]] = []  # each move made, and what to say on undoing it
    state = _State([(grammar.start, [])], 0, 0, None, None)

    def record(action: str) -> None:
        run.record(_symbols(state.goal), state.position, action)
        run.found.append(last_few(_symbols(state.found)))

    while state.goal or not state.found or state.position < len(run.input) - 1:
        point, rank, position, goal, found = state
        branch = point[rank] if rank < len(point) else None
        if branch is None:
            if not trail:
                record("error: every way has been tried")
                return None
            earlier, undoing = trail.pop()
            if undoing:
                record(f"go back: {undoing}")
            state = earlier._replace(branch=earlier.branch + 1)
        elif isinstance(branch, Rule):
            assert goal is not None
            if branch.number:
                record(f"found {branch}")
            trail.append((state, f"{goal.symbol} returns to BUT" * bool(branch.number)))
            found = _Found(branch, found) if branch.number else found
            if branch.number and goal.symbol in leaving:
                state = _State(leaving[goal.symbol], 0, position, goal, found)
            else:
                state = _State(goal.then, 0, position, goal.below, found)
        elif branch[0] in roots:
            record(f"seek {branch[0]}")
            trail.append((state, f"{branch[0]} is dropped"))
            state = _State(roots[branch[0]], 0, position, _Goal(*branch, goal), found)
        elif branch[0] == run.input[position] != END:
            record(f"match {spell([branch[0]])}")
            trail.append((state, ""))
            state = _State(branch[1], 0, position + 1, goal, found)
        else:
            record(f"no {spell([branch[0]])} here")
            state = state._replace(branch=rank + 1)
    record("accept")
    return _leftmost(grammar, state.found)


def _symbols(top: _Goal | _Found | None) -> list[str]:
    """The top of a stack, with the last entry last."""
    symbols: list[str] = []
    while top is not None and len(symbols) <= WINDOW:
        symbols.append(top.symbol if isinstance(top, _Goal) else top.rule.head)
        top = top.below
    return symbols[::-1]


def _leftmost(grammar: Grammar, found: _Found | None) -> list[Rule]:
    """TROUVE has each rule after those below it in the tree."""
    rules = []
    while found is not None:
        rules.append(found.rule)
        found = found.below
    trees: list[list[Rule]] = []
    for rule in reversed(rules):
        split = len(trees) - sum(symbol in grammar.alternatives for symbol in rule.body)
        trees[split:] = [[rule, *(below for tree in trees[split:] for below in tree)]]
    return trees[0]
