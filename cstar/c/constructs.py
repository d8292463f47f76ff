"""The constructs of C that a dialect may have or lack.

A dialect has a construct if its parser takes the sample, so there is no list to keep in step.
forms.py does the same for the constructs that have several forms.
"""

from enum import Enum
from functools import lru_cache

from cstar.source import Source
from cstar.syntax.cursor import MismatchError
from cstar.syntax.dialects import Dialect
from cstar.syntax.tokens import UINT64


class Construct(Enum):
    """Each value is a program that has the construct, and nothing else in doubt."""

    INCLUDE = "#include <stdint.h>"
    HEXADECIMAL = "void f() { a = 0xF; }"
    OCTAL_ESCAPE = 'void f() { a = "\\033"; }'
    KEYWORD_AS_NAME = "uint64_t register;"
    REPEATED_TYPE_WORD = "uint64_t uint64_t a;"
    TOUCHING_MINUSES = "void f() { a = a--a; }"

    EXTERN = "extern uint64_t a;"
    BARE_PROTOTYPE = "void f();"
    VARIADIC = "void f(uint64_t a, ...) { }"
    BODY_WITHOUT_BRACES = "void f() return;"
    SEVERAL_NAMES = "uint64_t a, b;"
    GLOBAL_VALUE = "uint64_t a = 1;"
    LOCAL_VALUE = "void f() { uint64_t a = 1; }"
    LATE_DECLARATION = "void f() { f(); uint64_t a; }"
    VOID_PARAMETER = "void f(void) { }"
    STRUCTURE = "struct s { uint64_t a; }; struct s* p;"
    POINTER_TO_POINTER = "uint64_t** a;"
    VOID_POINTER_RESULT = "void* f() { }"
    INNER_DECLARATION = "void f() { if (a < 1) { uint64_t b; } }"

    BARE_BLOCK = "void f() { { } }"
    PLAIN_FOR = "void f() { for (a = 0; a < 1; a = a + 1) { } }"
    EMPTY_STATEMENT = "void f() { ; }"
    LONE_CONDITION = "void f() { if (a) f(); }"
    COMPARISON_AS_VALUE = "void f() { a = a < 1; }"
    LITERAL_OPERAND = "void f() { f('a', \"b\"); }"
    SIZEOF_TYPE = "void f() { a = sizeof(uint64_t); }"
    PREFIXES_IN_ANY_ORDER = "void f() { a = - -(uint64_t) a; }"
    STAR_BEFORE_ANY_OPERAND = "void f() { a = *f(); }"


@lru_cache(maxsize=512)
def accepts(dialect: Dialect, program: str) -> bool:
    """Whether the dialect's parser takes a short program."""
    try:
        dialect.parser(dialect.lexer.scan(Source(program))).file()
    except MismatchError:
        return False
    return True


def has(dialect: Dialect, construct: Construct) -> bool:
    """Whether a dialect has a construct."""
    return accepts(dialect, construct.value)


def has_type_word(dialect: Dialect, word: str) -> bool:
    """Whether a word such as `int` is a type of a dialect."""
    return dialect.lexer.lexicon.fixed.get(word) == UINT64
