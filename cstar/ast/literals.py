"""Between a literal as written and its value."""

import re
from collections.abc import Callable
from contextlib import suppress
from typing import Any

MAX_INTEGER = 2**64 - 1

# As in gcc and clang, blanks may stand between the backslash and the end of the line.
SPLICE = re.compile(r"\\[ \t\f\v]*+(?:\r\n?|\n)")
ESCAPE = re.compile(
    r"\\(?:[0-7]{1,3}|x[0-9A-Fa-f]+|u[0-9A-Fa-f]{4}|U[0-9A-Fa-f]{8}|.|\Z)", re.DOTALL
)
# No file decodes to one of these, but a Python string or a JSON dump may hold it.
_LONE_SURROGATE = re.compile(r"[\ud800-\udc7f\udd00-\udfff]")
_NAMED = dict(zip("abfnrtv\\'\"?%", "\a\b\f\n\r\t\v\\'\"?%", strict=True))
_SPELLED = {value: "\\" + name for name, value in _NAMED.items() if name not in "?%"}


def integer_value(text: str) -> int:
    """The value of a decimal, `0x` hexadecimal or `0` octal integer."""
    if text[0] != "0":
        return int(text)
    return int(text, 16 if text[1:2] in ("x", "X") else 8)


def escape_value(escape: str) -> str:
    """The character that an escape stands for. Raises ValueError if there is none."""
    mark, digits = escape[1:2], escape[2:]
    if mark in _NAMED:
        return _NAMED[mark]
    if mark in ("u", "U"):
        code = int(digits, 16)
        is_valid = _is_universal_character(code)
    else:
        code = int(digits, 16) if mark == "x" else int(escape[1:], 8)
        is_valid = code <= 0xFF
    if not is_valid:
        raise ValueError(escape)
    return chr(code)


def _is_universal_character(code: int) -> bool:
    """C keeps `\\u` and `\\U` for the characters that are outside its basic set."""
    if code < 0xA0:
        return chr(code) in "$@`"
    is_surrogate = 0xD800 <= code < 0xE000
    return code <= 0x10FFFF and not is_surrogate


def string_value(text: str) -> str:
    """The characters of a quoted string."""
    body = text[1:-1]
    if "\\" not in body:
        return body
    return ESCAPE.sub(lambda match: escape_value(match[0]), SPLICE.sub("", body))


def string_bytes(text: str) -> bytes:
    """The bytes of a quoted string: UTF-8, where an octal or `\\x` escape gives one byte."""

    def unescape(match: re.Match[str]) -> str:
        value = escape_value(match[0])
        is_byte = value > "\x7f" and match[0][1] not in "uU"
        return chr(0xDC00 + ord(value)) if is_byte else value  # as `surrogateescape` holds one

    def as_three_bytes(match: re.Match[str]) -> str:
        return match[0].encode("utf-8", "surrogatepass").decode("utf-8", "surrogateescape")

    body = _LONE_SURROGATE.sub(as_three_bytes, SPLICE.sub("", text[1:-1]))
    return ESCAPE.sub(unescape, body).encode("utf-8", "surrogateescape")


def char_value(text: str) -> int:
    """The code of a quoted character. In selfie, a lone backslash stands for itself."""
    return ord(text[1] if len(text) == 3 else string_value(text))


def spell_string(value: str) -> str:
    """A string literal with this value."""
    body = "".join(_spell(character, plain_quote="'") for character in value)
    return f'"{body}"'


def spell_char(value: int) -> str:
    """A character literal with this code."""
    if value > 0x7F:
        return f"'\\{value:o}'"
    body = _spell(chr(value), plain_quote='"')
    return f"'{body}'"


def _spell(character: str, plain_quote: str) -> str:
    """A character as a literal holds it. The other literal's quote needs no escape."""
    if character in _SPELLED and character != plain_quote:
        return _SPELLED[character]
    is_control = character < " " or character == "\x7f"
    return f"\\{ord(character):03o}" if is_control else character


# For each kind of literal: the shape of its text, how to read one, and how to write one.
_KINDS: dict[str, tuple[str, Callable[[str], Any], Callable[[Any], str]]] = {
    "Integer": (r"[0-9][0-9A-Fa-fxX]*", integer_value, str),
    "Char": (r"'(.|\\[^\n]+)'", char_value, spell_char),
    "String": (r'"([^"\\\r\n]|\\\r\n|\\[\s\S])*"', string_value, spell_string),
}


def spelling(kind: str, value: int | str, text: str) -> str:
    """A literal as it was written, unless a later stage has changed its value."""
    shape, value_of, spell = _KINDS[kind]
    with suppress(ValueError, TypeError):
        if re.fullmatch(shape, SPLICE.sub("", text)) and value_of(text) == value:
            return text
    return spell(value)
