"""A project's settings, from the nearest cstar.toml above a file. The Python API never reads it."""

import os
from pathlib import Path
from typing import Any, NamedTuple

from cstar.diagnostics.display import all_of, quote
from cstar.diagnostics.record import CStarError, Diagnostic, load_source
from cstar.language import LANGUAGES, tr

SETTINGS_FILE = "cstar.toml"
_KEYS = ("dialect", "include-dirs", "preludes", "ignore", "language")


class Project(NamedTuple):
    """The settings in a cstar.toml. Its paths have been joined to the folder that holds it."""

    dialect: str = "tp"
    include_dirs: tuple[str, ...] = ()
    preludes: tuple[str, ...] = ()
    ignored: frozenset[str] = frozenset()


def project_of(file: str) -> Project:
    """The settings for a file, or else the defaults. Raises CStarError if they are faulty."""
    path = find_settings(file)
    return read_settings(path) if path else Project()


def find_settings(file: str) -> Path | None:
    """The nearest cstar.toml above a file."""
    for folder in Path(os.path.normpath(Path(file).absolute())).parents:
        path = folder / SETTINGS_FILE
        if os.path.isfile(path):  # noqa: PTH113 (Path.is_file can raise)
            return path
    return None


def language_of(folder: Path) -> str | None:
    """The language that a folder's settings choose. Raises CStarError if it is an unknown one.

    Any other fault of the file is left to the commands that need its other settings.
    """
    try:
        path = find_settings(str(folder / SETTINGS_FILE))
        chosen: str | None = _read_table(path).get("language") if path else None
    except (OSError, CStarError):
        return None
    if path and chosen is not None:
        _check_setting(path, "language", chosen)
    return chosen


def read_settings(path: Path) -> Project:
    """The settings in a cstar.toml. Raises CStarError if they are faulty."""
    table = _read_table(path)
    for key, value in table.items():
        _check_setting(path, key, value)
    return Project(
        dialect=table.get("dialect", "tp"),
        include_dirs=tuple(str(path.parent / name) for name in table.get("include-dirs", ())),
        preludes=tuple(str(path.parent / name) for name in table.get("preludes", ())),
        ignored=frozenset(table.get("ignore", ())),
    )


def _read_table(path: Path) -> dict[str, Any]:
    import tomllib

    try:
        return tomllib.loads(load_source(path).code.lstrip(" "))
    except OSError as error:
        raise CStarError([Diagnostic.unreadable(str(path), error)]) from None
    except CStarError:  # a ValueError too, which the next clause must not catch
        raise
    except (ValueError, RecursionError) as error:
        raise _refusal(path, tr("this is not TOML: {reason}", reason=error)) from None


def _check_setting(path: Path, key: str, value: Any) -> None:
    if problem := _problem_with(key, value):
        raise _refusal(path, problem)


def _refusal(path: Path, message: str) -> CStarError:
    return CStarError([Diagnostic.about_file(str(path), "invalid-settings", message)])


def _problem_with(key: str, value: Any) -> str | None:
    """What is wrong with one setting, if anything."""
    if key not in _KEYS:
        keys = all_of([quote(known) for known in _KEYS])
        return tr("there is no key {key}: the keys are {keys}", key=quote(key), keys=keys)
    if key == "dialect":
        return None if value in ("tp", "selfie") else tr('`dialect` is "tp" or "selfie"')
    if key == "language":
        return None if value in LANGUAGES else tr('`language` is "en" or "fr"')
    if not isinstance(value, list) or not all(isinstance(v, str) and "\0" not in v for v in value):
        return tr('`{key}` is a list of strings, as in `{key} = ["..."]`', key=key)
    if key == "ignore":
        from cstar.diagnostics.catalog import entries

        known = entries()
        for code in value:
            if code not in known or "warning" not in known[code].severity:
                return tr("in `ignore`, {code} is not the code of a warning", code=quote(code))
    return None
