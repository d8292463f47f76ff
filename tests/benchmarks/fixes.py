"""What the fixes do to C programs, with gcc's binary before and after as the judge.

`python -m tests.benchmarks.fixes [--programs 5000] [--list]`. The suites are those of
tests.benchmarks.real.
"""

import argparse
import os
import re
from concurrent.futures import ProcessPoolExecutor
from functools import partial

from tests.support import suites
from tests.support.fix_trials import (
    as_it_is,
    beginners,
    generated,
    generated_with_opaque_forms,
    in_words,
    is_in_scope,
    on_its_inputs,
)
from tests.support.suites import BOOK, TESTSUITE


def rows(seeds):
    """Each row's title, whether it takes the unsafe fixes, its trial, and what to try that on."""
    yield "generated", True, partial(generated, has_other_types=False), seeds
    yield "generated, with other types", False, partial(generated, has_other_types=True), seeds[::5]
    yield "generated, with opaque forms", False, generated_with_opaque_forms, seeds[::5]
    for half in ("tuning", "held_out"):
        yield f"beginners', {half}", True, on_its_inputs, beginners(half)
        after_fix = partial(on_its_inputs, fix_first=True)
        yield f"beginners', {half}, after a plain `--fix`", True, after_fix, beginners(half)
    for suite in filter(suites.folder, (BOOK, TESTSUITE)):
        yield suites.title(suite), False, as_it_is, suites.programs(suite)
    if suites.folder(BOOK):
        paths = [*filter(is_in_scope, suites.programs(BOOK))]
        yield "its chapters 1 to 9, with `int` spelt `uint64_t`", True, in_words, paths


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--programs", type=int, default=200, help="how many to generate")
    parser.add_argument("--seed", type=int, default=0, help="that of the first")
    parser.add_argument("--list", action="store_true", help="show each failure")
    parser.add_argument("--only", default="", help="a pattern that a row's title must match")
    options = parser.parse_args()
    seeds = range(options.seed, options.seed + options.programs)
    print("| programs | flags | number | changed | become C★ | harmed |\n|---|---|---|---|---|---|")
    with ProcessPoolExecutor(os.cpu_count()) as pool:
        for title, unsafe, work, inputs in rows(seeds):
            if not re.search(options.only, title):
                continue
            trials = [*filter(None, pool.map(work, inputs, chunksize=4))]
            changed, whole, harmed = (sum(bool(t[i]) for t in trials) for i in (1, 2, 3))
            flags, share = "--fix" + " --unsafe-fixes" * unsafe, whole / max(len(trials), 1)
            print(f"| {title} | `{flags}` | {len(trials)} | {changed} | {share:.1%} | {harmed} |")
            for one in trials if options.list else ():
                if one.harm or (unsafe and not one.is_cstar):
                    print(f"    {one.name}: {one.harm or 'it is not C★'}", flush=True)


if __name__ == "__main__":
    main()
