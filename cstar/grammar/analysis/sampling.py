"""Sample sentences of a grammar: some that use every rule, and some that meet a conflict."""

import random
from collections.abc import Iterator

from cstar.grammar.analysis.first_follow import Sets
from cstar.grammar.analysis.shortest import Approaches, Shortest, Starting
from cstar.grammar.model import Grammar
from cstar.grammar.symbols import Word

RANDOM_SENTENCES = 400
_RANDOM_STEPS = 60


def varied(grammar: Grammar, number: int = RANDOM_SENTENCES, seed: int = 0) -> set[Word]:
    """A shortest sentence for each rule under each use of its head, and some seeded random ones."""
    shortest = Shortest(grammar)
    approaches = Approaches(Sets(grammar), shortest)
    grown = _random(shortest, approaches, number, random.Random(seed))
    forms = [*_covering(grammar, approaches), *grown]
    return {word for form in forms if (word := shortest.word(form)) is not None}


def _covering(grammar: Grammar, approaches: Approaches) -> Iterator[Word]:
    for _, head, body in grammar.rules:
        if context := approaches.to(head):
            yield context.before + body + context.after
            for index, symbol in enumerate(body):
                for inner in grammar.alternatives.get(symbol, ())[:50]:
                    middle = body[:index] + inner.body + body[index + 1 :]
                    yield context.before + middle + context.after


def _random(
    shortest: Shortest, approaches: Approaches, number: int, rng: random.Random
) -> Iterator[Word]:
    """Forms that grow at random around a non-terminal, so that deep ones get their turn."""
    grammar = shortest.grammar
    for head in rng.choices(grammar.nonterminals, k=number):
        if context := approaches.to(head):
            form = _grown(grammar, shortest, (head,), rng.randrange(_RANDOM_STEPS), rng)
            yield (*context.before, *form, *context.after)


def _grown(
    grammar: Grammar, shortest: Shortest, start: Word, steps: int, rng: random.Random
) -> Word:
    """A form, after some expansions at random places."""
    form = list(start)
    for _ in range(steps):
        if places := [index for index, symbol in enumerate(form) if symbol in shortest.rules]:
            index = rng.choice(places)
            rules = grammar.alternatives[form[index]]
            form[index : index + 1] = rng.choice(
                [r for r in rules if shortest.is_productive(r.body)]
            ).body
    return tuple(form)


def at_conflict(sets: Sets, shortest: Shortest, head: str, terminal: str) -> set[Word]:
    """Sentences whose derivations take each rule of a non-terminal, mostly before a terminal."""
    rng, grammar = random.Random(0), sets.grammar
    starting = Starting(sets, shortest, terminal)
    contexts = {Approaches(sets, shortest, follower).to(head) for follower in (None, terminal)}
    forms = []
    for before, after in sorted(filter(None, contexts)):
        for rule in grammar.alternatives[head]:
            rest = starting.form(rule.body + after)
            forms += [before + rule.body + after, *([] if rest is None else [before + rest])]
            form = before + rule.body + after
            forms += [_grown(grammar, shortest, form, rng.randrange(12), rng) for _ in range(15)]
    return {word for form in forms if (word := shortest.word(form)) is not None}
