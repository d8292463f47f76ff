"""From offsets in a text to the protocol's positions, and back."""

import re
from typing import NamedTuple

from lsprotocol import types

from cstar.source import Source

# For each encoding that a client may count in: Python's codec, and the bytes in one unit.
_CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}
_LINE = re.compile(r"[^\r\n]*")
_SURROGATE = re.compile(r"[\ud800-\udfff]")  # on its own, no codec can encode it


class PositionMap(NamedTuple):
    """The positions in a text, with columns in the units of the client's encoding.

    pygls has one too, but it also ends a line at a form feed or U+2028, unlike the protocol.
    """

    source: Source
    encoding: str

    def position(self, offset: int) -> types.Position:
        """The position of an offset."""
        line = self.source.position(offset)[0] - 1
        before = self.source.text[self._line_start(line) : offset]
        return types.Position(line, self._length_in_units(before))

    def range(self, start: int, end: int) -> types.Range:
        """The range between two offsets."""
        return types.Range(self.position(start), self.position(end))

    def offset(self, position: types.Position) -> int:
        """The offset of a position. One past the end of its line, or of the text, is that end."""
        if position.line >= len(self.source.line_starts):
            return len(self.source.text)
        start = self._line_start(position.line)
        match = _LINE.match(self.source.text, start)
        line = _SURROGATE.sub("\ufffd", match[0] if match else "")
        codec, unit_size = _CODECS[self.encoding]
        before = line.encode(codec)[: position.character * unit_size]
        return start + len(before.decode(codec, "ignore"))

    def _line_start(self, line: int) -> int:
        # For a client, a byte-order mark is part of the first line.
        return self.source.line_starts[line] if line > 0 else 0

    def _length_in_units(self, text: str) -> int:
        if text.isascii():
            return len(text)
        codec, unit_size = _CODECS[self.encoding]
        return len(text.encode(codec, "surrogatepass")) // unit_size
