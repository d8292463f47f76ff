"""Whether a dialect has the construct that a node of the C tree is, in the form that it has there.

The node's own form is written out with the plainest operands, and given to the dialect's parser.
So a dialect that gains `for (a = 0; a < 9; a = a + 1)` is still told that it lacks `for (;;)`.
"""

from cstar.c.constructs import Construct, accepts, has
from cstar.c.syntax import queries, sym, tree
from cstar.syntax.dialects import Dialect


def has_form(dialect: Dialect, node: tree.Node) -> bool:
    """Whether the dialect's parser takes a program that has this construct, and no other."""
    if isinstance(node, tree.Declarator):
        return accepts(dialect, _array(node))
    if isinstance(node, tree.Expression):
        return accepts(dialect, f"void f() {{ {_in_its_place(node)} }}")
    return accepts(dialect, f"void f() {{ {_statement(node)} }}")


def _array(node: tree.Declarator) -> str:
    lengths = [layer.length for layer in node.layers if isinstance(layer, tree.Array)]
    declaration = "uint64_t a" + "".join("[2]" if length else "[]" for length in lengths)
    if node.value is not None:
        declaration += " = {1}"
    home = node.parent.parent if node.parent else None
    if isinstance(home, tree.Signature):
        return f"void f({declaration}) {{ }}"
    return f"{declaration};" if isinstance(home, tree.File) else f"void f() {{ {declaration}; }}"


def _statement(node: tree.Node) -> str:
    match node:
        case tree.For(start, test, step):
            condition = "a < 1" if test else ""
            return f"for ({_part_of_for(start)}; {condition}; {_part_of_for(step)}) {{ }}"
        case tree.Do():
            return "do { } while (a < 1);"
        case tree.Switch():
            return "switch (a) { case 1: f(); }"
        case tree.Jump("goto") | tree.Label():
            return "goto a; a: f();"
        case tree.Jump(word):
            return f"while (a < 1) {{ {word}; }}"
    raise TypeError(f"no form is known for a {type(node).__name__}")


def _part_of_for(node: tree.Node | None) -> str:
    if node is None:
        return ""
    if isinstance(node, tree.Declaration):
        return "uint64_t a = 1"
    return "f()" if isinstance(node, tree.Call) else "a = 1"


def _in_its_place(node: tree.Expression) -> str:
    """A statement in which an operation is a condition, a target, a value, or all there is."""
    operation = _operation(node)
    if queries.is_logical(node) and queries.is_condition(node):
        _, whole = queries.holder(node)
        has_own_parentheses = whole is not node and queries.is_test(whole)
        return f"if (({operation})) {{ }}" if has_own_parentheses else f"if ({operation}) {{ }}"
    if queries.is_target(node):
        return f"{operation} = 1;"
    is_a_change = isinstance(node, tree.Assignment | tree.Step) or queries.is_operation(node, ",")
    if is_a_change and queries.is_dropped(node):
        return f"{operation};"
    return f"a = ({operation});"


def _operation(node: tree.Expression) -> str:
    match node:
        case tree.Binary(","):
            return "f(), f()"
        case tree.Binary("&&" | "||" as op, left, right):
            return f"{_truth(left)} {op} {_truth(right)}"
        case tree.Unary("!", operand):
            return f"!{_truth(operand)}"
        case tree.Binary(op) | tree.Assignment(op):
            return f"a {op} a"
        case tree.Step(op, is_postfix=True):
            return f"a{op}"
        case tree.Unary(op) | tree.Step(op):
            return f"{op}a"
        case tree.Conditional(test):
            return f"{_truth(test)} ? a : a"
        case tree.Index(tree.Index()):
            return "a[a][a]"
        case tree.Index():
            return "a[a]"
        case tree.Member(_, op):
            return f"a{op}a"
    raise TypeError(f"no form is known for a {type(node).__name__}")


def _truth(operand: tree.Expression) -> str:
    """An operand whose truth is asked for: a comparison, with any parentheses, or a mere value."""
    inner = queries.bare(operand)
    if not queries.is_comparison(inner) and not queries.is_logical(inner):
        return "a"
    return "a < 1" if inner is operand else "(a < 1)"


def has_misplaced_operand(
    dialect: Dialect, node: tree.Unary | tree.Cast, *, is_assigned: bool
) -> bool:
    """Whether the dialect wants the operand of a cast, a `-` or a `*` in parentheses."""
    is_star = queries.is_prefix(node, "*")
    is_ordered = not has(dialect, Construct.PREFIXES_IN_ANY_ORDER)
    wants_name = is_star and (is_assigned or not has(dialect, Construct.STAR_BEFORE_ANY_OPERAND))
    # What the dialect refuses anywhere, as it may a string, is left to its own rule.
    match node.operand:
        case tree.Cast():
            return is_star or is_ordered
        case tree.Unary("-"):
            return is_star or (is_ordered and queries.is_prefix(node, "-"))
        case tree.Unary("*"):
            return is_star
        case tree.Call():
            return wants_name
        case tree.Literal(kind):
            return wants_name and (kind == sym.INTEGER or has(dialect, Construct.LITERAL_OPERAND))
        case tree.SizeOf():
            return wants_name and has(dialect, Construct.SIZEOF_TYPE)
    return False
