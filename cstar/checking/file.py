"""All that `cstar check` does to one file: read it, fix it if asked, and diagnose it."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Literal, NamedTuple

from cstar import api
from cstar.diagnostics.record import Diagnostic
from cstar.diagnostics.selection import up_to, without
from cstar.limits import MAX_ERRORS
from cstar.source import Decoded, NotTextError, Source, read

if TYPE_CHECKING:
    from cstar.checking.fixing import Mended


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
    # In the human format, a repeated departure counts once toward `max_errors`, and what the fixes
    # would mend is worked out.
    is_human: bool = False


class Outcome(NamedTuple):
    """What there is to say about one file. The source comes along only to be quoted."""

    name: str
    diagnostics: tuple[Diagnostic, ...]
    source: Source | None = None
    truncated: bool = False
    fixed: int = 0
    diff: bytes = b""
    remarks: tuple[str, ...] = ()
    mendable: tuple[int, int] = (0, 0)  # errors, by `--fix` and with `--unsafe-fixes` too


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


class _File:
    def __init__(self, name: str, decoded: Decoded, settings: Settings) -> None:
        self.name, self.decoded, self.settings = name, decoded, settings
        self.source = decoded.source(name)
        self._known: dict[tuple[str, bool], Sequence[Diagnostic]] = {}

    def diagnose(self, text: str, *, syntax_only: bool = False) -> Sequence[Diagnostic]:
        """The guard of the fixes needs names and types, even if they are not to be shown."""
        if (text, syntax_only) not in self._known:
            own = self.settings
            source, slips = Source(text, self.name), own.max_errors if own.fixing == "no" else None
            result = api.examine(
                source, own.dialect, syntax_only, own.include_dirs, own.preludes, slips
            ).result
            self._known[text, syntax_only] = without(own.ignored, result.diagnostics)
        return self._known[text, syntax_only]

    def mend(self, text: str, *, unsafe: bool) -> "Mended":
        from cstar.checking import fixing

        return fixing.mend(text, self.diagnose(text), self.diagnose, unsafe=unsafe)

    def report(self) -> Outcome:
        settings = self.settings
        found = self.diagnose(self.source.text, syntax_only=settings.syntax_only)
        kept, truncated = up_to(settings.max_errors, found, by_group=settings.is_human)
        outcome = Outcome(self.name, kept, self.source if kept else None, truncated)
        return outcome._replace(mendable=self.mendable(found)) if settings.is_human else outcome

    def mendable(self, found: Sequence[Diagnostic]) -> tuple[int, int]:
        """The fixes are tried, since one may open the way to others or be stopped by the guard."""
        fixes = [fix for one in found if one.severity == "error" for fix in one.fixes]
        if not any(fix.certain or fix.unsafe for fix in fixes):
            return 0, 0
        text = self.source.text
        before = _errors(self.diagnose(text))
        safely = self.mend(text, unsafe=False)
        seen = (fix for known in self._known.values() for one in known for fix in one.fixes)
        wholly = self.mend(text, unsafe=True) if any(f.unsafe for f in seen) else safely
        certain, unsafe = (max(before - _errors(mended.left), 0) for mended in (safely, wholly))
        return certain, max(unsafe, certain)

    def fix(self) -> Outcome:
        """Fixes go on the text with its own line ends, so that nothing else in the file changes."""
        decoded = self.decoded
        text, left, refused = self.mend(decoded.text, unsafe=self.settings.unsafe_fixes)
        remarks = (
            [f"some fixes are left out, as they would bring an error: {refused.message}"]
            if refused
            else []
        )
        if self.settings.fixing == "show" or text == decoded.text:
            diff = self.diff(text, remarks) if text != decoded.text else b""
            return self.report()._replace(diff=diff, remarks=tuple(remarks))
        try:
            self.save(text)
        except OSError as error:
            message = f"cannot save the fixes: {error.strerror or error}"
            refusal, outcome = (
                Diagnostic.about_file(self.name, "unwritable-file", message),
                self.report(),
            )
            return outcome._replace(diagnostics=(refusal, *outcome.diagnostics))
        before = self.diagnose(decoded.text)
        fixed = max(len(before) - len(left), _errors(before) - _errors(left), 1)
        self.source = decoded._replace(text=text).source(self.name)
        return self.report()._replace(fixed=fixed, remarks=tuple(remarks))

    def diff(self, text: str, remarks: list[str]) -> bytes:
        from cstar.checking.patches import unified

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
