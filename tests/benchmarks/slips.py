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

from tests.support import EXAMPLES, GCC_LENIENT, selfie_root
from tests.support.slips import cstar_lines, score, slips, three_slips


def gcc_lines(text):
    options = ["-fsyntax-only", "-include", "stdint.h", "-I", EXAMPLES[0].parent, "-xc", "-"]
    done = subprocess.run(
        ["gcc", *GCC_LENIENT, *options], input=text, capture_output=True, encoding="utf-8"
    )
    return [
        int(line) for line in re.findall(r"^[^:\n]+:(\d+):\d+: (?:fatal )?error", done.stderr, re.M)
    ]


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
