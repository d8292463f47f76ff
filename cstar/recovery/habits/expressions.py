"""Expressions written as C allows them."""

from contextlib import suppress

from cstar.ast import literals
from cstar.diagnostics.display import quote
from cstar.diagnostics.record import Fix
from cstar.recovery.layout import indentation
from cstar.recovery.site import Finding, Repair, Site
from cstar.syntax import tokens as t


def literal(site: Site) -> Finding | None:
    """`g("hi")`, or `'a' + 1`"""
    if site.kind() in (t.STRING, t.CHAR) and site.can(t.INTEGER):
        at = site.index
    elif site.kind(-1) in (t.STRING, t.CHAR) and site.kind() in t.ADDITIVE | t.MULTIPLICATIVE:
        at = site.index - 1
    else:
        return None
    if at < site.floor or not site.states[at][t.IDENTIFIER]:
        return None
    text = site.tokens.texts[at]
    what = "string" if site.kinds[at] == t.STRING else "character"
    advice: Fix | str = f"assign it to a variable first: {quote(f's = {text};')}"
    with suppress(ValueError, TypeError, IndexError):  # it may stand for a faulty literal
        if site.kinds[at] == t.CHAR and (code := literals.char_value(text)) < 0x80:
            apart = " " * site.tokens.source.text[site.tokens.starts[at] - 1].isalnum()
            advice = site.rewrite(at, at + 1, f"{apart}{code}", certain=True)
    message = f"a {what} can only be the whole right side of an assignment"
    return Finding(
        site.error("misplaced-literal", message, advice, at=at), [Repair(at, at + 1, [t.INTEGER])]
    )


def assignment_as_value(site: Site) -> Finding | None:
    """`a = b = 1;`"""
    if site.kind() != t.ASSIGN or not site.can(t.PLUS) or site.kind(-1) != t.IDENTIFIER:
        return None
    # A line that starts `b =` or `*p =` is a statement, after one that lacks its end.
    first = site.index - 1 - (site.kind(-2) == t.STAR)
    if indentation(site.tokens, first) is not None:
        return None
    message = "an assignment is a statement, and has no value"
    error = site.error("assignment-as-value", message, "write two statements: `b = 1; a = b;`")
    return Finding(error, [site.swap(t.PLUS)])


def dereference(site: Site) -> Finding | None:
    """`**p`, or `*f(a)`"""
    at = site.index
    if site.kind(-1) == t.STAR and site.kind() == t.STAR and site.can(t.LPAREN):
        first, last = at, at
        while site.kinds[last] == t.STAR:
            last += 1
        last += site.kinds[last] == t.IDENTIFIER and site.kinds[last + 1] == t.LPAREN
        message = "a `*` applies to a name or to parentheses, not to another `*`"
    elif (site.kind(-2), site.kind(-1), site.kind()) == (t.STAR, t.IDENTIFIER, t.LPAREN):
        if not (site.can(t.PLUS) or site.can(t.ASSIGN)):
            return None
        first, last = at - 1, at
        message = "a `*` applies to a name or to parentheses, not to a call"
    else:
        return None
    close = site.partner(last) if site.kinds[last] == t.LPAREN else last
    if close is None or site.kinds[last] not in (t.IDENTIFIER, t.LPAREN):
        return None
    # `**p++` and `**p[0]` would change their meaning inside parentheses.
    certain = site.kinds[close + 1] != t.RESERVED
    advice = f"write {quote(f'*({site.excerpt(first, close + 1)})')}"
    fix = Fix(advice, site.tokens.wrap(first, close + 1, "(", ")"), certain)
    error = site.error("dereference-operand", message, fix, at=first, stop=close + 1)
    return Finding(error, [Repair(first, close + 1, [t.IDENTIFIER])])


def unary_plus(site: Site) -> Finding | None:
    """`+1`"""
    if site.kind() != t.PLUS or not site.can(t.INTEGER):
        return None
    # Before anything but a number, an operand may be missing, as in `a = + b`.
    glued = (
        site.kind(1) == t.INTEGER
        and site.tokens.ends[site.index] == site.tokens.starts[site.index + 1]
    )
    apart = not site.tokens.source.text[site.tokens.starts[site.index] - 1].isalnum()
    fix = site.rewrite(site.index, site.index + 1, "", certain=glued and apart)
    return Finding(
        site.error("unary-plus", f"{site.language} has no `+` before a lone operand", fix),
        [site.swap()],
    )


HABITS = (literal, assignment_as_value, dereference, unary_plus)
