"""A project's settings, from the nearest cstar.toml above a file. The Python API never reads it."""

import os
from pathlib import Path
from typing import Any, NamedTuple

from cstar.diagnostics.display import one_of, quote
from cstar.diagnostics.record import CStarError, Diagnostic, load_source

SETTINGS_FILE = "cstar.toml"
_KEYS = ("dialect", "include-dirs", "preludes", "ignore")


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


def read_settings(path: Path) -> Project:
    """The settings in a cstar.toml. Raises CStarError if they are faulty."""
    import tomllib

    def refuse(message: str) -> CStarError:
        return CStarError([Diagnostic.about_file(str(path), "invalid-settings", message)])

    try:
        table = tomllib.loads(load_source(path).code.lstrip(" "))
    except OSError as error:
        raise CStarError([Diagnostic.unreadable(str(path), error)]) from None
    except CStarError:  # a ValueError too, which the next clause must not catch
        raise
    except (ValueError, RecursionError) as error:
        raise refuse(f"this is not TOML: {error}") from None
    for key, value in table.items():
        if problem := _problem_with(key, value):
            raise refuse(problem)
    return Project(
        dialect=table.get("dialect", "tp"),
        include_dirs=tuple(str(path.parent / name) for name in table.get("include-dirs", ())),
        preludes=tuple(str(path.parent / name) for name in table.get("preludes", ())),
        ignored=frozenset(table.get("ignore", ())),
    )


def _problem_with(key: str, value: Any) -> str | None:
    """What is wrong with one setting, if anything."""
    if key not in _KEYS:
        keys = one_of([quote(known) for known in _KEYS], "and")
        return f"there is no key {quote(key)}: the keys are {keys}"
    if key == "dialect":
        return None if value in ("tp", "selfie") else '`dialect` is "tp" or "selfie"'
    if not isinstance(value, list) or not all(isinstance(v, str) and "\0" not in v for v in value):
        return f'`{key}` is a list of strings, as in `{key} = ["..."]`'
    if key == "ignore":
        from cstar.diagnostics.catalog import entries

        for code in value:
            if code not in entries() or "warning" not in entries()[code].severity:
                return f"in `ignore`, {quote(code)} is not the code of a warning"
    return None
