"""A project's settings, from the nearest cstar.toml above a file. The Python API never reads it."""

import os
from pathlib import Path
from typing import Any, NamedTuple

from cstar.diagnostics.display import one_of, quote
from cstar.diagnostics.record import CStarError, Diagnostic, load_source

NAME = "cstar.toml"
_KEYS = ("dialect", "include-dirs", "preludes", "ignore")


class Project(NamedTuple):
    """The paths are ready to open."""

    dialect: str = "tp"
    include_dirs: tuple[str, ...] = ()
    preludes: tuple[str, ...] = ()
    ignored: frozenset[str] = frozenset()


def project_of(file: str) -> Project:
    """The defaults, if there is no such file. Raises CStarError if there is a faulty one."""
    for folder in Path(os.path.normpath(Path(file).absolute())).parents:
        if os.path.isfile(path := folder / NAME):  # noqa: PTH113 (it never raises)
            return _read(path)
    return Project()


def _read(path: Path) -> Project:
    import tomllib

    def refuse(message: str) -> CStarError:
        return CStarError([Diagnostic.about_file(str(path), "invalid-settings", message)])

    try:
        table = tomllib.loads(load_source(path).code.lstrip(" "))
    except OSError as error:
        raise CStarError([Diagnostic.unreadable(str(path), error)]) from None
    except CStarError:
        raise
    except (ValueError, RecursionError) as error:
        raise refuse(f"this is not TOML: {error}") from None
    for key, value in table.items():
        if fault := _fault(key, value):
            raise refuse(fault)
    folders, preludes = (tuple(str(path.parent / p) for p in table.get(k, ())) for k in _KEYS[1:3])
    return Project(
        table.get("dialect", "tp"), folders, preludes, frozenset(table.get("ignore", ()))
    )


def _fault(key: str, value: Any) -> str | None:
    if key not in _KEYS:
        return f"there is no key {quote(key)}: the keys are {one_of([*map(quote, _KEYS)], 'and')}"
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
