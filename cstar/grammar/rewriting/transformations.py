"""Rewritings that keep a grammar's language. Each takes a draft that has been pruned."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import product, takewhile

from cstar.diagnostics.display import all_of
from cstar.grammar.analysis import structure
from cstar.grammar.analysis.first_follow import Sets
from cstar.grammar.graphs import reachable
from cstar.grammar.model import Grammar
from cstar.grammar.rewriting.draft import Draft, Rules
from cstar.grammar.symbols import Word, spell
from cstar.language import tr


def remove_left_recursion(draft: Draft) -> None:
    """Direct and indirect, by Paull's method, within each group of non-terminals that has any."""
    if not _hides_recursion(draft.grammar()):
        _remove_visible_recursion(draft)
        return
    with without_empty_word(draft):
        cycles = structure.cyclic_groups(draft.grammar())
        remove_unit_rules(draft, [symbol for cycle in cycles for symbol in cycle])
        _remove_visible_recursion(draft)


def _hides_recursion(grammar: Grammar) -> bool:
    """Whether there is a cycle, or a left recursion behind a symbol that can vanish."""
    if structure.cyclic_groups(grammar):
        return True
    sets = Sets(grammar)
    for group in map(set, structure.left_recursive_groups(grammar)):
        for head in group:
            for rule in grammar.alternatives[head]:
                hidden = list(sets.leading(rule.body))[1:]
                if not group.isdisjoint(hidden):
                    return True
    return False


def _remove_visible_recursion(draft: Draft) -> None:
    for group in structure.left_recursive_groups(draft.grammar()):
        for index, head in enumerate(group):
            for earlier in group[:index]:
                if any(body[:1] == (earlier,) for body in draft.rules[head]):
                    bodies = draft.expand_first(draft.rules[head], {earlier})
                    title = tr(
                        "Replace {symbol} where it starts a rule of {head}",
                        symbol=earlier,
                        head=head,
                    )
                    draft.change(title, {head: bodies})
            _remove_direct_recursion(draft, head)
    draft.prune()


def _remove_direct_recursion(draft: Draft, head: str) -> None:
    """`A -> A x | y` becomes `A -> y A'` and `A' -> x A' | ε`."""
    repeats = [body[1:] for body in draft.rules[head] if body[:1] == (head,)]
    if repeats:
        tail = draft.new_symbol(head + "'", head)
        starts = [(*body, tail) for body in draft.rules[head] if body[:1] != (head,)]
        tails = [(*body, tail) for body in repeats]
        rules = {head: starts, tail: [*tails, ()]}
        draft.change(tr("Remove the left recursion of {head}", head=head), rules)


def factor(draft: Draft) -> None:
    """`A -> x y | x z` becomes `A -> x A'` and `A' -> y | z`, with the longest `x`."""
    pending = [(head, head) for head in reversed(draft.rules)]
    while pending:
        head, family = pending.pop()
        rules: Rules = {head: []}
        prefixes = []
        for group in by_first_symbol(draft.rules[head]):
            if len(group) == 1:
                rules[head] += group
                continue
            prefix = common_prefix(group)
            rest = draft.new_symbol(family, head)
            rules[head].append((*prefix, rest))
            rules[rest] = [body[len(prefix) :] for body in group]
            prefixes.append(spell(prefix))
            pending.append((rest, family))
        draft.change(_title_of_factoring(head, prefixes), rules)


def _title_of_factoring(head: str, prefixes: list[str]) -> str:
    # A prefix may hold a comma, so each is parted from the next by `and`.
    listed = "".join(prefixes[:1])
    for prefix in prefixes[1:]:
        listed = all_of([listed, prefix])
    return tr("Factor {prefixes} out of {head}", prefixes=listed, head=head)


def by_first_symbol(bodies: list[Word]) -> list[list[Word]]:
    """The bodies, in groups that start with the same symbol."""
    groups = defaultdict(list)
    for body in bodies:
        groups[body[:1]].append(body)
    return list(groups.values())


def common_prefix(bodies: list[Word]) -> Word:
    """The symbols that start all the bodies."""
    columns = takewhile(lambda column: len(set(column)) == 1, zip(*bodies, strict=False))
    return tuple(column[0] for column in columns)


@contextmanager
def without_empty_word(draft: Draft) -> Iterator[None]:
    """Remove the empty rules, and afterwards give the language its empty word back."""
    if not draft.grammar().terminals:
        draft.change(tr("The only sentence is the empty one"), {draft.start: [()]})
        draft.prune()
        yield
        return
    had_empty_word = remove_empty_rules(draft)
    yield
    if had_empty_word:
        bodies = [*draft.rules[draft.start], ()]
        if any(draft.start in body for rules in draft.rules.values() for body in rules):
            draft.start = draft.new_symbol(draft.start + "'", draft.start)
        draft.change(tr("Give the start symbol the empty word"), {draft.start: bodies})
        draft.prune()


def remove_empty_rules(draft: Draft) -> bool:
    """Write each rule with and without what can vanish. True if the empty word was lost."""
    sets = Sets(draft.grammar())
    always_empty = {head for head, first in sets.first.items() if not first}

    def forms_of(symbol: str) -> list[Word]:
        return [(symbol,), ()] if symbol in sets.nullable else [(symbol,)]

    def versions(body: Word) -> Iterator[Word]:
        kept = [symbol for symbol in body if symbol not in always_empty]
        for parts in product(*map(forms_of, kept)):
            draft.budget.spend(len(parts))
            if version := tuple(symbol for part in parts for symbol in part):
                yield version

    rules: Rules = {head: [] for head in draft.rules}
    for head, bodies in draft.rules.items():
        if head not in always_empty:
            rules[head] = [version for body in bodies for version in versions(body)]
    draft.change(tr("Remove the empty rules"), rules)
    draft.prune()
    return draft.start in sets.nullable


def remove_unit_rules(draft: Draft, heads: Iterable[str]) -> None:
    """Replace each `A -> B` of these heads by the rules that it leads to."""

    def is_unit(body: Word) -> bool:
        return len(body) == 1 and body[0] in draft.rules

    graph = {
        head: [body[0] for body in bodies if is_unit(body)] for head, bodies in draft.rules.items()
    }
    rules: Rules = {}
    for head in heads:
        reached = reachable(graph, head)
        rules[head] = [
            body for other in reached for body in draft.rules[other] if not is_unit(body)
        ]
        draft.budget.spend(len(reached) + len(rules[head]))
    draft.change(tr("Remove the rules that only rename a symbol"), rules)
    draft.prune()
