"""`cstar lab` and its subcommands."""

from collections.abc import Callable

import typer

from cstar.cli.lab.grading import grade
from cstar.cli.lab.tables import mark, sheet
from cstar.cli.lab.testing import test
from cstar.cli.options import example

_EXAMPLES: dict[Callable[..., None], list[str]] = {
    sheet: ["lab sheet -o tables.csv", "lab sheet mine.grammar -o tables.xlsx"],
    mark: ["lab mark tables.csv --hints", "lab mark class/ --format csv"],
    test: ["lab test -- ./parser {}", "lab test --run -- sh run.sh {}", "lab test --write suite"],
    grade: ["lab grade class/", "lab grade class/ -o grades.xlsx --feedback pages -- ./parser {}"],
}

app = typer.Typer(
    help="Check a student's own tables, parser and back end, or grade a class.",
    epilog=example("lab sheet -o tables.csv", "lab mark tables.csv", "lab test -- ./parser {}"),
    no_args_is_help=True,
)
for command, examples in _EXAMPLES.items():
    app.command(epilog=example(*examples))(command)
