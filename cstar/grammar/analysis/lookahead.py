"""LL(k): FIRST and FOLLOW as sets of words of up to k terminals."""

from collections.abc import Iterable, Iterator, Set

from cstar.grammar.analysis.prediction import Cells, Entry
from cstar.grammar.model import Budget, Grammar
from cstar.grammar.symbols import END, Word, spell
from cstar.language import tr

MAX_K = 10
MAX_OPERATIONS = 5_000_000


class Lookahead:
    """The sets of a grammar for one k. A word that meets the end of input ends with `$`."""

    def __init__(self, grammar: Grammar, k: int, limit: int) -> None:
        self.grammar = grammar
        self.k = k
        too_much = tr("LL({k}) takes more than {limit:,} operations on words", k=k, limit=limit)
        self._budget = Budget(grammar, limit, too_much)
        self.first: dict[str, set[Word]] = {symbol: set() for symbol in grammar.nonterminals}
        rules = list(grammar.rules)
        while True:
            changed = set()
            for _, head, body in rules:
                if new := self.first_of(body) - self.first[head]:
                    self.first[head] |= new
                    changed.add(head)
            self._budget.spend(len(grammar.rules))
            if not changed:
                break
            rules = [rule for rule in grammar.rules if not changed.isdisjoint(rule.body)]

    def _concatenate(self, left: Set[Word], right: Set[Word]) -> set[Word]:
        """The first k terminals of each word of `left` followed by each word of `right`."""
        self._budget.spend(len(left) + 1)
        words: set[Word] = set()
        if not right:
            return words
        prefixes: dict[int, set[Word]] = {0: {()}}  # the words of `right`, cut to each length
        for word in left:
            room = self.k - len(word)
            if room not in prefixes:
                self._budget.spend(len(right))
                prefixes[room] = {other[:room] for other in right}
            self._budget.spend(len(prefixes[room]))
            words.update([word + other for other in prefixes[room]])
        return words

    def first_of(self, symbols: Iterable[str]) -> set[Word]:
        """FIRST of a sequence of symbols."""
        words: set[Word] = {()}
        for symbol in symbols:
            words = self._concatenate(words, self.first.get(symbol, {(symbol,)}))
        return words

    def _inner_contexts(self, head: str, after: Set[Word]) -> Iterator[tuple[str, Set[Word]]]:
        """Each non-terminal in the rules of `head`, with what can follow it there."""
        for rule in self.grammar.alternatives[head]:
            rest = after
            for symbol in reversed(rule.body):
                if symbol in self.first:
                    yield symbol, rest
                rest = self._concatenate(self.first.get(symbol, {(symbol,)}), rest)

    def follow(self) -> dict[str, set[Word]]:
        """FOLLOW of each non-terminal."""
        follow: dict[str, set[Word]] = {symbol: set() for symbol in self.grammar.nonterminals}
        pending: dict[str, set[Word]] = {self.grammar.start: {(END,)}}
        while pending:
            head = next(iter(pending))
            words = pending.pop(head)
            follow[head] |= words
            for symbol, rest in self._inner_contexts(head, words):
                if new := rest - follow[symbol]:
                    pending.setdefault(symbol, set()).update(new)
        return follow

    def strong_cells(self) -> Cells:
        """The strong LL(k) table, which has one row for a non-terminal wherever it stands."""
        follow = self.follow()
        cells: Cells = {head: {} for head in self.grammar.nonterminals}
        for rule in self.grammar.rules:
            first = self.first_of(rule.body)
            for word in sorted(self._concatenate(first, follow[rule.head])):
                entry = Entry(rule, from_follow=word not in first)
                cells[rule.head].setdefault(spell(word), []).append(entry)
        return cells

    def is_ll(self) -> bool:
        """Whether k terminals always tell the rules apart, given where the non-terminal stands."""
        first = {rule: self.first_of(rule.body) for rule in self.grammar.rules}
        contexts: list[tuple[str, frozenset[Word]]] = [(self.grammar.start, frozenset({(END,)}))]
        seen = set(contexts)
        for head, after in contexts:  # the list grows as it is read
            rules = self.grammar.alternatives[head]
            lookaheads = [self._concatenate(first[rule], after) for rule in rules]
            if sum(map(len, lookaheads)) > len(set().union(*lookaheads)):
                return False  # two rules share a lookahead
            for symbol, rest in self._inner_contexts(head, after):
                if (context := (symbol, frozenset(rest))) not in seen:
                    seen.add(context)
                    contexts.append(context)
        return True
