"""The message for a slip of one token, worded from the repair that undoes it."""

from collections.abc import Iterable, Sequence

from cstar.c.recovery.automaton import State
from cstar.c.recovery.error_point import REACH, ErrorPoint, Repair
from cstar.c.recovery.layout import Layout
from cstar.c.recovery.repairs import ends_line, is_misspelling
from cstar.c.recovery.wording import describe, token_name
from cstar.c.syntax import sym
from cstar.c.syntax.tokens import indentation
from cstar.diagnostics.display import quote
from cstar.diagnostics.record import Diagnostic, Edit, Fix, Note
from cstar.language import tr

_CLOSERS = (sym.SEMICOLON, sym.RPAREN, sym.COMMA, sym.LBRACE, sym.RBRACE, "]", ":")


def unexpected(point: ErrorPoint, index: int, fix: Fix | None = None) -> Diagnostic:
    """What could have stood at a token: in the dialect, if the statement so far belongs to it."""
    state = point.states[index]
    if state.expected() != [sym.WHILE]:  # after the body of a `do`, whose start is out of sight
        state = point.in_dialect(Repair(index, index), index) or state
    return refusal(point, index, state, fix)


def refusal(point: ErrorPoint, index: int, state: State, fix: Fix | None = None) -> Diagnostic:
    """What a state expected in the place of a token."""
    message = _instead_of(state.expected(), token_name(point.stream, index))
    at_end = point.kinds[index] == sym.EOF and index > 0
    span = point.stream.after(index - 1) if at_end else point.stream.span(index)
    return Diagnostic.slip(span, "unexpected-token", message, fix)


def _instead_of(expected: Iterable[str], found: str) -> str:
    return tr("expected {expected}, found {found}", expected=describe(expected), found=found)


def explain(
    point: ErrorPoint, layout: Layout, repair: Repair, rivals: Sequence[Repair]
) -> Diagnostic:
    """The error that a repair undoes. The rivals are those that went as far."""
    at = repair.start
    kinds = [kind for rival in rivals if rival[:2] == repair[:2] for kind in rival.kinds]
    if repair.stop == at:
        return _missing(point, layout, repair, kinds)
    found = token_name(point.stream, at)
    spelling = sym.C_SPELLING.get(repair.kinds[0]) if repair.kinds else ""
    fix = None if spelling is None else point.rewrite(at, at + 1, spelling)
    if is_misspelling(point, repair):
        message = tr("{word} looks like a misspelt `{meant}`", word=found, meant=spelling)
        return point.error("misspelt-keyword", message, fix, at=at)
    if spelling == "uint64_t" and point.kinds[at] == sym.IDENTIFIER:
        return point.error("unknown-type", tr("{word} is not a type", word=found), fix, at=at)
    if not repair.kinds and point.kinds[at] in (sym.RBRACE, sym.RPAREN, "]"):
        message = tr("this {bracket} closes nothing", bracket=found)
        return point.error("unmatched-bracket", message, fix, at=at)
    if at == point.index:
        return unexpected(point, at, fix if len(set(kinds)) < 4 or not repair.kinds else None)
    message = _instead_of(kinds, found) if repair.kinds else tr("unexpected {found}", found=found)
    return point.error("unexpected-token", message, fix, at=at)


def _missing(point: ErrorPoint, layout: Layout, repair: Repair, kinds: list[str]) -> Diagnostic:
    stream, at, kind = point.stream, repair.start, repair.kinds[0]
    opens_line = indentation(stream, at) is not None and point.states[at][sym.IF] is not None
    follows = at > 0 and (kind in _CLOSERS or not (opens_line or point.states[at][sym.EOF]))
    span = stream.after(at - 1) if follows else stream.before(at)
    neighbor = token_name(stream, at - 1 if follows else at)

    def expected(what: str) -> str:
        if follows:
            return tr("expected {expected} after {token}", expected=what, token=neighbor)
        return tr("expected {expected} before {token}", expected=what, token=neighbor)

    def insertion(text: str, certain: bool = False) -> Fix:
        return Fix(tr("add {code}", code=quote(text.strip())), (Edit(span, text),), certain)

    if kind == sym.SEMICOLON:
        fix = insertion(";", certain=_surely_ends(point, repair))
        return Diagnostic.slip(span, "missing-semicolon", expected("`;`"), fix)
    if kind in (sym.RBRACE, sym.RPAREN):
        opener = layout.open_brace(at) if kind == sym.RBRACE else point.open_parenthesis(at)
        note = None if opener is None else _to_close(point, opener)
        closer = " ".join(sym.SHARED[kind] for kind in repair.kinds)
        fix = insertion(f" {closer}" if kind == sym.RBRACE else closer)
        return Diagnostic.slip(span, "unclosed-bracket", expected(quote(closer)), note, fix)
    if kind == sym.UINT64 and point.kinds[at] in (sym.IDENTIFIER, sym.STAR):
        guess = Fix(tr("add `uint64_t`"), (Edit(stream.before(at), "uint64_t "),), False)
        message = tr("expected a type before {token}", token=token_name(stream, at))
        return point.error("missing-type", message, guess, at=at)
    if kind in _CLOSERS or kind == sym.LPAREN:
        kinds = [kind]
    spelling = sym.C_SPELLING.get(kind) if len(set(kinds)) == 1 else None
    if spelling is None:
        added = None
    elif kind in (sym.COMMA, sym.LPAREN, "]", ":"):
        added = insertion(spelling)
    else:
        added = insertion(f" {spelling}" if follows else f"{spelling} ")
    return Diagnostic.slip(span, "missing-token", expected(describe(kinds)), added)


def _to_close(point: ErrorPoint, opener: int) -> Note:
    message = tr("to close this {bracket}", bracket=token_name(point.stream, opener))
    return Note(message, point.stream.span(opener))


def _surely_ends(point: ErrorPoint, repair: Repair) -> bool:
    """A line that is indented further may continue this one, after a missing operator."""
    if not ends_line(point, repair):
        return False
    if point.kinds[repair.start] in (sym.RBRACE, sym.EOF):
        return True
    lines = (
        indentation(point.stream, i)
        for i in range(repair.start - 1, max(repair.start - REACH, -1), -1)
    )
    own = next((margin for margin in lines if margin is not None), 0)
    return (
        point.kinds[repair.start] != sym.LBRACE
        and (indentation(point.stream, repair.start) or 0) <= own
    )
