"""Near misses: invalid sentences that differ from a valid one in a single place.

A *place* is a position in the body of a rule. A student's code may follow Figure 1 or the LL(1)
grammar, so the places of both count.
"""

import random
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from cstar.grammar.parsing.vertex import Vertex
from cstar.grammar.symbols import Word
from cstar.lab.testing.case import Edit, EditKind, ll1_table, table_accepts
from cstar.lab.testing.coverage import coverage_of_builtin
from cstar.syntax import tokens

_GRAMMARS = ("tp", "figure1")
_MAX_TRIED = 20
# The tokens that a slip most often mistakes for one another.
_LOOK_ALIKES = (
    (tokens.SEMICOLON, tokens.COMMA, tokens.RPAREN),
    (tokens.RPAREN, tokens.RBRACE),
    (tokens.LPAREN, tokens.LBRACE),
    (tokens.ASSIGN, tokens.EQUALITY),
    (tokens.PLUS, tokens.MINUS, tokens.STAR),
    (tokens.IDENTIFIER, tokens.INTEGER, tokens.CHAR, tokens.STRING),
    (tokens.UINT64, tokens.VOID, tokens.IDENTIFIER),
)
# Two tokens with an empty list between them. A student often has a test of its own for the second.
_AROUND_NOTHING = {
    (tokens.LPAREN, tokens.RPAREN),
    (tokens.LBRACE, tokens.RBRACE),
    (tokens.RETURN, tokens.SEMICOLON),
}


class _Place(NamedTuple):
    """A place, less its symbol: rules that differ only there, such as `op_test`'s, share it."""

    head: str
    before: Word
    after: Word


class _Context(NamedTuple):
    """A place in one of its uses. A student may copy a rule's code, and slip in one copy only."""

    place: _Place
    kind: str  # of the token there
    comes_after: _Place | str  # the place from which its rule is entered, or else the token before


class _Token(NamedTuple):
    """A token of a valid sentence, with its context in each grammar."""

    sentence: Word
    position: int
    contexts: list[_Context]

    @property
    def places(self) -> set[_Place]:
        return {context.place for context in self.contexts}

    def ends_an_empty_list(self) -> bool:
        return self.sentence[self.position - 1 : self.position + 1] in _AROUND_NOTHING


def near_misses(valid: list[Word], seed: int, *, quick: bool) -> Iterator[Edit]:
    """The edits that make the invalid sentences. If `quick`, only the likeliest."""
    rng = random.Random(seed)
    for name in _GRAMMARS:
        for edits in _dropped_or_doubled(name, valid):
            yield from _first_that_spoils(edits)
            if not quick:
                yield from _first_that_spoils(rng.sample(edits, len(edits)))
    every_token = _one_for_each_context(token for one in valid for token in _tokens_of(one))
    yield from _replaced(every_token, quick=quick)
    yield from _inserted(every_token, rng, quick=quick)
    yield from _after_the_end()


def _vertices(grammar_name: str, sentence: Word) -> list[Vertex]:
    tree = coverage_of_builtin(grammar_name).tree(sentence)
    assert tree is not None
    return tree.vertices


def _dropped_or_doubled(grammar_name: str, valid: list[Word]) -> list[list[Edit]]:
    """For each symbol of each rule, the edits that leave it out, and those that write it twice."""
    by_change: dict[object, list[Edit]] = defaultdict(list)
    for sentence in valid:
        for parent in _vertices(grammar_name, sentence):
            present = tuple(child.end > child.start for child in parent.below)
            for dot, child in enumerate(parent.below):
                part = sentence[child.start : child.end]
                if part and tokens.EOF not in part:
                    for kind, new in (EditKind.DROP, ()), (EditKind.DOUBLE, part + part):
                        edit = Edit(kind, sentence, child.start, child.end, new)
                        # What is left out may be missed only before an option, such as `else`.
                        after = present[dot + 1 :] if kind == EditKind.DROP else ()
                        by_change[parent.rule, dot, kind, after].append(edit)
    return list(by_change.values())


def _first_that_spoils(edits: list[Edit]) -> Iterator[Edit]:
    """The first of some edits that makes its sentence invalid, if one of the first few does."""
    for edit in edits[:_MAX_TRIED]:
        if not table_accepts(edit.result):
            yield edit
            return


def _one_for_each_context(every_token: Iterable[_Token]) -> list[_Token]:
    """The first token that has each set of contexts. Those that end an empty list come last."""
    by_contexts: dict[object, _Token] = {}
    for token in every_token:
        by_contexts.setdefault(tuple(token.contexts), token)
    return sorted(by_contexts.values(), key=_Token.ends_an_empty_list)


def _tokens_of(sentence: Word) -> list[_Token]:
    """The tokens of a sentence, but for SYM_EOF."""
    found = [_Token(sentence, position, []) for position in range(len(sentence) - 1)]
    for name in _GRAMMARS:
        for leaf in _vertices(name, sentence):
            if leaf.rule is None and leaf.symbol != tokens.EOF:
                largest = _largest_started_by(leaf)
                comes_after = sentence[leaf.start - 1] if largest is leaf else _place_of(largest)
                context = _Context(_place_of(leaf), leaf.symbol, comes_after)
                found[leaf.start].contexts.append(context)
    return found


def _place_of(vertex: Vertex) -> _Place:
    parent = vertex.parent
    assert parent is not None and parent.rule is not None
    dot = parent.below.index(vertex)
    return _Place(parent.symbol, parent.rule.body[:dot], parent.rule.body[dot + 1 :])


def _largest_started_by(leaf: Vertex) -> Vertex:
    """The highest vertex, under the root, whose first token is this one."""
    vertex = leaf
    while vertex.parent and vertex.parent.parent and vertex.parent.start == leaf.start:
        vertex = vertex.parent
    return vertex


def _replaced(every_token: list[_Token], *, quick: bool) -> Iterator[Edit]:
    """Each terminal stands in each place, and each look-alike in each context."""
    done: set[object] = set()
    # A terminal that the symbol before may take, as the `*` of `uint64_t *;`, may never get to the
    # place. So a sentence that fails at that very terminal, as `uint64_t **;`, is sought first.
    for must_fail_there in (True, False):
        for token in every_token:
            sentence, position = token.sentence, token.position
            for terminal, aims in _aims(token, quick=quick).items():
                if aims <= done:
                    continue
                if terminal == tokens.EOF:  # the file is cut short there
                    edit = Edit(EditKind.DROP, sentence, position, len(sentence) - 1)
                else:
                    edit = Edit(EditKind.REPLACE, sentence, position, position + 1, (terminal,))
                stop = ll1_table().reach(edit.result)
                if stop == position or (not must_fail_there and stop < len(edit.result)):
                    done |= aims
                    yield edit


def _aims(token: _Token, *, quick: bool) -> dict[str, set[object]]:
    """The terminals to put in a token's place, each with all that it would test."""
    kind = token.sentence[token.position]
    look_alikes = [other for group in _LOOK_ALIKES if kind in group for other in group]
    aims: dict[str, set[object]] = defaultdict(set)
    for terminal in (*look_alikes, tokens.EOF) if quick else ll1_table().grammar.terminals:
        aims[terminal].update((place, terminal) for place in token.places)
    if not quick:
        for terminal in look_alikes or [tokens.SEMICOLON]:
            aims[terminal].update((context, terminal) for context in token.contexts)
    aims.pop(kind, None)
    return aims


def _inserted(every_token: list[_Token], rng: random.Random, *, quick: bool) -> Iterator[Edit]:
    """A token too many: a `;` or a `,` after each place, and a random terminal before it.

    The random one is for a loop that skips all that comes before the token it wants.
    """
    terminals = [kind for kind in ll1_table().grammar.terminals if kind != tokens.EOF]
    done: set[object] = set()
    for token in every_token:
        before, after = token.position, token.position + 1
        insertions = [("random", before, rng.choice(terminals)), (";", after, tokens.SEMICOLON)]
        if not quick:
            insertions.append((",", after, tokens.COMMA))
        for name, position, terminal in insertions:
            aims = {(name, place) for place in token.places}
            edit = Edit(EditKind.INSERT, token.sentence, position, position, (terminal,))
            if not aims <= done and ll1_table().reach(edit.result) == position:
                done |= aims
                yield edit


def _after_the_end() -> Iterator[Edit]:
    """Each terminal stands alone after a whole program."""
    program = (tokens.UINT64, tokens.IDENTIFIER, tokens.SEMICOLON, tokens.EOF)
    end = len(program) - 1
    for terminal in ll1_table().grammar.terminals:
        if terminal != tokens.EOF:
            yield Edit(EditKind.INSERT, program, end, end, (terminal,))
