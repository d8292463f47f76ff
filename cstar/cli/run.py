"""The options of `cstar run`."""

from typing import Annotated

import typer

from cstar.cli import files
from cstar.cli.options import File, FileDialect, IncludeDirs, Preludes


def run(
    file: File,
    arguments: Annotated[
        list[str] | None,
        typer.Argument(metavar="ARGUMENT", help="What main gets in argv; put -- before them."),
    ] = None,
    dialect: FileDialect = None,
    include_dirs: IncludeDirs = None,
    preludes: Preludes = None,
    count_steps: Annotated[
        bool, typer.Option("--count-steps", help="Say how many steps the run took.")
    ] = False,
    max_steps: Annotated[
        int | None, typer.Option(metavar="N", min=0, help="Stop a run that takes more steps.")
    ] = None,
) -> None:
    """Run a program, and stop at its first fault."""
    from cstar.cli.runner import run_file

    project = files.project_for(file, dialect, include_dirs, preludes)
    run_file(file, arguments or (), project=project, counts_steps=count_steps, max_steps=max_steps)
