"""The driver of `cstar run`: it checks a file, runs it, and shows its fault.

The options are in run.py, so that a call with none need not load typer, which is slow.
"""

import codecs
import io
import sys
from collections.abc import Sequence
from typing import Any, NoReturn, TextIO, cast

from cstar.api import Result, check
from cstar.cli import console, files
from cstar.diagnostics.display import printable, reason_for
from cstar.diagnostics.record import CStarError, Diagnostic
from cstar.language import tr, tr_plural
from cstar.project import Project
from cstar.running.execution import execute, link
from cstar.running.library import Streams
from cstar.source import Source


def run_file(
    file: str,
    arguments: Sequence[str] = (),
    *,
    project: Project | None = None,
    counts_steps: bool = False,
    max_steps: int | None = None,
) -> NoReturn:
    """Run a file, and exit with its status. Without a project, its cstar.toml has the settings."""
    project = project or files.project_for(file, dialect=None)
    files.check_preludes(project.preludes, project.dialect)
    source = files.read_source(file)
    result = check(
        source.text,
        dialect=project.dialect,
        filename=source.name,
        include_dirs=project.include_dirs,
        prelude=project.preludes,
    )
    try:
        program = link(result)
    except CStarError as error:
        raise SystemExit(_show(error.diagnostics, source, result)) from None

    output, error_output = _Output(sys.stdout), _Output(sys.stderr)

    def write_error(data: bytes) -> None:
        output.flush()
        error_output.write(data)
        error_output.flush()

    streams = Streams(io.BufferedReader(_Input(output)), output.write, write_error)
    with console.writing(sys.stdout):
        done = execute(program, streams, arguments, counts_steps=counts_steps, max_steps=max_steps)
        output.finish(has_more=done.fault is not None or counts_steps)
    if done.fault is not None:
        _show([done.fault], source, result)
    if counts_steps:
        console.print_message(tr_plural("{n:,} step", "{n:,} steps", done.steps))
    raise SystemExit(done.status)


def _show(diagnostics: Sequence[Diagnostic], main: Source, result: Result) -> int:
    """Show diagnostics, which may point into the headers and the preludes; give their status."""
    others = list(result.analysis._sources.values()) if result.analysis else []
    return console.show_diagnostics(diagnostics, main, others)


class _Output:
    """A stream for the program's bytes. A terminal gets them as text, with controls escaped."""

    def __init__(self, stream: TextIO) -> None:
        self._stream = stream
        self._takes_text = stream.isatty() or not hasattr(stream, "buffer")
        self._decoder = codecs.getincrementaldecoder("utf-8")("backslashreplace")
        self._is_in_a_line = False

    def write(self, data: bytes) -> None:
        if self._takes_text:
            self._write_text(self._decoder.decode(data))
        else:
            self._stream.buffer.write(data)

    def _write_text(self, text: str) -> None:
        self._stream.write(printable(text, keep="\n\t"))
        if text:
            self._is_in_a_line = not text.endswith("\n")

    def flush(self) -> None:
        self._stream.flush()

    def finish(self, *, has_more: bool) -> None:
        """Write what is left. On a terminal, a message that follows gets a line of its own."""
        self._write_text(self._decoder.decode(b"", final=True))
        if has_more and self._is_in_a_line:
            self._stream.write("\n")


class _Input(io.RawIOBase):
    """Standard input. Before the program waits for it, its prompt is shown."""

    def __init__(self, output: _Output) -> None:
        self._output = output

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        self._output.flush()
        if sys.stdin is None:
            return 0
        try:
            data = _read_stdin(len(buffer))
        except OSError as error:
            console.fail(tr("cannot read the standard input: {reason}", reason=reason_for(error)))
        buffer[: len(data)] = data
        return len(data)


def _read_stdin(size: int) -> bytes:
    """What is ready on standard input. In a console of Windows, Enter gives CRLF: the CR goes."""
    stream = cast(io.BufferedReader, sys.stdin.buffer)
    data = stream.read1(size)
    if sys.platform == "win32" and sys.stdin.isatty():
        if data == b"\r":  # to give nothing would be to end the input
            data = stream.read1(size)
        return data.replace(b"\r", b"")
    return data
