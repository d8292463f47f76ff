"""Why a parser accepts too much: the one change to the grammar that accepts the same programs."""

from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import NamedTuple

from cstar.grammar.analysis.first_follow import Sets
from cstar.grammar.model import Grammar
from cstar.grammar.parsing.earley import Earley
from cstar.grammar.symbols import Word
from cstar.lab.testing.coverage import GrammarPoint, ll1_table

_MAX_WEIGHED = 8  # changes that are also tried on the programs that were rightly refused


class Change(NamedTuple):
    """A change to the grammar: one more body for the head of a rule."""

    point: GrammarPoint
    body: Word
    description: str

    def __str__(self) -> str:
        return f"{self.point}: there it {self.description}"


def _changes(terminal: str) -> Iterator[Change]:
    """Each way to drop a symbol from a rule, to double one, or to add this terminal."""
    for rule in ll1_table().grammar.rules:
        for dot in range(len(rule.body) + 1):
            point, before, after = GrammarPoint(rule, dot), rule.body[:dot], rule.body[dot:]
            if after:
                yield Change(point, before + after[1:], f"can do without {after[0]}")
                yield Change(point, before + after[:1] + after, f"takes {after[0]} twice")
            yield Change(point, (*before, terminal, *after), f"takes a {terminal} too many")


@lru_cache(2_000)
def recognizer(change: Change) -> Callable[[Word], bool]:
    """A function that says whether the changed grammar accepts a sentence."""
    rules = [(rule.head, rule.body) for rule in ll1_table().grammar.rules]
    parser = Earley(Sets(Grammar([*rules, (change.point.rule.head, change.body)])))
    return lambda sentence: parser.parse(sentence).accepted


def likeliest(accepted: list[Word], refused: list[Word]) -> list[Change]:
    """The changes that best explain why a parser accepts the first of some invalid sentences.

    A good change lets through many of those that it `accepted`, and few of those that it rightly
    `refused`. There may be none.
    """
    first = accepted[0]
    offending = first[ll1_table().reach(first)]
    fitting = [change for change in _changes(offending) if recognizer(change)(first)]
    explained = {change: _count_accepted(change, accepted) for change in fitting}
    scores = {}
    for change in sorted(explained, key=lambda change: -explained[change])[:_MAX_WEIGHED]:
        hits, misses = explained[change], _count_accepted(change, refused)
        scores[change] = hits**2 / (hits + misses)  # the hits, weighted by their share
    best = max(scores.values(), default=0)
    # A change with more misses than hits explains nothing.
    return [change for change in scores if scores[change] == best and best >= explained[change] / 2]


def _count_accepted(change: Change, sentences: list[Word]) -> int:
    accepts = recognizer(change)
    return len([sentence for sentence in sentences if accepts(sentence)])
