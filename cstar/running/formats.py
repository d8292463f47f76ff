"""The formats of `printf` and `scanf`, as the GNU C library reads them."""

import re
import sys
from collections.abc import Iterator
from io import BufferedIOBase

from cstar.diagnostics.display import quote
from cstar.language import tr
from cstar.limits import MAX_FIELD_WIDTH
from cstar.running.faults import Fault
from cstar.running.memory import MASK, WORD, Memory, signed

EOF = MASK  # C's -1

_LENGTH = rb"(?P<length>hh|ll|[hlzjt]|)"
_PRINTF_CONVERSION = re.compile(
    rb"%(?P<flags>[-+ #0]*)(?P<width>\*|\d*)(?:\.(?P<precision>\*|\d*))?"
    + _LENGTH
    + rb"(?P<letter>.?)",
    re.DOTALL,
)
_SCANF_DIRECTIVE = re.compile(
    rb"%(?P<skip>\*?)(?P<width>\d*)" + _LENGTH + rb"(?P<letter>\[\^?]?[^]]*]|.?)|.", re.DOTALL
)
_BITS = {b"hh": 8, b"h": 16, b"": 32}  # any other length has 64
_BASES = {b"d": 10, b"u": 10, b"o": 8, b"x": 16, b"X": 16, b"i": 0}  # 0: the prefix says which
_DIGITS = {8: b"01234567", 10: b"0123456789", 16: b"0123456789abcdefABCDEF"}
_SPACES = b" \t\n\v\f\r"
_NO_LIMIT = sys.maxsize
_ALL_BYTES = bytes(range(256))

Conversion = re.Match[bytes]


def _quoted(conversion: Conversion) -> str:
    return quote(conversion[0].decode("latin-1"))


def _unknown(conversion: Conversion) -> Fault:
    message = tr("{format} is not a conversion that `cstar run` has", format=_quoted(conversion))
    return Fault("bad-format", message)


def _too_large(conversion: Conversion, part: str) -> Fault:
    quoted, most = _quoted(conversion), MAX_FIELD_WIDTH
    if part == "width":
        message = tr("{format} has a width of more than {most:,}", format=quoted, most=most)
    else:
        message = tr("{format} has a precision of more than {most:,}", format=quoted, most=most)
    return Fault("bad-format", message)


def _next_argument(conversion: Conversion, arguments: Iterator[int]) -> int:
    argument = next(arguments, None)
    if argument is None:
        message = tr("{format} has no argument left for it", format=_quoted(conversion))
        raise Fault("bad-format", message)
    return argument


def _amount(conversion: Conversion, part: str, arguments: Iterator[int]) -> int:
    """A width or a precision: its digits, or for `*` the next argument."""
    digits = conversion[part]
    if digits == b"*":
        amount = signed(_next_argument(conversion, arguments), 32)
    else:
        amount = int(digits.lstrip(b"0")[:20] or b"0")  # 20 digits are already too many
    if abs(amount) > MAX_FIELD_WIDTH:
        raise _too_large(conversion, part)
    return amount


# printf


def formatted(form: bytes, arguments: Iterator[int], memory: Memory) -> bytes:
    """What `printf` writes."""
    return _PRINTF_CONVERSION.sub(lambda found: _field(found, arguments, memory), form)


def _field(conversion: Conversion, arguments: Iterator[int], memory: Memory) -> bytes:
    """What one conversion writes."""
    letter, flags = conversion["letter"], conversion["flags"]
    if letter == b"%":
        return b"%"
    is_wide_text = letter in (b"c", b"s") and conversion["length"]
    if letter not in (*_BASES, b"c", b"s", b"p") or is_wide_text:
        raise _unknown(conversion)
    width = _amount(conversion, "width", arguments)
    is_on_the_left = b"-" in flags or width < 0
    precision = None
    if conversion["precision"] is not None:
        amount = _amount(conversion, "precision", arguments)
        precision = amount if amount >= 0 else None
    value = _next_argument(conversion, arguments)

    if letter == b"c":
        text = bytes([value % 256])
    elif letter == b"s":
        text = memory.text(value, precision)
    elif letter == b"p":
        text = b"%#x" % value if value else b"(nil)"
    else:
        prefix, digits = _number(conversion, value, precision)
        if b"0" in flags and precision is None and not is_on_the_left:
            digits = digits.rjust(width - len(prefix), b"0")
        text = prefix + digits
    return text.ljust(abs(width)) if is_on_the_left else text.rjust(width)


def _number(conversion: Conversion, value: int, precision: int | None) -> tuple[bytes, bytes]:
    """A number's sign or `0x`, and its digits. The precision is their least count."""
    letter, flags = conversion["letter"], conversion["flags"]
    bits = _BITS.get(conversion["length"], 64)
    is_signed = letter in (b"d", b"i")
    number = signed(value, bits) if is_signed else value % 2**bits
    digits = (b"%" + letter) % abs(number) if number else b""
    digits = digits.rjust(1 if precision is None else precision, b"0")

    if number < 0:
        return b"-", digits
    if is_signed and b"+" in flags:
        return b"+", digits
    if is_signed and b" " in flags:
        return b" ", digits
    if b"#" in flags and letter in (b"x", b"X") and number:
        return b"0" + letter, digits
    if b"#" in flags and letter == b"o" and not digits.startswith(b"0"):
        return b"", b"0" + digits
    return b"", digits


# scanf


class Input:
    """Standard input, with one byte of lookahead."""

    def __init__(self, stream: BufferedIOBase) -> None:
        self._stream = stream
        self._ahead = b""
        self._has_ended = False  # for good, though a terminal would give more after a Ctrl-D

    def peek(self) -> bytes:
        """The next byte, which stays unread. It is empty at the end of the input."""
        self._ahead = self.read(1)
        return self._ahead

    def read(self, size: int) -> bytes:
        """Some of the next bytes: at least one, unless the input has ended."""
        if size == 0 or self._has_ended:
            return b""
        data = self._ahead or self._stream.read1(size)
        self._ahead = b""
        self._has_ended = not data
        return data

    def take(self, allowed: bytes, limit: int = _NO_LIMIT) -> bytes:
        """The next bytes, for as long as they are among those allowed."""
        taken = bytearray()
        while len(taken) < limit and self.peek() and self.peek() in allowed:
            taken += self.read(1)
        return bytes(taken)


def scan(form: bytes, arguments: Iterator[int], source: Input, memory: Memory) -> int:
    """Do what `scanf` does. The result is the number of values stored, or EOF."""
    stored = 0
    for directive in _SCANF_DIRECTIVE.finditer(form):
        letter = directive["letter"]
        if directive[0] in _SPACES:
            source.take(_SPACES)
            continue
        if letter is not None and not letter.startswith((b"c", b"[")):
            source.take(_SPACES)
        has_ended = not source.peek()
        if letter is None or letter == b"%":
            data = source.take(letter or directive[0], 1)
        else:
            data = _scan_field(directive, source)
            if data and not directive["skip"]:
                _store(data, _next_argument(directive, arguments), memory)
                stored += 1
        if not data:
            return EOF if has_ended and stored == 0 else stored
    return stored


def _store(data: bytes, pointer: int, memory: Memory) -> None:
    try:
        memory.write(pointer, data)
    except Fault as fault:
        if fault.code != "null-pointer":
            raise
        advice = tr("`scanf` needs a pointer to where the value goes, such as one from `malloc(8)`")
        raise Fault(fault.code, fault.message, advice) from None


def _scan_field(conversion: Conversion, source: Input) -> bytes:
    """The bytes that one conversion stores. There are none if the input does not suit it."""
    letter, width = conversion["letter"], _amount(conversion, "width", iter(()))
    if letter in _BASES:
        number = _scan_number(source, _BASES[letter], width or _NO_LIMIT)
        if number is None:
            return b""
        size = _BITS.get(conversion["length"], 64) // 8
        word = _saturated(number, is_signed=letter in (b"d", b"i"))
        return word.to_bytes(WORD, "little")[:size]
    if conversion["length"]:
        raise _unknown(conversion)
    if letter == b"c":
        return source.take(_ALL_BYTES, width or 1)
    if letter == b"s":
        allowed = _all_but(_SPACES)
    elif letter.startswith(b"[") and letter.endswith(b"]"):
        allowed = _byte_set(letter[1:-1])
    else:
        raise _unknown(conversion)
    text = source.take(allowed, width or _NO_LIMIT)
    return text + b"\0" if text else b""


def _scan_number(source: Input, base: int, width: int) -> int | None:
    """A number of at most `width` characters: a sign, a prefix for its base, and digits."""
    sign = source.take(b"+-", 1)
    width -= len(sign)
    zero = source.take(b"0", min(width, 1))
    width -= len(zero)
    if zero and base in (0, 16) and source.take(b"xX", min(width, 1)):
        base, width = 16, width - 1
    elif base == 0:
        base = 8 if zero else 10
    digits = zero + source.take(_DIGITS[base], width)
    if not digits:
        return None
    return int(sign + (digits.lstrip(b"0")[:30] or b"0"), base)  # 30 digits overflow in any base


def _saturated(number: int, *, is_signed: bool) -> int:
    """A number as a word. One that is too large becomes the largest that there is."""
    if is_signed:
        return max(-(2**63), min(number, 2**63 - 1)) & MASK
    return MASK if abs(number) > MASK else number & MASK


def _byte_set(members: bytes) -> bytes:
    """The bytes that `%[members]` takes, as in `%[a-z]` or `%[^,]`."""

    def spell_out(span: re.Match[bytes]) -> bytes:
        return _ALL_BYTES[ord(span[1]) : ord(span[2]) + 1] or span[0]

    listed = re.sub(rb"(?s)(.)-(.)", spell_out, members.removeprefix(b"^"))
    return _all_but(listed) if members.startswith(b"^") else listed


def _all_but(excluded: bytes) -> bytes:
    return bytes(byte for byte in _ALL_BYTES if byte not in excluded)
