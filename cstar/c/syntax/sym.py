"""The kinds of C's tokens: the handout's `SYM_` names, and those that only C has.

They are the same for every dialect. A token that a dialect gains, such as `for`, has a `SYM_` name
in its grammar, but keeps its kind here.
"""

from pathlib import Path

from cstar.syntax import tokens
from cstar.syntax.tokens import *  # noqa: F403 (for the `SYM_` names)

C = "C"  # as the name of a language, beside those of the dialects
GRAMMAR_OF_C = Path(__file__).with_name("c.ebnf")

# The tokens that have their `SYM_` name in C too, in the order in which a message lists them.
_SHARED = (
    "; , ( ) { } = + - * / % == != < <= > >= ... "
    "uint64_t void extern if else while return sizeof #include"
)
SHARED = {tokens.KIND_OF[text]: text for text in _SHARED.split()}
# Any others that a dialect has. Only its lexer and its grammar use these kinds.
GAINED = {kind: text for kind, text in tokens.SPELLING.items() if kind not in SHARED}

# The terminals of c.ebnf that stand for several tokens. Any other is named as it is spelt.
TYPE_WORD, QUALIFIER, RECORD, JUMP = "TYPE_WORD", "QUALIFIER", "RECORD", "JUMP"
MEMBER, STEP, NOT, OPERATOR, COMPOUND = "MEMBER", "STEP", "NOT", "OPERATOR", "COMPOUND"
TYPE_NAME, LABEL, MACRO, NESTED = "TYPE_NAME", "LABEL", "MACRO", "NESTED"
ELIF = "ELIF"  # which no rule holds

CLASSES = {
    TYPE_WORD: "int char short long signed unsigned float double _Bool _Complex __int128 "
    "__complex__ __signed__ __auto_type __float128 _Float16 _Float32 _Float64 _Float128",
    QUALIFIER: "const static volatile register auto inline restrict typedef _Atomic _Noreturn "
    "_Thread_local __inline __inline__ __restrict __restrict__ __extension__ "
    "__const __const__ __volatile __volatile__ __thread",
    RECORD: "struct union",
    JUMP: "break continue",
    MEMBER: ". ->",
    STEP: "++ --",
    NOT: "! ~",
    OPERATOR: "&& || | ^ << >>",
    COMPOUND: "+= -= *= /= %= &= |= ^= <<= >>=",
    tokens.SIZEOF: "_Alignof __alignof__ __alignof",
}
_OWN = "[ ] ? : & for do switch case default goto enum".split()

KINDS = {
    **{text: kind for kind, text in SHARED.items()},
    **{text: text for text in _OWN},
    **{text: kind for kind, texts in CLASSES.items() for text in texts.split()},
}
C_SPELLING = {**SHARED, **{text: text for text in _OWN}, NESTED: "{"}

TYPES = (tokens.UINT64, tokens.VOID, TYPE_WORD, TYPE_NAME)
DECLARATION_STARTS = (*TYPES, tokens.EXTERN, QUALIFIER, RECORD, "enum")
STATEMENT_ENDS = (tokens.SEMICOLON, tokens.LBRACE, tokens.RBRACE, NESTED, tokens.EOF)


def nesting(kind: str) -> int:
    """How a token changes the number of open parentheses."""
    return {tokens.LPAREN: 1, tokens.RPAREN: -1}.get(kind, 0)
