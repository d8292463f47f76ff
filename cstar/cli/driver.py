"""Running `cstar check` and showing what it finds. It needs no typer, which is slow to load."""

import json
from enum import StrEnum
from functools import partial
from pathlib import Path
from typing import NoReturn

from cstar import __version__
from cstar.checking import batch
from cstar.checking.single_file import Mendable, Outcome, Settings, check_file
from cstar.cli import console, files
from cstar.cli.progress import Progress
from cstar.diagnostics import render
from cstar.diagnostics.display import count, printable
from cstar.diagnostics.record import Diagnostic
from cstar.diagnostics.selection import grouped


class Format(StrEnum):
    human = "human"
    short = "short"
    json = "json"
    sarif = "sarif"


def run(
    arguments: list[str],
    settings: Settings,
    *,
    form: Format = Format.human,
    dialect: str | None = None,
    strict: bool = False,
    jobs: int = 0,
) -> NoReturn:
    """What the settings leave empty, and the dialect, come from each file's cstar.toml."""
    for_people = form in (Format.human, Format.short)
    settings = settings._replace(is_human=form == Format.human)
    paths = batch.find_files(arguments)
    paths = batch.each_once(paths) if settings.fixing != "no" else paths
    if not paths:
        console.fail(f"there is no .c file in {', '.join(arguments)}")
    by_folder = {}
    for folder, path in {_folder(path): path for path in paths}.items():
        project = files.settings_for(path, dialect, settings.include_dirs, settings.preludes)
        files.usable_preludes(project.preludes, project.dialect)
        ignored = settings.ignored or project.ignored
        by_folder[folder] = settings._replace(**project._replace(ignored=ignored)._asdict())
    found, mendable = _check_and_show(paths, by_folder, jobs or batch.jobs_for(paths), form)
    totals = ""
    if for_people and (len(paths) > 1 or paths != arguments):
        errors = sum(diagnostic.severity == "error" for diagnostic in found)
        counts = (len(paths), "file"), (errors, "error"), (len(found) - errors, "warning")
        totals = ", ".join(count(*pair) for pair in counts)
    if last_line := "; ".join(
        filter(None, (totals, _fixing_advice(mendable) if form == Format.human else ""))
    ):
        console.tell(last_line)
    if not for_people:
        console.out(json.dumps(_data(found, form), indent=2) + "\n", "json")
    raise SystemExit(console.status(found) or int(strict and bool(found)))


def _check_and_show(
    paths: list[str], settings: dict[str, Settings], jobs: int, form: Format
) -> tuple[list[Diagnostic], Mendable]:
    """The diagnostics, and how many of them carry a fix."""
    found: list[Diagnostic] = []
    mendable = Mendable()
    progress = Progress(len(paths))
    # Standard input is this process's alone.
    outcomes = batch.check_all(
        paths, partial(_check, settings), 1 if files.STDIN in paths else jobs
    )
    try:
        for outcome in outcomes:
            if outcome.diagnostics or outcome.fixed or outcome.diff:
                progress.clear()
                found += outcome.diagnostics
                mendable = mendable.plus(outcome.mendable)
                _show(outcome, form)
            progress.advance()
    finally:
        outcomes.close()
        progress.clear()
    return found, mendable


def _fixing_advice(mendable: Mendable) -> str:
    certainly, unsafely, is_all = mendable
    at_least = "" if is_all else "at least "
    if not certainly:
        unsafe_only = f"`--fix --unsafe-fixes` would mend {at_least}{count(unsafely, 'error')}"
        return unsafe_only if unsafely else ""
    safely = f"`--fix` would mend {at_least}{count(certainly, 'error')}"
    return safely if unsafely == certainly else f"{safely}, and `--fix --unsafe-fixes` {unsafely:,}"


def _folder(path: str) -> str:
    return str(Path(path).parent)


def _check(by_folder: dict[str, Settings], path: str) -> Outcome:
    settings = by_folder[_folder(path)]
    if path != files.STDIN:
        return check_file(path, settings)
    return check_file(files.STDIN_NAME, settings, lambda _: files.read_stdin())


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
