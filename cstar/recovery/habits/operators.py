"""C's operators that the dialect lacks."""

from itertools import pairwise

from cstar.recovery.site import Finding, Repair, Site
from cstar.syntax import tokens as t

_BITS = {
    "<<": "multiply by a power of two",
    ">>": "divide by a power of two",
    "&": "`n % 2` is the lowest bit, and `n % 256` the lowest byte",
    "|": "add the values, if they have no bit in common",
    "^": "work bit by bit, with `% 2` and `/ 2`",
    "~": "`~n` is `-n - 1`",
}
_ARITHMETIC = (*t.ADDITIVE, *t.MULTIPLICATIVE)


def _starts_statement(site: Site, index: int) -> bool:
    return index >= site.floor and site.states[index][t.IF] is not None


def _is_atom(site: Site, first: int, stop: int) -> bool:
    """One token, and not a name that the file never declares: a header's macro may be a sum."""
    if stop != first + 1 or site.kinds[first] != t.IDENTIFIER:
        return stop == first + 1
    earliest = site.tokens.texts.index(site.tokens.texts[first])
    return t.INCLUDE not in site.kinds or site.kinds[earliest - 1] == t.UINT64


def increment(site: Site) -> Finding | None:
    """`i++;`"""
    sign = site.text()
    if sign not in ("++", "--"):
        return None
    operand_follows = site.kind(1) in (t.IDENTIFIER, t.INTEGER, t.LPAREN)
    if sign == "--" and operand_follows and site.can(t.PLUS):
        fix = site.rewrite(site.index, site.index + 1, "- -", certain=False)
        error = site.error("double-minus", "C reads `--` as one token, not as two minus signs", fix)
        return Finding(error, [site.swap(t.MINUS)])
    message = f"{site.language} has no `{sign}`"
    for first, name in (site.index - 1, -1), (site.index, 1):
        alone = site.kind(name) == t.IDENTIFIER and site.kind(max(name, 0) + 1) == t.SEMICOLON
        if alone and _starts_statement(site, first):
            step = f"{site.text(name)} = {site.text(name)} {sign[0]} 1"
            error = site.error(
                "no-increment", message, site.rewrite(first, first + 2, step, certain=True)
            )
            return Finding(error, [Repair(first, first + 2, [t.RETURN])])
    error = site.error(
        "no-increment", message, f"write `a = a {sign[0]} 1;` as a statement of its own"
    )
    return Finding(error, [site.swap(t.ASSIGN, t.INTEGER), site.swap()])


def compound_assignment(site: Site) -> Finding | None:
    """`a += 2;`"""
    sign = site.text()
    if site.kind() != t.RESERVED or not sign.endswith("="):
        return None
    operator, at, message = sign[:-1], site.index, f"{site.language} has no `{sign}`"
    start, stop = site.statement_start(), site.end_of_expression(at + 1)
    if (
        operator in _BITS
        or not site.can(t.ASSIGN)
        or start is None
        or not start < at < stop - 1
        or site.kinds[stop] != t.SEMICOLON
    ):
        advice = _BITS.get(operator, f"write `a = a {operator} b`")
        return Finding(site.error("no-compound-assignment", message, advice), [site.swap(t.ASSIGN)])
    target, value = site.excerpt(start, at), site.excerpt(at + 1, stop)
    value = value if _is_atom(site, at + 1, stop) else f"({value})"
    # The fix reads the target twice, so a call in it would run twice.
    plain = (t.IDENTIFIER, t.INTEGER, t.LPAREN, t.RPAREN, *_ARITHMETIC)
    kinds = site.kinds[start:at]
    calls = (t.IDENTIFIER, t.LPAREN) in pairwise(kinds)
    certain = not calls and all(kind in plain for kind in kinds)
    fix = site.rewrite(start, stop, f"{target} = {target} {operator} {value}", certain=certain)
    return Finding(site.error("no-compound-assignment", message, fix), [site.swap(t.ASSIGN)])


def logical(site: Site) -> Finding | None:
    """`a < b && b < c`, or `!a`"""
    advice = {
        "&&": "put one `if` inside another",
        "||": "write `if (...) ... else if (...) ...`",
        "!": "write `a == 0`, or the opposite comparison",
    }.get(site.text())
    if advice is None:
        return None
    error = site.error("no-logical-operator", f"{site.language} has no `{site.text()}`", advice)
    # The whole of the parentheses is given up: what else is wrong in them has the same cause.
    opener = site.open_parenthesis()
    while opener and not site.opens_condition(opener) and site.open_parenthesis(opener):
        opener = site.open_parenthesis(opener)
    close = opener and site.opens_condition(opener) and site.partner(opener)
    whole = [Repair(opener + 1, close, [t.INTEGER, t.LT, t.INTEGER])] if opener and close else []
    rest = site.end_of_expression(site.index)
    return Finding(error, [*whole, Repair(site.index, rest), Repair(site.index, rest, [t.INTEGER])])


def bits(site: Site) -> Finding | None:
    """`a << 1`, or `&a`"""
    sign = site.text()
    if sign == "&" and site.can(t.INTEGER):
        advice = "get the memory from `malloc`, and keep the pointer"
        message = f"{site.language} cannot take the address of a variable"
        return Finding(site.error("no-address-of", message, advice), [site.swap()])
    if sign not in _BITS:
        return None
    error = site.error(
        "no-bit-operator", f"{site.language} has no bit operator `{sign}`", _BITS[sign]
    )
    return Finding(error, [site.swap(t.PLUS), site.swap()])


def conditional(site: Site) -> Finding | None:
    """`a < b ? a : b`, of which C★ refuses the comparison first."""
    at = site.end_of_expression(site.index, ",?") if site.kind() in t.COMPARISONS else site.index
    if (
        site.kind() in t.COMPARISONS
        and site.kinds[at] == t.RPAREN
        and not site.opens_condition(site.partner(at))
    ):
        at += 1
    if site.tokens.texts[at] != "?":
        return None
    error = site.error(
        "no-conditional", f"{site.language} has no `?:`", "use `if` and `else`", at=at
    )
    stop = site.end_of_expression(at)
    return Finding(error, [Repair(site.index, stop), Repair(site.index, stop, [t.RPAREN])])


def array(site: Site) -> Finding | None:
    """`p[i]`, or `uint64_t a[10];`"""
    if site.text() != "[":
        return None
    at, close, message = site.index, site.partner(site.index), f"{site.language} has no arrays"
    if close is None:
        return Finding(site.error("no-array", message, "`p[i]` is written `*(p + i)`"))
    last = close
    while site.tokens.texts[last + 1] == "[" and site.partner(last + 1):
        last = site.partner(last + 1) or last
    skip = [Repair(at, last + 1)]
    if not (site.can(t.PLUS) or site.can(t.ASSIGN, t.IDENTIFIER)):
        advice = "declare a pointer, and get the memory from `malloc`"
        return Finding(site.error("no-array", message, advice, at=at, stop=last + 1), skip)
    fix = None
    if site.kind(-1) == t.IDENTIFIER and at + 1 < close == last:
        index = site.excerpt(at + 1, close)
        index = index if _is_atom(site, at + 1, close) else f"({index})"
        # `a/*(p + i)` would open a comment.
        space = " " * (site.kind(-2) == t.DIV)
        # In `p[i]++` and `s.p[i]`, the other operator would bind tighter than the new star.
        before, after = site.text(-2), site.tokens.texts[close + 1]
        certain = before not in (".", "->") and after not in ("++", "--", ".", "->", "(")
        text = f"{space}*({site.text(-1)} + {index})"
        fix = site.rewrite(at - 1, close + 1, text, certain=certain)
    error = site.error(
        "no-array", message, fix or "`p[i]` is written `*(p + i)`", at=at, stop=last + 1
    )
    return Finding(error, skip)


def member(site: Site) -> Finding | None:
    """`p->next`"""
    if site.text() not in ("->", "."):
        return None
    message = f"{site.language} has no structures, and so no `{site.text()}`"
    error = site.error("no-struct", message, "the second word after `p` is `*(p + 1)`")
    return Finding(error, [site.swap(width=2)] if site.kind(1) == t.IDENTIFIER else [])


def ellipsis(site: Site) -> Finding | None:
    """`extern void log(uint64_t *format, ...);`"""
    if site.kind() != t.RESERVED or site.text() != "...":
        return None
    message = f"a function of {site.language} has a fixed number of parameters"
    error = site.error("no-variadic", message, "for `printf`, write `#include <stdio.h>`")
    return Finding(error, [site.swap(t.UINT64, t.IDENTIFIER)])


HABITS = (increment, compound_assignment, logical, bits, conditional, array, member, ellipsis)
