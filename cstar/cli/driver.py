"""The driver of `cstar check`: it checks the files, and shows what is found.

The options are in check.py, so that a call with none need not load typer, which is slow.
"""

import json
from enum import StrEnum
from functools import partial
from pathlib import Path
from typing import NoReturn

from cstar import __version__
from cstar.checking import batch
from cstar.checking.single_file import FileReport, FixCounts, Settings, check_file
from cstar.cli import console, files
from cstar.cli.progress import Progress
from cstar.diagnostics import render
from cstar.diagnostics.display import printable
from cstar.diagnostics.record import Diagnostic
from cstar.diagnostics.selection import repeat_groups
from cstar.language import tr, tr_plural


class Format(StrEnum):
    human = "human"
    short = "short"
    json = "json"
    sarif = "sarif"

    @property
    def is_for_people(self) -> bool:
        return self in (Format.human, Format.short)


def run(
    arguments: list[str],
    settings: Settings,
    *,
    form: Format = Format.human,
    dialect: str | None = None,
    strict: bool = False,
    jobs: int = 0,
) -> NoReturn:
    """Check the files and folders that the arguments name, and exit."""
    paths = batch.find_files(arguments)
    if settings.fixing != "no":
        paths = batch.without_duplicates(paths)
    if not paths:
        console.fail(tr("there is no .c file in {paths}", paths=", ".join(arguments)))
    settings = settings._replace(groups_repeats=form == Format.human)
    by_folder = _settings_by_folder(paths, settings, dialect)
    found, fix_counts = _check_and_show(paths, by_folder, jobs or batch.jobs_for(paths), form)
    summary = []
    is_one_named_file = len(paths) == 1 and paths == arguments
    if form.is_for_people and not is_one_named_file:
        summary.append(_totals(paths, found))
    if form == Format.human:
        summary += _fixing_advice(fix_counts)
    if summary:
        console.print_message(tr("; ").join(summary))
    if not form.is_for_people:
        console.print_result(json.dumps(_data(found, form), indent=2) + "\n", "json")
    status = console.exit_status(found)
    if strict and found:
        status = max(status, console.BAD_INPUT)
    raise SystemExit(status)


def _settings_by_folder(
    paths: list[str], given: Settings, dialect: str | None
) -> dict[str, Settings]:
    """The settings for the files of each folder. What the options omit comes from cstar.toml."""
    one_file_in = {_folder(path): path for path in paths}
    by_folder = {}
    for folder, path in one_file_in.items():
        project = files.project_for(path, dialect, given.include_dirs, given.preludes)
        files.check_preludes(project.preludes, project.dialect)
        by_folder[folder] = given._replace(
            dialect=project.dialect,
            include_dirs=project.include_dirs,
            preludes=project.preludes,
            ignored=given.ignored or project.ignored,
        )
    return by_folder


def _check_and_show(
    paths: list[str], by_folder: dict[str, Settings], jobs: int, form: Format
) -> tuple[list[Diagnostic], FixCounts]:
    """Show the report on each file as it comes. Gives all the diagnostics, and their fix counts."""
    found: list[Diagnostic] = []
    fix_counts = FixCounts()
    progress = Progress(len(paths), tr("files"))
    if files.STDIN in paths:
        jobs = 1  # no other process can read standard input
    reports = batch.check_all(paths, partial(_check, by_folder), jobs)
    try:
        for report in reports:
            if report.diagnostics or report.fixed or report.diff:
                progress.clear()
                found += report.diagnostics
                fix_counts = fix_counts.plus(report.fix_counts)
                _show(report, form)
            progress.advance()
    finally:
        reports.close()
        progress.clear()
    return found, fix_counts


def _totals(paths: list[str], found: list[Diagnostic]) -> str:
    severities = [diagnostic.severity for diagnostic in found]
    errors, warnings = severities.count("error"), severities.count("warning")
    totals = (
        tr_plural("{n:,} file", "{n:,} files", len(paths)),
        tr_plural("{n:,} error", "{n:,} errors", errors),
        tr_plural("{n:,} warning", "{n:,} warnings", warnings),
    )
    return ", ".join(totals)


def _fixing_advice(counts: FixCounts) -> list[str]:
    advice = []
    if counts.safe > 0:
        advice.append(_would_mend("--fix", counts.safe, counts.is_complete))
    if counts.with_unsafe > counts.safe:
        advice.append(_would_mend("--fix --unsafe-fixes", counts.with_unsafe, counts.is_complete))
    return advice


def _would_mend(options: str, errors: int, is_exact: bool) -> str:
    if is_exact:
        return tr_plural(
            "`{options}` would mend {n:,} error",
            "`{options}` would mend {n:,} errors",
            errors,
            options=options,
        )
    return tr_plural(
        "`{options}` would mend at least {n:,} error",
        "`{options}` would mend at least {n:,} errors",
        errors,
        options=options,
    )


def _folder(path: str) -> str:
    return str(Path(path).parent)


def _check(by_folder: dict[str, Settings], path: str) -> FileReport:
    settings = by_folder[_folder(path)]
    if path != files.STDIN:
        return check_file(path, settings)
    return check_file(files.STDIN_NAME, settings, lambda _: files.read_stdin())


def _show(report: FileReport, form: Format) -> None:
    name, style = printable(report.name), console.style()
    lines = []
    if report.fixed:
        fixed = tr_plural(
            "{file}: fixed {n:,} problem", "{file}: fixed {n:,} problems", report.fixed, file=name
        )
        lines.append(fixed)
    if form == Format.human:
        for group in repeat_groups(report.diagnostics):
            first, *repeats = (report.diagnostics[index] for index in group)
            lines.append(render.human(first, report.source, style, repeats))
    elif form == Format.short:
        lines += [render.headline(found, style) for found in report.diagnostics]
    lines += [f"{name}: {printable(remark)}" for remark in report.remarks]
    if report.truncated:
        advice = tr("there is more to report; `--max-errors 0` shows it all")
        lines.append(f"{name}: {advice}")
    if lines:
        console.print_message("\n".join(lines))
    if report.diff:
        console.print_bytes(report.diff)


def _data(found: list[Diagnostic], form: Format) -> object:
    if form == Format.json:
        return [render.as_json(diagnostic) for diagnostic in found]
    from cstar.diagnostics import sarif

    return sarif.log(found, __version__)
