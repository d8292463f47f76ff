"""A `switch` becomes a chain of `else if`, with an arm for each run of cases that fall through.

Before:
    switch (a) { case 1: f(1); case 2: f(2); break; default: f(3); }
After:
    if (a == 1 || a == 2) { if (a == 1) f(1); f(2); goto end; end: ; } else { f(3); }

No `switch` is left, and no `case`.

Needs: no `continue` of an open loop is left.
"""

from functools import reduce
from typing import NamedTuple

from cstar.c.lowering import nodes
from cstar.c.lowering.context import Context
from cstar.c.lowering.nodes import CannotLowerError, Exit
from cstar.c.syntax import queries, tree
from cstar.c.syntax.tree import Block, Comment, Expression, Node

_MAX_FALLS = 30  # each section of a run repeats the tests of those before it


class _Section(NamedTuple):
    """Some labels in a row, and the statements up to the next."""

    labels: list[tree.Label]
    items: list[Node]


def lower_switches(root: Block, context: Context) -> Block:
    """The tree with each open `switch` as a chain of `if`s."""

    def rewrite(node: Node) -> Node:
        if isinstance(node, tree.Jump) and node.word == "break":
            if isinstance(switch := queries.target_of(node), tree.Switch):
                return tree.Jump("goto", _end_of(switch).word)
        elif isinstance(node, tree.Switch):
            return _as_chain(node, context)
        return node

    return nodes.transform(root, rewrite)


def _end_of(switch: tree.Switch) -> Exit:
    return Exit(f"end_{switch.first}", flag="in_case")


def _as_chain(switch: tree.Switch, context: Context) -> Node:
    before: list[Node] = []
    subject = queries.bare(switch.value)
    if not _is_steady(subject, switch, context):
        subject = context.temporary("selector", like=switch.value)
        before.append(nodes.assign(subject, switch.value))
    unreached, *sections = _sections(nodes.as_block(switch.body))
    before += context.style.comments_of(unreached.items)
    chain = nodes.block()
    runs = sorted(_runs(sections), key=_has_default)  # the one with `default` is the last `else`
    for run in reversed(runs):
        body = nodes.block(*_fall_through(run, subject))
        if any(isinstance(part, tree.Jump) for part in body.walk()):
            body = nodes.block(body, _end_of(switch))
        if _has_default(run):
            chain = body
        else:
            chain = nodes.block(tree.If(_is_any_of(subject, run), body, chain))
    return nodes.block(*before, chain)


def _is_steady(subject: Expression, switch: tree.Switch, context: Context) -> bool:
    """Whether the subject is a constant, or a variable that no case changes."""
    if isinstance(subject, tree.Literal):
        return True
    names = context.names
    changes = (part for part in switch.body.walk() if isinstance(part, tree.Assignment | tree.Step))
    changed = [names.binding_of(queries.changed_by(change)) for change in changes]
    return names.is_private(subject) and names.binding_of(subject) not in changed


def _sections(body: Block) -> list[_Section]:
    """The first has no label. A comment on the lines above a label goes with that label."""
    sections = [_Section([], [])]
    for item in body.items:
        last = sections[-1]
        if not isinstance(item, tree.Label):
            last.items.append(item)
        elif last.labels and not nodes.statements_of(nodes.block(*last.items)):
            last.labels.append(item)
        else:
            heading: list[Node] = []
            while last.items and _has_own_line(last.items[-1]):
                heading.insert(0, last.items.pop())
            sections.append(_Section([item], heading))
    return sections


def _has_own_line(node: Node) -> bool:
    return isinstance(node, Comment) and not node.is_trailing


def _runs(sections: list[_Section]) -> list[list[_Section]]:
    """The sections, cut after each one that does not fall into the next."""
    runs: list[list[_Section]] = [[]]
    for section in sections:
        runs[-1].append(section)
        if queries.leaves(nodes.block(*section.items)):
            runs.append([])
    return [run for run in runs if run]


def _fall_through(run: list[_Section], subject: Expression) -> list[Node]:
    """A section is skipped if the subject belongs to a later one of its run."""
    if len(run) > _MAX_FALLS:
        raise CannotLowerError
    items: list[Node] = []
    for stop, section in enumerate(run[:-1], 1):
        if _has_default(run[:stop]):
            test: Expression = tree.Unary("!", _is_any_of(subject, run[stop:]))
        else:
            test = _is_any_of(subject, run[:stop])
        items.append(tree.If(test, nodes.block(*section.items), nodes.block()))
    return [*items, *run[-1].items]


def _has_default(sections: list[_Section]) -> bool:
    return any(label.value is None for section in sections for label in section.labels)


def _is_any_of(subject: Expression, sections: list[_Section]) -> Expression:
    values = [label.value for section in sections for label in section.labels if label.value]
    tests = [nodes.operation(subject, "==", value) for value in values]
    return reduce(lambda left, right: nodes.operation(left, "||", right), tests)
