"""Sentences in which a list grows, wherever a grammar has one.

A list is a rule that holds its own head, such as `L -> x L` or `E -> E + T`. As in the pumping
lemma, it gives a sentence for each number of times that it is used.
"""

from functools import cache
from typing import NamedTuple

from cstar.grammar.analysis.first_follow import Sets
from cstar.grammar.analysis.shortest import Shortest, ShortestContexts
from cstar.grammar.model import Grammar
from cstar.grammar.symbols import Word


class Repetition(NamedTuple):
    """A sentence in five parts, of which `left` and `right` may be repeated together."""

    before: Word
    left: Word
    middle: Word
    right: Word
    after: Word

    def sentence(self, times: int) -> Word:
        """The sentence that uses the list's rule so many times."""
        return self.before + self.left * times + self.middle + self.right * times + self.after


def repetitions(grammar: Grammar) -> set[Repetition]:
    """Each list under each non-terminal of a shortest form for each rule."""
    sets, shortest = Sets(grammar), Shortest(grammar)
    contexts = cache(lambda start: ShortestContexts(sets, shortest, start=start))
    lists = [rule for rule in grammar.rules if rule.head in rule.body]

    def under(symbol: str, before: Word, after: Word) -> set[Repetition]:
        found = set()
        for _, head, body in lists:
            if inner := contexts(symbol).to(head):
                at = body.index(head)
                parts = (
                    before + inner.before,
                    body[:at],
                    (head,),
                    body[at + 1 :],
                    inner.after + after,
                )
                words = [word for word in map(shortest.word, parts) if word is not None]
                if len(words) == len(parts):
                    found.add(Repetition(*words))
        return found

    everywhere: set[Repetition] = set()
    for _, head, body in grammar.rules:
        if outer := contexts(grammar.start).to(head):
            form = outer.before + body + outer.after
            for index, symbol in enumerate(form):
                if symbol in grammar.alternatives:
                    everywhere |= under(symbol, form[:index], form[index + 1 :])
    return everywhere
