"""C's keywords that the dialect lacks. In selfie they are names, so the error comes later."""

import re

from cstar.diagnostics.display import quote
from cstar.recovery.site import A_LOOP, A_STATEMENT, Finding, Repair, Site
from cstar.syntax import tokens as t

_TYPES = frozenset("int char short long signed unsigned float double _Bool _Complex".split())
_QUALIFIERS = frozenset(
    "const static volatile register auto inline restrict _Atomic _Noreturn _Thread_local".split()
)
_LIBRARY_TYPE = re.compile(r"u?int(8|16|32|ptr)_t|int64_t|s?size_t|bool|string|FILE")
_RECORDS = "keep the fields in consecutive words: `*(p + 1)` is the second"


def _keyword(site: Site, *words: str) -> int | None:
    """Where one of the words stands: at the error, or as a name that starts the statement."""
    if site.kind() == t.RESERVED:
        return site.index if site.text() in words else None
    start = site.statement_start()
    is_name = start is not None and site.kinds[start] == t.IDENTIFIER
    return start if start is not None and is_name and site.tokens.texts[start] in words else None


def reserved_word(site: Site) -> Finding | None:
    """`uint64_t for;`"""
    if not (site.kind() == t.RESERVED and site.text().isidentifier() and site.can(t.IDENTIFIER)):
        return None
    ends = site.kind(1) in (t.SEMICOLON, t.COMMA, t.RPAREN, t.ASSIGN, t.LPAREN)
    declared = ends and not site.can(t.INTEGER) and not site.can(t.IF)
    read = site.can(t.INTEGER) and site.text() not in (*_TYPES, *_QUALIFIERS, "sizeof", "struct")
    if not (declared or read or site.kind(1) == t.ASSIGN):
        return None
    message = f"{quote(site.text())} is a keyword of C, so it cannot be a name"
    return Finding(
        site.error("reserved-word", message, "choose another name"), [site.swap(t.IDENTIFIER)]
    )


def other_type(site: Site) -> Finding | None:
    """`unsigned int n;`"""
    if site.kind() != t.RESERVED or site.text() not in _TYPES:
        return None
    width = 1
    while site.text(width) in _TYPES:
        width += 1
    return _unknown_type(site, site.index, site.index + width)


def library_type(site: Site) -> Finding | None:
    """`size_t n;`"""
    for at in (site.index, site.index - 1):
        is_type = at >= site.floor and _LIBRARY_TYPE.fullmatch(site.tokens.texts[at])
        if is_type and site.kinds[at + 1] in (t.IDENTIFIER, t.STAR):
            return _unknown_type(site, at, at + 1)
    return None


def _unknown_type(site: Site, first: int, stop: int) -> Finding:
    message = f"{site.language} has no type {quote(site.excerpt(first, stop))}"
    fix = site.rewrite(first, stop, "uint64_t", certain=False)
    late = Repair(first, site.end_of_statement(first), A_STATEMENT)
    error = site.error("unknown-type", message, fix, at=first, stop=stop)
    return Finding(error, [Repair(first, stop, [t.UINT64]), late])


def qualifier(site: Site) -> Finding | None:
    """`static uint64_t n;`"""
    if site.kind() != t.RESERVED or site.text() not in _QUALIFIERS:
        return None
    fix = site.rewrite(site.index, site.index + 1, "", certain=False)
    return Finding(
        site.error("no-qualifier", f"{site.language} has no {quote(site.text())}", fix),
        [site.swap()],
    )


def structure(site: Site) -> Finding | None:
    """`struct pair { ... };`"""
    at = _keyword(site, "struct", "union", "enum", "typedef")
    if at is None:
        return None
    word = site.tokens.texts[at]
    advice = {"enum": "use numbers, or global variables", "typedef": "write the type itself"}
    error = site.error(
        "no-struct", f"{site.language} has no `{word}`", advice.get(word, _RECORDS), at=at
    )
    whole = Repair(at, site.end_of_statement(at))
    is_use = word != "typedef" and site.kinds[at + 1] == t.IDENTIFIER
    return Finding(error, [Repair(at, at + 2, [t.UINT64]), whole] if is_use else [whole])


def for_loop(site: Site) -> Finding | None:
    """`for (i = 0; i < n; i = i + 1)`"""
    at = _keyword(site, "for")
    if at is None:
        return None
    advice = "write `i = 0; while (i < n) { ...; i = i + 1; }`"
    error = site.error("no-for", f"{site.language} has no `for` loop", advice, at=at)
    close = site.partner(at + 1)
    return Finding(error, [Repair(at, close + 1, A_LOOP)] if close and close > at else [])


def do_loop(site: Site) -> Finding | None:
    """`do { ... } while (a < b);`"""
    at = _keyword(site, "do")
    if at is None:
        return None
    advice = "write the body once, then a `while` loop with the same body"
    error = site.error("no-do", f"{site.language} has no `do` loop", advice, at=at)
    braced = site.kinds[at + 1] == t.LBRACE
    after = (site.partner(at + 1) or at) + 1 if braced else site.end_of_statement(at)
    close = site.partner(after + 1) if site.kinds[after] == t.WHILE else None
    return Finding(error, [Repair(at, at + 1, A_LOOP)], echo=close and close + 1)


def switch(site: Site) -> Finding | None:
    """`switch (a) { case 1: ... }`"""
    at = _keyword(site, "switch", "case", "default")
    if at is None:
        return None
    advice = "write `if (a == 1) ... else if (a == 2) ... else ...`"
    error = site.error("no-switch", f"{site.language} has no `switch`", advice, at=at)
    end = site.partner((site.partner(at + 1) or at) + 1)
    return Finding(error, [Repair(at, end + 1, A_STATEMENT)] if end and end > at else [])


def jump(site: Site) -> Finding | None:
    """`break;`"""
    at = _keyword(site, "break", "continue", "goto")
    if at is None:
        return None
    word = site.tokens.texts[at]
    advice = {
        "break": "test a flag in the loop's condition, or `return`",
        "continue": "put the rest of the loop's body under an `if`",
        "goto": "use `if` and `while`",
    }
    error = site.error("no-jump", f"{site.language} has no `{word}`", advice[word], at=at)
    return Finding(error, [Repair(at, site.end_of_statement(at), A_STATEMENT)])


def size_of(site: Site) -> Finding | None:
    """`sizeof(uint64_t)`"""
    if site.kind() != t.RESERVED or site.text() != "sizeof":
        return None
    close = site.partner(site.index + 1) if site.kind(1) == t.LPAREN else None
    stop = (close or site.index) + 1
    of_word = site.tokens.texts[site.index + 2 : stop - 1] == ["uint64_t"]
    fix = (
        site.rewrite(site.index, stop, "8", certain=False)
        if of_word
        else "every value takes 8 bytes"
    )
    error = site.error("no-sizeof", f"{site.language} has no `sizeof`", fix)
    return Finding(error, [Repair(site.index, stop, [t.INTEGER]), site.swap()])


HABITS = (
    reserved_word,
    other_type,
    library_type,
    qualifier,
    structure,
    for_loop,
    do_loop,
    switch,
    jump,
    size_of,
)
