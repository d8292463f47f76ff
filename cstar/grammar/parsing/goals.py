"""The algorithm of Brasseur and Cohen (1965), with its two stacks.

The rules of a non-terminal make a trie, in which they share their common prefixes. BUT holds the
goals being sought, and TROUVE those that were reached. At a dead end, the last goal reached goes
back from TROUVE to BUT to be formed another way; one that has no other way is dropped.

As in the paper, `A -> A x` is kept without its first `A`: once an `A` is reached, as many `x` as
possible are made to follow it. Any other left recursion is refused.
"""

from itertools import chain
from typing import NamedTuple

from cstar.grammar.analysis import structure
from cstar.grammar.analysis.first_follow import derivers
from cstar.grammar.model import Grammar, Rule
from cstar.grammar.parsing.derivation import WINDOW, last_few
from cstar.grammar.parsing.recording import Action, Run
from cstar.grammar.symbols import END, spell
from cstar.language import tr, tr_in

# A node of a trie of rules. A branch is a symbol and the next node, or the rule that ends there.
_Trie = list["tuple[str, _Trie] | Rule"]
_NO_MORE = -1  # the number of no real rule


class _Goal(NamedTuple):
    """An entry of BUT, which is a linked list: the node to go on from, once it is reached."""

    symbol: str
    then: _Trie
    below: "_Goal | None"


class _Found(NamedTuple):
    """An entry of TROUVE, which is a linked list too."""

    rule: Rule
    below: "_Found | None"


class _State(NamedTuple):
    """Where the search is: the branch of a node to try next, the input, and the two stacks."""

    node: _Trie
    branch: int
    position: int
    goal: _Goal | None
    found: _Found | None


def _tries(grammar: Grammar) -> tuple[dict[str, _Trie], dict[str, _Trie]]:
    """For each non-terminal, the trie of its rules, and that of the `x` of each `A -> A x`."""
    roots: dict[str, _Trie] = {head: [] for head in grammar.nonterminals}
    repeats: dict[str, _Trie] = {head: [] for head in grammar.nonterminals}
    for rule in grammar.rules:
        if _is_left_recursive(rule):
            node, symbols = repeats[rule.head], rule.body[1:]
        else:
            node, symbols = roots[rule.head], rule.body
        for symbol in symbols:
            node = _child(node, symbol)
        node.append(rule)
    return roots, repeats


def _child(node: _Trie, symbol: str) -> _Trie:
    """The node that a symbol leads to, which is added if it is missing."""
    for branch in node:
        if not isinstance(branch, Rule) and branch[0] == symbol:
            return branch[1]
    child: _Trie = []
    node.append((symbol, child))
    return child


def _is_left_recursive(rule: Rule) -> bool:
    return rule.body[:1] == (rule.head,)


def _refuse_other_recursion(grammar: Grammar) -> None:
    """Raise CStarError for a cycle, or for a left recursion that is not `A -> A x`."""
    nullable = derivers(grammar, ())
    # Without its first `A`, such a rule can start with `x` only if `A` can vanish.
    productions = []
    for rule in grammar.rules:
        if not _is_left_recursive(rule):
            productions.append((rule.head, rule.body))
        elif rule.head in nullable:
            productions.append((rule.head, rule.body[1:]))
        else:
            productions.append((rule.head, (END,)))
    hidden = structure.left_recursive_groups(Grammar(productions))
    if hidden or structure.cyclic_groups(grammar):
        message = tr(
            "the paper's algorithm takes no left recursion but `A -> A x`: use `--method backtrack`"
        )
        raise grammar.refuse("not-ll1", message)


def parse(run: Run) -> list[Rule] | None:
    """The leftmost derivation of the first structure that is found, or None."""
    grammar = run.grammar
    _refuse_other_recursion(grammar)
    roots, repeats = _tries(grammar)
    # A rule that stands for "no more `x`" comes after those that repeat.
    continuations = {
        head: [*node, Rule(_NO_MORE, head, ())] for head, node in repeats.items() if node
    }
    trail: list[tuple[_State, str]] = []  # each move made, and what to say on undoing it
    state = _State([(grammar.start, [])], 0, 0, None, None)

    def record(action: Action, detail: str = "") -> None:
        run.record(_symbols(state.goal), state.position, action, detail)
        run.found.append(last_few(_symbols(state.found)))

    while state.goal or not state.found or state.position < len(run.input) - 1:
        node, rank, position, goal, found = state
        branch = node[rank] if rank < len(node) else None
        if branch is None:
            if not trail:
                record(Action.ERROR, tr("every way has been tried"))
                return None
            earlier, undoing = trail.pop()
            if undoing:
                record(Action.GO_BACK, undoing)
            state = earlier._replace(branch=earlier.branch + 1)
        elif isinstance(branch, Rule) and branch.number == _NO_MORE:
            assert goal is not None
            trail.append((state, ""))
            state = _State(goal.then, 0, position, goal.below, found)
        elif isinstance(branch, Rule):
            assert goal is not None
            record(Action.FOUND, str(branch))
            trail.append((state, tr("{symbol} returns to BUT", symbol=goal.symbol)))
            found = _Found(branch, found)
            if goal.symbol in continuations:
                state = _State(continuations[goal.symbol], 0, position, goal, found)
            else:
                state = _State(goal.then, 0, position, goal.below, found)
        elif branch[0] in roots:
            record(Action.SEEK, branch[0])
            trail.append((state, tr_in("trace", "{symbol} is dropped", symbol=branch[0])))
            state = _State(roots[branch[0]], 0, position, _Goal(*branch, goal), found)
        elif branch[0] == run.input[position] and branch[0] != END:
            record(Action.MATCH, spell([branch[0]]))
            trail.append((state, ""))
            state = _State(branch[1], 0, position + 1, goal, found)
        else:
            record(Action.NO_MATCH, spell([branch[0]]))
            state = state._replace(branch=rank + 1)
    record(Action.ACCEPT)
    return _leftmost(grammar, state.found)


def _symbols(top: _Goal | _Found | None) -> list[str]:
    """The top of a stack, with the last entry last."""
    symbols: list[str] = []
    while top is not None and len(symbols) <= WINDOW:
        symbols.append(top.symbol if isinstance(top, _Goal) else top.rule.head)
        top = top.below
    return symbols[::-1]


def _leftmost(grammar: Grammar, found: _Found | None) -> list[Rule]:
    """The leftmost derivation, from TROUVE, which has each rule after those below it."""
    rules = []
    while found is not None:
        rules.append(found.rule)
        found = found.below
    trees: list[list[Rule]] = []
    for rule in reversed(rules):
        children = [symbol for symbol in rule.body if symbol in grammar.alternatives]
        first_child = len(trees) - len(children)
        trees[first_child:] = [[rule, *chain.from_iterable(trees[first_child:])]]
    return trees[0]
