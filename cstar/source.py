"""From bytes to text, and from offsets in a text to lines and columns."""

import codecs
import errno
import os
import re
import sys
from bisect import bisect_right
from contextlib import suppress
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import BinaryIO, NamedTuple

from cstar.language import tr
from cstar.limits import MAX_FILE_BYTES

StrPath = str | PathLike[str]

_BOM = "\ufeff"
_CTRL_Z = "\x1a"
_LF = re.compile("\n")
LINE_END = re.compile(r"\r\n?|\n")


class Source:
    """A text with a name. Lines and columns count characters, from 1."""

    def __init__(self, text: str, name: str = "<string>") -> None:
        self.text = text
        self.name = name

    @cached_property
    def code(self) -> str:
        """The text, at the same offsets, without a byte-order mark or a final Ctrl-Z."""
        code = " " + self.text[1:] if self.text.startswith(_BOM) else self.text
        if _CTRL_Z in code:
            code = code[: len(code.rstrip(_CTRL_Z + "\r\n"))]
        return code

    @cached_property
    def line_starts(self) -> list[int]:
        """The offset of each line's first character."""
        first = len(_BOM) if self.text.startswith(_BOM) else 0
        line_end = LINE_END if "\r" in self.text else _LF  # a search for LF alone is faster
        return [first, *map(re.Match.end, line_end.finditer(self.text))]

    def position(self, offset: int) -> tuple[int, int]:
        """The line and column of an offset."""
        line = bisect_right(self.line_starts, offset, lo=1)
        return line, max(offset - self.line_starts[line - 1], 0) + 1


class NotTextError(ValueError):
    """The bytes are not a text that we read. `code` is that of the diagnostic."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code


class Decoded(NamedTuple):
    """A file's text with its own line ends, and what it takes to write it back."""

    text: str
    encoding: str
    mark: bytes = b""  # the byte-order mark
    has_strays: bool = False  # bytes that are not UTF-8, which `text` holds as surrogates

    def source(self, name: str) -> Source:
        """The text with LF line ends, so that offsets do not depend on how it was saved."""
        text = self.text.replace("\r\n", "\n").replace("\r", "\n")
        if self.has_strays:
            text = _STRAY.sub(_as_windows_1252, text)
        return Source(text, name)

    def encode(self, text: str) -> bytes:
        """Another text, in this file's encoding."""
        return self.mark + text.encode(self.encoding, "surrogateescape")


# UTF-32's little-endian mark starts with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_CONTROL = re.compile(r"[\x01-\x08\x0e-\x19\x1c-\x1f]")
_STRAY = re.compile(r"[\udc80-\udcff]")
_SAMPLE = 4096  # how much of a file's start is looked at to guess what it is


def read(path: StrPath) -> Decoded:
    """Read and decode a file. Raises OSError or NotTextError."""
    refuse_reserved_name(path)
    with Path(path).open("rb") as stream:
        return read_stream(stream)


def refuse_reserved_name(path: StrPath) -> None:
    """Raise OSError for a name such as `con.c` or `nul.json`, if Windows takes it for a device."""
    if sys.platform == "win32" and Path(path).suffix:
        full_name = os.path.abspath(path)  # noqa: PTH100 (`Path` does not ask Windows)
        if re.fullmatch(r"\\\\\.\\\w+", full_name):
            raise OSError(errno.EINVAL, tr("Windows keeps this name for a device"), os.fspath(path))


def read_stream(stream: BinaryIO) -> Decoded:
    """Read and decode a stream. An endless one is refused once it passes the size limit."""
    data = bytearray()
    while chunk := stream.read(1 << 16):
        data += chunk
        if len(data) > MAX_FILE_BYTES:
            message = tr("the file is larger than {size} MB", size=MAX_FILE_BYTES >> 20)
            raise NotTextError("too-large", message)
    return decode(bytes(data))


def decode(data: bytes) -> Decoded:
    """Decode by the byte-order mark, else as UTF-16, UTF-8 or Windows-1252, as the bytes allow."""
    decoded = _decode_marked(data) or _decode_unmarked(data)
    if _looks_binary(decoded.text[:_SAMPLE]):
        raise NotTextError("binary-file", tr("this is a binary file, not source text"))
    if "\0" in decoded.text:
        line, _ = Source(decoded.text).position(decoded.text.index("\0"))
        message = tr("line {line} holds a NUL byte, as only a binary file does", line=line)
        raise NotTextError("binary-file", message)
    return decoded


def _looks_binary(sample: str) -> bool:
    """A text may hold a few control characters by accident, but not many, nor NULs as well."""
    controls, nuls = len(_CONTROL.findall(sample)), sample.count("\0")
    return controls + nuls > 4 + len(sample) // 32 or (controls > 0 and nuls > 0)


def _decode_marked(data: bytes) -> Decoded | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            try:
                return Decoded(data[len(mark) :].decode(encoding), encoding, mark)
            except UnicodeDecodeError as error:
                message = tr(
                    "the file is marked as {encoding}, but byte {byte} is not: "
                    "save it again as UTF-8",
                    encoding=encoding.upper(),
                    byte=len(mark) + error.start + 1,
                )
                raise NotTextError("binary-file", message) from None
    return None


def _decode_unmarked(data: bytes) -> Decoded:
    # In UTF-16, every ASCII character has a zero byte, always on the same side.
    even, odd = data[:_SAMPLE:2].count(0), data[1:_SAMPLE:2].count(0)
    if abs(even - odd) > min(len(data), _SAMPLE) // 20:
        with suppress(UnicodeDecodeError):
            encoding = "utf-16-le" if odd > even else "utf-16-be"
            return Decoded(data.decode(encoding), encoding)
    with suppress(UnicodeDecodeError):
        return Decoded(data.decode(), "utf-8")
    # A file that two editors have saved may hold both encodings: what is valid UTF-8 stays so.
    mixed = data.decode("utf-8", "surrogateescape")
    if len(mixed) == len(data):  # no character of several bytes, so none of it is UTF-8
        with suppress(UnicodeDecodeError):
            return Decoded(data.decode("cp1252"), "cp1252")
    return Decoded(mixed, "utf-8", has_strays=True)


def _as_windows_1252(stray: re.Match[str]) -> str:
    return stray[0].encode("utf-8", "surrogateescape").decode("cp1252", "replace")
