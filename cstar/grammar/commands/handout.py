"""A student's grammar of C★: its spellings of the tokens, its sentences as C, and its groupings."""

from collections.abc import Iterator, Sequence
from itertools import islice, product
from typing import NamedTuple

from cstar.grammar.analysis.verdict import Verdict
from cstar.grammar.loading import builtin
from cstar.grammar.model import Grammar
from cstar.grammar.parsing.derivation import Tree
from cstar.grammar.parsing.earley import Earley
from cstar.grammar.symbols import END, Word, fresh, text_of
from cstar.syntax import tokens as t

_CLASSES = {
    t.IDENTIFIER: "identifer id ident idf name nom identifiant identificateur",
    t.INTEGER: "int num number nb nombre entier",
    t.CHAR: "character caractere caractère",
    t.STRING: "str chaine chaîne",
    t.LPAREN: "lparen lpar",
    t.RPAREN: "rparen rpar",
}
_SAMPLES = {t.INTEGER: "1", t.CHAR: "'c'", t.STRING: '"s"', t.EOF: ""}
_MAX_TREES = 30


def token_named(word: str) -> str | None:
    """The `SYM_*` name of a token that is spelt out, named without `SYM_`, or in lower case."""
    plain = word.lower().strip("<>").removeprefix("sym_") or word
    for kind in builtin("tp").terminals:
        if plain in (kind[4:].lower(), *_CLASSES.get(kind, "").split()) or word == t.SPELLING.get(
            kind
        ):
            return kind
    return t.UINT64 if plain == "uint64_t" else None


def as_in_the_handout(grammar: Grammar) -> Grammar:
    """The same rules, with the handout's names for the tokens and with its SYM_EOF."""
    kinds = {terminal: token_named(text_of(terminal)) for terminal in grammar.terminals}
    names = {old: new for old, new in kinds.items() if new and new not in grammar.alternatives}
    rules = {rule: (rule.head, tuple(names.get(s, s) for s in rule.body)) for rule in grammar.rules}
    start = []
    if t.EOF not in names.values():
        start = [
            (fresh("fichier", {*grammar.nonterminals, *grammar.terminals}), (grammar.start, t.EOF))
        ]
    preferred = [rules[rule] for rule in grammar.preferred]
    return Grammar([*start, *rules.values()], name=grammar.name, preferred=preferred)


def as_c(sentence: Word, mark: int | None = None) -> str:
    """Tokens as a program, with `•` before one of them."""
    names = iter("fabcdeghijklmnpqrstuvwxyz" * len(sentence))
    words = [
        next(names) if kind == t.IDENTIFIER else _SAMPLES.get(kind, t.SPELLING.get(kind, kind))
        for kind in sentence
    ]
    if mark is not None:
        words.insert(mark, "•")
    return tidy(words)


def token_shown(kind: str) -> str:
    """A token in the user's words."""
    described = {
        t.IDENTIFIER: "a name",
        t.INTEGER: "a number",
        t.CHAR: "a character",
        t.STRING: "a string",
        t.EOF: "the end",
    }
    return described.get(kind) or f"`{t.SPELLING.get(kind, kind)}`"


def tidy(words: Sequence[str]) -> str:
    """Tokens with spaces where C has them."""
    text = ""
    for before, word in zip(["", *words], filter(None, words), strict=False):
        is_call = word == "(" and before.isidentifier() and before not in t.SPELLING.values()
        text += " " * (before not in ("", "(") and word not in ",;)" and not is_call) + word
    return text


class Grouping(NamedTuple):
    """Some code that the student's grammar groups otherwise than C★ does."""

    code: str
    yours: str
    right: str
    sentence: Word


_AROUND = (
    "x = @ ;",
    "if ( @ < x ) return ;",
    "return @ ;",
    "g ( @ ) ;",
    "x = ( @ ) ;",
    "* ( @ ) = x ;",
)
_OPERATORS = "- / + * %".split()
_PREFIXES = ("-", "( uint64_t )", "*")


def _kinds(words: Sequence[str]) -> Word:
    """Those of a whole program, in which every name is one letter."""
    kinds = (None if word.isalpha() and len(word) == 1 else token_named(word) for word in words)
    return (*(kind or t.IDENTIFIER for kind in kinds), t.EOF)


class Groupings:
    """A subtree that is a whole expression must be one in C★; the tighter operator needs one."""

    def __init__(self, mine: Grammar) -> None:
        self.mine, self.verdict = mine, Verdict(mine)
        self._parser = Earley(self.verdict.sets)

    def trees(self, sentence: Word) -> list[Tree]:
        """Those that agree with the grammar's preferences."""
        derivations = islice(self._parser.parse(sentence).derivations(), _MAX_TREES)
        trees, ahead = [Tree(self.mine, rules) for rules in derivations], (*sentence, END)
        return [
            tree
            for tree in trees
            if all(
                self.verdict.choice(v.symbol, ahead[v.start]) in (None, v.rule)
                for v in tree.vertices
                if v.rule
            )
        ]

    def first_wrong(self) -> Grouping | None:
        """The first difference, among short programs."""
        found = (self._expression(around, *case) for around in _AROUND for case in _cases())
        return next(filter(None, found), None) or self._dangling_else()

    def _spans(self, words: list[str]) -> Iterator[set[tuple[int, int]]]:
        for tree in self.trees(_kinds(words)):
            yield {(vertex.start, vertex.end) for vertex in tree.vertices}

    def _expression(
        self,
        around: str,
        words: list[str],
        right: tuple[int, int],
        wrong: tuple[int, int],
        is_tighter: bool,
    ) -> Grouping | None:
        before, after = (part.split() for part in f"void f ( ) {{ {around} }}".split("@"))
        program, shift = [*before, *words, *after], len(before)
        for spans in self._spans(program):
            inside = {(start - shift, end - shift) for start, end in spans}
            # On the left, a tail such as `* b` shows that the product ends there.
            is_grouped = right in inside or (right[0] == 0 and (1, right[1]) in inside)
            if wrong in inside or (is_tighter and not is_grouped):
                yours = (
                    _bracketed(words, wrong)
                    if wrong in inside or right[0]
                    else tidy(words) + ", with no subtree for " + tidy(words[slice(*right)])
                )
                return Grouping(tidy(words), yours, _bracketed(words, right), _kinds(program))
        return None

    def _dangling_else(self) -> Grouping | None:
        """A grammar may leave it open, as the handout does, or settle it as C does."""
        words = "if ( a < b ) if ( c < d ) return ; else return ;".split()
        program = [*"void f ( ) {".split(), *words, "}"]
        trees = list(self._spans(program))
        # The inner `if` alone, without the `else`, is a subtree only if the outer one has it.
        outer = [spans for spans in trees if (11, 19) in spans and (11, 22) not in spans]
        if trees and len(outer) == len(trees):
            yours, right = (_bracketed(words, span, "{}") for span in ((6, 14), (6, 17)))
            return Grouping(tidy(words), yours, right, _kinds(program))
        return None


def _cases() -> Iterator[tuple[list[str], tuple[int, int], tuple[int, int], bool]]:
    """An expression, its right inner span, its wrong one, and whether priorities set them apart."""
    for one, other in product(_OPERATORS, repeat=2):
        first, second = one in "*/%", other in "*/%"
        spans = ((2, 5), (0, 3)) if second > first else ((0, 3), (2, 5))
        yield ["a", one, "b", other, "c"], *spans, first != second
    for prefix, op in product(_PREFIXES, _OPERATORS):
        size = len(prefix.split())
        yield [*prefix.split(), "a", op, "b"], (0, size + 1), (size, size + 3), False


def _bracketed(words: list[str], span: tuple[int, int], pair: str = "()") -> str:
    return tidy([*words[: span[0]], pair[0], *words[slice(*span)], pair[1], *words[span[1] :]])
