"""Near misses: invalid sentences that differ from a valid one in a single place."""

import random
from collections import defaultdict
from collections.abc import Iterator

from cstar.grammar.model import Rule
from cstar.grammar.symbols import Word
from cstar.lab.testing.case import Edit, EditKind
from cstar.lab.testing.occurrences import (
    GRAMMARS,
    Context,
    Occurrence,
    Place,
    representatives,
    vertices_of,
)
from cstar.lab.testing.reference import ll1_table, table_accepts, terminals_but_eof
from cstar.syntax import tokens

_MAX_TRIED = 20  # edits of one symbol, in search of one that spoils its sentence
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

# What the suite must test once: a wrong terminal, in a place or in a context.
_Goal = tuple[Place | Context, str]
# A rule, a position in its body, the kind of edit there, and which later symbols are not empty.
_Slip = tuple[Rule | None, int, EditKind, tuple[bool, ...]]


def near_misses(valid: list[Word], seed: int, *, quick: bool) -> Iterator[Edit]:
    """The edits that make the invalid sentences. If `quick`, only the likeliest."""
    rng = random.Random(seed)
    for name in GRAMMARS:
        for edits in _dropped_or_doubled(name, valid):
            yield from _first_that_spoils(edits)
            if not quick:
                yield from _first_that_spoils(rng.sample(edits, len(edits)))
    occurrences = representatives(valid)
    yield from _ends_dropped(occurrences)
    yield from _replaced(occurrences, quick=quick)
    yield from _inserted(occurrences, [tokens.SEMICOLON], rng, offset=1)
    if not quick:
        yield from _inserted(occurrences, [tokens.COMMA], rng, offset=1)
    # This is for a loop that skips all that comes before the token it wants.
    yield from _inserted(occurrences, terminals_but_eof(), rng, offset=0)
    yield from _after_the_end()


def _dropped_or_doubled(grammar_name: str, valid: list[Word]) -> list[list[Edit]]:
    """For each symbol of each rule, the edits that leave it out, and those that write it twice."""
    by_slip: dict[_Slip, list[Edit]] = defaultdict(list)
    for sentence in valid:
        for parent in vertices_of(grammar_name, sentence):
            present = tuple(child.end > child.start for child in parent.below)
            for dot, child in enumerate(parent.below):
                part = sentence[child.start : child.end]
                if part and tokens.EOF not in part:
                    for kind, new in (EditKind.DROP, ()), (EditKind.DOUBLE, part + part):
                        edit = Edit(kind, sentence, child.start, child.end, new)
                        # `if (a < b) else {}` tests more than `if (a < b)` does.
                        after = present[dot + 1 :] if kind == EditKind.DROP else ()
                        by_slip[parent.rule, dot, kind, after].append(edit)
    return list(by_slip.values())


def _first_that_spoils(edits: list[Edit]) -> Iterator[Edit]:
    """The first of some edits that makes its sentence invalid, if one of the first few does."""
    for edit in edits[:_MAX_TRIED]:
        if not table_accepts(edit.result):
            yield edit
            return


def _ends_dropped(occurrences: list[Occurrence]) -> Iterator[Edit]:
    """Each `;` and `)` is left out in each of its contexts."""
    for sentence, position, _ in occurrences:
        if sentence[position] in (tokens.SEMICOLON, tokens.RPAREN):
            yield from _first_that_spoils([Edit(EditKind.DROP, sentence, position, position + 1)])


def _replaced(occurrences: list[Occurrence], *, quick: bool) -> Iterator[Edit]:
    """Each terminal stands in each place, and each look-alike in each context."""
    reached: set[_Goal] = set()
    # A terminal that the symbol before may take, as the `*` of `uint64_t *;`, may never get to the
    # place. So a sentence that fails at that very terminal, as `uint64_t **;`, is sought first.
    for must_fail_there in (True, False):
        for occurrence in occurrences:
            sentence, position = occurrence.sentence, occurrence.position
            for terminal, goals in _goals_at(occurrence, quick=quick).items():
                if goals <= reached:
                    continue
                if terminal == tokens.EOF:  # the file is cut short there
                    edit = Edit(EditKind.DROP, sentence, position, len(sentence) - 1)
                else:
                    edit = Edit(EditKind.REPLACE, sentence, position, position + 1, (terminal,))
                stop = ll1_table().reach(edit.result)
                if stop == position or (not must_fail_there and stop < len(edit.result)):
                    reached |= goals
                    yield edit


def _goals_at(occurrence: Occurrence, *, quick: bool) -> dict[str, set[_Goal]]:
    """The terminals to put in the place of an occurrence, each with the goals that it reaches."""
    kind = occurrence.sentence[occurrence.position]
    look_alikes = [other for group in _LOOK_ALIKES if kind in group for other in group]
    goals: dict[str, set[_Goal]] = defaultdict(set)
    for terminal in (*look_alikes, tokens.EOF) if quick else ll1_table().grammar.terminals:
        goals[terminal].update((place, terminal) for place in occurrence.places)
    if not quick:
        for terminal in look_alikes or [tokens.SEMICOLON]:
            goals[terminal].update((context, terminal) for context in occurrence.contexts)
    goals.pop(kind, None)
    return goals


def _inserted(
    occurrences: list[Occurrence], terminals: list[str], rng: random.Random, *, offset: int
) -> Iterator[Edit]:
    """One of some terminals stands before each place or, with an `offset` of 1, after it."""
    tested: set[Place] = set()
    for occurrence in occurrences:
        if not occurrence.places <= tested:
            position, new = occurrence.position + offset, (rng.choice(terminals),)
            edit = Edit(EditKind.INSERT, occurrence.sentence, position, position, new)
            if ll1_table().reach(edit.result) == position:
                tested |= occurrence.places
                yield edit


def _after_the_end() -> Iterator[Edit]:
    """Each terminal stands alone after a whole program."""
    program = (tokens.UINT64, tokens.IDENTIFIER, tokens.SEMICOLON, tokens.EOF)
    end = len(program) - 1
    for terminal in terminals_but_eof():
        yield Edit(EditKind.INSERT, program, end, end, (terminal,))
