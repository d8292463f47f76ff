"""The options of `cstar check`."""

from typing import Annotated, Literal

import typer

from cstar.checking.single_file import Settings
from cstar.cli import console, files, wildcards
from cstar.cli.driver import Format, run
from cstar.cli.explain import entry_for
from cstar.cli.options import FORMAT, FileDialect, IncludeDirs, Preludes
from cstar.language import tr
from cstar.limits import MAX_ERRORS


def check(
    arguments: Annotated[
        list[str],
        typer.Argument(metavar="FILE", help="Files, folders, or - for standard input."),
    ],
    dialect: FileDialect = None,
    syntax_only: Annotated[
        bool, typer.Option("--syntax-only", help="Do not check names and types.")
    ] = False,
    form: Annotated[Format, FORMAT] = Format.human,
    include_dirs: IncludeDirs = None,
    preludes: Preludes = None,
    strict: Annotated[bool, typer.Option("--strict", help="Fail on warnings too.")] = False,
    ignore: Annotated[
        list[str] | None, typer.Option(metavar="CODE", help="Drop this warning; may be repeated.")
    ] = None,
    max_errors: Annotated[
        int, typer.Option(metavar="N", min=0, help="Errors shown for each file; 0 for all.")
    ] = MAX_ERRORS,
    fix: Annotated[bool, typer.Option("--fix", help="Apply the fixes that are certain.")] = False,
    diff: Annotated[bool, typer.Option("--diff", help="Show what --fix would do.")] = False,
    unsafe_fixes: Annotated[
        bool,
        typer.Option(
            "--unsafe-fixes", help="With --fix or --diff: add those that may change the meaning."
        ),
    ] = False,
    jobs: Annotated[
        int, typer.Option("--jobs", "-j", metavar="N", min=0, help="Processes; 0 to suit the work.")
    ] = 0,
) -> None:
    """Report what is wrong with each file."""
    if diff and fix:
        console.fail(tr("--diff cannot go with --fix"))
    if diff and not form.is_for_people:
        console.fail(tr("--diff cannot go with --format {form}", form=form))
    if fix and files.STDIN in arguments:
        console.fail(tr("--fix cannot write to standard input: use --diff"))
    if unsafe_fixes and not (fix or diff):
        console.fail(tr("--unsafe-fixes goes with --fix or --diff"))
    settings = Settings(
        syntax_only=syntax_only,
        max_errors=max_errors,
        ignored=_ignored(ignore or []),
        unsafe_fixes=unsafe_fixes,
        include_dirs=tuple(include_dirs or ()),
        preludes=tuple(preludes or ()),
        fixing=_fixing(fix=fix, diff=diff),
    )
    paths = wildcards.expand_all(arguments)
    run(paths, settings, form=form, dialect=dialect, strict=strict, jobs=jobs)


def _fixing(*, fix: bool, diff: bool) -> Literal["no", "show", "save"]:
    if fix:
        return "save"
    return "show" if diff else "no"


def _ignored(values: list[str]) -> frozenset[str]:
    """The codes that `--ignore` lists. Ends the command if one is not that of a warning."""
    codes = frozenset(code.strip() for value in values for code in value.split(","))
    for code in sorted(codes):
        if "warning" not in entry_for(code).severity:
            console.fail(tr("`{code}` is an error, and only warnings can be ignored", code=code))
    return codes
