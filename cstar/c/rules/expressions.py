"""Expressions that are right in C, but not in the dialect."""

from collections.abc import Iterator

from cstar.c.file import Departure, Study
from cstar.c.rules.statements import is_logical
from cstar.c.syntax import tree as w
from cstar.syntax import tokens as t

BITS = {
    "<<": "multiply by a power of two",
    ">>": "divide by a power of two",
    "&": "`n % 2` is the lowest bit, and `n % 256` the lowest byte",
    "|": "add the values, if they have no bit in common",
    "^": "work bit by bit: `n % 2` is the lowest, and `n / 2` has the others",
    "~": "write `-n - 1`, which has the same bits",
}
_LOGICAL = {
    "&&": "put one `if` inside another",
    "||": "test the second part in an `else if`",
    "!": "write `a == 0`, or the opposite comparison",
}


def _is_condition(node: w.Node) -> bool:
    """Whether only the truth of an expression is asked for."""
    above, child = w.holder(node)
    if isinstance(above, w.Binary) and above.op == "," and child is above.right:
        return _is_condition(above)
    return is_logical(above) or getattr(above, "test", None) is child


def is_statement(node: w.Node) -> bool:
    """Whether the value of an expression is dropped."""
    above, child = w.holder(node)
    while isinstance(above, w.Binary) and above.op == ",":
        if child is above.left:
            return True
        above, child = w.holder(above)
    return isinstance(above, w.Simple) or (isinstance(above, w.For) and child is not above.test)


def logical(study: Study, node: w.Binary | w.Unary) -> Iterator[Departure]:
    """`a < b && !c`, of which only the outermost operator is reported"""
    above, _ = w.holder(node)
    if not is_logical(node) or is_logical(above):
        return
    advice = _LOGICAL[node.op]
    if isinstance(above, w.LOOPS) and node.op != "!":
        advice = "loop on a flag, and set it to 0 in the body with an `if` for each test"
    elif not _is_condition(node) and not is_statement(node):
        advice = "set a variable to 1 or 0 with `if` and `else`"
    at = node.at if isinstance(node, w.Binary) else node.first
    yield Departure("no-logical-operator", at, f"{study.language} has no `{node.op}`", advice)


def bits(study: Study, node: w.Binary | w.Unary) -> Iterator[Departure]:
    """`a << 1`, or `&a`"""
    if isinstance(node, w.Unary) and node.op == "&":
        advice = "keep the value in memory from `malloc`, and pass that pointer"
        message = f"{study.language} cannot take the address of a variable"
        yield Departure("no-address-of", node.first, message, advice)
    elif node.op in BITS:
        at = node.at if isinstance(node, w.Binary) else node.first
        message = f"{study.language} has no bit operator `{node.op}`"
        yield Departure("no-bit-operator", at, message, BITS[node.op])


def comma(study: Study, node: w.Binary) -> Iterator[Departure]:
    """`a = 1, b = 2;`"""
    if node.op == "," and not (isinstance(node.parent, w.Binary) and node.parent.op == ","):
        advice = "make each part a statement of its own"
        message = f"{study.language} has no comma operator"
        yield Departure("no-comma-operator", node.at, message, advice)


def comparison(study: Study, node: w.Binary) -> Iterator[Departure]:
    """`a < b < c`, or `a = b < c;`"""
    if not w.is_comparison(node) or w.is_comparison(node.parent):
        return
    if w.is_comparison(node.left) or w.is_comparison(node.right):
        at = (
            node.right.at
            if isinstance(node.right, w.Binary) and w.is_comparison(node.right)
            else node.at
        )
        message, advice = "only one comparison can stand here", "put one `if` inside another"
        yield Departure("chained-comparison", at, message, advice, is_suspect=True)
    elif _is_target(node) if study.is_selfie else not (_is_condition(node) or is_statement(node)):
        message = "a comparison has no value: it stands only in an `if` or a `while`"
        advice = "write `if (a < b) c = 1; else c = 0;`"
        yield Departure("comparison-as-value", node.at, message, advice)


def _is_target(node: w.Node) -> bool:
    """Whether it is the whole address in `*(...) = value`."""
    star = node.parent.parent if isinstance(node.parent, w.Parentheses) else None
    is_star = isinstance(star, w.Unary) and star.op == "*"
    return is_star and star is not None and getattr(star.parent, "target", None) is star


def assignment(study: Study, node: w.Assignment) -> Iterator[Departure]:
    """`a += 2;`, `a = b = 1;`, or `(a) = 1;`"""
    if node.op != "=":
        advice = BITS.get(node.op[:-1], f"write `a = a {node.op[:-1]} b;`")
        message = f"{study.language} has no `{node.op}`"
        yield Departure("no-compound-assignment", node.at, message, advice)
    elif (not is_statement(node) and getattr(node.parent, "test", None) is not node) or isinstance(
        node.parent, w.Conditional
    ):
        message = "an assignment is a statement, and has no value"
        advice = "write two statements: `b = 1; a = b;`"
        yield Departure("assignment-as-value", node.at, message, advice)
    elif isinstance(node.target, w.Parentheses):
        message = "what is assigned cannot stand in parentheses"
        yield Departure("needless-parentheses", node.first, message, "remove them")


def step(study: Study, node: w.Step) -> Iterator[Departure]:
    """`i++`"""
    advice = f"write `a = a {node.op[0]} 1;`"
    if not is_statement(node):
        when = "after" if node.is_postfix else "before"
        advice += f" as a statement of its own, {when} the value is used"
    at = node.last if node.is_postfix else node.first
    yield Departure("no-increment", at, f"{study.language} has no `{node.op}`", advice)


def conditional(study: Study, node: w.Conditional) -> Iterator[Departure]:
    """`a < b ? a : b`"""
    yield Departure(
        "no-conditional", node.at, f"{study.language} has no `?:`", "use `if` and `else`"
    )


def index(study: Study, node: w.Index) -> Iterator[Departure]:
    """`p[i]`, or `p[i][j]`"""
    if not (isinstance(node.parent, w.Index) and node.parent.base is node):
        first = node
        while isinstance(first.base, w.Index):
            first = first.base
        advice = "the word at index `i` is `*(p + i)`"
        message = f"{study.language} has no arrays, and so no `[]`"
        yield Departure("no-array", (first.at, node.last), message, advice)


def member(study: Study, node: w.Member) -> Iterator[Departure]:
    """`p->next`"""
    if not isinstance(node.base, w.Member):
        message = f"{study.language} has no structures, and so no `{node.op}`"
        advice = "the second word after `p` is `*(p + 1)`"
        yield Departure("no-struct", node.last - 1, message, advice)


def size_of(study: Study, node: w.SizeOf) -> Iterator[Departure]:
    """`sizeof(uint64_t)`; in selfie, only `sizeof n`"""
    word = study.rows[node.first].text
    if not (study.is_selfie and word == "sizeof" and isinstance(node.operand, w.TypeName)):
        what = "`sizeof` of a value" if study.is_selfie else f"`{word}`"
        advice = "every value takes 8 bytes"
        yield Departure("no-sizeof", node.first, f"{study.language} has no {what}", advice)


def call(study: Study, node: w.Call) -> Iterator[Departure]:
    """`(*f)(a)`, or `va_arg(list, uint64_t)`"""
    if not isinstance(node.callee, w.Name):
        message = "only a function's name can be called"
        advice = "call the function by its name; to multiply, add `*`"
        yield Departure("no-function-pointer", node.callee.last + 1, message, advice)
    for argument in node.arguments:
        if isinstance(argument, w.TypeName):
            yield Departure("no-extension", argument, "a type cannot be an argument")


def compound_literal(study: Study, node: w.Cast) -> Iterator[Departure]:
    """`(uint64_t) {1}`"""
    if isinstance(node.operand, w.Values):
        message = f"{study.language} has no values in braces"
        yield Departure("no-extension", node.operand.first, message)


def literal(study: Study, node: w.Literal) -> Iterator[Departure]:
    """`g("hi")`, `'a' + 1`, or `"a" "b"`"""
    if node.last > node.first:
        message, advice = "two strings in a row are not joined", "write them as one"
        rows = [row for row in range(node.first, node.last + 1) if not study.rows[row].is_expanded]
        if any(row.text.startswith("PRI") for row in study.rows[node.first : node.last + 1]):
            advice += ", with `%lu` for a `uint64_t`"
        yield Departure("misplaced-literal", rows[-1] if rows else node, message, advice)
        return
    is_whole = getattr(node.parent, "value", None) is node and not isinstance(
        node.parent, w.Return | w.Switch
    )
    if isinstance(node.parent, w.Assignment):
        is_whole = is_whole and node.parent.op == "="
    if node.kind == t.INTEGER or study.is_selfie or is_whole or isinstance(node.parent, w.Values):
        return
    what = "string" if node.kind == t.STRING else "character"
    code = study.names.value_of(node)
    advice = (
        f"write `{code}`" if code is not None else "assign it to a variable first, and use that"
    )
    message = f"a {what} can only be the whole right side of an assignment"
    if not study.rows[node.first].is_faulty:
        yield Departure("misplaced-literal", node, message, advice)


def prefix(study: Study, node: w.Unary | w.Cast) -> Iterator[Departure]:
    """`+1`, `**p`, `*f(a)` or `*(uint64_t*) a`; in selfie, `- -a` too"""
    op = node.op if isinstance(node, w.Unary) else "cast"
    if op == "+":
        message = f"{study.language} has no `+` before a lone operand"
        yield Departure("unary-plus", node.first, message, "remove `+`")
    elif op in ("*", "-", "cast") and (what := _misfit(study, node)):
        if op != "*":
            message = f"in {study.language}, a cast comes first, then a `-`, then a `*`, once each"
            yield Departure("prefix-order", node.operand, message, "put the rest in parentheses")
        elif not (isinstance(node.parent, w.Unary) and node.parent.op == "*"):
            message = f"a `*` applies to a name or to parentheses, not to {what}"
            advice = "put what follows the `*` in parentheses"
            yield Departure("dereference-operand", node.operand, message, advice)


def _misfit(study: Study, node: w.Unary | w.Cast) -> str | None:
    """What the operand is, if it needs parentheses here and has no error of its own."""
    op = node.op if isinstance(node, w.Unary) else "cast"
    is_target = getattr(node.parent, "target", None) is node
    is_strict = op == "*" and (is_target or not study.is_selfie)
    match node.operand:
        case w.Cast() if study.is_selfie or op == "*":
            return "a cast"
        case w.Unary("-") if op == "*" or (study.is_selfie and op == "-"):
            return "a minus sign"
        case w.Unary("*") if op == "*":
            return "another `*`"
        case w.Call() if is_strict:
            return "a call"
        case w.Literal(kind) if is_strict and (kind == t.INTEGER or study.is_selfie):
            return "a literal"
        case w.SizeOf() if is_strict and study.is_selfie:
            return "`sizeof`"
    return None
