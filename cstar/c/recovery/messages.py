"""The message for a slip of one token, worded from the repair that undoes it."""

from collections.abc import Sequence

from cstar.c.recovery.automaton import State
from cstar.c.recovery.error_point import REACH, Repair, Site
from cstar.c.recovery.layout import Layout, indentation
from cstar.c.recovery.repairs import ends_line, is_misspelling
from cstar.c.recovery.wording import describe, token_name
from cstar.c.syntax import tokens as c
from cstar.diagnostics.display import quote
from cstar.diagnostics.record import Diagnostic, Edit, Fix, Note
from cstar.syntax import tokens as t

_CLOSERS = (t.SEMICOLON, t.RPAREN, t.COMMA, t.LBRACE, t.RBRACE, "]", ":")


def unexpected(site: Site, index: int, fix: Fix | None = None) -> Diagnostic:
    """What could have stood at a token: in the dialect, if the statement so far belongs to it."""
    return refusal(
        site, index, site.in_dialect(Repair(index, index), index) or site.states[index], fix
    )


def refusal(site: Site, index: int, state: State, fix: Fix | None = None) -> Diagnostic:
    """What a state expected in the place of a token."""
    expected, found = describe(state.expected()), token_name(site.tokens, index)
    at_end = site.kinds[index] == t.EOF and index > 0
    span = site.tokens.after(index - 1) if at_end else site.tokens.span(index)
    return Diagnostic.slip(span, "unexpected-token", f"expected {expected}, found {found}", fix)


def explain(site: Site, layout: Layout, repair: Repair, rivals: Sequence[Repair]) -> Diagnostic:
    """The error that a repair undoes. The rivals are those that went as far."""
    at = repair.start
    kinds = [kind for rival in rivals if rival[:2] == repair[:2] for kind in rival.kinds]
    if repair.stop == at:
        return _missing(site, layout, repair, kinds)
    found = token_name(site.tokens, at)
    spelling = c.SPELLING.get(repair.kinds[0]) if repair.kinds else ""
    fix = None if spelling is None else site.rewrite(at, at + 1, spelling)
    if is_misspelling(site, repair):
        return site.error(
            "misspelt-keyword", f"{found} looks like a misspelt `{spelling}`", fix, at=at
        )
    if spelling == "uint64_t" and site.kinds[at] == t.IDENTIFIER:
        return site.error("unknown-type", f"{found} is not a type", fix, at=at)
    if not repair.kinds and site.kinds[at] in (t.RBRACE, t.RPAREN, "]"):
        return site.error("unmatched-bracket", f"this {found} closes nothing", fix, at=at)
    if at == site.index:
        return unexpected(site, at, fix if len(set(kinds)) < 4 or not repair.kinds else None)
    message = (
        f"expected {describe(kinds)}, found {found}" if repair.kinds else f"unexpected {found}"
    )
    return site.error("unexpected-token", message, fix, at=at)


def _missing(site: Site, layout: Layout, repair: Repair, kinds: list[str]) -> Diagnostic:
    tokens, at, kind = site.tokens, repair.start, repair.kinds[0]
    opens_line = indentation(tokens, at) is not None and site.states[at][t.IF] is not None
    follows = at > 0 and (kind in _CLOSERS or not (opens_line or site.states[at][t.EOF]))
    span = tokens.after(at - 1) if follows else tokens.before(at)
    where = f"after {token_name(tokens, at - 1)}" if follows else f"before {token_name(tokens, at)}"

    def insertion(text: str, certain: bool = False) -> Fix:
        return Fix(f"add {quote(text.strip())}", (Edit(span, text),), certain)

    if kind == t.SEMICOLON:
        fix = insertion(";", certain=_surely_ends(site, repair))
        return Diagnostic.slip(span, "missing-semicolon", f"expected `;` {where}", fix)
    if kind in (t.RBRACE, t.RPAREN):
        opener = layout.open_brace(at) if kind == t.RBRACE else site.open_parenthesis(at)
        note = (
            None
            if opener is None
            else Note(f"to close this {token_name(tokens, opener)}", tokens.span(opener))
        )
        closer = " ".join(t.SPELLING[kind] for kind in repair.kinds)
        fix = insertion(f" {closer}" if kind == t.RBRACE else closer)
        return Diagnostic.slip(
            span, "unclosed-bracket", f"expected {quote(closer)} {where}", note, fix
        )
    if kind == t.UINT64 and site.kinds[at] in (t.IDENTIFIER, t.STAR):
        guess = Fix("add `uint64_t`", (Edit(tokens.before(at), "uint64_t "),), False)
        return site.error(
            "missing-type", f"expected a type before {token_name(tokens, at)}", guess, at=at
        )
    if kind in _CLOSERS or kind == t.LPAREN:
        kinds = [kind]
    spelling = c.SPELLING.get(kind) if len(set(kinds)) == 1 else None
    padded = (
        spelling
        if kind in (t.COMMA, t.LPAREN, "]", ":")
        else f" {spelling}"
        if follows
        else f"{spelling} "
    )
    added = insertion(padded) if spelling and padded else None
    return Diagnostic.slip(span, "missing-token", f"expected {describe(kinds)} {where}", added)


def _surely_ends(site: Site, repair: Repair) -> bool:
    """A line that is indented further may continue this one, after a missing operator."""
    if not ends_line(site, repair):
        return False
    if site.kinds[repair.start] in (t.RBRACE, t.EOF):
        return True
    lines = (
        indentation(site.tokens, i)
        for i in range(repair.start - 1, max(repair.start - REACH, -1), -1)
    )
    own = next((margin for margin in lines if margin is not None), 0)
    return (
        site.kinds[repair.start] != t.LBRACE
        and (indentation(site.tokens, repair.start) or 0) <= own
    )
