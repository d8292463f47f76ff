"""`cstar check`."""

import json
from enum import StrEnum
from functools import partial
from operator import add
from typing import Annotated

import typer

from cstar import __version__
from cstar.checking import batch
from cstar.checking.file import Outcome, Settings, check_file
from cstar.cli import console
from cstar.cli.explain import entry_for
from cstar.cli.options import FORMAT, Dialect, DialectName, IncludeDirs, Preludes
from cstar.cli.progress import Progress
from cstar.diagnostics import render
from cstar.diagnostics.display import count, printable
from cstar.diagnostics.record import Diagnostic
from cstar.diagnostics.selection import grouped
from cstar.limits import MAX_ERRORS


class Format(StrEnum):
    human = "human"
    short = "short"
    json = "json"
    sarif = "sarif"


def check(
    files: Annotated[
        list[str],
        typer.Argument(metavar="FILE", help="Files, folders, or - for standard input."),
    ],
    dialect: Dialect = DialectName.tp,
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
    for_people = form in (Format.human, Format.short)
    if diff and (fix or not for_people):
        console.fail(f"--diff cannot go with {'--fix' if fix else f'--format {form}'}")
    if fix and console.STDIN in files:
        console.fail("--fix cannot write to standard input: use --diff")
    if unsafe_fixes and not (fix or diff):
        console.fail("--unsafe-fixes goes with --fix or --diff")
    settings = Settings(
        dialect=dialect.value,
        syntax_only=syntax_only,
        include_dirs=tuple(include_dirs or ()),
        preludes=console.usable_preludes(preludes, dialect.value),
        max_errors=max_errors,
        ignored=_ignored(ignore or []),
        unsafe_fixes=unsafe_fixes,
        counts_fixes=form == Format.human,
        groups_repeats=form == Format.human,
        fixing="save" if fix else "show" if diff else "no",
    )

    paths = batch.find_files(files)
    paths = batch.each_once(paths) if fix or diff else paths
    if not paths:
        console.fail(f"there is no .c file in {', '.join(files)}")
    found, mendable = _check_and_show(paths, settings, jobs or batch.jobs_for(paths), form)
    totals = ""
    if for_people and (len(paths) > 1 or paths != files):
        errors = sum(diagnostic.severity == "error" for diagnostic in found)
        counts = (len(paths), "file"), (errors, "error"), (len(found) - errors, "warning")
        totals = ", ".join(count(*pair) for pair in counts)
    if last_line := "; ".join(filter(None, (totals, _fixing_advice(*mendable)))):
        console.tell(last_line)
    if not for_people:
        console.out(json.dumps(_data(found, form), indent=2) + "\n", "json")
    raise SystemExit(console.status(found) or int(strict and bool(found)))


def _ignored(values: list[str]) -> frozenset[str]:
    codes = frozenset(code.strip() for value in values for code in value.split(","))
    for code in sorted(codes):
        if "warning" not in entry_for(code).severity:
            console.fail(f"`{code}` is an error, and only warnings can be ignored")
    return codes


def _check_and_show(
    paths: list[str], settings: Settings, jobs: int, form: Format
) -> tuple[list[Diagnostic], list[int]]:
    """The diagnostics, and how many errors each flag would mend."""
    found: list[Diagnostic] = []
    mendable = [0, 0]
    progress = Progress(len(paths))
    # Standard input is this process's alone.
    outcomes = batch.check_all(
        paths, partial(_check, settings), 1 if console.STDIN in paths else jobs
    )
    try:
        for outcome in outcomes:
            if outcome.diagnostics or outcome.fixed or outcome.diff:
                progress.clear()
                found += outcome.diagnostics
                mendable = [*map(add, mendable, outcome.mendable)]
                _show(outcome, form)
            progress.advance()
    finally:
        outcomes.close()
        progress.clear()
    return found, mendable


def _fixing_advice(certain: int, unsafe: int) -> str:
    safely = f"`--fix` would mend {count(certain, 'error')}"
    if unsafe == certain:
        return safely if certain else ""
    return f"{safely}, and `--fix --unsafe-fixes` {unsafe:,}"


def _check(settings: Settings, path: str) -> Outcome:
    if path != console.STDIN:
        return check_file(path, settings)
    return check_file(console.STDIN_NAME, settings, lambda _: console.read_stdin())


def _show(outcome: Outcome, form: Format) -> None:
    name, style = printable(outcome.name), console.style()
    lines = [f"{name}: fixed {count(outcome.fixed, 'problem')}"] if outcome.fixed else []
    if form == Format.human:
        groups = grouped(outcome.diagnostics)
        lines += [render.human(first, outcome.source, style, rest) for first, *rest in groups]
    elif form == Format.short:
        lines += [render.headline(found, style) for found in outcome.diagnostics]
    lines += [f"{name}: {printable(remark)}" for remark in outcome.remarks]
    if outcome.truncated:
        lines.append(f"{name}: there is more to report; `--max-errors 0` shows it all")
    if lines:
        console.tell("\n".join(lines))
    if outcome.diff:
        console.out_bytes(outcome.diff)


def _data(found: list[Diagnostic], form: Format) -> object:
    if form == Format.json:
        return [render.as_json(diagnostic) for diagnostic in found]
    from cstar.diagnostics import sarif

    return sarif.log(found, __version__)
