"""Where the dialects differ in meaning: tp follows C, and selfie follows its compiler, starc."""

from collections.abc import Mapping
from typing import NamedTuple

from cstar.semantics.symbols import INTEGER, POINTER, VOID, ValueType

_EVERYWHERE = frozenset(
    {
        "type-mismatch",
        "missing-return",
        "unexpected-return-value",
        "unreachable-code",
        "read-before-assignment",
        "unused-variable",
        "division-by-zero",
        "settled-comparison",
        "large-decimal",
    }
)


class Rules(NamedTuple):
    """What a dialect forbids, frowns on and provides."""

    warnings: frozenset[str]  # any other code is an error
    follows_c: bool  # one name space; 0 is a pointer too; arguments have their types checked
    variables: Mapping[str, ValueType] = {}
    # Each function's result, then its parameters.
    functions: Mapping[str, tuple[ValueType, ...]] = {}
    macros: frozenset[str] = frozenset()  # those of the functions that take a variable's name
    # Those that selfie.c itself defines for other compilers. starc ignores that without a word.
    bootstrapped: frozenset[str] = frozenset()


RULES = {
    "tp": Rules(_EVERYWHERE | {"undeclared-function", "repeated-global"}, follows_c=True),
    "selfie": Rules(
        _EVERYWHERE
        | {"redefined-function", "conflicting-declaration"}
        | {"void-value", "not-a-pointer", "pointer-product"},
        follows_c=False,
        variables={"__LINE__": INTEGER, "__func__": POINTER},
        functions={
            "exit": (VOID, INTEGER),
            "read": (INTEGER, INTEGER, POINTER, INTEGER),
            "write": (INTEGER, INTEGER, POINTER, INTEGER),
            "open": (INTEGER, POINTER, INTEGER, INTEGER),
            "malloc": (POINTER, INTEGER),
            "zalloc": (POINTER, INTEGER),
            "hypster_switch": (POINTER, POINTER, INTEGER),
            "var_start": (VOID, POINTER),
            "var_arg": (INTEGER, POINTER),
            "var_end": (VOID, POINTER),
        },
        macros=frozenset({"var_start", "var_arg", "var_end"}),
        bootstrapped=frozenset({"zalloc", "hypster_switch"}),
    ),
}
