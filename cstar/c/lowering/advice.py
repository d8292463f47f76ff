"""What to write in the place of a construct, in the user's own code, as the passes give it."""

from cstar.c.constructs import accepts
from cstar.c.lowering import nodes
from cstar.c.lowering.context import Context
from cstar.c.lowering.driver import lower_alone, lower_test
from cstar.c.lowering.function_edits import LoweredPart, statement_of
from cstar.c.lowering.passes.declarations import variable_of
from cstar.c.lowering.printer import Printer
from cstar.c.syntax import queries, tree
from cstar.c.syntax.comments import without_comments
from cstar.c.syntax.tree import Block, Expression, Node
from cstar.diagnostics.display import printable
from cstar.language import tr

_MAX_LENGTH = 80  # characters of code in a help line


def advice_for(node: Node, part: LoweredPart, context: Context) -> str | None:
    """The least code around a node that can be rewritten alone, if it is short."""
    if isinstance(node, tree.Declarator):
        code = _initial_value(node, context)
        return tr("write `{code}` after the declarations", code=printable(code)) if code else None
    if not isinstance(node, Expression) or len(context.file.text(node)) > _MAX_LENGTH:
        return None
    whole = context.whole_of(node)
    statement = statement_of(whole)
    is_test = isinstance(statement, (tree.If, *tree.LOOPS)) and statement.test is whole
    is_whole_test = is_test and queries.bare(whole) is queries.bare(node)
    code = _operand(node, context) if _is_operand(node) and not is_whole_test else None
    if code is None and statement is not None and len(context.file.text(whole)) <= _MAX_LENGTH:
        code = _test(whole, part, context) if is_test else _statement(whole, part, context)
    return tr("write `{code}`", code=printable(code)) if code else None


def _is_operand(node: Expression) -> bool:
    if queries.is_target(node):
        return isinstance(node, tree.Index)  # which is the same there as anywhere
    return not queries.is_dropped(node)


def _operand(node: Expression, context: Context) -> str | None:
    if context.effects.of(node).assigns:
        return None
    match lower_alone(tree.Return(node), node, context):
        case [tree.Return(Expression() as new)] if new is not node:
            return _checked(Printer(context.style).expression(new), "return {};", context)
    return None


def _test(test: Expression, part: LoweredPart, context: Context) -> str | None:
    assert test.parent is not None
    is_lowered = isinstance(part.lowered, Expression)
    new = part.lowered if is_lowered else lower_test(test, test.parent, context)
    if not isinstance(new, Expression):
        return None
    return _checked(Printer(context.style).expression(new), "if ({}) {{ }}", context)


def _statement(whole: Expression, part: LoweredPart, context: Context) -> str | None:
    if isinstance(whole.parent, tree.For):
        items = lower_alone(tree.Simple(whole), whole, context)
    elif isinstance(whole.parent, tree.Simple | tree.Return) and isinstance(part.lowered, Block):
        items = part.lowered.items
    else:
        return None
    printer = _printed(items, context)
    code = _checked(printer.text_on_one_line, "{}", context)
    return code.removesuffix(";") if code and len(printer.lines) == 1 else code


def _initial_value(node: tree.Declarator, context: Context) -> str | None:
    if node.value is None or len(context.file.text(node)) > _MAX_LENGTH:
        return None
    assignment = nodes.assign(variable_of(node, context), node.value)
    printer = _printed(lower_alone(assignment, node.value, context), context)
    return _checked(printer.text, "{}", context)


def _printed(items: list[Node], context: Context) -> Printer:
    printer = Printer(context.style)
    printer.items([item for item in items if not isinstance(item, tree.Comment | nodes.Declared)])
    return printer


def _checked(code: str, statement: str, context: Context) -> str | None:
    """Some code without its comments, if it is short, and in the dialect within a statement."""
    code = without_comments(code, replacement="").strip()
    if not code or len(code) > _MAX_LENGTH or "\n" in code:
        return None
    program = f"void f() {{ {statement.format(code)} }}"
    return code if accepts(context.file.dialect, program) else None
