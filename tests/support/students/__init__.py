"""Three model-written parsers of C★, as students write them, each with slips to switch on.

A `.tsv` file beside each has a line for each slip: its name, and a program that shows it. The
suite is tuned on `by_the_table.py` and `table_free.c`. Keep `by_figure_1.py` to judge it.
"""

import json
import subprocess
from functools import partial
from pathlib import Path

from cstar.lab.testing import own_tree
from cstar.lab.testing.running import Command, Run
from cstar.lab.testing.trials import Trial, judge
from tests.support.students import by_figure_1, by_the_table

FOLDER = Path(__file__).parent


def witnesses(parser):
    """Each slip of a parser, with a program that shows it."""
    rows = (line.split("\t") for line in (FOLDER / f"{parser}.tsv").read_text().splitlines())
    return {slip: json.loads(program) for slip, program in rows}


class InProcess(Command):
    """A parser that is a function, from a text to what it prints. It raises SyntaxError."""

    def __init__(self, parse):
        super().__init__([], 1)
        self.parse = parse

    def __call__(self, text):
        try:
            return Run(True, self.parse(text))
        except SyntaxError as error:
            return Run(False, "", str(error))


def python_parser(slip=None, write=by_the_table.written):
    return InProcess(lambda text: write(by_the_table.Parser(text, slip).fichier()))


def held_out_parser(slip=None):
    return InProcess(lambda text: by_figure_1.parse(text, slip or None))


def build_c_parser(folder):
    """The path of table_free.c, once it is compiled."""
    program = str(Path(folder, "parser"))
    subprocess.run(["gcc", "-O1", "-o", program, FOLDER / "table_free.c"], check=True)
    return program


def c_parser(program, slip=""):
    return Command(["env", f"SLIP={slip}", program, "{}"], timeout=2)


def parsers(c_program):
    """For each parser's name, the function that gives its command with a slip, or with none."""
    return {
        "by_the_table": python_parser,
        "by_figure_1": held_out_parser,
        "table_free": partial(c_parser, c_program),
    }


def is_caught(parser, cases):
    """Whether `lab test --own-tree` finds a failure. Unlike it, this stops at the first."""
    answers = (own_tree.ask(question, parser) for question in own_tree.questions())
    if any(isinstance(answer, Trial) and answer.fault for answer in answers):
        return True
    trials = (judge(case, parser(case.text), with_tree=False) for case in cases)
    return any(trial.counts(strict=False) for trial in trials)
