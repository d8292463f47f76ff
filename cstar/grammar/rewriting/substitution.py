"""Replacing non-terminals by their rules, to uncover a prefix that can then be factored out.

This need not end, so it is tried on one non-terminal at a time, within a bound, and is kept only
if the grammar then has fewer conflicts.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator

from cstar.grammar.analysis import structure
from cstar.grammar.analysis.first_follow import Sets
from cstar.grammar.analysis.prediction import choose, ll1_cells
from cstar.grammar.model import Grammar
from cstar.grammar.rewriting.draft import Draft, Rules
from cstar.grammar.rewriting.transformations import by_first_symbol, common_prefix
from cstar.grammar.symbols import Word, fresh
from cstar.language import tr

MAX_NEW = 25  # non-terminals that one attempt may make
_MAX_REPLACEMENTS = 100
_MAX_BODIES = 60
_MAX_WORK = 40_000  # rules whose sets are worked out again, over all the attempts


def uncover_prefixes(draft: Draft) -> None:
    """Take a grammar that is factored, and has no left recursion, nearer to LL(1)."""
    tried: set[tuple[str, frozenset[Word]]] = set()
    sets, work = Sets(draft.grammar()), 0
    conflicts = _conflicts(sets)
    while conflicts and work < _MAX_WORK:
        for head in _candidates(sets, conflicts):
            key = (head, frozenset(draft.rules[head]))
            if key not in tried:
                break
        else:
            return  # every candidate has been tried with the rules that it now has
        tried.add(key)
        attempt = _Attempt(draft, sets, head)
        has_worked = attempt.succeeds()
        work += 20 + 10 * attempt.replacements
        if not has_worked:
            continue
        after = Sets(_without_unreachable(draft.grammar(attempt.rules)))
        work += len(after.grammar.rules)
        left = _conflicts(after)
        if left.total() < conflicts.total():
            for name in attempt.rules:
                if name != head:
                    draft.adopt(name, beside=head)
            replaced = ", ".join(attempt.replaced)
            title = tr(
                "In {head}, replace {symbols} by the rules, and factor", head=head, symbols=replaced
            )
            draft.change(title, attempt.rules)
            draft.prune()
            sets, conflicts = Sets(draft.grammar()), left


def _without_unreachable(grammar: Grammar) -> Grammar:
    unused = set(structure.unreachable(grammar))
    kept = [(head, body) for _, head, body in grammar.rules if head not in unused]
    return Grammar(kept, preferred=[(head, body) for _, head, body in grammar.preferred])


def _conflicts(sets: Sets) -> Counter[str]:
    """For each non-terminal that has any, its number of conflicts that no preference settles."""
    conflicts: Counter[str] = Counter()
    for head, row in ll1_cells(sets).items():
        for cell in row.values():
            if choose(sets.grammar, cell) is None:
                conflicts[head] += 1
    return conflicts


def _candidates(sets: Sets, conflicts: Counter[str]) -> Iterator[str]:
    """The non-terminals in conflict, then those that have a rule with a FIRST/FOLLOW clash."""
    settled = {rule.head for rule in sets.grammar.preferred}
    yield from (head for head in conflicts if head not in settled)
    for _, head, body in sets.grammar.rules:
        if head not in settled and _follow_clash(sets, body) is not None:
            yield head


def _follow_clash(sets: Sets, body: Word) -> int | None:
    """The index of a symbol whose optional end can start as the rest of the body does.

    In `A b`, with `A -> a B` and `B -> b | ε`, that is the index of `A`.
    """
    for index, symbol in enumerate(body[:-1]):
        after, pending = sets.first_of(body[index + 1 :]), [symbol]
        seen: set[str] = set()
        while pending and len(seen) < 20:
            last = pending.pop()
            if last in sets.first and last not in seen:
                seen.add(last)
                if last in sets.nullable and sets.first[last] & after:
                    return index
                pending += [rule.body[-1] for rule in sets.grammar.alternatives[last] if rule.body]
    return None


class _Attempt:
    """New rules for one non-terminal. A set of bodies that comes again gets the same name."""

    def __init__(self, draft: Draft, sets: Sets, head: str) -> None:
        self.draft, self.sets, self.head = draft, sets, head
        self.rules: Rules = {}
        self.replaced: dict[str, None] = {}
        self.replacements = 0
        self._names = {frozenset(draft.rules[head]): head}
        self._pending = [(head, draft.rules[head])]

    def succeeds(self) -> bool:
        """Make the rules. False if that takes too much, or if nothing was replaced."""
        while self._pending:
            name, bodies = self._pending.pop(0)
            uncovered = self._uncovered(bodies)
            if uncovered is None or len(self._names) > MAX_NEW:
                return False
            self.rules[name] = [self._factored(group) for group in by_first_symbol(uncovered)]
        return bool(self.replaced)

    def _factored(self, group: list[Word]) -> Word:
        """One body for a group: its common prefix, then a non-terminal for what is left."""
        size = len(common_prefix(group))
        if (at := _follow_clash(self.sets, group[0][: size + 1])) is not None:
            size = max(at, 1)
        rests = [body[size:] for body in group]
        return group[0] if rests == [()] else (*group[0][:size], self._name(rests))

    def _name(self, bodies: list[Word]) -> str:
        key = frozenset(bodies)
        if key not in self._names:
            self._names[key] = fresh(self.head, {*self.draft.taken, *self._names.values()})
            self._pending.append((self._names[key], bodies))
        return self._names[key]

    def _uncovered(self, bodies: list[Word]) -> list[Word] | None:
        """The bodies, once no two with different first symbols can start alike."""
        while (symbol := self._next_to_replace(bodies)) is not None:
            self.replacements += 1
            if self.replacements > _MAX_REPLACEMENTS or len(bodies) > _MAX_BODIES:
                return None
            self.replaced[symbol] = None
            bodies = list(dict.fromkeys(self.draft.expand_first(bodies, {symbol})))
        return bodies

    def _next_to_replace(self, bodies: list[Word]) -> str | None:
        """Of the leading non-terminals that hide a clash, one that starts no other."""
        sets, starts = self.sets, defaultdict(set)
        for body in bodies:
            for terminal in sets.first_of(body):
                starts[terminal].add(body[0])
        clashing = {symbol for group in starts.values() if len(group) > 1 for symbol in group}
        clashing |= {body[0] for body in bodies if _follow_clash(sets, body) == 0}
        firsts = [body[0] for body in bodies if body]
        symbols = [symbol for symbol in firsts if symbol in clashing and symbol in sets.first]
        return max(symbols, key=self._count_left_corners, default=None)

    def _count_left_corners(self, symbol: str) -> int:
        """How many non-terminals can start what a symbol derives."""
        seen, pending = set(), [symbol]
        while pending:
            corner = pending.pop()
            if corner in self.sets.first and corner not in seen:
                seen.add(corner)
                for rule in self.sets.grammar.alternatives[corner]:
                    pending += self.sets.leading(rule.body)
        return len(seen)
