"""The one printer. What no pass changed prints as its own text; the rest, in the file's style."""

from cstar import operators
from cstar.c.lowering import nodes
from cstar.c.lowering.nodes import CannotLowerError, Declared, Number, Pinned, Temporary
from cstar.c.lowering.style import SourceStyle, joined
from cstar.c.syntax import tree
from cstar.c.syntax.comments import comments_in
from cstar.c.syntax.tree import Block, Comment, Expression, Node

# How tightly an expression holds together. The binary operators lie between CHOICE and PREFIX.
COMMA, ASSIGNMENT, CHOICE = -2, -1, 0
PREFIX = max(operators.PRIORITIES.values()) + 1
POSTFIX = PREFIX + 1


def priority(node: Expression) -> int:
    """How tightly an expression holds together."""
    match node:
        case Pinned(inner):
            return priority(inner)
        case tree.Binary(op):
            return operators.PRIORITIES.get(op, COMMA)
        case tree.Assignment():
            return ASSIGNMENT
        case tree.Conditional():
            return CHOICE
        case tree.Unary() | tree.Cast() | tree.SizeOf() | tree.Step(is_postfix=False):
            return PREFIX
    return POSTFIX


class Printer:
    """Gathers `lines`, whose margins start from that of the first."""

    def __init__(self, style: SourceStyle) -> None:
        self.style = style
        self.lines: list[str] = []
        self.ends_with_comment = False  # one that runs to the end of the line

    @property
    def text(self) -> str:
        """All that has been printed."""
        return "\n".join(self.lines)

    @property
    def text_on_one_line(self) -> str:
        """All that has been printed, as one line. It must hold no `//`."""
        return " ".join(line.strip() for line in self.lines if line)

    # Expressions

    def expression(self, node: Expression, least: int = COMMA) -> str:
        """An expression, in parentheses if its priority is less than `least`."""
        text = self.style.text_of(node) if node.is_written else self._new_expression(node)
        return text if priority(node) >= least else f"({text})"

    def _new_expression(self, node: Expression) -> str:
        show = self.expression
        match node:
            case Pinned(inner):
                return show(inner)
            case Number(_, text, label) if label:
                return f"{text} /* {label} */"
            case tree.Name(text) | tree.Literal(_, text) | Temporary(text):
                return text
            case nodes.WordConstant(value):
                return f"(uint64_t) {value}"
            case tree.Parentheses(tree.Sequence() as inner):
                return show(inner)
            case tree.Parentheses(inner):
                return f"({show(inner)})"
            case tree.Step(op, operand, True):
                return show(operand, POSTFIX) + op
            case tree.Unary(op, operand) | tree.Step(op, operand):
                return joined(op, show(operand, PREFIX))
            case tree.Cast(type_, operand):
                name = show(type_) if type_.is_written else "uint64_t"
                return f"({name}) {show(operand, PREFIX)}"
            case tree.Binary(op, left, right):
                between = ", " if op == "," else f" {op} "
                return show(left, priority(node)) + between + show(right, priority(node) + 1)
            case tree.Assignment(op, target, value):
                return f"{show(target, PREFIX)} {op} {show(value, ASSIGNMENT)}"
            case tree.Conditional(test, then, otherwise):
                return f"{show(test, CHOICE + 1)} ? {show(then)} : {show(otherwise, CHOICE)}"
            case tree.Call(callee, arguments):
                listed = ", ".join([show(argument, ASSIGNMENT) for argument in arguments])
                return f"{show(callee, POSTFIX)}({listed})"
            case tree.Index(base, index):
                return f"{show(base, POSTFIX)}[{show(index)}]"
            case tree.Member(base, op, name):
                return show(base, POSTFIX) + op + name
            case tree.Sequence(statements, value):
                inside = Printer(self.style)
                inside.items([*statements.items, tree.Simple(value)])
                return f"({{ {inside.text_on_one_line} }})"
        raise CannotLowerError

    # Statements

    def items(self, items: list[Node], depth: int = 0) -> None:
        """Print statements one under another."""
        for item in items:
            self.statement(item, depth)

    def statement(self, node: Node, depth: int) -> None:
        """Print a statement or a comment."""
        if node.is_written:
            self.start_line(self.style.text_of(node), depth)
            return
        match node:
            case Comment(text, is_trailing=True):
                self.continue_line(text, depth)
            case Comment(text) | Declared(text):
                self.start_line(text, depth)
            case tree.Simple(expression):
                self.start_line(f"{self.expression(expression) if expression else ''};", depth)
            case tree.Return(value):
                self.start_line(f"return {self.expression(value)};" if value else "return;", depth)
            case tree.Jump(word, label):
                self.start_line(f"{word} {label};" if label else f"{word};", depth)
            case nodes.Exit(word):
                self.start_line(f"{word}: ;", depth)
            case tree.While(test, body):
                self.start_line(f"while ({self.expression(test)})", depth)
                self.body(nodes.as_block(body), depth)
            case tree.For(Expression() as start, Expression() as test, Expression() as step, body):
                header = "; ".join([self.expression(part) for part in (start, test, step)])
                self.start_line(f"for ({header})", depth)
                self.body(nodes.as_block(body), depth)
            case tree.If():
                self._if_and_else_ifs(node, depth)
            case Block(items, has_braces=False):
                self.items(items, depth)
            case Block():
                self.start_line("{", depth)
                self._rest_of_block(node, depth)
            case _:
                raise CannotLowerError

    def _if_and_else_ifs(self, node: tree.If, depth: int) -> None:
        self.start_line(f"if ({self.expression(node.test)})", depth)
        while True:
            otherwise = nodes.as_block(node.otherwise)
            has_else = bool(nodes.statements_of(otherwise))
            is_closed = self.body(nodes.as_block(node.then), depth, is_before_else=has_else)
            if not has_else:
                self.items(otherwise.items, depth)
                return
            if is_closed and not self.style.brace_has_own_line:
                self.continue_line("else", depth)
            else:
                self.start_line("else", depth)
            following = otherwise.items[0]
            is_alone = len(otherwise.items) == 1 and not otherwise.has_braces
            if not (is_alone and isinstance(following, tree.If)):
                self.body(otherwise, depth, with_braces=is_closed)
                return
            if following.is_written:
                self.continue_line(self.style.text_of(following), depth)
                return
            node = following
            self.continue_line(f"if ({self.expression(node.test)})", depth)

    def body(
        self, body: Block, depth: int, *, is_before_else: bool = False, with_braces: bool = False
    ) -> bool:
        """Print what a header governs, and say whether that took braces."""
        if not with_braces and not needs_braces(body, is_before_else=is_before_else):
            self.items(body.items, depth + 1)
            return False
        if self.style.brace_has_own_line:
            self.start_line("{", depth)
        else:
            self.continue_line("{", depth)
        if body.items or self.style.brace_has_own_line:
            self._rest_of_block(body, depth)
        else:
            self.continue_line("}", depth)
        return True

    def body_after_header(self, body: Block) -> None:
        """Print a block whose header stays in the text, starting with the blank between them."""
        self.start_line("header", 0)
        self.body(body, 0)
        self.lines[0] = self.lines[0].removeprefix("header")

    def _rest_of_block(self, block: Block, depth: int) -> None:
        """What follows a `{`, without any empty line at either end."""
        filled = [i for i, item in enumerate(block.items) if not _is_empty_line(item)]
        if filled:
            self.items(block.items[filled[0] : filled[-1] + 1], depth + 1)
        self.start_line("}", depth)

    def start_line(self, text: str, depth: int) -> None:
        """Print some text on a new line."""
        margin = self.style.indent * depth
        self.lines += [margin + line if line else "" for line in text.split("\n")]
        self.ends_with_comment = _ends_with_comment(text)

    def continue_line(self, text: str, depth: int) -> None:
        """Print some text on the last line, if that can take it."""
        if self.ends_with_comment or not self.lines or not self.lines[-1]:
            self.start_line(text, depth)
            return
        first, _, others = text.partition("\n")
        self.lines[-1] += f" {first}"
        if others:
            self.start_line(others, depth)
        self.ends_with_comment = _ends_with_comment(text)


def needs_braces(body: Block, *, is_before_else: bool) -> bool:
    """One simple statement does without, and so do nested `if`s of which none has an `else`."""
    statements = nodes.statements_of(body)
    if body.has_braces or len(statements) != 1:
        return True
    (only,) = statements
    if isinstance(only, tree.If) and not only.is_written:
        if is_before_else or nodes.as_block(only.otherwise).items:
            return True
        return needs_braces(nodes.as_block(only.then), is_before_else=False)
    return not isinstance(only, tree.Simple | tree.Return | tree.Jump)


def _is_empty_line(node: Node) -> bool:
    return isinstance(node, Comment) and not node.text


def _ends_with_comment(text: str) -> bool:
    if "//" not in text:
        return False
    return any(comment[1] == "/" and text.endswith(comment) for comment in comments_in(text))
