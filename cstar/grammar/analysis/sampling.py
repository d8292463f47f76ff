"""Sample sentences of a grammar: some that use every rule, and some that meet a conflict."""

import random
from collections.abc import Iterator

from cstar.grammar.analysis.first_follow import Sets
from cstar.grammar.analysis.shortest import Shortest, ShortestContexts, ShortestStarts
from cstar.grammar.model import Grammar
from cstar.grammar.symbols import Word

RANDOM_SENTENCES = 400
_RANDOM_STEPS = 60
_MAX_INNER_RULES = 50


def varied(grammar: Grammar, number: int = RANDOM_SENTENCES, seed: int = 0) -> set[Word]:
    """A shortest sentence for each rule under each use of its head, and some seeded random ones."""
    shortest = Shortest(grammar)
    contexts = ShortestContexts(Sets(grammar), shortest)
    grown = _random_forms(shortest, contexts, number, random.Random(seed))
    forms = [*_covering_forms(grammar, contexts), *grown]
    return shortest.words(forms)


def _covering_forms(grammar: Grammar, contexts: ShortestContexts) -> Iterator[Word]:
    """Sentential forms that use each rule, alone and with each rule that can come under it."""
    for _, head, body in grammar.rules:
        if context := contexts.to(head):
            yield context.before + body + context.after
            for index, symbol in enumerate(body):
                for inner in grammar.alternatives.get(symbol, ())[:_MAX_INNER_RULES]:
                    middle = body[:index] + inner.body + body[index + 1 :]
                    yield context.before + middle + context.after


def _random_forms(
    shortest: Shortest, contexts: ShortestContexts, number: int, rng: random.Random
) -> Iterator[Word]:
    """Forms that grow at random around a non-terminal, so that deep ones get their turn."""
    grammar = shortest.grammar
    for head in rng.choices(grammar.nonterminals, k=number):
        if context := contexts.to(head):
            form = _expanded(grammar, shortest, (head,), rng.randrange(_RANDOM_STEPS), rng)
            yield (*context.before, *form, *context.after)


def _expanded(
    grammar: Grammar, shortest: Shortest, start: Word, steps: int, rng: random.Random
) -> Word:
    """A form, after some expansions at random places."""
    form = list(start)
    for _ in range(steps):
        if places := [index for index, symbol in enumerate(form) if symbol in shortest.rules]:
            index = rng.choice(places)
            rules = grammar.alternatives[form[index]]
            productive = [rule for rule in rules if shortest.is_productive(rule.body)]
            form[index : index + 1] = rng.choice(productive).body
    return tuple(form)


def at_conflict(sets: Sets, shortest: Shortest, head: str, terminal: str) -> set[Word]:
    """Sentences whose derivations take each rule of a non-terminal, mostly before a terminal."""
    rng, grammar = random.Random(0), sets.grammar
    starts = ShortestStarts(sets, shortest, terminal)
    anywhere = ShortestContexts(sets, shortest).to(head)
    before_terminal = ShortestContexts(sets, shortest, terminal).to(head)
    forms = []
    for before, after in sorted({context for context in (anywhere, before_terminal) if context}):
        for rule in grammar.alternatives[head]:
            form = before + rule.body + after
            forms.append(form)
            if (rest := starts.form(rule.body + after)) is not None:
                forms.append(before + rest)
            forms += [_expanded(grammar, shortest, form, rng.randrange(12), rng) for _ in range(15)]
    return shortest.words(forms)
