"""C's types, as far as judging and rewriting need them. Sizes are those of 64-bit Linux."""

import re
from collections.abc import Iterable
from typing import Literal, NamedTuple

Kind = Literal["integer", "float", "void", "record", "pointer", "array", "function", "unknown"]


class CType(NamedTuple):
    """`target` is what a pointer leads to, an array holds or a function returns."""

    kind: Kind
    name: str = ""
    target: "CType | None" = None
    is_const: bool = False
    length: int | None = None

    @property
    def bits(self) -> int:
        """The width of an integer; 0 for any other type."""
        return _BITS[self.name.removeprefix("unsigned ")] if self.kind == "integer" else 0

    @property
    def is_signed(self) -> bool:
        """Whether this is an integer that can be negative."""
        return self.kind == "integer" and not self.name.startswith(("u", "_"))

    @property
    def is_word(self) -> bool:
        """Whether it computes as `uint64_t` does."""
        return self.bits == 64 and not self.is_signed

    @property
    def pointee(self) -> "CType | None":
        """What `*` gives, if it applies."""
        return self.target if self.kind in ("pointer", "array") else None

    @property
    def core(self) -> "CType":
        """What is left without the pointers and the arrays: `int`, for `int* t[3]`."""
        type_ = self
        while type_.pointee:
            type_ = type_.pointee
        return type_

    @property
    def depth(self) -> int:
        """How many pointers, arrays and functions it is made of."""
        type_, depth = self, 0
        while type_.target:
            type_, depth = type_.target, depth + 1
        return depth

    @property
    def range(self) -> tuple[int, int]:
        """The least and the greatest value of an integer."""
        low = -(2 ** (self.bits - 1)) if self.is_signed else 0
        return low, low + 2**self.bits - 1

    @property
    def spelling(self) -> str:
        """The type as a cast writes it, with `[]` for any array."""
        if self.pointee:
            return self.pointee.spelling + ("*" if self.kind == "pointer" else "[]")
        return "long double" if self.name == "double long" else self.name

    def wrap(self, value: int) -> int:
        """A value converted to this integer type."""
        low, _ = self.range
        return int(bool(value)) if self.bits == 1 else (value - low) % 2**self.bits + low

    def __str__(self) -> str:
        if self.pointee:
            return f"{self.pointee}*"
        return self.name or "..."


_BITS = {"_Bool": 1, "char": 8, "short": 16, "int": 32, "long": 64, "long long": 64, "uint64_t": 64}
# The types that take neither `signed` nor `unsigned`, by their sorted words.
_WITHOUT_SIGN: dict[str, Kind] = {
    "void": "void",
    **dict.fromkeys(("_Bool", "uint64_t"), "integer"),
    **dict.fromkeys(("float", "double", "double long"), "float"),
}

UNKNOWN, VOID = CType("unknown"), CType("void", "void")
INT, LONG, CHAR = (CType("integer", name) for name in ("int", "long", "char"))
UNSIGNED, WORD = CType("integer", "unsigned int"), CType("integer", "uint64_t")
DOUBLE = CType("float", "double")


def pointer_to(target: CType) -> CType:
    """`target*`"""
    return CType("pointer", target=target)


def of_words(words: Iterable[str]) -> CType | None:
    """The type that keywords such as `unsigned long` name. None if they do not go together."""
    words = sorted(words)
    signs = [word for word in words if word in ("signed", "unsigned")]
    rest = " ".join(word for word in words if word not in signs)
    if any(word.startswith("_") and word != "_Bool" for word in words):  # `_Complex`, or gcc's
        return UNKNOWN
    if rest in _WITHOUT_SIGN:
        return None if signs else CType(_WITHOUT_SIGN[rest], rest)
    name = rest.removeprefix("int ") or "int"
    if name not in _BITS or len(signs) > 1 or (rest.startswith("int ") and name[0] not in "ls"):
        return None
    name = f"unsigned {name}" if signs == ["unsigned"] else name
    return WORD if name == "unsigned long" else CType("integer", name)


def of_library(name: str) -> CType:
    """The type that a standard header gives this name."""
    if sized := re.fullmatch(r"(u?)int(8|16|32|64|ptr|max)_t", name):
        word = {"8": "char", "16": "short", "32": "int"}.get(sized[2], "long")
        return of_words([word, "unsigned" if sized[1] else "signed"]) or UNKNOWN
    usual = {"size_t": WORD, "ssize_t": LONG, "ptrdiff_t": LONG, "bool": CType("integer", "_Bool")}
    return usual.get(name, CType("unknown", name))


# The results of the library's commonest functions, and the values of its commonest macros.
LIBRARY_RESULTS = {
    **dict.fromkeys("putchar getchar printf fprintf scanf puts rand abs atoi strcmp".split(), INT),
    **dict.fromkeys("fscanf sscanf getc fgetc toupper tolower strncmp memcmp".split(), INT),
    **dict.fromkeys("labs llabs atol atoll".split(), LONG),
    **dict.fromkeys("sqrt pow fabs floor ceil round log log2 log10 exp atof".split(), DOUBLE),
    **dict.fromkeys(("malloc", "calloc", "realloc"), pointer_to(VOID)),
    **dict.fromkeys(("free", "exit", "abort", "srand"), VOID),
    "strlen": WORD,
}
LIBRARY_VALUES = {"true": 1, "false": 0, "EOF": -1, "EXIT_SUCCESS": 0, "EXIT_FAILURE": 1}
LIBRARY_CONSTANTS = {
    **dict.fromkeys((*LIBRARY_VALUES, "INT_MAX", "INT_MIN", "RAND_MAX"), INT),
    **dict.fromkeys(("LONG_MAX", "LONG_MIN", "LLONG_MAX", "LLONG_MIN"), LONG),
    "NULL": pointer_to(VOID),
}


def of_number(text: str, value: int) -> CType:
    """The type of an integer literal: the first that can hold it."""
    suffix = text[len(text.rstrip("uUlL")) :].lower()
    is_decimal = text[0] != "0"
    for type_ in (INT, UNSIGNED, LONG, WORD):
        allowed = not type_.is_signed if "u" in suffix else type_.is_signed or not is_decimal
        if allowed and value <= type_.range[1] and ("l" not in suffix or type_.bits == 64):
            return type_
    return UNKNOWN


def promoted(type_: CType) -> CType:
    """The type in which C computes with a value."""
    if type_.kind == "array":
        return CType("pointer", target=type_.target)
    return INT if 0 < type_.bits < 32 else type_._replace(is_const=False)


def common(left: CType, right: CType) -> CType:
    """The type in which C computes with two numbers."""
    left, right = promoted(left), promoted(right)
    if not (left.bits and right.bits):
        return DOUBLE if "float" in (left.kind, right.kind) else UNKNOWN
    return max(left, right, key=lambda type_: (type_.bits, not type_.is_signed))
