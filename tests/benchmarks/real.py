"""What cstar and gcc say of C programs: `python -m tests.benchmarks.real [--list]`.

CSTAR_BOOK_TESTS and CSTAR_C_TESTSUITE name checkouts of the two suites. `--half 0` or `--half 1`
takes half of the files, so that a change can be tuned on one and measured on the other.
"""

import argparse
import random
import zlib

from tests.support import suites
from tests.support.gcc_verdicts import (
    false_errors,
    invalid_programs,
    judged,
    missed,
    mistakes,
    slips_in_c,
)
from tests.support.suites import BOOK, TESTSUITE


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--list", action="store_true", help="show each failure")
    parser.add_argument("--half", type=int, choices=(0, 1))
    parser.add_argument("--slips", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()

    def row(what, failures, peer=""):
        passed = failures.count(None)
        print(f"| {what} | {len(failures)} | {passed / len(failures):.1%} | {peer} |", flush=True)
        for failure in filter(None, failures if options.list else ()):
            print("   ", failure)

    print("| programs | number | cstar | gcc |\n|---|---|---|---|")
    for suite in (BOOK, TESTSUITE):
        if suites.folder(suite) is None:
            print(f"{suite} is unset: {suites.title(suite)} is left out.")
            continue
        paths = [
            p
            for p in suites.programs(suite)
            if options.half in (None, zlib.crc32(p.name.encode()) % 2)
        ]
        compiled = [(path, text) for path, text, errors in judged(paths) if not errors]
        valid = [
            (path, text)
            for path, text in compiled
            if "invalid" not in path.as_posix().partition("chapter_")[2]
        ]
        row(f"{suites.title(suite)}, valid: only `subset` errors", false_errors(valid))
        if suite == BOOK:
            row("the same, with the invalid ones that gcc compiles", false_errors(compiled))
            for what, invalid in zip(
                ("lexing or parsing", "names"), invalid_programs(paths), strict=True
            ):
                row(f"chapters 1 to 9, invalid {what}: an error near gcc's first", missed(invalid))
        made = slips_in_c(valid, random.Random(options.seed), options.slips)
        failures = []
        for path, one, _ in made:
            found = mistakes(one.text, path)
            shown = [one.text.splitlines()[one.line - 1].strip(), *map(str, found[:3])]
            failures.append(None if len(found) == 1 else "\n        ".join(shown))
        single = sum(len(errors) == 1 for *_, errors in made) / len(made)
        row("one slip in a valid one: exactly one such error", failures, f"{single:.1%}")


if __name__ == "__main__":
    main()
