"""The programs on which a parser is tried, made from both forms of the grammar of C★."""

import random
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import cstar
from cstar.grammar.analysis import sampling
from cstar.grammar.analysis.first_follow import Sets
from cstar.grammar.analysis.shortest import Shortest, ShortestContexts, ShortestStarts
from cstar.grammar.commands.handout import token_named
from cstar.grammar.loading import builtin
from cstar.grammar.model import Grammar
from cstar.grammar.parsing.derivation import Tree
from cstar.grammar.parsing.earley import Earley
from cstar.grammar.parsing.vertex import Vertex
from cstar.grammar.symbols import Word
from cstar.lab.testing import corners
from cstar.lab.testing.programs import Site, layout, sites, table
from cstar.syntax import tokens as t

SIZE = 1_400
_MAX_TOKENS = 45
_TRIES = 2  # programs in which each symbol of each rule is dropped, and repeated
_GROUPINGS = (
    "if ( a < a ) if ( a < a ) return ; else return ;",
    "if ( a < a ) while ( a < a ) if ( a < a ) return ; else return ;",
    *(f"a = a {one} a {other} a ;" for one in "+-*/%" for other in "+-*/%"),
    *(f"a = {prefix} a {op} a ;" for prefix in ("-", "*", "( uint64_t )") for op in "+*"),
)


class Case(NamedTuple):
    """A program. One made from the grammar has a `sentence`, and any other a `subject`."""

    text: str
    tree: cstar.ast.Program | None  # None if it is not C★
    sentence: Word = ()
    sites: frozenset[Site] = frozenset()
    subject: str | None = None
    decision: str | None = None  # why the handout does not settle it


def _tree_of(text: str) -> cstar.ast.Program | None:
    try:
        return cstar.parse(text)
    except cstar.CStarError:
        return None


def case_of(sentence: Word) -> Case | None:
    """None if its verdict rests on one of our decisions."""
    text, (is_accepted, used) = layout(sentence), sites(sentence)
    tree = _tree_of(text)
    functions = (d for d in tree.declarations if isinstance(d, cstar.ast.Function)) if tree else ()
    has_bare_body = any(f.body and not isinstance(f.body, cstar.ast.Block) for f in functions)
    is_settled = is_accepted == (tree is not None) and not has_bare_body
    return Case(text, tree, sentence, used) if is_settled else None


def cases(seed: int = 0) -> list[Case]:
    """The valid programs, the corners, and as many near misses as there is room for."""
    rng = random.Random(seed)
    tp, figure = builtin("tp"), builtin("figure1")
    made = {*sampling.varied(tp, 60, seed), *sampling.varied(figure, 60, seed), *_cells(tp)}
    made |= {_sentence(f"void a ( ) {{ {statement} }}") for statement in _GROUPINGS}
    parsers = [Earley(Sets(grammar)) for grammar in (tp, figure)]
    tidied = {_as_c_has_it(_tree(parsers[0], sentence), sentence) for sentence in made}
    valid = sorted((s for s in tidied if len(s) <= _MAX_TOKENS), key=lambda s: (len(s), s))
    misses = [miss for parser in parsers for miss in _slips(parser, valid, rng)]
    found = [
        Case(text, _tree_of(text), subject=subject, decision=decision)
        for subject, decision, texts in corners.CORNERS
        for text in texts
    ]
    for sentence in dict.fromkeys([*valid, *misses, *_empty_cells(parsers[0], valid, rng)]):
        if len(found) < SIZE and (case := case_of(sentence)):
            found.append(case)
    unique = {case.text: case for case in reversed(found)}
    return sorted(unique.values(), key=lambda case: (case.tree is None, len(case.text), case.text))


def _sentence(text: str) -> Word:
    return (*(token_named(word) or t.IDENTIFIER for word in text.split()), t.EOF)


def _tree(parser: Earley, sentence: Word) -> Tree:
    return Tree(parser.sets.grammar, next(parser.parse(sentence).derivations()))


def _cells(grammar: Grammar) -> Iterator[Word]:
    """A sentence for each cell of the table that holds a rule."""
    verdict, shortest = table(), Shortest(grammar)
    for terminal in grammar.terminals:
        starting = ShortestStarts(verdict.sets, shortest, terminal)
        anywhere, before_it = (
            ShortestContexts(verdict.sets, shortest, f) for f in (None, terminal)
        )
        for head, row in verdict.cells.items():
            for rule, from_follow in row.get(terminal, ()):
                if context := (before_it if from_follow else anywhere).to(head):
                    rest = starting.form(
                        context.after if from_follow else rule.body + context.after
                    )
                    yield from filter(None, [rest and shortest.word(context.before + rest)])


def _as_c_has_it(tree: Tree, sentence: Word) -> Word:
    """The same, with `extern` on prototypes alone and braces around each function's body."""
    pieces = [[kind] for kind in sentence]
    for vertex in tree.vertices:
        if vertex.symbol == "def_ou_decl":
            first = vertex.start
        elif vertex.symbol == "decl_ou_instruction":
            is_prototype = sentence[vertex.start] == t.SEMICOLON
            pieces[first] = [t.EXTERN] * is_prototype + [k for k in pieces[first] if k != t.EXTERN]
            if not is_prototype and sentence[vertex.start] != t.LBRACE:
                pieces[vertex.start].insert(0, t.LBRACE)
                pieces[vertex.end - 1].append(t.RBRACE)
    return tuple(kind for piece in pieces for kind in piece)


def _slips(parser: Earley, valid: list[Word], rng: random.Random) -> Iterator[Word]:
    """Each symbol of each rule left out, and written twice, in a few short programs."""
    found: dict[object, list[Word]] = defaultdict(list)
    for sentence in valid:
        for parent in _tree(parser, sentence).vertices:
            for index, child in enumerate(parent.below):
                before, own = sentence[: child.start], sentence[child.start : child.end]
                for times in (0, 2) if own and t.EOF not in own else ():
                    found[parent.rule, index, times].append(
                        before + own * times + sentence[child.end :]
                    )
    for slips in found.values():
        tried = [*slips[:3], *rng.sample(slips, min(len(slips), 20))]
        refused = [slip for slip in dict.fromkeys(tried) if not sites(slip)[0]]
        yield from (*refused[:1], *refused[1:][1 - _TRIES :])


def _empty_cells(parser: Earley, valid: list[Word], rng: random.Random) -> list[Word]:
    """For each empty cell, a terminal put before its non-terminal, or in the place of its first."""
    homes: dict[str, tuple[Word, Vertex]] = {}
    for sentence in reversed(valid):
        homes |= {v.symbol: (sentence, v) for v in _tree(parser, sentence).vertices if v.rule}
    found = []
    for head, (sentence, vertex) in homes.items():
        for terminal in parser.sets.grammar.terminals:
            if terminal not in table().cells[head]:
                rest = sentence[vertex.start + (vertex.end > vertex.start and rng.random() < 0.5) :]
                ending = (t.EOF,) if terminal == t.EOF else (terminal, *(rest or [t.EOF]))
                found.append(sentence[: vertex.start] + ending)
    return rng.sample(found, len(found))


def files(suite: list[Case]) -> dict[str, str]:
    """The suite as a folder: each program, and the tree of each valid one."""
    found = {}
    for number, case in enumerate(suite, 1):
        folder = "decisions/" * bool(case.decision) + ("valid" if case.tree else "invalid")
        found[f"{folder}/{number:04}.c"] = case.text
        if case.tree:
            dump = cstar.to_json(case.tree, positions=False, indent=True)
            found[f"{folder}/{number:04}.json"] = dump + "\n"
    return found
