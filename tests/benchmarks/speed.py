"""cstar's speed beside its peers: `python -m tests.benchmarks.speed [FILE] [--dialect D]`."""

import argparse
from pathlib import Path

import pycparser

import cstar
from tests.benchmarks.timing import medians
from tests.support.judges import for_pycparser
from tests.support.programs import source_of_size


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", nargs="?", type=Path)
    parser.add_argument("--dialect", default="tp")
    options = parser.parse_args()
    text = options.file.read_text("utf-8") if options.file else source_of_size(200_000)
    plain = for_pycparser(text)
    works = {
        "cstar.parse": lambda: cstar.parse(text, dialect=options.dialect),
        "pycparser": lambda: pycparser.CParser().parse(plain),
    }
    times = medians(works, 7)
    for name, taken in times.items():
        print(f"{name:12} {taken * 1000:6.0f} ms {times['pycparser'] / taken:5.1f} x pycparser")


if __name__ == "__main__":
    main()
