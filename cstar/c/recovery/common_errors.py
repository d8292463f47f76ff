"""Mistakes that have a name. Each function gives a Finding if the error is the one it knows.

None of these is C17: what is C gets through the grammar, and is judged on the tree.
"""

from collections.abc import Callable, Iterable
from dataclasses import replace

from cstar.c.recovery.error_point import A_CONDITION, A_LOOP, ErrorPoint, Finding, Repair
from cstar.c.recovery.wording import token_name
from cstar.c.syntax import sym
from cstar.c.syntax.classify import resembles
from cstar.c.syntax.tokens import indentation
from cstar.diagnostics.display import quote
from cstar.diagnostics.record import Diagnostic, Edit, Fix
from cstar.language import tr, tr_later
from cstar.syntax.lexicon import C_KEYWORDS

ASSIGNS_IN_CONDITION = tr_later("`=` assigns, and a condition must compare")
NOT_ASSIGNABLE = tr_later("the left side of `{op}` must be a variable, or what a pointer leads to")

_MISSPELT_OPERATORS = {
    **{f"{sign} =": f"{sign}=" for sign in "<>!+-*/%"},
    **{"= <": "<=", "= >": ">=", "< >": "!=", "== =": "==", "!= =": "!=", ": =": "="},
    **{"and": "&&", "or": "||", "mod": "%", "div": "/"},
}


def else_if(point: ErrorPoint) -> Finding | None:
    """`elif (a == 1)`"""
    if point.kind() != sym.ELIF:
        return None
    fix = point.rewrite(point.index, point.index + 1, "else if")
    message = tr("{dialect} has no {code}", dialect=point.dialect_title, code=quote(point.text()))
    error = point.error("misspelt-keyword", message, fix)
    return Finding(error, [point.swap(sym.ELSE, sym.IF), point.swap(sym.IF)], is_guess=False)


def _old_c(error: Diagnostic) -> Diagnostic:
    """Old C took a missing type to be `int`, and compilers still let that pass."""
    return replace(error, category="subset")


def untyped_function(point: ErrorPoint) -> Finding | None:
    """`main() {`, or the prototype `f(int n);`"""
    close = point.partner(point.index + 1) if point.kind(1) == sym.LPAREN else None
    if point.kind() != sym.IDENTIFIER or not close:
        return None
    is_prototype = (
        point.kinds[close + 1] == sym.SEMICOLON and point.kind(2) in sym.DECLARATION_STARTS
    )
    if point.kinds[close + 1] != sym.LBRACE and not (is_prototype and point.can(sym.EOF)):
        return None
    if not point.can(sym.UINT64, sym.IDENTIFIER, sym.LPAREN, sym.RPAREN, sym.LBRACE):
        return None
    edit = Edit(point.stream.before(point.index), "uint64_t ")
    fix = Fix(tr("write `uint64_t` before it, or `void` if it returns nothing"), (edit,), False)
    message = tr("function {name} needs a type", name=quote(point.text()))
    error = point.error("missing-type", message, fix)
    return Finding(_old_c(error), [point.swap(sym.UINT64, width=0)], is_guess=False)


def untyped_variable(point: ErrorPoint) -> Finding | None:
    """`const n = 3;`"""
    if point.kind(-1) not in (sym.QUALIFIER, sym.EXTERN) or point.kind() != sym.IDENTIFIER:
        return None
    if point.kind(1) not in (sym.ASSIGN, sym.SEMICOLON, sym.COMMA, sym.LPAREN, "["):
        return None
    fix = point.rewrite(point.index, point.index + 1, f"uint64_t {point.text()}")
    message = tr("{name} needs a type", name=quote(point.text()))
    error = point.error("missing-type", message, fix)
    return Finding(_old_c(error), [point.swap(sym.UINT64, width=0)])


def untyped_parameter(point: ErrorPoint) -> Finding | None:
    """`void g(a)`, or `void g(1 + 2)`"""
    if not point.can(sym.UINT64, sym.IDENTIFIER, sym.RPAREN):
        return None
    if point.kind() == sym.IDENTIFIER and point.kind(1) in (sym.COMMA, sym.RPAREN):
        fix = point.rewrite(point.index, point.index + 1, f"uint64_t {point.text()}")
        message = tr("parameter {name} needs a type", name=quote(point.text()))
        error = point.error("incomplete-parameter", message, fix)
        opener = point.open_parenthesis() or 0
        is_old = {*point.kinds[opener + 1 : point.partner(opener) or 0]} in (
            {sym.IDENTIFIER},
            {sym.IDENTIFIER, sym.COMMA},
        )
        repairs = [point.swap(sym.UINT64, width=0)]
        has_body = point.kinds[(point.partner(opener) or 0) + 1] == sym.LBRACE
        return Finding(_old_c(error) if is_old else error, repairs, not (is_old and has_body))
    if point.kind() not in (sym.INTEGER, sym.CHAR, sym.STRING, sym.MINUS):
        return None
    stop = point.end_of_expression(point.index)
    message = tr("a function is declared with parameters, not with arguments")
    advice = tr("write a type and a name: `uint64_t n`")
    error = point.error("argument-as-parameter", message, advice, stop=stop)
    return Finding(error, [Repair(point.index, stop, [sym.UINT64, sym.IDENTIFIER])])


def for_without_semicolons(point: ErrorPoint) -> Finding | None:
    """`for (i = 0, i < n, i++)`"""
    opener = point.open_parenthesis()
    close = point.partner(opener) if opener and point.kinds[opener - 1] == "for" else None
    if not opener or not close or sym.SEMICOLON in point.kinds[opener:close]:
        return None
    message = tr("expected three parts in this `for`, with a `;` between each and the next")
    error = point.error("missing-semicolon", message, at=opener, stop=close + 1)
    return Finding(error, [Repair(opener + 1, close, [sym.SEMICOLON, sym.SEMICOLON])])


def reserved_word(point: ErrorPoint) -> Finding | None:
    """`uint64_t for;`"""
    if point.text() not in C_KEYWORDS or not point.can(sym.IDENTIFIER):
        return None
    is_named = point.kind(1) in (sym.SEMICOLON, sym.COMMA, sym.RPAREN) and not point.can(
        sym.INTEGER
    )
    if not is_named and point.kind(1) != sym.ASSIGN:
        return None
    message = tr("{name} is a keyword of C, so it cannot be a name", name=quote(point.text()))
    error = point.error("reserved-word", message, tr("choose another name"))
    return Finding(error, [point.swap(sym.IDENTIFIER)])


def misspelt_operator(point: ErrorPoint) -> Finding | None:
    """`a =< b`, `a + = 1`, or `a and b`"""
    pairs = [(at, at + 2) for at in (point.index - 1, point.index) if point.kind() != sym.EOF]
    for first, stop in [(point.index, point.index + 1), *pairs]:
        meant = _MISSPELT_OPERATORS.get(" ".join(point.stream.texts[max(first, 0) : stop]))
        if meant and first >= point.floor and point.states[first][sym.KINDS[meant]]:
            break
    else:
        return None
    message = tr("{code} is not an operator", code=quote(point.excerpt(first, stop)))
    fix = point.rewrite(first, stop, meant)
    if meant not in point.dialect.lexer.lexicon.spelt:
        advice = tr(
            "C writes it `{meant}`, which {dialect} lacks too",
            meant=meant,
            dialect=point.dialect_title,
        )
        fix = fix._replace(message=advice)
    error = point.error("unexpected-token", message, fix, at=first, stop=stop)
    return Finding(error, [Repair(first, stop, [sym.KINDS[meant]])])


def double_minus(point: ErrorPoint) -> Finding | None:
    """`a--b`, or `1--b`"""
    at = point.index if point.text() == "--" else point.index - 1
    if at < point.floor or point.stream.texts[at] != "--" or not point.states[at][sym.DIV]:
        return None
    if (
        point.kinds[at + 1] not in (sym.IDENTIFIER, sym.INTEGER)
        or indentation(point.stream, at + 1) is not None
    ):
        return None
    message = tr("C reads `--` as one token, not as two minus signs")
    error = point.error("double-minus", message, point.rewrite(at, at + 1, "- -"), at=at)
    return Finding(error, [Repair(at, at + 1, [sym.MINUS])])


def assigned_operation(point: ErrorPoint) -> Finding | None:
    """`if (a % 2 = 0)`, or `a + 1 = b;`"""
    if point.kind() not in (sym.ASSIGN, sym.COMPOUND) or not point.can(sym.EQUALITY):
        return None
    start = point.statement_start() or point.index
    if point.kind() == sym.ASSIGN and point.kinds[start] in (sym.IF, sym.WHILE):
        fix = point.rewrite(point.index, point.index + 1, "==")
        error = point.error("assignment-in-condition", tr(ASSIGNS_IN_CONDITION), fix)
    elif all(indentation(point.stream, i) is None for i in range(start + 1, point.index)):
        error = point.error("not-assignable", tr(NOT_ASSIGNABLE, op=point.text()))
    else:
        return None  # a line that starts `*p =` is a statement, after one that lacks its end
    return Finding(error, [point.swap(sym.EQUALITY)])


def trailing_comma(point: ErrorPoint) -> Finding | None:
    """`g(a,)`"""
    if point.kind(-1) != sym.COMMA or point.kind() not in (sym.RPAREN, sym.SEMICOLON):
        return None
    at = point.index - 1
    fix = point.rewrite(at, at + 1, "")
    error = point.error("trailing-comma", tr("nothing follows this comma"), fix, at=at)
    return Finding(error, [Repair(at, at + 1)])


def lone_else(point: ErrorPoint) -> Finding | None:
    """An `else` with no `if` just before it"""
    if point.kind() != sym.ELSE or not point.can(sym.RBRACE):
        return None
    advice = tr("an `if` governs one statement: put braces around several")
    error = point.error("else-without-if", tr("this `else` follows no `if`"), advice)
    return Finding(error, [point.swap(sym.IF, *A_CONDITION)])


def outside_function(point: ErrorPoint) -> Finding | None:
    """A statement between two functions"""
    close = point.partner(point.index + 1) if point.kind(1) == sym.LPAREN else None
    simple = point.kind(1) in (sym.ASSIGN, "[") or (
        close and point.kinds[close + 1] == sym.SEMICOLON
    )
    keyword = point.kind() in (sym.IF, sym.WHILE, sym.RETURN, "for", "do", "switch")
    if not (keyword or (point.kind() == sym.IDENTIFIER and simple)) or not point.can(sym.EOF):
        return None
    error = point.error("outside-function", tr("a statement must be inside a function"))
    return Finding(error, [Repair(point.index, point.end_of_statement(point.index))])


def bare_condition(point: ErrorPoint) -> Finding | None:
    """`if a < b {`"""
    stop = point.end_of_expression(point.index)
    if point.kind(-1) not in (sym.IF, sym.WHILE, "switch") or stop == point.index:
        return None
    if point.kinds[stop] != sym.LBRACE or indentation(point.stream, point.index) is not None:
        return None
    edits = point.stream.wrap(point.index, stop, "(", ")")
    fix = Fix(tr("put it between `(` and `)`"), edits, False)
    error = point.error("missing-token", tr("a condition needs parentheses"), fix, stop=stop)
    return Finding(error, [Repair(point.index, stop, A_CONDITION)])


def half_enclosed_condition(point: ErrorPoint) -> Finding | None:
    """`if (a < b) && (b < c) {`"""
    opener = point.partner(point.index - 1) if point.kind(-1) == sym.RPAREN else None
    if point.text() not in ("&&", "||") or not opener or not point.can(sym.IF):
        return None
    close = point.index - 1
    while point.kinds[close + 1] == sym.OPERATOR and point.kinds[close + 2] == sym.LPAREN:
        close = point.partner(close + 2) or len(point.kinds) - 2
    message = tr("the parentheses of a condition must hold all of it")
    error = point.error("missing-token", message, at=opener, stop=close + 1)
    return Finding(error, [Repair(point.index, close + 1)]) if close > point.index else None


def do_without_while(point: ErrorPoint) -> Finding | None:
    """`do { ... } return;` or `do { ... } until (a < b);`, in a dialect that has `do`"""
    if "do" not in point.dialect.lexer.lexicon.spelt or point.state.expected() != [sym.WHILE]:
        return None
    is_one_token_off = point.kind() == sym.LPAREN or point.kind(1) == sym.WHILE
    if is_one_token_off or resembles(point.text(), "while"):
        return None
    advice = tr("a `do` governs one statement, and ends with `while (...);`")
    found = token_name(point.stream, point.index)
    message = tr("expected {expected}, found {found}", expected="`while`", found=found)
    error = point.error("missing-token", message, advice)
    repairs = [point.swap(*A_LOOP, sym.SEMICOLON, width=0)]
    if point.text() == "until":
        repairs.insert(0, point.swap(sym.WHILE))
    return Finding(error, repairs)


def beyond_doubt(point: ErrorPoint) -> Finding | None:
    """A mistake that nothing else could explain."""
    return _first(
        point,
        (
            else_if,
            untyped_function,
            for_without_semicolons,
            half_enclosed_condition,
            do_without_while,
        ),
    )


def likely(point: ErrorPoint) -> Finding | None:
    """A mistake that a mere slip may explain better."""
    return _first(
        point,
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


def _first(
    point: ErrorPoint, mistakes: Iterable[Callable[[ErrorPoint], Finding | None]]
) -> Finding | None:
    return next(filter(None, (mistake(point) for mistake in mistakes)), None)
