"""The test programs that the grammar does not generate.

They test the lexer, and our decisions: the choices that cstar makes where the handout is wrong
or silent. A parser that differs on a decision fails only under `--strict`.
"""

from typing import NamedTuple

_LEXICAL = "the handout gives no lexical rules; ours are C's"
_EXTERN = "Figure 1 ties `extern` to prototypes, but its suggested non-terminals cannot"
_BODY = "Figure 1 lets any instruction be a function's body, but C does not"


class CornerCase(NamedTuple):
    """Some programs on one subject."""

    subject: str
    decision: str | None  # why it is our decision; None if any lexer of a subset of C agrees
    programs: list[str]


def _in_function(statement: str) -> str:
    return f"void f() {{\n  {statement}\n}}\n"


CORNER_CASES = [
    CornerCase(
        "a name that starts as a keyword",
        None,
        [
            _in_function(f"{name} = 1;")
            for name in "iffy elsewhere whiles returned voids externe".split()
        ]
        + ["uint64_t uint64_tt;\n", "uint64_t If, WHILE;\n", "uint64_ta;\n"],
    ),
    CornerCase(
        "a keyword as a name", None, [f"uint64_t {name};\n" for name in ("if", "while", "void")]
    ),
    CornerCase("digits and `_` in a name", None, ["uint64_t a1, b_2;\n", "uint64_t 1a;\n"]),
    CornerCase(
        "a number of several digits",
        None,
        [_in_function("a = 0 + 1234567890;"), _in_function("a = 1 2;")],
    ),
    CornerCase(
        "tokens without spaces",
        None,
        ["uint64_t*f(uint64_t*a){while(*a<=1)*a=-*a-1*2/3%4;return(a);}\n"],
    ),
    CornerCase(
        "tabs, blank lines, no last line end", None, ["\n\n\tuint64_t\ta\n;", "uint64_t a;"]
    ),
    CornerCase(
        "an operator of two characters",
        None,
        [
            _in_function(f"if (a {sign} b) return;")
            for sign in ("< =", "> =", "= =", "! =", "=<", "<>")
        ],
    ),
    CornerCase(
        "a character that is no token", None, [_in_function(f"a = 1 {sign};") for sign in "@`\\"]
    ),
    CornerCase(
        "what a string or a character may hold",
        None,
        [
            _in_function(f"a = {text};")
            for text in ('"if (a; }"', '""', "';'", "' '", '"s', "'c", "''")
        ],
    ),
    CornerCase(
        "comments",
        _LEXICAL,
        [
            "// one\nuint64_t a;\n",
            "/* a\n * b **/ uint64_t /**/ a; /* c */\n",
            "uint64_t a; /* b\n",
            _in_function('a = "/* //";'),
            "// é\n",
        ],
    ),
    CornerCase(
        "escapes",
        _LEXICAL,
        [_in_function(f"a = {text};") for text in (r"'\n'", r"'\''", r'"a\"b\\"', "'ab'")],
    ),
    CornerCase(
        "the forms of a number",
        _LEXICAL,
        [_in_function(f"a = {n};") for n in ("0x1F", "017", "09", "1u", "1.5", 2**64 - 1, 2**64)],
    ),
    CornerCase("C's other tokens", _LEXICAL, [_in_function("a = b--c;"), "uint64_t for;\n"]),
    CornerCase("a name that starts with `_`", _LEXICAL, ["uint64_t _a;\n"]),
    CornerCase("`#include <...>`", _LEXICAL, ["#include <stdint.h>\n"]),
    CornerCase("CRLF line ends", _LEXICAL, ["uint64_t a;\r\nuint64_t b;\r\n"]),
    CornerCase("`extern`", _EXTERN, ["void f();\n", "uint64_t f();\n", "extern void f() {\n}\n"]),
    CornerCase("a body without braces", _BODY, ["void f() return;\n", "uint64_t f() a = 1;\n"]),
]
