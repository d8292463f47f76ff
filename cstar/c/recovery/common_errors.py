"""Mistakes that have a name. Each function looks at a site, and gives a Finding if it knows it.

None of these is C17: what is C gets through the grammar, and is judged on the tree.
"""

from collections.abc import Callable, Iterable
from dataclasses import replace

from cstar.c.recovery.error_point import A_CONDITION, Finding, Repair, Site
from cstar.c.recovery.layout import indentation
from cstar.c.syntax import tokens as c
from cstar.diagnostics.display import quote
from cstar.diagnostics.record import Diagnostic, Edit, Fix
from cstar.syntax import tokens as t
from cstar.syntax.lexicon import C_KEYWORDS

ASSIGNS_IN_CONDITION = "`=` assigns, and a condition must compare"
NOT_ASSIGNABLE = "must be a variable, or what a pointer leads to"

_MISSPELT_OPERATORS = {
    **{f"{sign} =": f"{sign}=" for sign in "<>!+-*/%"},
    **{"= <": "<=", "= >": ">=", "< >": "!=", "== =": "==", "!= =": "!=", ": =": "="},
    **{"and": "&&", "or": "||", "mod": "%", "div": "/"},
}


def else_if(site: Site) -> Finding | None:
    """`elif (a == 1)`"""
    if site.kind() != c.ELIF:
        return None
    fix = site.rewrite(site.index, site.index + 1, "else if")
    error = site.error("misspelt-keyword", f"{site.language} has no {quote(site.text())}", fix)
    return Finding(error, [site.swap(t.ELSE, t.IF), site.swap(t.IF)], is_guess=False)


def _old_c(error: Diagnostic) -> Diagnostic:
    """Old C took a missing type to be `int`, and compilers still let that pass."""
    return replace(error, category="subset")


def untyped_function(site: Site) -> Finding | None:
    """`main() {`"""
    close = site.partner(site.index + 1) if site.kind(1) == t.LPAREN else None
    if site.kind() != t.IDENTIFIER or not close or site.kinds[close + 1] != t.LBRACE:
        return None
    if not site.can(t.UINT64, t.IDENTIFIER, t.LPAREN, t.RPAREN, t.LBRACE):
        return None
    edit = Edit(site.tokens.before(site.index), "uint64_t ")
    fix = Fix("write `uint64_t` before it, or `void` if it returns nothing", (edit,), False)
    error = site.error("missing-type", f"function {quote(site.text())} needs a type", fix)
    return Finding(_old_c(error), [site.swap(t.UINT64, width=0)], is_guess=False)


def untyped_variable(site: Site) -> Finding | None:
    """`const n = 3;`"""
    if site.kind(-1) not in (c.QUALIFIER, t.EXTERN) or site.kind() != t.IDENTIFIER:
        return None
    if site.kind(1) not in (t.ASSIGN, t.SEMICOLON, t.COMMA, t.LPAREN, "["):
        return None
    fix = site.rewrite(site.index, site.index + 1, f"uint64_t {site.text()}")
    error = site.error("missing-type", f"{quote(site.text())} needs a type", fix)
    return Finding(_old_c(error), [site.swap(t.UINT64, width=0)])


def untyped_parameter(site: Site) -> Finding | None:
    """`void g(a)`, or `void g(1 + 2)`"""
    if not site.can(t.UINT64, t.IDENTIFIER, t.RPAREN):
        return None
    if site.kind() == t.IDENTIFIER and site.kind(1) in (t.COMMA, t.RPAREN):
        fix = site.rewrite(site.index, site.index + 1, f"uint64_t {site.text()}")
        message = f"parameter {quote(site.text())} needs a type"
        error = site.error("incomplete-parameter", message, fix)
        opener = site.open_parenthesis() or 0
        is_old = {*site.kinds[opener + 1 : site.partner(opener) or 0]} in (
            {t.IDENTIFIER},
            {t.IDENTIFIER, t.COMMA},
        )
        return Finding(_old_c(error) if is_old else error, [site.swap(t.UINT64, width=0)])
    if site.kind() not in (t.INTEGER, t.CHAR, t.STRING, t.MINUS):
        return None
    stop = site.end_of_expression(site.index)
    message = "a function is declared with parameters, not with arguments"
    advice = "write a type and a name: `uint64_t n`"
    error = site.error("argument-as-parameter", message, advice, stop=stop)
    return Finding(error, [Repair(site.index, stop, [t.UINT64, t.IDENTIFIER])])


def counting_header(site: Site) -> Finding | None:
    """`for (i = 0, i < n, i++)`"""
    opener = site.open_parenthesis()
    close = site.partner(opener) if opener and site.kinds[opener - 1] == "for" else None
    if not opener or not close or t.SEMICOLON in site.kinds[opener:close]:
        return None
    message = "expected three parts in this `for`, with a `;` between each and the next"
    error = site.error("missing-semicolon", message, at=opener, stop=close + 1)
    return Finding(error, [Repair(opener + 1, close, [t.SEMICOLON, t.SEMICOLON])])


def reserved_word(site: Site) -> Finding | None:
    """`uint64_t for;`"""
    if site.text() not in C_KEYWORDS or not site.can(t.IDENTIFIER):
        return None
    is_named = site.kind(1) in (t.SEMICOLON, t.COMMA, t.RPAREN) and not site.can(t.INTEGER)
    if not is_named and site.kind(1) != t.ASSIGN:
        return None
    message = f"{quote(site.text())} is a keyword of C, so it cannot be a name"
    error = site.error("reserved-word", message, "choose another name")
    return Finding(error, [site.swap(t.IDENTIFIER)])


def misspelt_operator(site: Site) -> Finding | None:
    """`a =< b`, `a + = 1`, or `a and b`"""
    pairs = [(at, at + 2) for at in (site.index - 1, site.index) if site.kind() != t.EOF]
    for first, stop in [(site.index, site.index + 1), *pairs]:
        meant = _MISSPELT_OPERATORS.get(" ".join(site.tokens.texts[max(first, 0) : stop]))
        if meant and first >= site.floor and site.states[first][c.KINDS[meant]]:
            break
    else:
        return None
    message = f"{quote(site.excerpt(first, stop))} is not an operator"
    fix = site.rewrite(first, stop, meant)
    if c.KINDS[meant] not in t.SPELLING:
        fix = fix._replace(message=f"C writes it `{meant}`, which {site.language} lacks too")
    error = site.error("unexpected-token", message, fix, at=first, stop=stop)
    return Finding(error, [Repair(first, stop, [c.KINDS[meant]])])


def double_minus(site: Site) -> Finding | None:
    """`a--b`, or `1--b`"""
    at = site.index - (site.text() != "--")
    if at < site.floor or site.tokens.texts[at] != "--" or not site.states[at][t.DIV]:
        return None
    if (
        site.kinds[at + 1] not in (t.IDENTIFIER, t.INTEGER)
        or indentation(site.tokens, at + 1) is not None
    ):
        return None
    message = "C reads `--` as one token, not as two minus signs"
    error = site.error("double-minus", message, site.rewrite(at, at + 1, "- -"), at=at)
    return Finding(error, [Repair(at, at + 1, [t.MINUS])])


def assigned_operation(site: Site) -> Finding | None:
    """`if (a % 2 = 0)`, or `a + 1 = b;`"""
    if site.kind() not in (t.ASSIGN, c.COMPOUND) or not site.can(t.EQUALITY):
        return None
    start = site.statement_start() or site.index
    if site.kind() == t.ASSIGN and site.kinds[start] in (t.IF, t.WHILE):
        fix = site.rewrite(site.index, site.index + 1, "==")
        error = site.error("assignment-in-condition", ASSIGNS_IN_CONDITION, fix)
    elif all(indentation(site.tokens, i) is None for i in range(start + 1, site.index)):
        error = site.error("not-assignable", f"the left side of `{site.text()}` {NOT_ASSIGNABLE}")
    else:
        return None  # a line that starts `*p =` is a statement, after one that lacks its end
    return Finding(error, [site.swap(t.EQUALITY)])


def trailing_comma(site: Site) -> Finding | None:
    """`g(a,)`"""
    if site.kind(-1) != t.COMMA or site.kind() not in (t.RPAREN, t.SEMICOLON):
        return None
    at = site.index - 1
    fix = site.rewrite(at, at + 1, "")
    error = site.error("trailing-comma", "nothing follows this comma", fix, at=at)
    return Finding(error, [Repair(at, at + 1)])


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
    simple = site.kind(1) in (t.ASSIGN, "[") or (close and site.kinds[close + 1] == t.SEMICOLON)
    keyword = site.kind() in (t.IF, t.WHILE, t.RETURN, "for", "do", "switch")
    if not (keyword or (site.kind() == t.IDENTIFIER and simple)) or not site.can(t.EOF):
        return None
    error = site.error("outside-function", "a statement must be inside a function")
    return Finding(error, [Repair(site.index, site.end_of_statement(site.index))])


def bare_condition(site: Site) -> Finding | None:
    """`if a < b {`"""
    stop = site.end_of_expression(site.index)
    if site.kind(-1) not in (t.IF, t.WHILE, "switch") or stop == site.index:
        return None
    if site.kinds[stop] != t.LBRACE or indentation(site.tokens, site.index) is not None:
        return None
    fix = Fix("put it between `(` and `)`", site.tokens.wrap(site.index, stop, "(", ")"), False)
    error = site.error("missing-token", "a condition needs parentheses", fix, stop=stop)
    return Finding(error, [Repair(site.index, stop, A_CONDITION)])


def half_enclosed_condition(site: Site) -> Finding | None:
    """`if (a < b) && (b < c) {`"""
    opener = site.partner(site.index - 1) if site.kind(-1) == t.RPAREN else None
    if site.text() not in ("&&", "||") or not opener or not site.can(t.IF):
        return None
    close = site.index - 1
    while site.kinds[close + 1] == c.OPERATOR and site.kinds[close + 2] == t.LPAREN:
        close = site.partner(close + 2) or len(site.kinds) - 2
    message = "the parentheses of a condition must hold all of it"
    error = site.error("missing-token", message, at=opener, stop=close + 1)
    return Finding(error, [Repair(site.index, close + 1)]) if close > site.index else None


def beyond_doubt(site: Site) -> Finding | None:
    """A mistake that nothing else could explain."""
    return _first(site, (else_if, untyped_function, counting_header, half_enclosed_condition))


def likely(site: Site) -> Finding | None:
    """A mistake that a mere slip may explain better."""
    return _first(
        site,
        (
            untyped_variable,
            untyped_parameter,
            reserved_word,
            misspelt_operator,
            double_minus,
            assigned_operation,
            trailing_comma,
            lone_else,
            outside_function,
            bare_condition,
        ),
    )


def _first(site: Site, mistakes: Iterable[Callable[[Site], Finding | None]]) -> Finding | None:
    return next(filter(None, (mistake(site) for mistake in mistakes)), None)
