"""The short test programs that the grammar does not generate.

They test the lexer, what C has and C★ lacks, and our decisions: the choices that cstar makes where
the handout is wrong or silent. A parser that differs on a decision fails only under `--strict`.
"""

import string
from collections.abc import Sequence
from typing import NamedTuple

from cstar.language import tr_later
from cstar.syntax.tokens import TP_SPELLING

_KEYWORDS = [text for text in TP_SPELLING.values() if text.isidentifier()]
# The printable characters of ASCII, less the quotes and the backslash.
_PLAIN_CHARACTERS = "".join(chr(code) for code in range(32, 127) if chr(code) not in "'\"\\")
_LEXICAL = tr_later("the handout gives no lexical rules; ours are C's")
_EXTERN = tr_later("Figure 1 ties `extern` to prototypes, but its suggested non-terminals cannot")


class CornerCase(NamedTuple):
    """Some programs on one subject."""

    subject: str
    valid: Sequence[str] = ()
    invalid: Sequence[str] = ()
    decision: str | None = None  # why it is our decision; None if the handout or any lexer agrees


def in_function(*statements: str) -> list[str]:
    """For each statement, a program that holds it."""
    return [f"void f() {{\n  {statement}\n}}\n" for statement in statements]


def _assigned(*values: object) -> list[str]:
    return in_function(*(f"a = {value};" for value in values))


def _in_groups(items: Sequence[str], size: int, separator: str) -> list[str]:
    """Some items, joined a few at a time: a long list or token is a test of its own."""
    return [separator.join(items[start : start + size]) for start in range(0, len(items), size)]


def _declared(names: Sequence[str], at_a_time: int = 3) -> list[str]:
    return [f"uint64_t {group};\n" for group in _in_groups(names, at_a_time, ", ")]


_LEXER = [
    CornerCase(
        tr_later(
            "how it reads a name, which has letters, digits and `_`, and is no keyword unless whole"
        ),
        valid=[
            *_declared([word + ending for word in _KEYWORDS for ending in "s_1"]),
            *_declared([word[:length] for word in _KEYWORDS for length in range(1, len(word))]),
            *_declared([start + word for word in _KEYWORDS for start in ("a", "a_")]),
            *_declared([word[:-1] + "x" for word in _KEYWORDS]),
            *_declared([*map(str.upper, _KEYWORDS), *map(str.capitalize, _KEYWORDS)]),
            *_declared(["then", "main", "printf"]),
            *_declared(["a1", "b_2", "c__", "d01234", "g56789h", "A", "Z", "z"]),
            *_declared(_in_groups(string.ascii_letters, 7, "")),
        ],
        invalid=[
            *("uint64_ta;\n", "voidf() {\n}\n", "externuint64_t a;\n"),
            *_declared(["1a", "a-b"], at_a_time=1),
        ],
    ),
    CornerCase(tr_later("a keyword as a name"), invalid=_declared(_KEYWORDS, at_a_time=1)),
    CornerCase(
        tr_later("a number of several digits"),
        valid=_assigned(0, 100, 1234567890, 2**32, 2**63 - 1, "1+2-3*4/5%6"),
        invalid=_assigned("1 2", "12g"),
    ),
    CornerCase(
        tr_later("tokens without spaces"),
        valid=[
            "uint64_t*f(uint64_t*a){while(*a<=1)*a=-*a-1*2/3%4;return(a);}\n",
            "void f(){if(a<b)a=b;else{a=b/c;}if(a>1)a='c';if(a==b)a=\"s\";}\n",
            "void f(){if(a<-1)return-1;if(a>(b))return*a;if(a!=1)a=(b);if(a>=b)g();}\n",
            '#include"lib.h"\n',
        ],
    ),
    CornerCase(
        tr_later("tabs, blank lines, no last line end"),
        valid=["\n\n\tuint64_t\ta\n;", "uint64_t a;", "uint64_t  a ; \n\n \n", '#include "lib.h"'],
        invalid=["uint64_t a; b", "uint64_t a; 1", "uint64_t a; <", "uint64_t a; /"],
    ),
    CornerCase(
        tr_later("an operator of two characters"),
        invalid=in_function(
            *(f"if (a {sign} b) return;" for sign in ("< =", "> =", "= =", "! =")),
            *(f"if (a {sign} b) return;" for sign in "=< => <> ! !! << >> ===".split()),
        ),
    ),
    CornerCase(
        tr_later("a character that is no token"),
        invalid=[
            *_assigned(*(f"1 {sign}" for sign in "@`\\#?&[.")),
            *_declared(["a.b", "a[", "a^", "a`", "a@"], at_a_time=1),
            *_assigned("1:"),
            "uint64_t a;\n@\n",
            "uint64_t a;\né\n",
        ],
    ),
    CornerCase(
        tr_later("the word `#include`"),
        invalid=[f'{word} "lib.h"\n' for word in ("include", "#", "#inc", "#includes", "#exclude")],
    ),
    CornerCase(
        tr_later("what a string or a character may hold"),
        valid=[
            *_assigned('"if (a; }"', '""', '"it\'s"'),
            *_assigned(*(f'"{text}"' for text in _in_groups(_PLAIN_CHARACTERS, 14, ""))),
            *_assigned(*(f"'{character}'" for character in ' ";0Z@/{')),
            '#include "../my lib/a-b_2.h"\n',
            *in_function('a = "s"; b = "t";', "a = 'c'; b = 'd';"),
        ],
        invalid=[*_assigned('"s', "'c", "''", "'c\"", "\"s'", "'cd"), '#include "lib.h'],
    ),
]

_NOT_IN_C_STAR = [
    CornerCase(
        tr_later("C's other types, statements and operators, which C★ lacks"),
        invalid=[
            *(f"{name} a;\n" for name in ("int", "char", "long", "unsigned", "uint32_t")),
            "int main() {\n}\n",
            "void f(int a) {\n}\n",
            *in_function("int a;", "for (;;) {}", "do {} while (a < b);", "a++;", "a += 1;"),
            *in_function("if (a < b && b < c) {}", "if (!a < b) {}", "a[1] = b;", "a = &b;"),
        ],
    ),
    CornerCase(
        tr_later("`void`, which is only the result of a function"),
        invalid=[
            "void x;\n",
            "void x, y;\n",
            "extern void x;\n",
            "void *f() {\n}\n",
            "void f(void) {\n}\n",
            *in_function("void x;", "a = (void *) b;"),
        ],
    ),
    CornerCase(
        tr_later("where a declaration may stand"),
        invalid=[
            'uint64_t a;\n#include "lib.h"\n',
            'void f() {\n}\n#include "lib.h"\n',
            "uint64_t a, f() {\n}\n",
            "void f() uint64_t a;\n",
            *in_function("a = 1; uint64_t b;", "uint64_t a; {} uint64_t b;", "extern uint64_t a;"),
            *in_function("void g() {}", "uint64_t g() {}", "if (a < b) uint64_t c;"),
        ],
    ),
    CornerCase(
        tr_later("what a declaration may hold"),
        invalid=[
            "uint64_t a = 1;\n",
            "uint64_t a, uint64_t b;\n",
            "void f(uint64_t a, b) {\n}\n",
            "void f(a, b) {\n}\n",
            "void f {\n}\n",
            *in_function("uint64_t a = 1;", "uint64_t a, b = 1;"),
        ],
    ),
    CornerCase(
        tr_later("what an instruction may be"),
        invalid=[
            "a = 1;\n",
            "void f() {\n};\n",
            *in_function(";", "a;", "*a;", "a + 1;", "g() + 1;", "g() = 1;", "(a) = 1;"),
            *in_function("a = b = c;", "*a + 1 = b;", "*g() = 1;", "**a = 1;", "return 1, 2;"),
            *in_function("if (a < b);", "while (a < b);", "if (a < b) {} else;"),
            *in_function("{};", "if (a < b) {};", "if (a < b) {} else {};", "while (a < b) {};"),
        ],
    ),
    CornerCase(
        tr_later("where an `else` may stand"),
        invalid=in_function(
            "else {}",
            "while (a < b) {} else {}",
            "if (a < b) {} else {} else {}",
            "if (a < b) {} a = 1; else {}",
            "{ if (a < b) {} } else {}",
        ),
    ),
    CornerCase(
        tr_later("a comparison, which is the whole of a condition and stands nowhere else"),
        invalid=[
            *in_function(
                "if (a) {}", "while (a) {}", "if (a < b < c) {}", "while (a == b != c) {}"
            ),
            *in_function("if ((a < b)) {}", "if a < b {}", "while a < b {}", "return a < b;"),
            *_assigned("b < c", "(b == c)", "g(b < c)"),
        ],
    ),
    CornerCase(
        tr_later("what an operand may be"),
        invalid=[
            *_assigned("'c' + 1", '"s" + 1', "'c' - 1", '"s" * b'),
            *_assigned("**b", "*-b", "*g()", "g()()", "(g)()", "(b, c)"),
        ],
    ),
]

_DECISIONS = [
    CornerCase(
        tr_later("comments"),
        valid=[
            "// one\nuint64_t a;\n",
            "/* a\n * b **/ uint64_t /**/ a; /* c */\n",
            "// é\n",
            *_assigned('"/* //"'),
        ],
        invalid=["uint64_t a; /* b\n"],
        decision=_LEXICAL,
    ),
    CornerCase(
        tr_later("escapes"),
        valid=_assigned(r"'\n'", r"'\''", r'"a\"b\\"'),
        invalid=_assigned("'ab'"),
        decision=_LEXICAL,
    ),
    CornerCase(
        tr_later("the forms of a number"),
        valid=_assigned("0x1F", "017", 2**64 - 1),
        invalid=_assigned("09", "1u", "1.5", 2**64),
        decision=_LEXICAL,
    ),
    CornerCase(
        tr_later("C's other tokens"),
        invalid=[*_assigned("b--c"), "uint64_t for;\n"],
        decision=_LEXICAL,
    ),
    CornerCase(
        tr_later("a line end in a string"), invalid=_assigned('"s\nt"', "'\n'"), decision=_LEXICAL
    ),
    CornerCase(
        tr_later("a name that starts with `_`"), valid=["uint64_t _a;\n"], decision=_LEXICAL
    ),
    CornerCase("`#include <...>`", valid=["#include <stdint.h>\n"], decision=_LEXICAL),
    CornerCase(
        tr_later("CRLF line ends"), valid=["uint64_t a;\r\nuint64_t b;\r\n"], decision=_LEXICAL
    ),
    CornerCase(
        "`extern`",
        invalid=["void f();\n", "uint64_t f();\n", "extern void f() {\n}\n"],
        decision=_EXTERN,
    ),
]

CORNER_CASES = [*_LEXER, *_NOT_IN_C_STAR, *_DECISIONS]
