"""The valid sentences of the suite: every rule in every place, and every cell of the table."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from cstar.grammar.analysis import sampling
from cstar.grammar.analysis.shortest import (
    Shortest,
    ShortestContexts,
    ShortestStarts,
    shortest_first,
)
from cstar.grammar.commands.handout import token_named
from cstar.grammar.loading import builtin
from cstar.grammar.symbols import Word
from cstar.lab.testing.case import ll1_table
from cstar.lab.testing.coverage import coverage_of_builtin
from cstar.operators import BINARY_OPERATORS
from cstar.syntax import tokens

_MAX_TOKENS = 45
_RANDOM_SENTENCES = 60  # from each form of the grammar
# Statements whose tree depends on priority, on associativity, or on the owner of an `else`.
_GROUPINGS = (
    "if ( a < a ) if ( a < a ) return ; else return ;",
    "if ( a < a ) while ( a < a ) if ( a < a ) return ; else return ;",
    *(f"a = a {one} a {other} a ;" for one, other in product(BINARY_OPERATORS, repeat=2)),
    *(f"a = {prefix} a {op} a ;" for prefix in ("-", "*", "( uint64_t )") for op in "+*"),
)


class ValidSentences(NamedTuple):
    """Sentences of C★, the shortest first.

    A body without braces stands only where no other sentence will do: a parser that refuses such
    a body must still be tested on all the rest.
    """

    with_braces: list[Word]
    without_braces: list[Word]


def valid_sentences(seed: int) -> ValidSentences:
    """The sentences, of which a few are drawn at random."""
    generated = {
        *sampling.varied(builtin("tp"), _RANDOM_SENTENCES, seed),
        *sampling.varied(builtin("figure1"), _RANDOM_SENTENCES, seed),
        *_for_filled_cells(),
        *(_sentence(f"void a ( ) {{ {statement} }}") for statement in _GROUPINGS),
    }
    short = [sentence for sentence in generated if len(sentence) <= _MAX_TOKENS]
    with_braces = shortest_first({_mended(sentence, add_braces=True) for sentence in short})
    coverage = coverage_of_builtin("tp")
    covered = {point for sentence in with_braces for point in coverage.points(sentence)}
    without_braces = []
    for sentence in shortest_first({_mended(sentence, add_braces=False) for sentence in short}):
        if not coverage.points(sentence) <= covered:
            covered |= coverage.points(sentence)
            without_braces.append(sentence)
    return ValidSentences(with_braces, without_braces)


def _sentence(text: str) -> Word:
    kinds = [token_named(word) or tokens.IDENTIFIER for word in text.split()]
    return (*kinds, tokens.EOF)


def _for_filled_cells() -> Iterator[Word]:
    """A sentence for each cell of the table that holds a rule."""
    table = ll1_table()
    shortest = Shortest(table.grammar)
    anywhere = ShortestContexts(table.sets, shortest, None)
    for terminal in table.grammar.terminals:
        starting = ShortestStarts(table.sets, shortest, terminal)
        before_terminal = ShortestContexts(table.sets, shortest, terminal)
        for head, row in table.cells.items():
            for rule, from_follow in row.get(terminal, ()):
                # The terminal must start either the rule's body or, if that vanishes, what follows.
                if from_follow:
                    context = before_terminal.to(head)
                    body: Word = ()
                else:
                    context = anywhere.to(head)
                    body = rule.body
                if not context:
                    continue
                rest = starting.form(body + context.after)
                if rest and (sentence := shortest.word(context.before + rest)):
                    yield sentence


def _mended(sentence: Word, *, add_braces: bool) -> Word:
    """A sentence of the LL(1) grammar, made to respect the two constraints on `extern`.

    A prototype without `extern` gets a body, and a definition loses its `extern`.
    """
    tree = coverage_of_builtin("tp").tree(sentence)
    assert tree is not None
    replacements = [[kind] for kind in sentence]  # what takes the place of each token
    for vertex in tree.vertices:
        if vertex.symbol == "def_ou_decl":
            declaration_start = replacements[vertex.start]
        elif vertex.symbol != "decl_ou_instruction":
            continue
        elif sentence[vertex.start] == tokens.SEMICOLON:
            if declaration_start != [tokens.EXTERN]:
                replacements[vertex.start] = [tokens.LBRACE, tokens.RBRACE]
        else:
            if declaration_start == [tokens.EXTERN]:
                declaration_start.clear()
            if add_braces and sentence[vertex.start] != tokens.LBRACE:
                replacements[vertex.start].insert(0, tokens.LBRACE)
                replacements[vertex.end - 1].append(tokens.RBRACE)
    return tuple(kind for replacement in replacements for kind in replacement)
