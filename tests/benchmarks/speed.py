"""cstar's speed beside its peers: `python -m tests.benchmarks.speed [FILE] [--dialect D]`.

With no FILE it takes selfie.c if CSTAR_SELFIE is set, and else generated source. A peer that is
not installed is left out, and said to be.
"""

import argparse
import compileall
import platform
import random
import re
import shutil
import subprocess
import sys
import tempfile
import tracemalloc
from functools import partial
from importlib import metadata, util
from pathlib import Path

import pycparser

import cstar
from cstar import grammar
from cstar.semantics.analyzer import Unit, analyze
from cstar.semantics.unread import Unread
from cstar.source import Source
from tests.benchmarks.timing import medians
from tests.support import EXAMPLES, GCC_LENIENT, command, environment, selfie_root
from tests.support.fix_trials import mended
from tests.support.judges import for_pycparser
from tests.support.programs import source_of_size

BASELINE = "import typer, ply.lex, pydantic\nclass Model(pydantic.BaseModel):\n    n: int"


def table(title, header, rows):
    print(f"\n{title}\n\n| {' | '.join(header)} |\n|{'---|' * len(header)}")
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)


def ms(seconds):
    return f"{seconds * 1000:.0f}" if seconds > 0.01 else f"{seconds * 1000:.1f}"


def process(arguments, stdin=None, check=True):
    run = partial(subprocess.run, env=environment(), capture_output=True, check=check)
    return lambda: run(arguments, input=stdin)


def peak(work):
    tracemalloc.start()
    work()
    _, most = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return most


def tree_sitter_works(data):
    import tree_sitter
    import tree_sitter_c

    parser = tree_sitter.Parser(tree_sitter.Language(tree_sitter_c.language()))

    def walked():
        cursor, kinds = parser.parse(data).walk(), []
        while True:
            kinds.append(cursor.node.type)
            if not cursor.goto_first_child():
                while not cursor.goto_next_sibling():
                    if not cursor.goto_parent():
                        return kinds

    return {
        "tree-sitter-c": lambda: parser.parse(data),
        "tree-sitter-c, walked from Python": walked,
    }


def one_file(text, dialect, rounds):
    plain, tree = for_pycparser(text), cstar.parse(text, dialect=dialect)
    works = {
        "`cstar.parse`": lambda: cstar.parse(text, dialect=dialect),
        "pycparser": lambda: pycparser.CParser().parse(plain),
    }
    if util.find_spec("tree_sitter_c"):
        works |= tree_sitter_works(text.encode())
    else:
        print("tree-sitter-c is not installed: `pip install -e '.[bench]'`.")
    if shutil.which("gcc"):
        # Generated source makes no sense, so gcc's verdict is not asked for.
        gcc = ["gcc", *GCC_LENIENT, "-fsyntax-only", "-xc", "-"]
        works["`gcc -fsyntax-only`, whole process"] = partial(
            subprocess.run, gcc, input=plain.encode(), capture_output=True
        )
    else:
        print("gcc is not installed.")
    peers = list(works)
    at = re.compile(r";\n").search(text, len(text) // 2).start()
    checks = {
        "`cstar.check`": text,
        "`cstar.check`, with a `;` missing": text[:at] + text[at + 1 :],
    }
    works |= {name: partial(cstar.check, one, dialect=dialect) for name, one in checks.items()}
    works["`to_json`"] = lambda: cstar.to_json(tree)
    works["analysis"] = lambda: analyze(Unit(Source(text), tree), [], Unread())
    times = medians(works, rounds)
    rows = [(name, ms(times[name]), f"{times['pycparser'] / times[name]:.1f}") for name in peers]
    table("Parsing", ("parser", "ms", "speed, with pycparser at 1"), rows)
    parse = times["`cstar.parse`"]
    rows = [
        (name, ms(times[name]), f"{times[name] / parse:.2f}")
        for name in ("`to_json`", "analysis", *checks)
    ]
    table("After parsing", ("work", "ms", "time, with the parse at 1"), rows)
    per_byte = peak(works["`cstar.parse`"]) / len(text.encode())
    print(f"\nPeak memory of `cstar.parse`: {per_byte:.0f} bytes for each byte of source.")


def scaling():
    valid = "uint64_t f{0}(uint64_t a) {{\n  while (a > 1)\n    a = a / 2 + f{0}(a - 1);\n"
    valid += "  return a;\n}}\n"
    faulty = valid.replace("a / 2", "a / / 2").replace("return a;", "a++;\n  return a")
    in_c = "int f{0}(int *t, int n) {{\n  int s = 0;\n  for (int i = 0; i < n && t[i]; i++)\n"
    in_c += "    s += t[i] > 9 ? 9 : t[i];\n  return s;\n}}\n"
    inputs = {
        "valid": lambda n: "".join(map(valid.format, range(30 * n))),
        "three errors in each function, all reported": lambda n: "".join(
            map(faulty.format, range(n))
        ),
        "C, with its fixes worked out": lambda n: "".join(map(in_c.format, range(n // 2))),
        "unclosed `/*`": lambda n: "/* " * 1000 * n,
        'unclosed `"\\`': lambda n: '"\\' * 1000 * n,
    }
    rows = []
    for name, make in inputs.items():
        works = {size: partial(cstar.check, make(size), max_errors=None) for size in (100, 1000)}
        times = medians(works, 5)
        rows.append(
            (name, f"{times[1000] / times[100]:.1f}", f"{peak(works[1000]) / peak(works[100]):.1f}")
        )
    texts = {n: "".join(map(in_c.format, range(n))) for n in (30, 300)}
    works = {n: partial(mended, text, unsafe=True) for n, text in texts.items()}
    times = medians(works, 5)
    ratios = times[300] / times[30], peak(works[300]) / peak(works[30])
    rows.append(("the same C, fixed whole", *(f"{ratio:.1f}" for ratio in ratios)))
    table(
        "Ten times the input",
        ("input of `cstar.check`", "times the time", "times the memory"),
        rows,
    )


def processes(rounds):
    compileall.compile_dir(Path(cstar.__file__).parent, quiet=1)  # as installing it would
    gcd = next(path for path in EXAMPLES if path.name == "gcd.c")
    scratch = tempfile.TemporaryDirectory()
    slip = Path(scratch.name, "slip.c")
    slip.write_text(gcd.read_text("utf-8").replace("a % b;", "a % b"), "utf-8")
    works = {
        "imports typer and ply, defines one model": process([sys.executable, "-c", BASELINE]),
        "`cstar check examples/gcd.c`": process(command("check", gcd)),
        "the same with an option, which loads typer": process(command("check", gcd, "--strict")),
        "with no option, and a `;` missing": process(command("check", slip), check=False),
    }
    times = medians(works, 2 * rounds)
    baseline = next(iter(times.values()))
    rows = [(name, ms(taken), f"{taken / baseline:.2f}") for name, taken in times.items()]
    table("A whole process", ("process", "ms", "time, with the first at 1"), rows)

    rows, (sort,) = [], [path.read_text("utf-8") for path in EXAMPLES if path.name == "sort.c"]
    for copies in (1, 8):
        with tempfile.TemporaryDirectory() as folder:
            head, _, body = sort.partition("uint64_t seed;")
            renamed = (re.sub(r"\b(draw|insert|main)\b", rf"\g<0>{n}", body) for n in range(copies))
            text = head + "uint64_t seed;" + "".join(renamed)
            for number in range(1000):
                Path(folder, f"{number}.c").write_text(text, "utf-8")
            times = medians({n: process(command("check", folder, "--jobs", n)) for n in (1, 2)}, 11)
        rows.append(
            (
                f"{len(text.splitlines())} lines",
                ms(times[1]),
                ms(times[2]),
                f"{times[1] / times[2]:.2f}",
            )
        )
    table("1,000 files in one call", ("each file", "ms, one job", "ms, two jobs", "speed-up"), rows)


def grammars():
    rng = random.Random(1)
    symbols = [f"N{n}" for n in range(250)] + [f"t{n}" for n in range(50)] * 5
    tangled = [(f"N{n // 4}", tuple(rng.choices(symbols, k=rng.randrange(5)))) for n in range(1000)]
    chain = [(f"N{n // 2}", (f"N{n // 2 + 1}",) if n % 2 else (f"t{n}", "N0")) for n in range(1000)]
    texts = {
        "C★": str(grammar.builtin("tp")),
        "1,000 random rules": str(grammar.Grammar(tangled)),
        "1,000 rules in one chain": str(grammar.Grammar(chain)),
    }

    def analyse(text):
        return grammar.check(grammar.parse(text))

    times = medians({name: partial(analyse, text) for name, text in texts.items()}, 5)
    rows = [(name, ms(taken)) for name, taken in times.items()]
    table("Grammars", ("read, then `check`: sets, table, conflicts, least k", "ms"), rows)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", nargs="?", type=Path, help="measure only this file's parse")
    parser.add_argument("--dialect", choices=["tp", "selfie"], default="tp")
    parser.add_argument("--rounds", type=int, default=21)
    options = parser.parse_args()
    path, dialect = options.file, options.dialect
    if path is None and selfie_root():
        path, dialect = selfie_root() / "selfie.c", "selfie"
    elif path is None:
        print("CSTAR_SELFIE is unset: the source is generated.")
    text = path.read_text("utf-8") if path else source_of_size(200_000)
    versions = (f"{name} {metadata.version(name)}" for name in ("pydantic", "typer", "pycparser"))
    print(f"{path.name if path else 'Source'}: {len(text):,} characters.")
    print(f"Python {platform.python_version()}, {', '.join(versions)}.")
    one_file(text, dialect, options.rounds)
    if options.file is None:
        scaling()
        processes(options.rounds)
        grammars()


if __name__ == "__main__":
    main()
