"""Why a parser accepts too much: the one change to the grammar that accepts the same programs."""

from collections import defaultdict
from collections.abc import Iterator

from cstar.grammar.analysis.first_follow import Sets
from cstar.grammar.commands.handout import token_shown
from cstar.grammar.model import Grammar
from cstar.grammar.parsing.earley import Earley
from cstar.grammar.parsing.vertex import Vertex
from cstar.grammar.symbols import Word
from cstar.lab.testing.bug import suspiciousness
from cstar.lab.testing.case import Edit, EditKind
from cstar.lab.testing.coverage import Coverage, GrammarPoint
from cstar.lab.testing.reference import terminals_but_eof
from cstar.language import tr

_MAX_SUGGESTING = 6  # the accepted near misses from which changes are drawn
_MIN_FOR_A_SKIP = 10  # the terminals that are accepted in the place of one token


class Change:
    """A change to a grammar: other words may stand for the symbol after a point's dot."""

    def __init__(
        self, coverage: Coverage, point: GrammarPoint, words: list[Word], description: str
    ) -> None:
        self.point, self._coverage, self._description = point, coverage, description
        rule, dot = point.rule, point.dot
        assert dot is not None
        productions = [(head, body) for _, head, body in coverage.grammar.rules]
        for word in words:
            productions.append((rule.head, rule.body[:dot] + word + rule.body[dot + 1 :]))
        self._parser = Earley(Sets(Grammar(productions)))

    def __str__(self) -> str:
        return tr("{rule}: {change}", rule=self.point, change=self._description)

    def accepts(self, sentence: Word) -> bool:
        """Whether the changed grammar accepts a sentence."""
        return self._parser.parse(self._coverage.spelt(sentence)).accepted


def likeliest(coverage: Coverage, accepted: list[Edit], refused: list[Edit]) -> list[Change]:
    """The changes that best explain some of the near misses that a parser accepts.

    A good change lets through many of those that it `accepted`, and few of those that it rightly
    `refused`. There may be none.
    """
    if skip := _unchecked_skip(coverage, accepted):
        return [skip]
    scores: dict[Change, float] = {}
    for edit in accepted[:_MAX_SUGGESTING]:
        for point, vertex in _symbols_at(edit, coverage):
            change = _change_like(edit, point, vertex, coverage)
            if not change.accepts(accepted[0].result):
                continue
            hits = _count_accepted(change, accepted, like=edit)
            misses = _count_accepted(change, refused, like=edit)
            if hits >= max(misses, 1):  # otherwise it explains nothing
                scores[change] = suspiciousness(hits, misses)
    best = max(scores.values(), default=0)
    return [change for change in scores if scores[change] == best]


def _unchecked_skip(coverage: Coverage, accepted: list[Edit]) -> Change | None:
    """The change that takes any token for one, if the parser took many for the same."""
    by_token: dict[tuple[Word, int], list[Edit]] = defaultdict(list)
    for edit in accepted:
        if edit.kind == EditKind.REPLACE:
            by_token[edit.original, edit.start].append(edit)
    edits = max(by_token.values(), key=len, default=[])
    if len(edits) < _MIN_FOR_A_SKIP:
        return None
    symbols = list(_symbols_at(edits[0], coverage))
    if not symbols:  # the student's grammar refuses the original
        return None
    point_of_terminal, _ = symbols[-1]
    # The empty word is for the end of the file, since a parser that skips it stays there.
    any_token = [(), *(coverage.spelt((kind,)) for kind in terminals_but_eof())]
    skipped = token_shown(edits[0].old[0])
    description = tr("there it skips a token without checking that it is {token}", token=skipped)
    return Change(coverage, point_of_terminal, any_token, description)


def _symbols_at(edit: Edit, coverage: Coverage) -> Iterator[tuple[GrammarPoint, Vertex]]:
    """The symbols of the original's tree that start where an edit does, from the root down."""
    tree = coverage.tree(edit.original)
    for parent in tree.vertices if tree else ():
        for dot, child in enumerate(parent.below):
            if parent.rule and child.start == edit.start < child.end:
                yield GrammarPoint(parent.rule, dot), child


def _change_like(edit: Edit, point: GrammarPoint, vertex: Vertex, coverage: Coverage) -> Change:
    """The change that does to a vertex's symbol what an edit did to its sentence."""
    symbol = vertex.symbol
    shown = symbol if vertex.rule else token_shown(edit.original[edit.start])
    if edit.kind == EditKind.DROP:
        return Change(coverage, point, [()], tr("there it can do without {symbol}", symbol=shown))
    if edit.kind == EditKind.DOUBLE:
        description = tr("there it takes {symbol} twice", symbol=shown)
        return Change(coverage, point, [(symbol, symbol)], description)
    new, new_shown = coverage.spelt(edit.new), token_shown(edit.new[0])
    if edit.kind == EditKind.INSERT:
        description = tr("there it takes {token} before {symbol}", token=new_shown, symbol=shown)
        return Change(coverage, point, [(*new, symbol)], description)
    description = tr(
        "there it takes {token} in the place of {symbol}", token=new_shown, symbol=shown
    )
    return Change(coverage, point, [new], description)


def _count_accepted(change: Change, edits: list[Edit], like: Edit) -> int:
    """How many near misses a change lets through.

    To save time, only those are parsed that lose the same tokens as one edit, or gain the same.
    """
    similar = [edit for edit in edits if edit.old == like.old or edit.new == like.new]
    return len([edit for edit in similar if change.accepts(edit.result)])
