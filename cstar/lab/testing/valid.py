"""The suite's valid sentences: each rule in each place, before each token that may follow it."""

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
from cstar.grammar.parsing.vertex import Vertex
from cstar.grammar.symbols import Word
from cstar.lab.testing.coverage import coverage_of_builtin
from cstar.lab.testing.occurrences import vertices_of
from cstar.lab.testing.reference import ll1_table
from cstar.operators import BINARY_OPERATORS
from cstar.syntax import tokens

_MAX_TOKENS = 45
_RANDOM_SENTENCES = 60  # from each form of the grammar
# Statements whose tree depends on priority or on associativity.
_GROUPINGS = (
    *(f"a = a {one} a {other} a ;" for one, other in product(BINARY_OPERATORS, repeat=2)),
    *(f"a = {prefix} a {op} a ;" for prefix in ("-", "*", "( uint64_t )") for op in "+*"),
)
# The ways for a statement to hold another, which stands in the place of `@`.
_HOLDERS = (
    "if ( a < a ) @",
    "if ( a < a ) @ else return ;",
    "if ( a < a ) return ; else @",
    "while ( a < a ) @",
    "{ @ }",
    "{ uint64_t a ; @ return ; }",
)
_TYPES = ("uint64_t", "uint64_t *")


class ValidSentences(NamedTuple):
    """Sentences of C★, the shortest first.

    A body without braces stands only where no other sentence will do: a parser that refuses such
    a body must still be tested on all the rest.
    """

    with_braces: list[Word]
    without_braces: list[Word]


def valid_sentences(seed: int) -> ValidSentences:
    """The sentences, of which a few are drawn at random."""
    statements = (*_GROUPINGS, *_nested_statements())
    written_out = [*(f"void a ( ) {{ {one} }}" for one in statements), *_declarations()]
    generated = {
        *sampling.varied(builtin("tp"), _RANDOM_SENTENCES, seed),
        *sampling.varied(builtin("figure1"), _RANDOM_SENTENCES, seed),
        *_for_firsts_and_follows(),
    }
    short = {_respecting_extern(one) for one in generated if len(one) <= _MAX_TOKENS}
    with_braces = {_with_braces(sentence) for sentence in short}
    with_braces.update(map(_sentence, written_out))
    coverage = coverage_of_builtin("tp")
    covered = {point for sentence in with_braces for point in coverage.points(sentence)}
    without_braces = []
    for sentence in shortest_first(short):
        if not coverage.points(sentence) <= covered:
            covered |= coverage.points(sentence)
            without_braces.append(sentence)
    return ValidSentences(shortest_first(with_braces), without_braces)


def _sentence(text: str) -> Word:
    kinds = [token_named(word) or tokens.IDENTIFIER for word in text.split()]
    return (*kinds, tokens.EOF)


def _nested_statements() -> Iterator[str]:
    """Each compound statement in each other, for a flag that is shared or is not reset."""
    for outer, inner in product(_HOLDERS, repeat=2):
        statement = inner.replace("@", "return ;")
        yield outer.replace("@", statement)
        if "else" in outer and "else" in inner:
            yield outer.replace("@", f"{{ {statement} }}")
    yield "if ( a < a ) while ( a < a ) if ( a < a ) return ; else return ;"


def _declarations() -> Iterator[str]:
    """Each kind of declaration, alone and after each other, for a flag that is not reset."""
    for first, second in product(("a", "* a"), repeat=2):
        yield f"uint64_t {first} , {second} ;"
        yield f"extern uint64_t {first} , {second} ;"
        yield f"void a ( uint64_t {first} , uint64_t {second} ) {{ uint64_t {first} , {second} ; }}"
    kinds = [f"{prefix} {name} a ;" for prefix in ("", "extern") for name in _TYPES]
    for result in ("void", *_TYPES):
        kinds += [f"extern {result} a ( uint64_t a ) ;", f"{result} a ( uint64_t a ) {{ }}"]
    yield from kinds
    for first, second in product(kinds, repeat=2):
        if "*" not in second:
            yield f"{first} {second}"


def _for_firsts_and_follows() -> Iterator[Word]:
    """For each rule, a sentence for each terminal that may start it, and each that may follow it.

    That is each cell of the table, and more: a student may test FOLLOW after any rule.
    """
    table = ll1_table()
    shortest = Shortest(table.grammar)
    anywhere = ShortestContexts(table.sets, shortest, None)
    for terminal in table.grammar.terminals:
        starting = ShortestStarts(table.sets, shortest, terminal)
        before_terminal = ShortestContexts(table.sets, shortest, terminal)
        forms = []
        for _, head, body in table.grammar.rules:
            if (context := anywhere.to(head)) and (start := starting.form(body)):
                forms.append(context.before + start + context.after)
            if (context := before_terminal.to(head)) and (rest := starting.form(context.after)):
                forms.append(context.before + body + rest)
        yield from shortest.words(forms)


def _functions_in(sentence: Word) -> Iterator[tuple[int, Vertex]]:
    """Where each function of a sentence starts, and its body or its `;`. The last comes first."""
    for vertex in reversed(vertices_of("tp", sentence)):
        if vertex.symbol == "decl_ou_instruction":
            declaration = vertex
            while declaration.parent and declaration.symbol != "def_ou_decl":
                declaration = declaration.parent
            yield declaration.start, vertex


def _respecting_extern(sentence: Word) -> Word:
    """A sentence in which a prototype without `extern` gets a body, and a definition has none."""
    kinds = list(sentence)
    for start, body in _functions_in(sentence):
        is_extern = sentence[start] == tokens.EXTERN
        is_prototype = sentence[body.start] == tokens.SEMICOLON
        if is_prototype and not is_extern:
            kinds[body.start : body.end] = [tokens.LBRACE, tokens.RBRACE]
        elif is_extern and not is_prototype:
            del kinds[start]
    return tuple(kinds)


def _with_braces(sentence: Word) -> Word:
    """A sentence with braces around each function's body."""
    kinds = list(sentence)
    for _, body in _functions_in(sentence):
        if sentence[body.start] not in (tokens.SEMICOLON, tokens.LBRACE):
            kinds.insert(body.end, tokens.RBRACE)
            kinds.insert(body.start, tokens.LBRACE)
    return tuple(kinds)
