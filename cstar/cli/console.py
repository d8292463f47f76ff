"""The standard streams and the exit status."""

import codecs
import errno
import io
import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, NoReturn, TextIO

from cstar import language
from cstar.diagnostics import render
from cstar.diagnostics.display import escape, printable, reason_for
from cstar.diagnostics.record import FILE_CODES, CStarError, Diagnostic
from cstar.language import NO_BREAK_SPACE, tr
from cstar.source import Decoded, Source

if TYPE_CHECKING:
    from cstar.grammar.commands.answer import Answer

BAD_INPUT = 1
BAD_USE = 2
CLOSED_PIPE = 141  # what a shell reports for a program that SIGPIPE ends

_FOR_PEOPLE = ("text", "tree")
_ASCII = {"★": "*", "ε": "eps", "→": "->", "•": ".", "│": "|", "├": "|", "└": "`", "─": "-"}
_FRENCH_IN_ASCII = {
    **dict(zip("àâçéèêëîïôùûüÀÂÇÉÈÊËÎÏÔÙÛÜ", "aaceeeeiiouuuAACEEEEIIOUUU", strict=True)),
    **{"’": "'", "«": '"', "»": '"', "œ": "oe", "Œ": "OE", "…": "...", NO_BREAK_SPACE: " "},
}


def _to_ascii(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    missing = error.object[error.start : error.end]
    return "".join(map(_in_ascii, missing)), error.end


def _in_ascii(character: str) -> str:
    """What stands for a character that a stream cannot encode. French loses only its accents."""
    if character in _ASCII:
        return _ASCII[character]
    if language.current() == "fr" and character in _FRENCH_IN_ASCII:
        return _FRENCH_IN_ASCII[character]
    return escape(character)


def prepare_streams() -> None:
    """Make standard output and standard error able to take any text, whatever their encoding."""
    codecs.register_error("cstar", _to_ascii)
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, io.StringIO())
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="cstar")


def style() -> render.Style:
    """How messages are shown on standard error."""
    wanted = not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
    return render.Style(
        colour=wanted and _shows_colours(sys.stderr), encoding=sys.stderr.encoding or "utf-8"
    )


def _shows_colours(stream: TextIO) -> bool:
    if sys.platform == "win32" and stream.isatty():
        from cstar.cli.windows_console import enable_colours

        return enable_colours(stream)
    return stream.isatty()


@contextmanager
def writing(stream: TextIO) -> Iterator[None]:
    """Flush the stream after the block, and end the command if it cannot be written."""
    try:
        yield
        stream.flush()
    except OSError as error:
        # Python flushes once more as it exits, and must find nothing to complain of.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        if _is_closed_pipe(error):
            raise SystemExit(CLOSED_PIPE) from None
        fail(tr("cannot write the output: {reason}", reason=reason_for(error)))


def _is_closed_pipe(error: OSError) -> bool:
    if sys.platform == "win32" and error.errno == errno.EINVAL:
        return True  # its C library has no better code for a pipe that is being closed
    return isinstance(error, BrokenPipeError)


def print_result(text: str, form: str = "text") -> None:
    """Write to standard output. A form that programs read is exact UTF-8, except on a terminal."""
    if form not in _FOR_PEOPLE:
        print_bytes(text.encode("utf-8", "backslashreplace"))
        return
    with writing(sys.stdout):
        if sys.stdout.isatty():
            text = printable(text.replace("\r\n", "\n"), keep="\n\t")
        sys.stdout.write(text)


def print_answer(answer: "Answer", form: str) -> None:
    """Write the result of a grammar tool or of the lab to standard output."""
    print_result(answer.as_text(as_printed) if form == "text" else answer.render(form), form)


def as_printed(text: str) -> str:
    """A text as standard output will have it, such as `eps` for an `ε` that it cannot encode."""
    encoding = sys.stdout.encoding or "utf-8"
    return text.encode(encoding, sys.stdout.errors or "replace").decode(encoding)


def print_bytes(data: bytes) -> None:
    """Write data that has its own encoding and line ends. A terminal gets it as text."""
    if sys.stdout.isatty() or not hasattr(sys.stdout, "buffer"):
        decoded = Decoded(data.decode("utf-8", "surrogateescape"), "utf-8", has_strays=True)
        print_result(decoded.source(name="").text)
        return
    with writing(sys.stdout):
        sys.stdout.buffer.write(data)


def print_message(message: str, end: str = "\n") -> None:
    """Write a line to standard error. The caller must have escaped any user's text in it."""
    with writing(sys.stderr):
        sys.stderr.write(message + end)


def fail(message: str) -> NoReturn:
    """End the command, with a message on how it was misused."""
    label = tr("error:")
    print_message(f"cstar: {label} {printable(message)}")
    raise SystemExit(BAD_USE)


def exit_status(diagnostics: Iterable[Diagnostic]) -> int:
    """The exit status that these diagnostics call for."""
    codes = {diagnostic.code for diagnostic in diagnostics if diagnostic.severity == "error"}
    if codes & FILE_CODES:
        return BAD_USE
    return BAD_INPUT if codes else 0


def show_diagnostics(
    diagnostics: Sequence[Diagnostic], source: Source | None, others: Sequence[Source] = ()
) -> int:
    """Show diagnostics to a person, and give the exit status that they call for."""
    for diagnostic in diagnostics:
        print_message(render.human(diagnostic, source, style(), others=others))
    return exit_status(diagnostics)


@contextmanager
def exit_on_error(source: Source | None = None) -> Iterator[None]:
    """End the command on a CStarError, showing its diagnostics."""
    try:
        yield
    except CStarError as error:
        raise SystemExit(show_diagnostics(error.diagnostics, source)) from None
