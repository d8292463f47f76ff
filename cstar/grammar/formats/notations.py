"""The ways of writing a grammar."""

from typing import Literal, NamedTuple

SUFFIXES = ("?", "*", "+")
CLOSER_OF = {"(": ")", "[": "]", "{": "}"}

# Patterns for a terminal in quotes. Files for yacc and ANTLR have C's escapes.
QUOTED = r"'[^'\r\n]+'" + "|" + r'"[^"\r\n]+"'
QUOTED_WITH_ESCAPES = r"'(?:[^'\\\r\n]|\\.)+'" + "|" + r'"(?:[^"\\\r\n]|\\.)+"'


class Notation(NamedTuple):
    """What the signs of a file mean. Arrows, rule numbers and an end marker need no choice."""

    # What may be written with no space between. With "none", `E+T` is one symbol; "symbols" cuts
    # it at its signs and non-terminals; "letters" also cuts `ab` into `a b`. "words" is as
    # "symbols", but cuts a word only into parts that it knows: `TE'`, and not `Ep`.
    glue: Literal["none", "words", "symbols", "letters"] = "none"
    # What `? * + ( )` are. With "none", terminals; with "strict", operators of EBNF; with
    # "loose", operators only where they look it.
    operators: Literal["none", "loose", "strict"] = "none"
    has_brackets: bool = False  # `[ ]` is an option, and `{ }` a repetition
    has_terminators: bool = False  # a rule's last `.` or `;` ends it
    has_c_comments: bool = False
    has_other_empties: bool = False  # `λ` and the like
    has_angles: bool = False  # `<a name>` is a symbol wherever it stands


_BNF = Notation(has_terminators=True, has_c_comments=True, has_other_empties=True, has_angles=True)
_YACC = Notation(has_terminators=True, has_c_comments=True)
NOTATIONS = {
    "plain": Notation(),
    "ebnf": Notation(operators="strict"),
    "bnf": _BNF,
    "lecture": _BNF._replace(glue="symbols", operators="loose"),
    "letters": _BNF._replace(glue="letters", operators="loose"),
    "wirth": _BNF._replace(operators="strict", has_brackets=True),
    "yacc": _YACC,
    "antlr": _YACC._replace(operators="strict"),
    "alpaga": Notation(),
}
