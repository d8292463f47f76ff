"""The test programs that overflow a buffer, an array or a stack of a fixed size.

The sizes pass the usual bounds, such as 8, 64 or 100. They stay under the 127 arguments and
nested blocks that every C compiler takes, and far enough under Python's 1,000 nested calls.
"""

from itertools import islice, product

from cstar.lab.testing.corner_cases import CornerCase, in_function
from cstar.lab.testing.program_text import LETTERS
from cstar.language import tr_later

_STEPS = (5, 20, 110)  # the first step that fails is the one that is shown
_MANY_LINES = 300
_TOKEN_LENGTHS = (20, 70, 200)
_FUNCTIONS = 100


def _list_of(item: str, length: int, separator: str) -> str:
    """A list of items, each with a name of its own in the place of `@`.

    The names have only small letters, so that no slip of the lexer passes for a limit of size.
    """
    names = islice(product(sorted(LETTERS), repeat=2), length)
    return separator.join(item.replace("@", "".join(name)) for name in names)


def _lists_of_lines(length: int) -> list[str]:
    tops = ('#include "@.h"', "uint64_t @;", "extern void @();", "void @() {}")
    in_block = ("uint64_t @;", "a = @;", "if (a < @) {}", 'a = "@";')
    return [
        *(_list_of(top, length, "\n") + "\n" for top in tops),
        *in_function(*(_list_of(line, length, "\n  ") for line in in_block)),
    ]


def _lists_in_a_line(length: int) -> list[str]:
    variables = f"uint64_t {_list_of('@', length, ', ')};"
    parameters = _list_of("uint64_t @", length, ", ")
    call = f"g({_list_of('@', length, ', ')})"
    return [
        f"{variables}\n",
        f"void f({parameters}) {{\n}}\n",
        f"extern uint64_t f({parameters});\n",
        *in_function(variables, f"{call};", f"a = {call};"),
        *in_function(*(f"a = {_list_of('@', length, sign)};" for sign in (" - ", " * "))),
    ]


def _nested(depth: int) -> list[str]:
    return in_function(
        "{" * depth + "}" * depth,
        "if (a < b) " * depth + "return;",
        "while (a < b) " * depth + "return;",
        "if (a < b) return; else " * depth + "return;",
        "a = " + "(" * depth + "1" + ")" * depth + ";",
        "a = " + "g(" * depth + ")" * depth + ";",
        "a = " + "- " * depth + "1;",
    )


_FUNCTION = """\
uint64_t @(uint64_t *a) {
  uint64_t b;
  while (*a < @) { b = (b + 1) * g(*(a - 1), (uint64_t) 1); }
  return b;
}
"""
_LONG_FILE = _list_of(_FUNCTION, _FUNCTIONS, "")

SIZES = [
    CornerCase(
        tr_later("a long list: look for an array of a fixed size, or a loop that stops too soon"),
        valid=[
            *(text for length in (*_STEPS[:-1], _MANY_LINES) for text in _lists_of_lines(length)),
            *(text for length in _STEPS for text in _lists_in_a_line(length)),
        ],
    ),
    CornerCase(
        tr_later("deep nesting: look for a stack of a fixed size"),
        valid=[text for depth in _STEPS for text in _nested(depth)],
    ),
    CornerCase(
        tr_later("a long name or string: look for a buffer of a fixed size"),
        valid=[
            *(f"uint64_t {'a' * length};\n" for length in _TOKEN_LENGTHS),
            *in_function(*(f'a = "{"s" * length}";' for length in _TOKEN_LENGTHS)),
            *(f'#include "{"h" * length}.h"\n' for length in _TOKEN_LENGTHS),
        ],
    ),
    CornerCase(
        tr_later(
            "a long file or line: look for a buffer of a fixed size, or a count that only grows"
        ),
        valid=[_LONG_FILE, _LONG_FILE.replace("\n", " ") + "\n"],
        invalid=[_LONG_FILE + "uint64_t;\n"],
    ),
]
