"""The files that a command reads and writes. A faulty one ends the command."""

import errno
import sys
from collections.abc import Sequence
from pathlib import Path

from cstar.cli import console
from cstar.diagnostics.display import reason_for
from cstar.diagnostics.record import CStarError, Diagnostic
from cstar.language import tr
from cstar.project import Project, project_of
from cstar.source import Decoded, NotTextError, Source, read, read_stream

STDIN = "-"
STDIN_NAME = "<stdin>"


def read_stdin() -> Decoded:
    """All of standard input. Raises OSError or NotTextError."""
    if sys.stdin is None:
        raise OSError(errno.EBADF, tr("standard input is closed"))
    return read_stream(sys.stdin.buffer)


def read_source(path: str) -> Source:
    """A file, or standard input for `-`. Ends the command if it cannot be read."""
    name = STDIN_NAME if path == STDIN else path
    try:
        decoded = read_stdin() if path == STDIN else read(path)
    except (OSError, NotTextError) as error:
        status = console.show_diagnostics([Diagnostic.unreadable(name, error)], source=None)
        raise SystemExit(status) from None
    return decoded.source(name)


def write_output(
    data: str | bytes, output: str | None, made_from: str | None = None, form: str = "data"
) -> None:
    """Write a result to the file that `-o` names, or else to standard output."""
    if output is None or output == STDIN:
        if isinstance(data, str):
            console.print_result(data, form)
        else:
            console.print_bytes(data)
        return
    from cstar.checking.saving import save

    if isinstance(data, str):
        data = data.encode("utf-8", "backslashreplace")
    try:
        if made_from and _is_same_file(Path(output), Path(made_from)):
            console.fail(
                tr("{file} is the input file: choose another name for the output", file=output)
            )
        save(output, data)
    except OSError as error:
        console.fail(tr("cannot write {file}: {reason}", file=output, reason=reason_for(error)))


def _is_same_file(one: Path, other: Path) -> bool:
    return one.is_file() and other.is_file() and one.samefile(other)


def project_for(
    file: str,
    dialect: str | None,
    include_dirs: Sequence[str] | None = None,
    preludes: Sequence[str] | None = None,
) -> Project:
    """A file's settings: the options that were given, and its cstar.toml for the others."""
    with console.exit_on_error():
        found = project_of(file)
    return Project(
        str(dialect or found.dialect),
        tuple(include_dirs or found.include_dirs),
        tuple(preludes or found.preludes),
        found.ignored,
    )


def check_preludes(paths: Sequence[str], dialect: str) -> None:
    """End the command if a prelude is faulty, since the check of every file would suffer."""
    from cstar.including import read_prelude

    for path in paths:
        try:
            if Path(path).exists() and not Path(path).is_file():
                console.fail(tr("the prelude {file} is not a regular file", file=path))
            read_prelude(path, dialect)
        except OSError as error:
            reason = reason_for(error)
            console.fail(tr("cannot read the prelude {file}: {reason}", file=path, reason=reason))
        except CStarError as error:
            console.fail(tr("the prelude is not valid: {error}", error=error.diagnostics[0]))
