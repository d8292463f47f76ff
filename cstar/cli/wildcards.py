"""`*` and `?` in the names of files. A shell of Linux expands them; those of Windows do not.

Only an argument that names a file to read is expanded, and only once.
"""

import os
import sys
from collections.abc import Sequence
from pathlib import Path

from cstar.cli import console
from cstar.language import tr

_SHELL_EXPANDS = sys.platform != "win32"


def expand(name: str) -> list[str]:
    """The files that a name stands for. Ends the command if it is a pattern that matches none."""
    drive, path = os.path.splitdrive(name)  # the drive `\\?\C:` is no pattern
    is_pattern = "*" in path or "?" in path
    if _SHELL_EXPANDS or not is_pattern or os.path.lexists(name):
        return [name]
    from glob import glob

    pattern = drive + path.replace("[", "[[]")  # a bracket stands for itself
    found = sorted(glob(pattern, recursive=True))  # noqa: PTH207 (Path.glob takes hidden files)
    # Excel keeps a hidden `~$` file beside each workbook that is open.
    found = [file for file in found if not Path(file).name.startswith("~$")]
    if not found:
        console.fail(tr("no file matches {pattern}", pattern=name))
    return found


def expand_all(names: Sequence[str] | None) -> list[str]:
    """The files that some names stand for, in the order of the names."""
    return [file for name in names or () for file in expand(name)]


def expand_one(name: str) -> str:
    """The one file that a name stands for. Ends the command if there are several."""
    first, *others = expand(name)
    if others:
        message = tr(
            "{pattern} matches several files, such as {first} and {second}: give one",
            pattern=name,
            first=first,
            second=others[0],
        )
        console.fail(message)
    return first


def expand_if_given(name: str | None) -> str | None:
    """The one file that an optional name stands for."""
    return None if name is None else expand_one(name)
