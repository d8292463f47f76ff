"""The programs on which a parser is tried, made from both forms of the grammar of C★.

A near miss is an invalid program that differs from a valid one in a single place.
"""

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
from cstar.lab.testing.corner_cases import CORNER_CASES
from cstar.lab.testing.coverage import GrammarPoint, coverage_of, ll1_table
from cstar.lab.testing.layout import layout
from cstar.operators import BINARY_OPERATORS
from cstar.syntax import tokens

SIZE = 1_400
_MAX_TOKENS = 45
_RANDOM_SENTENCES = 60  # from each form of the grammar
# Statements whose tree depends on priority, on associativity, or on the owner of an `else`.
_GROUPINGS = (
    "if ( a < a ) if ( a < a ) return ; else return ;",
    "if ( a < a ) while ( a < a ) if ( a < a ) return ; else return ;",
    *(f"a = a {one} a {other} a ;" for one in BINARY_OPERATORS for other in BINARY_OPERATORS),
    *(f"a = {prefix} a {op} a ;" for prefix in ("-", "*", "( uint64_t )") for op in "+*"),
)


class Case(NamedTuple):
    """A test program. One made from the grammar has a `sentence`, and any other a `subject`."""

    text: str
    tree: cstar.ast.Program | None  # None if it is not C★
    sentence: Word = ()
    points: frozenset[GrammarPoint] = frozenset()
    subject: str | None = None
    decision: str | None = None  # why the handout does not settle it

    @property
    def is_valid(self) -> bool:
        """Whether a parser should accept it."""
        return self.tree is not None


def _ast_of(text: str) -> cstar.ast.Program | None:
    try:
        return cstar.parse(text)
    except cstar.CStarError:
        return None


def case_of(sentence: Word) -> Case | None:
    """The test program for a sentence, or None if its verdict rests on one of our decisions."""
    text, coverage = layout(sentence), coverage_of(sentence)
    case = Case(text, _ast_of(text), sentence, coverage.points)
    if case.is_valid != coverage.is_accepted or (case.tree and _has_bare_body(case.tree)):
        return None
    return case


def _has_bare_body(program: cstar.ast.Program) -> bool:
    """Whether some function has a body without braces."""
    bodies = [top.body for top in program.declarations if isinstance(top, cstar.ast.Function)]
    return any(body and not isinstance(body, cstar.ast.Block) for body in bodies)


def cases(seed: int = 0) -> list[Case]:
    """The corner cases, the valid programs, and as many near misses as there is room for."""
    rng = random.Random(seed)
    ll1, figure1 = Earley(Sets(builtin("tp"))), Earley(Sets(builtin("figure1")))
    valid = _valid_sentences(ll1, seed)
    near_misses = [
        *_dropped_or_doubled(ll1, valid, rng),
        *_dropped_or_doubled(figure1, valid, rng),
        *_for_empty_cells(ll1, valid, rng),
    ]
    found = [
        Case(text, _ast_of(text), subject=corner.subject, decision=corner.decision)
        for corner in CORNER_CASES
        for text in corner.programs
    ]
    for sentence in dict.fromkeys(valid + near_misses):
        if len(found) < SIZE and (case := case_of(sentence)):
            found.append(case)
    by_text: dict[str, Case] = {}
    for case in found:
        by_text.setdefault(case.text, case)
    return sorted(by_text.values(), key=lambda case: (not case.is_valid, len(case.text), case.text))


def _valid_sentences(ll1: Earley, seed: int) -> list[Word]:
    """Sentences of C★ that use every rule and every cell of the table, the shortest first."""
    generated = {
        *sampling.varied(builtin("tp"), _RANDOM_SENTENCES, seed),
        *sampling.varied(builtin("figure1"), _RANDOM_SENTENCES, seed),
        *_for_filled_cells(builtin("tp")),
        *(_sentence(f"void a ( ) {{ {statement} }}") for statement in _GROUPINGS),
    }
    sentences = {_as_in_c(sentence, _parse_tree(ll1, sentence)) for sentence in generated}
    short = [sentence for sentence in sentences if len(sentence) <= _MAX_TOKENS]
    return sorted(short, key=lambda sentence: (len(sentence), sentence))


def _sentence(text: str) -> Word:
    kinds = [token_named(word) or tokens.IDENTIFIER for word in text.split()]
    return (*kinds, tokens.EOF)


def _parse_tree(parser: Earley, sentence: Word) -> Tree:
    return Tree(parser.sets.grammar, next(parser.parse(sentence).derivations()))


def _for_filled_cells(grammar: Grammar) -> Iterator[Word]:
    """A sentence for each cell of the table that holds a rule."""
    table, shortest = ll1_table(), Shortest(grammar)
    anywhere = ShortestContexts(table.sets, shortest, None)
    for terminal in grammar.terminals:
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


def _as_in_c(sentence: Word, tree: Tree) -> Word:
    """The sentence, with `extern` on prototypes alone and braces around each function's body."""
    replacements = [[kind] for kind in sentence]  # what takes the place of each token
    for vertex in tree.vertices:
        if vertex.symbol == "def_ou_decl":
            declaration_start = replacements[vertex.start]
        elif vertex.symbol == "decl_ou_instruction":
            if tokens.EXTERN in declaration_start:
                declaration_start.remove(tokens.EXTERN)
            if sentence[vertex.start] == tokens.SEMICOLON:
                declaration_start.insert(0, tokens.EXTERN)
            elif sentence[vertex.start] != tokens.LBRACE:
                replacements[vertex.start].insert(0, tokens.LBRACE)
                replacements[vertex.end - 1].append(tokens.RBRACE)
    return tuple(kind for replacement in replacements for kind in replacement)


def _dropped_or_doubled(parser: Earley, valid: list[Word], rng: random.Random) -> Iterator[Word]:
    """Near misses in which a symbol of a rule is left out, or written twice: two for each."""
    by_change: dict[object, list[Word]] = defaultdict(list)
    for sentence in valid:
        for parent in _parse_tree(parser, sentence).vertices:
            for index, child in enumerate(parent.below):
                before, after = sentence[: child.start], sentence[child.end :]
                part = sentence[child.start : child.end]
                if part and tokens.EOF not in part:
                    by_change[parent.rule, index, "left out"].append(before + after)
                    by_change[parent.rule, index, "twice"].append(before + part + part + after)
    for changed in by_change.values():
        # The shortest come first, and random ones last. A change may leave a sentence valid.
        tried = dict.fromkeys([*changed[:3], *rng.sample(changed, min(len(changed), 20))])
        refused = [sentence for sentence in tried if not coverage_of(sentence).is_accepted]
        if refused:
            yield refused[0]
        if len(refused) > 1:
            yield refused[-1]


def _for_empty_cells(parser: Earley, valid: list[Word], rng: random.Random) -> list[Word]:
    """A near miss for each empty cell of the table, in a random order.

    The cell's terminal is put before its non-terminal, or in the place of that one's first token.
    """
    shortest_use: dict[str, tuple[Word, Vertex]] = {}
    for sentence in reversed(valid):
        for vertex in _parse_tree(parser, sentence).vertices:
            if vertex.rule:
                shortest_use[vertex.symbol] = (sentence, vertex)
    found = []
    for head, (sentence, vertex) in shortest_use.items():
        for terminal in parser.sets.grammar.terminals:
            if terminal in ll1_table().cells[head]:
                continue
            before, rest = sentence[: vertex.start], sentence[vertex.start :]
            if vertex.end > vertex.start and rng.random() < 0.5:
                rest = rest[1:]
            if terminal == tokens.EOF:
                found.append((*before, terminal))
            else:
                found.append((*before, terminal, *(rest or [tokens.EOF])))
    return rng.sample(found, len(found))


def files(suite: list[Case]) -> dict[str, str]:
    """The suite as a folder: each program, and the tree of each valid one."""
    texts = {}
    for number, case in enumerate(suite, 1):
        folder = "valid" if case.is_valid else "invalid"
        if case.decision:
            folder = f"decisions/{folder}"
        texts[f"{folder}/{number:04}.c"] = case.text
        if case.tree:
            dump = cstar.to_json(case.tree, positions=False, indent=True)
            texts[f"{folder}/{number:04}.json"] = dump + "\n"
    return texts
