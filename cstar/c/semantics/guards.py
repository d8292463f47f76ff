"""The comparisons that are known to hold at some place, from the tests that lead to it."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from cstar import operators
from cstar.c.semantics import formats
from cstar.c.semantics.bindings import Binding, Bindings
from cstar.c.syntax import queries, sym, tree
from cstar.c.syntax.tree import Expression, Node

_MAX_ANCESTORS = 30
_MAX_SIBLINGS = 8
_ZERO = tree.Literal(sym.INTEGER, "0")


class Fact(NamedTuple):
    """`variable op bound`, which held at the end of the node `since`."""

    variable: Binding
    op: str
    bound: Expression
    since: Node
    is_start: bool = False  # the bound is a counter's first value, and may have changed since


def is_scanned(use: Node) -> bool:
    """Whether this is the `n` of `scanf("%d", &n)`."""
    address, _ = queries.holder(use)
    if address is None or not queries.is_prefix(address, "&"):
        return False
    return formats.is_scanning(queries.holder(address)[0])


class Guards:
    """Only a variable that is changed in plain sight has facts: by its name, or by `scanf`."""

    def __init__(self, names: Bindings) -> None:
        self._names = names
        self._has_goto = any(token.kind == "goto" for token in names.tokens)  # it skips tests
        self._changes: dict[Binding, list[Node]] = defaultdict(list)
        self.escaping: set[Binding] = set()  # the variables that a pointer may change
        self._facts_above: dict[Node, list[Fact]] = {}
        for use, binding in names.used.items():
            above, _ = queries.holder(use)
            if isinstance(above, tree.Assignment | tree.Step) and queries.changed_by(above) is use:
                self._changes[binding].append(above)
            elif is_scanned(use):
                self._changes[binding].append(use)
            elif queries.is_prefix(above, "&"):
                self.escaping.add(binding)
        for changes in self._changes.values():
            changes.sort(key=lambda change: change.last)

    def about(self, use: Node) -> Iterator[Fact]:
        """What is known of a variable where it is used."""
        variable = self._names.binding_of(use)
        if variable is None or not self._is_local(variable) or self._has_goto:
            return
        for child in (use, *islice(use.ancestors(), _MAX_ANCESTORS)):
            if child not in self._facts_above:
                self._facts_above[child] = list(self._facts_on_entering(child))
            for fact in self._facts_above[child]:
                if fact.variable is variable and self._still_holds(fact, child, use):
                    yield fact
            yield from self._fact_of_counter(variable, child)

    def _is_local(self, variable: Binding) -> bool:
        is_global = isinstance(variable.scope, tree.File)
        return variable.kind == "variable" and not is_global and variable not in self.escaping

    def _facts_on_entering(self, child: Node) -> Iterator[Fact]:
        """What the parent of a node has tested, to get to it."""
        match child.parent:
            case tree.If(test, then, _) | tree.Conditional(test, then, _) if child is not test:
                yield from self._facts_of(test, child is then, test)
            case tree.While(test, body) if child is body:
                yield from self._facts_of(test, True, test)
            case tree.For(_, Expression() as test, step, body) if child is step or child is body:
                yield from self._facts_of(test, True, test)
            case tree.Binary("&&" | "||" as op, left, right) if child is right:
                yield from self._facts_of(left, op == "&&", left)
            case tree.Block(items):
                at = queries.rank_in(items, child)
                for item in reversed(items[max(at - _MAX_SIBLINGS, 0) : at]):
                    if isinstance(item, tree.Label):
                        break
                    arm: Node | None = item
                    while isinstance(arm, tree.If) and queries.leaves(arm.then):
                        yield from self._facts_of(arm.test, False, arm.test)
                        arm = arm.otherwise

    def _facts_of(self, test: Expression, is_true: bool, since: Node) -> Iterator[Fact]:
        pending = [(test, is_true)]
        while pending:
            test, is_true = pending.pop()
            match queries.bare(test):
                case tree.Unary("!", operand):
                    pending.append((operand, not is_true))
                case tree.Binary("&&" | "||" as op, left, right) if is_true == (op == "&&"):
                    pending += [(left, is_true), (right, is_true)]
                case tree.Binary(op, left, right) if op in operators.COMPARISONS:
                    op = op if is_true else tree.OPPOSITES[op]
                    if variable := self._names.binding_of(queries.bare(left)):
                        yield Fact(variable, op, queries.bare(right), since)
                    if variable := self._names.binding_of(queries.bare(right)):
                        yield Fact(variable, operators.MIRRORS[op], queries.bare(left), since)
                case tree.Name() as name if is_true and name in self._names.used:
                    yield Fact(self._names.used[name], "!=", _ZERO, since)

    def _still_holds(self, fact: Fact, child: Node, use: Node) -> bool:
        """Whether nothing between a test and a use changes a variable of the fact."""
        bound = self._names.binding_of(fact.bound)
        if bound is not None and bound.kind == "variable" and not self._is_local(bound):
            return False  # a call or a pointer may change it
        loop = _outermost_loop(use, child)
        stretches = [(fact.since.first, fact.since.last)]
        start = fact.since.last if isinstance(child.parent, tree.Block) else child.first
        stretches.append((start, loop.last if loop else use.first - 1))
        if isinstance(child.parent, tree.For) and child is child.parent.step:
            stretches.append((child.parent.body.first, child.parent.body.last))
        variables = filter(None, (fact.variable, bound))
        return not any(self._changes_in(one, *at) for one in variables for at in stretches)

    def _changes_in(self, variable: Binding, first: int, last: int) -> list[Node]:
        """The changes of a variable that are complete between two tokens."""
        changes = self._changes[variable]
        start = bisect_left(changes, first, key=lambda change: change.last)
        return changes[start : bisect_left(changes, last + 1, key=lambda change: change.last)]

    def _fact_of_counter(self, variable: Binding, child: Node) -> Iterator[Fact]:
        """In `for (i = first; ...; i++)`, `i` is never below `first`."""
        loop = child.parent
        if not isinstance(loop, tree.For) or child is loop.start:
            return
        match loop.start:
            case tree.Assignment("=", target, first) if self._names.binding_of(target) is variable:
                pass
            case tree.Declaration(_, [tree.Declarator(value=Expression() as first) as only]):
                if only is not variable.declarator:
                    return
            case _:
                return
        inside = self._changes_in(variable, first.last + 1, loop.last)
        if all(isinstance(change, tree.Step) and change.op == "++" for change in inside):
            yield Fact(variable, ">=", first, first, is_start=True)


def _outermost_loop(node: Node, within: Node) -> Node | None:
    """The outermost loop around a node, up to one that holds it. All of it may run before."""
    loop = None
    while node is not within and node.parent is not None:
        node = node.parent
        loop = node if isinstance(node, tree.LOOPS) else loop
    return loop
