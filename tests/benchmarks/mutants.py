"""How many faulty parsers `lab test` catches: `python -m tests.benchmarks.mutants`.

A faulty parser is an Earley parser on a form of the grammar with one change.
"""

import argparse
import random
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial

from cstar import grammar
from cstar.grammar.analysis.first_follow import Sets
from cstar.grammar.parsing.earley import Earley
from cstar.lab.testing import causes, suite
from cstar.lab.testing.running import Run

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
        causes.judge(case, Run(parser.parse(case.sentence).accepted), with_tree=False)
        for case in cases(seed)
        if case.sentence
    ]
    reports = len(causes.bugs(trials))
    return reports or (grammar.compare(changed, original, max_length=8).sentence and 0)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mutants", type=int, default=400)
    parser.add_argument("--seed", type=int, default=0, help="of the changes, and of the suite")
    options = parser.parse_args()
    chosen = mutants(options.mutants, options.seed)
    with ProcessPoolExecutor() as pool:
        reports = list(pool.map(partial(outcome, seed=options.seed), chosen, chunksize=8))
    faulty = Counter(min(n, 3) for n in reports if n is not None)
    print(f"{faulty.total()} of {len(chosen)} changes make a faulty parser.")
    print(f"Caught: {1 - faulty[0] / faulty.total():.1%}. By number of reports: {dict(faulty)}")
    for mutant, number in zip(chosen, reports, strict=True):
        if number == 0:
            print("missed:", *mutant)


if __name__ == "__main__":
    main()
