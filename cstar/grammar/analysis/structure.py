"""What the shape of the rules says: useless symbols, left recursion and cycles."""

from collections.abc import Iterable, Mapping

from cstar.grammar.analysis.first_follow import derivers
from cstar.grammar.model import Grammar
from cstar.grammar.symbols import Word

Graph = Mapping[str, Iterable[str]]


def unproductive(grammar: Grammar) -> list[str]:
    """The non-terminals that derive no sentence."""
    productive = derivers(grammar, grammar.terminals)
    return [symbol for symbol in grammar.nonterminals if symbol not in productive]


def unreachable(grammar: Grammar) -> list[str]:
    """The non-terminals that the start symbol never leads to."""
    uses = {
        head: [s for r in rules for s in r.body] for head, rules in grammar.alternatives.items()
    }
    reached = closure(uses, grammar.start)
    return [symbol for symbol in grammar.nonterminals if symbol not in reached]


def left_corners(grammar: Grammar) -> dict[str, list[str]]:
    """For each non-terminal, those that can start one of its rules once others have vanished."""
    nullable = derivers(grammar, ())
    graph: dict[str, list[str]] = {head: [] for head in grammar.nonterminals}
    for _, head, body in grammar.rules:
        solid = next((i for i, symbol in enumerate(body) if symbol not in nullable), len(body))
        graph[head] += [symbol for symbol in body[: solid + 1] if symbol in graph]
    return graph


def units(grammar: Grammar) -> dict[str, list[str]]:
    """For each non-terminal, those that one of its rules can turn it into, and nothing more."""
    nullable = derivers(grammar, ())
    graph: dict[str, list[str]] = {head: [] for head in grammar.nonterminals}
    for _, head, body in grammar.rules:
        solid = [symbol for symbol in body if symbol not in nullable]
        if len(solid) <= 1:
            graph[head] += [symbol for symbol in solid or body if symbol in graph]
    return graph


def closure(graph: Graph, start: str) -> dict[str, str]:
    """All that a node leads to, nearest first, each with the node before it on a shortest way."""
    before = {start: start}
    queue = [start]
    for node in queue:  # the list grows as it is read
        for following in graph.get(node, ()):
            if following not in before:
                before[following] = node
                queue.append(following)
    return before


def knots(graph: Graph) -> list[list[str]]:
    """The strongly connected components that hold a loop, by Kosaraju's two searches."""
    finished, seen = [], set()
    pending = [(node, False) for node in graph]
    while pending:
        node, done = pending.pop()
        if done:
            finished.append(node)
        elif node not in seen:
            seen.add(node)
            pending += [(node, True), *((following, False) for following in graph[node])]
    backwards: dict[str, list[str]] = {node: [] for node in graph}
    for node, successors in graph.items():
        for following in successors:
            backwards[following].append(node)
    found, rank = [], {node: index for index, node in enumerate(graph)}
    for root in reversed(finished):
        if root in backwards:
            members = sorted(
                filter(backwards.__contains__, closure(backwards, root)), key=rank.__getitem__
            )
            for node in members:
                del backwards[node]
            if len(members) > 1 or root in graph[root]:
                found.append(members)
    return sorted(found, key=lambda members: rank[members[0]])


def shortest_loop(graph: Graph, knot: list[str]) -> Word:
    """A shortest way from a knot's first node back to itself, both ends included."""
    start = knot[0]
    before = closure({node: graph[node] for node in knot}, start)
    path = [start, next(node for node in before if node in graph and start in graph[node])]
    while path[-1] != start:
        path.append(before[path[-1]])
    return tuple(reversed(path))
