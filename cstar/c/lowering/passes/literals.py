"""A string or a character stands only where the dialect has it, and constants are numbers.

Before:
    f("a" "b", 'c' + +1); a = sizeof p;
After:
    f(({ text = "ab"; text; }), 99 /* 'c' */ + 1); a = (uint64_t) 8;

No `sizeof` of a word or a pointer is left, and no `+` before a lone operand.
"""

import re

from cstar.c.constructs import Construct
from cstar.c.lowering import nodes
from cstar.c.lowering.context import Context
from cstar.c.semantics import formats
from cstar.c.syntax import queries, sym, tree
from cstar.c.syntax.tree import Block, Expression, Node

_OPEN_ESCAPE = re.compile(r'\\(?:[0-7]{1,2}|x[0-9A-Fa-f]*)"$')  # it would go on into the next


def lower_literals(root: Block, context: Context) -> Block:
    """The tree with its literals where the dialect has them."""

    def rewrite(node: Node) -> Node:
        match node:
            case tree.Literal(sym.STRING) if node.last > node.first:
                return _joined(node, context)
            case tree.SizeOf(operand):
                if context.has(Construct.SIZEOF_TYPE) and isinstance(operand, tree.TypeName):
                    return node
                size = context.constant(node)
                return node if size is None else context.word_constant(size, _label(node, context))
        if not context.has(Construct.LITERAL_OPERAND):
            node = _with_operands(node, context)
        if isinstance(node, tree.Unary) and node.op == "+" and not context.has_form(node):
            return node.operand
        return node

    return nodes.transform(root, rewrite)


def _label(node: tree.SizeOf, context: Context) -> str:
    """The size of a word needs none, but that of an array would be a bare number."""
    text = context.file.text(node)
    is_array = context.type_of(node.operand).kind == "array"
    return text if is_array and "/" not in text and "\n" not in text else ""


def _joined(node: tree.Literal, context: Context) -> Expression:
    texts = [token.text for token in context.file.tokens[node.first : node.last + 1]]
    if any(_OPEN_ESCAPE.search(text) for text in texts[:-1]):
        return node
    return node.copy(text='"' + "".join(text[1:-1] for text in texts) + '"')


def _with_operands(node: Node, context: Context) -> Node:
    """A node whose literals are operands, but for the whole right side of an assignment."""
    if isinstance(node, tree.Assignment) and node.op == "=":
        value = queries.bare(node.value)
        is_enclosed = isinstance(value, tree.Literal) and value is not node.value
        return node.copy(value=value) if is_enclosed else node
    if isinstance(node, tree.Parentheses | tree.Values) or queries.is_prefix(node, "&"):
        return node  # the address of a string is not that of a variable that points to it
    format_ = formats.format_argument(node) if isinstance(node, tree.Call) else None

    def operand(child: Node) -> Node:
        inner = queries.bare(child) if isinstance(child, Expression) else child
        if not isinstance(inner, tree.Literal) or inner.kind == sym.INTEGER:
            return child
        return _as_operand(inner, "format" if child is format_ else "text", context)

    return node.map_children(operand)


def _as_operand(node: tree.Literal, stem: str, context: Context) -> Expression:
    if node.kind == sym.STRING:
        kept = context.temporary(stem, like=node)
        return tree.Sequence(nodes.block(nodes.assign(kept, node)), kept)
    code = context.constant(node)
    return node if code is None else nodes.number(code, label=node.text)
