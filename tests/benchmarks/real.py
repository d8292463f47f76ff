"""What cstar and gcc say of C programs: `python -m tests.benchmarks.real [--list]`.

CSTAR_BOOK_TESTS and CSTAR_C_TESTSUITE name checkouts of the two suites. `--half 0` or `--half 1`
takes half of the files, so that a change can be tuned on one and measured on the other.
"""

import argparse
import random
import re
import zlib

import cstar
from cstar.source import Source
from cstar.syntax.dialects import DIALECTS
from tests.benchmarks.slips import slip
from tests.support import suites
from tests.support.programs import VOCABULARY
from tests.support.suites import BOOK, TESTSUITE, gcc_errors, in_parallel

C_VOCABULARY = [
    *(word for word in VOCABULARY if word != "uint64_t"),
    *"int for do break ++ += && ! & ? : [ ]".split(),
]
STRICT = ("-std=c17", "-pedantic-errors")
NAME_ERROR = re.compile(r"undeclared|redeclar|redefinition|conflicting types|implicit declaration")


def mistakes(text, path):
    """The errors that are not departures from C★."""
    found = cstar.check(text, filename=str(path), max_errors=None).diagnostics
    return [d for d in found if d.severity == "error" and d.category != "subset"]


def judged(paths, options=("-std=gnu17", "-w")):
    """Each file's path and text, with gcc's errors."""
    texts = [path.read_text("utf-8", "replace") for path in paths]
    verdicts = in_parallel(
        lambda one: gcc_errors(one[1], one[0].parent, options), zip(paths, texts, strict=True)
    )
    return list(zip(paths, texts, verdicts, strict=True))


def false_errors(valid):
    """For each program that gcc compiles, the first error that says otherwise."""
    return [next(iter(mistakes(text, path)), None) for path, text in valid]


def missed(invalid):
    """For each program that gcc refuses, its first error if cstar has none within a line of it."""
    return [
        None
        if any(abs(d.line - line) <= 1 for d in mistakes(text, path))
        else f"{path}:{line}: {said}"
        for path, text, [(line, said), *_] in invalid
    ]


def invalid_programs(paths):
    """Those of chapters 1 to 9 that do not lex or parse, and those with a wrong name."""
    refused = [
        one for one in judged([p for p in paths if suites.chapter(p) <= 9], STRICT) if one[2]
    ]
    syntax = [one for one in refused if re.search("invalid_(lex|parse)", str(one[0]))]
    return syntax, [one for one in refused if one not in syntax and NAME_ERROR.search(one[2][0][1])]


def slips_in_c(valid, rng, number):
    """Programs with one token deleted, inserted or replaced that gcc refuses, with its errors."""
    found = []
    while len(found) < number:
        batch = []
        for path, text in rng.choices(valid, k=number - len(found)):
            tokens = [t for t in DIALECTS["tp"].lexer.scan(Source(text)) if t.text[:1] not in "#"]
            batch.append((path, slip(text, tokens, rng, C_VOCABULARY)))
        verdicts = in_parallel(lambda one: gcc_errors(one[1].text, one[0].parent), batch)
        found += [(*one, errors) for one, errors in zip(batch, verdicts, strict=True) if errors]
    return found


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
