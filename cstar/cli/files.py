"""The files that a command reads and writes. A faulty one ends the command."""

import errno
import sys
from collections.abc import Sequence
from pathlib import Path

from cstar.cli import console
from cstar.diagnostics.record import CStarError, Diagnostic
from cstar.project import Project, project_of
from cstar.source import Decoded, NotTextError, Source, read, read_stream

STDIN = "-"
STDIN_NAME = "<stdin>"


def read_stdin() -> Decoded:
    """All of standard input. Raises OSError or NotTextError."""
    if sys.stdin is None:
        raise OSError(errno.EBADF, "standard input is closed")
    return read_stream(sys.stdin.buffer)


def load(path: str) -> Source:
    """A file, or standard input for `-`. Ends the command if it cannot be read."""
    name = STDIN_NAME if path == STDIN else path
    with console.reporting():
        try:
            return (read_stdin() if path == STDIN else read(path)).source(name)
        except (OSError, NotTextError) as error:
            raise CStarError([Diagnostic.unreadable(name, error)]) from None


def deliver(
    data: str | bytes, output: str | None, made_from: str | None = None, form: str = "data"
) -> None:
    """Write a result to the file that `-o` names, or else to standard output."""
    if output is None or output == STDIN:
        console.out(data, form) if isinstance(data, str) else console.out_bytes(data)
        return
    data = data.encode("utf-8", "backslashreplace") if isinstance(data, str) else data
    from cstar.checking.saving import save

    try:
        paths = [Path(output), Path(made_from or "")]
        if all(path.is_file() for path in paths) and paths[0].samefile(paths[1]):
            console.fail(f"{output} is the input file: choose another name for the output")
        save(output, data)
    except OSError as error:
        console.fail(f"cannot write {output}: {error.strerror}")


def settings_for(
    file: str,
    dialect: str | None,
    include_dirs: Sequence[str] | None = None,
    preludes: Sequence[str] | None = None,
) -> Project:
    """Those of cstar.toml, under the options that were given. Ends the command if it is faulty."""
    with console.reporting():
        found = project_of(file)
    return Project(
        str(dialect or found.dialect),
        tuple(include_dirs or found.include_dirs),
        tuple(preludes or found.preludes),
        found.ignored,
    )


def usable_preludes(paths: Sequence[str], dialect: str) -> Sequence[str]:
    """The preludes. Ends the command on one that is faulty, since every file would suffer."""
    from cstar.including import prelude

    for path in paths:
        try:
            if Path(path).exists() and not Path(path).is_file():
                console.fail(f"the prelude {path} is not a regular file")
            prelude(path, dialect)
        except OSError as error:
            console.fail(f"cannot read the prelude {path}: {error.strerror}")
        except CStarError as error:
            console.fail(f"the prelude is not valid: {error.diagnostics[0]}")
    return paths
