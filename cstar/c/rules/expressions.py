"""Expressions that are right in C, but not in the dialect."""

from collections.abc import Iterator

from cstar.c.file import CFile, Violation
from cstar.c.rules.statements import is_logical
from cstar.c.syntax import sym, tree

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


def _is_condition(node: tree.Node) -> bool:
    """Whether only the truth of an expression is asked for."""
    above, child = tree.holder(node)
    if isinstance(above, tree.Binary) and above.op == "," and child is above.right:
        return _is_condition(above)
    return is_logical(above) or getattr(above, "test", None) is child


def is_statement(node: tree.Node) -> bool:
    """Whether the value of an expression is dropped."""
    above, child = tree.holder(node)
    while isinstance(above, tree.Binary) and above.op == ",":
        if child is above.left:
            return True
        above, child = tree.holder(above)
    return isinstance(above, tree.Simple) or (
        isinstance(above, tree.For) and child is not above.test
    )


def logical(file: CFile, node: tree.Binary | tree.Unary) -> Iterator[Violation]:
    """`a < b && !c`, of which only the outermost operator is reported"""
    above, _ = tree.holder(node)
    if not is_logical(node) or is_logical(above):
        return
    advice = _LOGICAL[node.op]
    if isinstance(above, tree.LOOPS) and node.op != "!":
        advice = "loop on a flag, and set it to 0 in the body with an `if` for each test"
    elif not _is_condition(node) and not is_statement(node):
        advice = "set a variable to 1 or 0 with `if` and `else`"
    at = node.at if isinstance(node, tree.Binary) else node.first
    yield Violation("no-logical-operator", at, f"{file.language} has no `{node.op}`", advice)


def bits(file: CFile, node: tree.Binary | tree.Unary) -> Iterator[Violation]:
    """`a << 1`, or `&a`"""
    if isinstance(node, tree.Unary) and node.op == "&":
        advice = "keep the value in memory from `malloc`, and pass that pointer"
        message = f"{file.language} cannot take the address of a variable"
        yield Violation("no-address-of", node.first, message, advice)
    elif node.op in BITS:
        at = node.at if isinstance(node, tree.Binary) else node.first
        message = f"{file.language} has no bit operator `{node.op}`"
        yield Violation("no-bit-operator", at, message, BITS[node.op])


def comma(file: CFile, node: tree.Binary) -> Iterator[Violation]:
    """`a = 1, b = 2;`"""
    if node.op == "," and not (isinstance(node.parent, tree.Binary) and node.parent.op == ","):
        advice = "make each part a statement of its own"
        message = f"{file.language} has no comma operator"
        yield Violation("no-comma-operator", node.at, message, advice)


def comparison(file: CFile, node: tree.Binary) -> Iterator[Violation]:
    """`a < b < c`, or `a = b < c;`"""
    if not tree.is_comparison(node) or tree.is_comparison(node.parent):
        return
    if tree.is_comparison(node.left) or tree.is_comparison(node.right):
        at = (
            node.right.at
            if isinstance(node.right, tree.Binary) and tree.is_comparison(node.right)
            else node.at
        )
        message, advice = "only one comparison can stand here", "put one `if` inside another"
        yield Violation("chained-comparison", at, message, advice, is_suspect=True)
    elif _is_target(node) if file.is_selfie else not (_is_condition(node) or is_statement(node)):
        message = "a comparison has no value: it stands only in an `if` or a `while`"
        advice = "write `if (a < b) c = 1; else c = 0;`"
        yield Violation("comparison-as-value", node.at, message, advice)


def _is_target(node: tree.Node) -> bool:
    """Whether it is the whole address in `*(...) = value`."""
    star = node.parent.parent if isinstance(node.parent, tree.Parentheses) else None
    is_star = isinstance(star, tree.Unary) and star.op == "*"
    return is_star and star is not None and getattr(star.parent, "target", None) is star


def assignment(file: CFile, node: tree.Assignment) -> Iterator[Violation]:
    """`a += 2;`, `a = b = 1;`, or `(a) = 1;`"""
    if node.op != "=":
        advice = BITS.get(node.op[:-1], f"write `a = a {node.op[:-1]} b;`")
        message = f"{file.language} has no `{node.op}`"
        yield Violation("no-compound-assignment", node.at, message, advice)
    elif (not is_statement(node) and getattr(node.parent, "test", None) is not node) or isinstance(
        node.parent, tree.Conditional
    ):
        message = "an assignment is a statement, and has no value"
        advice = "write two statements: `b = 1; a = b;`"
        yield Violation("assignment-as-value", node.at, message, advice)
    elif isinstance(node.target, tree.Parentheses):
        message = "what is assigned cannot stand in parentheses"
        yield Violation("needless-parentheses", node.first, message, "remove them")


def step(file: CFile, node: tree.Step) -> Iterator[Violation]:
    """`i++`"""
    advice = f"write `a = a {node.op[0]} 1;`"
    if not is_statement(node):
        when = "after" if node.is_postfix else "before"
        advice += f" as a statement of its own, {when} the value is used"
    at = node.last if node.is_postfix else node.first
    yield Violation("no-increment", at, f"{file.language} has no `{node.op}`", advice)


def conditional(file: CFile, node: tree.Conditional) -> Iterator[Violation]:
    """`a < b ? a : b`"""
    yield Violation(
        "no-conditional", node.at, f"{file.language} has no `?:`", "use `if` and `else`"
    )


def index(file: CFile, node: tree.Index) -> Iterator[Violation]:
    """`p[i]`, or `p[i][j]`"""
    if not (isinstance(node.parent, tree.Index) and node.parent.base is node):
        first = node
        while isinstance(first.base, tree.Index):
            first = first.base
        advice = "the word at index `i` is `*(p + i)`"
        message = f"{file.language} has no arrays, and so no `[]`"
        yield Violation("no-array", (first.at, node.last), message, advice)


def member(file: CFile, node: tree.Member) -> Iterator[Violation]:
    """`p->next`"""
    if not isinstance(node.base, tree.Member):
        message = f"{file.language} has no structures, and so no `{node.op}`"
        advice = "the second word after `p` is `*(p + 1)`"
        yield Violation("no-struct", node.last - 1, message, advice)


def size_of(file: CFile, node: tree.SizeOf) -> Iterator[Violation]:
    """`sizeof(uint64_t)`; in selfie, only `sizeof n`"""
    word = file.tokens[node.first].text
    if not (file.is_selfie and word == "sizeof" and isinstance(node.operand, tree.TypeName)):
        what = "`sizeof` of a value" if file.is_selfie else f"`{word}`"
        advice = "every value takes 8 bytes"
        yield Violation("no-sizeof", node.first, f"{file.language} has no {what}", advice)


def call(file: CFile, node: tree.Call) -> Iterator[Violation]:
    """`(*f)(a)`, or `va_arg(list, uint64_t)`"""
    if not isinstance(node.callee, tree.Name):
        message = "only a function's name can be called"
        advice = "call the function by its name; to multiply, add `*`"
        yield Violation("no-function-pointer", node.callee.last + 1, message, advice)
    for argument in node.arguments:
        if isinstance(argument, tree.TypeName):
            yield Violation("no-extension", argument, "a type cannot be an argument")


def compound_literal(file: CFile, node: tree.Cast) -> Iterator[Violation]:
    """`(uint64_t) {1}`"""
    if isinstance(node.operand, tree.Values):
        message = f"{file.language} has no values in braces"
        yield Violation("no-extension", node.operand.first, message)


def literal(file: CFile, node: tree.Literal) -> Iterator[Violation]:
    """`g("hi")`, `'a' + 1`, or `"a" "b"`"""
    if node.last > node.first:
        message, advice = "two strings in a row are not joined", "write them as one"
        tokens = [
            token
            for token in range(node.first, node.last + 1)
            if not file.tokens[token].is_expanded
        ]
        if any(token.text.startswith("PRI") for token in file.tokens[node.first : node.last + 1]):
            advice += ", with `%lu` for a `uint64_t`"
        yield Violation("misplaced-literal", tokens[-1] if tokens else node, message, advice)
        return
    is_whole = getattr(node.parent, "value", None) is node and not isinstance(
        node.parent, tree.Return | tree.Switch
    )
    if isinstance(node.parent, tree.Assignment):
        is_whole = is_whole and node.parent.op == "="
    if (
        node.kind == sym.INTEGER
        or file.is_selfie
        or is_whole
        or isinstance(node.parent, tree.Values)
    ):
        return
    what = "string" if node.kind == sym.STRING else "character"
    code = file.names.value_of(node)
    advice = (
        f"write `{code}`" if code is not None else "assign it to a variable first, and use that"
    )
    message = f"a {what} can only be the whole right side of an assignment"
    if not file.tokens[node.first].is_faulty:
        yield Violation("misplaced-literal", node, message, advice)


def prefix(file: CFile, node: tree.Unary | tree.Cast) -> Iterator[Violation]:
    """`+1`, `**p`, `*f(a)` or `*(uint64_t*) a`; in selfie, `- -a` too"""
    op = node.op if isinstance(node, tree.Unary) else "cast"
    if op == "+":
        message = f"{file.language} has no `+` before a lone operand"
        yield Violation("unary-plus", node.first, message, "remove `+`")
    elif op in ("*", "-", "cast") and (what := _misfit(file, node)):
        if op != "*":
            message = f"in {file.language}, a cast comes first, then a `-`, then a `*`, once each"
            yield Violation("prefix-order", node.operand, message, "put the rest in parentheses")
        elif not (isinstance(node.parent, tree.Unary) and node.parent.op == "*"):
            message = f"a `*` applies to a name or to parentheses, not to {what}"
            advice = "put what follows the `*` in parentheses"
            yield Violation("dereference-operand", node.operand, message, advice)


def _misfit(file: CFile, node: tree.Unary | tree.Cast) -> str | None:
    """What the operand is, if it needs parentheses here and has no error of its own."""
    op = node.op if isinstance(node, tree.Unary) else "cast"
    is_target = getattr(node.parent, "target", None) is node
    is_strict = op == "*" and (is_target or not file.is_selfie)
    match node.operand:
        case tree.Cast() if file.is_selfie or op == "*":
            return "a cast"
        case tree.Unary("-") if op == "*" or (file.is_selfie and op == "-"):
            return "a minus sign"
        case tree.Unary("*") if op == "*":
            return "another `*`"
        case tree.Call() if is_strict:
            return "a call"
        case tree.Literal(kind) if is_strict and (kind == sym.INTEGER or file.is_selfie):
            return "a literal"
        case tree.SizeOf() if is_strict and file.is_selfie:
            return "`sizeof`"
    return None
