"""Testing the trees of a parser that prints them in a format of its own, which we cannot read.

Its output for `b - c - d` must equal that for `(b - c) - d`, and differ from that for
`b - (c - d)`. The three have their tokens in the same columns, in case it prints positions.
"""

import re
from collections.abc import Callable, Iterator
from itertools import product
from typing import NamedTuple

import cstar
from cstar.lab.testing.case import Case
from cstar.lab.testing.corner_cases import in_function
from cstar.lab.testing.running import Fault, Run
from cstar.lab.testing.trials import DANGLING_ELSE, PRIORITY, Trial
from cstar.operators import BINARY_OPERATORS, PRIORITIES

Parser = Callable[[str], Run]

_REFUSED = "it does not accept the programs that we compare"
_NO_TREE = "it prints the same for both groupings"
_TRACE = "parentheses or braces leave a mark in what it prints, or that varies from run to run"
# The names in the two branches of an `if`, which no format has of its own.
_THEN, _ELSE = "inthen", "inelse"


class Question(NamedTuple):
    """A statement whose grouping is left to the parser, and the same with each grouping forced."""

    bare: str
    right: str
    wrong: str
    cause: str


class Unanswered(NamedTuple):
    """A question on which the parser's output says nothing."""

    question: Question
    reason: str


def questions() -> Iterator[Question]:
    """The questions on priority, associativity and the dangling else."""
    for one, other in product(BINARY_OPERATORS, repeat=2):
        bare = f"a =  b {one}  c  {other} d ;"
        to_left = f"a = (b {one}  c) {other} d ;"
        to_right = f"a =  b {one} (c  {other} d);"
        if PRIORITIES[one] >= PRIORITIES[other]:
            yield Question(bare, to_left, to_right, PRIORITY)
        else:
            yield Question(bare, to_right, to_left, PRIORITY)
    for op in "-/":
        yield Question(
            f"a =   b {op}  c  {op} d   {op} g;",
            f"a = ((b {op}  c) {op} d ) {op} g;",
            f"a = ( b {op} (c  {op} d)) {op} g;",
            PRIORITY,
        )
    for prefix, op in product(("-", "*", "(uint64_t)"), "+*"):
        yield Question(
            f"a =  {prefix} b  {op} c ;",
            f"a = ({prefix} b) {op} c ;",
            f"a =  {prefix}(b  {op} c);",
            PRIORITY,
        )
    yield Question(
        f"if (a < b)   if (c < d) {_THEN} = 1;   else {_ELSE} = 2;  ",
        f"if (a < b) {{ if (c < d) {_THEN} = 1;   else {_ELSE} = 2; }}",
        f"if (a < b) {{ if (c < d) {_THEN} = 1; }} else {_ELSE} = 2;  ",
        DANGLING_ELSE,
    )


def ask(question: Question, parser: Parser) -> Trial | Unanswered:
    """Which grouping a parser chooses."""
    runs = [parser(text) for text in in_function(question.bare, question.right, question.wrong)]
    if not all(run.is_accepted for run in runs):
        return Unanswered(question, _REFUSED)
    bare, right, wrong = (run.output for run in runs)
    if right == wrong:
        return Unanswered(question, _NO_TREE)
    is_right: bool | None = None
    if bare in (right, wrong):
        is_right = bare == right
    elif question.cause == DANGLING_ELSE:
        is_right = _is_else_of_inner_if(bare, wrong, parser)
    if is_right is None:
        return Unanswered(question, _TRACE)
    (text,) = in_function(tidied(question.bare))
    case = Case(text, cstar.parse(text), name=tidied(question.bare))
    if is_right:
        return Trial(case, fault=None)
    detail = f"Its tree is that of `{tidied(question.wrong)}`, not `{tidied(question.right)}`"
    return Trial(case, Fault.MISREADS, detail, question.cause)


def tidied(statement: str) -> str:
    """A statement without the spaces that keep its tokens in their columns."""
    return " ".join(statement.split()).replace(" ;", ";").replace("( ", "(").replace(" )", ")")


def _is_else_of_inner_if(bare: str, outer: str, parser: Parser) -> bool | None:
    """Who owns the `else` in a format where braces leave a node. None if it cannot be told.

    What stands between the two branches tells. For the inner `if`, it is as in a statement that has
    one reading. For the outer one, it is as with braces around the inner `if`, less their node.
    """
    (unambiguous,) = in_function(f"if (a < b) g(); else if (c < d) {_THEN} = 1; else {_ELSE} = 2;")
    found, of_inner, of_outer = map(_between_branches, (bare, parser(unambiguous).output, outer))
    if found is None or of_inner is None or of_outer is None or of_inner == of_outer:
        return None
    if found == of_inner:
        return True
    return False if _is_subsequence(found, of_outer) else None


def _between_branches(output: str) -> str | None:
    """The text between the names of the two branches, less its digits, which may be positions."""
    pieces = re.split(f"{_THEN}|{_ELSE}", output)
    return re.sub(r"\d+", "", pieces[1]) if len(pieces) == 3 else None


def _is_subsequence(short: str, long: str) -> bool:
    """Whether taking some characters out of a long text gives a short one."""
    position = 0
    for character in short:
        position = long.find(character, position) + 1
        if position == 0:
            return False
    return True
