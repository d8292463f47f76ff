"""Testing the trees of a parser that prints them in a format of its own, which we cannot read.

Its output for `b - c - d` must equal that for `(b - c) - d`, and differ from that for
`b - (c - d)`. The three have their tokens in the same columns, in case it prints positions.
"""

import re
from collections.abc import Callable, Iterator
from enum import Enum, auto
from itertools import product
from typing import NamedTuple

import cstar
from cstar.lab.testing.case import Case
from cstar.lab.testing.corner_cases import in_function
from cstar.lab.testing.running import Fault, Run
from cstar.lab.testing.trials import DANGLING_ELSE, PRIORITY, Trial
from cstar.language import tr, tr_later
from cstar.operators import BINARY_OPERATORS, PRIORITIES

Parser = Callable[[str], Run]

_REFUSED = tr_later("it does not accept the programs that we compare")
_NO_TREE = tr_later("it prints the same for both groupings")
_LEAVE_A_MARK = tr_later(
    "parentheses or braces leave a mark in what it prints, or that varies from run to run"
)
# The names in the two branches of an `if`, which no format has of its own.
_THEN, _ELSE = "inthen", "inelse"
_UNAMBIGUOUS_ELSE = f"if (a < b) g(); else if (c < d) {_THEN} = 1; else {_ELSE} = 2;"


class _Grouping(Enum):
    """Which of a question's two groupings an output shows."""

    EXPECTED = auto()
    OTHER = auto()
    UNKNOWN = auto()


class Question(NamedTuple):
    """A statement whose grouping is left to the parser, and the same with each grouping forced."""

    bare: str
    expected: str
    other: str
    cause: str  # in English: it is translated where it is shown


class Unanswered(NamedTuple):
    """A question on which the parser's output says nothing."""

    question: Question
    reason: str  # in English too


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
    statements = (question.bare, question.expected, question.other)
    runs = [parser(text) for text in in_function(*statements)]
    if not all(run.is_accepted for run in runs):
        return Unanswered(question, _REFUSED)
    bare, expected, other = (run.output for run in runs)
    if expected == other:
        return Unanswered(question, _NO_TREE)
    grouping = _Grouping.UNKNOWN
    if bare == expected:
        grouping = _Grouping.EXPECTED
    elif bare == other:
        grouping = _Grouping.OTHER
    elif question.cause == DANGLING_ELSE:
        reference = parser(*in_function(_UNAMBIGUOUS_ELSE))
        if not reference.is_accepted:
            return Unanswered(question, _REFUSED)
        grouping = _grouping_of_else(bare, expected, other, reference.output)
    if grouping == _Grouping.UNKNOWN:
        return Unanswered(question, _LEAVE_A_MARK)
    (text,) = in_function(tidied(question.bare))
    case = Case(text, cstar.parse(text))
    if grouping == _Grouping.EXPECTED:
        return Trial(case, fault=None)
    detail = tr(
        "Its tree is that of `{other}`, not `{expected}`",
        other=tidied(question.other),
        expected=tidied(question.expected),
    )
    return Trial(case, Fault.MISREADS, detail, tr(question.cause))


def tidied(statement: str) -> str:
    """A statement without the spaces that keep its tokens in their columns."""
    return " ".join(statement.split()).replace(" ;", ";").replace("( ", "(").replace(" )", ")")


def _grouping_of_else(bare: str, inner: str, outer: str, unambiguous: str) -> _Grouping:
    """Who owns the `else`, from the outputs of a format in which braces leave a node.

    `inner` and `outer` are the outputs with braces that give the `else` to that `if`. Without its
    block, one of them is `bare`, so `bare` is a subsequence of it. In an indented format `bare` may
    be a subsequence of both. So the text between the two branches is compared too: if the inner
    `if` has the `else`, that text is the same as in the `unambiguous` statement.
    """
    # Digits may be positions, or the numbers of nodes.
    bare, inner, outer, unambiguous = (
        re.sub(r"\d+", "", output) for output in (bare, inner, outer, unambiguous)
    )
    between, of_inner, of_outer = map(_between_branches, (bare, unambiguous, outer))
    if between is None or of_inner is None or of_outer is None:
        return _Grouping.UNKNOWN
    may_be_inner = _is_subsequence(bare, inner) and between == of_inner
    may_be_outer = _is_subsequence(bare, outer) and _is_subsequence(between, of_outer)
    if may_be_inner == may_be_outer:
        return _Grouping.UNKNOWN
    return _Grouping.EXPECTED if may_be_inner else _Grouping.OTHER


def _between_branches(output: str) -> str | None:
    pieces = re.split(f"{_THEN}|{_ELSE}", output)
    return pieces[1] if len(pieces) == 3 else None


def _is_subsequence(short: str, long: str) -> bool:
    """Whether taking some characters out of a long text gives a short one."""
    position = 0
    for character in short:
        position = long.find(character, position) + 1
        if position == 0:
            return False
    return True
