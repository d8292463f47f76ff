"""The two normal forms of Brasseur and Cohen's paper. Only the start symbol may derive ε."""

from graphlib import TopologicalSorter

from cstar.grammar.analysis import structure
from cstar.grammar.rewriting import transformations
from cstar.grammar.rewriting.draft import Draft
from cstar.grammar.symbols import Word
from cstar.language import tr


def chomsky(draft: Draft) -> None:
    """Every rule becomes `A -> B C` or `A -> a`."""
    # Splitting comes first: a long rule would have exponentially many versions without ε.
    _split_long_rules(draft)
    with transformations.without_empty_word(draft):
        transformations.remove_unit_rules(draft, list(draft.rules))
        _name_terminals(draft, first=0)


def greibach(draft: Draft) -> None:
    """Every rule becomes `A -> a B C ...`: one terminal, then only non-terminals."""
    with transformations.without_empty_word(draft):
        transformations.remove_left_recursion(draft)
        if draft.grammar().terminals:
            transformations.remove_empty_rules(draft)
        for head in TopologicalSorter(structure.left_corners(draft.grammar())).static_order():
            bodies = draft.expand_first(draft.rules[head], set(draft.rules))
            draft.change(tr("Start each rule of {head} with a terminal", head=head), {head: bodies})
        draft.prune()
        _name_terminals(draft, first=1)


def _split_long_rules(draft: Draft) -> None:
    pairs: dict[Word, str] = {}

    def split(head: str, body: Word) -> Word:
        while len(body) > 2:
            if body[:2] not in pairs:
                pairs[body[:2]] = draft.new_symbol(f"{head}_{len(pairs) + 1}", head)
            body = (pairs[body[:2]], *body[2:])
        return body

    rules = {head: [split(head, body) for body in bodies] for head, bodies in draft.rules.items()}
    rules |= {name: [pair] for pair, name in pairs.items()}
    draft.change(tr("Split the long rules in two"), rules)


def _name_terminals(draft: Draft, first: int) -> None:
    """Give a non-terminal to each terminal of a longer body, from a position on."""
    names: dict[str, str] = {}

    def named(symbol: str) -> str:
        if symbol not in draft.rules and symbol not in names:
            suffix = symbol if symbol.isidentifier() else len(names) + 1
            names[symbol] = draft.new_symbol(f"T_{suffix}")
        return names.get(symbol, symbol)

    def rewritten(body: Word) -> Word:
        return (*body[:first], *map(named, body[first:])) if len(body) > 1 else body

    rules = {head: [rewritten(body) for body in bodies] for head, bodies in draft.rules.items()}
    rules |= {name: [(terminal,)] for terminal, name in names.items()}
    draft.change(tr("Give the terminals non-terminals of their own"), rules)
