"""All that `cstar check` does to one file: read it, fix it if asked, and diagnose it."""

from collections.abc import Callable
from pathlib import Path
from typing import Literal, NamedTuple

from cstar import api
from cstar.diagnostics.record import Diagnostic
from cstar.limits import MAX_ERRORS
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


class Outcome(NamedTuple):
    """What there is to say about one file. The source comes along only to be quoted."""

    name: str
    diagnostics: tuple[Diagnostic, ...]
    source: Source | None = None
    truncated: bool = False
    fixed: int = 0
    diff: str = ""


def check_file(name: str, settings: Settings, read: Callable[[str], Decoded] = read) -> Outcome:
    """Check a file, or whatever `read` gives for the name. All that is wrong is in the outcome."""
    try:
        decoded = read(name)
    except (OSError, NotTextError) as error:
        return Outcome(name, (Diagnostic.unreadable(name, error),))
    try:
        return _check(name, decoded, settings)
    except MemoryError:
        message = "there is not enough memory to check this file"
        return Outcome(name, (Diagnostic.about_file(name, "too-large", message),))


def _check(name: str, decoded: Decoded, settings: Settings) -> Outcome:
    if settings.fixing == "no":
        return _diagnose(decoded.source(name), settings)
    from cstar.checking import fixing

    # Fixes go on the text with its own line ends, so that nothing else in the file changes.
    thorough = settings._replace(max_errors=0, syntax_only=True)
    text, fixed = fixing.mend(
        decoded.text, lambda t: _diagnose(Source(t, name), thorough).diagnostics
    )
    # Where an error is left, recovery may have misread the text around the fixes too.
    left = _diagnose(Source(text, name), thorough).diagnostics if fixed else ()
    if any(found.severity == "error" for found in left):
        text, fixed = decoded.text, 0
    if settings.fixing == "show" or not fixed:
        diff = fixing.diff(name, decoded.text, text)
        return _diagnose(decoded.source(name), settings)._replace(diff=diff)
    try:
        _save(name, decoded, text)
    except OSError as error:
        message = f"cannot save the fixes: {error.strerror or error}"
        outcome = _diagnose(decoded.source(name), settings)
        refusal = Diagnostic.about_file(name, "unwritable-file", message)
        return outcome._replace(diagnostics=(refusal, *outcome.diagnostics))
    return _diagnose(decoded._replace(text=text).source(name), settings)._replace(fixed=fixed)


def _save(path: str, decoded: Decoded, text: str) -> None:
    from cstar.checking.saving import save

    if not Path(path).is_file():
        raise OSError("it is not a regular file")
    if Path(path).read_bytes() != decoded.encode(decoded.text):
        raise OSError("it changed while it was being checked")
    save(path, decoded.encode(text))


def _diagnose(source: Source, settings: Settings) -> Outcome:
    result = api.check(
        source.text,
        dialect=settings.dialect,
        filename=source.name,
        syntax_only=settings.syntax_only,
        include_dirs=settings.include_dirs,
        prelude=settings.preludes,
        max_errors=settings.max_errors,
    )
    kept = tuple(
        found
        for found in result.diagnostics
        if found.severity == "error" or found.code not in settings.ignored
    )
    return Outcome(source.name, kept, source if kept else None, result.truncated)
