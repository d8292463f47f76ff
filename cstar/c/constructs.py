"""The constructs of C that one dialect has and another lacks.

A dialect has a construct if its parser takes the sample, so there is no list to keep in step.
"""

from enum import Enum

from cstar.c.syntax import queries, tree
from cstar.source import Source
from cstar.syntax.cursor import MismatchError
from cstar.syntax.dialects import Dialect
from cstar.syntax.tokens import INTEGER, UINT64


class Construct(Enum):
    """Each value is a program that has the construct, and nothing else in doubt."""

    INCLUDE = "#include <stdint.h>"
    HEXADECIMAL = "void f() { a = 0xF; }"
    OCTAL_ESCAPE = 'void f() { a = "\\033"; }'
    KEYWORD_AS_NAME = "uint64_t for;"
    REPEATED_TYPE_WORD = "uint64_t uint64_t a;"
    TOUCHING_MINUSES = "void f() { a = a--a; }"

    EXTERN = "extern uint64_t a;"
    BARE_PROTOTYPE = "void f();"
    VARIADIC = "void f(uint64_t a, ...) { }"
    BODY_WITHOUT_BRACES = "void f() return;"
    SEVERAL_NAMES = "uint64_t a, b;"
    GLOBAL_VALUE = "uint64_t a = 1;"
    POINTER_TO_POINTER = "uint64_t** a;"
    VOID_POINTER_RESULT = "void* f() { }"
    INNER_DECLARATION = "void f() { if (a < 1) { uint64_t b; } }"

    BARE_BLOCK = "void f() { { } }"
    LONE_CONDITION = "void f() { if (a) f(); }"
    COMPARISON_AS_VALUE = "void f() { a = a < 1; }"
    LITERAL_OPERAND = "void f() { f('a', \"b\"); }"
    SIZEOF_TYPE = "void f() { a = sizeof(uint64_t); }"
    PREFIXES_IN_ANY_ORDER = "void f() { a = - -(uint64_t) a; }"
    STAR_BEFORE_ANY_OPERAND = "void f() { a = *f(); }"


_known: dict[tuple[Dialect, Construct], bool] = {}


def accepts(dialect: Dialect, program: str) -> bool:
    """Whether the dialect's parser takes a short program."""
    try:
        dialect.parser(dialect.lexer.scan(Source(program))).file(dialect.parser.declaration)
    except MismatchError:
        return False
    return True


def has(dialect: Dialect, construct: Construct) -> bool:
    """Whether a dialect has a construct."""
    if (dialect, construct) not in _known:
        _known[dialect, construct] = accepts(dialect, construct.value)
    return _known[dialect, construct]


def has_type_word(dialect: Dialect, word: str) -> bool:
    """Whether a word such as `int` is a type of a dialect."""
    return dialect.lexer.lexicon.fixed.get(word) == UINT64


def misplaced_operand(
    dialect: Dialect, node: tree.Unary | tree.Cast, *, is_assigned: bool
) -> str | None:
    """What the operand of a cast, a `-` or a `*` is, if the dialect wants it in parentheses."""
    is_star = queries.is_prefix(node, "*")
    is_ordered = not has(dialect, Construct.PREFIXES_IN_ANY_ORDER)
    wants_name = is_star and (is_assigned or not has(dialect, Construct.STAR_BEFORE_ANY_OPERAND))
    # What the dialect refuses anywhere, as it may a string, is left to its own rule.
    match node.operand:
        case tree.Cast() if is_star or is_ordered:
            return "a cast"
        case tree.Unary("-") if is_star or (is_ordered and queries.is_prefix(node, "-")):
            return "a minus sign"
        case tree.Unary("*") if is_star:
            return "another `*`"
        case tree.Call() if wants_name:
            return "a call"
        case tree.Literal(kind) if wants_name:
            is_operand = kind == INTEGER or has(dialect, Construct.LITERAL_OPERAND)
            return "a literal" if is_operand else None
        case tree.SizeOf() if wants_name and has(dialect, Construct.SIZEOF_TYPE):
            return "`sizeof`"
    return None
