"""Why a parser accepts too much: the one change to the grammar that accepts the same programs."""

from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import NamedTuple

from cstar.grammar.analysis.first_follow import Sets
from cstar.grammar.model import Grammar
from cstar.grammar.parsing.earley import Earley
from cstar.grammar.symbols import Word
from cstar.lab.testing.programs import Site, table

_MAX_WEIGHED = 8  # changes that are also tried on the programs that were rightly refused


class Change(NamedTuple):
    """One more body for a rule."""

    site: Site
    body: Word
    how: str

    def __str__(self) -> str:
        return f"{self.site}: there it {self.how}"


def _changes(terminal: str) -> Iterator[Change]:
    for rule in table().grammar.rules:
        for at in range(len(rule.body) + 1):
            site, before, after = Site(rule, at), rule.body[:at], rule.body[at:]
            if after:
                yield Change(site, before + after[1:], f"can do without {after[0]}")
                yield Change(site, before + after[:1] + after, f"takes {after[0]} twice")
            yield Change(site, (*before, terminal, *after), f"takes a {terminal} too many")


@lru_cache(2_000)
def recognizer(change: Change) -> Callable[[Word], bool]:
    """That of the changed grammar."""
    rules = [rule[1:] for rule in table().grammar.rules]
    parser = Earley(Sets(Grammar([*rules, (change.site.rule.head, change.body)])))
    return lambda sentence: parser.parse(sentence).accepted


def likeliest(accepted: list[Word], refused: list[Word]) -> list[Change]:
    """The best changes for the first of some near misses that a parser accepts. May be none."""
    first = accepted[0]
    fitting = (c for c in _changes(first[table().reach(first)]) if recognizer(c)(first))
    explained = {change: sum(map(recognizer(change), accepted)) for change in fitting}
    scores = {
        change: explained[change] ** 2 / (explained[change] + sum(map(recognizer(change), refused)))
        for change in sorted(explained, key=explained.__getitem__, reverse=True)[:_MAX_WEIGHED]
    }
    best = max(scores.values(), default=0)
    return [change for change, score in scores.items() if score == best >= explained[change] / 2]
