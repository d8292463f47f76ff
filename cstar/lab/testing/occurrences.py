"""Where the terminals of valid sentences stand in the grammar, so that each place gets its tests.

A student's code may follow Figure 1 or the LL(1) grammar, so the places of both count.
"""

from typing import NamedTuple

from cstar.grammar.parsing.vertex import Vertex
from cstar.grammar.symbols import Word
from cstar.lab.testing.coverage import coverage_of_builtin
from cstar.syntax import tokens

GRAMMARS = ("tp", "figure1")
# Two tokens with an empty list between them. A student often has a test of its own for the second.
_AROUND_NOTHING = {
    (tokens.LPAREN, tokens.RPAREN),
    (tokens.LBRACE, tokens.RBRACE),
    (tokens.RETURN, tokens.SEMICOLON),
}


class Place(NamedTuple):
    """A rule with a hole, as `while -> SYM_WHILE _ condition SYM_RPARENTHESIS instruction`.

    Rules that differ only in what fills the hole, such as the six of `op_test`, share their place.
    """

    head: str
    before: Word
    after: Word


class Context(NamedTuple):
    """A place in one of its uses. A student may copy a rule's code, and slip in one copy only.

    The `;` of `a = 1;` and that of `a = "s";` differ by `previous`. The name in `return a;` and
    that in `g(a);` differ by `caller`.
    """

    place: Place
    terminal: str
    previous: str | None  # the token before it, unless it is the first token of its rule
    caller: Place | None  # for a first token, the place of the largest subtree that it starts


class Occurrence(NamedTuple):
    """A terminal in a valid sentence, with its context in each grammar."""

    sentence: Word
    position: int
    contexts: list[Context]

    @property
    def places(self) -> set[Place]:
        return {context.place for context in self.contexts}

    def ends_an_empty_list(self) -> bool:
        """Whether the terminal is the last of `()`, `{}` or `return;`."""
        return self.sentence[self.position - 1 : self.position + 1] in _AROUND_NOTHING


def vertices_of(grammar_name: str, sentence: Word) -> list[Vertex]:
    """The vertices of a valid sentence's tree, in one of the GRAMMARS."""
    tree = coverage_of_builtin(grammar_name).tree(sentence)
    assert tree is not None
    return tree.vertices


def representatives(valid: list[Word]) -> list[Occurrence]:
    """The first occurrence in each context. Those that end an empty list come last."""
    by_contexts: dict[tuple[Context, ...], Occurrence] = {}
    for sentence in valid:
        for occurrence in _occurrences_in(sentence):
            by_contexts.setdefault(tuple(occurrence.contexts), occurrence)
    return sorted(by_contexts.values(), key=Occurrence.ends_an_empty_list)


def _occurrences_in(sentence: Word) -> list[Occurrence]:
    """The terminals of a sentence, but for SYM_EOF."""
    found = [Occurrence(sentence, position, []) for position in range(len(sentence) - 1)]
    for name in GRAMMARS:
        for vertex in vertices_of(name, sentence):
            if vertex.rule is None and vertex.symbol != tokens.EOF:
                found[vertex.start].contexts.append(_context_of(vertex, sentence))
    return found


def _context_of(leaf: Vertex, sentence: Word) -> Context:
    highest = leaf  # of the vertices that start with this token, the root aside
    while highest.parent and highest.parent.parent and highest.parent.start == leaf.start:
        highest = highest.parent
    if highest is leaf:
        return Context(_place_of(leaf), leaf.symbol, sentence[leaf.start - 1], caller=None)
    return Context(_place_of(leaf), leaf.symbol, previous=None, caller=_place_of(highest))


def _place_of(vertex: Vertex) -> Place:
    parent = vertex.parent
    assert parent is not None and parent.rule is not None
    dot = parent.below.index(vertex)
    return Place(parent.symbol, parent.rule.body[:dot], parent.rule.body[dot + 1 :])
