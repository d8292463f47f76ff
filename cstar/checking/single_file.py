"""All that `cstar check` does to one file: read it, fix it if asked, and diagnose it."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Literal, NamedTuple

from cstar import api
from cstar.diagnostics.display import on_lines
from cstar.diagnostics.record import Diagnostic, Stage
from cstar.diagnostics.selection import grouped, up_to, without
from cstar.limits import MAX_ERRORS, ExpansionBudget
from cstar.source import Decoded, NotTextError, Source, read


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
    is_human: bool = False  # a repeated error of category `subset` then counts once


class Mendable(NamedTuple):
    """How many errors carry a fix. Those of an error that is not shown are not known."""

    certainly: int = 0
    unsafely: int = 0  # with `--unsafe-fixes` too
    is_all: bool = True

    @classmethod
    def among(cls, found: Sequence[Diagnostic], *, is_all: bool) -> "Mendable":
        """The count for some diagnostics."""
        fixes = [one.fixes for one in found if one.severity == "error"]
        certainly = sum(any(fix.certain for fix in own) for own in fixes)
        unsafely = sum(any(fix.certain or fix.unsafe for fix in own) for own in fixes)
        return cls(certainly, unsafely, is_all)

    def plus(self, other: "Mendable") -> "Mendable":
        """The count for two files."""
        is_all = self.is_all and other.is_all
        return Mendable(self.certainly + other.certainly, self.unsafely + other.unsafely, is_all)


class Outcome(NamedTuple):
    """What there is to say about one file. The source comes along only to be quoted."""

    name: str
    diagnostics: tuple[Diagnostic, ...]
    source: Source | None = None
    truncated: bool = False
    fixed: int = 0
    diff: bytes = b""
    remarks: tuple[str, ...] = ()
    mendable: Mendable = Mendable()


def check_file(name: str, settings: Settings, read: Callable[[str], Decoded] = read) -> Outcome:
    """Check a file, or whatever `read` gives for the name. All that is wrong is in the outcome."""
    try:
        decoded = read(name)
    except (OSError, NotTextError) as error:
        return Outcome(name, (Diagnostic.unreadable(name, error),))
    try:
        file = _File(name, decoded, settings)
        return file.report() if settings.fixing == "no" else file.fix()
    except MemoryError:
        message = "there is not enough memory to check this file"
        return Outcome(name, (Diagnostic.about_file(name, "too-large", message),))


def _errors(found: Sequence[Diagnostic]) -> int:
    return sum(one.severity == "error" for one in found)


def _shown(kept: Sequence[Diagnostic], limit: int) -> list[Diagnostic]:
    """Those whose fixes are worked out: all but the repeats after the first few errors."""
    firsts = {id(group[0]) for group in grouped(kept)}
    return [one for at, one in enumerate(kept) if not limit or at < 2 * limit or id(one) in firsts]


class _File:
    def __init__(self, name: str, decoded: Decoded, settings: Settings) -> None:
        self.name, self.decoded, self.settings = name, decoded, settings
        self.source = decoded.source(name)
        self._budget = ExpansionBudget()

    def examine(self, text: str, *, syntax_only: bool = False) -> api.Examination:
        own = self.settings
        slips = own.max_errors if own.fixing == "no" else None
        source, folders = Source(text, self.name), own.include_dirs
        return api.examine(
            source, own.dialect, syntax_only, folders, own.preludes, slips, budget=self._budget
        )

    def diagnose(self, text: str) -> Sequence[Diagnostic]:
        """All of them, with their fixes. The guard needs names and types, even if none is shown."""
        seen = self.examine(text)
        return seen.with_fixes(without(self.settings.ignored, seen.result.diagnostics))

    def report(self) -> Outcome:
        settings = self.settings
        seen = self.examine(self.source.text, syntax_only=settings.syntax_only)
        found = without(settings.ignored, seen.result.diagnostics)
        kept, truncated = up_to(settings.max_errors, found, by_group=settings.is_human)
        shown = _shown(kept, settings.max_errors)
        fixed = dict(zip(map(id, shown), seen.with_fixes(shown), strict=True))
        kept = tuple(fixed.get(id(one), one) for one in kept)
        mendable = Mendable.among(kept, is_all=not truncated and len(shown) == len(kept))
        return Outcome(self.name, kept, self.source if kept else None, truncated, mendable=mendable)

    def fix(self) -> Outcome:
        """Fixes go on the text with its own line ends, so that nothing else in the file changes."""
        from cstar.checking import fixing

        decoded, before = self.decoded, self.diagnose(self.decoded.text)
        mended = fixing.mend(decoded.text, before, self.diagnose, unsafe=self.settings.unsafe_fixes)
        text, left = mended.text, mended.left
        remarks = []
        if mended.refused:
            reason = mended.refused.message
            remarks.append(f"some fixes are left out, as they would bring an error: {reason}")
        if Stage.TYPES in mended.stages:
            remarks += self.remarks_on_signs(text)
        if self.settings.fixing == "show" or text == decoded.text:
            diff = self.diff(text, remarks) if text != decoded.text else b""
            outcome = self.report()._replace(diff=diff, remarks=tuple(remarks))
            return outcome._replace(mendable=Mendable()) if mended.refused else outcome
        try:
            self.save(text)
        except OSError as error:
            message = f"cannot save the fixes: {error.strerror or error}"
            refusal, outcome = (
                Diagnostic.about_file(self.name, "unwritable-file", message),
                self.report(),
            )
            return outcome._replace(diagnostics=(refusal, *outcome.diagnostics))
        fixed = max(len(before) - len(left), _errors(before) - _errors(left), 1)
        self.source = decoded._replace(text=text).source(self.name)
        outcome = self.report()._replace(fixed=fixed, remarks=tuple(remarks))
        return outcome._replace(mendable=Mendable()) if mended.refused else outcome

    def remarks_on_signs(self, text: str) -> list[str]:
        lines = api.lines_where_a_sign_matters(Source(text), self.settings.dialect)
        if not lines:
            return []
        return [f"a negative input could now be taken for a huge number, on {on_lines(lines)}"]

    def diff(self, text: str, remarks: list[str]) -> bytes:
        from cstar.checking.unified_diff import unified

        decoded = self.decoded
        if decoded.encoding.startswith(("utf-16", "utf-32")):
            encoding = decoded.encoding[:6].upper()
            remarks.append(f"this diff is for reading only: `patch` cannot change {encoding} text")
            decoded = decoded._replace(encoding="utf-8", mark=b"")
        return unified(self.name, decoded.encode(decoded.text), decoded.encode(text))

    def save(self, text: str) -> None:
        from cstar.checking.saving import save

        if not Path(self.name).is_file():
            raise OSError("it is not a regular file")
        if Path(self.name).read_bytes() != self.decoded.encode(self.decoded.text):
            raise OSError("it changed while it was being checked")
        save(self.name, self.decoded.encode(text))
