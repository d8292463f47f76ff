"""Algorithms on directed graphs whose nodes are symbols."""

from collections.abc import Iterable, Mapping

Graph = Mapping[str, Iterable[str]]  # the successors of each node


def reachable(graph: Graph, start: str) -> dict[str, str]:
    """All that a node leads to, nearest first, each with the node before it on a shortest path."""
    before = {start: start}
    queue = [start]
    for node in queue:  # the list grows as it is read
        for successor in graph.get(node, ()):
            if successor not in before:
                before[successor] = node
                queue.append(successor)
    return before


def cyclic_components(graph: Graph) -> list[list[str]]:
    """The strongly connected components that hold a cycle, by Kosaraju's two searches."""
    predecessors: dict[str, list[str]] = {node: [] for node in graph}
    for node, successors in graph.items():
        for successor in successors:
            predecessors[successor].append(node)
    rank = {node: index for index, node in enumerate(graph)}
    components = []
    for root in reversed(_postorder(graph)):
        if root not in predecessors:
            continue  # it is in a component that has been taken out
        members = [node for node in reachable(predecessors, root) if node in predecessors]
        for node in members:
            del predecessors[node]
        if len(members) > 1 or root in graph[root]:
            components.append(sorted(members, key=lambda node: rank[node]))
    return sorted(components, key=lambda members: rank[members[0]])


def _postorder(graph: Graph) -> list[str]:
    """The nodes, in the order in which a depth-first search finishes them."""
    finished, seen = [], set()
    pending = [(node, False) for node in graph]
    while pending:
        node, is_finished = pending.pop()
        if is_finished:
            finished.append(node)
        elif node not in seen:
            seen.add(node)
            pending.append((node, True))
            pending += [(successor, False) for successor in graph[node]]
    return finished


def shortest_cycle(graph: Graph, component: list[str]) -> tuple[str, ...]:
    """A shortest path from a component's first node back to itself, both ends included."""
    start = component[0]
    before = reachable({node: graph[node] for node in component}, start)
    last = next(node for node in before if node in graph and start in graph[node])
    path = [start, last]
    while path[-1] != start:
        path.append(before[path[-1]])
    return tuple(reversed(path))
