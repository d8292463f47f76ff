"""What the fixes do to C programs, with gcc's binary before and after as the judge.

`python -m tests.benchmarks.fixes [--programs 5000] [--list]`. The suites are those of
tests.benchmarks.real.
"""

import argparse
import os
import re
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from typing import NamedTuple

import cstar
from cstar.checking import fixing
from cstar.source import Source
from cstar.syntax.dialects import DIALECTS
from tests.support import ROOT, suites
from tests.support.c_programs import OTHER_TYPES, CGenerator, OpaqueGenerator
from tests.support.suites import BOOK, TESTSUITE, result_of

_COMMENTS = re.compile(r""""(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|(//.*|/\*[\s\S]*?\*/)""")
_SUPPORT = ROOT / "tests" / "support"
_BUILDS = ([], ["-ftrivial-auto-var-init=pattern"])  # the second shows a variable that is half set


class Trial(NamedTuple):
    name: str
    is_changed: bool
    is_cstar: bool
    harm: str | None


def mended(text, *, unsafe, filename="<string>", dialect="tp"):
    def diagnose(text):
        return cstar.check(text, dialect=dialect, filename=filename, max_errors=None).diagnostics

    return fixing.mend(text, diagnose(text), diagnose, unsafe=unsafe)


def comments(text):
    return Counter(" ".join(found.split()) for found in _COMMENTS.findall(text) if found)


def trial(name, text, *, unsafe, beside=".", options=(), inputs=("",), fix_first=False):
    """None if gcc does not compile the program as it is, or if its result varies."""

    def results(program):
        return [result_of(program, beside, [*options, *more], inputs) for more in _BUILDS]

    before = results(text)
    if None in before:
        return None
    start = mended(text, unsafe=False, filename=name).text if fix_first else text
    new, left, refused, _ = mended(start, unsafe=unsafe, filename=name)
    differs = new != text and results(new) != before
    if differs and any(results(text) != before for _ in range(5)):
        return None  # as when it prints an address
    harms = {
        "its result changed": differs,
        "a comment was lost": not comments(new) >= comments(text),
        "a second run changes it": mended(new, unsafe=unsafe, filename=name).text != new,
        f"the guard stopped a round: {refused}": refused,
    }
    harm = next((what for what, happened in harms.items() if happened), None)
    return Trial(name, new != text, all(found.severity != "error" for found in left), harm)


def as_it_is(path):
    return trial(str(path), path.read_text("utf-8", "replace"), unsafe=False, beside=path.parent)


def is_in_scope(path):
    """Valid, of chapters 1 to 9, with no `goto` and bit operators only before a number."""
    if suites.chapter(path) > 9 or "valid" not in path.parts:
        return False
    texts = DIALECTS["tp"].lexer.scan(Source(path.read_text("utf-8"))).texts
    bits = (i for i, text in enumerate(texts) if re.fullmatch(r"(<<|>>|[&|^])=?", text))
    return "goto" not in texts and all(texts[i + 1].isdigit() for i in bits)


def in_words(path):
    """`main` stays an `int`: as a `uint64_t` that falls off its end, it would have no result."""
    text = "#include <stdint.h>\n" + re.sub(
        r"\bint\b(?! main\b)", "uint64_t", path.read_text("utf-8")
    )
    return trial(str(path), text, unsafe=True, beside=path.parent)


def generated(seed, *, has_other_types):
    text = CGenerator(seed, tuple(OTHER_TYPES) if has_other_types else ("uint64_t",)).program()
    found = trial(f"seed {seed}", text, unsafe=not has_other_types, options=["-fwrapv"])
    assert found is not None, text
    return found


def generated_with_opaque_forms(seed):
    text = OpaqueGenerator(seed).program()
    name = str(_SUPPORT / f"seed {seed}")
    found = trial(name, text, unsafe=False, beside=_SUPPORT, options=["-fwrapv"])
    assert found is not None, text
    return found


def beginners(half):
    return sorted((ROOT / "tests" / "cases" / "beginners" / half).glob("*.c"))


def on_its_inputs(path, *, fix_first=False):
    """A beginner's program, whose first lines give the inputs to run it on."""
    text = path.read_text("utf-8")
    inputs = [f"{line}\n" for line in re.findall(r"(?m)^// input:(.*)", text)]
    return trial(str(path), text, unsafe=True, inputs=inputs, fix_first=fix_first)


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
