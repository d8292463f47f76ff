"""`lab grade` on a made-up class: `python -m tests.benchmarks.grading FOLDER`. It needs gcc.

Each student has a grammar with other names and numbers, a sheet for it, and a parser in C.
Some have a wrong cell or a slip, and some lack a piece. It lists the rows that are not as planned.
"""

import argparse
import json
import random
import subprocess
import time
from pathlib import Path

from tests.support import command, environment
from tests.support.sheets import own_grammar, write_student
from tests.support.students import FOLDER, witnesses

FIRST_NAMES = "Zoé Noé Jean-François Chloé Loïc Anaïs Émile Ève Côme Léa".split()
LAST_NAMES = ["Lefèvre", "D'Hérouville", "Nguyễn", "Le Bœuf", "Müller", "de la Tour"]


def build_parser(folder, slip):
    """Compile the parser in C with one slip built in."""
    source = (FOLDER / "table_free.c").read_text("utf-8").replace('getenv("SLIP")', f'"{slip}"')
    arguments = ["gcc", "-w", "-x", "c", "-", "-o", folder / "parser"]
    subprocess.run(arguments, input=source.encode(), check=True)


def make_class(root, size):
    """Write the folders. Gives each student's number of wrong cells, and the parser's result."""
    rng, planned = random.Random(0), {}
    # Those that are left out show only with --own-tree or --strict.
    slips = [
        one for one in witnesses("table_free") if not one.startswith(("tree_", "string_spans"))
    ]
    for number in range(size):
        name = f"{FIRST_NAMES[number % 10]} {LAST_NAMES[number // 10 % 6]} {number + 1}"
        changes = rng.choice([{}, {("NULL", "bloc"): "VRAI"}])
        write_student(root / name, own_grammar(number), changes)
        parser = rng.choice(["right", "right", "faulty", "faulty", "faulty", "missing"])
        if parser != "missing":
            build_parser(root / name, rng.choice(slips) if parser == "faulty" else "")
        planned[name] = (len(changes), parser)
    return planned


def result_of(student):
    wrong = sum(figure["tally"]["wrong"] for figure in student["figures"].values())
    if student["parser"]["problem"] == "missing":
        return wrong, "missing"
    return wrong, "right" if student["parser"].get("failures") == 0 else "faulty"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="a new one, which is left for you to look at")
    parser.add_argument("--students", type=int, default=60)
    options = parser.parse_args()
    planned = make_class(options.folder / "class", options.students)
    grade = command("lab", "grade", "class", "-o", "grades.json", "--feedback", "pages")
    for label, words in ("Without parsers", []), ("With parsers", ["--", "./parser", "{}"]):
        start = time.monotonic()
        subprocess.run(grade + words, cwd=options.folder, env=environment(), check=True)
        print(f"{label}: {time.monotonic() - start:.0f} s.")
    students = json.loads((options.folder / "grades.json").read_text("utf-8"))["students"]
    odd = [
        student["student"]
        for student in students
        if result_of(student) != planned[student["student"]]
        or not (student["grammar"]["is_ll1"] and student["grammar"]["groups_as_c_star"])
    ]
    print(f"{len(students) - len(odd)} of {len(planned)} rows are as planned.", *odd, sep="\n")


if __name__ == "__main__":
    main()
