"""How many faulty parsers `lab test` catches: `python -m tests.benchmarks.mutants`.

A faulty parser is an Earley parser on a form of the grammar with one change.
"""

import argparse
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial

from tests.support.faulty_parsers import is_missed, mutants, outcome, substitutions


def try_substitutions():
    every = substitutions("tp") + substitutions("figure1")
    with ProcessPoolExecutor() as pool:
        verdicts = pool.map(is_missed, every, chunksize=32)
        missed = [mutant for mutant, verdict in zip(every, verdicts, strict=True) if verdict]
    print(f"Of {len(every)} substitutions, {len(missed)} make a faulty parser that passes.")
    for mutant in missed:
        print("missed:", *mutant)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--mutants", type=int, default=400)
    parser.add_argument("--seed", type=int, default=0, help="of the changes, and of the suite")
    parser.add_argument("--substitutions", action="store_true", help="try all of those instead")
    options = parser.parse_args()
    if options.substitutions:
        try_substitutions()
        return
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
