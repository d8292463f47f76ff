"""Where the dialects differ in meaning: tp follows C, and selfie follows its compiler, starc."""

from collections.abc import Mapping
from typing import NamedTuple

from cstar.semantics.symbols import INTEGER, POINTER, VOID, ValueType

_ALWAYS_WARNINGS = frozenset(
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


class Meaning(NamedTuple):
    """What a dialect forbids, frowns on and provides. The defaults are C's."""

    warnings: frozenset[str]  # any other code is an error
    has_one_name_space: bool = True  # for variables and functions
    has_standard_headers: bool = True
    has_implicit_int: bool = True  # an undeclared function returns an integer
    zero_is_a_pointer: bool = True
    decimals_are_signed: bool = True
    checks_argument_types: bool = True
    product_keeps_a_pointer: bool = False  # `p * n`, `p / n` and `p % n` are pointers
    calls_follow_prototype: bool = False  # even once a definition has other parameters

    variables: Mapping[str, ValueType] = {}  # the built-in ones
    # The built-in functions, each with the type of its result, then those of its parameters.
    functions: Mapping[str, tuple[ValueType, ...]] = {}
    macros: frozenset[str] = frozenset()  # the built-in functions that take a variable's name
    # The built-ins that selfie.c defines for other compilers. starc ignores that without a word.
    bootstrapped: frozenset[str] = frozenset()

    # How a program runs.
    blocks_are_zeroed_words: bool = False  # `malloc` rounds its size up, and gives zeros
    strings_may_change: bool = False
    missing_result_is_zero: bool = False
    # The functions that a program may call under one name, and define under another.
    defined_as: Mapping[str, str] = {}


MEANINGS = {
    "tp": Meaning(_ALWAYS_WARNINGS | {"undeclared-function", "repeated-global"}),
    "selfie": Meaning(
        _ALWAYS_WARNINGS
        | {"redefined-function", "conflicting-declaration"}
        | {"void-value", "not-a-pointer", "pointer-product"},
        has_one_name_space=False,
        has_standard_headers=False,
        has_implicit_int=False,
        zero_is_a_pointer=False,
        decimals_are_signed=False,
        checks_argument_types=False,
        product_keeps_a_pointer=True,
        calls_follow_prototype=True,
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
        blocks_are_zeroed_words=True,
        strings_may_change=True,
        missing_result_is_zero=True,
        defined_as={
            "printf": "non_0_boot_level_printf",
            "sprintf": "non_0_boot_level_sprintf",
            "dprintf": "non_0_boot_level_dprintf",
            "hypster_switch": "mipster_switch",
        },
    ),
}
