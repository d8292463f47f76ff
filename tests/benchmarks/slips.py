"""One token deleted, inserted or replaced in real programs: what do cstar and gcc say?

`python -m tests.benchmarks.slips`. selfie's examples are included when CSTAR_SELFIE is set.
Each tool is scored on the slips that it refuses.
"""

import argparse
import random
import re
import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import cstar
from tests.support import EXAMPLES, GCC_LENIENT, parses, selfie_root
from tests.support.programs import VOCABULARY


class Slip(NamedTuple):
    text: str
    line: int


def slip(text, tokens, rng, vocabulary=VOCABULARY):
    """The text with one slip at one of these tokens."""
    token, new = rng.choice(tokens), rng.choice(vocabulary)
    put = rng.choice([" ", f"{new} {token.text}", f" {new} " if token.column > 1 else f"{new} "])
    put = " " + put if token.column > 1 and text[token.start - 1] != " " else put
    if text[token.start - 1] == " " and len(put) > 1:
        put = put.lstrip()
    return Slip(text[: token.start] + put + text[token.end :], token.line)


def slips(texts, dialect, rng, number):
    """Slips that make a syntax error."""
    found = []
    while len(found) < number:
        text = rng.choice(texts)
        tokens = cstar.tokenize(text, dialect=dialect)[:-1]
        made = slip(text, tokens, rng)
        if not parses(made.text, dialect):
            found.append(made)
    return found


def three_slips(texts, dialect, rng, number):
    """Programs with a slip in each of three functions, each of which is an error on its own."""
    functions = {
        text: [
            d for d in cstar.parse(text, dialect=dialect).declarations if getattr(d, "body", None)
        ]
        for text in texts
    }
    texts = [text for text in texts if len(functions[text]) >= 3]
    for _ in range(number):
        whole = text = rng.choice(texts)
        tokens = cstar.tokenize(text, dialect=dialect)
        for function in sorted(rng.sample(functions[text], 3), key=lambda f: -f.start):
            inside = [token for token in tokens if function.start <= token.start < function.end]
            while parses((made := slip(text, inside, rng)).text, dialect):
                pass
            whole = made.text[: function.end + len(made.text) - len(text)] + whole[function.end :]
        yield whole


def cstar_lines(text, dialect):
    found = cstar.check(text, dialect=dialect, syntax_only=True).diagnostics
    return [diagnostic.line for diagnostic in found if diagnostic.severity == "error"]


def gcc_lines(text):
    options = ["-fsyntax-only", "-include", "stdint.h", "-I", EXAMPLES[0].parent, "-xc", "-"]
    done = subprocess.run(
        ["gcc", *GCC_LENIENT, *options], input=text, capture_output=True, encoding="utf-8"
    )
    return [
        int(line) for line in re.findall(r"^[^:\n]+:(\d+):\d+: (?:fatal )?error", done.stderr, re.M)
    ]


def score(made, reports):
    """How many were refused; of those, the share with one error, and with the first one near."""
    refused = [(one.line, lines) for one, lines in zip(made, reports, strict=True) if lines]
    single = sum(len(lines) == 1 for _, lines in refused)
    near = sum(abs(lines[0] - line) <= 1 for line, lines in refused)
    return len(refused), single / len(refused), near / len(refused)


def corpora():
    yield "examples/", "tp", [path.read_text("utf-8") for path in EXAMPLES]
    if selfie_root() is None:
        print("CSTAR_SELFIE is unset: selfie's examples are left out.")
        return
    paths = sorted((selfie_root() / "examples").rglob("*.c"))
    yield "selfie's examples", "selfie", [path.read_text("utf-8") for path in paths]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--slips", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    has_gcc = shutil.which("gcc") is not None
    print("| programs | tool | refused | exactly one error | first error within a line |")
    print("|---|---|---|---|---|")
    remarks = [] if has_gcc else ["gcc is not installed: its rows are left out."]
    for name, dialect, texts in corpora():
        rng = random.Random(options.seed)
        # A program that gcc refuses as it stands would count against gcc.
        texts = [text for text in texts if not (has_gcc and gcc_lines(text))]
        made = slips(texts, dialect, rng, options.slips)
        reports = {"cstar": [cstar_lines(one.text, dialect) for one in made]}
        if has_gcc:
            with ThreadPoolExecutor() as pool:
                reports["gcc"] = list(pool.map(gcc_lines, [one.text for one in made]))
        for tool, lines in reports.items():
            refused, single, near = score(made, lines)
            print(f"| {name} ({len(texts)}) | {tool} | {refused} | {single:.1%} | {near:.1%} |")
        counts = [len(cstar_lines(text, dialect)) for text in three_slips(texts, dialect, rng, 300)]
        remarks.append(
            f"{name}: three slips give three errors in {counts.count(3)} of 300 programs."
        )
    print("", *remarks, sep="\n")


if __name__ == "__main__":
    main()
