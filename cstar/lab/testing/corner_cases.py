"""The programs that the grammar does not make: those on the lexer, and on our decisions."""

_LEXICAL = "the handout gives no lexical rules; ours are C's"
EXTERN = "Figure 1 ties `extern` to prototypes, but its suggested non-terminals cannot"
BODY = "Figure 1 lets any instruction be a function's body, but C does not"


def _body(statement: str) -> str:
    return f"void f() {{\n  {statement}\n}}\n"


# A subject; why it is our decision, or None if any lexer of a subset of C agrees; its programs.
CORNERS: list[tuple[str, str | None, list[str]]] = [
    (
        "a name that starts as a keyword",
        None,
        [_body(f"{name} = 1;") for name in "iffy elsewhere whiles returned voids externe".split()]
        + ["uint64_t uint64_tt;\n", "uint64_t If, WHILE;\n", "uint64_ta;\n"],
    ),
    ("a keyword as a name", None, [f"uint64_t {name};\n" for name in ("if", "while", "void")]),
    ("digits and `_` in a name", None, ["uint64_t a1, b_2;\n", "uint64_t 1a;\n"]),
    ("a number of several digits", None, [_body("a = 0 + 1234567890;"), _body("a = 1 2;")]),
    (
        "tokens without spaces",
        None,
        ["uint64_t*f(uint64_t*a){while(*a<=1)*a=-*a-1*2/3%4;return(a);}\n"],
    ),
    ("tabs, blank lines, no last line end", None, ["\n\n\tuint64_t\ta\n;", "uint64_t a;"]),
    (
        "an operator of two characters",
        None,
        [_body(f"if (a {sign} b) return;") for sign in ("< =", "> =", "= =", "! =", "=<", "<>")],
    ),
    ("a character that is no token", None, [_body(f"a = 1 {sign};") for sign in "@`\\"]),
    (
        "what a string or a character may hold",
        None,
        [_body(f"a = {text};") for text in ('"if (a; }"', '""', "';'", "' '", '"s', "'c", "''")],
    ),
    (
        "comments",
        _LEXICAL,
        [
            "// one\nuint64_t a;\n",
            "/* a\n * b **/ uint64_t /**/ a; /* c */\n",
            "uint64_t a; /* b\n",
            _body('a = "/* //";'),
            "// é\n",
        ],
    ),
    (
        "escapes",
        _LEXICAL,
        [_body(f"a = {text};") for text in (r"'\n'", r"'\''", r'"a\"b\\"', "'ab'")],
    ),
    (
        "the forms of a number",
        _LEXICAL,
        [_body(f"a = {n};") for n in ("0x1F", "017", "09", "1u", "1.5", 2**64 - 1, 2**64)],
    ),
    ("C's other tokens", _LEXICAL, [_body("a = b--c;"), "uint64_t for;\n"]),
    ("a name that starts with `_`", _LEXICAL, ["uint64_t _a;\n"]),
    ("`#include <...>`", _LEXICAL, ["#include <stdint.h>\n"]),
    ("CRLF line ends", _LEXICAL, ["uint64_t a;\r\nuint64_t b;\r\n"]),
    ("`extern`", EXTERN, ["void f();\n", "uint64_t f();\n", "extern void f() {\n}\n"]),
    ("a body without braces", BODY, ["void f() return;\n", "uint64_t f() a = 1;\n"]),
]
