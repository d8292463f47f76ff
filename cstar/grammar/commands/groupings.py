"""The part of `compare` on trees: does a student's grammar group operators and `else` as C★?"""

from collections.abc import Iterator, Sequence
from itertools import islice, product
from typing import NamedTuple

from cstar.grammar.analysis.verdict import Verdict
from cstar.grammar.commands.handout import tidy, token_named
from cstar.grammar.parsing.derivation import Tree
from cstar.grammar.parsing.earley import Earley
from cstar.grammar.symbols import END, Word
from cstar.language import tr
from cstar.syntax import tokens

_MAX_TREES = 30
_LONG_PRODUCT = 4  # operators
_TWO_OPERATIONS = 4  # words, as in `* x * x`
# Statements in which `@` stands for an expression.
_STATEMENTS = (
    "x = @ ;",
    "if ( @ < x ) return ;",
    "return @ ;",
    "g ( @ ) ;",
    "x = ( @ ) ;",
    "* ( @ ) = x ;",
)
_PRECEDENCE = {"-": 1, "/": 2, "+": 1, "*": 2, "%": 2}
_PREFIXES = ("-", "( uint64_t )", "*")

_Span = tuple[int, int]  # the index of a first word, and that after the last


class Grouping(NamedTuple):
    """Some code that the student's grammar groups otherwise than C★ does."""

    code: str
    yours: str
    right: str
    sentence: Word


class _Expression(NamedTuple):
    """An expression with two operators, and the two operands that one of them could make."""

    words: list[str]
    right: _Span
    wrong: _Span
    needs_subtree: bool  # one operator binds tighter, so a flat list of operands will not do


def first_wrong_grouping(verdict: Verdict) -> Grouping | None:
    """The first of some short programs that a grammar groups otherwise than C★."""
    parser = _SpanParser(verdict)
    for statement, expression in product(_STATEMENTS, _expressions()):
        if grouping := _wrong_operand(parser, statement, expression):
            return grouping
    return _wrong_else(parser)


class _SpanParser:
    """Finds which stretches of a program a grammar makes subtrees of."""

    def __init__(self, verdict: Verdict) -> None:
        self._verdict = verdict
        self._earley = Earley(verdict.sets)

    def spans(self, sentence: Word, origin: int) -> Iterator[set[_Span]]:
        """For each tree that the preferences allow, its nodes' spans, counted from `origin`."""
        chart = self._earley.parse(sentence)
        for rules in list(islice(chart.derivations(), _MAX_TREES)):
            tree = Tree(self._verdict.grammar, rules)
            if self._obeys_preferences(tree, (*sentence, END)):
                yield {(vertex.start - origin, vertex.end - origin) for vertex in tree.vertices}

    def _obeys_preferences(self, tree: Tree, ahead: Word) -> bool:
        return all(
            self._verdict.choice(vertex.symbol, ahead[vertex.start]) in (None, vertex.rule)
            for vertex in tree.vertices
            if vertex.rule
        )


def _expressions() -> Iterator[_Expression]:
    left_pair, right_pair = (0, 3), (2, 5)
    for first, second in product(_PRECEDENCE, repeat=2):
        words = ["a", first, "b", second, "c"]
        if _PRECEDENCE[second] > _PRECEDENCE[first]:
            yield _Expression(words, right_pair, left_pair, needs_subtree=True)
        else:
            is_tighter = _PRECEDENCE[first] > _PRECEDENCE[second]
            yield _Expression(words, left_pair, right_pair, needs_subtree=is_tighter)
    for prefix, operator in product(_PREFIXES, _PRECEDENCE):
        words = [*prefix.split(), "a", operator, "b"]
        operand = words.index("a")
        yield _Expression(words, (0, operand + 1), (operand, len(words)), needs_subtree=False)


def _wrong_operand(parser: _SpanParser, statement: str, expression: _Expression) -> Grouping | None:
    """How the grammar misreads an expression in a statement, if it does."""
    words, right, wrong, needs_subtree = expression
    sentence, origin = _program(statement, words)
    start, end = right
    for spans in parser.spans(sentence, origin):
        if wrong in spans:
            yours = _bracketed(words, wrong)
        elif needs_subtree and right not in spans and _is_flat(parser, statement, expression):
            whole, part = tidy(words), tidy(words[start:end])
            yours = tr("{whole}, with no subtree for {part}", whole=whole, part=part)
        else:
            continue
        return Grouping(tidy(words), yours, _bracketed(words, right), sentence)
    return None


def _is_flat(parser: _SpanParser, statement: str, expression: _Expression) -> bool:
    """Whether a grammar reads a product and the sum around it as one list of operands.

    A product need not be a subtree: under `E -> F products sums`, only its tail is. So it is made
    longer, and the sum goes on after it. In one list, no subtree lies within the product and has
    two of its operators.
    """
    start, end = expression.right
    words = expression.words
    tighter = words[start + 1]
    looser = words[1] if start > 0 else words[end]
    long_product = ["x", *[tighter, "x"] * _LONG_PRODUCT]
    product_end = start + len(long_product)
    sentence, origin = _program(statement, [*words[:start], *long_product, looser, "x"])
    for spans in parser.spans(sentence, origin):
        lengths = [last - first for first, last in spans if start <= first and last <= product_end]
        if all(length < _TWO_OPERATIONS for length in lengths):
            return True
    return False


def _wrong_else(parser: _SpanParser) -> Grouping | None:
    """An `else` that every tree gives to the outer `if`. To leave it open is not wrong."""
    words = "if ( a < b ) if ( c < d ) return ; else return ;".split()
    sentence, origin = _program("@", words)
    inner_if = words.index("if", 1)
    without_else, with_else = (inner_if, words.index("else")), (inner_if, len(words))
    trees = list(parser.spans(sentence, origin))
    if trees and all(without_else in spans and with_else not in spans for spans in trees):
        yours, right = _bracketed(words, without_else, "{}"), _bracketed(words, with_else, "{}")
        return Grouping(tidy(words), yours, right, sentence)
    return None


def _program(statement: str, words: Sequence[str]) -> tuple[Word, int]:
    """The tokens of a function whose statement has some words for its `@`, and where they start."""
    before, after = (part.split() for part in f"void f ( ) {{ {statement} }}".split("@"))
    return (*map(_kind, [*before, *words, *after]), tokens.EOF), len(before)


def _kind(word: str) -> str:
    return token_named(word) or tokens.IDENTIFIER


def _bracketed(words: list[str], span: _Span, pair: str = "()") -> str:
    start, end = span
    return tidy([*words[:start], pair[0], *words[start:end], pair[1], *words[end:]])
