"""All that `cstar check` does to one file: read it, fix it if asked, and diagnose it."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Literal, NamedTuple

from cstar import pipeline
from cstar.diagnostics.display import on_lines, reason_for
from cstar.diagnostics.record import Diagnostic, Stage
from cstar.diagnostics.selection import repeat_groups, up_to, without
from cstar.language import tr
from cstar.limits import MAX_ERRORS, ExpansionBudget
from cstar.source import Decoded, NotTextError, Source, read

if TYPE_CHECKING:
    from cstar.checking.fixing import Mended

# Working out a fix takes time, and a repeated error is shown only as a line number. So repeats
# get their fixes only among the first diagnostics: this many for each error that may be shown.
_FIXES_PER_SHOWN_ERROR = 2


class Settings(NamedTuple):
    """The options that apply to every file."""

    dialect: str = "tp"
    syntax_only: bool = False
    include_dirs: tuple[str, ...] = ()
    preludes: tuple[str, ...] = ()
    max_errors: int = MAX_ERRORS
    ignored: frozenset[str] = frozenset()
    fixing: Literal["no", "show", "save"] = "no"
    unsafe_fixes: bool = False
    groups_repeats: bool = False  # whether an error and its repeats count as one for `max_errors`


class FixCounts(NamedTuple):
    """How many errors `--fix` would mend."""

    safe: int = 0
    with_unsafe: int = 0  # how many, if `--unsafe-fixes` is given too
    is_complete: bool = True  # False if the fixes of some errors were not worked out

    @classmethod
    def among(cls, diagnostics: Sequence[Diagnostic], *, is_complete: bool) -> "FixCounts":
        """The counts for some diagnostics."""
        safe = with_unsafe = 0
        for error in _errors(diagnostics):
            if any(fix.certain for fix in error.fixes):
                safe += 1
            if any(fix.certain or fix.unsafe for fix in error.fixes):
                with_unsafe += 1
        return cls(safe, with_unsafe, is_complete)

    def plus(self, other: "FixCounts") -> "FixCounts":
        """The counts for two files together."""
        return FixCounts(
            self.safe + other.safe,
            self.with_unsafe + other.with_unsafe,
            self.is_complete and other.is_complete,
        )


class FileReport(NamedTuple):
    """What there is to say about one file."""

    name: str
    diagnostics: tuple[Diagnostic, ...]
    source: Source | None = None  # only if there is a diagnostic, which will quote it
    truncated: bool = False
    fixed: int = 0  # how many problems were fixed in the saved file
    diff: bytes = b""
    remarks: tuple[str, ...] = ()
    fix_counts: FixCounts = FixCounts()


def check_file(name: str, settings: Settings, read: Callable[[str], Decoded] = read) -> FileReport:
    """Check a file, or whatever `read` gives for the name. All that is wrong with it is reported.

    Raises OSError or CStarError if a prelude cannot be used.
    """
    try:
        decoded = read(name)
    except (OSError, NotTextError) as error:
        return FileReport(name, (Diagnostic.unreadable(name, error),))
    try:
        checker = _FileChecker(name, decoded, settings)
        return checker.report() if settings.fixing == "no" else checker.fix()
    except MemoryError:
        message = tr("there is not enough memory to check this file")
        return FileReport(name, (Diagnostic.about_file(name, "too-large", message),))


def _errors(diagnostics: Sequence[Diagnostic]) -> list[Diagnostic]:
    return [one for one in diagnostics if one.severity == "error"]


def _worth_fixing(diagnostics: Sequence[Diagnostic], max_errors: int) -> list[int]:
    """The indices of the diagnostics whose fixes are worked out: all but the late repeats."""
    every = range(len(diagnostics))
    if max_errors == 0:
        return list(every)
    early = every[: _FIXES_PER_SHOWN_ERROR * max_errors]
    first_of_each_group = [group[0] for group in repeat_groups(diagnostics)]
    return sorted({*early, *first_of_each_group})


class _FileChecker:
    """The work on one file. Fixing examines several versions of its text."""

    def __init__(self, name: str, decoded: Decoded, settings: Settings) -> None:
        self.name, self.decoded, self.settings = name, decoded, settings
        self.source = decoded.source(name)
        self._budget = ExpansionBudget()
        self._last_request: tuple[str, bool] | None = None
        self._last_result: pipeline.Examination | None = None

    def examine(self, text: str, *, syntax_only: bool = False) -> pipeline.Examination:
        """Run the front end. The last result is kept, since a report is often on that same text."""
        request = (text, syntax_only)
        if self._last_result is None or request != self._last_request:
            self._last_result = None  # so that two trees are not in memory at once
            self._last_result = self._run_front_end(text, syntax_only)
            self._last_request = request
        return self._last_result

    def _run_front_end(self, text: str, syntax_only: bool) -> pipeline.Examination:
        settings = self.settings
        options = pipeline.Options(
            dialect=settings.dialect,
            syntax_only=syntax_only,
            include_dirs=settings.include_dirs,
            preludes=settings.preludes,
            max_slips=settings.max_errors if settings.fixing == "no" else None,
        )
        return pipeline.examine(Source(text, self.name), options, budget=self._budget)

    def diagnose(self, text: str) -> Sequence[Diagnostic]:
        """All the diagnostics of a text, with their fixes.

        Names and types are checked even under `--syntax-only`: a fix must bring no error there.
        """
        examination = self.examine(text)
        diagnostics = without(self.settings.ignored, examination.diagnostics)
        return examination.with_fixes(diagnostics)

    def report(self) -> FileReport:
        """The report on the file as it now stands on disk."""
        settings = self.settings
        examination = self.examine(self.source.text, syntax_only=settings.syntax_only)
        found = without(settings.ignored, examination.diagnostics)
        kept, truncated = up_to(settings.max_errors, found, by_group=settings.groups_repeats)
        indices = _worth_fixing(kept, settings.max_errors)
        with_fixes = examination.with_fixes([kept[index] for index in indices])
        diagnostics = list(kept)
        for index, diagnostic in zip(indices, with_fixes, strict=True):
            diagnostics[index] = diagnostic
        is_complete = not truncated and len(indices) == len(kept)
        return FileReport(
            self.name,
            tuple(diagnostics),
            source=self.source if diagnostics else None,
            truncated=truncated,
            fix_counts=FixCounts.among(diagnostics, is_complete=is_complete),
        )

    def fix(self) -> FileReport:
        """Apply the fixes, then save the result or show it as a diff."""
        from cstar.checking import fixing

        # This text has the file's own line ends, so that nothing but the fixes changes in it.
        original = self.decoded.text
        before = self.diagnose(original)
        mended = fixing.mend(original, before, self.diagnose, unsafe=self.settings.unsafe_fixes)
        if mended.text == original:
            return self._report_after_fixing(mended)
        if self.settings.fixing == "show":
            return self._with_diff(self._report_after_fixing(mended), mended.text)
        try:
            self._save(mended.text)
        except OSError as error:
            message = tr("cannot save the fixes: {reason}", reason=reason_for(error))
            failure = Diagnostic.about_file(self.name, "unwritable-file", message)
            report = self.report()
            return report._replace(diagnostics=(failure, *report.diagnostics))
        # A fix may uncover other problems, so the difference can be too low, or even negative.
        fewer_errors = len(_errors(before)) - len(_errors(mended.left))
        fixed = max(len(before) - len(mended.left), fewer_errors, 1)
        return self._report_after_fixing(mended)._replace(fixed=fixed)

    def _report_after_fixing(self, mended: "Mended") -> FileReport:
        """The report, with remarks on the fixes that were left out or that call for care."""
        report, remarks = self.report(), []
        if mended.refused:
            remark = tr(
                "some fixes are left out, as they would bring an error: {message}",
                message=mended.refused.message,
            )
            remarks.append(remark)
            # The errors still carry those fixes, but another `--fix` would refuse them again.
            report = report._replace(fix_counts=FixCounts())
        if Stage.TYPES in mended.stages:
            remarks += self._remarks_on_signs(mended.text)
        return report._replace(remarks=tuple(remarks))

    def _remarks_on_signs(self, text: str) -> list[str]:
        lines = pipeline.lines_where_a_sign_matters(Source(text), self.settings.dialect)
        if not lines:
            return []
        remark = tr(
            "a negative input could now be taken for a huge number, on {lines}",
            lines=on_lines(lines),
        )
        return [remark]

    def _with_diff(self, report: FileReport, text: str) -> FileReport:
        """The report, with the diff from the file to another text."""
        from cstar.checking.unified_diff import unified

        decoded, remarks = self.decoded, list(report.remarks)
        if decoded.encoding.startswith(("utf-16", "utf-32")):
            remark = tr(
                "this diff is for reading only: `patch` cannot change {encoding} text",
                encoding=decoded.encoding[: len("utf-16")].upper(),
            )
            remarks.append(remark)
            decoded = decoded._replace(encoding="utf-8", mark=b"")
        diff = unified(self.name, decoded.encode(decoded.text), decoded.encode(text))
        return report._replace(diff=diff, remarks=tuple(remarks))

    def _save(self, text: str) -> None:
        """Make a text the file's contents, and the subject of the report. Raises OSError."""
        from cstar.checking.saving import save

        if not Path(self.name).is_file():
            raise OSError(tr("it is not a regular file"))
        if Path(self.name).read_bytes() != self.decoded.encode(self.decoded.text):
            raise OSError(tr("it changed while it was being checked"))
        save(self.name, self.decoded.encode(text))
        self.source = self.decoded._replace(text=text).source(self.name)
