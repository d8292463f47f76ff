"""Faulty parsers for `lab test` to catch: Earley parsers on a grammar with one change."""

import random
from functools import cache

from cstar import grammar
from cstar.grammar.analysis.first_follow import Sets
from cstar.grammar.parsing.earley import Earley
from cstar.lab.testing import causes, suite
from cstar.lab.testing.coverage import coverage_of_builtin
from cstar.lab.testing.running import Run
from cstar.lab.testing.trials import judge

cases = cache(suite.cases)


def changes(found, rng):
    """The kind of each change, a rule's index, and the bodies that take its place."""
    for index, (_, head, body) in enumerate(found.rules[1:], 1):
        if len(found.alternatives[head]) > 1:
            yield "alternative lost", index, []
        for at in range(len(body) + 1):
            yield "added", index, [(*body[:at], rng.choice(found.terminals[1:]), *body[at:])]
        for at in range(len(body)):
            without, twice = body[:at] + body[at + 1 :], body[: at + 1] + body[at:]
            yield "dropped", index, [without]
            yield "made optional", index, [body, without]
            yield "repeated", index, [body, twice]


def mutants(number, seed):
    rng = random.Random(seed)
    every = [
        (name, *one) for name in ("tp", "figure1") for one in changes(grammar.builtin(name), rng)
    ]
    return rng.sample(every, min(number, len(every)))


def outcome(mutant, seed=0):
    """How many reports it gets; None if `compare` finds no program on which it differs."""
    name, _, index, bodies = mutant
    original = grammar.builtin(name)
    rules = [rule[1:] for rule in original.rules]
    rules[index : index + 1] = [(rules[index][0], body) for body in bodies]
    parser = Earley(Sets(changed := grammar.Grammar(rules)))
    trials = [
        judge(case, Run(parser.parse(case.sentence).accepted), with_tree=False)
        for case in cases(seed)
        if case.sentence
    ]
    reports = len(causes.bugs(trials, coverage_of_builtin("tp")))
    return reports or (grammar.compare(changed, original, max_length=8).sentence and 0)
