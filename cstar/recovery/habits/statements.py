"""Statements and conditions written as C allows them."""

from cstar.diagnostics.display import quote
from cstar.diagnostics.record import Edit, Fix
from cstar.recovery.layout import indentation
from cstar.recovery.site import A_CONDITION, A_STATEMENT, Finding, Repair, Site
from cstar.syntax import tokens as t


def semicolon(site: Site) -> Finding | None:
    """`};`, or `while (a < b) ;`"""
    if site.kind() != t.SEMICOLON:
        return None
    at = site.index
    if site.can(t.EOF) or site.can(t.RBRACE):
        fix = site.rewrite(at, at + 1, "", certain=site.kind(1) != t.ELSE)
        return Finding(site.error("stray-semicolon", "this `;` ends nothing", fix), [site.swap()])
    if not site.can(t.IF):
        return None
    fix = site.rewrite(at, at + 1, "" if site.kind(1) == t.LBRACE else "{ }", certain=False)
    error = site.error("empty-statement", f"{site.language} has no empty statement", fix)
    return Finding(error, [site.swap() if site.kind(1) == t.LBRACE else site.swap(*A_STATEMENT)])


def lone_else(site: Site) -> Finding | None:
    """An `else` with no `if` just before it"""
    if site.kind() != t.ELSE or not site.can(t.RBRACE):
        return None
    advice = "an `if` governs one statement: put braces around several"
    error = site.error("else-without-if", "this `else` follows no `if`", advice)
    return Finding(error, [site.swap(t.IF, *A_CONDITION)])


def outside_function(site: Site) -> Finding | None:
    """A statement between two functions"""
    close = site.partner(site.index + 1) if site.kind(1) == t.LPAREN else None
    simple = site.kind(1) == t.ASSIGN or (close and site.kinds[close + 1] == t.SEMICOLON)
    starts = site.kind() in (t.IF, t.WHILE, t.RETURN) or (site.kind() == t.IDENTIFIER and simple)
    if not starts or not site.can(t.EOF):
        return None
    error = site.error("outside-function", "a statement must be inside a function")
    return Finding(error, [Repair(site.index, site.end_of_statement(site.index))])


def bare_condition(site: Site) -> Finding | None:
    """`if a < b {`"""
    stop = site.end_of_expression(site.index)
    if not site.opens_condition(site.index) or stop == site.index or site.kinds[stop] != t.LBRACE:
        return None
    if indentation(site.tokens, site.index) is not None:
        return None
    fix = Fix("put it between `(` and `)`", site.tokens.wrap(site.index, stop, "(", ")"), False)
    error = site.error("missing-token", "a condition needs parentheses", fix, stop=stop)
    return Finding(error, [Repair(site.index, stop, A_CONDITION)])


def missing_comparison(site: Site) -> Finding | None:
    """`if (n)`"""
    opener = site.open_parenthesis()
    if site.kind() != t.RPAREN or not site.can(t.NOTEQ) or opener is None:
        return None
    value = " ".join(site.excerpt(opener + 1, site.index).split())
    # `a & 1 != 0` would not mean `(a & 1) != 0`; and in `if (a) < b)` the `)` is the fault.
    plain = {t.RESERVED, t.ASSIGN, *t.COMPARISONS}.isdisjoint(site.kinds[opener : site.index])
    value, closing = (value, " != 0") if plain else (f"({value})", ") != 0")
    edits = site.tokens.wrap(opener + 1, site.index, "(", closing)[plain:]
    advice = f"write {quote(f'{value} != 0')}" if len(value) < 35 else "add `!= 0`"
    fix = Fix(advice, edits, plain and site.kind(1) not in t.COMPARISONS)
    message = "a condition must be a comparison"
    error = site.error("missing-comparison", message, fix, at=opener + 1, stop=site.index)
    return Finding(error, [site.swap(t.NOTEQ, t.INTEGER, width=0)])


def assignment_in_condition(site: Site) -> Finding | None:
    """`if (a = 1)`"""
    if (
        site.kind() != t.ASSIGN
        or not site.can(t.EQUALITY)
        or not site.opens_condition(site.open_parenthesis())
    ):
        return None
    glued = site.kind(1) in (t.LT, t.GT)
    stop = site.index + 1 + glued
    fix = site.rewrite(site.index, stop, site.text(1) + "=" if glued else "==", certain=False)
    error = site.error("assignment-in-condition", "`=` assigns, and a condition must compare", fix)
    return Finding(error, [Repair(site.index, stop, [t.EQUALITY])])


def misplaced_comparison(site: Site) -> Finding | None:
    """`a < b < c`, `if ((a < b))`, or `a = b < c;`"""
    if site.kind() not in t.COMPARISONS or not site.can(t.PLUS):
        return None
    at, opener = site.index, site.open_parenthesis()
    if site.opens_condition(opener) or site.can(t.PLUS, t.STRING):
        error = site.error(
            "chained-comparison",
            "only one comparison can stand here",
            "put one `if` inside another",
        )
        return Finding(error, [site.swap(t.PLUS)])
    close = site.partner(opener) if opener else None
    if opener and close and site.opens_condition(opener - 1):
        if site.partner(opener - 1) == close + 1:
            edits = tuple(Edit(site.tokens.span(index), "") for index in (opener, close))
            message = "a comparison cannot have parentheses of its own"
            error = site.error(
                "comparison-as-value", message, Fix("remove the inner pair", edits, True)
            )
            return Finding(error, [Repair(at, close + 1, [t.RPAREN, t.LT, t.INTEGER])])
        if site.tokens.texts[close + 1] in ("&&", "||"):
            message = f"{site.language} has no `{site.tokens.texts[close + 1]}`"
            error = site.error(
                "no-logical-operator", message, "use one `if` for each test", at=close + 1
            )
            stop = site.partner(opener - 1) or close
            return Finding(error, [Repair(at, stop, [t.RPAREN, t.LT, t.INTEGER])])
    message = "a comparison has no value: it stands only in an `if` or a `while`"
    error = site.error("comparison-as-value", message, "write `if (a < b) c = 1; else c = 0;`")
    return Finding(error, [site.swap(t.PLUS)])


HABITS = (
    semicolon,
    lone_else,
    outside_function,
    bare_condition,
    missing_comparison,
    assignment_in_condition,
    misplaced_comparison,
)
