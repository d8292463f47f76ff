"""An open text, and its places in the units that the client counts."""

import re
from typing import NamedTuple

from lsprotocol import types

from cstar.source import Source

_CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}
_LINE = re.compile(r"[^\r\n]*")


class Ruler(NamedTuple):
    """pygls also ends a line at a form feed or U+2028, which the protocol does not."""

    source: Source
    encoding: str

    def _units(self, text: str) -> int:
        codec, size = _CODECS[self.encoding]
        return len(text) if text.isascii() else len(text.encode(codec, "surrogatepass")) // size

    def _start(self, line: int) -> int:
        return self.source.line_starts[line] if line else 0  # a byte-order mark is in its line

    def position(self, offset: int) -> types.Position:
        """That of an offset."""
        line = self.source.position(offset)[0] - 1
        return types.Position(line, self._units(self.source.text[self._start(line) : offset]))

    def range(self, start: int, end: int) -> types.Range:
        """That between two offsets."""
        return types.Range(self.position(start), self.position(end))

    def offset(self, position: types.Position) -> int:
        """A position past the end of its line, or of the text, stands for that end."""
        if position.line >= len(self.source.line_starts):
            return len(self.source.text)
        start, (codec, size) = self._start(position.line), _CODECS[self.encoding]
        found = _LINE.match(self.source.text, start)
        line = re.sub("[\ud800-\udfff]", "\ufffd", found[0] if found else "")
        return start + len(line.encode(codec)[: position.character * size].decode(codec, "ignore"))
