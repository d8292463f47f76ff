"""From a lowered tree to the edits that put it in the place of what was written."""

from cstar.c.lowering import nodes
from cstar.c.lowering.context import Context
from cstar.c.lowering.homes import leading
from cstar.c.lowering.nodes import CannotLowerError, Declared
from cstar.c.lowering.printer import Printer, needs_braces
from cstar.c.syntax import sym, tree
from cstar.c.syntax.tree import Block, Expression, Node
from cstar.diagnostics.record import Edit, SharedEdit


def replace_expression(old: Expression, new: Expression, context: Context) -> Edit:
    """A comment that the new expression does not print stands before it."""
    style = context.style
    kept = style.printed_comments(new)
    lost = [one for one in style.comments(old.first, old.last + 1) if one.start not in kept]
    start, end = style.extent(old)
    text = ""
    for comment in lost:
        if comment.start < end:
            text += comment.text + ("\n" if comment.text.startswith("//") else " ")
    text += Printer(style).expression(new)
    return style.edit(start, end, style.with_margin(text, style.margin(old.first)))


def replace_statement(old: Node, lowered: Block, context: Context) -> list[Edit]:
    """The edit of the statement, and those that declare what it needs at the top of a block."""
    declarations = [item for item in lowered.items if isinstance(item, Declared)]
    items = [item for item in lowered.items if not isinstance(item, Declared)]
    style, (start, end) = context.style, context.file.offsets(old)
    if items or not _is_listed(old, context):
        edit = _replacement(old, nodes.block(*items), context)
    else:
        end_of_line = style.end_of_line(end) or end
        remarks = [comment.text for comment in style.between(end, end_of_line)]
        if remarks and declarations and declarations[-1].home is old.parent:
            last = declarations.pop()  # the comment is about the variable, and goes with it
            declarations.append(last.copy(text=" ".join([last.text, *remarks])))
            end = end_of_line
        edit = style.removal(start, end)
    distinct = {(one.home, one.text): one for one in declarations}
    return [edit, *[_declare(one, context) for one in distinct.values()]]


def _declare(declaration: Declared, context: Context) -> SharedEdit:
    home, style = nodes.as_block(declaration.home), context.style
    staying = leading(context.file, home)
    after = staying[-1].last if staying else home.first
    if context.pins.is_pinned(after):
        raise CannotLowerError
    return SharedEdit(*style.line_under(after, declaration.text, style.inner_margin(home)))


def _is_listed(node: Node, context: Context) -> bool:
    """Whether any number of statements can stand in the place of this one."""
    has_label = context.file.tokens[node.first - 1].kind == ":"
    return isinstance(node.parent, Block) and node.parent.has_braces and not has_label


def _can_stand_alone(old: Node, new: Block, context: Context) -> bool:
    """Whether some statements can take the place of one, with no braces around them."""
    statements, tokens = nodes.statements_of(new), context.file.tokens
    if isinstance(old.parent, Block) and old.parent.has_braces:
        return bool(statements) or _is_listed(old, context)
    if len(statements) == 1 and tokens[old.last + 1].kind != sym.ELSE:
        is_else_if = isinstance(statements[0], tree.If) and tokens[old.first - 1].kind == sym.ELSE
        if is_else_if or isinstance(statements[0], tree.LOOPS):
            return True
    return not needs_braces(new, is_before_else=True)


def _replacement(old: Node, new: Block, context: Context) -> Edit:
    style, tokens = context.style, context.file.tokens
    printer, margin = Printer(style), style.margin(old.first)
    start, end = context.file.offsets(old)
    is_one_line = style.is_in_a_block_of_one_line(old)
    if _can_stand_alone(old, new, context):
        printer.items(new.items)
    elif not new.items:
        printer.start_line(" { }" if style.text[start - 1] == ")" else "{ }", 0)
    elif isinstance(old.parent, Block):  # after a label
        printer.items([Block(new.items)])
    else:  # the new braces start right after the header, and take in the comments on either side
        assert old.parent is not None
        header_end = tokens[old.first - 1]
        margin = style.margin(old.first - 1 if header_end.kind == sym.ELSE else old.parent.first)
        before = [comment for comment in style.after(old.first - 1) if comment.text]
        after = style.between(end, style.end_of_line(end) or end)
        start, end = header_end.end, style.end_of_line(end) or end
        printer.body_after_header(Block([*before, *new.items, *after]))
        following = tokens[old.last + 1]
        is_else_next = following.kind == sym.ELSE and style.text[end : following.start].isspace()
        if is_else_next and not is_one_line and not style.brace_has_own_line:
            printer.lines[-1] += " "
            end = following.start
    text = printer.text
    if is_one_line and "//" not in text:
        text = " " + printer.text_on_one_line if text[0].isspace() else printer.text_on_one_line
    elif printer.ends_with_comment:
        text += "\n"
    return style.edit(start, end, style.with_margin(text, margin))
