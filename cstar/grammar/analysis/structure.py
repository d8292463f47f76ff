"""What the shape of the rules says: useless symbols, left recursion and cycles."""

from cstar.grammar.analysis.first_follow import derivers
from cstar.grammar.graphs import cyclic_components, reachable
from cstar.grammar.model import Grammar


def unproductive(grammar: Grammar) -> list[str]:
    """The non-terminals that derive no sentence."""
    productive = derivers(grammar, grammar.terminals)
    return [symbol for symbol in grammar.nonterminals if symbol not in productive]


def uses(grammar: Grammar) -> dict[str, list[str]]:
    """For each non-terminal, the symbols of its rules."""
    graph: dict[str, list[str]] = {head: [] for head in grammar.nonterminals}
    for _, head, body in grammar.rules:
        graph[head] += body
    return graph


def unreachable(grammar: Grammar) -> list[str]:
    """The non-terminals that the start symbol never leads to."""
    reached = reachable(uses(grammar), grammar.start)
    return [symbol for symbol in grammar.nonterminals if symbol not in reached]


def left_corners(grammar: Grammar) -> dict[str, list[str]]:
    """For each non-terminal, those that can start one of its rules once others have vanished."""
    nullable = derivers(grammar, ())
    graph: dict[str, list[str]] = {head: [] for head in grammar.nonterminals}
    for _, head, body in grammar.rules:
        for symbol in body:
            if symbol in graph:
                graph[head].append(symbol)
            if symbol not in nullable:
                break
    return graph


def units(grammar: Grammar) -> dict[str, list[str]]:
    """For each non-terminal, those that one of its rules can turn it into, and nothing more."""
    nullable = derivers(grammar, ())
    graph: dict[str, list[str]] = {head: [] for head in grammar.nonterminals}
    for _, head, body in grammar.rules:
        non_nullable = [symbol for symbol in body if symbol not in nullable]
        if len(non_nullable) <= 1:
            graph[head] += [symbol for symbol in non_nullable or body if symbol in graph]
    return graph


def left_recursive_groups(grammar: Grammar) -> list[list[str]]:
    """The groups of non-terminals that are left-recursive through one another."""
    return cyclic_components(left_corners(grammar))


def cyclic_groups(grammar: Grammar) -> list[list[str]]:
    """The groups of non-terminals that derive one another, and so themselves, with nothing more."""
    return cyclic_components(units(grammar))
