"""Sentences in which a list grows, wherever a grammar has one.

A list is a rule that holds its own head, such as `L -> x L` or `E -> E + T`. As in the pumping
lemma, it gives a sentence for each number of times that it is used.
"""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from cstar.grammar.analysis.first_follow import Sets
from cstar.grammar.analysis.shortest import Context, Shortest, ShortestContexts
from cstar.grammar.model import Grammar
from cstar.grammar.symbols import Word


class Repetition(NamedTuple):
    """A sentence in five parts, of which `left` and `right` may be repeated together.

    For a list `L -> left L right`, `middle` comes from the last `L`. The first `L` stands between
    `before` and `after`.
    """

    before: Word
    left: Word
    middle: Word
    right: Word
    after: Word

    def sentence(self, times: int) -> Word:
        """The sentence that uses the list's rule so many times."""
        return self.before + self.left * times + self.middle + self.right * times + self.after


def repetitions(grammar: Grammar) -> set[Repetition]:
    """The lists of a grammar, in each place where they can stand.

    For each rule, take a shortest sentential form that uses it. For each non-terminal there, give
    every list that it can derive.
    """
    sets, shortest = Sets(grammar), Shortest(grammar)
    contexts_from = cache(lambda start: ShortestContexts(sets, shortest, start=start))
    found: set[Repetition] = set()
    for _, head, body in grammar.rules:
        if context := contexts_from(grammar.start).to(head):
            form = context.before + body + context.after
            for index, symbol in enumerate(form):
                if symbol in grammar.alternatives:
                    outer = Context(form[:index], form[index + 1 :])
                    found.update(_lists_under(contexts_from(symbol), outer, shortest))
    return found


def _lists_under(
    contexts: ShortestContexts, outer: Context, shortest: Shortest
) -> Iterator[Repetition]:
    """The lists that a non-terminal derives. `contexts` start from it, and `outer` is around it."""
    for _, head, body in shortest.grammar.rules:
        if head in body and (inner := contexts.to(head)):
            at = body.index(head)
            form = Repetition(
                before=outer.before + inner.before,
                left=body[:at],
                middle=(head,),
                right=body[at + 1 :],
                after=inner.after + outer.after,
            )
            words = [word for part in form if (word := shortest.word(part)) is not None]
            if len(words) == len(form):
                yield Repetition(*words)
