"""One walk of the C tree, which runs the rules on each node and keeps what is sure."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

from cstar.c.file import CFile, bounds, within
from cstar.c.rules.rule import RULES, Doubt, Violation
from cstar.c.syntax import sym, tree
from cstar.diagnostics.record import Diagnostic, Span

# In a statement that was guessed at, only a token that no dialect has is beyond doubt.
_COMMON_KINDS = {
    *(kind for kind in sym.SHARED if kind != sym.SIZEOF),
    *(sym.IDENTIFIER, sym.INTEGER, sym.CHAR, sym.STRING, sym.TYPE_NAME, sym.LABEL),
}


def review(file: CFile, items: Iterable[tree.Node]) -> list[Violation]:
    """What is wrong with the file as a whole, and with some of its items."""
    found = [one for item in items for one in _walk(file, item) if _is_sure(file, one, item)]
    found.sort(key=lambda violation: _tokens_of(file, violation)[0])
    kept = found[:1] + [b for a, b in pairwise(found) if not _is_same_slip(file, a, b)]
    return [*_violations(file, file.parsed.tree, constraints=False), *kept]


def as_diagnostic(file: CFile, violation: Violation) -> Diagnostic:
    """A violation as an error, without its fix."""
    rule, (place, message, advice, *_) = violation.rule, violation.problem
    span = place if isinstance(place, Span) else file.span(place)
    return Diagnostic.at(span, rule.code, message, advice, category=rule.category)


def _violations(file: CFile, node: tree.Node, *, constraints: bool) -> list[Violation]:
    rules = (rule for rule in RULES[type(node)] if rule.is_constraint == constraints)
    return [Violation(rule, node, problem) for rule in rules for problem in rule.check(file, node)]


def _walk(file: CFile, root: tree.Node) -> Iterator[Violation]:
    pending = [(root, False)]
    while pending:
        node, is_covered = pending.pop()
        if RULES[type(node)]:
            found = _violations(file, node, constraints=True)
            # What C forbids needs no second error, unless the node is a whole function or loop.
            if not is_covered and (not found or isinstance(node, tree.Declaration | tree.For)):
                found += _violations(file, node, constraints=False)
            yield from found
            is_covered = is_covered or any(one.problem.covers for one in found)
        pending += [(child, is_covered) for child in node.children()]


def _tokens_of(file: CFile, violation: Violation) -> tuple[int, int]:
    place = violation.problem.place
    return bounds(file.token_at(place.start) if isinstance(place, Span) else place)


def _is_sure(file: CFile, violation: Violation, item: tree.Node) -> bool:
    """Whether it is in the text, and no echo of a slip."""
    rule, node = violation.rule, violation.node
    first, last = _tokens_of(file, violation)
    token = file.tokens[first]
    if token.is_made or (token.is_expanded and rule.category == "subset"):
        return False
    if not file.patched:
        return True
    if rule.doubt is Doubt.BESIDE_A_REPAIR:
        beside = (node.first - 1, node.last + 1)
        return not within(file.patched, beside) and not within(file.guessed, beside)
    if rule.doubt is not None and within(file.patched, item) and within(file.reshaped, item):
        return False
    if rule.doubt is Doubt.AFTER_ANY_GUESS and within(file.guessed, item):
        return False
    if token.kind not in _COMMON_KINDS and rule.category == "subset" and rule.doubt is None:
        return True
    return not within(file.guessed, (first, max(first, last)))


def _is_same_slip(file: CFile, before: Violation, one: Violation) -> bool:
    """Whether one token too many gives both, as in `a < + 1` and `a ; 1;`."""
    if one.rule.doubt is not Doubt.BESIDE_A_REPAIR:
        return False
    if isinstance(one.node, tree.Expression):
        return _tokens_of(file, before)[1] + 1 == _tokens_of(file, one)[0]
    if before.rule.doubt is not Doubt.BESIDE_A_REPAIR or before.node.parent is not one.node.parent:
        return False
    is_next = before.node.last + 1 == one.node.first
    return is_next and "\n" not in file.text((before.node.last, one.node.first))
