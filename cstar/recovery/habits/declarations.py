"""Declarations written as C allows them."""

from cstar.diagnostics.display import quote
from cstar.diagnostics.record import Edit, Fix
from cstar.recovery.site import A_STATEMENT, DECLARATION_STARTS, Finding, Repair, Site
from cstar.syntax import tokens as t


def _declaration_start(site: Site) -> int | None:
    """Where the declaration starts, if the error is before any `{` of it."""
    start = site.last_where(t.EOF, t.RBRACE)
    return start if start is not None and site.kinds[start] in DECLARATION_STARTS else None


def _in_parameters(site: Site) -> bool:
    return site.can(t.UINT64, t.IDENTIFIER, t.RPAREN)


def late_include(site: Site) -> Finding | None:
    """`#include` after a declaration"""
    if site.kind() != t.INCLUDE:
        return None
    message, advice = (
        "`#include` must come before every declaration",
        "move it to the top of the file",
    )
    return Finding(site.error("late-include", message, advice), [site.swap(width=2)])


def extern_and_body(site: Site) -> Finding | None:
    """`void g();`, or `extern void g() { }`"""
    start = _declaration_start(site)
    if start is None or site.kind(-1) != t.RPAREN or start == site.index:
        return None
    extern = site.kinds[start] == t.EXTERN
    if not extern and site.kind() == t.SEMICOLON and site.can(t.IF):
        fix = Fix("write `extern` before it", (Edit(site.tokens.before(start), "extern "),), True)
        error = site.error(
            "missing-extern", "a prototype needs `extern`", fix, at=start, stop=site.index
        )
        return Finding(error, [Repair(start, start, [t.EXTERN])])
    if extern and site.kind() == t.LBRACE:
        word = site.tokens.span(start)
        gap = site.tokens.source.text[word.end] == " "
        span = word._replace(end=word.end + gap, end_column=word.end_column + gap)
        fix = Fix("remove `extern`", (Edit(span, ""),), True)
        error = site.error(
            "extern-with-body", "a function with a body cannot be `extern`", fix, at=start
        )
        return Finding(error, [Repair(start, start + 1)])
    return None


def empty_void(site: Site) -> Finding | None:
    """`g(void)`, or `(void) a`"""
    at = site.index + (site.kind() == t.LPAREN)
    if site.kinds[max(at - 1, 0) : at + 2] != [t.LPAREN, t.VOID, t.RPAREN]:
        return None
    if _in_parameters(site):
        fix = Fix("write `()`", (Edit(site.tokens.span(at), ""),), True)
        message = "an empty list of parameters is written without `void`"
        return Finding(site.error("void-parameter", message, fix), [site.swap()])
    error = site.error(
        "void-cast", f"{site.language} has no cast to `void`", "remove the cast", at=at
    )
    return Finding(error, [Repair(at - 1, at + 2)])


def void_type(site: Site) -> Finding | None:
    """`void x;`, or `void *p`"""
    at = site.index
    for offset in (0, -1, -2):
        after = site.kind(offset + 1)
        if site.kind(offset) != t.VOID or after not in (t.STAR, t.IDENTIFIER):
            continue
        fix = site.rewrite(at + offset, at + offset + 1, "uint64_t", certain=False)
        repairs = [Repair(at + offset, at + offset + 1, [t.UINT64])]
        if after == t.STAR and offset > -2:
            message = f"{site.language} has no pointer to `void` here"
            return Finding(site.error("void-pointer", message, fix, at=at + offset), repairs)
        if site.kind(offset + 2) in (t.SEMICOLON, t.COMMA, t.RPAREN):
            message = "a variable cannot be `void`: only a function's result can"
            return Finding(site.error("void-variable", message, fix, at=at + offset), repairs)
    return None


def pointer_depth(site: Site) -> Finding | None:
    """`uint64_t **p;`"""
    if site.kind() != t.STAR or site.kind(-1) != t.STAR or site.can(t.LPAREN):
        return None
    width = 1
    while site.kind(width) == t.STAR:
        width += 1
    advice = "use `uint64_t*`, and cast the pointers that you store in it"
    error = site.error("pointer-depth", f"{site.language} has only one level of pointer", advice)
    return Finding(error, [site.swap(width=width)])


def initializer(site: Site) -> Finding | None:
    """`uint64_t n = 1;`"""
    if site.kind() != t.ASSIGN or not site.can(t.SEMICOLON) or site.can(t.PLUS):
        return None
    if site.kind(-1) != t.IDENTIFIER and site.text(-1) != "]":
        return None
    braced = site.partner(site.index + 1) if site.kind(1) == t.LBRACE else None
    stop = braced + 1 if braced else site.end_of_expression(site.index + 1)
    is_global = site.can(t.SEMICOLON, t.EOF)
    name = site.text(-1) if site.kind(-1) == t.IDENTIFIER else "a"
    value = site.excerpt(site.index + 1, stop) if stop > site.index + 1 else "..."
    where = "in a function" if is_global else "after the declarations"
    advice = f"write {quote(f'{name} = {value};')} {where}"
    error = site.error("no-initializer", "a declaration cannot give a value", advice)
    return Finding(error, [Repair(site.index, stop)])


def several_names(site: Site) -> Finding | None:
    """`uint64_t a, b;` in selfie"""
    declares = site.kind(-1) == t.IDENTIFIER and site.can(t.SEMICOLON) and not site.can(t.PLUS)
    if site.kind() != t.COMMA or not declares:
        return None
    message = f"a declaration of {site.language} has one name"
    error = site.error("several-names", message, "give each variable its own declaration")
    return Finding(error, [Repair(site.index, site.end_of_expression(site.index, ""))])


def parameter(site: Site) -> Finding | None:
    """`void g(a)`, `void g(1 + 2)`, or `extern void g(uint64_t);`"""
    ends = (t.COMMA, t.RPAREN)
    if site.kind() in ends and site.can(t.IDENTIFIER, t.COMMA, t.UINT64):
        error = site.error("incomplete-parameter", "a parameter needs a name, even in a prototype")
        return Finding(error, [site.swap(t.IDENTIFIER, width=0)])
    if not _in_parameters(site):
        return None
    if site.kind() == t.IDENTIFIER and site.kind(1) in ends:
        fix = site.rewrite(site.index, site.index + 1, f"uint64_t {site.text()}", certain=False)
        error = site.error(
            "incomplete-parameter", f"parameter {quote(site.text())} needs a type", fix
        )
        return Finding(error, [site.swap(t.UINT64, width=0)])
    if site.kind() not in (t.INTEGER, t.CHAR, t.STRING, t.MINUS):
        return None
    stop = site.end_of_expression(site.index)
    message = "a function is declared with parameters, not with arguments"
    error = site.error(
        "argument-as-parameter", message, "write a type and a name: `uint64_t n`", stop=stop
    )
    return Finding(error, [Repair(site.index, stop, [t.UINT64, t.IDENTIFIER])])


def trailing_comma(site: Site) -> Finding | None:
    """`g(a,)`"""
    if site.kind(-1) != t.COMMA or site.kind() not in (t.RPAREN, t.SEMICOLON):
        return None
    at = site.index - 1
    fix = site.rewrite(at, at + 1, "", certain=False)
    return Finding(
        site.error("trailing-comma", "nothing follows this comma", fix, at=at), [Repair(at, at + 1)]
    )


def late_declaration(site: Site) -> Finding | None:
    """A declaration after a statement"""
    if site.kind() != t.UINT64 or not site.can(t.IF):
        return None
    name = 1
    while site.kind(name) in (t.UINT64, t.STAR):
        name += 1
    if site.kind(name) != t.IDENTIFIER or site.kind(name + 1) == t.LPAREN:
        return None
    nested_blocks_declare = site.can(t.LBRACE, t.UINT64)
    place = "block" if nested_blocks_declare else "function"
    message = f"declarations come before the statements of a {place}"
    error = site.error("late-declaration", message, f"move it up, to just after the {place}'s `{{`")
    return Finding(error, [Repair(site.index, site.end_of_statement(site.index), A_STATEMENT)])


def nested_function(site: Site) -> Finding | None:
    """A function, or its prototype, inside another"""
    start = site.last_where(t.RBRACE)
    after = None if start is None else site.function_header(start)
    if start is None or after is None or site.kinds[after] not in (t.LBRACE, t.SEMICOLON):
        return None
    if site.kinds[start] not in DECLARATION_STARTS or after <= site.index:
        return None
    message = "a function cannot be declared inside another"
    advice = "move it out; to call it, leave out the types"
    error = site.error("nested-function", message, advice, at=start, stop=after)
    return Finding(error, [Repair(start, (site.partner(after) or after) + 1)])


HABITS = (
    nested_function,
    late_include,
    extern_and_body,
    empty_void,
    void_type,
    pointer_depth,
    initializer,
    several_names,
    parameter,
    trailing_comma,
    late_declaration,
)
